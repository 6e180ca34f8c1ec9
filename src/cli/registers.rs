//! `overscan registers`, which prints a board's registers as definitions for its firmware.

use super::outcome::Outcome;
use super::output;
use crate::error::{Error, Result};
use crate::scene::{Changes, Scene};
use crate::workbench::project::{self, Language};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene file, or a built-in scene
    scene: PathBuf,
    #[arg(long, value_enum, default_value_t, ignore_case = true, alias = "lang")]
    language: Language,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    // The scene's firmware may not build until it has these very definitions.
    let changes = Changes {
        without_firmware: true,
        ..Changes::default()
    };
    let scene = Scene::open(&arguments.scene, &changes)?;
    let text = project::definitions(&scene.machine, arguments.language)
        .map_err(|cause| Error::in_file(&arguments.scene, cause))?;
    output::result(text.trim_end());
    Ok(Outcome::Success)
}
