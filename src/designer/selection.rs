//! Places on a page, and the rectangle of cells that is selected.

use super::field::Field;
use crate::chips::upd6144::{COLUMNS, LINES};
use std::ops::RangeInclusive;

/// The position of one cell. Both numbers count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

/// A distance in cells. Down and right are positive.
#[derive(Clone, Copy, Debug)]
pub struct Offset {
    pub lines: isize,
    pub columns: isize,
}

impl Offset {
    pub const fn new(lines: isize, columns: isize) -> Self {
        Self { lines, columns }
    }

    pub fn between(from: Place, to: Place) -> Self {
        Self {
            lines: to.line as isize - from.line as isize,
            columns: to.column as isize - from.column as isize,
        }
    }
}

impl Place {
    pub const FIRST: Self = Self::new(0, 0);
    pub const LAST: Self = Self::new(LINES - 1, COLUMNS - 1);

    pub const fn new(line: usize, column: usize) -> Self {
        Self { line, column }
    }

    /// The next cell in reading order. The last cell is its own successor.
    pub fn next(self) -> Self {
        Self::from_index((self.index() + 1).min(Self::LAST.index()))
    }

    /// The previous cell in reading order. The first cell is its own predecessor.
    pub fn previous(self) -> Self {
        Self::from_index(self.index().saturating_sub(1))
    }

    /// Moves by an offset, or returns `None` if that would leave the page.
    pub fn checked_add(self, offset: Offset) -> Option<Self> {
        let line = self.line.checked_add_signed(offset.lines)?;
        let column = self.column.checked_add_signed(offset.columns)?;
        (line < LINES && column < COLUMNS).then_some(Self { line, column })
    }

    /// Moves by an offset, but stops at the edges of the page.
    pub fn saturating_add(self, offset: Offset) -> Self {
        let line = self.line.saturating_add_signed(offset.lines);
        let column = self.column.saturating_add_signed(offset.columns);
        Self::new(line.min(Self::LAST.line), column.min(Self::LAST.column))
    }

    fn index(self) -> usize {
        self.line * COLUMNS + self.column
    }

    fn from_index(index: usize) -> Self {
        Self::new(index / COLUMNS, index % COLUMNS)
    }
}

/// A rectangle of cells on one page. The anchor and the cursor are opposite corners of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Selection {
    /// The index of the page in the design.
    pub page: usize,
    pub anchor: Place,
    pub cursor: Place,
}

impl Selection {
    pub fn lines(&self) -> RangeInclusive<usize> {
        span(self.anchor.line, self.cursor.line)
    }

    pub fn columns(&self) -> RangeInclusive<usize> {
        span(self.anchor.column, self.cursor.column)
    }

    /// The top left cell.
    pub fn corner(&self) -> Place {
        Place::new(*self.lines().start(), *self.columns().start())
    }

    pub fn is_one_cell(&self) -> bool {
        self.anchor == self.cursor
    }

    pub fn contains(&self, place: Place) -> bool {
        self.lines().contains(&place.line) && self.columns().contains(&place.column)
    }

    /// A field is selected if its first cell is.
    pub fn holds(&self, field: &Field) -> bool {
        self.contains(Place::new(field.line, field.column))
    }

    /// Every selected cell, in reading order.
    pub fn places(self) -> impl Iterator<Item = Place> {
        let cells_of = move |line| self.columns().map(move |column| Place { line, column });
        self.lines().flat_map(cells_of)
    }

    /// Selects just one cell.
    pub fn collapse_to(&mut self, place: Place) {
        self.anchor = place;
        self.cursor = place;
    }
}

fn span(one_end: usize, other_end: usize) -> RangeInclusive<usize> {
    one_end.min(other_end)..=one_end.max(other_end)
}
