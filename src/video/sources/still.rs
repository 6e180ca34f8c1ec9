//! A whole frame that is kept in memory.

use crate::video::dimensions::{HEIGHT, WIDTH};
use crate::video::rgb::Rgb;

/// A picture that does not move.
#[derive(Debug)]
pub struct Still {
    rows: Vec<[u32; WIDTH]>,
}

impl Still {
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

    /// Blends each row with its neighbours. Detail one row high is in only one field, and would flicker.
    pub fn steadied(&self) -> Self {
        const HALFWAY: u32 = 8;
        Self::from_fn(|x, y| {
            let above = Rgb(self.rows[y.saturating_sub(1)][x]);
            let here = Rgb(self.rows[y][x]);
            let below = Rgb(self.rows[(y + 1).min(HEIGHT - 1)][x]);
            here.mix(above.mix(below, HALFWAY), HALFWAY)
        })
    }
}
