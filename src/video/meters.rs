//! What a waveform monitor and a vectorscope make of a line of composite video.

use super::ntsc::{ACTIVE, BLACK_IRE, BURST, LINE_SAMPLES, SYNC_EDGE, SYNC_IRE, WHITE_IRE};
use std::f32::consts::PI;

/// The colours of the 75% bars, each with its B−Y and R−Y in IRE, by SMPTE 170M's equations.
pub fn targets() -> [(&'static str, [f32; 2]); 6] {
    [
        ("Yl", 6),
        ("Cy", 3),
        ("G", 2),
        ("Mg", 5),
        ("R", 4),
        ("B", 1),
    ]
    .map(|(name, guns)| {
        let [r, g, b] = [4, 2, 1].map(|gun| {
            if guns & gun == 0 {
                0.0
            } else {
                0.75 * (WHITE_IRE - BLACK_IRE)
            }
        });
        let y = 0.299 * r + 0.587 * g + 0.114 * b;
        (name, [0.492_111 * (b - y), 0.877_283 * (r - y)])
    })
}

/// The mean of one cycle of the subcarrier.
pub fn luminance(samples: &[f32], at: usize) -> f32 {
    samples[at..at + 4].iter().sum::<f32>() / 4.0
}

/// A line's worth that starts a little before the first sync pulse in `samples`, which has two lines.
pub fn triggered(samples: &[f32]) -> &[f32] {
    let is_low = |at: usize| luminance(samples, at) < SYNC_IRE / 2.0;
    let lead = SYNC_EDGE as usize - 1;
    let edge = (1..LINE_SAMPLES).find(|&at| !is_low(at - 1) && is_low(at) && is_low(at + 20));
    &samples[edge.unwrap_or(0).saturating_sub(lead)..][..LINE_SAMPLES]
}

/// B−Y and R−Y through the burst and the picture, with the burst turned to 180°. Without a burst, nothing.
pub fn vectors(line: &[f32]) -> Vec<[f32; 2]> {
    let chroma = |at: usize| {
        [
            (line[at] - line[at + 2]) / 2.0,
            (line[at + 1] - line[at + 3]) / 2.0,
        ]
    };
    let burst_at = (SYNC_EDGE as usize + BURST.start + 8).next_multiple_of(4);
    let [x, y] = (0..5)
        .map(|cycle| chroma(burst_at + 4 * cycle))
        .fold([0.0; 2], |sum, one| {
            [sum[0] + one[0] / 5.0, sum[1] + one[1] / 5.0]
        });
    if x.hypot(y) < 4.0 {
        return Vec::new();
    }
    // The second sample of a cycle is a quarter turn behind the first.
    let (sin, cos) = (PI + y.atan2(x)).sin_cos();
    let turned = |[x, y]: [f32; 2]| [x * cos + y * sin, x * sin - y * cos];
    (burst_at - 20..ACTIVE.end - 4)
        .step_by(4)
        .map(|at| turned(chroma(at)))
        .collect()
}
