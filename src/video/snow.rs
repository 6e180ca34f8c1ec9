//! What a tuner gives with no station: receiver noise, with no sync in it.

pub use super::noise::hash;

use super::noise::white_noise;
use super::ntsc::{Line, PADDED_SAMPLES, Samples};
use super::simd::*;

pub const MEAN_IRE: f32 = 42.0;
/// The noise level before the filter, which leaves about 30 IRE RMS.
const RMS_IRE: f32 = 45.5;
/// A three-tap filter stands for the tuner's intermediate-frequency filter.
const CENTRE_TAP: f32 = 0.56;
const SIDE_TAP: f32 = 0.22;

/// One line of snow. It is a function of time alone, so it does not matter which lines are skipped.
pub fn snow(line: Line, out: &mut Samples) {
    let seed = hash(line.0 as u32);
    vectorised!(simd => fill(simd, seed, out));
}

/// Firmware can see this signal through the sync separator, so this kernel avoids fused operations, whose rounding
/// differs between instruction sets.
#[inline(always)]
fn fill<S: Simd>(simd: S, seed: u32, out: &mut Samples) {
    let mut white = [0.0; PADDED_SAMPLES + LANES];
    white_noise(simd, seed, &mut white);
    for x in vectors(PADDED_SAMPLES) {
        let sides = (load(simd, &white, x) + load(simd, &white, x + 2)) * SIDE_TAP;
        let filtered = load(simd, &white, x + 1) * CENTRE_TAP + sides;
        store(filtered * RMS_IRE + MEAN_IRE, out, x);
    }
}
