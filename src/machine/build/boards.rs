//! Puts the parts on their processors' buses.

use super::field_error::FieldError;
use super::workshop::Workshop;
use crate::error::{Error, Result};
use crate::machine::address::{Board, Region};
use crate::machine::layout::PartList;
use crate::machine::processor::Processor;
use crate::machine::running::Machine;
use crate::machine::wire::{Pins, Wire};
use bevy_ecs::prelude::*;

pub fn check_list(machine: &Machine, names: &[String]) -> Result<()> {
    let mut processors = 0;
    for name in names {
        if machine.part(name)?.contains::<Processor>() {
            processors += 1;
        }
    }
    if processors != 1 {
        return Err(Error::new(format!(
            "a board has one processor, and this has {processors}; \
             to share a part, list it on both boards"
        )));
    }
    Ok(())
}

/// Checks a part's addresses against those of the parts before it, and wires its interrupts.
pub fn place_on_bus(workshop: &mut Workshop, part: Entity) -> std::result::Result<(), FieldError> {
    let machine = &workshop.machine;
    let processors: Vec<Entity> = machine
        .with::<Processor>()
        .map(|processor| processor.entity)
        .filter(|&processor| workshop.share_board(processor, part))
        .collect();

    if machine.world.get::<Processor>(part).is_some() {
        let name = machine.name_of(part).to_owned();
        let boards = workshop.boards.iter();
        let listings = boards.filter(|board| board.parts.contains(&name)).count();
        if processors != [part] || listings > 1 {
            let cause = "each processor needs a list of its own in `boards`";
            return Err(FieldError::new("", cause));
        }
    }

    let Some(region) = Region::of(machine.world.entity(part)) else {
        return Ok(());
    };
    let Some(&first_processor) = processors.first() else {
        let cause = "it has an address, but is on no board with a processor";
        return Err(FieldError::new("at", cause));
    };
    for (name, other) in machine.parts().take_while(|(_, other)| other.id() != part) {
        let is_on_same_bus = |&processor: &Entity| workshop.share_board(processor, other.id());
        if let Some(theirs) = Region::of(other)
            && let Some(address) = region.clash(&theirs)
            && processors.iter().any(is_on_same_bus)
        {
            let cause = format!("`{name}` also answers at ${address:04X}");
            return Err(FieldError::new("at", cause));
        }
    }
    wire_interrupts(workshop, part, first_processor);
    Ok(())
}

fn wire_interrupts(workshop: &mut Workshop, part: Entity, processor: Entity) {
    let world = &mut workshop.machine.world;
    let pins = world.get::<Pins>(processor);
    let Some(irq) = pins.and_then(|pins| pins.input("irq")) else {
        return;
    };
    for output in &workshop.interrupts {
        if output.pin.part == part {
            world.spawn(Wire {
                is_inverted: output.is_active_high,
                ..Wire::new(output.pin, irq)
            });
        }
    }
}

/// Spawns an entity for each board that the scene lists or, if it lists none, one with every part.
pub fn spawn_boards(workshop: &mut Workshop) {
    let machine = &mut workshop.machine;
    if workshop.boards.is_empty() {
        let parts = machine.world.resource::<PartList>().0.clone();
        machine.world.spawn(Board(parts));
    }
    for list in &workshop.boards {
        let parts = list.parts.iter().filter_map(|name| machine.part(name).ok());
        let board = Board(parts.map(|part| part.id()).collect());
        machine.world.spawn((Name::new(list.name.clone()), board));
    }
}
