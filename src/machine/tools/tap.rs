//! Lets an instrument read the signal that any video part gives.

use crate::error::{Error, Result};
use crate::machine::chain::{Chain, Signal, VideoPorts};
use crate::machine::running::{Machine, pick};
use crate::video::RgbLines;
use crate::video::ntsc::{Composite, Line, SVideo};

pub const RGB: &str = RgbLines::KIND;
pub const COMPOSITE: &str = Composite::KIND;

/// One line of a tapped signal.
pub enum Tapped<'a> {
    Composite(&'a Composite),
    SVideo(&'a SVideo),
    Rgb(&'a RgbLines),
}

/// The parts that give a picture in some form.
pub fn names(machine: &Machine) -> Vec<&str> {
    machine
        .with::<VideoPorts>()
        .filter(|ports| [COMPOSITE, SVideo::KIND, RGB].contains(&ports.item.output))
        .map(|ports| ports.name)
        .collect()
}

/// The kind of signal that a part gives.
pub fn output_kind(machine: &Machine, name: &str) -> Result<&'static str> {
    let stages = machine.with::<VideoPorts>();
    Ok(pick(stages, "video part", Some(name))?.item.output)
}

/// The nearest part that gives composite video, from this one back towards the source.
pub fn composite_before<'a>(machine: &'a Machine, name: &str) -> Option<&'a str> {
    let mut part = machine.part(name).ok()?.id();
    loop {
        let ports = machine.world().get::<VideoPorts>(part)?;
        if ports.output == COMPOSITE {
            return Some(machine.name_of(part));
        }
        let main_input = ports.inputs.iter().position(|input| !input.is_optional)?;
        part = ports.feeders[main_input]?;
    }
}

/// Chooses the part to read, which then runs whenever pictures are wanted.
pub fn set(machine: &mut Machine, name: Option<&str>) -> Result<()> {
    let part = match name {
        Some(name) => match machine.part(name) {
            Ok(part) => Some(part.id()),
            Err(_) => return Err(Error::unknown("video part", name, names(machine))),
        },
        None => None,
    };
    machine.world_mut().resource_mut::<Chain>().set_tap(part);
    Ok(())
}

/// What the tapped part gave in the line that has just ended.
pub fn last_line(machine: &Machine) -> Option<Tapped<'_>> {
    let chain = machine.world().resource::<Chain>();
    let line = Line(machine.line().0.checked_sub(1)?);
    if let Some(composite) = chain.tapped(line) {
        return Some(Tapped::Composite(composite));
    }
    if let Some(s_video) = chain.tapped(line) {
        return Some(Tapped::SVideo(s_video));
    }
    chain.tapped(line).map(Tapped::Rgb)
}
