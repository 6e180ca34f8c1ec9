//! The ST16C450 and the ST16C2550, which are one and two channels of the same UART.

use super::{BAUD_CRYSTAL_HZ, checked_hz};
use crate::chips::Inspection;
use crate::chips::serial::Duplex;
use crate::chips::uart16x50::{Inputs, Model, Uart};
use crate::machine::bus::Registers;
use crate::machine::definitions::Crystal;
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::serial::Serial;
use crate::machine::{Fault, Files, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use serde::Deserialize;

/// A channel's inputs without RESET, which the channels share, and its outputs without the 450's OP1.
const CHANNEL_INPUTS: usize = 5;
const CHANNEL_OUTPUTS: usize = 7;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct St16c450 {
    at: u16,
    span: Option<u32>,
    clock_hz: Option<u32>,
    /// A 16× clock for the receiver alone, on RCLK.
    rx_clock_hz: Option<u32>,
    #[serde(default)]
    irq: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct St16c2550 {
    at: u16,
    span: Option<u32>,
    clock_hz: Option<u32>,
    #[serde(default)]
    irq: bool,
}

#[derive(Clone)]
struct Channels<const N: usize>([Uart; N]);

impl Plugin for St16c450 {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let crystal_hz = checked_hz("clock_hz", self.clock_hz.unwrap_or(BAUD_CRYSTAL_HZ))?;
        let rclk_hz = self
            .rx_clock_hz
            .map(|hz| checked_hz("rx_clock_hz", hz))
            .transpose()?;
        part.serial(
            Channels([Uart::new(Model::St16c450, crystal_hz, rclk_hz)]),
            Phase::Cpu,
        )
        .insert(Crystal(crystal_hz));
        part.interrupt(self.irq, &["int"], true)
            .registers::<Channels<1>>(self.at, self.span)
    }
}

impl Plugin for St16c2550 {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let crystal_hz = checked_hz("clock_hz", self.clock_hz.unwrap_or(BAUD_CRYSTAL_HZ))?;
        let channel = Uart::new(Model::St16c2550, crystal_hz, None);
        part.serial(Channels([channel.clone(), channel]), Phase::Cpu)
            .insert(Crystal(crystal_hz));
        part.interrupt(self.irq, &["int_a", "int_b"], true)
            .registers::<Channels<2>>(self.at, self.span)
    }
}

impl<const N: usize> Logic for Channels<N> {
    const INPUTS: &[&str] = match N {
        1 => &["rx", "cts", "dsr", "cd", "ri", "reset"],
        _ => &[
            "rx_a", "cts_a", "dsr_a", "cd_a", "ri_a", "rx_b", "cts_b", "dsr_b", "cd_b", "ri_b",
            "reset",
        ],
    };
    #[rustfmt::skip]
    const OUTPUTS: &[&str] = match N {
        1 => &["tx", "rts", "dtr", "op2", "int", "", "", "op1"],
        _ => &["tx_a", "rts_a", "dtr_a", "op2_a", "int_a", "txrdy_a", "rxrdy_a",
               "tx_b", "rts_b", "dtr_b", "op2_b", "int_b", "txrdy_b", "rxrdy_b"],
    };
    const RESTING: Levels = !(1 << (N * CHANNEL_INPUTS));

    /// A board resets it as the power comes on.
    fn power_on(&mut self, levels: Levels, warnings: &mut Warnings) {
        self.set_inputs(Time::ZERO, levels | !Self::RESTING, warnings);
        self.set_inputs(Time::ZERO, levels, warnings);
    }

    fn set_inputs(&mut self, _: Time, levels: Levels, _: &mut Warnings) {
        for (index, channel) in self.0.iter_mut().enumerate() {
            let mut inputs = Inputs::from_bits_truncate((levels >> (index * CHANNEL_INPUTS)) as u8);
            inputs.set(Inputs::RESET, levels & !Self::RESTING != 0);
            channel.set_inputs(inputs);
        }
    }

    fn inspect(&self, out: &mut Inspection) {
        for (channel, name) in self.0.iter().zip(["A", "B"]) {
            if N > 1 {
                out.add("Channel", name);
            }
            channel.inspect(out);
        }
    }

    fn outputs(&self) -> Levels {
        let mask = if N == 1 {
            Levels::MAX
        } else {
            (1 << CHANNEL_OUTPUTS) - 1
        };
        self.0.iter().rev().fold(0, |levels, channel| {
            levels << CHANNEL_OUTPUTS | Levels::from(channel.outputs().bits()) & mask
        })
    }

    fn next_event(&self) -> Time {
        self.0
            .iter()
            .map(Uart::next_event)
            .fold(Time::NEVER, Time::min)
    }

    fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        self.0
            .iter_mut()
            .for_each(|channel| channel.advance(until, warnings));
    }
}

impl<const N: usize> Serial for Channels<N> {
    const PORTS: &[&str] = if N == 1 { &[""] } else { &["a", "b"] };

    fn settings(&self, port: usize) -> Duplex {
        self.0[port].settings()
    }

    fn set_clock_error(&mut self, percent: f64) {
        self.0
            .iter_mut()
            .for_each(|channel| channel.set_clock_error(percent));
    }
}

impl<const N: usize> Registers for Channels<N> {
    const COUNT: u32 = 8 * N as u32;

    fn peek(&self, register: u8) -> u8 {
        self.0[usize::from(register / 8)].peek(register)
    }

    fn read(&mut self, register: u8) -> u8 {
        self.0[usize::from(register / 8)].read(register)
    }

    fn write(&mut self, register: u8, value: u8, warnings: &mut Warnings) {
        self.0[usize::from(register / 8)].write(register, value, warnings);
    }
}
