//! The settings that make one deck's picture and sound differ from another's.

use std::ops::RangeInclusive;

/// The default is a new tape in a deck that does not sharpen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Character {
    /// How worn the tape and the heads are.
    pub wear: f32,
    /// How hard the deck sharpens the picture, which leaves a bright and a dark rim beside each edge.
    pub halo: f32,
    /// Decks with different seeds have different noise, so that the flaws of a dub do not fall on the original's.
    pub seed: u32,
}

impl Character {
    /// The range of `wear` and of `halo`.
    pub const RANGE: RangeInclusive<f32> = 0.0..=1.0;

    pub fn is_worn(&self) -> bool {
        self.wear > 0.0
    }

    /// Whether edges are sharpened or smeared.
    pub(super) fn shapes_edges(&self) -> bool {
        self.is_worn() || self.halo > 0.0
    }

    /// What the index of each random number is mixed with. It is zero for the default seed.
    #[inline]
    pub(super) fn salt(&self) -> u32 {
        /// This is odd and has no pattern, so neighbouring seeds give salts that are far apart.
        const SPREAD: u32 = 0x9E37_79B9;
        self.seed.wrapping_mul(SPREAD)
    }
}
