//! Parts with pins. One sleeps until an edge arrives, its own next event is due, or something touches it.

use super::Chip;
use super::loan::Parts;
use super::schedule::Phase;
use super::wiring::{Socket, Wiring};
use crate::chips::Inspection;
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use bevy_ecs::prelude::*;

/// A state machine with pins.
pub trait Logic: Clone + Send + Sync + 'static {
    /// The pins' names in scenes, in the order of their bits.
    const INPUTS: &[&str] = &[];
    const OUTPUTS: &[&str] = &[];
    /// The level of each input that is left unconnected.
    const RESTING: Levels = Levels::MAX;

    /// Whether it only ever wants its inputs' present levels, and not each edge.
    const IS_PASSIVE: bool = false;

    /// The inputs' first levels, which are not edges.
    fn power_on(&mut self, levels: Levels, warnings: &mut Warnings) {
        self.set_inputs(Time::ZERO, levels, warnings);
    }

    /// Called after [`advance`](Self::advance) has reached `now`.
    fn set_inputs(&mut self, _now: Time, _: Levels, _: &mut Warnings) {}

    fn outputs(&self) -> Levels {
        0
    }

    /// When it next does something by itself.
    fn next_event(&self) -> Time {
        Time::NEVER
    }

    /// Runs everything that is due before `until`.
    fn advance(&mut self, _until: Time, _: &mut Warnings) {}

    /// Says what it holds, for its inspector.
    fn inspect(&self, _: &mut Inspection) {}

    /// Its copy in a snapshot, which may leave out what only people see.
    fn saved(&self) -> Self {
        self.clone()
    }

    fn restore(&mut self, saved: &Self) {
        self.clone_from(saved);
    }
}

/// A part's [`Logic`], with its type forgotten.
#[derive(Component, Clone, Copy)]
pub struct Clocked {
    pub entity: Entity,
    pub socket: Socket,
    pub phase: Phase,
    pub power_on: fn(&mut Parts, &mut Wiring, Socket),
    run: fn(&mut Parts, &mut Wiring, Socket, Time),
}

impl Clocked {
    pub fn new<T: Logic>(entity: Entity, socket: Socket, phase: Phase) -> Self {
        Self {
            entity,
            socket,
            phase,
            power_on: |parts, wiring, socket| {
                let levels = wiring[socket].inputs.levels();
                touch(
                    parts.chip::<T>(socket),
                    wiring,
                    socket,
                    Time::ZERO,
                    |chip, warnings| {
                        chip.power_on(levels, warnings);
                    },
                );
            },
            run: |parts, wiring, socket, until| {
                catch_up(parts.chip::<T>(socket), wiring, socket, until)
            },
        }
    }

    /// Runs the part up to `until`, if it has anything to do before then. Returns whether it had.
    #[inline]
    pub fn wake(&self, parts: &mut Parts, wiring: &mut Wiring, until: Time) -> bool {
        let is_due = wiring[self.socket].due() < until;
        if is_due {
            (self.run)(parts, wiring, self.socket, until);
        }
        is_due
    }
}

/// The parts that have pins, gathered by phase for speed.
#[derive(Resource, Default)]
pub struct Roster {
    phases: [Vec<Clocked>; Phase::COUNT],
    /// By each entity's index.
    sockets: Vec<Option<Socket>>,
}

impl Roster {
    pub fn new(
        parts: impl Iterator<Item = Clocked>,
        sockets: impl Iterator<Item = (Entity, Socket)>,
    ) -> Self {
        let mut roster = Self::default();
        for (entity, socket) in sockets {
            let index = entity.index_u32() as usize;
            roster
                .sockets
                .resize(roster.sockets.len().max(index + 1), None);
            roster.sockets[index] = Some(socket);
        }
        parts.for_each(|part| roster.phases[part.phase as usize].push(part));
        roster
    }

    pub fn all(&self) -> impl Iterator<Item = &Clocked> {
        self.phases.iter().flatten()
    }

    pub fn socket_of(&self, entity: Entity) -> Option<Socket> {
        *self.sockets.get(entity.index_u32() as usize)?
    }

    #[inline]
    pub fn run(&self, phase: Phase, parts: &mut Parts, wiring: &mut Wiring, until: Time) {
        for part in &self.phases[phase as usize] {
            part.wake(parts, wiring, until);
        }
    }
}

/// A copy of a chip, since it may have slept through a timer's count. One that has run further stays where it is.
pub fn preview<T: Logic>(part: EntityRef, now: Time) -> Option<T> {
    let mut chip = part.get::<Chip<T>>()?.0.saved();
    if part.get::<Clocked>()?.phase == Phase::Cpu {
        chip.advance(now, &mut Warnings::default());
    }
    Some(chip)
}

/// Brings a chip to `now`, acts on it, and passes on what that did to its pins.
pub fn touch<T: Logic, R>(
    chip: &mut T,
    wiring: &mut Wiring,
    socket: Socket,
    now: Time,
    action: impl FnOnce(&mut T, &mut Warnings) -> R,
) -> R {
    let now = now.max(wiring[socket].now);
    catch_up(chip, wiring, socket, now);
    let result = action(chip, &mut wiring[socket].warnings);
    wiring[socket].sleep_until(chip.next_event());
    wiring.note_warnings(socket);
    wiring.drive(socket, now, chip.outputs());
    result
}

fn catch_up<T: Logic>(chip: &mut T, wiring: &mut Wiring, socket: Socket, until: Time) {
    loop {
        let connector = &mut wiring[socket];
        let now = connector.due();
        if now >= until {
            connector.now = until;
            chip.advance(until, &mut connector.warnings);
            return wiring.note_warnings(socket);
        }
        if T::IS_PASSIVE {
            chip.set_inputs(
                now,
                connector.inputs.arrive(until - Time(1)),
                &mut connector.warnings,
            );
        } else if connector.inputs.next_edge() == now {
            chip.advance(now, &mut connector.warnings);
            chip.set_inputs(now, connector.inputs.arrive(now), &mut connector.warnings);
        } else {
            chip.advance(now + Time(1), &mut connector.warnings);
        }
        connector.sleep_until(chip.next_event());
        wiring.drive(socket, now, chip.outputs());
    }
}
