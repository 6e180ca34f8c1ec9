//! `overscan check`.

use super::{Outcome, output, window};
use crate::chips::upd6144::Pins;
use crate::designer::Design;
use crate::designer::preview::Preview;
use crate::error::{Error, Result};
use crate::host::tape::{self, is_tape};
use crate::machine::Slot;
use crate::scene::capture::Capture;
use crate::scene::document::Document;
use crate::scene::player::Player;
use crate::scene::scenario::Scenario;
use crate::scene::{
    self, Changes, Scene, fonts, footage, image, pictures, samples, stream, symbols,
};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, or built-in scenes
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let outcomes = arguments.files.iter().map(|path| match check(path) {
        Ok(kind) => {
            output::result(format_args!("{}: a valid {kind}", path.display()));
            Outcome::Success
        }
        Err(error) => output::error(&error),
    });
    outcomes.max().unwrap_or(Outcome::Success)
}

/// Returns what kind of file it is.
pub(super) fn check(name: &Path) -> Result<&'static str> {
    let path = &scene::locate(name, name.into())?;
    match path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
        .as_str()
    {
        "ron" => check_document(Document::read(path)?),
        "bin" | "rom" | "hex" | "ihx" | "s19" | "s28" | "s37" | "srec" | "mot" => {
            let anywhere = Slot {
                addresses: 0..0x10000,
                fill: 0,
                holds_vectors: true,
            };
            image::read(path, &anywhere, &mut Vec::new()).map(|_| "memory image")
        }
        "png" | "jpg" | "jpeg" if fonts::read(path).is_ok() => Ok("font"),
        "png" | "jpg" | "jpeg" => pictures::read_still(path).map(|_| "picture"),
        ending if symbols::ENDINGS.contains(&ending) => symbols::read(path).map(|_| "symbol file"),
        ending if samples::ENDINGS.contains(&ending) => {
            samples::SampleFile::open(path).map(|_| "composite recording")
        }
        "vcd" => Capture::open(path, scene::capture::Format::Vcd, &mut Vec::new())?
            .play(Pins::IDLE, &mut Vec::new(), |_, _| {})
            .map(|()| "capture"),
        "osd" | "txt" => stream::read(path).map(|_| "command stream"),
        _ if is_tape(path) => check_tape(path),
        _ if footage::is_footage(path) => footage::read(path).map(|_| "video"),
        _ => {
            scene::files::read(path, scene::files::MEGABYTE)?;
            Err(Error::in_file(
                path,
                "its kind is unknown; `check` reads .ron, .bin, .hex, .s19, .dbg, .lbl, .png, .jpg, .osd, .vcd and .s16 files, tapes and videos",
            ))
        }
    }
}

fn check_tape(path: &Path) -> Result<&'static str> {
    let mut notes = Vec::new();
    tape::check(path, &mut notes)?;
    output::notes(&notes);
    Ok("tape")
}

fn check_document(document: Document) -> Result<&'static str> {
    if document.is_a("Scenario", "steps")? {
        let scenario = Scenario::parse(document)?;
        let mut scene = scenario.scene()?;
        Player::new(scenario.into(), &mut scene.machine).map(|_| "scenario")
    } else if document.is_a("Overlay", "pages")? {
        Preview::new(&Design::parse(&document)?, &[], None).map(|_| "overlay design")
    } else if document.is_a("Layout", "panes")? {
        window::check_layout(&document).map(|()| "layout")
    } else if document.is_a("Bindings", "keyboard")? {
        window::check_bindings(&document).map(|()| "bindings file")
    } else {
        output::notes(&Scene::build(&document, &Changes::default())?.notes);
        Ok("scene")
    }
}
