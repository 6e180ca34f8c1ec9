//! Watching pins. A probe is no part of the machine, and changes nothing in it.

use super::serial::{self, End};
use super::wiring::{PinNames, Socket, Wire, Wiring};
use super::{Chip, Machine};
use crate::chips::serial::Settings;
use crate::chips::upd6144::Upd6144;
use crate::devices::analyser::{OsdDecoder, SerialDecoder};
use crate::error::unknown;
use crate::signal::{Edge, Inputs};
use crate::time::Time;
use bevy_ecs::prelude::*;

/// What a pin speaks.
pub enum Protocol {
    Levels,
    Serial(SerialLine),
    /// It is a µPD6144's STB. The decoder also needs these two pins, DATA and CLK.
    Osd(OsdDecoder, [String; 2]),
}

/// A port's TX or RX.
#[derive(Clone, Copy)]
pub struct SerialLine {
    end: End,
    is_tx: bool,
}

impl SerialLine {
    /// A decoder that waits for the character now on the line to end, and so cannot mistake a data bit for a start bit.
    pub fn decoder(&self, machine: &Machine, level: bool) -> SerialDecoder {
        let free_at = self
            .end
            .settings(machine.world.entity(self.end.entity))
            .free_at[usize::from(!self.is_tx)];
        // A start bit may be in the cable, where the receiver has yet to see it.
        let in_flight = self
            .settings(machine)
            .filter(|_| !level && free_at < machine.now() + Time::LINE);
        SerialDecoder::starting_at(in_flight.map_or(free_at, |Settings { rate, format }| {
            machine.now() + rate.bit_time() * u64::from(format.payload_bits() + 1)
        }))
    }

    pub fn settings(&self, machine: &Machine) -> Option<Settings> {
        let settings = self.end.settings(machine.world.entity(self.end.entity));
        if self.is_tx { settings.tx } else { settings.rx }
    }
}

/// One pin, as the wires that decide its level.
struct Tap {
    wires: Vec<Wire>,
    pin: Inputs,
}

pub struct Probe {
    taps: Vec<Tap>,
    edges: Vec<(usize, Edge)>,
}

impl Probe {
    /// Each name is a `part.pin` that has a wire.
    pub fn new(machine: &Machine, names: &[impl AsRef<str>]) -> Result<Self, String> {
        let (wiring, pins) = (machine.world.resource::<Wiring>(), machine.wired_pins());
        let tap = |name: &str| {
            let found = pins.iter().find(|pin| pin.0 == name);
            let wires = found
                .ok_or_else(|| unknown("wired pin", name, pins.iter().map(|pin| pin.0.as_str())))?
                .1
                .clone();
            let mut pin = Inputs::new(0);
            wires
                .iter()
                .for_each(|wire| pin.connect(0, wiring.level(wire.from) != wire.inverted));
            Ok(Tap { wires, pin })
        };
        Ok(Self {
            taps: names
                .iter()
                .map(|name| tap(name.as_ref()))
                .collect::<Result<_, String>>()?,
            edges: Vec::new(),
        })
    }

    pub fn level(&self, index: usize) -> bool {
        self.taps[index].pin.levels() != 0
    }

    /// Call after every line. Gives that line's edges in time order, each with the index of its pin.
    pub fn collect(&mut self, machine: &Machine) -> &[(usize, Edge)] {
        let (changes, now) = (machine.world.resource::<Wiring>().changes(), machine.now());
        self.edges.clear();
        for (index, Tap { wires, pin }) in self.taps.iter_mut().enumerate() {
            for (change, wire) in changes
                .iter()
                .flat_map(|change| wires.iter().map(move |wire| (change, wire)))
            {
                if change.socket == wire.from.0 && change.changed >> wire.from.1 & 1 != 0 {
                    pin.push(
                        0,
                        Edge {
                            time: change.time + wire.delay,
                            level: (change.outputs >> wire.from.1 & 1 != 0) != wire.inverted,
                        },
                    );
                }
            }
            while pin.next_edge() < now {
                let (time, before) = (pin.next_edge(), pin.levels());
                if pin.arrive(time) != before {
                    self.edges.push((
                        index,
                        Edge {
                            time,
                            level: before == 0,
                        },
                    ));
                }
            }
        }
        self.edges.sort_by_key(|edge| edge.1.time);
        &self.edges
    }
}

impl Machine {
    /// The name of every pin that has a wire or a cable.
    pub fn pin_names(&self) -> Vec<String> {
        self.wired_pins().into_iter().map(|pin| pin.0).collect()
    }

    /// A serial port's TX, or its RX.
    pub fn port_pin(&self, port: &str, pin: &str) -> Result<String, String> {
        let end = serial::find_port(&self.world, &self.parts, port)?;
        Ok(format!(
            "{}.{}",
            port.split('.').next().unwrap_or(port),
            end.pin_name(pin)
        ))
    }

    pub fn protocol(&self, pin: &str) -> Protocol {
        let (part, name) = pin.split_once('.').unwrap_or_default();
        let Some(&(_, entity)) = self.parts.iter().find(|known| known.0 == part) else {
            return Protocol::Levels;
        };
        if let Some(Chip(osd)) = self
            .world
            .get::<Chip<Upd6144>>(entity)
            .filter(|_| name == "stb")
        {
            let decoder = OsdDecoder::new(
                osd.pins(),
                osd.options().assumed.msb_first,
                osd.is_in_bank_1(),
            );
            return Protocol::Osd(decoder, ["data", "clk"].map(|pin| format!("{part}.{pin}")));
        }
        let ends = serial::ports(&self.world, &self.parts)
            .into_iter()
            .map(|port| port.1)
            .filter(|end| end.entity == entity);
        let mut lines = ends.flat_map(|end| [true, false].map(|is_tx| SerialLine { end, is_tx }));
        lines
            .find(|line| line.end.pin_name(if line.is_tx { "tx" } else { "rx" }) == name)
            .map_or(Protocol::Levels, Protocol::Serial)
    }

    /// A pin that goes both ways is low if its own part or any other pulls it low.
    fn wired_pins(&self) -> Vec<(String, Vec<Wire>)> {
        let (wires, mut pins) = (self.world.resource::<Wiring>().wires(), Vec::new());
        for (part, entity) in &self.parts {
            let (Some(&socket), Some(names)) = (
                self.world.get::<Socket>(*entity),
                self.world.get::<PinNames>(*entity),
            ) else {
                continue;
            };
            let only_inputs = names
                .inputs
                .iter()
                .filter(|name| !names.outputs.contains(name));
            // A cable's own pins have no names.
            for name in names
                .outputs
                .iter()
                .chain(only_inputs)
                .filter(|name| !name.is_empty())
            {
                let place = |names: &[&str]| {
                    names
                        .iter()
                        .position(|known| known == name)
                        .map(|bit| (socket, bit as u8))
                };
                let (input, output) = (place(names.inputs), place(names.outputs));
                let mut sources: Vec<_> = wires
                    .clone()
                    .filter(|wire| Some(wire.to) == input)
                    .copied()
                    .collect();
                if !sources.is_empty() || wires.clone().any(|wire| Some(wire.from) == output) {
                    sources.extend(output.map(|pin| Wire {
                        from: pin,
                        to: pin,
                        inverted: false,
                        delay: Time::ZERO,
                    }));
                    pins.push((format!("{part}.{name}"), sources));
                }
            }
        }
        pins
    }
}
