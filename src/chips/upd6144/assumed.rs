//! What the surviving text of the data sheet does not say. A scene can correct any of it.

use serde::Deserialize;

/// What lies behind the characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Background {
    #[default]
    None,
    /// A black outline, one half-dot wide.
    Fringe,
    /// Each character's cell, in the background colour.
    Square,
    /// The whole raster, in the background colour.
    Solid,
}

/// Encodings and offsets that were in the sheet's lost figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Assumed {
    /// Whether D7 is shifted in first.
    pub msb_first: bool,
    /// The meanings of BS4, BS3 = 00, 01, 10 and 11.
    pub backgrounds: [Background; 4],
    /// For BL2, BL1 = 00, 01, 10 and 11: the fields in each 64 for which a blinking character is lit.
    pub lit_fields: [u8; 4],
    /// Whether OSC = 1 runs the oscillator.
    pub osc_one_runs: bool,
    /// For S5, S4 = 00, 01, 10 and 11: a half-dot's width in oscillator periods.
    pub half_dot_periods: [u8; 4],
    /// Oscillator periods per step of the horizontal position.
    pub h_step: u8,
    /// Oscillator periods from HSYNC's trailing edge to horizontal position 0.
    pub h_offset: u8,
    /// Lines from VSYNC's trailing edge to vertical position 0.
    pub v_offset: u8,
}

impl Default for Assumed {
    fn default() -> Self {
        Self {
            msb_first: true,
            backgrounds: [
                Background::None,
                Background::Fringe,
                Background::Square,
                Background::Solid,
            ],
            lit_fields: [64, 16, 48, 32],
            osc_one_runs: true,
            half_dot_periods: [1, 2, 3, 4],
            h_step: 12,
            h_offset: 0,
            v_offset: 0,
        }
    }
}
