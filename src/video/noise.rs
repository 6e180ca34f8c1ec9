//! Random numbers that depend only on their index, so that a run repeats exactly and any line can be skipped.

use super::simd::*;

/// The mixing rounds of an integer hash, for a number or a vector of them.
macro_rules! scramble {
    ($value:expr, $multiply:expr) => {{
        let bits = $value;
        let bits = $multiply(bits ^ (bits >> 16), 0x7FEB_352D_u32);
        let bits = $multiply(bits ^ (bits >> 15), 0x846C_A68B_u32);
        bits ^ (bits >> 16)
    }};
}

/// A number that looks random but depends only on `index`.
pub fn hash(index: u32) -> u32 {
    scramble!(index, u32::wrapping_mul)
}

/// The same as [`hash`], scaled to lie from 0 to 1.
#[inline]
pub fn hash_fraction(index: u32) -> f32 {
    hash(index) as f32 / u32::MAX as f32
}

/// Fills whole vectors with noise whose RMS level is 1.
///
/// Each sample is the sum of the two halves of a hash, which is nearer to a bell curve than one number would be.
#[inline(always)]
pub fn white_noise<S: Simd>(simd: S, seed: u32, out: &mut [f32]) {
    const MEAN_OF_SUM: f32 = 65_535.0;
    const STANDARD_DEVIATION_OF_SUM: f32 = 26_755.0;

    let lanes = u32x16::from_fn(simd, |lane| lane as u32);
    for x in vectors(out.len()) {
        let bits = scramble!((lanes + x as u32) ^ seed, std::ops::Mul::mul);
        let halves = (bits & 0xFFFF) + (bits >> 16);
        let sum: f32x16<S> = halves.bitcast::<i32x16<S>>().to_float();
        let level = (sum - MEAN_OF_SUM) * (1.0 / STANDARD_DEVIATION_OF_SUM);
        store(level, out, x);
    }
}
