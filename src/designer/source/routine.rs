//! What each exported routine holds, whatever the language.

use super::identifiers::names;
use crate::chips::upd6144::Assumed;
use crate::scene::design::Design;
use crate::scene::design::field::{Field, Shows};
use crate::scene::design::page::Page;
use crate::scene::design::stream::{self, Stream};

const BYTES_PER_ROW: usize = 12;

pub struct Routine {
    pub name: String,
    /// The lines of the comment above it.
    pub remarks: Vec<String>,
    /// The library routine that it calls, without the `overlay_` that starts the name.
    pub kind: &'static str,
    pub parameters: &'static [&'static str],
    /// Whether its one parameter has 16 bits. All others are bytes.
    pub takes_a_word: bool,
    pub table: Vec<u8>,
}

/// The routines of every page, each followed by those of its fields.
pub fn routines(design: &Design, assumed: &Assumed) -> Vec<Routine> {
    let mut routines = Vec::new();
    for (page, names) in design.pages.iter().zip(names(design)) {
        routines.push(Routine::for_page(names.show, design, page, assumed));
        for (field, name) in page.fields.iter().zip(names.fields) {
            if field.shows.takes_a_value() {
                routines.push(Routine::for_field(name, design, field));
            }
        }
    }
    routines
}

impl Routine {
    fn for_page(name: String, design: &Design, page: &Page, assumed: &Assumed) -> Self {
        let mut remarks = vec![format!("Shows the page `{}`, with its samples.", page.name)];
        for line in page.text(&design.font) {
            remarks.push(format!("  |{line}|"));
        }
        Self {
            name,
            remarks,
            kind: "send",
            parameters: &[],
            takes_a_word: false,
            table: Stream::of(design, page, assumed).packed(),
        }
    }

    fn for_field(name: String, design: &Design, field: &Field) -> Self {
        let shows = &field.shows;
        let mut table = stream::address(field.line, field.column);
        table.push(stream::attribute(field.colour, field.blink));
        table.extend(shows.table(&design.font).unwrap_or_default());

        let mut remarks = vec![format!("Changes its {} `{}`.", shows.kind(), field.name)];
        if let Shows::Choice { words, .. } = shows {
            for (index, word) in words.iter().enumerate() {
                remarks.push(format!("  {index}: {word}"));
            }
        }
        Self {
            name,
            remarks,
            kind: shows.kind(),
            parameters: shows.parameters(),
            takes_a_word: matches!(shows, Shows::Counter { .. }),
            table,
        }
    }

    /// The table as rows of hexadecimal numbers, each of which starts with `hex_prefix`.
    pub fn table_rows(&self, hex_prefix: &str) -> Vec<String> {
        let number = |byte: &u8| format!("{hex_prefix}{byte:02X}");
        let row = |bytes: &[u8]| bytes.iter().map(number).collect::<Vec<_>>().join(", ");
        self.table.chunks(BYTES_PER_ROW).map(row).collect()
    }
}
