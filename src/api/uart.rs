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
    /// One of the chip's two channels, with eight registers. The channels share nothing but RESET.
    St16c2550,
    /// Register 0 is control and status, and register 1 is data.
    Mc6850,
}

/// An input, at its real level: the handshake lines are active when low. An input that a chip lacks is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Received data. It starts high.
    Rx,
    /// Clear to send. It starts low, as does every input but `Rx`.
    Cts,
    /// Data set ready.
    Dsr,
    /// Carrier detect.
    Dcd,
    /// High resets an ST16C450 or ST16C2550.
    Reset,
}

/// An output, at its real level. An output that a chip lacks is high.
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

impl Input {
    fn on_16x50(self) -> uart16x50::Inputs {
        match self {
            Self::Rx => uart16x50::Inputs::RX,
            Self::Cts => uart16x50::Inputs::CTS,
            Self::Dsr => uart16x50::Inputs::DSR,
            Self::Dcd => uart16x50::Inputs::CD,
            Self::Reset => uart16x50::Inputs::RESET,
        }
    }

    fn on_mc6850(self) -> mc6850::Inputs {
        match self {
            Self::Rx => mc6850::Inputs::RX,
            Self::Cts => mc6850::Inputs::CTS,
            Self::Dcd => mc6850::Inputs::DCD,
            Self::Dsr | Self::Reset => mc6850::Inputs::empty(),
        }
    }
}

#[derive(Clone)]
enum Chip {
    Uart {
        chip: Box<uart16x50::Uart>,
        inputs: uart16x50::Inputs,
    },
    Acia {
        chip: Box<mc6850::Acia>,
        inputs: mc6850::Inputs,
    },
}

impl Chip {
    fn uart(model: uart16x50::Model, crystal_hz: u32) -> Self {
        Self::Uart {
            chip: Box::new(uart16x50::Uart::new(model, crystal_hz, None)),
            inputs: uart16x50::Inputs::RI,
        }
    }

    fn acia(clock_hz: u32) -> Self {
        let options = mc6850::Options {
            tx_clock_hz: clock_hz,
            rx_clock_hz: clock_hz,
            strict: false,
        };
        Self::Acia {
            chip: Box::new(mc6850::Acia::new(options)),
            inputs: mc6850::Inputs::empty(),
        }
    }
}

/// One serial port. It is plain data, so a clone is a snapshot.
#[derive(Clone)]
pub struct Uart {
    chip: Chip,
    now: Time,
    warnings: Warnings,
}

impl Uart {
    /// A chip at power-on. `clock_hz` is its crystal, or an MC6850's transmit and receive clock.
    pub fn new(model: Model, clock_hz: NonZero<u32>) -> Self {
        let hz = clock_hz.get();
        let chip = match model {
            Model::St16c450 => Chip::uart(uart16x50::Model::St16c450, hz),
            Model::St16c2550 => Chip::uart(uart16x50::Model::St16c2550, hz),
            Model::Mc6850 => Chip::acia(hz),
        };
        let mut uart = Self {
            chip,
            now: Time::ZERO,
            warnings: Warnings::default(),
        };
        uart.set_input(Input::Rx, true);
        uart
    }

    /// Runs the chip until `now`, the time since power-on. Time never goes back, so an earlier time does nothing.
    pub fn advance(&mut self, now: Duration) {
        self.now = time_from(now, self.now);
        match &mut self.chip {
            Chip::Uart { chip, .. } => chip.advance(self.now, &mut self.warnings),
            Chip::Acia { chip, .. } => chip.advance(self.now, &mut self.warnings),
        }
    }

    /// The first time by which the chip will have done something by itself. `None` while it is idle.
    pub fn next_event(&self) -> Option<Duration> {
        let time = match &self.chip {
            Chip::Uart { chip, .. } => chip.next_event(),
            Chip::Acia { chip, .. } => chip.next_event(),
        };
        if time == Time::NEVER {
            return None;
        }
        // `advance` runs only what is due before its time.
        Some(Duration::from_nanos(time.as_ns() + 1))
    }

    /// What [`read`](Self::read) would return, with none of its effects.
    pub fn peek(&self, register: u8) -> u8 {
        self.clone().read(register)
    }

    /// Reads a register. Only the low bits of `register` count, as on the chip's address pins.
    pub fn read(&mut self, register: u8) -> u8 {
        match &mut self.chip {
            Chip::Uart { chip, .. } => chip.read(register & 7),
            Chip::Acia { chip, .. } => chip.read(register & 1 != 0),
        }
    }

    /// Writes a register. Only the low bits of `register` count.
    pub fn write(&mut self, register: u8, value: u8) {
        match &mut self.chip {
            Chip::Uart { chip, .. } => chip.write(register & 7, value, &mut self.warnings),
            Chip::Acia { chip, .. } => chip.write(register & 1 != 0, value, &mut self.warnings),
        }
    }

    /// Changes a pin, at the instant that the chip was last advanced to.
    pub fn set_input(&mut self, pin: Input, is_high: bool) {
        match &mut self.chip {
            Chip::Uart { chip, inputs } => {
                inputs.set(pin.on_16x50(), is_high);
                chip.set_inputs(*inputs);
            }
            Chip::Acia { chip, inputs } => {
                inputs.set(pin.on_mc6850(), is_high);
                chip.set_inputs(*inputs);
            }
        }
    }

    /// Whether a pin is high.
    pub fn output(&self, pin: Output) -> bool {
        match &self.chip {
            Chip::Uart { chip, .. } => match pin {
                Output::Tx => chip.outputs().contains(uart16x50::Outputs::TX),
                Output::Rts => chip.outputs().contains(uart16x50::Outputs::RTS),
                Output::Dtr => chip.outputs().contains(uart16x50::Outputs::DTR),
            },
            Chip::Acia { chip, .. } => match pin {
                Output::Tx => chip.outputs().contains(mc6850::Outputs::TX),
                Output::Rts => chip.outputs().contains(mc6850::Outputs::RTS),
                Output::Dtr => true,
            },
        }
    }

    /// Whether the interrupt pin is active: high on an ST16C450 or ST16C2550, and low on an MC6850.
    pub fn is_interrupting(&self) -> bool {
        match &self.chip {
            Chip::Uart { chip, .. } => chip.outputs().contains(uart16x50::Outputs::INT),
            Chip::Acia { chip, .. } => !chip.outputs().contains(mc6850::Outputs::IRQ),
        }
    }

    /// The rules of the data sheet that have been broken so far.
    pub fn warnings(&self) -> Vec<Warning> {
        listed(&self.warnings)
    }
}
