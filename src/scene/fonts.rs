//! Fonts as pictures, and other pictures that are read as dots.

use super::{files, pictures};
use crate::chips::upd6144::{DISPLAY_OFF, Font};
use crate::error::{Error, Result};
use image::Pixel;
use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

/// In cells.
const ACROSS: usize = 16;
const WIDTH: usize = ACROSS * Font::COLUMNS;
const HEIGHT: usize = 64 / ACROSS * Font::ROWS;
/// A PNG's text under this keyword is the 64 characters, in code order.
const KEYWORD: &str = "Characters";

/// A picture in two tones.
pub struct Stencil {
    pub width: usize,
    pub height: usize,
    lit: Vec<bool>,
}

impl Stencil {
    /// Whatever is light is lit; or, where one shade stands on transparency, whatever is there.
    fn light_parts(path: &Path) -> Result<Self> {
        let picture = pictures::read_rgba(path)?;
        let shades: Vec<_> = picture
            .pixels()
            .map(|pixel| (pixel[3] >= 128).then(|| pixel.to_luma()[0]))
            .collect();
        let (darkest, lightest) = (
            shades.iter().flatten().min().unwrap_or(&0),
            shades.iter().flatten().max().unwrap_or(&0),
        );
        let threshold = match lightest - darkest {
            24.. => darkest.midpoint(*lightest) + 1,
            _ if shades.contains(&None) => 0,
            _ => 128,
        };
        let lit = shades
            .iter()
            .map(|shade| shade.is_some_and(|shade| shade >= threshold))
            .collect();
        Ok(Self {
            width: picture.width() as usize,
            height: picture.height() as usize,
            lit,
        })
    }

    /// The ground is whatever most of its border is.
    pub fn read(path: &Path) -> Result<Self> {
        let stencil = Self::light_parts(path)?;
        let (width, height) = (stencil.width, stencil.height);
        let is_border = |at: &usize| {
            [0, width - 1].contains(&(at % width)) || [0, height - 1].contains(&(at / width))
        };
        let balance: i32 = (0..width * height)
            .filter(is_border)
            .map(|at| if stencil.lit[at] { 1 } else { -1 })
            .sum();
        Ok(stencil.inverted_if(balance > 0))
    }

    /// One that is lit all over has no ground.
    fn inverted_if(mut self, has_light_ground: bool) -> Self {
        let inverts = has_light_ground && self.lit.contains(&false);
        self.lit.iter_mut().for_each(|dot| *dot ^= inverts);
        self
    }

    /// The glyph whose corner is so many dots in, where a dot is `scale` pixels each way.
    pub fn glyph(&self, left: usize, top: usize, scale: usize) -> [u8; Font::ROWS] {
        let is_lit = |column, row| {
            let [x, y] = [left + column, top + row].map(|dots| dots * scale + scale / 2);
            x < self.width && y < self.height && self.lit[y * self.width + x]
        };
        std::array::from_fn(|row| {
            (0..Font::COLUMNS)
                .map(|column| u8::from(is_lit(column, row)) << column)
                .sum()
        })
    }
}

fn corner(code: u8) -> (usize, usize) {
    (
        usize::from(code) % ACROSS * Font::COLUMNS,
        usize::from(code) / ACROSS * Font::ROWS,
    )
}

pub fn read(path: &Path) -> Result<Arc<Font>> {
    let stencil = Stencil::light_parts(path)?;
    let Stencil { width, height, .. } = stencil;
    let scale = width / WIDTH;
    if (width, height) != (scale * WIDTH, scale * HEIGHT) {
        let size = format!(
            "{WIDTH} × {HEIGHT} pixels (16 × 4 cells of 6 × 9 dots) or a whole multiple of that"
        );
        return Err(Error::in_file(
            path,
            format!("a font is {size}, but this is {width} × {height}"),
        ));
    }
    let glyph = |stencil: &Stencil, code| stencil.glyph(corner(code).0, corner(code).1, scale);
    // The last cell is never shown, so it is all ground.
    let is_mostly_light = 2 * stencil.lit.iter().filter(|&&dot| dot).count() > stencil.lit.len();
    let has_light_ground = is_mostly_light && glyph(&stencil, DISPLAY_OFF) == [0x3F; _];
    let (stencil, mut font) = (stencil.inverted_if(has_light_ground), Font::default());
    (0..DISPLAY_OFF).for_each(|code| font.set_dots(code, glyph(&stencil, code)));
    if let Some(text) = characters(&files::read(path, pictures::LARGEST_FILE)?) {
        let characters = Vec::from_iter(text.chars())
            .try_into()
            .map_err(|_| "there must be 64".into());
        characters
            .and_then(|characters| font.set_characters(characters))
            .map_err(|cause| Error::in_file(path, format!("in its `{KEYWORD}` text, {cause}")))?;
    }
    Ok(Arc::new(font))
}

fn characters(png: &[u8]) -> Option<String> {
    let reader = png::Decoder::new(Cursor::new(png)).read_info().ok()?;
    let mut chunk = reader
        .info()
        .utf8_text
        .iter()
        .find(|chunk| chunk.keyword == KEYWORD)?
        .clone();
    chunk.decompress_text().and_then(|()| chunk.get_text()).ok()
}

/// A PNG, light on dark, with the font's characters in it.
pub fn encode(font: &Font) -> Result<Vec<u8>> {
    let pixel = |at: usize| {
        let (x, y) = (at % WIDTH, at / WIDTH);
        let code = y / Font::ROWS * ACROSS + x / Font::COLUMNS;
        255 * (font.dots(code as u8)[y % Font::ROWS] >> (x % Font::COLUMNS) & 1)
    };
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, WIDTH as u32, HEIGHT as u32);
    encoder
        .add_itxt_chunk(KEYWORD.into(), String::from_iter(font.characters()))
        .map_err(Error::new)?;
    let pixels: Vec<_> = (0..WIDTH * HEIGHT).map(pixel).collect();
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels))
        .map_err(Error::new)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use image::{Rgba, RgbaImage};

    #[test]
    fn a_font_reads_the_same_at_any_scale_and_in_any_two_tones() {
        let (folder, font) = (tempfile::tempdir().unwrap(), Font::built_in());
        let (path, plain) = (
            folder.path().join("font.png"),
            pictures::read_rgba(&files::built_in("font.png")).unwrap(),
        );
        let (black, white, clear) = ([0, 0, 0, 255], [255; 4], [255, 255, 255, 0]);
        for (scale, ink, ground) in [
            (3, white, black),
            (1, black, white),
            (2, black, clear),
            (1, white, clear),
            (4, [200, 0, 0, 255], black),
        ] {
            let pixel = |x, y| {
                Rgba(if plain[(x / scale, y / scale)][0] > 127 {
                    ink
                } else {
                    ground
                })
            };
            RgbaImage::from_fn(96 * scale, 36 * scale, pixel)
                .save(&path)
                .unwrap();
            assert!(read(&path).unwrap() == font, "{scale} {ink:?} {ground:?}");
        }
        RgbaImage::new(144, 54).save(&path).unwrap();
        assert!(
            read(&path)
                .unwrap_err()
                .cause()
                .ends_with("but this is 144 × 54")
        );
    }

    #[test]
    fn a_saved_font_carries_its_characters() {
        let (folder, mut font) = (tempfile::tempdir().unwrap(), Font::clone(&Font::built_in()));
        let (path, mut characters) = (folder.path().join("font.png"), font.characters());
        characters[0x30] = '録';
        font.set_characters(characters).unwrap();
        font.set_dot(0x30, [5, 8], true);
        std::fs::write(&path, encode(&font).unwrap()).unwrap();
        assert!(*read(&path).unwrap() == font);
        assert_eq!(font.code('録'), Ok(0x30));
    }
}
