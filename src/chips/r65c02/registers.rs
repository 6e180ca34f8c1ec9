//! The processor's registers and status flags.

/// The registers that a program sees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// Program counter.
    pub pc: u16,
    /// Accumulator.
    pub a: u8,
    /// Index X.
    pub x: u8,
    /// Index Y.
    pub y: u8,
    /// Stack pointer.
    pub s: u8,
    /// Status, `NV1-DIZC`. The B flag exists only on the stack.
    pub p: u8,
}

/// The bits of [`Registers::p`].
pub(super) mod flag {
    /// Carry.
    pub const C: u8 = 0x01;
    /// Zero.
    pub const Z: u8 = 0x02;
    /// IRQ disable.
    pub const I: u8 = 0x04;
    /// Decimal mode.
    pub const D: u8 = 0x08;
    /// Set only in the copy of the status that `BRK` or `PHP` pushes.
    pub const BREAK: u8 = 0x10;
    /// Always set.
    pub const ONE: u8 = 0x20;
    /// Overflow.
    pub const V: u8 = 0x40;
    /// Negative.
    pub const N: u8 = 0x80;
}

/// What the status register holds after `value` is loaded into it.
#[inline(always)]
pub(super) fn status_from(value: u8) -> u8 {
    (value | flag::ONE) & !flag::BREAK
}
