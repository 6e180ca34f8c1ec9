//! The knobs on the front of a receiver.

use super::separation::Filter;
use crate::video::rgb::CODES_TO_WHITE;

/// The middle of each knob, where the picture is as it was transmitted.
const MIDDLE: u8 = 128;

/// The settings of the knobs. 128 is the middle of each, where the picture is as it was transmitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Controls {
    /// Moves black by up to a quarter of the range.
    pub brightness: u8,
    /// Sets the gain, from 0.4 to 1.6.
    pub contrast: u8,
    /// Sets the saturation, from 0 to 2.
    pub colour: u8,
    /// Turns the hue by up to 45 degrees.
    pub tint: u8,
    pub filter: Filter,
}

impl Default for Controls {
    fn default() -> Self {
        Self {
            brightness: MIDDLE,
            contrast: MIDDLE,
            colour: MIDDLE,
            tint: MIDDLE,
            filter: Filter::Comb,
        }
    }
}

impl Controls {
    pub(super) fn gain(self) -> f32 {
        1.0 + 0.6 * travel(self.contrast)
    }

    /// The codes that are added after the gain.
    pub(super) fn lift(self) -> f32 {
        0.25 * CODES_TO_WHITE * travel(self.brightness)
    }

    pub(super) fn saturation(self) -> f32 {
        1.0 + travel(self.colour)
    }

    pub(super) fn hue_degrees(self) -> f32 {
        45.0 * travel(self.tint)
    }
}

/// How far a knob is from its middle, from −1 to nearly 1.
fn travel(setting: u8) -> f32 {
    (f32::from(setting) - f32::from(MIDDLE)) / f32::from(MIDDLE)
}
