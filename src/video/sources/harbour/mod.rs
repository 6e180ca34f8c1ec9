//! A harbour town on a summer's afternoon, for a camera to film. It is made of shapes, so it is sharp at any zoom.
//!
//! The unit of length is the height of the widest shot, and y runs down.

mod canvas;
mod shape;
mod sky;
mod town;
mod water;
mod world;

pub use world::REACH;

use super::view::View;
use crate::video::dimensions::{HEIGHT, WIDTH};
use crate::video::rgb::{Rgb, load_pixels, mix, store_pixels};
use crate::video::simd::*;
use canvas::{Canvas, WIDEST_SHIFT};
use std::f32::consts::TAU;
use world::{PERIOD_SECONDS, WATERLINE};

const NEAR_WATER: Rgb = Rgb::from_bytes([14, 74, 116]);
const FAR_WATER: Rgb = Rgb::from_bytes([46, 132, 164]);

/// What a set of shapes was laid out for.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Moment {
    seconds: f64,
    view: View,
}

/// The shapes of one field, which are kept while its rows are drawn.
#[derive(Debug, Default)]
pub struct Harbour {
    moment: Option<Moment>,
    /// What the water reflects.
    shore: Canvas,
    /// What floats on the water or flies over it.
    afloat: Canvas,
}

impl Harbour {
    pub fn draw(&mut self, seconds: f64, view: View, row: f32, pixels: &mut [u32; WIDTH]) {
        let time = (seconds % PERIOD_SECONDS) as f32;
        let moment = Some(Moment { seconds, view });
        if self.moment != moment {
            self.moment = moment;
            self.lay_out(time, view);
        }
        vectorised!(simd => self.shade(simd, time, view.magnification, row, pixels));
    }

    fn lay_out(&mut self, time: f32, view: View) {
        self.shore.start(view);
        sky::draw(&mut self.shore, time);
        town::draw(&mut self.shore, time);
        self.afloat.start(view);
        water::draw(&mut self.afloat, time);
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
        let [_, waterline] = self.shore.project([0.0, WATERLINE]);
        let last_row_of_shore = waterline - 1.0;
        if row < last_row_of_shore {
            self.shore.draw(simd, row, 0.0, pixels);
        } else {
            let water = Water {
                depth: (row - waterline).max(0.0) / (HEIGHT as f32 * magnification),
                time,
            };
            let mirrored_row = (2.0 * waterline - row).min(last_row_of_shore);
            let shift = (water.ripple() * magnification).clamp(-WIDEST_SHIFT, WIDEST_SHIFT);
            self.shore.draw(simd, mirrored_row, shift, pixels);
            water.tint(simd, pixels);
        }
        self.afloat.draw(simd, row, 0.0, pixels);
    }
}

/// One row of the water.
struct Water {
    /// How far the row is below the waterline.
    depth: f32,
    time: f32,
}

impl Water {
    /// A wave that travels down the picture. The square root is perspective, which spreads the nearer crests out.
    #[inline(always)]
    fn wave(&self, length: f32, hz: f32) -> f32 {
        ((self.depth + 0.02).sqrt() / length - self.time * hz * TAU).sin()
    }

    /// How far the reflection is moved sideways, in pixels of the widest shot.
    #[inline(always)]
    fn ripple(&self) -> f32 {
        let size = 0.6 + 16.0 * self.depth;
        size * (self.wave(0.0042, 0.5) + 0.6 * self.wave(0.0023, -0.35))
    }

    /// Lays the water's own colour over the reflection. Nearer water is darker, and reflects less.
    #[inline(always)]
    fn tint<S: Simd>(&self, simd: S, pixels: &mut [u32; WIDTH]) {
        let colour = FAR_WATER.mix(NEAR_WATER, (self.depth * 36.0).min(16.0) as u32);
        let sixteenths = 9.5 + 9.0 * self.depth + 0.8 * self.wave(0.003, 0.4);
        let colour = u32x16::splat(simd, colour.0);
        let sixteenths = u32x16::splat(simd, (sixteenths as u32).min(15));
        for x in vectors(WIDTH) {
            let reflection = load_pixels(simd, pixels, x);
            store_pixels(mix(reflection, colour, sixteenths), pixels, x);
        }
    }
}
