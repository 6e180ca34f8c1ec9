//! Reads a design, and says where it asks for what its chip cannot show.

use super::{BLINKING, DOTS, code, letter};
use crate::chips::upd6144::{Background, COLUMNS, Cell, DISPLAY_OFF, Font, LINES, Make, RATED_HZ};
use crate::designer::design::{Line, MOST_PAGES, tidy};
use crate::designer::{Blink, Design, Field, Page, Shows};
use crate::error::{Result, unknown};
use crate::scene::document::Document;
use crate::scene::{self, files, fonts};
use ron::value::RawValue;
use serde::Deserialize;
use std::sync::Arc;

#[derive(Deserialize)]
#[serde(rename = "Overlay", deny_unknown_fields)]
struct DesignText<'a> {
    #[serde(default, rename = "version")]
    _version: u32,
    name: Option<String>,
    #[serde(borrow)]
    scene: Option<&'a RawValue>,
    #[serde(borrow)]
    chip: Option<&'a RawValue>,
    #[serde(borrow)]
    font: Option<&'a RawValue>,
    #[serde(borrow, default)]
    glyphs: Vec<&'a RawValue>,
    #[serde(borrow)]
    pages: Vec<&'a RawValue>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "Chip", default, deny_unknown_fields)]
struct ChipText {
    oscillator_hz: Option<u32>,
    double_speed: bool,
    mask_pulse: bool,
}

#[derive(Deserialize)]
#[serde(rename = "Glyph", deny_unknown_fields)]
struct GlyphText {
    code: u8,
    character: Option<char>,
    dots: Option<Vec<String>>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "Page", default, deny_unknown_fields)]
struct PageText<'a> {
    name: Option<String>,
    h: Option<u8>,
    v: Option<u8>,
    /// In an `Option`, RON would read `None` as its absence.
    #[serde(default = "usual_background")]
    background: Background,
    background_colour: Option<String>,
    smoothing: Option<bool>,
    blink: Option<Blink>,
    #[serde(borrow)]
    lines: Vec<&'a RawValue>,
    #[serde(borrow)]
    fields: Vec<&'a RawValue>,
}

fn usual_background() -> Background {
    Page::new("").background
}

#[derive(Default, Deserialize)]
#[serde(rename = "Line", default, deny_unknown_fields)]
struct LineText {
    text: String,
    colour: Option<String>,
    colours: String,
    blink: String,
    size: Option<u8>,
    masked: bool,
}

#[derive(Deserialize)]
#[serde(rename = "Field", deny_unknown_fields)]
struct FieldText {
    name: String,
    line: usize,
    column: usize,
    colour: Option<String>,
    #[serde(default)]
    blink: bool,
    shows: Shows,
}

impl Design {
    pub fn parse(document: &Document) -> Result<Self> {
        let (text, path): (DesignText, _) = (document.parse_all()?, &document.path);
        let name = text.name.unwrap_or_else(|| {
            path.file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into()
        });
        let mut design = Self {
            heading: document.heading(),
            pages: Vec::new(),
            ..Self::new(&name)
        };
        if let Some(piece) = text.scene {
            let name: String = document.parse(piece)?;
            let scene = scene::locate(name.as_ref(), files::beside(path, &name));
            design.scene = Some(scene.map_err(|error| document.error(piece, error))?);
        }
        if let Some(piece) = text.chip {
            let ChipText {
                oscillator_hz,
                double_speed,
                mask_pulse,
            } = document.parse(piece)?;
            let oscillator_hz = oscillator_hz.unwrap_or(Self::usual_hz(double_speed));
            if !RATED_HZ.contains(&oscillator_hz) {
                return Err(document.error_in_field(
                    piece,
                    "oscillator_hz",
                    "the data sheet allows 4 to 7 MHz",
                ));
            }
            design.chip = Make {
                oscillator_hz,
                double_speed,
                mask_pulse,
            };
        }
        if let Some(piece) = text.font {
            let file = files::beside(path, &document.parse::<String>(piece)?);
            design.base_font = fonts::read(&file).map_err(|error| document.error(piece, error))?;
            design.font_file = Some(file);
        }
        design.font = Arc::new(redraw(
            document,
            &text.glyphs,
            Font::clone(&design.base_font),
        )?);
        if let Some(extra) = text.pages.get(MOST_PAGES) {
            return Err(document.error(extra, format!("a design has {MOST_PAGES} pages at most")));
        }
        for piece in text.pages {
            design.pages.push(
                Reader {
                    document,
                    design: &design,
                }
                .page(piece)?,
            );
        }
        design
            .check()
            .map_err(|cause| document.error_at(0, cause))?;
        Ok(design)
    }
}

fn redraw(document: &Document, glyphs: &[&RawValue], mut font: Font) -> Result<Font> {
    let mut characters = font.characters();
    for piece in glyphs {
        let GlyphText {
            code,
            character,
            dots,
        } = document.parse(piece)?;
        if code >= DISPLAY_OFF {
            return Err(document.error_in_field(
                piece,
                "code",
                "the glyphs that can be drawn are 0x00 to 0x3E",
            ));
        }
        characters[usize::from(code)] = character.unwrap_or(characters[usize::from(code)]);
        let row = |row: &String| {
            let dots = row.chars().rev().try_fold(0, |dots: u8, dot| {
                Some(dots << 1 | DOTS.iter().position(|&c| c == dot)? as u8)
            });
            dots.filter(|_| row.len() == Font::COLUMNS)
        };
        if let Some(dots) = dots {
            let rows = dots
                .iter()
                .map(row)
                .collect::<Option<Vec<_>>>()
                .and_then(|rows| rows.try_into().ok());
            let cause = "a glyph is nine rows of six dots, each `.` or `#`";
            font.set_dots(
                code,
                rows.ok_or_else(|| document.error_in_field(piece, "dots", cause))?,
            );
        }
    }
    // Two glyphs may swap their characters, so the map is judged only when it is whole.
    if let Some(last) = glyphs.last() {
        font.set_characters(characters)
            .map_err(|cause| document.error(last, cause))?;
    }
    Ok(font)
}

struct Reader<'a> {
    document: &'a Document,
    design: &'a Design,
}

impl Reader<'_> {
    fn page(&self, piece: &RawValue) -> Result<Page> {
        let (text, document): (PageText, _) = (self.document.parse(piece)?, self.document);
        let usual = Page::new(
            text.name
                .unwrap_or(format!("page {}", self.design.pages.len() + 1)),
        );
        let mut page = Page {
            h: text.h.unwrap_or(usual.h),
            v: text.v.unwrap_or(usual.v),
            background: text.background,
            background_colour: self
                .colour(piece, "background_colour", text.background_colour)?
                .unwrap_or(0),
            smoothing: text.smoothing.unwrap_or(usual.smoothing),
            blink: text.blink.unwrap_or(usual.blink),
            ..usual
        };
        for (field, value, least) in [("h", page.h, 1), ("v", page.v, 0)] {
            if !(least..=31).contains(&value) {
                return Err(document.error_in_field(
                    piece,
                    field,
                    format!("`{field}` must be from {least} to 31"),
                ));
            }
        }
        if let Some(extra) = text.lines.get(LINES) {
            return Err(document.error(extra, "the chip has six lines"));
        }
        for (line, piece) in page.lines.iter_mut().zip(text.lines) {
            *line = self.line(piece)?;
        }
        for piece in text.fields {
            let FieldText {
                name,
                line,
                column,
                colour,
                blink,
                shows,
            } = document.parse(piece)?;
            let colour = self
                .colour(piece, "colour", colour)?
                .unwrap_or(self.design.white());
            page.fields.push(Field {
                name,
                line,
                column,
                colour,
                blink,
                shows,
            });
            page.check_field(page.fields.len() - 1, &self.design.font)
                .map_err(|cause| document.error(piece, cause))?;
        }
        Ok(page)
    }

    fn line(&self, piece: &RawValue) -> Result<Line> {
        let (text, design): (LineText, _) = (self.document.parse(piece)?, self.design);
        let fault = |field, cause: &str| self.document.error_in_field(piece, field, cause);
        let mut line = Line {
            size: text.size.unwrap_or(1),
            is_masked: text.masked,
            ..Line::default()
        };
        design
            .bars_size(line.size)
            .map_or(Ok(()), |why| Err(fault("size", why)))?;
        design
            .bars_masking()
            .filter(|_| line.is_masked)
            .map_or(Ok(()), |why| Err(fault("masked", why)))?;
        let length = text.text.trim_end_matches(' ').chars().count();
        if length > COLUMNS {
            return Err(fault(
                "text",
                &format!("this has {length} characters, and a line has room for {COLUMNS}"),
            ));
        }
        let usual = self
            .colour(piece, "colour", text.colour)?
            .unwrap_or(design.white());
        let letters: Vec<_> = design
            .colour_names()
            .iter()
            .map(|name| letter(name))
            .collect();
        let (mut colours, mut blinks) = (text.colours.chars(), text.blink.chars());
        for (cell, character) in line.cells.iter_mut().zip(text.text.chars()) {
            let colour = match colours.next().unwrap_or(' ') {
                ' ' => usual,
                given => letters
                    .iter()
                    .position(|&known| known == given.to_ascii_lowercase())
                    .ok_or_else(|| {
                        fault(
                            "colours",
                            &format!(
                                "{given:?} is no colour of this chip; they are `{}`",
                                String::from_iter(&letters)
                            ),
                        )
                    })? as u8,
            };
            let blink = match blinks.next().unwrap_or(' ') {
                mark @ (' ' | BLINKING) => mark == BLINKING,
                _ => {
                    return Err(fault(
                        "blink",
                        "put `*` under each character that blinks, and spaces elsewhere",
                    ));
                }
            };
            *cell = tidy(Cell {
                code: code(&design.font, character).map_err(|cause| fault("text", &cause))?,
                colour,
                blink,
            });
        }
        Ok(line)
    }

    fn colour(&self, piece: &RawValue, field: &str, name: Option<String>) -> Result<Option<u8>> {
        let (Some(name), names) = (name, self.design.colour_names()) else {
            return Ok(None);
        };
        let kind = if self.design.chip.mask_pulse {
            "mask-pulse colour"
        } else {
            "colour"
        };
        match names
            .iter()
            .position(|known| known.eq_ignore_ascii_case(&name))
        {
            Some(colour) => Ok(Some(colour as u8)),
            None => Err(self.document.error_in_field(
                piece,
                field,
                unknown(kind, &name, names.iter().copied()),
            )),
        }
    }
}
