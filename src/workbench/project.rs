//! A new firmware project, and a board's register definitions.

use crate::error::{Error, Result};
use crate::host::export;
use crate::machine::Machine;
use crate::machine::tools::definitions::{Definition, Section, Value, sections};
use crate::scene::document::Document;
use crate::scene::{Changes, Origin, Scene, files};
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
pub enum Board {
    #[default]
    Tv,
    Camcorder,
}

#[derive(Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
pub enum Language {
    #[default]
    Asm,
    C,
}

/// Files by their names within its folder.
pub struct Project(pub Vec<(String, Vec<u8>)>);

pub fn template(name: &str) -> Result<String> {
    let file = files::FIRMWARE
        .get_file(name)
        .and_then(|file| file.contents_utf8());
    file.map(Into::into)
        .ok_or_else(|| Error::new(format!("{name} is not inside the program")))
}

impl Project {
    pub fn new(board: Board, language: Language) -> Result<Self> {
        Self::with_sources(board, language, &[])
    }

    /// The scene names the extra sources, and the caller adds them.
    pub fn with_sources(board: Board, language: Language, extra: &[&str]) -> Result<Self> {
        let name = ["tv", "camcorder"][board as usize];
        let scene = files::read_text(&Origin::built_in(name).path)?;
        let machine =
            Scene::build(&Document::new(name.as_ref(), &scene), &Changes::default())?.machine;

        let (main, for_c) = match language {
            Language::Asm => ("main.s", &[][..]),
            Language::C => (
                "main.c",
                &["lib/crt0.s", "lib/bindings.s", "lib/overscan.h"][..],
            ),
        };
        let library = [
            "lib/osd.s",
            "lib/osd.inc",
            "lib/uart.s",
            "lib/uart.inc",
            "lib/remote.s",
            "lib/remote.inc",
        ];
        let library: Vec<_> = for_c.iter().chain(&library).copied().collect();
        let sources: Vec<_> = [main]
            .iter()
            .chain(extra)
            .copied()
            .chain(library.iter().copied().filter(|name| name.ends_with(".s")))
            .collect();
        let rom = format!(
            "\n            sources: {sources:?},\n            include: [\".\", \"lib\"], config: \"rom.cfg\",\n        "
        );
        let scene = scene.replace(&format!(" image: \"builtin:{name}.bin\""), &rom);

        let mut project = Self(Vec::new());
        project.set(
            "scene.ron",
            scene.split_once('\n').map_or("", |scene| scene.1),
        );
        project.set(
            "board.inc",
            definitions(&machine, Language::Asm).map_err(Error::new)?,
        );
        if language == Language::C {
            project.set(
                "board.h",
                definitions(&machine, Language::C).map_err(Error::new)?,
            );
        }
        for name in library {
            project.set(name, template(name)?);
        }
        for name in [main, "rom.cfg", "test.ron", "README.md"] {
            project.set(
                name,
                template(&format!("new/{name}"))?.replace("MAIN", main),
            );
        }
        Ok(project)
    }

    pub fn text(&self, name: &str) -> String {
        self.0
            .iter()
            .filter(|file| file.0 == name)
            .map(|file| String::from_utf8_lossy(&file.1))
            .collect()
    }

    /// Adds a file, or replaces one.
    pub fn set(&mut self, name: &str, contents: impl Into<Vec<u8>>) {
        self.0.retain(|file| file.0 != name);
        self.0.push((name.into(), contents.into()));
    }

    /// The folder must be new or empty.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let files = self.0.iter();
        export::write_folder(folder, files.map(|(name, contents)| (&**name, &**contents)))
    }
}

/// One line. Whatever the text is, it cannot end the comment or continue it.
pub fn comment(language: Language, text: &str) -> String {
    let text = text.replace(
        |c: char| !c.is_ascii_alphanumeric() && !" `.,_-|:<>+%!".contains(c),
        "#",
    );
    if language == Language::C {
        format!("/* {text} */\n")
    } else {
        format!("; {text}\n")
    }
}

pub fn definitions(machine: &Machine, language: Language) -> std::result::Result<String, String> {
    let comment = |text: &str| comment(language, text);
    let mut text = comment(
        "The registers of this board. After changing the scene, write them again with `overscan registers`.",
    );
    for Section {
        title: part,
        definitions: list,
    } in sections(machine)?
    {
        if list.is_empty() {
            continue;
        }
        text += &format!("\n{}", comment(&part));
        for Definition { name, value } in list {
            text += &match (language, value) {
                (Language::Asm, Value::Address(at)) => format!("{name:24}= ${at:04X}\n"),
                (Language::Asm, Value::Mask(mask)) => format!("{name:24}= ${mask:02X}\n"),
                (Language::Asm, Value::Number(number)) => format!("{name:24}= {number}\n"),
                (Language::C, Value::Address(at)) => {
                    format!("#define {name:23} (*(volatile unsigned char *)0x{at:04X})\n")
                }
                (Language::C, Value::Mask(mask)) => format!("#define {name:23} 0x{mask:02X}\n"),
                (Language::C, Value::Number(number)) => format!("#define {name:23} {number}UL\n"),
            };
        }
    }
    Ok(text)
}
