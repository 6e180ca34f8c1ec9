//! What a waveform monitor and a vectorscope make of a line of composite video.
//!
//! A waveform monitor plots the line's level against time. A vectorscope plots its chroma as points, with B−Y across and
//! R−Y up, so that a point's angle is the hue and its distance from the middle is the saturation.

use super::ntsc::{ACTIVE, BLACK_IRE, BURST, LINE_SAMPLES, SYNC_EDGE, SYNC_IRE, TO_YIQ, WHITE_IRE};
use std::f32::consts::PI;

/// SMPTE 170M scales the colour differences by these, so that the signal does not swing too far.
const BLUE_DIFFERENCE_SCALE: f32 = 0.492_111;
const RED_DIFFERENCE_SCALE: f32 = 0.877_283;

/// The samples in one cycle of the subcarrier.
const CYCLE: usize = 4;
/// A dip must last this many samples to be taken for sync.
const SHORTEST_SYNC: usize = 20;
/// The burst is measured over this many cycles, after its first two.
const BURST_CYCLES: usize = 5;
const WEAKEST_BURST_IRE: f32 = 4.0;

/// The name of each colour of the 75% bars, and where a vectorscope should show it: B−Y and R−Y, in IRE.
pub fn targets() -> [(&'static str, [f32; 2]); 6] {
    const ON: f32 = 0.75 * (WHITE_IRE - BLACK_IRE);
    const OFF: f32 = 0.0;
    [
        ("Yl", colour_differences(ON, ON, OFF)),
        ("Cy", colour_differences(OFF, ON, ON)),
        ("G", colour_differences(OFF, ON, OFF)),
        ("Mg", colour_differences(ON, OFF, ON)),
        ("R", colour_differences(ON, OFF, OFF)),
        ("B", colour_differences(OFF, OFF, ON)),
    ]
}

fn colour_differences(red: f32, green: f32, blue: f32) -> [f32; 2] {
    let [red_weight, green_weight, blue_weight] = TO_YIQ[0];
    let luma = red_weight * red + green_weight * green + blue_weight * blue;
    [
        BLUE_DIFFERENCE_SCALE * (blue - luma),
        RED_DIFFERENCE_SCALE * (red - luma),
    ]
}

/// The mean over one cycle of the subcarrier, in which chroma cancels.
pub fn luminance(samples: &[f32], at: usize) -> f32 {
    samples[at..at + CYCLE].iter().sum::<f32>() / CYCLE as f32
}

/// Takes two lines of samples, and gives one line's worth that starts a little before their first sync pulse.
pub fn triggered(samples: &[f32]) -> &[f32] {
    let is_low = |at: usize| luminance(samples, at) < SYNC_IRE / 2.0;
    let is_sync_edge = |&at: &usize| !is_low(at - 1) && is_low(at) && is_low(at + SHORTEST_SYNC);
    let edge = (1..LINE_SAMPLES).find(is_sync_edge).unwrap_or(0);
    let start = edge.saturating_sub(SYNC_EDGE as usize - 1);
    &samples[start..start + LINE_SAMPLES]
}

/// B−Y and R−Y for each cycle of the burst and the picture, with the burst turned to 180°. With no burst there are none.
pub fn vectors(line: &[f32]) -> Vec<[f32; 2]> {
    let burst_start = (SYNC_EDGE as usize + BURST.start + 2 * CYCLE).next_multiple_of(CYCLE);
    let mut burst_x = 0.0;
    let mut burst_y = 0.0;
    for cycle in 0..BURST_CYCLES {
        let [x, y] = chroma(line, burst_start + CYCLE * cycle);
        burst_x += x / BURST_CYCLES as f32;
        burst_y += y / BURST_CYCLES as f32;
    }
    if f32::hypot(burst_x, burst_y) < WEAKEST_BURST_IRE {
        return Vec::new();
    }

    // The second sample of a cycle is a quarter turn behind the first, so the plot is mirrored as well as turned.
    let (sin, cos) = (PI + f32::atan2(burst_y, burst_x)).sin_cos();
    let mut points = Vec::new();
    for at in (burst_start - 5 * CYCLE..ACTIVE.end - CYCLE).step_by(CYCLE) {
        let [x, y] = chroma(line, at);
        points.push([x * cos + y * sin, x * sin - y * cos]);
    }
    points
}

/// The subcarrier's two components in the cycle that starts at `at`. Luma cancels between samples half a cycle apart.
fn chroma(line: &[f32], at: usize) -> [f32; 2] {
    [
        (line[at] - line[at + 2]) / 2.0,
        (line[at + 1] - line[at + 3]) / 2.0,
    ]
}
