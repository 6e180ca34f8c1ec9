//! Joins parts: by wire, by cable and by video link.

use super::field_error::FieldError;
use super::files::Files;
use super::part::PartBuilder;
use super::workshop::{Workshop, split_at_dot};
use crate::devices::cable::Cable;
use crate::error::{Error, Result};
use crate::machine::bus::Bus;
use crate::machine::chain::{VideoPorts, is_fed_by};
use crate::machine::running::pick;
use crate::machine::serial::{CableEnds, lane_levels};
use crate::machine::tools::cables::find_port;
use crate::machine::wire::{Pins, Wire};
use bevy_ecs::prelude::*;

pub fn add_wire(workshop: &mut Workshop, from: &str, to: &str) -> Result<()> {
    let wire = Wire {
        is_inverted: from.starts_with('!') != to.starts_with('!'),
        ..Wire::new(workshop.output(from)?, workshop.input(to)?)
    };
    workshop.machine.world.spawn(wire);
    Ok(())
}

pub fn add_cable(
    workshop: &mut Workshop,
    names: [&str; 2],
    has_handshake: bool,
    files: &mut dyn Files,
) -> Result<()> {
    let machine = &workshop.machine;
    let ends = CableEnds {
        ports: [find_port(machine, names[0])?, find_port(machine, names[1])?],
        has_handshake,
    };
    for (name, port) in names.iter().zip(ends.ports) {
        let mut cables = machine.with::<CableEnds>();
        if cables.any(|cable| cable.item.ports.contains(&port)) {
            return Err(Error::new(format!("`{name}` already has a cable")));
        }
    }

    let lanes = ends.lanes(&machine.world);
    let bus = machine.world.resource::<Bus>();
    let levels = lane_levels(&lanes, |lane| bus.output_is_high(lane.from));
    let resting = lane_levels(&lanes, |lane| lane.rests_high);
    let noise_seed = machine.with::<CableEnds>().count() as u32;

    let mut part = PartBuilder {
        pins: workshop.spawn(&format!("cable from {} to {}", names[0], names[1])),
        workshop,
        files,
        misuse: None,
    };
    part.chip(Cable::new(levels, resting, noise_seed))
        .insert(ends);
    Ok(())
}

pub fn add_video_link(workshop: &mut Workshop, from: &str, to: &str) -> Result<()> {
    let machine = &mut workshop.machine;
    let (from, _) = split_at_dot(from);
    let (to, input_name) = split_at_dot(to);
    let source = pick(machine.with::<VideoPorts>(), "video part", Some(from))?;
    let sink = machine.part(to)?;
    let Some(ports) = sink.get::<VideoPorts>() else {
        return Err(Error::new(format!("`{to}` has no video input")));
    };

    let kind = source.item.output;
    let index = if input_name.is_empty() {
        first_free_input(ports, kind).ok_or_else(|| {
            Error::new(format!(
                "`{from}` gives {kind}, and `{to}` has no free input for that"
            ))
        })?
    } else {
        find_input(ports, input_name)?
    };
    let wanted = ports.inputs[index].kind;
    if wanted != kind {
        return Err(Error::new(format!(
            "`{from}` gives {kind}, but `{to}.{input_name}` takes {wanted}"
        )));
    }
    if let Some(other) = ports.feeders[index] {
        let other = machine.name_of(other);
        return Err(Error::new(format!(
            "`{to}.{input_name}` is already fed by `{other}`"
        )));
    }
    let source = source.entity;
    let sink = sink.id();
    if is_fed_by(&machine.world, source, sink) {
        return Err(Error::new(format!(
            "`{from}` gets its picture from `{to}`, so this link would make a loop"
        )));
    }
    if let Some(mut ports) = machine.world.get_mut::<VideoPorts>(sink) {
        ports.feeders[index] = Some(source);
    }
    Ok(())
}

fn first_free_input(ports: &VideoPorts, kind: &str) -> Option<usize> {
    let mut inputs = ports.inputs.iter().zip(&ports.feeders);
    inputs.position(|(input, feeder)| input.kind == kind && feeder.is_none())
}

fn find_input(ports: &VideoPorts, name: &str) -> Result<usize> {
    let names = ports.inputs.iter().map(|input| input.name);
    let index = names.clone().position(|known| known == name);
    index.ok_or_else(|| Error::unknown("video input", name, names))
}

/// Checks that a part has the wires and the video links that it needs.
pub fn check_inputs(workshop: &mut Workshop, part: Entity) -> std::result::Result<(), FieldError> {
    check_needed_wires(workshop, part)?;
    let Some(ports) = workshop.machine.world.get::<VideoPorts>(part) else {
        return Ok(());
    };
    for (input, feeder) in ports.inputs.iter().zip(&ports.feeders) {
        if !input.is_optional && feeder.is_none() {
            let cause = format!(
                "nothing in `video` feeds its `{}` input, which takes {}",
                input.name, input.kind
            );
            return Err(FieldError::new("", cause));
        }
    }
    Ok(())
}

/// A part whose video output goes nowhere needs no wires.
fn check_needed_wires(
    workshop: &mut Workshop,
    part: Entity,
) -> std::result::Result<(), FieldError> {
    let is_watched = workshop
        .machine
        .with::<VideoPorts>()
        .any(|other| other.item.feeders.contains(&Some(part)));
    if !is_watched {
        return Ok(());
    }
    let world = &mut workshop.machine.world;
    for input in workshop.needed_inputs.iter().filter(|pin| pin.part == part) {
        let mut wires = world.query::<&Wire>();
        if !wires.iter(world).any(|wire| wire.to == *input)
            && let Some(pins) = world.get::<Pins>(part)
        {
            let name = pins.pinout.inputs[usize::from(input.bit)];
            let cause =
                format!("nothing in `wires` goes to its `{name}`, so it would draw nothing");
            return Err(FieldError::new("", cause));
        }
    }
    Ok(())
}
