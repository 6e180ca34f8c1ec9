//! Each part's registers and pins, by name.

use crate::chips::Inspection;
use crate::machine::bus::{Mapped, Registers};
use crate::machine::logic::{self, Logic};
use crate::machine::wiring::{PinNames, Socket, Wiring};
use crate::machine::{Chip, Machine};
use crate::time::Time;
use bevy_ecs::prelude::*;

#[derive(Component, Clone, Copy)]
pub struct Inspector {
    inspect: fn(EntityRef, Time, &mut Inspection),
    /// As [`Registers::NAMES`].
    pub registers: &'static [&'static str],
}

impl Inspector {
    pub fn of<T: Logic>() -> Self {
        Self {
            inspect: |part, now, out| {
                _ = logic::preview::<T>(part, now).map(|chip| chip.inspect(out))
            },
            registers: &[],
        }
    }

    /// Registers that have names are listed, unless the chip has more to say of itself.
    pub fn with_registers<T: Registers>() -> Self {
        let inspect = |part: EntityRef, now, out: &mut Inspection| {
            let Some(chip) = logic::preview::<T>(part, now) else {
                return;
            };
            chip.inspect(out);
            for (register, name) in
                (0..)
                    .zip(T::NAMES)
                    .take(if out.0.is_empty() { usize::MAX } else { 0 })
            {
                out.register(name, chip.peek(register), chip.peek(register));
            }
        };
        Self {
            inspect,
            registers: T::NAMES,
        }
    }
}

impl Machine {
    /// The parts that have registers, or something else to show.
    pub fn inspectable(&self) -> impl Iterator<Item = &str> {
        let is_device = |entity| {
            self.world
                .get::<Chip<crate::chips::upd6144::Upd6144>>(entity)
                .is_some()
                || self
                    .world
                    .get::<crate::machine::serial::SerialPorts>(entity)
                    .is_some()
        };
        let has_registers = |entity| {
            self.world.get::<Mapped>(entity).is_some()
                && self.world.get::<Inspector>(entity).is_some()
        };
        self.parts
            .iter()
            .filter(move |part| is_device(part.1) || has_registers(part.1))
            .map(|part| part.0.as_str())
    }

    /// Where a part starts on its bus.
    pub fn address_of(&self, name: &str) -> Option<u32> {
        Some(
            self.world
                .get::<Mapped>(self.parts.iter().find(|part| part.0 == name)?.1)?
                .addresses
                .start,
        )
    }

    pub fn inspect(&self, name: &str) -> Inspection {
        let mut out = Inspection::default();
        let Some(part) = self
            .parts
            .iter()
            .find(|part| part.0 == name)
            .map(|part| self.world.entity(part.1))
        else {
            return out;
        };
        let now = self.cpu_of(name).map_or(self.now(), |cpu| cpu.time());
        part.get::<Inspector>()
            .inspect(|inspector| (inspector.inspect)(part, now, &mut out));
        if let Some(Mapped { addresses, .. }) = part.get() {
            out.add(
                "At",
                format!("${:04X}-${:04X}", addresses.start, addresses.end - 1),
            );
        }
        if let (Some(names), Some(&socket)) = (part.get::<PinNames>(), part.get::<Socket>()) {
            let wiring = self.world.resource::<Wiring>();
            let inputs = names
                .inputs
                .iter()
                .zip(0..)
                .map(|(name, pin)| (name, wiring[socket].inputs.levels() >> pin & 1 != 0));
            let outputs = names
                .outputs
                .iter()
                .zip(0..)
                .map(|(name, pin)| (name, wiring.level((socket, pin))));
            for (title, pins) in [
                ("Inputs", inputs.collect::<Vec<_>>()),
                ("Outputs", outputs.collect()),
            ] {
                let pins: Vec<_> = pins
                    .iter()
                    .filter(|pin| !pin.0.is_empty())
                    .map(|(name, level)| format!("{name}={}", u8::from(*level)))
                    .collect();
                if !pins.is_empty() {
                    out.add(title, pins.join(" "));
                }
            }
        }
        out
    }
}
