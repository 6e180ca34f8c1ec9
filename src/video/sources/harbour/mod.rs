//! A harbour town on a summer's afternoon, for a camera to film. It is made of shapes, so it is sharp at any zoom.
//!
//! The unit is the height of the widest shot, and y runs down.

mod canvas;
mod town;

use super::View;
use crate::video::rgb::{load_pixels, mix};
use crate::video::simd::*;
use crate::video::{Rgb, WIDTH};
use canvas::Canvas;

/// How far the world reaches from its centre.
pub const REACH: [f32; 2] = [1.6, 0.66];
const WATERLINE: f32 = 0.2;
const NEAR_WATER: Rgb = Rgb::from_bytes([14, 74, 116]);
const FAR_WATER: Rgb = Rgb::from_bytes([46, 132, 164]);

/// The shapes of one field.
#[derive(Debug, Default)]
pub struct Harbour {
    made_for: Option<(f64, View)>,
    /// What the water reflects, and what floats on it.
    shore: Canvas,
    afloat: Canvas,
}

impl Harbour {
    pub fn draw(&mut self, seconds: f64, view: View, row: f32, pixels: &mut [u32; WIDTH]) {
        // Every motion comes round within this time, which keeps it precise.
        let time = (seconds % town::PERIOD_S) as f32;
        if self.made_for.replace((seconds, view)) != Some((seconds, view)) {
            self.shore.start(view);
            self.afloat.start(view);
            town::shore(&mut self.shore, time);
            town::afloat(&mut self.afloat, time);
        }
        vectorised!(simd => self.shade(simd, time, view.magnification, row, pixels));
    }

    #[inline(always)]
    fn shade<S: Simd>(
        &self,
        simd: S,
        time: f32,
        magnification: f32,
        row: f32,
        pixels: &mut [u32; WIDTH],
    ) {
        let waterline = self.shore.project([0.0, WATERLINE])[1];
        if row < waterline - 1.0 {
            self.shore.draw(simd, row, 0.0, pixels);
        } else {
            let depth = (row - waterline).max(0.0) / (480.0 * magnification);
            let wave = |length: f32, hz: f32| {
                ((depth + 0.02).sqrt() / length - time * hz * std::f32::consts::TAU).sin()
            };
            let ripple = (0.6 + 16.0 * depth)
                * (wave(0.0042, 0.5) + 0.6 * wave(0.0023, -0.35))
                * magnification;
            self.shore.draw(
                simd,
                (2.0 * waterline - row).min(waterline - 1.0),
                ripple.clamp(-60.0, 60.0),
                pixels,
            );
            let (water, amount) = (
                FAR_WATER.mix(NEAR_WATER, (depth * 36.0).min(16.0) as u32),
                9.5 + 9.0 * depth + 0.8 * wave(0.003, 0.4),
            );
            let (water, amount) = (
                u32x16::splat(simd, water.0),
                u32x16::splat(simd, (amount as u32).min(15)),
            );
            for x in vectors(WIDTH) {
                mix(load_pixels(simd, pixels, x), water, amount)
                    .store_slice(&mut pixels[x..x + LANES]);
            }
        }
        self.afloat.draw(simd, row, 0.0, pixels);
    }
}
