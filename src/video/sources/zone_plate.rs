//! A circular zone plate. Its rings grow finer outwards and pass the subcarrier's frequency near each side.

use crate::video::dimensions::{HEIGHT, PIXEL_ASPECT, WIDTH};
use crate::video::rgb::{CODES_TO_WHITE, store_codes};
use crate::video::simd::*;

/// The rings between the middle and a place are this, times the square of its distance in rows.
const CHIRP: f32 = 0.000_55;
const RINGS_PER_SECOND: f64 = 0.5;
/// The darkest level, and how much lighter the lightest is, where white is 1.
const DARKEST: f32 = 0.1;
const CONTRAST: f32 = 0.7;

pub fn draw(seconds: f64, row: usize, pixels: &mut [u32; WIDTH]) {
    let y = row as f32 - HEIGHT as f32 / 2.0;
    let phase = CHIRP * y * y + 1.0 - (RINGS_PER_SECOND * seconds).fract() as f32;
    vectorised!(simd => rings(simd, phase, pixels));
}

/// `middle_phase` is the number of rings at the middle of the row.
#[inline(always)]
fn rings<S: Simd>(simd: S, middle_phase: f32, pixels: &mut [u32; WIDTH]) {
    for at in vectors(WIDTH) {
        let x = (ramp(simd) + (at as f32 - WIDTH as f32 / 2.0)) * PIXEL_ASPECT;
        let phase = (x * x).mul_add(CHIRP, middle_phase).fract();
        // A smoothed triangle wave is within 1% of a cosine.
        let triangle = (phase * 2.0 - 1.0).abs();
        let wave = triangle * triangle * triangle.mul_add(-2.0, 3.0);
        let level = wave.mul_add(CONTRAST, DARKEST);
        store_codes([level * CODES_TO_WHITE; 3], pixels, at);
    }
}
