//! Writes a design's tables as assembly, and the names that a project's own code has for what is in them.

use crate::designer::names::free_name;
use crate::designer::source::word;
use crate::scene::design::Design;
use crate::scene::design::player::{tables, values};
use crate::scene::design::source::Source;
use crate::workbench::project::{Language, comment};
use std::collections::HashSet;

const BYTES_PER_ROW: usize = 16;
const WARNING: &str = "Exporting the design writes this file again, so change the design instead.";

pub fn source(design: &Design) -> String {
    let title = format!(
        "The tables of `{}`. tables.inc describes them.",
        design.name
    );
    let mut text = comment(Language::Asm, &title);
    text += &comment(Language::Asm, WARNING);
    text += "\n        .export design\n\n        .rodata\ndesign:\n";
    for section in tables::sections(design) {
        text += &comment(Language::Asm, &section.purpose);
        for row in section.bytes.chunks(BYTES_PER_ROW) {
            let bytes: Vec<String> = row.iter().map(|byte| format!("${byte:02X}")).collect();
            text += &format!("        .byte   {}\n", bytes.join(", "));
        }
    }
    text
}

/// An include file with the number of each page and each source.
pub fn names(design: &Design, language: Language) -> String {
    let mut taken = HashSet::new();
    let mut definition = |kind: &str, name: &str, number: usize| {
        let stem = format!("{kind}_{}", word(name).to_uppercase());
        let name = free_name(&stem, '_', |name| taken.contains(name));
        taken.insert(name.clone());
        match language {
            Language::Asm => format!("{name:31} = {number}\n"),
            Language::C => format!("#define {name:31} {number}\n"),
        }
    };

    let mut text = comment(language, "The numbers of the pages and the sources.");
    text += &comment(language, WARNING);
    text += "\n";
    for (index, page) in design.pages.iter().enumerate() {
        text += &definition("PAGE", &page.name, index);
    }
    text += "\n";
    for source in design.sources() {
        let kind = match source {
            Source::Variable(_) => "VARIABLE",
            _ => "SOURCE",
        };
        let number = values::number(design, &source);
        text += &definition(kind, source.label(), number.into());
    }
    text
}
