//! Exports a design as assembly or C.
//!
//! There is a routine for each page and each live field. Every routine is a table, and a call that
//! hands the table to the firmware library's `overlay.s`.

mod assembly;
mod c;
mod identifiers;
mod routine;

#[cfg(test)]
pub use identifiers::names;
pub use identifiers::word;

use crate::chips::upd6144::Assumed;
use crate::scene::design::Design;
use crate::workbench::project::{Language, comment};
use routine::routines;
use std::collections::BTreeSet;

/// These are more than `overlay.s` takes, and more than the code of a routine takes in either language.
const LIBRARY_BYTES: usize = 512;
const CODE_BYTES: usize = 64;

/// The routines and their library take no more ROM than this.
pub fn most_bytes(design: &Design) -> usize {
    let mut bytes = LIBRARY_BYTES;
    for routine in routines(design, &Assumed::default()) {
        bytes += CODE_BYTES + routine.table.len();
    }
    bytes
}

/// The whole design as one source file.
pub fn write(design: &Design, assumed: &Assumed, language: Language) -> String {
    let routines = routines(design, assumed);
    let library_routines: BTreeSet<&str> = routines.iter().map(|routine| routine.kind).collect();
    let has_fields = design.pages.iter().any(|page| !page.fields.is_empty());

    let title = format!(
        "The overlay `{}`, from Overscan. Link it with overlay.s and osd.s.",
        design.name
    );
    let mut text = comment(language, &title);
    text += "\n";
    for kind in library_routines {
        text += &match language {
            Language::Asm => assembly::import_routine(kind),
            Language::C => c::declare_routine(kind),
        };
    }
    if has_fields {
        text += match language {
            Language::Asm => assembly::IMPORT_VALUES,
            Language::C => c::DECLARE_VALUES,
        };
    }
    for routine in &routines {
        text += "\n";
        for remark in &routine.remarks {
            text += &comment(language, remark);
        }
        text += &match language {
            Language::Asm => assembly::definition(routine),
            Language::C => c::definition(routine),
        };
    }
    text
}

/// The C header that declares the routines.
pub fn header(design: &Design) -> String {
    let mut text = comment(Language::C, "The routines of design.c.");
    text += "\n";
    for routine in routines(design, &Assumed::default()) {
        text += &format!("{};\n", c::prototype(&routine));
    }
    text
}
