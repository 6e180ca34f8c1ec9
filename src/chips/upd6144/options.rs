//! What is fixed when the chip is made, and the colours that follow from it.

use super::assumed::Assumed;
use super::font::Font;
use crate::time::Clock;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The oscillator frequencies that the data sheet allows.
pub const RATED_HZ: RangeInclusive<u32> = 4_000_000..=7_000_000;

/// The colours, by their codes.
pub const COLOURS: [&str; 8] = [
    "black", "blue", "green", "cyan", "red", "magenta", "yellow", "white",
];

/// With the mask-pulse option, the board decides what the two colour bits mean. These are the usual colours.
const MASK_PULSE_COLOURS: [&str; 4] = ["black", "grey", "yellow", "white"];

/// What is fixed when the chip is made and soldered in.
#[derive(Clone, Debug)]
pub struct Options {
    pub oscillator: Clock,
    /// Mask option: every vertical count doubles, for a raster of 525 lines a field.
    pub double_speed: bool,
    /// Mask option: V_R becomes a pulse that covers chosen text lines.
    pub mask_pulse: bool,
    pub font: Arc<Font>,
    pub assumed: Assumed,
}

/// Those of the [`Options`] that a design chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Make {
    pub oscillator_hz: u32,
    pub double_speed: bool,
    pub mask_pulse: bool,
}

impl Options {
    /// The names of the colours that the chip has, by their codes.
    pub fn colour_names(&self) -> &'static [&'static str] {
        if self.mask_pulse {
            &MASK_PULSE_COLOURS
        } else {
            &COLOURS
        }
    }

    pub fn colour_name(&self, colour: u8) -> &'static str {
        self.colour_names()[usize::from(colour & self.colour_mask())]
    }

    /// The bits of a colour code that reach a pin.
    pub(super) fn colour_mask(&self) -> u8 {
        if self.mask_pulse { 0b011 } else { 0b111 }
    }

    /// How many scan lines the chip counts as one.
    pub(super) fn vertical_scale(&self) -> usize {
        if self.double_speed { 2 } else { 1 }
    }
}
