//! The chip's input and output pins.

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

    /// The output pins that are high during one oscillator period.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Dot: u8 {
        const V_B = 0x01;
        const V_G = 0x02;
        /// With the mask-pulse option, this pin is MP.
        const V_R = 0x04;
        /// Blanking: high where the three colours replace the picture.
        const V_BLK = 0x08;
    }
}

impl Pins {
    /// No sync, no hold and nothing being sent.
    pub const IDLE: Self = Self::HSYNC.union(Self::VSYNC).union(Self::HOLD);
}
