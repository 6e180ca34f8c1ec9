//! Puts the user's own picture or video into a scene.

use super::camera::CameraHead;
use super::{source, tuner};
use crate::error::Result;
use crate::machine::Machine;
use crate::video::sources::Programme;

/// The name of the source that shows the user's footage, in a scene with no camera.
const SOURCE_NAME: &str = "picture";

/// Puts a programme in front of the first camera. With no camera, it goes to the source called
/// `picture`, and each tuner that receives that source turns to its channel.
pub fn show(machine: &mut Machine, programme: Programme) -> Result<()> {
    if machine.chip::<CameraHead>(None).is_ok() {
        return machine.update(None, |head: &mut CameraHead| head.film(programme));
    }
    let source = source::set_programme(machine, "camera or source", SOURCE_NAME, programme)?;
    tuner::tune_to_source(machine, source);
    Ok(())
}
