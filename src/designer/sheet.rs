//! A contact sheet: one picture that has every page of a design in every view.

use super::preview::Preview;
use crate::chips::upd6144::{DISPLAY_OFF, Font};
use crate::error::Result;
use crate::scene::design::Design;
use crate::scene::pictures;
use crate::video::Picture;
use crate::video::sources::Programme;
use image::imageops::{self, FilterType};
use image::{Rgba, RgbaImage};

const MOST_FRAMES_ACROSS: usize = 4;
/// A caption has this many characters of its page's name at most.
const LONGEST_NAME: usize = 24;

// Sizes in pixels.
const FRAME_WIDTH: u32 = 480;
const FRAME_HEIGHT: u32 = 360;
const GAP: u32 = 16;
const CAPTION_HEIGHT: u32 = 28;
const CAPTION_MARGIN: u32 = 6;
const CHARACTER_WIDTH: u32 = 2 * Font::COLUMNS as u32;
const CHEQUER_SIDE: u32 = 12;

const PAPER: Rgba<u8> = Rgba([24, 25, 30, 255]);
const INK: Rgba<u8> = Rgba([214, 216, 222, 255]);
const DARK_CHEQUER: Rgba<u8> = Rgba([70, 70, 76, 255]);
const LIGHT_CHEQUER: Rgba<u8> = Rgba([84, 84, 90, 255]);

/// With no footage, the scene's own is used.
pub fn contact_sheet(design: &Design, footage: Option<Programme>) -> Result<Picture> {
    let views = design.views();
    // A page with more views than fit on a row takes whole rows, so that each page starts one.
    let slots_per_page = if views.len() > MOST_FRAMES_ACROSS {
        views.len().next_multiple_of(MOST_FRAMES_ACROSS)
    } else {
        views.len()
    };
    let mut sheet = Sheet::new(slots_per_page * design.pages.len());
    for (index, page) in design.pages.iter().enumerate() {
        // Each page starts from power-on, when whatever blinks is lit.
        let mut preview = Preview::new(design, &views, footage.clone())?;
        preview.show(design, page);
        let name: String = page.name.chars().take(LONGEST_NAME).collect();
        for (slot, &view) in (index * slots_per_page..).zip(&views) {
            let caption = format!("{name} - {}", view.title());
            sheet.fill(slot, &preview.picture(view), &caption);
        }
    }
    let image = sheet.image;
    Ok(Picture::from_rgba(image.width() as usize, &image))
}

/// A grid of slots, each for a frame and its caption. They are numbered in reading order.
struct Sheet {
    image: RgbaImage,
    slots_across: usize,
}

impl Sheet {
    fn new(slots: usize) -> Self {
        let slots_across = slots.min(MOST_FRAMES_ACROSS);
        let width = left_of_column(slots_across);
        let height = top_of_row(slots.div_ceil(slots_across));
        Self {
            image: RgbaImage::from_pixel(width, height, PAPER),
            slots_across,
        }
    }

    fn fill(&mut self, slot: usize, picture: &Picture, caption: &str) {
        let left = left_of_column(slot % self.slots_across);
        let top = top_of_row(slot / self.slots_across);
        imageops::replace(&mut self.image, &frame(picture), left.into(), top.into());
        self.write(caption, left, top + FRAME_HEIGHT + CAPTION_MARGIN);
    }

    /// Writes in the chip's own font, which has only capitals.
    fn write(&mut self, text: &str, mut left: u32, top: u32) {
        let font = Font::built_in();
        for character in text.to_ascii_uppercase().chars() {
            let code = font.code(character).unwrap_or(DISPLAY_OFF);
            for (y, row) in (top..).zip(font.glyph(code, true)) {
                for x in (0..CHARACTER_WIDTH).filter(|x| row >> x & 1 != 0) {
                    self.image.put_pixel(left + x, y, INK);
                }
            }
            left += CHARACTER_WIDTH;
        }
    }
}

fn left_of_column(column: usize) -> u32 {
    GAP + column as u32 * (FRAME_WIDTH + GAP)
}

fn top_of_row(row: usize) -> u32 {
    GAP + row as u32 * (FRAME_HEIGHT + CAPTION_HEIGHT + GAP)
}

/// Scales a picture to a frame. Chequers show where it is transparent.
fn frame(picture: &Picture) -> RgbaImage {
    let mut frame = RgbaImage::from_fn(FRAME_WIDTH, FRAME_HEIGHT, |x, y| {
        if (x / CHEQUER_SIDE + y / CHEQUER_SIDE).is_multiple_of(2) {
            DARK_CHEQUER
        } else {
            LIGHT_CHEQUER
        }
    });
    let image = pictures::to_image(picture);
    let scaled = imageops::resize(&image, FRAME_WIDTH, FRAME_HEIGHT, FilterType::Triangle);
    imageops::overlay(&mut frame, &scaled, 0, 0);
    frame
}
