//! What a tuner gives with no station: receiver noise, with no sync in it.

use super::ntsc::{Line, PADDED_SAMPLES};
use super::simd::*;

pub const MEAN_IRE: f32 = 42.0;
/// Before the filter, which leaves about 30 IRE RMS.
const RMS_IRE: f32 = 45.5;
/// Stands for the intermediate-frequency filter.
const BANDWIDTH: [f32; 2] = [0.56, 0.22];

/// The mixing rounds of an integer hash, for a number or a vector of them.
macro_rules! scramble {
    ($value:expr, $multiply:expr) => {{
        let x = $value;
        let x = $multiply(x ^ x >> 16, 0x7FEB_352D_u32);
        let x = $multiply(x ^ x >> 15, 0x846C_A68B_u32);
        x ^ x >> 16
    }};
}

/// A number that looks random but depends only on `index`.
pub fn hash(index: u32) -> u32 {
    scramble!(index, u32::wrapping_mul)
}

/// Noise is a function of time alone, so it does not matter which lines are skipped.
pub fn snow(line: Line, out: &mut [f32; PADDED_SAMPLES]) {
    vectorised!(simd => fill(simd, hash(line.0 as u32), out));
}

/// Fills whole vectors with noise whose RMS level is 1.
#[inline(always)]
pub fn white_noise<S: Simd>(simd: S, seed: u32, out: &mut [f32]) {
    /// The standard deviation of the sum of two 16-bit numbers.
    const SPREAD: f32 = 26_755.0;
    let lanes = u32x16::from_fn(simd, |lane| lane as u32);
    for x in vectors(out.len()) {
        let bits = scramble!((lanes + x as u32) ^ seed, std::ops::Mul::mul);
        let sum: f32x16<S> = ((bits & 0xFFFF) + (bits >> 16))
            .bitcast::<i32x16<S>>()
            .to_float();
        store((sum - 65_535.0) * (1.0 / SPREAD), out, x);
    }
}

/// Firmware can see this signal through the sync separator, so it avoids fused operations, whose rounding differs
/// between instruction sets.
#[inline(always)]
fn fill<S: Simd>(simd: S, seed: u32, out: &mut [f32; PADDED_SAMPLES]) {
    let mut white = [0.0; PADDED_SAMPLES + LANES];
    white_noise(simd, seed, &mut white);
    for x in vectors(PADDED_SAMPLES) {
        let sides = (load(simd, &white, x) + load(simd, &white, x + 2)) * BANDWIDTH[1];
        store(
            (load(simd, &white, x + 1) * BANDWIDTH[0] + sides) * RMS_IRE + MEAN_IRE,
            out,
            x,
        );
    }
}
