//! A whole frame that is kept in memory.

use crate::video::dimensions::{HEIGHT, WIDTH};
use crate::video::rgb::{Rgb, load_pixels, mean, store_pixels};
use crate::video::simd::*;

/// A picture that does not move.
#[derive(Debug)]
pub struct Still {
    rows: Vec<[u32; WIDTH]>,
}

impl Still {
    pub fn black() -> Self {
        Self {
            rows: vec![[Rgb::BLACK.0; WIDTH]; HEIGHT],
        }
    }

    /// Calls `pixel` with each column and row.
    pub fn from_fn(pixel: impl Fn(usize, usize) -> Rgb) -> Self {
        let row = |y| std::array::from_fn(|x| pixel(x, y).0);
        Self {
            rows: (0..HEIGHT).map(row).collect(),
        }
    }

    pub fn row(&self, y: usize) -> &[u32; WIDTH] {
        &self.rows[y]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [u32; WIDTH] {
        &mut self.rows[y]
    }

    /// Blends each row with its neighbours. Detail one row high is in only one field, and would flicker.
    pub fn steadied(&self) -> Self {
        let mut rows = vec![[0; WIDTH]; HEIGHT];
        for (y, out) in rows.iter_mut().enumerate() {
            let above = &self.rows[y.saturating_sub(1)];
            let below = &self.rows[(y + 1).min(HEIGHT - 1)];
            vectorised!(simd => blend(simd, [above, &self.rows[y], below], out));
        }
        Self { rows }
    }
}

/// Gives the middle row half of the weight, and each of its neighbours a quarter.
#[inline(always)]
fn blend<S: Simd>(simd: S, [above, middle, below]: [&[u32; WIDTH]; 3], out: &mut [u32; WIDTH]) {
    for x in vectors(WIDTH) {
        let neighbours = mean(load_pixels(simd, above, x), load_pixels(simd, below, x));
        store_pixels(mean(load_pixels(simd, middle, x), neighbours), out, x);
    }
}
