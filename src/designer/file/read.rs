//! Reads a design, and says where it asks for something that its chip cannot show.

use super::marks::{BLINKING, LIT_DOT, UNLIT_DOT, colour_letter};
use super::schema::{ChipText, DesignText, FieldText, GlyphText, LineText, PageText};
use crate::chips::upd6144::{COLUMNS, Cell, DISPLAY_OFF, Font, LINES, Make, RATED_HZ};
use crate::designer::design::{Design, MOST_PAGES};
use crate::designer::field::Field;
use crate::designer::page::{Line, Page, normalised};
use crate::designer::spelling;
use crate::error::{Error, Result};
use crate::scene::document::Document;
use crate::scene::{self, files, fonts};
use ron::value::RawValue;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

impl Design {
    pub fn parse(document: &Document) -> Result<Self> {
        let text: DesignText = document.parse_all()?;
        let file_stem = document.path.file_stem().unwrap_or_default();
        let name = text.name.unwrap_or(file_stem.to_string_lossy().into());
        let mut design = Self {
            heading: document.heading(),
            pages: Vec::new(),
            ..Self::new(&name)
        };
        if let Some(piece) = text.scene {
            design.scene = Some(read_scene_path(document, piece)?);
        }
        if let Some(piece) = text.chip {
            design.chip = read_chip(document, piece)?;
        }
        if let Some(piece) = text.font {
            let name: String = document.parse(piece)?;
            let path = files::beside(&document.path, &name);
            design.base_font = fonts::read(&path).map_err(|error| document.error(piece, error))?;
            design.font_file = Some(path);
        }
        design.font = Arc::new(apply_glyphs(document, &text.glyphs, &design.base_font)?);

        if let Some(extra) = text.pages.get(MOST_PAGES) {
            return Err(document.error(extra, format!("a design has {MOST_PAGES} pages at most")));
        }
        for piece in text.pages {
            let reader = PageReader {
                document,
                design: &design,
            };
            let page = reader.page(piece)?;
            design.pages.push(page);
        }
        if let Err(cause) = design.check() {
            return Err(document.error_at(0, cause));
        }
        Ok(design)
    }
}

fn read_scene_path(document: &Document, piece: &RawValue) -> Result<PathBuf> {
    let name: String = document.parse(piece)?;
    let as_file = files::beside(&document.path, &name);
    scene::locate(name.as_ref(), as_file).map_err(|error| document.error(piece, error))
}

fn read_chip(document: &Document, piece: &RawValue) -> Result<Make> {
    let text: ChipText = document.parse(piece)?;
    let usual_hz = Design::usual_hz(text.double_speed);
    let oscillator_hz = text.oscillator_hz.unwrap_or(usual_hz);
    if !RATED_HZ.contains(&oscillator_hz) {
        let cause = "the data sheet allows 4 to 7 MHz";
        return Err(document.error_in_field(piece, "oscillator_hz", cause));
    }
    Ok(Make {
        oscillator_hz,
        double_speed: text.double_speed,
        mask_pulse: text.mask_pulse,
    })
}

/// Makes the design's changes to the font that it starts from.
fn apply_glyphs(document: &Document, glyphs: &[&RawValue], base: &Font) -> Result<Font> {
    let mut font = base.clone();
    let mut characters = font.characters();
    for piece in glyphs {
        let glyph: GlyphText = document.parse(piece)?;
        if glyph.code >= DISPLAY_OFF {
            let cause = "the glyphs that can be drawn are 0x00 to 0x3E";
            return Err(document.error_in_field(piece, "code", cause));
        }
        if let Some(character) = glyph.character {
            characters[usize::from(glyph.code)] = character;
        }
        if let Some(rows) = &glyph.dots {
            let Some(dots) = parse_dots(rows) else {
                let cause = "a glyph is nine rows of six dots, each `.` or `#`";
                return Err(document.error_in_field(piece, "dots", cause));
            };
            font.set_dots(glyph.code, dots);
        }
    }
    // Two glyphs may swap their characters, so the characters are checked only when all are known.
    if let Some(last) = glyphs.last() {
        font.set_characters(characters)
            .map_err(|cause| document.error(last, cause))?;
    }
    Ok(font)
}

/// Turns rows such as `"..##.."` into bits, with bit 0 on the left.
fn parse_dots(rows: &[String]) -> Option<[u8; Font::ROWS]> {
    if rows.len() != Font::ROWS || rows.iter().any(|row| row.len() != Font::COLUMNS) {
        return None;
    }
    let mut dots = [0; Font::ROWS];
    for (bits, row) in dots.iter_mut().zip(rows) {
        for (x, mark) in row.chars().enumerate() {
            match mark {
                LIT_DOT => *bits |= 1 << x,
                UNLIT_DOT => {}
                _ => return None,
            }
        }
    }
    Some(dots)
}

/// Reads the next page of a design whose chip and font are already known.
struct PageReader<'a> {
    document: &'a Document,
    design: &'a Design,
}

impl PageReader<'_> {
    fn page(&self, piece: &RawValue) -> Result<Page> {
        let text: PageText = self.document.parse(piece)?;
        let number = self.design.pages.len() + 1;
        let usual = Page::new(text.name.unwrap_or(format!("page {number}")));
        let background_colour = match &text.background_colour {
            Some(name) => self.named_colour(piece, "background_colour", name)?,
            None => usual.background_colour,
        };
        let mut page = Page {
            h: text.h.unwrap_or(usual.h),
            v: text.v.unwrap_or(usual.v),
            background: text.background,
            background_colour,
            smoothing: text.smoothing.unwrap_or(usual.smoothing),
            blink: text.blink.unwrap_or(usual.blink),
            ..usual
        };
        self.check_range(piece, "h", page.h, Page::H_RANGE)?;
        self.check_range(piece, "v", page.v, Page::V_RANGE)?;

        if let Some(extra) = text.lines.get(LINES) {
            return Err(self.document.error(extra, "the chip has six lines"));
        }
        for (line, piece) in page.lines.iter_mut().zip(text.lines) {
            *line = self.line(piece)?;
        }
        for (index, piece) in text.fields.into_iter().enumerate() {
            page.fields.push(self.field(piece)?);
            page.check_field(index, &self.design.font)
                .map_err(|cause| self.document.error(piece, cause))?;
        }
        Ok(page)
    }

    fn check_range(
        &self,
        piece: &RawValue,
        key: &str,
        value: u8,
        range: RangeInclusive<u8>,
    ) -> Result<()> {
        if range.contains(&value) {
            return Ok(());
        }
        let cause = format!("`{key}` must be from {} to {}", range.start(), range.end());
        Err(self.document.error_in_field(piece, key, cause))
    }

    fn field(&self, piece: &RawValue) -> Result<Field> {
        let text: FieldText = self.document.parse(piece)?;
        Ok(Field {
            colour: self.text_colour(piece, text.colour.as_deref())?,
            name: text.name,
            line: text.line,
            column: text.column,
            blink: text.blink,
            shows: text.shows,
        })
    }

    fn line(&self, piece: &RawValue) -> Result<Line> {
        let text: LineText = self.document.parse(piece)?;
        let size = text.size.unwrap_or(1);
        if let Some(reason) = self.design.why_not_size(size) {
            return Err(self.document.error_in_field(piece, "size", reason));
        }
        if text.masked
            && let Some(reason) = self.design.why_not_masked()
        {
            return Err(self.document.error_in_field(piece, "masked", reason));
        }
        Ok(Line {
            cells: self.cells(piece, &text)?,
            size,
            is_masked: text.masked,
        })
    }

    /// Combines each character of a line with the marks that are written under it.
    fn cells(&self, piece: &RawValue, text: &LineText) -> Result<[Cell; COLUMNS]> {
        let error_in = |key: &str, cause: Error| self.document.error_in_field(piece, key, cause);
        let length = text.text.trim_end_matches(' ').chars().count();
        if length > COLUMNS {
            let cause = format!("this has {length} characters, and a line has room for {COLUMNS}");
            return Err(self.document.error_in_field(piece, "text", cause));
        }
        let line_colour = self.text_colour(piece, text.colour.as_deref())?;

        let mut cells = Line::default().cells;
        let mut colour_marks = text.colours.chars();
        let mut blink_marks = text.blink.chars();
        for (cell, character) in cells.iter_mut().zip(text.text.chars()) {
            let colour = match colour_marks.next() {
                None | Some(' ') => line_colour,
                Some(letter) => self
                    .lettered_colour(letter)
                    .map_err(|cause| error_in("colours", cause))?,
            };
            let blink = match blink_marks.next() {
                None | Some(' ') => false,
                Some(BLINKING) => true,
                Some(_) => {
                    let cause = "put `*` under each character that blinks, and spaces elsewhere";
                    return Err(self.document.error_in_field(piece, "blink", cause));
                }
            };
            let code = spelling::code(&self.design.font, character)
                .map_err(|cause| error_in("text", cause))?;
            *cell = normalised(Cell {
                code,
                colour,
                blink,
            });
        }
        Ok(cells)
    }

    fn lettered_colour(&self, letter: char) -> Result<u8> {
        let names = self.design.colour_names().iter();
        let letters: String = names.map(|name| colour_letter(name)).collect();
        match letters.find(letter.to_ascii_lowercase()) {
            Some(colour) => Ok(colour as u8),
            None => Err(Error::new(format!(
                "{letter:?} is no colour of this chip; they are `{letters}`"
            ))),
        }
    }

    /// The `colour` of a line or a field, which is white unless it is given.
    fn text_colour(&self, piece: &RawValue, name: Option<&str>) -> Result<u8> {
        match name {
            Some(name) => self.named_colour(piece, "colour", name),
            None => Ok(self.design.white()),
        }
    }

    fn named_colour(&self, piece: &RawValue, key: &str, name: &str) -> Result<u8> {
        let names = self.design.colour_names();
        let is_it = |known: &&str| known.eq_ignore_ascii_case(name);
        if let Some(colour) = names.iter().position(is_it) {
            return Ok(colour as u8);
        }
        let kind = if self.design.chip.mask_pulse {
            "mask-pulse colour"
        } else {
            "colour"
        };
        let cause = Error::unknown(kind, name, names.iter().copied());
        Err(self.document.error_in_field(piece, key, cause))
    }
}
