//! Lays a title on a design's page.
//!
//! It goes on lines that put nothing on the tape, as near to the middle of the picture as they allow. Those lines show
//! only while the tape's counter is low, so the firmware takes the title away by itself.

use crate::chips::upd6144::{self, Assumed, COLUMNS, Cell, LINES, TextLine};
use crate::scene::design::Design;
use crate::scene::design::behaviour::{Comparison, Condition};
use crate::scene::design::page::{EMPTY, Line, Page};
use crate::scene::design::source::Source;
use crate::time::Clock;

/// The title leaves when the tape's counter reaches this many seconds.
const TITLE_SECONDS: u16 = 4;

/// The middle of the picture is this long after HSYNC ends, and text is safe for this long on either side of it.
const MIDDLE_S: f64 = 31.06e-6;
const SAFE_REACH_S: f64 = 23.6e-6;
/// A title looks best a little above the middle of the picture, which is this many lines after VSYNC ends.
const BEST_HEIGHT: usize = 126;

pub struct Title {
    /// In capitals, as the font has no others.
    text: String,
}

/// One of the title's lines, and where it goes.
struct Row {
    line: usize,
    column: usize,
    text: String,
}

impl Title {
    pub fn new(text: &str) -> Self {
        // Phones and word processors curl quotation marks by themselves.
        let text = text.replace(['‘', '’'], "'").replace(['“', '”'], "\"");
        // A line break is hard to type in a shell, and impossible in the window's one line.
        let text = text.replace("\\n", "\n");
        Self {
            text: text
                .trim()
                .to_uppercase()
                .chars()
                .map(without_accent)
                .collect(),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many characters the title's longest row has, if its words fit in rows of `width`.
    pub fn longest_row(&self, width: usize) -> Option<usize> {
        let rows = self.wrapped(width)?;
        rows.iter().map(|row| row.chars().count()).max()
    }

    /// Returns whether the page has room. The design's font must have all of the title's characters.
    pub fn add_to(&self, design: &mut Design, page: usize) -> bool {
        let Some(rows) = self.best_place(design, &design.pages[page]) else {
            return false;
        };
        let colour = design.white();
        let page = &mut design.pages[page];
        for row in rows {
            let mut line = Line {
                size: page.lines[row.line].size,
                when: Some(Condition::Compare(
                    Source::TapeCounter,
                    Comparison::Below,
                    TITLE_SECONDS,
                )),
                ..Line::default()
            };
            for (cell, character) in line.cells[row.column..].iter_mut().zip(row.text.chars()) {
                if let Ok(code) = design.font.code(character) {
                    *cell = Cell {
                        code,
                        colour,
                        blink: false,
                    };
                }
            }
            page.lines[row.line] = line;
            page.fields.retain(|field| field.line != row.line);
        }
        true
    }

    fn best_place(&self, design: &Design, page: &Page) -> Option<Vec<Row>> {
        let layout = layout(design, page);
        let hz = f64::from(design.chip.oscillator_hz);
        let distance_from_best = |rows: &Vec<Row>| {
            let top = layout[rows[0].line].top;
            let bottom = layout[rows[rows.len() - 1].line].bottom();
            top.midpoint(bottom).abs_diff(BEST_HEIGHT)
        };
        let places = layout
            .iter()
            .filter_map(|first| self.place_from(page, first, hz));
        places.min_by_key(distance_from_best)
    }

    /// The title's rows, if they fit on free lines of one size, starting at `first`.
    fn place_from(&self, page: &Page, first: &TextLine, hz: f64) -> Option<Vec<Row>> {
        let size = page.lines[first.index].size;
        let widest = (1..=COLUMNS).rfind(|&width| centred(first, hz, width).is_some())?;
        let mut rows = Vec::new();
        for (line, text) in (first.index..).zip(self.wrapped(widest)?) {
            if line >= LINES || page.lines[line].size != size || !is_free(page, line) {
                return None;
            }
            let column = centred(first, hz, text.chars().count())?;
            rows.push(Row { line, column, text });
        }
        Some(rows)
    }

    /// Breaks the title between its words, and wherever it has a line break of its own.
    fn wrapped(&self, width: usize) -> Option<Vec<String>> {
        let mut rows = Vec::new();
        for paragraph in self.text.lines() {
            let mut row = String::new();
            for word in paragraph.split_whitespace() {
                let length = word.chars().count();
                if length > width {
                    return None;
                }
                if row.is_empty() {
                    row = word.into();
                } else if row.chars().count() + 1 + length <= width {
                    row = format!("{row} {word}");
                } else {
                    rows.push(row);
                    row = word.into();
                }
            }
            rows.push(row);
        }
        Some(rows)
    }
}

/// A capital fills its glyph from top to bottom, and leaves no room for an accent.
fn without_accent(capital: char) -> char {
    match capital {
        'À'..='Å' => 'A',
        'Ç' => 'C',
        'È'..='Ë' => 'E',
        'Ì'..='Ï' => 'I',
        'Ñ' => 'N',
        'Ò'..='Ö' | 'Ø' => 'O',
        'Ù'..='Ü' => 'U',
        'Ý' => 'Y',
        other => other,
    }
}

/// Whether a line puts nothing on the tape, and is no part of a menu.
fn is_free(page: &Page, index: usize) -> bool {
    let line = &page.lines[index];
    let has_field = page.fields.iter().any(|field| field.line == index);
    let is_empty = line.cells == [EMPTY; COLUMNS] && !has_field;
    line.row.is_none() && (line.is_masked || is_empty)
}

/// Where the chip puts each of a page's lines.
fn layout(design: &Design, page: &Page) -> Vec<TextLine> {
    let options = upd6144::Options {
        oscillator: Clock::from_hz(design.chip.oscillator_hz),
        double_speed: design.chip.double_speed,
        mask_pulse: design.chip.mask_pulse,
        font: design.font.clone(),
        assumed: Assumed::default(),
    };
    let chip_page = upd6144::Page {
        h: page.h,
        v: page.v,
        sizes: page.lines.each_ref().map(Line::size_bits),
        ..upd6144::Page::default()
    };
    chip_page.layout(&options).collect()
}

/// The column from which so many characters are nearest to the middle of the picture, if they can all be seen.
fn centred(line: &TextLine, hz: f64, width: usize) -> Option<usize> {
    let [left, _, right, _] = line.cell(0);
    let column_at = |seconds: f64| (seconds * hz - left as f64) / (right - left) as f64;
    let first_safe = column_at(MIDDLE_S - SAFE_REACH_S).ceil() as usize;
    let end_of_safe = (column_at(MIDDLE_S + SAFE_REACH_S) as usize).min(COLUMNS);
    let last_start = end_of_safe.checked_sub(width)?;
    if last_start < first_safe {
        return None;
    }
    let best = (column_at(MIDDLE_S) - width as f64 / 2.0).round() as usize;
    Some(best.clamp(first_safe, last_start))
}
