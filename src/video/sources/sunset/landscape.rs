//! The shapes in the bay, worked out once from noise: the clouds, three ridges and the swell of the water.

use crate::video::dimensions::{HEIGHT, WIDTH};
use crate::video::sources::texture::Fractal;
use std::sync::LazyLock;

/// Red, green and blue, where black is 0 and white is 1.
pub type Colour = [f32; 3];

/// The first row of the water.
pub const HORIZON: usize = 300;
pub const WATER_ROWS: usize = HEIGHT - HORIZON;
/// The clouds and ridges repeat after this many pixels.
pub const PERIOD: usize = 1536;
/// A table's row goes on beyond the period, so that a whole line can be read from anywhere in it without wrapping.
const STRIP: usize = PERIOD + WIDTH + 1;
/// The height of a wave for each step of its table's values.
pub const WAVE_UNIT: f32 = 1.0 / 80.0;

pub struct Ridge {
    /// The crest's mean height above the horizon, in rows.
    height: f32,
    /// How far the crest strays from that height, in rows.
    relief: f32,
    /// The main peaks in one period.
    peaks: u32,
    pub pixels_per_second: f64,
    pub colour: Colour,
}

/// The ridges, from the furthest to the nearest.
pub const RIDGES: [Ridge; 3] = [
    Ridge {
        height: 58.0,
        relief: 34.0,
        peaks: 9,
        pixels_per_second: 2.0,
        colour: [0.56, 0.33, 0.46],
    },
    Ridge {
        height: 30.0,
        relief: 30.0,
        peaks: 7,
        pixels_per_second: 4.5,
        colour: [0.33, 0.21, 0.39],
    },
    Ridge {
        height: 2.0,
        relief: 36.0,
        peaks: 5,
        pixels_per_second: 9.0,
        colour: [0.13, 0.11, 0.25],
    },
];

/// The outline of a ridge.
pub struct Crest {
    /// The row of the crest in each column.
    pub rows: Vec<f32>,
    /// The least of those rows.
    pub summit: f32,
}

/// The tables hold bytes where they can, which keeps them in the cache.
pub struct Landscape {
    /// The clouds' density, from 0 to 255, for each row of the sky.
    pub clouds: Vec<[u8; STRIP]>,
    pub crests: [Crest; 3],
    /// Two independent swells for each row of the water. Turning from one to the other makes the water move.
    pub swells: Vec<[[i8; WIDTH]; 2]>,
}

pub static LANDSCAPE: LazyLock<Landscape> = LazyLock::new(|| Landscape {
    clouds: (0..HORIZON).map(cloud_row).collect(),
    crests: std::array::from_fn(crest),
    swells: (0..WATER_ROWS)
        .map(|depth| [swell_row(depth, 5), swell_row(depth, 6)])
        .collect(),
});

/// Towards the horizon, the clouds are flattened by perspective, and fade out.
fn cloud_row(row: usize) -> [u8; STRIP] {
    const CLOUDS: Fractal = Fractal {
        period: PERIOD,
        cells: 5,
        octaves: 5,
        seed: 3,
    };
    let down = row as f32 / HORIZON as f32;
    let fade = 1.0 - down.powi(3);
    let noise = CLOUDS.row(4.0 * down + 7.0 * down * down, PERIOD);
    let densities: Vec<u8> = noise
        .iter()
        .map(|noise| {
            let cover = ((noise - 0.12) * 1.3).clamp(0.0, 1.0);
            (255.0 * cover * fade + 0.5) as u8
        })
        .collect();
    std::array::from_fn(|x| densities[x % PERIOD])
}

fn crest(index: usize) -> Crest {
    let ridge = &RIDGES[index];
    let outline = Fractal {
        period: PERIOD,
        cells: ridge.peaks,
        octaves: 6,
        seed: 21 + index as u32,
    };
    let rows: Vec<f32> = outline
        .row(0.0, STRIP)
        .iter()
        .map(|noise| HORIZON as f32 - ridge.height - ridge.relief * noise)
        .collect();
    let summit = rows.iter().copied().fold(f32::MAX, f32::min);
    Crest { rows, summit }
}

/// `depth` counts rows below the horizon. The logarithm is perspective, which spreads the nearer waves out.
fn swell_row(depth: usize, seed: u32) -> [i8; WIDTH] {
    let swell = Fractal {
        period: WIDTH,
        cells: 9,
        octaves: 3,
        seed,
    };
    let noise = swell.row(34.0 * (1.0 + depth as f32 / 50.0).ln(), WIDTH);
    std::array::from_fn(|x| (noise[x] / WAVE_UNIT) as i8)
}
