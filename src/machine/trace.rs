//! Outputs that change too often to go through the bus, such as a display's colours.
//!
//! No wire can carry one, and the machine never works out its edges. A probe that wants them runs a
//! [`Replica`] of the chip through each line again, so they cost nothing while nobody looks.

use super::bus::Bus;
use super::chip::{Chip, Logic};
use super::running::Machine;
use super::wire::{Pins, Socket};
use crate::signal::{Edge, Inputs, Levels, Warnings, is_high};
use crate::time::Time;
use bevy_ecs::prelude::*;
use std::ops::Range;

/// A chip with such outputs. They must follow from its pins alone, since a replica sees no bus cycles.
pub trait Traced: Logic {
    /// The outputs' names for probes. The first is the lowest bit of the levels.
    const TRACED_OUTPUTS: &[&str];

    /// A copy of the chip on which [`trace`](Self::trace) can be called.
    fn copy_for_tracing(&self) -> Self;

    /// Adds to `trace` the outputs' levels through a span in which no input changes.
    fn trace(&mut self, span: Range<Time>, trace: &mut Trace);
}

/// Turns a series of levels into edges.
#[derive(Default)]
pub struct Trace {
    levels: Levels,
    edges: Vec<TracedEdge>,
}

#[derive(Clone, Copy, Debug)]
pub struct TracedEdge {
    /// The output's index among [`Traced::TRACED_OUTPUTS`].
    pub bit: u8,
    pub edge: Edge,
}

impl Trace {
    /// The latest levels. They are all low until a line has been traced.
    pub fn levels(&self) -> Levels {
        self.levels
    }

    /// Calls must come in time order.
    pub fn set_levels(&mut self, time: Time, levels: Levels) {
        let mut changed = self.levels ^ levels;
        self.levels = levels;
        while changed != 0 {
            let bit = changed.trailing_zeros() as u8;
            changed &= !(1 << bit);
            let level = is_high(levels, bit);
            self.edges.push(TracedEdge {
                bit,
                edge: Edge { time, level },
            });
        }
    }
}

/// Marks a part whose chip is [`Traced`].
#[derive(Component, Clone, Copy)]
pub struct TracedOutputs {
    pub names: &'static [&'static str],
    copy_chip: fn(EntityRef) -> Option<Box<dyn ChipCopy>>,
}

impl TracedOutputs {
    pub fn of<T: Traced>() -> Self {
        Self {
            names: T::TRACED_OUTPUTS,
            copy_chip: |part| Some(Box::new(part.get::<Chip<T>>()?.copy_for_tracing())),
        }
    }
}

/// A copy of a [`Traced`] chip of any kind.
trait ChipCopy: Send + Sync {
    /// Takes the chip through a line, and through the edges that reach it in that line.
    fn run(&mut self, line: Range<Time>, inputs: &mut Inputs, trace: &mut Trace);
}

impl<T: Traced> ChipCopy for T {
    fn run(&mut self, line: Range<Time>, inputs: &mut Inputs, trace: &mut Trace) {
        // The real chip has already raised any warnings.
        let mut warnings = Warnings::default();
        let mut now = line.start;
        while now < line.end {
            if inputs.next_edge() <= now {
                self.set_inputs(now, inputs.arrive(now), &mut warnings);
            }
            let until = inputs.next_edge().min(line.end);
            self.trace(now..until, trace);
            self.advance(until, &mut warnings);
            now = until;
        }
    }
}

/// A part as it was at the start of a line.
struct LineStart {
    time: Time,
    socket: Socket,
    chip: Box<dyn ChipCopy>,
    inputs: Inputs,
}

impl LineStart {
    /// Gives `None` if the debugger has halted the machine inside the line.
    fn of(machine: &Machine, entity: Entity) -> Option<Self> {
        let bus = machine.world().resource::<Bus>();
        if bus.is_halting() {
            return None;
        }
        let part = machine.world().get_entity(entity).ok()?;
        let socket = part.get::<Pins>()?.socket;
        Some(Self {
            time: bus.now(),
            socket,
            chip: (part.get::<TracedOutputs>()?.copy_chip)(part)?,
            inputs: bus.connector(socket).inputs.clone(),
        })
    }

    /// Runs the line that has just ended, with the same edges as the real part had.
    fn run(mut self, bus: &Bus, trace: &mut Trace) {
        for wire in bus.wires().filter(|wire| wire.to.socket == self.socket) {
            for change in bus.last_changes() {
                if change.socket == wire.from.socket && is_high(change.changed, wire.from.bit) {
                    let edge = Edge {
                        time: change.time + wire.delay,
                        level: is_high(change.outputs, wire.from.bit) != wire.is_inverted,
                    };
                    self.inputs.push(wire.to.bit, edge);
                }
            }
        }
        self.chip.run(self.time..bus.now(), &mut self.inputs, trace);
    }
}

/// Follows one part a line behind the machine, and gives the edges of its traced outputs.
///
/// The chip is copied afresh for every line, so a rewind or a new font cannot leave the replica behind.
pub struct Replica {
    part: Entity,
    line_start: Option<LineStart>,
    trace: Trace,
}

impl Replica {
    pub fn new(machine: &Machine, part: Entity) -> Self {
        Self {
            part,
            line_start: LineStart::of(machine, part),
            trace: Trace::default(),
        }
    }

    pub fn part(&self) -> Entity {
        self.part
    }

    /// Call after every line. Gives that line's edges in time order.
    pub fn collect(&mut self, machine: &Machine) -> &[TracedEdge] {
        let bus = machine.world().resource::<Bus>();
        self.trace.edges.clear();
        if let Some(line_start) = self.line_start.take()
            && line_start.time + Time::LINE == bus.now()
        {
            line_start.run(bus, &mut self.trace);
        }
        self.line_start = LineStart::of(machine, self.part);
        &self.trace.edges
    }
}
