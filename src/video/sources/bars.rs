//! SMPTE colour bars (EG 1): seven tall bars, a thin band of them reversed, and a band of reference levels.

use crate::video::dimensions::{HEIGHT, WIDTH};
use crate::video::ntsc::{BLACK_IRE, TO_RGB, WHITE_IRE};
use crate::video::rgb::Rgb;
use std::sync::LazyLock;

/// Red, green and blue, where black is 0 and white is 1.
type Levels = [f32; 3];

const BLACK: Levels = [0.0; 3];
const WHITE: Levels = [1.0; 3];
const GREY: Levels = [0.75, 0.75, 0.75];
pub const YELLOW: Levels = [0.75, 0.75, 0.0];
const CYAN: Levels = [0.0, 0.75, 0.75];
const GREEN: Levels = [0.0, 0.75, 0.0];
const MAGENTA: Levels = [0.75, 0.0, 0.75];
pub const RED: Levels = [0.75, 0.0, 0.0];
const BLUE: Levels = [0.0, 0.0, 0.75];

/// The tall bars, from left to right.
pub const BARS: [Levels; 7] = [GREY, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE];
/// With only the blue gun on, each of these matches the bar above it when colour and tint are right.
const REVERSED: [Levels; 7] = [BLUE, BLACK, MAGENTA, BLACK, CYAN, BLACK, GREY];

/// Places across the picture are counted in twelfths of a bar.
const STEPS_PER_BAR: usize = 12;

struct Bands {
    top: [u32; WIDTH],
    middle: [u32; WIDTH],
    bottom: [u32; WIDTH],
}

static BANDS: LazyLock<Bands> = LazyLock::new(|| Bands {
    top: draw_band(|step| BARS[step / STEPS_PER_BAR]),
    middle: draw_band(|step| REVERSED[step / STEPS_PER_BAR]),
    bottom: draw_band(reference_level),
});

pub fn row(row: usize) -> &'static [u32; WIDTH] {
    let twelfths_down = row * 12 / HEIGHT;
    match twelfths_down {
        0..8 => &BANDS.top,
        8 => &BANDS.middle,
        _ => &BANDS.bottom,
    }
}

fn draw_band(colour: fn(usize) -> Levels) -> [u32; WIDTH] {
    std::array::from_fn(|x| {
        let step = x * BARS.len() * STEPS_PER_BAR / WIDTH;
        Rgb::from_levels(colour(step)).0
    })
}

/// −I, white and +Q, and then a strip just below black and one just above it, for setting brightness.
fn reference_level(step: usize) -> Levels {
    match step {
        0..15 => from_yiq([0.0, -20.0, 0.0]),
        15..30 => WHITE,
        30..45 => from_yiq([0.0, 0.0, 20.0]),
        60..64 => from_yiq([-4.0, 0.0, 0.0]),
        68..72 => from_yiq([4.0, 0.0, 0.0]),
        _ => BLACK,
    }
}

/// Converts Y, I and Q, which are in IRE above black.
fn from_yiq(yiq: [f32; 3]) -> Levels {
    TO_RGB.map(|weights| {
        weights
            .iter()
            .zip(yiq)
            .map(|(weight, ire)| weight * ire / (WHITE_IRE - BLACK_IRE))
            .sum()
    })
}
