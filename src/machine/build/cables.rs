//! Plugs a cable into two serial ports.

use super::links::Direction;
use super::{Builder, Part};
use crate::devices::cable::{Cable, LANES};
use crate::machine::logic::Clocked;
use crate::machine::schedule::Phase;
use crate::machine::serial::{self, Connection, End};
use crate::machine::wiring::{PinNames, Socket, Wire};
use crate::signal::Levels;
use crate::time::Time;

/// For each lane: the output that feeds it, and the names that the input at its far end may have.
const NULL_MODEM: [(&str, &[&str]); LANES] = [
    ("tx", &["rx"]),
    ("rts", &["cts"]),
    ("dtr", &["dsr"]),
    ("dtr", &["cd", "dcd"]),
];

#[derive(Clone, Copy)]
pub struct CableOptions {
    /// Without the handshake lines, it has only three wires.
    pub handshake: bool,
    /// The second end is a terminal that takes on whatever settings the first has.
    pub second_follows: bool,
}

impl Builder {
    /// Crosses the lines that both ports have. With one port at both ends, it is a loop-back plug.
    pub fn cable(&mut self, names: [&str; 2], options: CableOptions) -> Result<(), String> {
        let ends = [
            serial::find_port(&self.world, &self.parts, names[0])?,
            serial::find_port(&self.world, &self.parts, names[1])?,
        ];
        if let Some((name, _)) = names
            .iter()
            .zip(ends)
            .find(|&(_, end)| self.cables.at(end).is_some())
        {
            return Err(format!("`{name}` already has a cable"));
        }

        let (mut lanes, mut levels, mut resting) = (Vec::new(), Levels::MAX, Levels::MAX);
        for direction in 0..if ends[0] == ends[1] { 1 } else { 2 } {
            let (near, far) = (ends[direction], ends[1 - direction]);
            for (lane, (output, inputs)) in NULL_MODEM
                .iter()
                .enumerate()
                .take(if options.handshake { LANES } else { 1 })
            {
                let to = inputs
                    .iter()
                    .find_map(|input| self.port_pin(far, input, Direction::Input));
                let (Some(from), Some(to)) = (self.port_pin(near, output, Direction::Output), to)
                else {
                    continue;
                };
                let bit = (LANES * direction + lane) as u8;
                let far_resting = self
                    .world
                    .get::<PinNames>(far.entity)
                    .map_or(0, |pins| pins.resting);
                levels &= !(Levels::from(!self.wiring.level(from)) << bit);
                resting &= !((!far_resting >> to.1 & 1) << bit);
                lanes.push((from, bit, to));
            }
        }

        let (entity, socket) = self.spawn(&format!("cable from {} to {}", names[0], names[1]));
        let seed = self.cables.0.len() as u32;
        Part::new(self, entity, socket).logic(Cable::new(levels, resting, seed), Phase::Serial);
        for (from, bit, to) in lanes {
            self.add_wire(Wire {
                from,
                to: (socket, bit),
                inverted: false,
                delay: Time::ZERO,
            });
            // A line's delay lets the two ends run in either order.
            self.add_wire(Wire {
                from: (socket, bit),
                to,
                inverted: false,
                delay: Time::LINE,
            });
        }
        let cable = Clocked::new::<Cable>(entity, socket, Phase::Serial);
        self.cables.0.push(Connection {
            cable,
            ends,
            ports: ends.map(|end| {
                *self
                    .world
                    .get(end.entity)
                    .expect("a port is found by this component")
            }),
            names: names.map(Into::into),
            second_follows: options.second_follows,
        });
        Ok(())
    }

    pub fn check_port(&self, name: &str) -> Result<(), String> {
        serial::find_port(&self.world, &self.parts, name).map(drop)
    }

    fn port_pin(&self, end: End, name: &str, direction: Direction) -> Option<(Socket, u8)> {
        self.pin(end.entity, &end.pin_name(name), direction).ok()
    }
}
