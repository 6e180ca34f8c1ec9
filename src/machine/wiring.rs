//! Wires, and the edges in flight on them.
//!
//! A wire is an entity. For speed, the wires are gathered into one table of routes, and an edge goes straight into
//! the queue of each pin that it reaches.

use crate::signal::{Edge, Inputs, Levels, Warnings};
use crate::time::Time;
use bevy_ecs::prelude::*;
use std::ops::{Index, IndexMut};

/// A part's place in the [`Wiring`].
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Socket(usize);

impl Socket {
    pub fn index(self) -> usize {
        self.0
    }
}

/// The names of a part's pins, in the order of their bits.
#[derive(Component, Clone, Copy, Default)]
pub struct PinNames {
    pub inputs: &'static [&'static str],
    pub outputs: &'static [&'static str],
    /// The level of each input that is left unconnected.
    pub resting: Levels,
}

/// From an output pin to an input pin.
#[derive(Component, Clone, Copy, Debug)]
pub struct Wire {
    pub from: (Socket, u8),
    pub to: (Socket, u8),
    pub inverted: bool,
    pub delay: Time,
}

/// What one part exchanges with the others.
#[derive(Clone, Debug)]
pub struct Connector {
    pub inputs: Inputs,
    outputs: Levels,
    routes: Vec<Wire>,
    /// How far the part has run. An edge sent for an earlier time arrives then.
    pub now: Time,
    /// When the part next needs to run: for an edge, or for an event of its own.
    due: Time,
    pub warnings: Warnings,
}

impl Connector {
    pub fn due(&self) -> Time {
        self.due
    }

    /// Call after taking edges or running the part, with the time of its own next event.
    pub fn sleep_until(&mut self, next_event: Time) {
        self.due = next_event.min(self.inputs.next_edge());
    }

    pub fn drives_anything(&self) -> bool {
        !self.routes.is_empty()
    }
}

#[derive(Resource, Clone, Default)]
pub struct Wiring {
    connectors: Vec<Connector>,
    /// Every change of an output during this line and the last, for probes.
    changes: [Vec<Change>; 2],
    /// The parts that have news for the firmware's account in this line.
    pub warned: Vec<Socket>,
}

/// A part's outputs taking new levels.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub socket: Socket,
    pub time: Time,
    pub changed: Levels,
    pub outputs: Levels,
}

impl Wiring {
    pub fn add_socket(&mut self) -> Socket {
        self.connectors.push(Connector {
            inputs: Inputs::new(0),
            outputs: 0,
            routes: Vec::new(),
            now: Time::ZERO,
            due: Time::NEVER,
            warnings: Warnings::default(),
        });
        Socket(self.connectors.len() - 1)
    }

    pub fn connect(&mut self, wire: Wire) {
        let level = self.level(wire.from);
        self[wire.to.0]
            .inputs
            .connect(wire.to.1, level != wire.inverted);
        self[wire.from.0].routes.push(wire);
    }

    pub fn level(&self, (socket, output): (Socket, u8)) -> bool {
        self[socket].outputs >> output & 1 != 0
    }

    pub fn wires(&self) -> impl Iterator<Item = &Wire> + Clone {
        self.connectors
            .iter()
            .flat_map(|connector| &connector.routes)
    }

    /// What changed in the line that last ended.
    pub fn changes(&self) -> &[Change] {
        &self.changes[1]
    }

    /// Call after anything that may have raised a warning.
    #[inline]
    pub fn note_warnings(&mut self, socket: Socket) {
        if self[socket].warnings.take_news() {
            self.warned.push(socket);
        }
    }

    pub fn end_line(&mut self) {
        self.changes.swap(0, 1);
        self.changes[0].clear();
    }

    /// Sets all of a part's outputs.
    #[inline]
    pub fn drive(&mut self, socket: Socket, time: Time, outputs: Levels) {
        let changed = std::mem::replace(&mut self[socket].outputs, outputs) ^ outputs;
        if changed != 0 {
            self.send(Change {
                socket,
                time,
                changed,
                outputs,
            });
        }
    }

    fn send(
        &mut self,
        change @ Change {
            socket,
            time,
            changed,
            outputs,
        }: Change,
    ) {
        self.changes[0].push(change);
        for index in 0..self[socket].routes.len() {
            let Wire {
                from: (_, from),
                to: (to, pin),
                inverted,
                delay,
            } = self[socket].routes[index];
            if changed >> from & 1 != 0 {
                let to = &mut self[to];
                let edge = Edge {
                    time: to.now.max(time + delay),
                    level: (outputs >> from & 1 != 0) != inverted,
                };
                to.inputs.push(pin, edge);
                to.due = to.due.min(edge.time);
            }
        }
    }

    /// Sets one of a part's outputs.
    pub fn drive_pin(&mut self, socket: Socket, pin: u8, edge: Edge) {
        self.drive(
            socket,
            edge.time,
            self[socket].outputs & !(1 << pin) | Levels::from(edge.level) << pin,
        );
    }
}

impl Index<Socket> for Wiring {
    type Output = Connector;
    fn index(&self, socket: Socket) -> &Connector {
        &self.connectors[socket.0]
    }
}

impl IndexMut<Socket> for Wiring {
    fn index_mut(&mut self, socket: Socket) -> &mut Connector {
        &mut self.connectors[socket.0]
    }
}
