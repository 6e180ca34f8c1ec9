//! The sync separator: filters out the subcarrier, slices below blanking, and times the pulses that it finds.
//!
//! Slicing is comparing the signal with a level halfway down the sync pulse. Saturated colours dip that low too, which is
//! why the subcarrier must go first.

use super::ntsc::{LINE_SAMPLES, Line, PADDED_SAMPLES, SYNC_IRE, Samples};
use super::simd::*;
use crate::time::Time;

/// The filter sums one cycle of the subcarrier.
const TAPS: usize = 4;
/// The slicing level, for that sum.
const SLICE: f32 = TAPS as f32 * SYNC_IRE / 2.0;
/// The samples by which the filter delays an edge.
const FILTER_DELAY: f32 = (TAPS - 1) as f32 / 2.0;
/// Anything briefer is noise, or a spike in the picture.
const SHORTEST_PULSE: Time = Time::from_ns(1500);

const WORD_BITS: usize = u64::BITS as usize;
/// One bit for each sample of a line, lowest first.
type SampleBits = [u64; PADDED_SAMPLES.div_ceil(WORD_BITS)];

/// A stretch of signal below the slicing level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pulse {
    pub start: Time,
    pub end: Time,
}

impl Pulse {
    pub fn width(&self) -> Time {
        self.end - self.start
    }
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
    pub fn separate(&mut self, line: Line, samples: &Samples, pulses: &mut Vec<Pulse>) {
        // At the start of a line, the filter reaches back across the seam into the line before.
        let mut seam = [0.0; TAPS + LANES];
        seam[..TAPS].copy_from_slice(&self.tail);
        seam[TAPS..].copy_from_slice(&samples[..LANES]);
        self.tail
            .copy_from_slice(&samples[LINE_SAMPLES - TAPS..LINE_SAMPLES]);

        pulses.clear();
        let low_bits = vectorised!(simd => slice(simd, &seam, samples));
        for (word, is_low) in low_bits.into_iter().enumerate() {
            // The signal crosses the level wherever a bit differs from the one before it.
            let was_low = (is_low << 1) | u64::from(self.low_since.is_some());
            let mut crossings = is_low ^ was_low;
            while crossings != 0 {
                let sample = WORD_BITS * word + crossings.trailing_zeros() as usize;
                if sample >= LINE_SAMPLES {
                    break;
                }
                let recent = if sample < TAPS {
                    &seam[sample..]
                } else {
                    &samples[sample - TAPS..]
                };
                self.cross(crossing_time(line, recent, sample), pulses);
                // This clears the lowest bit that is set.
                crossings &= crossings - 1;
            }
        }
    }

    /// Starts a pulse, or ends the one that is under way.
    #[inline]
    fn cross(&mut self, time: Time, pulses: &mut Vec<Pulse>) {
        let Some(start) = self.low_since.take() else {
            self.low_since = Some(time);
            return;
        };
        if time.since(start) >= SHORTEST_PULSE {
            pulses.push(Pulse { start, end: time });
        }
    }
}

/// Finds, for each sample, whether the filtered signal is below the slicing level.
#[inline(always)]
fn slice<S: Simd>(simd: S, seam: &[f32], samples: &Samples) -> SampleBits {
    let mut low_bits = [0; _];
    low_bits[0] = slice_vector(simd, &seam[1..]);
    for x in vectors(WORD_BITS).skip(1) {
        low_bits[0] |= slice_vector(simd, &samples[x + 1 - TAPS..]) << x;
    }
    for (word, bits) in low_bits.iter_mut().enumerate().skip(1) {
        let start = word * WORD_BITS;
        let end = PADDED_SAMPLES.min(start + WORD_BITS);
        // A mean cannot be below the level unless one of its samples is, so most of a line need not be filtered.
        if !has_low_sample(simd, &samples[start - LANES..end]) {
            continue;
        }
        for x in vectors(end - start) {
            *bits |= slice_vector(simd, &samples[start + x + 1 - TAPS..]) << x;
        }
    }
    low_bits
}

#[inline(always)]
fn has_low_sample<S: Simd>(simd: S, samples: &[f32]) -> bool {
    let mut lowest = f32x16::splat(simd, 0.0);
    for x in vectors(samples.len()) {
        lowest = lowest.min(load(simd, samples, x));
    }
    lowest.simd_lt(SLICE / TAPS as f32).any_true()
}

/// Filters and slices one vector. `values` starts three samples before it.
#[inline(always)]
fn slice_vector<S: Simd>(simd: S, values: &[f32]) -> u64 {
    let sum = load(simd, values, 0)
        + load(simd, values, 1)
        + load(simd, values, 2)
        + load(simd, values, 3);
    sum.simd_lt(SLICE).to_bitmask()
}

/// Interpolates between `sample` and the one before, and takes out the filter's delay.
///
/// `recent` starts four samples before `sample`.
fn crossing_time(line: Line, recent: &[f32], sample: usize) -> Time {
    let before: f32 = recent[..TAPS].iter().sum();
    let after: f32 = recent[1..=TAPS].iter().sum();
    let samples_ago = (after - SLICE) / (after - before) + FILTER_DELAY;
    let ticks_ago = (samples_ago * Time::SAMPLE.0 as f32) as u32;
    let sample_time = line.start() + Time::SAMPLE * sample as u64;
    sample_time.since(Time(ticks_ago.into()))
}
