//! The register map, in the data sheet's names.

use crate::chips::serial::{Format, Frame, Parity};
use bitflags::bitflags;

/// RHR when read, THR when written; DLL while [`Lcr::DIVISOR_LATCH`] is set.
pub const DATA: u8 = 0;
/// The interrupt enable register; DLM while [`Lcr::DIVISOR_LATCH`] is set.
pub const IER: u8 = 1;
pub const ISR: u8 = 2;
/// Written at ISR's address, on a 2550.
pub const FCR: u8 = 2;
pub const LCR: u8 = 3;
pub const MCR: u8 = 4;
pub const LSR: u8 = 5;
pub const MSR: u8 = 6;
pub const SPR: u8 = 7;

bitflags! {
    /// Interrupt enable register.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Ier: u8 {
        const RECEIVER_READY = 0x01;
        const TRANSMITTER_EMPTY = 0x02;
        const LINE_STATUS = 0x04;
        const MODEM_STATUS = 0x08;
    }

    /// FIFO control register.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Fcr: u8 {
        const ENABLE = 0x01;
        const RESET_RECEIVER = 0x02;
        const RESET_TRANSMITTER = 0x04;
        const DMA_MODE_1 = 0x08;
        const TRIGGER = 0xC0;
    }

    /// Line control register.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Lcr: u8 {
        const WORD_LENGTH = 0x03;
        const LONG_STOP = 0x04;
        const PARITY_ENABLE = 0x08;
        const EVEN_PARITY = 0x10;
        const SET_PARITY = 0x20;
        const SET_BREAK = 0x40;
        const DIVISOR_LATCH = 0x80;
    }

    /// Modem control register. A set bit drives its pin low.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Mcr: u8 {
        const DTR = 0x01;
        const RTS = 0x02;
        const OP1 = 0x04;
        const OP2 = 0x08;
        const LOOP_BACK = 0x10;
    }

    /// Line status register.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Lsr: u8 {
        const DATA_READY = 0x01;
        const OVERRUN = 0x02;
        const PARITY_ERROR = 0x04;
        const FRAMING_ERROR = 0x08;
        const BREAK = 0x10;
        const THR_EMPTY = 0x20;
        const TRANSMITTER_EMPTY = 0x40;
        const FIFO_ERROR = 0x80;
    }

    /// Modem status register. A set bit means that its pin is low.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Msr: u8 {
        const DELTA_CTS = 0x01;
        const DELTA_DSR = 0x02;
        const DELTA_RI = 0x04;
        const DELTA_CD = 0x08;
        const CTS = 0x10;
        const DSR = 0x20;
        const RI = 0x40;
        const CD = 0x80;
    }
}

impl Lsr {
    /// The causes of a line status interrupt.
    pub const ERRORS: Self = Self::OVERRUN
        .union(Self::PARITY_ERROR)
        .union(Self::FRAMING_ERROR)
        .union(Self::BREAK);
}

impl From<Frame> for Lsr {
    fn from(frame: Frame) -> Self {
        let mut errors = Self::empty();
        errors.set(Self::PARITY_ERROR, frame.parity_error);
        errors.set(Self::FRAMING_ERROR, frame.framing_error);
        errors.set(Self::BREAK, frame.is_break);
        errors
    }
}

impl Fcr {
    /// How many bytes each side holds. Without the FIFOs, that is just RHR or THR.
    pub fn depth(self) -> usize {
        if self.contains(Self::ENABLE) { 16 } else { 1 }
    }

    /// How many received bytes cause an interrupt.
    pub fn trigger_level(self) -> usize {
        match self.bits() >> 6 {
            0b00 => 1,
            0b01 => 4,
            0b10 => 8,
            _ => 14,
        }
    }
}

impl Msr {
    /// Cleared by reading the register.
    pub const DELTAS: Self = Self::from_bits_retain(0x0F);
}

impl Lcr {
    pub fn format(self) -> Format {
        let data_bits = 5 + (self & Self::WORD_LENGTH).bits();
        let stop_halves = if !self.contains(Self::LONG_STOP) {
            2
        } else if data_bits == 5 {
            3
        } else {
            4
        };
        Format {
            data_bits,
            parity: self.parity(),
            stop_halves,
        }
    }

    fn parity(self) -> Parity {
        if !self.contains(Self::PARITY_ENABLE) {
            return Parity::None;
        }
        let is_forced = self.contains(Self::SET_PARITY);
        let is_even = self.contains(Self::EVEN_PARITY);
        match (is_forced, is_even) {
            (false, false) => Parity::Odd,
            (false, true) => Parity::Even,
            (true, false) => Parity::Mark,
            (true, true) => Parity::Space,
        }
    }
}

/// Interrupt status register: the pending interrupt of highest priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isr {
    LineStatus = 0b110,
    ReceiverReady = 0b100,
    ReceiverTimeOut = 0b1100,
    TransmitterEmpty = 0b010,
    ModemStatus = 0b000,
    None = 0b001,
}

impl Isr {
    /// The bits that also read as 1 while the FIFOs are on.
    pub const FIFOS_ENABLED: u8 = 0xC0;
}
