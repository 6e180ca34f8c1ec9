//! The ST16C450, ST16C2550 and MC6850 serial chips, exact to the edge. `examples/uart.rs` joins two of them.
//!
//! Bring a chip to an instant with [`Uart::advance`], and then read it, write it or change its pins there. Its outputs
//! change only when you do one of those, or at its [`next_event`](Uart::next_event).

use super::{Warning, listed, time_from};
use crate::chips::{mc6850, uart16x50};
use crate::signal::Warnings;
use crate::time::Time;
use std::num::NonZero;
use std::time::Duration;

/// Which chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Eight registers.
    St16c450,
    /// One channel of it, with eight registers. The two share nothing but RESET.
    St16c2550,
    /// Register 0 is control and status, and register 1 is data.
    Mc6850,
}

/// An input, at its real level: the handshake lines are active when low. One that a chip lacks is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Received data. It starts high.
    Rx,
    /// Clear to send. It starts low, as do the others.
    Cts,
    /// Data set ready.
    Dsr,
    /// Carrier detect.
    Dcd,
    /// High resets an ST16C450 or ST16C2550.
    Reset,
}

/// An output, at its real level. One that a chip lacks is high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// Transmitted data.
    Tx,
    /// Request to send.
    Rts,
    /// Data terminal ready.
    Dtr,
}

#[derive(Clone)]
enum Chip {
    Exar(Box<uart16x50::Uart>, uart16x50::Inputs),
    Motorola(Box<mc6850::Acia>, mc6850::Inputs),
}

/// One serial port. It is plain data, so a clone is a snapshot.
#[derive(Clone)]
pub struct Uart {
    chip: Chip,
    now: Time,
    warnings: Warnings,
}

impl Uart {
    /// At power-on. `clock_hz` is its crystal, or an MC6850's transmit and receive clock.
    pub fn new(model: Model, clock_hz: NonZero<u32>) -> Self {
        let hz = clock_hz.get();
        let exar = |model| {
            Chip::Exar(
                uart16x50::Uart::new(model, hz, None).into(),
                uart16x50::Inputs::RI,
            )
        };
        let options = mc6850::Options {
            tx_clock_hz: hz,
            rx_clock_hz: hz,
            strict: false,
        };
        let chip = match model {
            Model::St16c450 => exar(uart16x50::Model::St16c450),
            Model::St16c2550 => exar(uart16x50::Model::St16c2550),
            Model::Mc6850 => {
                Chip::Motorola(mc6850::Acia::new(options).into(), mc6850::Inputs::empty())
            }
        };
        let mut uart = Self {
            chip,
            now: Time::ZERO,
            warnings: Warnings::default(),
        };
        uart.set_input(Input::Rx, true);
        uart
    }

    /// Runs it until `now`, the time since power-on. One that is before the last counts as the last.
    pub fn advance(&mut self, now: Duration) {
        self.now = time_from(now, self.now);
        match &mut self.chip {
            Chip::Exar(chip, _) => chip.advance(self.now, &mut self.warnings),
            Chip::Motorola(chip, _) => chip.advance(self.now, &mut self.warnings),
        }
    }

    /// The first time by which it will have done something by itself. `None` while it is idle.
    pub fn next_event(&self) -> Option<Duration> {
        let time = match &self.chip {
            Chip::Exar(chip, _) => chip.next_event(),
            Chip::Motorola(chip, _) => chip.next_event(),
        };
        (time != Time::NEVER).then(|| Duration::from_nanos(time.as_ns() + 1))
    }

    /// What [`read`](Self::read) would return, with none of its effects.
    pub fn peek(&self, register: u8) -> u8 {
        self.clone().read(register)
    }

    /// Only the register's low bits count, as on the chip's address pins.
    pub fn read(&mut self, register: u8) -> u8 {
        match &mut self.chip {
            Chip::Exar(chip, _) => chip.read(register & 7),
            Chip::Motorola(chip, _) => chip.read(register & 1 != 0),
        }
    }

    /// Only the register's low bits count.
    pub fn write(&mut self, register: u8, value: u8) {
        match &mut self.chip {
            Chip::Exar(chip, _) => chip.write(register & 7, value, &mut self.warnings),
            Chip::Motorola(chip, _) => chip.write(register & 1 != 0, value, &mut self.warnings),
        }
    }

    /// Changes a pin, at the instant that it was last advanced to.
    pub fn set_input(&mut self, pin: Input, is_high: bool) {
        use {mc6850::Inputs as M, uart16x50::Inputs as E};
        match &mut self.chip {
            Chip::Exar(chip, inputs) => {
                inputs.set(
                    [E::RX, E::CTS, E::DSR, E::CD, E::RESET][pin as usize],
                    is_high,
                );
                chip.set_inputs(*inputs);
            }
            Chip::Motorola(chip, inputs) => {
                inputs.set(
                    [M::RX, M::CTS, M::empty(), M::DCD, M::empty()][pin as usize],
                    is_high,
                );
                chip.set_inputs(*inputs);
            }
        }
    }

    /// Whether a pin is high.
    pub fn output(&self, pin: Output) -> bool {
        use {mc6850::Outputs as M, uart16x50::Outputs as E};
        match &self.chip {
            Chip::Exar(chip, _) => chip
                .outputs()
                .contains([E::TX, E::RTS, E::DTR][pin as usize]),
            Chip::Motorola(chip, _) => chip
                .outputs()
                .contains([M::TX, M::RTS, M::empty()][pin as usize]),
        }
    }

    /// Whether its interrupt pin is active, at whichever level that is.
    pub fn is_interrupting(&self) -> bool {
        match &self.chip {
            Chip::Exar(chip, _) => chip.outputs().contains(uart16x50::Outputs::INT),
            Chip::Motorola(chip, _) => !chip.outputs().contains(mc6850::Outputs::IRQ),
        }
    }

    /// The rules of the data sheet that have been broken so far.
    pub fn warnings(&self) -> Vec<Warning> {
        listed(&self.warnings)
    }
}
