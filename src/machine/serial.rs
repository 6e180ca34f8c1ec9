//! Serial ports, and the cables between them.

use super::loan::Parts;
use super::logic::{self, Clocked, Logic};
use super::wiring::{Socket, Wiring};
use super::{Chip, Machine};
use crate::chips::serial::Duplex;
use crate::devices::cable::{Cable, LANES, Noise};
use crate::devices::terminal::Terminal;
use crate::error::unknown;
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use bevy_ecs::prelude::*;

/// A part that cables can be plugged into.
pub trait Serial: Logic {
    /// A port's pins are `tx`, `rx`, `rts` and so on. Those of a port called `a` are `tx_a` and so on.
    const PORTS: &[&str] = &[""];

    fn settings(&self, port: usize) -> Duplex;

    /// Makes the clock that it counts bits with run this much fast.
    fn set_clock_error(&mut self, percent: f64);
}

/// A part's [`Serial`], with its type forgotten.
#[derive(Component, Clone, Copy)]
pub struct SerialPorts {
    pub names: &'static [&'static str],
    settings: fn(EntityRef, usize) -> Duplex,
    settings_while_running: fn(&mut Parts, End) -> Duplex,
    set_clock_error: fn(&mut Machine, Entity, f64),
}

impl SerialPorts {
    pub fn of<T: Serial>() -> Self {
        Self {
            names: T::PORTS,
            settings: |part, port| {
                part.get::<Chip<T>>()
                    .map(|chip| chip.0.settings(port))
                    .unwrap_or_default()
            },
            settings_while_running: |parts, end| parts.chip::<T>(end.socket).settings(end.index),
            set_clock_error: |machine, entity, percent| {
                machine.act(entity, |chip: &mut T| chip.set_clock_error(percent))
            },
        }
    }
}

/// One serial port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct End {
    pub entity: Entity,
    pub socket: Socket,
    pub index: usize,
    pub name: &'static str,
}

impl End {
    pub fn pin_name(&self, pin: &str) -> String {
        if self.name.is_empty() {
            pin.into()
        } else {
            format!("{pin}_{}", self.name)
        }
    }

    pub fn settings(&self, part: EntityRef) -> Duplex {
        part.get::<SerialPorts>()
            .map(|ports| (ports.settings)(part, self.index))
            .unwrap_or_default()
    }
}

/// Every port, with its name in scenes.
pub fn ports(world: &World, parts: &[(String, Entity)]) -> Vec<(String, End)> {
    let mut found = Vec::new();
    for &(ref part, entity) in parts {
        let (Some(ports), Some(&socket)) = (world.get::<SerialPorts>(entity), world.get(entity))
        else {
            continue;
        };
        for (index, &name) in ports.names.iter().enumerate() {
            found.push((
                if name.is_empty() {
                    part.clone()
                } else {
                    format!("{part}.{name}")
                },
                End {
                    entity,
                    socket,
                    index,
                    name,
                },
            ));
        }
    }
    found
}

pub fn find_port(world: &World, parts: &[(String, Entity)], name: &str) -> Result<End, String> {
    let ports = ports(world, parts);
    let found = ports.iter().find(|port| port.0 == name).map(|port| port.1);
    found.ok_or_else(|| {
        unknown(
            "serial port",
            name,
            ports.iter().map(|port| port.0.as_str()),
        )
    })
}

/// A cable and its two ends. Direction 0 runs from the first to the second.
pub struct Connection {
    pub cable: Clocked,
    pub ends: [End; 2],
    pub ports: [SerialPorts; 2],
    pub names: [String; 2],
    pub second_follows: bool,
}

#[derive(Resource, Default)]
pub struct Cables(pub Vec<Connection>);

impl Cables {
    /// The cable that is in a port, and the direction that leads to that port.
    pub fn at(&self, end: End) -> Option<(&Connection, usize)> {
        self.0.iter().find_map(|cable| {
            Some((
                cable,
                cable.ends.iter().rev().position(|&other| other == end)?,
            ))
        })
    }
}

impl Logic for Cable {
    const INPUTS: &[&str] = &[""; 2 * LANES];
    const OUTPUTS: &[&str] = &[""; 2 * LANES];

    fn set_inputs(&mut self, _: Time, levels: Levels, _: &mut Warnings) {
        self.set_inputs(levels);
    }

    fn outputs(&self) -> Levels {
        self.outputs()
    }

    fn next_event(&self) -> Time {
        self.next_event()
    }

    fn advance(&mut self, until: Time, _: &mut Warnings) {
        self.advance(until);
    }
}

/// Carries this line's edges along each cable, and checks that whoever gets them is set to understand them.
pub fn run(end: Time, cables: &Cables, parts: &mut Parts, wiring: &mut Wiring) {
    for connection @ Connection {
        cable, ends, ports, ..
    } in &cables.0
    {
        if !cable.wake(parts, wiring, end) && !connection.second_follows {
            continue;
        }
        let mut settings =
            [0, 1].map(|side| (ports[side].settings_while_running)(parts, ends[side]));
        let mirrored = Duplex {
            tx: settings[0].rx,
            rx: settings[0].tx,
            ..settings[1]
        };
        if connection.second_follows && settings[1] != mirrored {
            logic::touch(
                parts.chip::<Terminal>(ends[1].socket),
                wiring,
                ends[1].socket,
                end,
                |terminal, _| terminal.configure(mirrored),
            );
            settings[1] = mirrored;
        }

        let cable = parts.chip::<Cable>(cable.socket);
        for (from, to) in [(0, 1), (1, 0)] {
            if let (Some(start), Some(sender)) = (cable.take_start(from), settings[from].tx) {
                cable.expect_start(
                    from,
                    start + sender.character_time() - sender.rate.bit_time() / 2,
                );
                let Some(receiver) = settings[to].rx.filter(|receiver| !receiver.suits(sender))
                else {
                    continue;
                };
                wiring[ends[to].socket]
                    .warnings
                    .raise("uart-baud-mismatch", start, || {
                        format!(
                            "`{}` sends at {sender}, but `{}` is set to {receiver}",
                            connection.names[from], connection.names[to]
                        )
                    });
                wiring.note_warnings(ends[to].socket);
            }
        }
    }
}

/// Something that is done to the cable in a port.
#[derive(Clone, Copy, Debug)]
pub enum CableFault {
    Plugged(bool),
    /// These two are on the data line that leads to the port.
    Glitch {
        delay: Time,
        width: Time,
    },
    Noise(Option<Noise>),
}

impl Machine {
    fn port(&self, name: &str) -> Result<End, String> {
        find_port(&self.world, &self.parts, name)
    }

    /// The two ends of each cable, and whether it is plugged in.
    pub fn cables(&self) -> impl Iterator<Item = (&[String; 2], bool)> {
        self.world.resource::<Cables>().0.iter().map(|connection| {
            (
                &connection.names,
                self.world
                    .get::<Chip<Cable>>(connection.cable.entity)
                    .is_some_and(|cable| cable.0.is_plugged_in),
            )
        })
    }

    /// With no fault, only checks that there is such a cable.
    pub fn inject(&mut self, port: &str, fault: Option<CableFault>) -> Result<(), String> {
        let found = self.world.resource::<Cables>().at(self.port(port)?);
        let (connection, direction) = found.ok_or_else(|| format!("`{port}` has no cable"))?;
        self.act(connection.cable.entity, |cable: &mut Cable| match fault {
            Some(CableFault::Plugged(is_plugged_in)) => cable.is_plugged_in = is_plugged_in,
            Some(CableFault::Glitch { delay, width }) => cable.glitch(direction, delay, width),
            Some(CableFault::Noise(noise)) => cable.set_noise(direction, noise),
            None => {}
        });
        Ok(())
    }

    /// With no error, only checks that there is such a port.
    pub fn set_clock_error(&mut self, port: &str, percent: Option<f64>) -> Result<(), String> {
        let entity = self.port(port)?.entity;
        if let (Some(percent), Some(&ports)) = (percent, self.world.get::<SerialPorts>(entity)) {
            (ports.set_clock_error)(self, entity, percent);
        }
        Ok(())
    }
}
