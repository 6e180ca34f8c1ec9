//! The sync separator: filters out the subcarrier, slices below blanking, and times the pulses that it finds.

use super::ntsc::{LINE_SAMPLES, Line, PADDED_SAMPLES, SYNC_IRE};
use super::simd::*;
use crate::time::Time;

/// The filter sums one cycle of the subcarrier.
const TAPS: usize = 4;
const SLICE: f32 = TAPS as f32 * SYNC_IRE / 2.0;
/// Anything briefer is noise, or a spike in the picture.
const SHORTEST_PULSE: Time = Time::from_ns(1500);

/// A stretch of signal below the slicing level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pulse {
    pub start: Time,
    pub end: Time,
}

#[derive(Clone, Debug, Default)]
pub struct Separator {
    /// The end of the line before.
    tail: [f32; TAPS],
    /// When the signal went below the slicing level, if it is still there.
    low_since: Option<Time>,
}

impl Separator {
    /// Replaces `pulses` with those that end in this line.
    pub fn separate(
        &mut self,
        line: Line,
        samples: &[f32; PADDED_SAMPLES],
        pulses: &mut Vec<Pulse>,
    ) {
        let tail = std::mem::replace(
            &mut self.tail,
            std::array::from_fn(|index| samples[LINE_SAMPLES - TAPS + index]),
        );
        let start: [f32; TAPS + LANES] = std::array::from_fn(|index| {
            if index < TAPS {
                tail[index]
            } else {
                samples[index - TAPS]
            }
        });
        pulses.clear();
        for (index, low) in vectorised!(simd => slice(simd, &start, samples))
            .into_iter()
            .enumerate()
        {
            let mut crossings = low ^ (low << 1 | u64::from(self.low_since.is_some()));
            while crossings != 0 {
                let sample = 64 * index + crossings.trailing_zeros() as usize;
                if sample >= LINE_SAMPLES {
                    break;
                }
                crossings &= crossings - 1;
                let recent = if sample < TAPS {
                    &start[sample..]
                } else {
                    &samples[sample - TAPS..]
                };
                let time = crossing_time(line, recent, sample);
                match self.low_since.take() {
                    None => self.low_since = Some(time),
                    Some(start) if time.since(start) >= SHORTEST_PULSE => {
                        pulses.push(Pulse { start, end: time })
                    }
                    Some(_) => {}
                }
            }
        }
    }
}

/// One bit per sample: whether the filtered signal is below the slicing level. `start` begins with the last line's end.
#[inline(always)]
fn slice<S: Simd>(
    simd: S,
    start: &[f32],
    samples: &[f32; PADDED_SAMPLES],
) -> [u64; PADDED_SAMPLES.div_ceil(64)] {
    #[inline(always)]
    fn is_low<S: Simd>(simd: S, values: &[f32]) -> u64 {
        (load(simd, values, 0)
            + load(simd, values, 1)
            + load(simd, values, 2)
            + load(simd, values, 3))
        .simd_lt(SLICE)
        .to_bitmask()
    }
    let (mut low, mut was_near) = ([0; _], true);
    low[0] = is_low(simd, &start[1..]);
    for x in vectors(PADDED_SAMPLES).skip(1) {
        // A mean cannot be below the level unless one of its samples is.
        let is_near = load(simd, samples, x)
            .simd_lt(SLICE / TAPS as f32)
            .to_bitmask()
            != 0;
        if std::mem::replace(&mut was_near, is_near) || is_near {
            low[x / 64] |= is_low(simd, &samples[x + 1 - TAPS..x + LANES]) << (x % 64);
        }
    }
    low
}

/// Interpolates between `sample` and the one before, and takes out the filter's delay. `recent` starts four before it.
fn crossing_time(line: Line, recent: &[f32], sample: usize) -> Time {
    let [before, after] = [0, 1].map(|at| recent[at..at + TAPS].iter().sum::<f32>());
    let samples_ago = (after - SLICE) / (after - before) + (TAPS - 1) as f32 / 2.0;
    (line.start() + Time::SAMPLE * sample as u64)
        .since(Time(((samples_ago * Time::SAMPLE.0 as f32) as u32).into()))
}
