//! Fonts as pictures, and other pictures that are read as dots.

use super::{files, pictures};
use crate::chips::upd6144::{DISPLAY_OFF, Font};
use crate::error::{Error, Result};
use crate::host::export;
use image::{Pixel, Rgba};
use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

const GLYPHS: usize = 64;
const CELLS_ACROSS: usize = 16;
/// The size of a font's picture, at one pixel to a dot.
const WIDTH: usize = CELLS_ACROSS * Font::COLUMNS;
const HEIGHT: usize = GLYPHS / CELLS_ACROSS * Font::ROWS;
/// A PNG's text under this keyword is the 64 characters, in code order.
const KEYWORD: &str = "Characters";
/// A glyph with every dot lit.
const SOLID_GLYPH: [u8; Font::ROWS] = [0x3F; Font::ROWS];

/// The middle of the range of a pixel's shade or opacity.
const HALF: u8 = 128;
/// Shades that are closer together than this count as one tone.
const LEAST_CONTRAST: u8 = 24;

/// A picture in two tones.
pub struct Stencil {
    pub width: usize,
    pub height: usize,
    lit: Vec<bool>,
}

impl Stencil {
    pub fn from_fn(width: usize, height: usize, is_lit: impl Fn(usize, usize) -> bool) -> Self {
        let dots = 0..width * height;
        Self {
            width,
            height,
            lit: dots.map(|dot| is_lit(dot % width, dot / width)).collect(),
        }
    }

    /// Lights whatever is light. Where one shade stands on transparency, lights whatever is opaque.
    fn light_parts(path: &Path) -> Result<Self> {
        let picture = pictures::read_rgba(path)?;
        let shades: Vec<_> = picture.pixels().map(shade).collect();
        let threshold = threshold(&shades);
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

    pub fn is_lit(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.lit[y * self.width + x]
    }

    fn is_mostly_lit(&self) -> bool {
        let lit = self.lit.iter().filter(|&&dot| dot).count();
        2 * lit > self.lit.len()
    }

    /// Swaps the two tones. A picture that is lit all over has no background, and stays lit.
    fn invert(&mut self) {
        if !self.lit.contains(&false) {
            return;
        }
        for dot in &mut self.lit {
            *dot = !*dot;
        }
    }

    /// The glyph whose corner is so many dots in, where a dot is `scale` pixels each way.
    pub fn glyph(&self, left: usize, top: usize, scale: usize) -> [u8; Font::ROWS] {
        let centre = |dot: usize| dot * scale + scale / 2;
        let mut glyph = [0; Font::ROWS];
        for (row, dots) in glyph.iter_mut().enumerate() {
            for column in 0..Font::COLUMNS {
                if self.is_lit(centre(left + column), centre(top + row)) {
                    *dots |= 1 << column;
                }
            }
        }
        glyph
    }

    /// The glyph for `code`, in a picture of a whole font.
    fn cell(&self, code: u8, scale: usize) -> [u8; Font::ROWS] {
        let left = usize::from(code) % CELLS_ACROSS * Font::COLUMNS;
        let top = usize::from(code) / CELLS_ACROSS * Font::ROWS;
        self.glyph(left, top, scale)
    }
}

/// How light a pixel is, or nothing if it is mostly transparent.
fn shade(pixel: &Rgba<u8>) -> Option<u8> {
    if pixel.alpha() < HALF {
        return None;
    }
    Some(pixel.to_luma()[0])
}

/// The darkest shade that counts as lit.
fn threshold(shades: &[Option<u8>]) -> u8 {
    let opaque = shades.iter().flatten().copied();
    let darkest = opaque.clone().min().unwrap_or(0);
    let lightest = opaque.max().unwrap_or(0);
    if lightest - darkest >= LEAST_CONTRAST {
        darkest.midpoint(lightest) + 1
    } else if shades.contains(&None) {
        0
    } else {
        HALF
    }
}

/// Reads a picture of the 64 glyphs, at any whole scale and in any two tones.
pub fn read(path: &Path) -> Result<Arc<Font>> {
    let mut stencil = Stencil::light_parts(path)?;
    let Stencil { width, height, .. } = stencil;
    let scale = width / WIDTH;
    if width != scale * WIDTH || height != scale * HEIGHT {
        let cause = format!(
            "a font is {WIDTH} × {HEIGHT} pixels (16 × 4 cells of 6 × 9 dots) or a whole multiple of that, \
             but this is {width} × {height}"
        );
        return Err(Error::in_file(path, cause));
    }
    // The last cell is never shown, so it is all background.
    if stencil.is_mostly_lit() && stencil.cell(DISPLAY_OFF, scale) == SOLID_GLYPH {
        stencil.invert();
    }

    let mut font = Font::default();
    for code in 0..DISPLAY_OFF {
        font.set_dots(code, stencil.cell(code, scale));
    }
    let bytes = files::read(path, pictures::LARGEST_FILE)?;
    if let Some(text) = stored_characters(&bytes) {
        set_characters(&mut font, &text)
            .map_err(|cause| Error::in_file(path, format!("in its `{KEYWORD}` text, {cause}")))?;
    }
    Ok(Arc::new(font))
}

/// The text that [`encode`] stores in a PNG, if this is a PNG and has it.
fn stored_characters(png: &[u8]) -> Option<String> {
    let reader = png::Decoder::new(Cursor::new(png)).read_info().ok()?;
    let chunks = &reader.info().utf8_text;
    let mut chunk = chunks
        .iter()
        .find(|chunk| chunk.keyword == KEYWORD)?
        .clone();
    chunk.decompress_text().ok()?;
    chunk.get_text().ok()
}

fn set_characters(font: &mut Font, text: &str) -> Result<()> {
    let characters: Vec<_> = text.chars().collect();
    let Ok(characters) = characters.try_into() else {
        return Err(Error::new(format!("there must be {GLYPHS}")));
    };
    font.set_characters(characters).map_err(Error::new)
}

/// A PNG, light on dark, with the font's characters in it.
pub fn encode(font: &Font) -> Result<Vec<u8>> {
    let mut pixels = Vec::new();
    for y in 0..HEIGHT {
        for x in 0..WIDTH {
            let code = y / Font::ROWS * CELLS_ACROSS + x / Font::COLUMNS;
            let row = font.dots(code as u8)[y % Font::ROWS];
            let is_lit = row & (1 << (x % Font::COLUMNS)) != 0;
            pixels.push(if is_lit { u8::MAX } else { 0 });
        }
    }
    let characters = String::from_iter(font.characters());
    write_png(&pixels, characters).map_err(Error::new)
}

fn write_png(
    pixels: &[u8],
    characters: String,
) -> std::result::Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, WIDTH as u32, HEIGHT as u32);
    encoder.set_pixel_dims(Some(export::pixel_shape(1, 1)));
    encoder.add_itxt_chunk(KEYWORD.into(), characters)?;
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use image::RgbaImage;

    const BLACK: Rgba<u8> = Rgba([0, 0, 0, 255]);
    const WHITE: Rgba<u8> = Rgba([255, 255, 255, 255]);
    const RED: Rgba<u8> = Rgba([200, 0, 0, 255]);
    const CLEAR: Rgba<u8> = Rgba([255, 255, 255, 0]);

    #[test]
    fn a_font_reads_the_same_at_any_scale_and_in_any_two_tones() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("font.png");
        let plain = pictures::read_rgba(&files::built_in("font.png")).unwrap();
        for (scale, ink, background) in [
            (3, WHITE, BLACK),
            (1, BLACK, WHITE),
            (2, BLACK, CLEAR),
            (1, WHITE, CLEAR),
            (4, RED, BLACK),
        ] {
            let picture = RgbaImage::from_fn(96 * scale, 36 * scale, |x, y| {
                let is_lit = plain[(x / scale, y / scale)][0] > 127;
                if is_lit { ink } else { background }
            });
            picture.save(&path).unwrap();
            let font = read(&path).unwrap();
            assert!(font == Font::built_in(), "{scale} {ink:?} {background:?}");
        }
    }

    #[test]
    fn a_font_whose_scale_is_not_whole_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("font.png");
        RgbaImage::new(144, 54).save(&path).unwrap();
        let error = read(&path).unwrap_err();
        assert!(error.cause().ends_with("but this is 144 × 54"));
    }

    #[test]
    fn a_saved_font_carries_its_characters() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("font.png");
        let mut font = Font::clone(&Font::built_in());
        let mut characters = font.characters();
        characters[0x30] = '録';
        font.set_characters(characters).unwrap();
        font.set_dot(0x30, [5, 8], true);
        std::fs::write(&path, encode(&font).unwrap()).unwrap();
        assert!(*read(&path).unwrap() == font);
        assert_eq!(font.code('録').unwrap(), 0x30);
    }
}
