//! The levels of pins, and their changes.

use crate::time::Time;

/// A change of level on one pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// When the level changes.
    pub time: Time,
    /// The level afterwards, where `true` is high.
    pub level: bool,
}

/// The levels of up to 32 pins, with the first pin in the lowest bit. A set bit is high.
pub type Levels = u32;

#[inline]
pub fn is_high(levels: Levels, bit: u8) -> bool {
    levels >> bit & 1 != 0
}
