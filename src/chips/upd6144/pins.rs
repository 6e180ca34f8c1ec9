//! The chip's input pins. Its outputs are a [`Dot`](crate::signal::Dot).

use bitflags::bitflags;

bitflags! {
    /// The input pins that are high.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Pins: u8 {
        const DATA = 0x01;
        const CLK = 0x02;
        const STB = 0x04;
        const HSYNC = 0x08;
        const VSYNC = 0x10;
        const HOLD = 0x20;
    }
}

impl Pins {
    /// No sync, no hold and nothing being sent.
    pub const IDLE: Self = Self::HSYNC.union(Self::VSYNC).union(Self::HOLD);
}
