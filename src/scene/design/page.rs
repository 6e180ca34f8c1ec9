//! One page of a design: six lines of text, the live fields over them, and the chip's settings.

use super::behaviour::{Condition, Cursor, Row, Trigger};
use super::field::Field;
use super::place::Place;
use crate::chips::upd6144::{Background, COLUMNS, Cell, DISPLAY_OFF, Font, LINES};
use crate::error::{Error, Result};
use serde::Deserialize;
use std::ops::RangeInclusive;

/// A cell that shows nothing.
pub const EMPTY: Cell = Cell {
    code: DISPLAY_OFF,
    colour: 0,
    blink: false,
};

/// Removes the colour and blink from an empty cell, so that pages that look alike compare equal.
pub fn normalised(cell: Cell) -> Cell {
    if cell.code == DISPLAY_OFF {
        EMPTY
    } else {
        cell
    }
}

/// How long a blinking character is lit. The values are those of the chip's BL2 and BL1 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Blink {
    Never,
    Short,
    Long,
    Even,
}

impl Blink {
    pub const ALL: [Self; 4] = [Self::Never, Self::Short, Self::Long, Self::Even];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub cells: [Cell; COLUMNS],
    /// The size of the characters, from 1 to 4.
    pub size: u8,
    /// Whether the mask pulse keeps the line off the tape.
    pub is_masked: bool,
    /// The line, with its fields, shows only while this is true.
    pub when: Option<Condition>,
    /// Each cell's text shows only while its own condition is true.
    pub cells_when: [Option<Condition>; COLUMNS],
    /// Makes the line a row of a menu.
    pub row: Option<Row>,
}

impl Default for Line {
    fn default() -> Self {
        Self {
            cells: [EMPTY; COLUMNS],
            size: 1,
            is_masked: false,
            when: None,
            cells_when: Default::default(),
            row: None,
        }
    }
}

impl Line {
    /// Of the chip's two size bits, the mask-pulse option takes this one to mean a masked line.
    pub const MASK_BIT: u8 = 0b10;

    /// The chip's S5 and S4 bits for this line.
    pub fn size_bits(&self) -> u8 {
        let mask = if self.is_masked { Self::MASK_BIT } else { 0 };
        (self.size - 1) | mask
    }
}

/// Everything that the chip shows at one time.
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub name: String,
    /// The horizontal position, in the chip's steps.
    pub h: u8,
    /// The vertical position, in the chip's steps.
    pub v: u8,
    pub background: Background,
    pub background_colour: u8,
    pub smoothing: bool,
    pub blink: Blink,
    pub lines: [Line; LINES],
    /// A field covers any text that is under it.
    pub fields: Vec<Field>,
    /// What makes the page appear.
    pub triggers: Vec<Trigger>,
    /// The mark beside the chosen row, if the page is a menu.
    pub cursor: Cursor,
}

impl Page {
    pub const H_RANGE: RangeInclusive<u8> = 1..=31;
    pub const V_RANGE: RangeInclusive<u8> = 0..=31;
    pub const USUAL_BACKGROUND: Background = Background::Fringe;

    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            h: 3,
            v: 5,
            background: Self::USUAL_BACKGROUND,
            background_colour: 0,
            smoothing: true,
            blink: Blink::Even,
            lines: Default::default(),
            fields: Vec::new(),
            triggers: Vec::new(),
            cursor: Cursor::default(),
        }
    }

    /// The rows of the page's menu, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.lines.iter().filter_map(|line| line.row.as_ref())
    }

    pub fn is_menu(&self) -> bool {
        self.rows().next().is_some()
    }

    /// The page's own text at a place, whether or not a field covers it.
    pub fn cell(&self, place: Place) -> Cell {
        self.lines[place.line].cells[place.column]
    }

    pub fn set_cell(&mut self, place: Place, cell: Cell) {
        self.lines[place.line].cells[place.column] = normalised(cell);
    }

    /// The page as a still picture: the text, with each field's sample laid over it, and the cursor
    /// on the first row. Every condition counts as true.
    pub fn cells(&self, font: &Font) -> [[Cell; COLUMNS]; LINES] {
        let mut cells = self.lines.each_ref().map(|line| line.cells);
        for field in &self.fields {
            let codes = field.shows.sample_codes(font).unwrap_or_default();
            let covered = cells[field.line].iter_mut().skip(field.column);
            for (cell, code) in covered.zip(codes) {
                *cell = normalised(Cell {
                    code,
                    colour: field.colour,
                    blink: field.blink,
                });
            }
        }
        if let Some(first_row) = self.lines.iter().position(|line| line.row.is_some())
            && let Some(cell) = cells[first_row].get_mut(self.cursor.column)
        {
            *cell = normalised(self.cursor.cell(font));
        }
        cells
    }

    /// How each line of [`cells`](Self::cells) reads.
    pub fn text(&self, font: &Font) -> [String; LINES] {
        self.cells(font).map(|line| text_of(&line, font))
    }

    /// Whether the background is a patch of `background_colour`.
    pub fn has_filled_background(&self) -> bool {
        matches!(self.background, Background::Square | Background::Solid)
    }

    /// The index of the field that covers a place.
    pub fn field_index_at(&self, place: Place) -> Option<usize> {
        let covers =
            |field: &Field| field.line == place.line && field.columns().contains(&place.column);
        self.fields.iter().position(covers)
    }

    pub fn field_at(&self, place: Place) -> Option<&Field> {
        Some(&self.fields[self.field_index_at(place)?])
    }

    pub fn has_field_named(&self, name: &str) -> bool {
        self.fields.iter().any(|field| field.name == name)
    }

    /// Checks a field by itself, and against the fields before it.
    pub fn check_field(&self, index: usize, font: &Font) -> Result<()> {
        let field = &self.fields[index];
        let name = &field.name;
        if let Err(cause) = field.check(font) {
            return Err(Error::new(format!("field `{name}`: {cause}")));
        }
        for earlier in &self.fields[..index] {
            if field.overlaps(earlier) {
                let cause = format!("field `{name}`: it overlaps `{}`", earlier.name);
                return Err(Error::new(cause));
            }
        }
        Ok(())
    }
}

/// How a run of cells reads in a font.
pub fn text_of(cells: &[Cell], font: &Font) -> String {
    cells.iter().map(|cell| font.character(cell.code)).collect()
}
