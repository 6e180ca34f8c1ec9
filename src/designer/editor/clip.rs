//! A piece of a page that has been copied, or is being moved.

use super::behaviour::has_text;
use crate::chips::upd6144::{Cell, Font};
use crate::designer::names::free_name;
use crate::designer::selection::{Place, Selection};
use crate::error::{Error, Result};
use crate::scene::design::behaviour::{Condition, Row};
use crate::scene::design::field::Field;
use crate::scene::design::page::{EMPTY, Page, normalised};
use crate::scene::design::spelling::spell;

/// Cells and fields, placed from the top left corner of the selection that they came from.
#[derive(Clone, Default)]
pub struct Clip {
    /// The rows may differ in length, if they came from text.
    rows: Vec<Vec<Piece>>,
    fields: Vec<Field>,
    whole_lines: Vec<WholeLine>,
    /// How the clip reads, for other programs.
    pub text: String,
}

#[derive(Clone)]
struct Piece {
    cell: Cell,
    when: Option<Condition>,
}

/// What belongs to a line all of whose text is in the clip.
#[derive(Clone)]
struct WholeLine {
    /// Counts from the clip's first line.
    index: usize,
    when: Option<Condition>,
    row: Option<Row>,
}

impl Clip {
    pub fn of_selection(page: &Page, selection: Selection, font: &Font) -> Self {
        let corner = selection.corner();
        let shown = page.cells(font);
        let mut rows = Vec::new();
        let mut text_rows: Vec<String> = Vec::new();
        for line in selection.lines() {
            let piece = |column: usize| Piece {
                cell: page.lines[line].cells[column],
                when: page.lines[line].cells_when[column].clone(),
            };
            rows.push(selection.columns().map(piece).collect());
            let shown_cells = shown[line][selection.columns()].iter();
            text_rows.push(shown_cells.map(|cell| spell(font, cell.code)).collect());
        }
        let selected_fields = page.fields.iter().filter(|field| selection.holds(field));
        let fields = selected_fields.map(|field| Field {
            line: field.line - corner.line,
            column: field.column - corner.column,
            ..field.clone()
        });
        let mut whole_lines = Vec::new();
        for line in selection
            .lines()
            .filter(|&line| holds_whole_line(page, selection, line))
        {
            whole_lines.push(WholeLine {
                index: line - corner.line,
                when: page.lines[line].when.clone(),
                row: page.lines[line].row.clone(),
            });
        }
        Self {
            rows,
            whole_lines,
            fields: fields.collect(),
            text: text_rows.join("\n"),
        }
    }

    /// Makes a clip of text from another program. `cell_for` gives each character its cell.
    pub fn of_text(text: &str, cell_for: impl Fn(char) -> Result<Cell>) -> Result<Self> {
        let mut rows = Vec::new();
        for line in text.lines() {
            let mut row = Vec::new();
            for character in line.trim_end().chars() {
                let cell = cell_for(character)?;
                row.push(Piece { cell, when: None });
            }
            rows.push(row);
        }
        Ok(Self {
            rows,
            fields: Vec::new(),
            whole_lines: Vec::new(),
            text: text.to_owned(),
        })
    }

    /// Lays the clip on a page. Only its empty cells may hang over the edge.
    pub fn lay(&self, page: &mut Page, corner: Place) -> Result<()> {
        for (line, row) in (corner.line..).zip(&self.rows) {
            for (column, Piece { cell, when }) in (corner.column..).zip(row) {
                if line <= Place::LAST.line && column <= Place::LAST.column {
                    page.set_cell(Place { line, column }, *cell);
                    page.lines[line].cells_when[column] = when.clone();
                } else if normalised(*cell) != EMPTY {
                    return Err(off_the_page());
                }
            }
        }
        for field in &self.fields {
            let name = free_name(&field.name, ' ', |name| page.has_field_named(name));
            page.fields.push(Field {
                name,
                line: corner.line + field.line,
                column: corner.column + field.column,
                ..field.clone()
            });
        }
        for whole in &self.whole_lines {
            let line = page.lines.get_mut(corner.line + whole.index);
            let line = line.ok_or_else(off_the_page)?;
            line.when = whole.when.clone().or(line.when.take());
            line.row = whole.row.clone().or(line.row.take());
        }
        Ok(())
    }
}

/// Whether a line has any text or field, and the selection has all of it.
pub fn holds_whole_line(page: &Page, selection: Selection, line: usize) -> bool {
    let places = (0..=Place::LAST.column).map(|column| Place::new(line, column));
    let mut text = places.filter(|&place| page.cell(place) != EMPTY);
    let mut fields = page.fields.iter().filter(|field| field.line == line);
    has_text(page, line)
        && text.all(|place| selection.contains(place))
        && fields.all(|field| selection.holds(field))
}

pub fn off_the_page() -> Error {
    Error::new("that would go beyond the chip's 6 lines of 16 characters")
}
