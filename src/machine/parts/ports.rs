//! Plain parallel ports: an octal latch and an octal buffer.

use crate::machine::{AddParts, FieldError, Logic, Part, PartBuilder, Phase, Registers};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use bevy_app::App;
use serde::Deserialize;

const PIN_NAMES: &[&str] = &["0", "1", "2", "3", "4", "5", "6", "7"];

pub fn plugin(app: &mut App) {
    app.add_part::<Latch>("Latch")
        .add_part::<InputPort>("InputPort")
        .add_chip::<Buffer>(Phase::Cpu);
}

/// It holds the last byte that was written on its pins.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Latch {
    at: u16,
    span: Option<u32>,
    /// What it holds at power-on.
    #[serde(default)]
    value: u8,
}

impl Part for Latch {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        let flip_flops = FlipFlops { value: self.value };
        part.chip(flip_flops).registers(self.at, self.span)
    }
}

/// Only a write changes it, so it needs no system.
#[derive(Clone)]
struct FlipFlops {
    value: u8,
}

impl Logic for FlipFlops {
    const OUTPUTS: &[&str] = PIN_NAMES;

    fn outputs(&self) -> Levels {
        self.value.into()
    }
}

impl Registers for FlipFlops {
    const COUNT: u32 = 1;
    const NAMES: &[&str] = &["value"];
    const READABLE: bool = false;

    fn peek(&self, _: u8) -> u8 {
        self.value
    }

    fn write(&mut self, _: u8, value: u8, _: &mut Warnings) {
        self.value = value;
    }
}

/// It reads as the levels of its pins, which are pulled up.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct InputPort {
    at: u16,
    span: Option<u32>,
}

impl Part for InputPort {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        part.chip(Buffer::default()).registers(self.at, self.span)
    }
}

#[derive(Clone, Default)]
struct Buffer {
    levels: u8,
}

impl Logic for Buffer {
    const INPUTS: &[&str] = PIN_NAMES;
    const IS_PASSIVE: bool = true;

    fn set_inputs(&mut self, _: Time, levels: Levels, _: &mut Warnings) {
        self.levels = levels as u8;
    }
}

impl Registers for Buffer {
    const COUNT: u32 = 1;
    const NAMES: &[&str] = &["value"];
    const WRITABLE: bool = false;

    fn peek(&self, _: u8) -> u8 {
        self.levels
    }
}
