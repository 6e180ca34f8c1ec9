//! A sloop that crosses the bay, and its reflection. Heights are in rows, and widths in pixels.

use crate::video::dimensions::WIDTH;
use crate::video::rgb::Rgb;
use std::f64::consts::TAU;

const HULL: Rgb = Rgb::from_bytes([24, 18, 40]);
const SAIL: Rgb = Rgb::from_bytes([74, 48, 78]);

const WATERLINE: f32 = 352.0;
const DECK_HEIGHT: f32 = 9.0;
const BOOM_HEIGHT: f32 = 14.0;
const MAST_HEIGHT: f32 = 84.0;

const START_X: f64 = 290.0;
const PIXELS_PER_SECOND: f64 = 11.0;
/// The boat sails this far out of the picture before it comes in again at the other side.
const OFF_SCREEN: f64 = 100.0;

/// Draws one row of the boat over `pixels`.
pub fn draw(seconds: f64, row: usize, pixels: &mut [u32; WIDTH]) {
    if (WATERLINE - row as f32).abs() > MAST_HEIGHT + 1.0 {
        return;
    }
    let bob = sine_of_turns(0.3 * seconds);
    let above_water = WATERLINE + bob - row as f32;
    let height = above_water.abs();

    let course = WIDTH as f64 + 2.0 * OFF_SCREEN;
    let travelled = (START_X + PIXELS_PER_SECOND * seconds) % course;
    let lean = 0.03 * bob * height;
    let mut brush = Brush {
        pixels,
        mast_x: travelled as f32 - OFF_SCREEN as f32 + lean,
        opacity: 1.0,
    };
    if above_water < 0.0 {
        // The reflection wavers and fades with depth.
        brush.mast_x += 0.07 * height * sine_of_turns(0.8 * seconds + 0.11 * row as f64);
        brush.opacity = 0.6 * (1.0 - height / MAST_HEIGHT);
    }

    if height < DECK_HEIGHT {
        let stern = -34.0 - 0.6 * height;
        let bow = 28.0 + 1.7 * height;
        brush.paint(stern, bow, HULL);
    } else if height < MAST_HEIGHT {
        if height > BOOM_HEIGHT {
            let taper = (MAST_HEIGHT - height) / (MAST_HEIGHT - BOOM_HEIGHT);
            let mainsail = 36.0 * taper.powf(0.8);
            let jib = 42.0 * (taper - 0.14).max(0.0);
            brush.paint(-mainsail, -1.5, SAIL);
            brush.paint(3.0, 3.0 + jib, SAIL);
        }
        brush.paint(-1.0, 1.0, HULL);
    }
}

fn sine_of_turns(turns: f64) -> f32 {
    (TAU * turns.fract()).sin() as f32
}

struct Brush<'a> {
    pixels: &'a mut [u32; WIDTH],
    mast_x: f32,
    opacity: f32,
}

impl Brush<'_> {
    /// Paints between two places, which are measured from the mast.
    fn paint(&mut self, from: f32, to: f32, colour: Rgb) {
        let from = self.mast_x + from;
        let to = self.mast_x + to;
        let end = (to.ceil() as usize).min(WIDTH);
        let start = (from as usize).min(end);

        let opacity = self.opacity;
        let blend = |pixel: &mut u32, coverage: f32| {
            *pixel = Rgb(*pixel)
                .mix(colour, (coverage * opacity * 16.0) as u32)
                .0;
        };
        // Only the two ends are partly covered.
        let coverage = |x: usize| to.min(x as f32 + 1.0) - from.max(x as f32);
        match &mut self.pixels[start..end] {
            [] => {}
            [only] => blend(only, coverage(start)),
            [first, middle @ .., last] => {
                blend(first, coverage(start));
                for pixel in middle {
                    blend(pixel, 1.0);
                }
                blend(last, coverage(end - 1));
            }
        }
    }
}
