//! A design as assembly or C: a routine for each page and each live field, on `lib/overlay.s`.

use super::stream::{Stream, attribute};
use super::{Design, Field, Shows};
use crate::chips::upd6144::Assumed;
use crate::workbench::project::{Language, comment};
use std::collections::HashSet;

/// Three words of this length stay within cc65's 64 characters.
const LONGEST_WORD: usize = 16;

/// The names of a page's routines.
pub struct Names {
    pub show: String,
    pub fields: Vec<String>,
}

/// Whatever the design calls things, these are distinct identifiers that are no keyword and none of the library's.
pub fn names(design: &Design) -> Vec<Names> {
    let word = |name: &str| {
        let pieces: Vec<_> = name
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|piece| !piece.is_empty())
            .collect();
        pieces
            .join("_")
            .to_lowercase()
            .chars()
            .take(LONGEST_WORD)
            .collect::<String>()
    };
    let prefix = Some(word(&design.name))
        .filter(|name| name.starts_with(char::is_alphabetic))
        .unwrap_or("design".into());
    let mut taken = HashSet::new();
    let mut unique = |name: String| {
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        [name.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| taken.insert(name.clone()))
            .unwrap_or_default()
    };
    let names = design.pages.iter().map(|page| Names {
        show: unique(format!("{prefix}_show_{}", word(&page.name))),
        fields: (page.fields.iter())
            .map(|field| {
                unique(format!(
                    "{prefix}_set_{}_{}",
                    word(&page.name),
                    word(&field.name)
                ))
            })
            .collect(),
    });
    names.collect()
}

struct Routine {
    name: String,
    remarks: Vec<String>,
    /// The library's routine, without `overlay_`.
    kind: &'static str,
    parameters: &'static [&'static str],
    table: Vec<u8>,
}

fn routines(design: &Design, assumed: &Assumed) -> Vec<Routine> {
    let mut routines = Vec::new();
    for (page, names) in design.pages.iter().zip(names(design)) {
        let mut remarks = vec![format!("Shows the page `{}`, with its samples.", page.name)];
        for line in page.cells(&design.font) {
            remarks.push(format!(
                "  |{}|",
                String::from_iter(line.map(|cell| design.font.character(cell.code)))
            ));
        }
        let table = Stream::of(design, page, assumed).packed();
        routines.push(Routine {
            name: names.show,
            remarks,
            kind: "send",
            parameters: &[],
            table,
        });
        for (field, name) in page.fields.iter().zip(names.fields) {
            let Field {
                line,
                column,
                colour,
                blink,
                ref shows,
                ..
            } = *field;
            let mut table = vec![
                0x90 | line as u8,
                0xA0 | column as u8,
                attribute(colour, blink),
            ];
            table.extend(shows.table(&design.font).unwrap_or_default());
            let mut remarks = vec![format!("Changes its {} `{}`.", shows.kind(), field.name)];
            if let Shows::Choice { words, .. } = shows {
                remarks.extend(
                    words
                        .iter()
                        .enumerate()
                        .map(|(index, word)| format!("  {index}: {word}")),
                );
            }
            routines.push(Routine {
                name,
                remarks,
                kind: shows.kind(),
                parameters: shows.parameters(),
                table,
            });
        }
    }
    routines
}

pub fn write(design: &Design, assumed: &Assumed, language: Language) -> String {
    let routines = routines(design, assumed);
    let mut text = comment(
        language,
        &format!(
            "The overlay `{}`, from Overscan. Link it with overlay.s and osd.s.",
            design.name
        ),
    );
    let mut kinds: Vec<_> = routines.iter().map(|routine| routine.kind).collect();
    kinds.sort_unstable();
    kinds.dedup();
    text += "\n";
    for kind in &kinds {
        text += &match language {
            Language::Asm => format!("        .import overlay_{kind}\n"),
            Language::C => {
                format!("void __fastcall__ overlay_{kind}(const unsigned char *table);\n")
            }
        };
    }
    if kinds.len() > 1 {
        text += [
            "        .import overlay_values\n",
            "extern unsigned char overlay_values[3];\n",
        ][language as usize];
    }
    for routine in &routines {
        text += "\n";
        text.extend(
            routine
                .remarks
                .iter()
                .map(|remark| comment(language, remark)),
        );
        text += &if language == Language::C {
            routine.c()
        } else {
            routine.assembly()
        };
    }
    text
}

/// The prototypes of the routines in C.
pub fn header(design: &Design) -> String {
    let prototypes = routines(design, &Assumed::default())
        .into_iter()
        .map(|routine| format!("{};\n", routine.prototype()));
    [
        comment(Language::C, "The routines of design.c."),
        "\n".into(),
    ]
    .into_iter()
    .chain(prototypes)
    .collect()
}

impl Routine {
    fn rows(&self, indent: &str, byte: fn(&u8) -> String, ending: &str) -> String {
        let row = |bytes: &[u8]| {
            format!(
                "{indent}{}{ending}\n",
                bytes.iter().map(byte).collect::<Vec<_>>().join(", ")
            )
        };
        self.table.chunks(12).map(row).collect()
    }

    fn assembly(&self) -> String {
        let (Self { name, kind, .. }, mut text) = (self, String::new());
        let inputs = if *kind == "counter" {
            &["count's low byte", "its high byte"]
        } else {
            self.parameters
        };
        text += &inputs
            .iter()
            .zip("AXY".chars())
            .fold(";".into(), |text: String, (input, register)| {
                format!("{text} {register}: {input}.")
            });
        text += &format!(" Clobbers A, X and Y.\n        .export {name}\n.proc   {name}\n");
        for (offset, register) in "axy".chars().take(inputs.len()).enumerate() {
            text += &format!("        st{register}     overlay_values+{offset}\n");
        }
        text += &format!(
            "        lda     #<table\n        ldx     #>table\n        jmp     overlay_{kind}\ntable:\n"
        );
        text + &self.rows("        .byte   ", |byte| format!("${byte:02X}"), "") + ".endproc\n"
    }

    fn prototype(&self) -> String {
        let size = if self.kind == "counter" {
            "unsigned"
        } else {
            "unsigned char"
        };
        let parameters: Vec<_> = self
            .parameters
            .iter()
            .map(|name| format!("{size} {name}"))
            .collect();
        format!(
            "void {}({})",
            self.name,
            if parameters.is_empty() {
                "void".into()
            } else {
                parameters.join(", ")
            }
        )
    }

    fn c(&self) -> String {
        let table = self.rows("        ", |byte| format!("0x{byte:02X}"), ",");
        let mut text = format!(
            "{}\n{{\n    static const unsigned char table[] = {{\n{table}    }};\n",
            self.prototype()
        );
        let values = if self.kind == "counter" {
            &["count & 0xFF", "count >> 8"]
        } else {
            self.parameters
        };
        text.extend(
            values
                .iter()
                .enumerate()
                .map(|(offset, value)| format!("    overlay_values[{offset}] = {value};\n")),
        );
        text + &format!("    overlay_{}(table);\n}}\n", self.kind)
    }
}
