//! A contact sheet: every page in every view.

use super::Design;
use super::preview::Preview;
use crate::chips::upd6144::{DISPLAY_OFF, Font};
use crate::error::Result;
use crate::scene::pictures;
use crate::video::Picture;
use crate::video::sources::Programme;
use image::imageops::{self, FilterType};
use image::{Rgba, RgbaImage};

const FRAME: [u32; 2] = [480, 360];
const MOST_ACROSS: usize = 4;
const GAP: u32 = 16;
const CAPTION: u32 = 28;

pub fn contact_sheet(design: &Design, footage: Option<Programme>) -> Result<Picture> {
    let (views, font) = (design.views(), Font::built_in());
    // A page starts a new row, unless several fit on one.
    let slots = if views.len() > MOST_ACROSS {
        views.len().next_multiple_of(MOST_ACROSS)
    } else {
        views.len()
    };
    let across = (slots * design.pages.len()).min(MOST_ACROSS);
    let corner = |slot: usize| {
        [
            GAP + (slot % across) as u32 * (FRAME[0] + GAP),
            GAP + (slot / across) as u32 * (FRAME[1] + CAPTION + GAP),
        ]
    };
    let height = corner((slots * design.pages.len()).next_multiple_of(across))[1];
    let mut sheet = RgbaImage::from_pixel(
        corner(across - 1)[0] + FRAME[0] + GAP,
        height,
        Rgba([24, 25, 30, 255]),
    );
    let chequers = RgbaImage::from_fn(FRAME[0], FRAME[1], |x, y| {
        Rgba([[70, 70, 76, 255], [84, 84, 90, 255]][(x / 12 + y / 12) as usize % 2])
    });
    for (index, page) in design.pages.iter().enumerate() {
        // From power-on each time, when whatever blinks is lit.
        let mut preview = Preview::new(design, &views, footage.clone())?;
        preview.show(design, page);
        for (slot, &view) in (index * slots..).zip(&views) {
            let ([x, y], mut frame) = (corner(slot), chequers.clone());
            let picture = pictures::to_image(&preview.picture(view));
            imageops::overlay(
                &mut frame,
                &imageops::resize(&picture, FRAME[0], FRAME[1], FilterType::Triangle),
                0,
                0,
            );
            imageops::replace(&mut sheet, &frame, x.into(), y.into());
            let name: String = page.name.chars().take(24).collect();
            caption(
                &mut sheet,
                [x, y + FRAME[1] + 6],
                &format!("{name} - {}", view.title()),
                &font,
            );
        }
    }
    Ok(Picture::from_rgba(sheet.width() as usize, &sheet))
}

fn caption(sheet: &mut RgbaImage, [left, top]: [u32; 2], text: &str, font: &Font) {
    for (place, character) in (0..).zip(text.chars()) {
        let code = font
            .code(character.to_ascii_uppercase())
            .unwrap_or(DISPLAY_OFF);
        for (y, row) in (top..).zip(font.glyph(code, true)) {
            for x in (0..12).filter(|x| row >> x & 1 != 0) {
                sheet[(left + 12 * place + x, y)] = Rgba([214, 216, 222, 255]);
            }
        }
    }
}
