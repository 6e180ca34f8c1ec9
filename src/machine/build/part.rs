//! What a plugin can give its part.

use super::{Builder, Fault};
use crate::machine::bus::{Mapped, Registers, Target};
use crate::machine::chain::{Ports, Stage};
use crate::machine::debug::Inspector;
use crate::machine::logic::{Clocked, Logic};
use crate::machine::schedule::Phase;
use crate::machine::serial::{Serial, SerialPorts};
use crate::machine::snapshot::Saver;
use crate::machine::wiring::{PinNames, Socket};
use crate::machine::{Chip, Reporter};
use crate::signal::{Inputs, Levels};
use crate::time::{Clock, Time};
use bevy_ecs::prelude::*;
use serde_json::Value;

/// The output pins that go to the processor's IRQ.
#[derive(Component)]
pub(super) struct Interrupt {
    pub pins: &'static [&'static str],
    pub active_high: bool,
}

#[derive(Component)]
pub(super) struct NeedsWires(pub &'static [&'static str]);

/// A part that is being built.
pub struct Part<'a> {
    builder: &'a mut Builder,
    entity: Entity,
    socket: Socket,
}

impl<'a> Part<'a> {
    pub(super) fn new(builder: &'a mut Builder, entity: Entity, socket: Socket) -> Self {
        Self {
            builder,
            entity,
            socket,
        }
    }

    pub fn insert(&mut self, components: impl Bundle) -> &mut Self {
        self.builder
            .world
            .entity_mut(self.entity)
            .insert(components);
        self
    }

    /// Gives it its state, which snapshots will copy, and its pins.
    pub fn state<C: Component + Clone>(
        &mut self,
        state: C,
        pins: PinNames,
        outputs: Levels,
    ) -> &mut Self {
        self.builder.wiring[self.socket].inputs = Inputs::new(pins.resting);
        self.builder.wiring.drive(self.socket, Time::ZERO, outputs);
        self.insert((state, Saver::of::<C>(), pins))
    }

    /// Makes it a chip that runs in `phase`.
    pub fn logic<T: Logic>(&mut self, chip: T, phase: Phase) -> &mut Self {
        self.builder.wiring[self.socket].sleep_until(chip.next_event());
        let (clocked, outputs) = (
            Clocked::new::<T>(self.entity, self.socket, phase),
            chip.outputs(),
        );
        self.state(
            Chip(chip),
            PinNames {
                inputs: T::INPUTS,
                outputs: T::OUTPUTS,
                resting: T::RESTING,
            },
            outputs,
        )
        .insert((clocked, Saver::of_chip::<T>(), Inspector::of::<T>()))
    }

    /// Makes it a stage of the video chain.
    pub fn stage<T: Stage>(&mut self, stage: T) -> &mut Self {
        self.logic(stage, Phase::Devices).video_ports::<T>()
    }

    /// For a stage whose chip it has already been given.
    pub fn video_ports<T: Stage>(&mut self) -> &mut Self {
        self.insert(Ports::of::<T>())
    }

    /// Says that its video output is nothing without wires to these inputs.
    pub fn needs_wires(&mut self, pins: &'static [&'static str]) -> &mut Self {
        self.insert(NeedsWires(pins))
    }

    /// The chip of a part that came before it.
    pub fn earlier<T: Logic>(&self, name: &str) -> Option<&T> {
        self.builder
            .world
            .get::<Chip<T>>(self.builder.entity(name).ok()?)
            .map(|chip| &chip.0)
    }

    /// Adds a wire, between pins of its own or of parts that came before it.
    pub fn wire_from(&mut self, from: &str, pin: &str) -> Result<(), String> {
        let to = format!("{}.{pin}", self.builder.name(self.entity));
        self.builder.wire(from, &to)
    }

    /// Puts its chip's registers on the bus, repeated through `span` bytes.
    pub fn registers<T: Registers>(&mut self, at: u16, span: Option<u32>) -> Result<(), Fault> {
        self.insert(Inspector::with_registers::<T>());
        self.map(
            at,
            T::COUNT,
            span,
            Target::io::<T>(self.entity, self.socket),
        )
    }

    /// For a stage whose registers a scene may leave off the bus.
    pub fn optional_registers<T: Registers>(&mut self, at: Option<u16>) -> Result<(), Fault> {
        at.map_or(Ok(()), |at| self.registers::<T>(at, None))
    }

    /// Keeps `bytes` with the machine's other memory, and returns where.
    pub fn allocate(&mut self, bytes: &[u8]) -> usize {
        self.builder.memory.allocate(bytes)
    }

    pub fn map(
        &mut self,
        at: u16,
        size: u32,
        span: Option<u32>,
        target: Target,
    ) -> Result<(), Fault> {
        let length = span.unwrap_or(size);
        if length < size {
            return Err(Fault::new(
                "span",
                format!("a span of ${length:X} is less than the part's ${size:X} bytes"),
            ));
        }
        if length > 0x10000 - u32::from(at) {
            return Err(Fault::new(
                "at",
                format!("${length:X} bytes at ${at:04X} reach beyond $FFFF"),
            ));
        }
        self.insert(Mapped {
            addresses: at.into()..u32::from(at) + length,
            size,
            target,
        });
        Ok(())
    }

    /// Wires outputs to the processor's IRQ, if `irq` is set.
    pub fn interrupt(
        &mut self,
        irq: bool,
        pins: &'static [&'static str],
        active_high: bool,
    ) -> &mut Self {
        if irq {
            self.insert(Interrupt { pins, active_high })
        } else {
            self
        }
    }

    /// Makes it a chip that cables can be plugged into.
    pub fn serial<T: Serial>(&mut self, chip: T, phase: Phase) -> &mut Self {
        self.logic(chip, phase).insert(SerialPorts::of::<T>())
    }

    /// The clock of the processor that is named, or else of the one on its own board.
    pub fn processor_clock(&self, field: &'static str, name: Option<&str>) -> Result<Clock, Fault> {
        self.builder
            .processor_clock(self.entity, name)
            .map_err(|cause| Fault::new(field, cause))
    }

    pub fn report(&mut self, reporter: fn(EntityRef) -> Value) -> &mut Self {
        self.insert(Reporter(reporter))
    }
}
