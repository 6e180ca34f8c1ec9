//! Plain parallel ports: an octal latch and an octal buffer.

use crate::machine::bus::Registers;
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Fault, Files, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use serde::Deserialize;

const BITS: &[&str] = &["0", "1", "2", "3", "4", "5", "6", "7"];

/// Holds the last byte written on its pins.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Latch {
    at: u16,
    span: Option<u32>,
    /// What it holds at power-on, and then what it was last given.
    #[serde(default)]
    value: u8,
}

impl Plugin for Latch {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.logic(self.clone(), Phase::Cpu)
            .registers::<Self>(self.at, self.span)
    }
}

impl Logic for Latch {
    const OUTPUTS: &[&str] = BITS;

    fn outputs(&self) -> Levels {
        self.value.into()
    }
}

impl Registers for Latch {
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

/// Reads as the levels of its pins, which are pulled up.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct InputPort {
    at: u16,
    span: Option<u32>,
    #[serde(skip)]
    levels: u8,
}

impl Plugin for InputPort {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.logic(self.clone(), Phase::Cpu)
            .registers::<Self>(self.at, self.span)
    }
}

impl Logic for InputPort {
    const INPUTS: &[&str] = BITS;
    const IS_PASSIVE: bool = true;

    fn set_inputs(&mut self, _: Time, levels: Levels, _: &mut Warnings) {
        self.levels = levels as u8;
    }
}

impl Registers for InputPort {
    const COUNT: u32 = 1;
    const NAMES: &[&str] = &["value"];
    const WRITABLE: bool = false;

    fn peek(&self, _: u8) -> u8 {
        self.levels
    }
}
