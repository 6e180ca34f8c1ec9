//! Smooth noise, for clouds, hills and waves.
//!
//! One octave is a grid of random values that are joined by smooth curves. Several octaves, each twice as fine as the last
//! and half as strong, add up to something that looks natural.

use crate::video::noise::{hash, hash_fraction};

/// A field of noise whose left and right edges meet.
pub struct Fractal {
    /// The pixels after which the noise repeats.
    pub period: usize,
    /// The cells of the coarsest octave's grid in one period.
    pub cells: u32,
    pub octaves: u32,
    pub seed: u32,
}

impl Fractal {
    /// One row, `length` pixels long. `y` is in cells of the coarsest octave.
    pub fn row(&self, y: f32, length: usize) -> Vec<f32> {
        let mut row = vec![0.0; self.period];
        for octave in 0..self.octaves {
            let scale = 1 << octave;
            let seed = self.seed * 8 + octave;
            let amplitude = 1.0 / scale as f32;
            add_octave(
                &mut row,
                self.cells * scale,
                y * scale as f32,
                seed,
                amplitude,
            );
        }
        row.iter().copied().cycle().take(length).collect()
    }
}

/// Adds one octave to a row that is `cells` across. `y` is in cells too.
fn add_octave(out: &mut [f32], cells: u32, y: f32, seed: u32, amplitude: f32) {
    // These are the values where the row crosses each line of the grid. The last is the first again.
    let down = ease(y.fract());
    let mut crossings = Vec::new();
    for column in 0..=cells {
        let above = grid_value(seed, column % cells, y as u32);
        let below = grid_value(seed, column % cells, y as u32 + 1);
        crossings.push(amplitude * (above * (1.0 - down) + below * down));
    }

    // Going a cell at a time lets the work within each be done a vector at a time.
    let period = out.len();
    let cells_per_pixel = cells as f32 / period as f32;
    let first_pixel = |cell: usize| (cell * period).div_ceil(cells as usize);
    for (cell, &[left, right]) in crossings.array_windows().enumerate() {
        let start = first_pixel(cell);
        let end = first_pixel(cell + 1);
        for (x, value) in (start as i32..).zip(&mut out[start..end]) {
            let across = ease(x as f32 * cells_per_pixel - cell as f32);
            *value += left + (right - left) * across;
        }
    }
}

/// A random value from −1 to 1 for each point of the grid.
fn grid_value(seed: u32, column: u32, row: u32) -> f32 {
    hash_fraction(hash((seed << 16) | row) ^ column) * 2.0 - 1.0
}

/// Goes from 0 to 1 as `share` does, but starts and ends level.
#[inline]
fn ease(share: f32) -> f32 {
    share * share * (3.0 - 2.0 * share)
}
