//! The MC6850.

use super::{BAUD_CRYSTAL_HZ, checked_hz};
use crate::chips::Inspection;
use crate::chips::mc6850::{Acia, Inputs, Options};
use crate::chips::serial::Duplex;
use crate::machine::bus::Registers;
use crate::machine::definitions::Crystal;
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::serial::Serial;
use crate::machine::{Fault, Files, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mc6850 {
    at: u16,
    span: Option<u32>,
    clock_hz: Option<u32>,
    /// If Rx CLK is not tied to Tx CLK.
    rx_clock_hz: Option<u32>,
    #[serde(default)]
    irq: bool,
    #[serde(default)]
    strict_reset: bool,
}

impl Plugin for Mc6850 {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let tx_clock_hz = checked_hz("clock_hz", self.clock_hz.unwrap_or(BAUD_CRYSTAL_HZ))?;
        let rx_clock_hz = checked_hz("rx_clock_hz", self.rx_clock_hz.unwrap_or(tx_clock_hz))?;
        part.serial(
            Acia::new(Options {
                tx_clock_hz,
                rx_clock_hz,
                strict: self.strict_reset,
            }),
            Phase::Cpu,
        )
        .insert(Crystal(tx_clock_hz));
        part.interrupt(self.irq, &["irq"], false)
            .registers::<Acia>(self.at, self.span)
    }
}

impl Logic for Acia {
    const INPUTS: &[&str] = &["rx", "cts", "dcd"];
    const OUTPUTS: &[&str] = &["tx", "rts", "irq"];
    const RESTING: Levels = Inputs::RX.bits() as Levels;

    fn set_inputs(&mut self, _: Time, levels: Levels, _: &mut Warnings) {
        self.set_inputs(Inputs::from_bits_truncate(levels as u8));
    }

    fn inspect(&self, out: &mut Inspection) {
        self.inspect(out);
    }

    fn outputs(&self) -> Levels {
        self.outputs().bits().into()
    }

    fn next_event(&self) -> Time {
        self.next_event()
    }

    fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        self.advance(until, warnings);
    }
}

impl Serial for Acia {
    fn settings(&self, _: usize) -> Duplex {
        self.settings()
    }

    fn set_clock_error(&mut self, percent: f64) {
        self.set_clock_error(percent);
    }
}

impl Registers for Acia {
    const COUNT: u32 = 2;

    fn peek(&self, register: u8) -> u8 {
        self.peek(register == 1)
    }

    fn read(&mut self, register: u8) -> u8 {
        self.read(register == 1)
    }

    fn write(&mut self, register: u8, value: u8, warnings: &mut Warnings) {
        self.write(register == 1, value, warnings);
    }
}
