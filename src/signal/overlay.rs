//! What a display chip puts out for a keyer: a dot for each period of its clock, along each scan.

use crate::time::Time;
use bitflags::bitflags;

bitflags! {
    /// The output pins of a display chip that are high during one period of its dot clock.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Dot: u8 {
        /// Blue.
        const V_B = 0x01;
        /// Green.
        const V_G = 0x02;
        /// Red or, on a chip that has one, the mask pulse.
        const V_R = 0x04;
        /// Blanking, which is high where the three colours replace the picture.
        const V_BLK = 0x08;
    }
}

/// A display chip's outputs along one scan line.
#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// HSYNC's trailing edge.
    pub start: Time,
    /// The scan line's number, counted from the first after VSYNC.
    pub y: Option<usize>,
    /// One dot for each period of the dot clock, up to HSYNC's next leading edge.
    pub dots: Vec<Dot>,
}
