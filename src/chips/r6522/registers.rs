//! The register map, in the chip's usual names.

use bitflags::bitflags;

/// Port B.
pub const ORB: u8 = 0;
/// Port A. Reading or writing it starts a handshake.
pub const ORA: u8 = 1;
/// Port B's data direction.
pub const DDRB: u8 = 2;
/// Port A's data direction.
pub const DDRA: u8 = 3;
/// Timer 1's counter. A write to the low byte goes to the latch, and a write to the high byte starts the timer.
pub const T1C_L: u8 = 4;
pub const T1C_H: u8 = 5;
/// Timer 1's latch.
pub const T1L_L: u8 = 6;
pub const T1L_H: u8 = 7;
/// Timer 2's counter. A write to the low byte goes to the latch, and a write to the high byte starts the timer.
pub const T2C_L: u8 = 8;
pub const T2C_H: u8 = 9;
/// The shift register.
pub const SR: u8 = 10;
/// The auxiliary control register.
pub const ACR: u8 = 11;
/// The peripheral control register, which sets up the four control lines.
pub const PCR: u8 = 12;
/// The interrupt flag register.
pub const IFR: u8 = 13;
/// The interrupt enable register.
pub const IER: u8 = 14;
/// Port A, with no handshake.
pub const ORA_QUIET: u8 = 15;

/// The bit of IFR that is set while IRQ is low.
pub const IFR_IRQ: u8 = 0x80;
/// The bit of a write to IER that chooses setting over clearing. It always reads as 1.
pub const IER_SET: u8 = 0x80;

bitflags! {
    /// The bits of IFR and IER.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Interrupts: u8 {
        const CA2 = 0x01;
        const CA1 = 0x02;
        const SR = 0x04;
        const CB2 = 0x08;
        const CB1 = 0x10;
        const T2 = 0x20;
        const T1 = 0x40;
    }

    /// The auxiliary control register.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Acr: u8 {
        const LATCH_A = 0x01;
        const LATCH_B = 0x02;
        const SHIFT_MODE = 0x1C;
        const T2_COUNTS_PB6 = 0x20;
        const T1_FREE_RUNS = 0x40;
        const T1_DRIVES_PB7 = 0x80;
    }
}

/// What the shift register does, and what clocks it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ShiftMode {
    #[default]
    Off,
    InOnTimer2,
    InOnPhi2,
    InOnCb1,
    /// Sends its byte again and again at timer 2's rate, and never sets its flag.
    OutFreeRunning,
    OutOnTimer2,
    OutOnPhi2,
    OutOnCb1,
}

impl Acr {
    pub fn shift_mode(self) -> ShiftMode {
        match (self & Self::SHIFT_MODE).bits() >> 2 {
            0 => ShiftMode::Off,
            1 => ShiftMode::InOnTimer2,
            2 => ShiftMode::InOnPhi2,
            3 => ShiftMode::InOnCb1,
            4 => ShiftMode::OutFreeRunning,
            5 => ShiftMode::OutOnTimer2,
            6 => ShiftMode::OutOnPhi2,
            _ => ShiftMode::OutOnCb1,
        }
    }
}

impl ShiftMode {
    pub fn is_output(self) -> bool {
        matches!(
            self,
            Self::OutFreeRunning | Self::OutOnTimer2 | Self::OutOnPhi2 | Self::OutOnCb1
        )
    }

    pub fn is_on_timer_2(self) -> bool {
        matches!(
            self,
            Self::InOnTimer2 | Self::OutFreeRunning | Self::OutOnTimer2
        )
    }

    pub fn is_on_phi2(self) -> bool {
        matches!(self, Self::InOnPhi2 | Self::OutOnPhi2)
    }

    pub fn is_on_cb1(self) -> bool {
        matches!(self, Self::InOnCb1 | Self::OutOnCb1)
    }
}
