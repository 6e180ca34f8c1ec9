//! The control and status registers, in the data sheet's names.

use crate::chips::inspection::on_or_off;
use crate::chips::serial::{Format, Parity};
use bitflags::bitflags;
use std::fmt;

bitflags! {
    /// The status register.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Status: u8 {
        /// The receive data register is full.
        const RDRF = 0x01;
        /// The transmit data register is empty.
        const TDRE = 0x02;
        /// The carrier has been lost.
        const DCD = 0x04;
        /// The CTS pin is high.
        const CTS = 0x08;
        /// Framing error.
        const FE = 0x10;
        /// Overrun.
        const OVRN = 0x20;
        /// Parity error.
        const PE = 0x40;
        /// The IRQ pin is low.
        const IRQ = 0x80;
    }
}

/// The control register.
#[derive(Clone, Copy, Debug)]
pub struct Control(pub u8);

/// What CR6 and CR5 choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransmitControl {
    /// RTS is low, and TDRE does not interrupt.
    Plain,
    /// RTS is low, and TDRE interrupts.
    Interrupt,
    RtsHigh,
    /// RTS and Tx Data are both low.
    Break,
}

impl Control {
    pub const MASTER_RESET: Self = Self(0x03);

    /// The clock ticks in a bit, from CR1 and CR0. `None` is a master reset.
    pub fn divide(self) -> Option<u64> {
        match self.0 & 0b11 {
            0b00 => Some(1),
            0b01 => Some(16),
            0b10 => Some(64),
            _ => None,
        }
    }

    pub fn is_master_reset(self) -> bool {
        self.divide().is_none()
    }

    /// The word select, from CR4 to CR2.
    pub fn format(self) -> Format {
        let format = |data_bits, parity, stop_bits: u8| Format {
            data_bits,
            parity,
            stop_halves: 2 * stop_bits,
        };
        match (self.0 >> 2) & 0b111 {
            0b000 => format(7, Parity::Even, 2),
            0b001 => format(7, Parity::Odd, 2),
            0b010 => format(7, Parity::Even, 1),
            0b011 => format(7, Parity::Odd, 1),
            0b100 => format(8, Parity::None, 2),
            0b101 => format(8, Parity::None, 1),
            0b110 => format(8, Parity::Even, 1),
            _ => format(8, Parity::Odd, 1),
        }
    }

    pub fn transmit(self) -> TransmitControl {
        match (self.0 >> 5) & 0b11 {
            0b00 => TransmitControl::Plain,
            0b01 => TransmitControl::Interrupt,
            0b10 => TransmitControl::RtsHigh,
            _ => TransmitControl::Break,
        }
    }

    /// CR7, the receive interrupt enable.
    pub fn receive_interrupt(self) -> bool {
        self.0 & 0x80 != 0
    }
}

impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.divide() {
            Some(ticks) => write!(f, "÷{ticks}")?,
            None => f.write_str("master reset")?,
        }
        write!(
            f,
            ", {}, transmit {:?}, RIE {}",
            self.format(),
            self.transmit(),
            on_or_off(self.receive_interrupt())
        )
    }
}
