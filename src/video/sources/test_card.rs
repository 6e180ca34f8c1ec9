//! A test card: a grid and a circle for geometry, and inside the circle colour, a grey scale and gratings.
//!
//! Lengths are in rows, and places are measured from the middle of the picture.

use super::bars::{BARS, RED, YELLOW};
use super::still::Still;
use crate::chips::upd6144::Font;
use crate::time::Time;
use crate::video::dimensions::{HEIGHT, PIXEL_ASPECT, WIDTH};
use crate::video::rgb::Rgb;
use std::f32::consts::TAU;

/// Red, green and blue, where black is 0 and white is 1.
type Levels = [f32; 3];

const BLACK: Levels = [0.0; 3];
const GREY: Levels = [0.36; 3];
const WHITE: Levels = [0.9; 3];

/// The side of one square of the grid.
const SQUARE: f32 = 36.0;
const HALF_LINE_WIDTH: f32 = 1.1;
const RADIUS: f32 = 5.5 * SQUARE;
const RIM_WIDTH: f32 = 2.5;
/// The gratings pass through the subcarrier's frequency, and end at the limit of a broadcast.
const GRATINGS_MHZ: [f32; 6] = [0.5, 1.0, 2.0, 3.0, 3.58, 4.2];

pub fn draw(font: &Font) -> Still {
    let card = Still::from_fn(|column, row| {
        // Two samples along each pixel's diagonal smooth the edges.
        let sample = |offset: f32| {
            let x = column as f32 + offset - WIDTH as f32 / 2.0;
            let y = row as f32 + offset - HEIGHT as f32 / 2.0;
            Rgb::from_levels(colour(font, x * PIXEL_ASPECT, y))
        };
        sample(0.25).mix(sample(0.75), 8)
    });
    card.steadied()
}

fn colour(font: &Font, x: f32, y: f32) -> Levels {
    let column = x / SQUARE;
    let row = y / SQUARE;
    let distance = (x * x + y * y).sqrt();
    if distance < RADIUS {
        disc(font, x, y)
    } else if distance < RADIUS + RIM_WIDTH || is_on_grid(x) || is_on_grid(y) {
        WHITE
    } else if column.abs() > 8.5 || row.abs() > 6.5 {
        // The border is chequered.
        white_if((column.round() + row.round()) % 2.0 == 0.0)
    } else if (6.5..7.5).contains(&column.abs()) && row.abs() < 4.5 {
        side_panel(x, y)
    } else {
        GREY
    }
}

/// Whether a place along either axis is on a line of the grid. The middle of the picture is the middle of a square.
fn is_on_grid(place: f32) -> bool {
    let squares = place / SQUARE + 0.5;
    (squares - squares.round()).abs() * SQUARE < HALF_LINE_WIDTH
}

fn white_if(is_lit: bool) -> Levels {
    if is_lit { WHITE } else { BLACK }
}

fn side_panel(x: f32, y: f32) -> Levels {
    let is_right = x > 0.0;
    let is_lower = y > 0.0;
    match (is_right, is_lower) {
        (false, false) => [0.16, 0.56, 0.48],
        (true, false) => [0.72, 0.32, 0.42],
        (false, true) => [0.30, 0.46, 0.80],
        (true, true) => [0.66, 0.46, 0.12],
    }
}

/// From the top, the circle has a name, colour bars, a cross, gratings, a grey scale, a caption, and red on yellow.
fn disc(font: &Font, x: f32, y: f32) -> Levels {
    let sixth = ((x / RADIUS + 1.0) * 3.0) as usize;
    match y / SQUARE {
        ..-4.0 => WHITE,
        ..-2.5 => white_if(is_in_text(font, "OVERSCAN", x, y + 3.25 * SQUARE, 2.0)),
        ..-0.5 => BARS[1 + sixth],
        ..0.5 => white_if(is_on_grid(x) || y.abs() < HALF_LINE_WIDTH || x.abs() < HALF_LINE_WIDTH),
        ..2.0 => grating(GRATINGS_MHZ[sixth], x),
        ..3.5 => [sixth as f32 / 5.0; 3],
        ..4.5 => white_if(!is_in_text(font, "NTSC 525", x, y - 4.0 * SQUARE, 1.5)),
        _ if x.abs() < SQUARE / 2.0 => RED,
        _ => YELLOW,
    }
}

fn grating(mhz: f32, x: f32) -> Levels {
    let microseconds = x / PIXEL_ASPECT * Time::SAMPLE.as_seconds() as f32 * 1e6;
    [0.45 + 0.35 * (TAU * mhz * microseconds).sin(); 3]
}

/// Whether a place is lit in `text`, which is centred on the origin, with half-dots that are `size` rows across.
fn is_in_text(font: &Font, text: &str, x: f32, y: f32, size: f32) -> bool {
    const HALF_DOTS_PER_LETTER: usize = 2 * Font::COLUMNS;
    let from_left = x / size + (text.len() * Font::COLUMNS) as f32 - 1.0;
    let from_top = y / size + Font::ROWS as f32;
    if from_left < 0.0 || from_top < 0.0 {
        return false;
    }
    let Some(letter) = text.chars().nth(from_left as usize / HALF_DOTS_PER_LETTER) else {
        return false;
    };
    let Ok(code) = font.code(letter) else {
        return false;
    };
    let bit = from_left as usize % HALF_DOTS_PER_LETTER;
    let row = font.glyph(code, true).get(from_top as usize);
    row.is_some_and(|row| (row >> bit) & 1 != 0)
}
