//! Watching pins. A probe is no part of the machine, and changes nothing in it.

use crate::error::{Error, Result};
use crate::machine::bus::{Bus, Change};
use crate::machine::running::Machine;
use crate::machine::wire::{OutputPin, Pins};
use crate::signal::{Edge, Inputs, is_high};
use crate::time::Time;

/// An output that can pull a probed pin low.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Driver {
    output: OutputPin,
    is_inverted: bool,
    delay: Time,
}

impl Driver {
    /// The edge that a change gives the probed pin, if it gives one.
    fn edge_from(&self, change: &Change) -> Option<Edge> {
        let bit = self.output.bit;
        if change.socket != self.output.socket || !is_high(change.changed, bit) {
            return None;
        }
        Some(Edge {
            time: change.time + self.delay,
            level: is_high(change.outputs, bit) != self.is_inverted,
        })
    }
}

/// A pin that has a wire or a cable.
#[derive(Clone)]
struct WiredPin {
    /// As `part.pin`.
    name: String,
    drivers: Vec<Driver>,
}

/// The name of every pin that has a wire or a cable.
pub fn pin_names(machine: &Machine) -> Vec<String> {
    wired_pins(machine)
        .into_iter()
        .map(|pin| pin.name)
        .collect()
}

fn wired_pins(machine: &Machine) -> Vec<WiredPin> {
    let bus = machine.world().resource::<Bus>();
    let mut wired = Vec::new();
    for part in machine.with::<Pins>() {
        let pinout = part.item.pinout;
        let inputs = pinout.inputs.iter();
        let only_inputs = inputs.filter(|name| !pinout.outputs.contains(name));
        for name in pinout.outputs.iter().chain(only_inputs) {
            if let Some(drivers) = drivers_of(bus, part.item, name) {
                let name = format!("{}.{name}", part.name);
                wired.push(WiredPin { name, drivers });
            }
        }
    }
    wired
}

/// `None` if the pin has no wire. A pin that goes both ways is low if its own part, or any other,
/// pulls it low.
fn drivers_of(bus: &Bus, pins: &Pins, name: &str) -> Option<Vec<Driver>> {
    let input = pins.input(name);
    let output = pins.output(name);
    let mut drivers = Vec::new();
    let mut drives_a_wire = false;
    for wire in bus.wires() {
        drives_a_wire |= Some(wire.from) == output;
        if Some(wire.to) == input {
            drivers.push(Driver {
                output: wire.from,
                is_inverted: wire.is_inverted,
                delay: wire.delay,
            });
        }
    }
    if drivers.is_empty() && !drives_a_wire {
        return None;
    }
    drivers.extend(output.map(|output| Driver {
        output,
        is_inverted: false,
        delay: Time::ZERO,
    }));
    Some(drivers)
}

/// One probed pin.
struct Channel {
    pin: WiredPin,
    /// The pin is input 0 of these, which merges its drivers' edges.
    merged: Inputs,
}

impl Channel {
    fn new(pin: WiredPin, bus: &Bus) -> Self {
        let mut merged = Inputs::default();
        for driver in &pin.drivers {
            if bus.output_is_high(driver.output) == driver.is_inverted {
                merged.add_low_drivers(0, 1);
            }
        }
        Self { pin, merged }
    }

    fn level(&self) -> bool {
        is_high(self.merged.levels(), 0)
    }
}

/// An edge on one of a probe's pins.
#[derive(Clone, Copy, Debug)]
pub struct ProbedEdge {
    /// The pin's index among the names that the probe was made with.
    pub pin: usize,
    pub edge: Edge,
}

/// Gives the edges on some pins, a line at a time.
pub struct Probe {
    channels: Vec<Channel>,
    edges: Vec<ProbedEdge>,
    wiring_version: u32,
}

impl Probe {
    /// Each name is a `part.pin` that has a wire.
    pub fn new(machine: &Machine, names: &[impl AsRef<str>]) -> Result<Self> {
        let bus = machine.world().resource::<Bus>();
        let wired = wired_pins(machine);
        let mut channels = Vec::new();
        for name in names {
            let name = name.as_ref();
            let Some(pin) = wired.iter().find(|pin| pin.name == name) else {
                let known = wired.iter().map(|pin| pin.name.as_str());
                return Err(Error::unknown("wired pin", name, known));
            };
            channels.push(Channel::new(pin.clone(), bus));
        }
        Ok(Self {
            channels,
            edges: Vec::new(),
            wiring_version: bus.wiring_version(),
        })
    }

    /// Whether a pin is high, as far as edges have been collected.
    pub fn level(&self, pin: usize) -> bool {
        self.channels[pin].level()
    }

    /// Call after every line. Gives that line's edges in time order.
    pub fn collect(&mut self, machine: &Machine) -> &[ProbedEdge] {
        let bus = machine.world().resource::<Bus>();
        self.edges.clear();
        for (pin, channel) in self.channels.iter_mut().enumerate() {
            for change in bus.last_changes() {
                for driver in &channel.pin.drivers {
                    if let Some(edge) = driver.edge_from(change) {
                        channel.merged.push(0, edge);
                    }
                }
            }
            while channel.merged.next_edge() < bus.now() {
                let time = channel.merged.next_edge();
                let before = channel.level();
                channel.merged.arrive(time);
                let level = channel.level();
                if level != before {
                    let edge = Edge { time, level };
                    self.edges.push(ProbedEdge { pin, edge });
                }
            }
        }
        self.edges.sort_by_key(|probed| probed.edge.time);
        if self.wiring_version != bus.wiring_version() {
            self.follow_wiring(machine);
        }
        &self.edges
    }

    /// Looks for each pin's drivers again. A pin that has lost all its wires shows as high.
    fn follow_wiring(&mut self, machine: &Machine) {
        let bus = machine.world().resource::<Bus>();
        self.wiring_version = bus.wiring_version();
        let wired = wired_pins(machine);
        for (pin, channel) in self.channels.iter_mut().enumerate() {
            let found = wired.iter().find(|other| other.name == channel.pin.name);
            let drivers = found.map_or(Vec::new(), |found| found.drivers.clone());
            if drivers == channel.pin.drivers {
                continue;
            }
            let before = channel.level();
            let name = std::mem::take(&mut channel.pin.name);
            *channel = Channel::new(WiredPin { name, drivers }, bus);
            if channel.level() != before {
                let edge = Edge {
                    time: bus.now(),
                    level: channel.level(),
                };
                self.edges.push(ProbedEdge { pin, edge });
            }
        }
    }
}
