//! Reads one page of a design.

use super::marks::{BLINKING, colour_letters};
use super::schema::{CursorText, FieldText, LineText, PageText};
use crate::chips::upd6144::{COLUMNS, Cell, LINES};
use crate::error::{Error, Result};
use crate::scene::design::behaviour::{Condition, Cursor, Trigger};
use crate::scene::design::field::Field;
use crate::scene::design::page::{Line, Page, normalised};
use crate::scene::design::{Design, spelling};
use crate::scene::document::Document;
use ron::value::RawValue;
use std::ops::RangeInclusive;

/// Reads the pages of a design in which all else is known, including the pages' names.
pub struct PageReader<'a> {
    pub document: &'a Document,
    pub design: &'a Design,
}

impl PageReader<'_> {
    pub fn page(&self, index: usize, piece: &RawValue) -> Result<Page> {
        let text: PageText = self.document.parse(piece)?;
        let usual = self.design.pages[index].clone();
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
            self.at(piece, page.check_field(index, &self.design.font))?;
        }
        for piece in text.triggers {
            page.triggers.push(self.trigger(piece)?);
        }
        if let Some(piece) = text.cursor {
            page.cursor = self.cursor(piece)?;
        }
        if page.is_menu() {
            self.at(piece, self.design.check_cursor(page.cursor))?;
        }
        Ok(page)
    }

    /// Gives a broken rule the place of the piece that broke it.
    fn at(&self, piece: &RawValue, checked: Result<()>) -> Result<()> {
        checked.map_err(|cause| self.document.error(piece, cause))
    }

    fn trigger(&self, piece: &RawValue) -> Result<Trigger> {
        let trigger = self.document.parse(piece)?;
        self.at(piece, self.design.check_trigger(&trigger))?;
        Ok(trigger)
    }

    fn cursor(&self, piece: &RawValue) -> Result<Cursor> {
        let text: CursorText = self.document.parse(piece)?;
        let usual = Cursor::default();
        let colour = match &text.colour {
            Some(name) => self.named_colour(piece, "colour", name)?,
            None => usual.colour,
        };
        Ok(Cursor {
            character: text.character.unwrap_or(usual.character),
            column: text.column,
            colour,
            blink: text.blink,
        })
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
        let field = Field {
            colour: self.text_colour(piece, text.colour.as_deref())?,
            name: text.name,
            line: text.line,
            column: text.column,
            blink: text.blink,
            shows: text.shows,
            source: text.source,
            when: text.when,
        };
        self.at(piece, self.design.check_binding(&field))?;
        Ok(field)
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
            let cause = format!("{reason}; write `chip: (mask_pulse: true)`");
            return Err(self.document.error_in_field(piece, "masked", cause));
        }
        let line = Line {
            cells: self.cells(piece, &text)?,
            size,
            is_masked: text.masked,
            cells_when: self.cell_conditions(piece, &text)?,
            when: text.when,
            row: text.row,
        };
        self.at(piece, self.design.check_line(&line))?;
        Ok(line)
    }

    fn cell_conditions(
        &self,
        piece: &RawValue,
        text: &LineText,
    ) -> Result<[Option<Condition>; COLUMNS]> {
        let mut conditions = Line::default().cells_when;
        for run in &text.cells {
            let end = run.column.saturating_add(run.count.unwrap_or(1));
            let cause = match conditions.get_mut(run.column..end) {
                None | Some([]) => "a run has one or more cells, within columns 0 to 15",
                Some(cells) if cells.iter().any(Option::is_some) => {
                    "two runs overlap, and a cell can have only one condition"
                }
                Some(cells) => {
                    cells.fill(Some(run.when.clone()));
                    continue;
                }
            };
            return Err(self.document.error_in_field(piece, "cells", cause));
        }
        Ok(conditions)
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
        let letters = String::from_iter(colour_letters(&self.design.colour_names()));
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
