//! Each part's registers and pins, by name.

use crate::chips::Inspection;
use crate::machine::address::Mapped;
use crate::machine::bus::Bus;
use crate::machine::describe::Inspector;
use crate::machine::display::ShowsText;
use crate::machine::running::Machine;
use crate::machine::serial::SerialPorts;
use crate::machine::wire::Pins;
use crate::signal::{Levels, is_high};
use bevy_ecs::prelude::*;

/// The parts that have registers, or anything else to show.
pub fn inspectable(machine: &Machine) -> Vec<&str> {
    let has_something_to_show = |part: EntityRef| {
        let Some(Inspector(describe)) = part.get() else {
            return false;
        };
        part.contains::<Mapped>()
            || part.contains::<SerialPorts>()
            || part.contains::<ShowsText>()
            || !describe(part, machine.now()).is_empty()
    };
    machine
        .parts()
        .filter(|&(_, part)| has_something_to_show(part))
        .map(|(name, _)| name)
        .collect()
}

/// A part's first address on its bus.
pub fn address_of(machine: &Machine, name: &str) -> Option<u16> {
    let Mapped(addresses) = machine.part(name).ok()?.get()?;
    Some(*addresses.start())
}

/// What a part says of itself, followed by its addresses and the levels of its pins.
pub fn inspect(machine: &Machine, name: &str) -> Inspection {
    let mut inspection = Inspection::default();
    let Ok(part) = machine.part(name) else {
        return inspection;
    };
    let Some(pins) = part.get::<Pins>() else {
        return inspection;
    };
    let connector = machine.world().resource::<Bus>().connector(pins.socket);

    if let Some(Inspector(describe)) = part.get() {
        // The debugger may have stopped the processor in the middle of a line.
        let now = machine.cpu_of(name).map_or(machine.now(), |cpu| cpu.time());
        inspection = describe(part, now.max(connector.now));
    }
    if let Some(Mapped(addresses)) = part.get() {
        let range = format!("${:04X}-${:04X}", addresses.start(), addresses.end());
        inspection.add("At", range);
    }
    let inputs = connector.inputs.levels();
    add_pins(&mut inspection, "Inputs", pins.pinout.inputs, inputs);
    let outputs = connector.outputs();
    add_pins(&mut inspection, "Outputs", pins.pinout.outputs, outputs);
    inspection
}

fn add_pins(inspection: &mut Inspection, title: &str, names: &[&str], levels: Levels) {
    let mut pins = Vec::new();
    for (bit, name) in (0..).zip(names) {
        if !name.is_empty() {
            pins.push(format!("{name}={}", u8::from(is_high(levels, bit))));
        }
    }
    if !pins.is_empty() {
        inspection.add(title, pins.join(" "));
    }
}
