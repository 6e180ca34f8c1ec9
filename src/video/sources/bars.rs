//! SMPTE colour bars (EG 1).

use crate::video::ntsc::{BLACK_IRE, TO_RGB, WHITE_IRE};
use crate::video::{HEIGHT, Rgb, WIDTH};
use std::sync::LazyLock;

/// White, yellow, cyan, green, magenta, red and blue at 75%; `index` 7 is black.
pub fn bar(index: usize) -> [f32; 3] {
    [2, 4, 1].map(|bit| if index & bit == 0 { 0.75 } else { 0.0 })
}

/// From Y, I and Q in IRE above black.
fn yiq(ire: [f32; 3]) -> [f32; 3] {
    TO_RGB.map(|weights| {
        weights
            .iter()
            .zip(ire)
            .map(|(weight, ire)| weight * ire / (WHITE_IRE - BLACK_IRE))
            .sum()
    })
}

static BANDS: LazyLock<[[u32; WIDTH]; 3]> = LazyLock::new(|| {
    let band = |colour: fn(usize) -> [f32; 3]| {
        std::array::from_fn(|x| Rgb::from_levels(colour(x * 84 / WIDTH)).0)
    };
    // Positions are in twelfths of a bar.
    [
        band(|x| bar(x / 12)),
        band(|x| bar([6, 7, 4, 7, 2, 7, 0][x / 12])),
        band(|x| match x {
            0..15 => yiq([0.0, -20.0, 0.0]),
            15..30 => [1.0; 3],
            30..45 => yiq([0.0, 0.0, 20.0]),
            60..64 => yiq([-4.0, 0.0, 0.0]),
            68..72 => yiq([4.0, 0.0, 0.0]),
            _ => [0.0; 3],
        }),
    ]
});

pub fn row(row: usize) -> &'static [u32; WIDTH] {
    &BANDS[match row * 12 / HEIGHT {
        0..8 => 0,
        8 => 1,
        _ => 2,
    }]
}
