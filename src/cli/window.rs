//! Everything that the commands ask of the window's code.

pub use crate::ui::Options;

use super::outcome::Outcome;
use super::scene_arguments::SceneArguments;
use crate::error::Result;
use crate::scene::Changes;
use crate::ui;

/// Shows a scene until the window is closed.
pub fn open_scene(
    arguments: &SceneArguments,
    options: &Options,
    base: &Changes,
) -> Result<Outcome> {
    let scene = arguments.open(base.clone())?;
    let ports = arguments.open_ports(&scene)?;
    ui::open(scene, ports, options, None)?;
    Ok(Outcome::Success)
}
