//! Turns an ordinary picture into the chip's dots.
//!
//! A logo is whatever differs from the picture's background, so it may be dark on light, light on
//! dark, coloured, or on transparency.

use crate::chips::upd6144::Font;
use crate::error::{Error, Result};
use crate::scene::fonts::Stencil;
use crate::scene::pictures;
use image::imageops::{self, FilterType};
use image::{GrayImage, Luma, Pixel, Rgb, Rgba, RgbaImage};
use std::path::Path;

/// A larger picture is reduced to this many pixels a side, so that tracing it is quick.
const LONGEST_SIDE: u32 = 768;
/// A pixel that differs from the background by less than this is background, or noise in it.
const FAINTEST_INK: u8 = 24;
/// The middle of the range of a pixel's shade or opacity.
const HALF: u8 = 128;
/// A picture stands on transparency if at least one pixel in this many is transparent.
const PIXELS_PER_TRANSPARENT_ONE: usize = 100;

/// A picture that is ready to be traced at any size.
pub struct Logo {
    /// The picture as it was read, or a reduced copy.
    pub picture: RgbaImage,
    /// How much each of its pixels differs from the background.
    ink: GrayImage,
    /// The same, without the empty margins.
    trimmed_ink: GrayImage,
}

/// How a logo becomes dots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tracing {
    pub scale: Scale,
    /// A dot is lit if it has at least this share of the strongest dot's ink.
    pub threshold_percent: u8,
    /// Lights the background instead of the logo.
    pub is_inverted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// For a picture that was drawn for the chip. Its margins are kept.
    DotForPixel,
    /// Scales the logo to this many cells across, and keeps its shape.
    Columns(usize),
}

/// The cells that a logo may take.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub columns: usize,
    pub lines: usize,
    /// The width of a dot on the tube, where its height is 1.
    pub dot_aspect: f32,
}

impl Tracing {
    pub const USUAL_THRESHOLD_PERCENT: u8 = 50;

    pub fn at(scale: Scale) -> Self {
        Self {
            scale,
            threshold_percent: Self::USUAL_THRESHOLD_PERCENT,
            is_inverted: false,
        }
    }
}

impl Logo {
    pub fn read(path: &Path) -> Result<Self> {
        Self::new(pictures::read_rgba(path)?).map_err(|cause| Error::in_file(path, cause))
    }

    pub fn new(picture: RgbaImage) -> Result<Self> {
        let picture = reduced(picture);
        let mut ink = ink_on(&picture, background(&picture));
        if strongest(&ink) < FAINTEST_INK {
            // A picture of one colour has no background, and is all logo.
            ink = map_pixels(&picture, Pixel::alpha);
        }
        let Some(trimmed_ink) = trimmed(&ink) else {
            return Err(Error::new("the picture is transparent all over"));
        };
        Ok(Self {
            picture,
            ink,
            trimmed_ink,
        })
    }

    /// Whether there is room for a dot for each pixel.
    pub fn fits_unscaled(&self, room: Room) -> bool {
        self.ink.width() as usize <= room.columns * Font::COLUMNS
            && self.ink.height() as usize <= room.lines * Font::ROWS
    }

    /// A logo that would be too high for the room at this scale is made narrower.
    pub fn trace(&self, tracing: Tracing, room: Room) -> Stencil {
        let ink = match tracing.scale {
            Scale::DotForPixel => self.ink.clone(),
            Scale::Columns(columns) => self.scaled(columns, room),
        };
        let least = u32::from(strongest(&ink)) * u32::from(tracing.threshold_percent);
        Stencil::from_fn(ink.width() as usize, ink.height() as usize, |x, y| {
            let level = u32::from(ink[(x as u32, y as u32)][0]);
            let is_logo = level > 0 && 100 * level >= least;
            is_logo != tracing.is_inverted
        })
    }

    fn scaled(&self, columns: usize, room: Room) -> GrayImage {
        let ink = &self.trimmed_ink;
        let rows_per_dot_across = room.dot_aspect * ink.height() as f32 / ink.width() as f32;
        let widest = (columns.min(room.columns) * Font::COLUMNS) as f32;
        let highest = (room.lines * Font::ROWS) as f32;
        let width = widest.min(highest / rows_per_dot_across);
        let whole = |dots: f32| (dots.round() as u32).max(1);
        let height = whole(width * rows_per_dot_across);
        imageops::resize(ink, whole(width), height, FilterType::Triangle)
    }
}

fn reduced(picture: RgbaImage) -> RgbaImage {
    let longest = picture.width().max(picture.height());
    if longest <= LONGEST_SIDE {
        return picture;
    }
    let scaled = |side: u32| (side * LONGEST_SIDE / longest).max(1);
    imageops::thumbnail(&picture, scaled(picture.width()), scaled(picture.height()))
}

/// The colour of the picture's border or, for a picture on transparency, whichever of black and
/// white it would be shown on.
fn background(picture: &RgbaImage) -> Rgb<u8> {
    let opaque = || picture.pixels().filter(|pixel| pixel.alpha() >= HALF);
    let all = picture.pixels().len();
    let transparent = all - opaque().count();
    if transparent * PIXELS_PER_TRANSPARENT_ONE < all {
        return border_colour(picture);
    }
    let light = opaque().filter(|pixel| pixel.to_luma()[0] >= HALF).count();
    if 2 * light > all - transparent {
        Rgb([0; 3])
    } else {
        Rgb([u8::MAX; 3])
    }
}

/// The border's middle shade, so that a logo may touch the border here and there.
fn border_colour(picture: &RgbaImage) -> Rgb<u8> {
    let mut border = Vec::new();
    for (x, y, pixel) in picture.enumerate_pixels() {
        if x == 0 || y == 0 || x == picture.width() - 1 || y == picture.height() - 1 {
            border.push(pixel.to_rgb());
        }
    }
    border.sort_by_key(|colour| colour.to_luma()[0]);
    border[border.len() / 2]
}

/// The largest difference in any primary counts, so that yellow on white is as strong as black.
fn ink_on(picture: &RgbaImage, background: Rgb<u8>) -> GrayImage {
    map_pixels(picture, |pixel| {
        let differences = (0..3).map(|primary| pixel[primary].abs_diff(background[primary]));
        let difference = u16::from(differences.max().unwrap_or(0));
        (difference * u16::from(pixel.alpha()) / u16::from(u8::MAX)) as u8
    })
}

fn map_pixels(picture: &RgbaImage, level: impl Fn(&Rgba<u8>) -> u8) -> GrayImage {
    GrayImage::from_fn(picture.width(), picture.height(), |x, y| {
        Luma([level(&picture[(x, y)])])
    })
}

fn strongest(ink: &GrayImage) -> u8 {
    ink.iter().copied().max().unwrap_or(0)
}

/// The smallest rectangle that has all of the ink, or `None` if there is no ink.
fn trimmed(ink: &GrayImage) -> Option<GrayImage> {
    let is_ink = |x, y| ink[(x, y)][0] >= FAINTEST_INK;
    let column_has_ink = |&x: &u32| (0..ink.height()).any(|y| is_ink(x, y));
    let row_has_ink = |&y: &u32| (0..ink.width()).any(|x| is_ink(x, y));
    let left = (0..ink.width()).find(column_has_ink)?;
    let right = (0..ink.width()).rfind(column_has_ink)?;
    let top = (0..ink.height()).find(row_has_ink)?;
    let bottom = (0..ink.height()).rfind(row_has_ink)?;
    Some(imageops::crop_imm(ink, left, top, right - left + 1, bottom - top + 1).to_image())
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLACK: Rgba<u8> = Rgba([0, 0, 0, 255]);
    const WHITE: Rgba<u8> = Rgba([255, 255, 255, 255]);
    const YELLOW: Rgba<u8> = Rgba([255, 230, 0, 255]);
    const NAVY: Rgba<u8> = Rgba([0, 0, 90, 255]);
    const CLEAR: Rgba<u8> = Rgba([0, 0, 0, 0]);
    const PAGE: Room = Room {
        columns: 16,
        lines: 6,
        dot_aspect: 1.0,
    };

    /// An L of 192 × 96 pixels, with strokes 32 wide, in the middle of a picture of 256 × 128.
    fn letter(ink: Rgba<u8>, background: Rgba<u8>) -> Logo {
        let picture = RgbaImage::from_fn(256, 128, |x, y| {
            let is_inside = (32..224).contains(&x) && (16..112).contains(&y);
            if is_inside && (x < 64 || y >= 80) {
                ink
            } else {
                background
            }
        });
        Logo::new(picture).unwrap()
    }

    fn rows(stencil: &Stencil) -> Vec<String> {
        let dot = |x, y| if stencil.is_lit(x, y) { '#' } else { '.' };
        let row = |y| (0..stencil.width).map(|x| dot(x, y)).collect();
        (0..stencil.height).map(row).collect()
    }

    #[test]
    fn a_logo_gives_the_same_dots_in_any_colours() {
        let one_cell = Tracing::at(Scale::Columns(1));
        for (ink, background) in [
            (BLACK, WHITE),
            (WHITE, BLACK),
            (YELLOW, WHITE),
            (NAVY, BLACK),
            (BLACK, CLEAR),
            (WHITE, CLEAR),
            (YELLOW, CLEAR),
        ] {
            let dots = rows(&letter(ink, background).trace(one_cell, PAGE));
            assert_eq!(dots, ["#.....", "#.....", "######"], "{ink:?}");
        }
        let inverted = Tracing {
            is_inverted: true,
            ..one_cell
        };
        let dots = rows(&letter(BLACK, WHITE).trace(inverted, PAGE));
        assert_eq!(dots, [".#####", ".#####", "......"]);
    }

    #[test]
    fn a_logo_keeps_its_shape_on_the_tube_and_stays_in_its_room() {
        let size = |columns, room| {
            let stencil = letter(BLACK, WHITE).trace(Tracing::at(Scale::Columns(columns)), room);
            [stencil.width, stencil.height]
        };
        let wide_dots = Room {
            dot_aspect: 1.5,
            ..PAGE
        };
        assert_eq!(size(6, PAGE), [36, 18]);
        assert_eq!(size(6, wide_dots), [36, 27]);
        assert_eq!(size(6, Room { lines: 1, ..PAGE }), [18, 9]);
        assert_eq!(size(6, Room { columns: 2, ..PAGE }), [12, 6]);
    }

    #[test]
    fn the_threshold_decides_how_much_of_a_gradient_is_lit() {
        // The black rows make the border mostly black.
        let ramp = RgbaImage::from_fn(11, 3, |x, y| {
            let level = if y == 1 { 25 * x as u8 } else { 0 };
            Rgba([level, level, level, 255])
        });
        let logo = Logo::new(ramp).unwrap();
        for (threshold_percent, lit) in [(20, "..#########"), (80, "........###")] {
            let tracing = Tracing {
                threshold_percent,
                ..Tracing::at(Scale::DotForPixel)
            };
            assert_eq!(rows(&logo.trace(tracing, PAGE))[1], lit);
        }
    }

    #[test]
    fn a_picture_of_nothing_is_refused_and_one_of_a_single_colour_is_solid() {
        assert!(Logo::new(RgbaImage::from_pixel(8, 8, CLEAR)).is_err());
        let sliver = Logo::new(RgbaImage::from_pixel(4000, 1, NAVY)).unwrap();
        let dots = rows(&sliver.trace(Tracing::at(Scale::Columns(1)), PAGE));
        assert_eq!(dots, ["######"]);
    }
}
