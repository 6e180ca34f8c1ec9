//! Places on a page, and distances between them.

use crate::chips::upd6144::{COLUMNS, LINES};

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
