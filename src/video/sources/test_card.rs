//! A test card: a grid and a circle for geometry, and inside the circle colour, a grey scale and gratings.

use super::bars::bar;
use super::{PIXEL_ASPECT, Still};
use crate::chips::upd6144::Font;
use crate::time::Time;
use crate::video::{HEIGHT, Rgb, WIDTH};
use std::f32::consts::TAU;

/// Lengths are in rows, from the middle of the picture.
const SQUARE: f32 = 36.0;
const RADIUS: f32 = 5.5 * SQUARE;
const GRATINGS_MHZ: [f32; 6] = [0.5, 1.0, 2.0, 3.0, 3.58, 4.2];

pub fn draw(font: &Font) -> Still {
    Still::from_fn(|x, y| {
        let sample = |dx: f32, dy: f32| {
            let (x, y) = (
                x as f32 + dx - WIDTH as f32 / 2.0,
                y as f32 + dy - HEIGHT as f32 / 2.0,
            );
            Rgb::from_levels(colour(font, x * PIXEL_ASPECT, y))
        };
        sample(0.25, 0.25).mix(sample(0.75, 0.75), 8)
    })
    .steadied()
}

fn colour(font: &Font, x: f32, y: f32) -> [f32; 3] {
    let (column, row) = (x / SQUARE, y / SQUARE);
    let on_line = |at: f32| ((at + 0.5) - (at + 0.5).round()).abs() * SQUARE < 1.1;
    let distance = (x * x + y * y).sqrt();
    if distance < RADIUS {
        disc(font, x, y, on_line(column))
    } else if distance < RADIUS + 2.5 || on_line(column) || on_line(row) {
        [0.9; 3]
    } else if column.abs() > 8.5 || row.abs() > 6.5 {
        [if (column.round() + row.round()) % 2.0 == 0.0 {
            0.9
        } else {
            0.0
        }; 3]
    } else if (6.5..7.5).contains(&column.abs()) && row.abs() < 4.5 {
        [
            [0.16, 0.56, 0.48],
            [0.72, 0.32, 0.42],
            [0.30, 0.46, 0.80],
            [0.66, 0.46, 0.12],
        ][usize::from(x > 0.0) + 2 * usize::from(y > 0.0)]
    } else {
        [0.36; 3]
    }
}

fn disc(font: &Font, x: f32, y: f32, on_grid_line: bool) -> [f32; 3] {
    let sixth = ((x / RADIUS + 1.0) * 3.0) as usize;
    match y / SQUARE {
        ..-4.0 => [0.9; 3],
        ..-2.5 => {
            [if caption(font, "OVERSCAN", x, y + 3.25 * SQUARE, 2.0) {
                0.9
            } else {
                0.0
            }; 3]
        }
        ..-0.5 => bar(1 + sixth),
        ..0.5 => {
            [if on_grid_line || y.abs() < 1.1 || x.abs() < 1.1 {
                0.9
            } else {
                0.0
            }; 3]
        }
        ..2.0 => {
            let microseconds = x / PIXEL_ASPECT * Time::SAMPLE.as_seconds() as f32 * 1e6;
            [0.45 + 0.35 * (TAU * GRATINGS_MHZ[sixth] * microseconds).sin(); 3]
        }
        ..3.5 => [sixth as f32 / 5.0; 3],
        ..4.5 => {
            [if caption(font, "NTSC 525", x, y - 4.0 * SQUARE, 1.5) {
                0.0
            } else {
                0.9
            }; 3]
        }
        _ => bar(if x.abs() < SQUARE / 2.0 { 5 } else { 1 }),
    }
}

/// Whether a place is lit in `text`, centred on the origin with half-dots `size` rows across.
fn caption(font: &Font, text: &str, x: f32, y: f32, size: f32) -> bool {
    let (x, y) = (
        x / size + (text.len() * Font::COLUMNS) as f32 - 1.0,
        y / size + Font::ROWS as f32,
    );
    if x < 0.0 || y < 0.0 {
        return false;
    }
    let (index, bit) = (
        x as usize / (2 * Font::COLUMNS),
        x as usize % (2 * Font::COLUMNS),
    );
    let code = text
        .chars()
        .nth(index)
        .and_then(|letter| font.code(letter).ok());
    code.and_then(|code| font.glyph(code, true).get(y as usize))
        .is_some_and(|row| row >> bit & 1 != 0)
}
