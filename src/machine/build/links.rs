//! Joins parts: by wire and by video link.

use super::Builder;
use super::part::Interrupt;
use crate::error::unknown;
use crate::machine::chain::{Ports, is_fed_by};
use crate::machine::wiring::{PinNames, Socket, Wire};
use crate::time::Time;
use bevy_ecs::prelude::*;

/// A wire from a part to itself takes this long, so that one which oscillates cannot stop time.
const FEEDBACK_DELAY: Time = Time::from_ns(100);

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Input,
    Output,
}

impl Builder {
    /// Joins `part.pin` to `part.pin`. A `!` before either inverts the level.
    pub fn wire(&mut self, from: &str, to: &str) -> Result<(), String> {
        let inverted = from.starts_with('!') != to.starts_with('!');
        let (from, to) = (
            self.named_pin(from, Direction::Output)?,
            self.named_pin(to, Direction::Input)?,
        );
        self.add_wire(Wire {
            from,
            to,
            inverted,
            delay: if from.0 == to.0 {
                FEEDBACK_DELAY
            } else {
                Time::ZERO
            },
        });
        Ok(())
    }

    /// Feeds `part` or `part.input` from another part's output. With no input named, it takes the first free one
    /// of the right kind.
    pub fn video(&mut self, from: &str, to: &str) -> Result<(), String> {
        let (from, (to, input)) = (split(from).0, split(to));
        let (kind, source, sink) = (
            self.video_output(from)?,
            self.entity(from)?,
            self.entity(to)?,
        );
        let ports = self
            .world
            .get::<Ports>(sink)
            .ok_or_else(|| format!("`{to}` has no video input"))?;
        let index = if input.is_empty() {
            let free = ports
                .inputs
                .iter()
                .zip(&ports.links)
                .position(|(port, link)| port.kind == kind && link.is_none());
            free.ok_or_else(|| {
                format!("`{from}` gives {kind}, and `{to}` has no free input for that")
            })?
        } else {
            let names = ports.inputs.iter().map(|port| port.name);
            names
                .clone()
                .position(|name| name == input)
                .ok_or_else(|| unknown("video input", input, names))?
        };
        if ports.inputs[index].kind != kind {
            return Err(format!(
                "`{from}` gives {kind}, but `{to}.{input}` takes {}",
                ports.inputs[index].kind
            ));
        }
        if let Some(other) = ports.links[index] {
            return Err(format!(
                "`{to}.{input}` is already fed by `{}`",
                self.name(other)
            ));
        }
        if is_fed_by(&self.world, source, sink) {
            return Err(format!(
                "`{from}` gets its picture from `{to}`, so this link would make a loop"
            ));
        }
        if let Some(mut ports) = self.world.get_mut::<Ports>(sink) {
            ports.links[index] = Some(source);
        }
        Ok(())
    }

    /// The kind of signal that a part gives.
    pub fn video_output(&self, name: &str) -> Result<&'static str, String> {
        let mut stages = self
            .all::<Ports>()
            .map(|(entity, ports)| (self.name(entity), ports.output));
        let found = stages.find(|stage| stage.0 == name).map(|stage| stage.1);
        found.ok_or_else(|| {
            unknown(
                "video part",
                name,
                self.all::<Ports>().map(|stage| self.name(stage.0)),
            )
        })
    }

    pub(super) fn connect_irq(&mut self, part: Entity, cpu: Entity) {
        let Some(&Interrupt { pins, active_high }) = self.world.get(part) else {
            return;
        };
        for pin in pins {
            if let (Ok(from), Ok(to)) = (
                self.pin(part, pin, Direction::Output),
                self.pin(cpu, "irq", Direction::Input),
            ) {
                self.add_wire(Wire {
                    from,
                    to,
                    inverted: active_high,
                    delay: Time::ZERO,
                });
            }
        }
    }

    pub(super) fn add_wire(&mut self, wire: Wire) {
        self.wiring.connect(wire);
        self.world.spawn(wire);
    }

    fn named_pin(&self, name: &str, direction: Direction) -> Result<(Socket, u8), String> {
        let (part, pin) = split(name.strip_prefix('!').unwrap_or(name));
        self.pin(self.entity(part)?, pin, direction)
            .map_err(|cause| format!("in `{name}`, {cause}"))
    }

    pub(super) fn pin(
        &self,
        part: Entity,
        name: &str,
        direction: Direction,
    ) -> Result<(Socket, u8), String> {
        let PinNames {
            inputs, outputs, ..
        } = self.world.get(part).copied().unwrap_or_default();
        let (names, kind) = match direction {
            Direction::Input => (inputs, "input pin"),
            Direction::Output => (outputs, "output pin"),
        };
        // A bit with no name has no pin.
        let index = names
            .iter()
            .position(|known| !name.is_empty() && known.eq_ignore_ascii_case(name));
        Ok((
            self.socket(part),
            index.ok_or_else(|| {
                unknown(
                    kind,
                    name,
                    names.iter().copied().filter(|name| !name.is_empty()),
                )
            })? as u8,
        ))
    }
}

/// Splits `part.port`.
fn split(name: &str) -> (&str, &str) {
    name.split_once('.').unwrap_or((name, ""))
}
