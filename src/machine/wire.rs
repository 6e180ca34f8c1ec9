//! Pins, and the wires between them.

use crate::signal::Levels;
use crate::time::Time;
use bevy_ecs::prelude::*;

/// A wire from a part to itself takes this long, so that one which oscillates cannot stop time.
const FEEDBACK_DELAY: Time = Time::from_ns(100);

/// A part's place on the [`Bus`](super::Bus), which holds the levels of its pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Socket(pub(super) u32);

impl Socket {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The names of a part's pins, in the order of their bits. A bit with an empty name has no pin.
#[derive(Clone, Copy, Debug)]
pub struct Pinout {
    pub inputs: &'static [&'static str],
    pub outputs: &'static [&'static str],
    /// The level of each input while no wire goes to it.
    pub resting: Levels,
}

impl Pinout {
    pub const NONE: Self = Self {
        inputs: &[],
        outputs: &[],
        resting: Levels::MAX,
    };
}

/// A part's pins, and its place on the [`Bus`](super::Bus). Every part has this component, even a
/// part with no pins.
#[derive(Component, Clone, Copy, Debug)]
#[component(immutable)]
pub struct Pins {
    pub(crate) part: Entity,
    pub(crate) socket: Socket,
    pub(crate) pinout: Pinout,
}

impl Pins {
    /// Finds an input by its name in scenes, in either case.
    pub fn input(&self, name: &str) -> Option<InputPin> {
        let bit = find_bit(self.pinout.inputs, name)?;
        Some(self.input_at(bit))
    }

    /// Finds an output by its name in scenes, in either case.
    pub fn output(&self, name: &str) -> Option<OutputPin> {
        let bit = find_bit(self.pinout.outputs, name)?;
        Some(self.output_at(bit))
    }

    pub(crate) fn input_at(&self, bit: u8) -> InputPin {
        InputPin {
            part: self.part,
            socket: self.socket,
            bit,
        }
    }

    pub(crate) fn output_at(&self, bit: u8) -> OutputPin {
        OutputPin {
            part: self.part,
            socket: self.socket,
            bit,
        }
    }
}

fn find_bit(names: &[&str], name: &str) -> Option<u8> {
    if name.is_empty() {
        return None;
    }
    let index = names
        .iter()
        .position(|known| known.eq_ignore_ascii_case(name))?;
    u8::try_from(index).ok()
}

/// One input of one part, from [`Pins::input`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InputPin {
    pub(crate) part: Entity,
    pub(crate) socket: Socket,
    pub(crate) bit: u8,
}

/// One output of one part, from [`Pins::output`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputPin {
    pub(crate) part: Entity,
    pub(crate) socket: Socket,
    pub(crate) bit: u8,
}

/// A wire from an output to an input. Each wire is an entity of its own.
///
/// Spawn, replace or remove one between two lines, and the input follows from the next line on,
/// though edges that are already on their way still arrive. An input with several wires is low while any of them is.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
#[component(immutable)]
#[non_exhaustive]
pub struct Wire {
    /// The output that drives the wire.
    pub from: OutputPin,
    /// The input that the wire drives.
    pub to: InputPin,
    /// Whether the input gets the opposite of the output's level.
    pub is_inverted: bool,
    /// How long an edge takes to go along the wire. Between two pins of one part, it takes at least 100 ns.
    pub delay: Time,
}

impl Wire {
    /// A plain wire, with no delay.
    pub fn new(from: OutputPin, to: InputPin) -> Self {
        Self {
            from,
            to,
            is_inverted: false,
            delay: Time::ZERO,
        }
    }

    /// The wire as the bus carries it.
    pub(super) fn with_feedback_delay(mut self) -> Self {
        if self.from.part == self.to.part {
            self.delay = self.delay.max(FEEDBACK_DELAY);
        }
        self
    }
}
