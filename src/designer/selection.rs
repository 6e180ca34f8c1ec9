//! The rectangle of cells that is selected.

use crate::scene::design::field::Field;
pub use crate::scene::design::place::{Offset, Place};
use std::ops::RangeInclusive;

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
