//! Takes the place of `window` in the `headless` build, and tells the user what to do instead.

use super::outcome::Outcome;
use super::scene_arguments::SceneArguments;
use crate::error::{Error, Result};
use crate::scene::document::Document;
use std::path::{Path, PathBuf};

const FULL_BUILD: &str = "build Overscan with its default features (`cargo build --release`)";

// The window's options are accepted, so that a command line that has them gets the explanation below.
#[derive(clap::Args)]
pub struct Options {
    #[arg(long, hide = true, alias = "debug", action = clap::ArgAction::Count)]
    demo: u8,
    #[command(flatten)]
    common: CommonOptions,
}

#[derive(clap::Args)]
pub struct CommonOptions {
    #[arg(long, hide = true)]
    bindings: Option<PathBuf>,
    #[arg(long, hide = true, aliases = ["no-crt", "no-sound"], action = clap::ArgAction::Count)]
    full_screen: u8,
}

pub fn open_scene(arguments: &SceneArguments, _: &Options) -> Result<Outcome> {
    Err(Error::new(format!(
        "this is the headless build, which has no window; use `overscan run {}` to run the scene without one, or {FULL_BUILD}",
        arguments.scene.display()
    )))
}

pub fn open_design(_file: &Path, _picture: Option<&Path>, _: &CommonOptions) -> Result<Outcome> {
    Err(Error::new(format!(
        "this is the headless build, which has no window to design in; ask for a result with --png, --sheet, --export, --judge or --project, or {FULL_BUILD}"
    )))
}

pub fn check_layout(document: &Document) -> Result<()> {
    Err(cannot_check(document, "the window's layout"))
}

pub fn check_settings(document: &Document) -> Result<()> {
    Err(cannot_check(document, "the window's settings"))
}

pub fn check_bindings(document: &Document) -> Result<()> {
    Err(cannot_check(document, "the window's bindings"))
}

fn cannot_check(document: &Document, kind: &str) -> Error {
    let cause = format!("the headless build cannot check {kind}; to do so, {FULL_BUILD}");
    Error::in_file(&document.path, cause)
}
