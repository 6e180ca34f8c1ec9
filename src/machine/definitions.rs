//! A board's registers as named constants, for firmware to include.

use super::Machine;
use super::bus::{Mapped, Target};
use super::debug::Inspector;
use super::serial::{self, Cables};
use super::wiring::{PinNames, Socket, Wire, Wiring};
use bevy_ecs::prelude::*;

pub struct Definition {
    pub name: String,
    pub value: Value,
}

pub enum Value {
    Address(u16),
    Mask(u8),
    Number(u32),
}

/// The frequency of a part's own crystal.
#[derive(Component)]
pub struct Crystal(pub u32);

impl Machine {
    /// A list for each part on the first processor's bus. The last has the names that the firmware library needs.
    pub fn definitions(&self) -> Result<Vec<(String, Vec<Definition>)>, String> {
        let cpu = self.cpu(None)?.name;
        let on_bus = self
            .parts
            .iter()
            .filter(|part| self.cpu_of(&part.0).is_some_and(|other| other.name == cpu));
        let mut lists = Vec::new();
        let mut library = Vec::new();
        for (name, entity) in on_bus {
            let Some(&Mapped {
                ref addresses,
                target: Target::Io { writable, .. },
                ..
            }) = self.world.get(*entity)
            else {
                continue;
            };
            let (at, mut list) = (addresses.start as u16, Vec::new());
            let mut define = |suffix: &str, value| {
                list.push(Definition {
                    name: identifier(&format!("{name} {suffix}")),
                    value,
                })
            };
            define("", Value::Address(at));
            let registers = self
                .world
                .get::<Inspector>(*entity)
                .map_or(&[][..], |inspector| inspector.registers);
            for (offset, register) in (0..).zip(registers).filter(|_| registers.len() > 1) {
                define(register, Value::Address(at + offset));
            }
            self.world
                .get::<Crystal>(*entity)
                .inspect(|crystal| define("crystal hz", Value::Number(crystal.0)));
            self.far_bauds(*entity)
                .into_iter()
                .for_each(|(port, baud)| define(&format!("{port} baud"), Value::Number(baud)));
            for (mask, pin) in self.port_bits(*entity, writable) {
                define(&pin, Value::Mask(mask));
                let known = match (writable, pin.split_once('.').map_or("", |pin| pin.1)) {
                    (true, "data") => [
                        ("OSD_PORT", Value::Address(at)),
                        ("OSD_DATA", Value::Mask(mask)),
                    ]
                    .into(),
                    (true, "clk") => vec![("OSD_CLK", Value::Mask(mask))],
                    (true, "stb") => vec![("OSD_STB", Value::Mask(mask))],
                    (false, "hsync") => [
                        ("SYNC_PORT", Value::Address(at)),
                        ("HSYNC", Value::Mask(mask)),
                    ]
                    .into(),
                    (false, "vsync") => vec![("VSYNC", Value::Mask(mask))],
                    _ => Vec::new(),
                };
                library.extend(known.into_iter().map(|(name, value)| Definition {
                    name: name.into(),
                    value,
                }));
            }
            lists.push((name.clone(), list));
        }
        lists.push(("What the library calls them".into(), library));
        let mut seen = std::collections::HashSet::new();
        lists.iter_mut().for_each(|list| {
            list.1
                .retain(|definition| seen.insert(definition.name.clone()))
        });
        Ok(lists)
    }

    /// The rate of whatever is at the other end of each of a part's cables.
    fn far_bauds(&self, part: Entity) -> Vec<(&'static str, u32)> {
        let ends = serial::ports(&self.world, &self.parts)
            .into_iter()
            .map(|port| port.1)
            .filter(|end| end.entity == part);
        let baud = |end: serial::End| {
            let far = self
                .world
                .resource::<Cables>()
                .at(end)?
                .0
                .ends
                .into_iter()
                .find(|&other| other != end)?;
            let is_fixed = self.world.get::<Mapped>(far.entity).is_none();
            let settings = far
                .settings(self.world.entity(far.entity))
                .tx
                .filter(|_| is_fixed)?;
            Some((end.name, settings.rate.baud().round() as u32))
        };
        ends.filter_map(baud).collect()
    }

    /// For a plain port, each bit's mask with the `part.pin` that it is wired to.
    fn port_bits(&self, part: Entity, is_output: bool) -> Vec<(u8, String)> {
        let (Some(&socket), Some(names)) = (
            self.world.get::<Socket>(part),
            self.world.get::<PinNames>(part),
        ) else {
            return Vec::new();
        };
        let is_plain = (if is_output {
            names.outputs
        } else {
            names.inputs
        })
        .first()
            == Some(&"0");
        let bit = |wire: &Wire| {
            let (near, far) = if is_output {
                (wire.from, wire.to)
            } else {
                (wire.to, wire.from)
            };
            let (name, entity) = self
                .parts
                .iter()
                .find(|other| self.world.get(other.1) == Some(&far.0))?;
            let pins = self.world.get::<PinNames>(*entity)?;
            let pin = (if is_output { pins.inputs } else { pins.outputs })[usize::from(far.1)];
            (is_plain && near.0 == socket).then(|| (1 << near.1, format!("{name}.{pin}")))
        };
        let mut bits: Vec<_> = self
            .world
            .resource::<Wiring>()
            .wires()
            .filter_map(bit)
            .collect();
        bits.sort();
        bits
    }
}

/// Any name, in a form that assembly and C both take.
pub fn identifier(name: &str) -> String {
    let words: Vec<_> = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let name = words.join("_").to_uppercase();
    // One letter might be a register's name.
    if name.len() > 1 && name.starts_with(char::is_alphabetic) {
        name
    } else {
        format!("PART_{name}")
    }
}
