//! Which board a part works for.

use crate::machine::bus::Bus;
use crate::machine::running::Machine;

/// The name of the processor on a part's board. A part that is on no board, such as a button, belongs to the board
/// that its output is wired to.
pub fn processor_of<'a>(machine: &'a Machine, part: &str) -> Option<&'a str> {
    if let Some(cpu) = machine.cpu_of(part) {
        return Some(cpu.name);
    }
    let entity = machine.part(part).ok()?.id();
    let wires = machine.world().resource::<Bus>().wires();
    let cpu = wires
        .filter(|wire| wire.from.part == entity)
        .find_map(|wire| machine.cpu_of(machine.name_of(wire.to.part)))?;
    Some(cpu.name)
}
