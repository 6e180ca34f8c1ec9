//! `overscan new` and `overscan registers`.

use super::{Outcome, output};
use crate::error::{Error, Result};
use crate::scene::{Changes, Scene};
use crate::workbench::project::{self, Board, Language, Project};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that is new or empty
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[arg(long, value_enum, default_value_t, ignore_case = true, alias = "scene")]
    board: Board,
    #[arg(long, value_enum, default_value_t, ignore_case = true, alias = "lang")]
    language: Language,
}

pub fn run(
    Arguments {
        folder,
        board,
        language,
    }: &Arguments,
) -> Result<Outcome> {
    Project::new(*board, *language)?.write(folder)?;
    announce(folder)
}

pub fn announce(folder: &std::path::Path) -> Result<Outcome> {
    let (scene, folder) = (folder.join("scene.ron"), folder.display());
    output::result(format_args!(
        "Started {folder}. To see it, and each change that you save:\n    overscan {}",
        scene.display()
    ));
    output::result(format_args!("To test it:\n    overscan test {folder}"));
    Ok(Outcome::Success)
}

#[derive(clap::Args)]
pub struct Registers {
    /// A scene file, or a built-in scene
    scene: PathBuf,
    #[arg(long, value_enum, default_value_t, ignore_case = true, alias = "lang")]
    language: Language,
}

pub fn registers(arguments: &Registers) -> Result<Outcome> {
    // Its firmware may be waiting for these very definitions.
    let scene = Scene::open(
        &arguments.scene,
        &Changes {
            without_firmware: true,
            ..Changes::default()
        },
    )?;
    let text = project::definitions(&scene.machine, arguments.language);
    output::result(
        text.map_err(|cause| Error::in_file(&arguments.scene, cause))?
            .trim_end(),
    );
    Ok(Outcome::Success)
}
