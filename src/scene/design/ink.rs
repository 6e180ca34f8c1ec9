//! The colours that a board can give to the two colour pins of a mask-pulse chip.

use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Ink {
    Black,
    Grey,
    White,
    Red,
    Orange,
    Yellow,
    Green,
    Cyan,
    Blue,
    Magenta,
}

impl Ink {
    pub const ALL: &[Self] = Self::VARIANTS;
    /// What a keyer gives unless it is told otherwise.
    pub const USUAL: [Self; 4] = [Self::Black, Self::Grey, Self::Yellow, Self::White];

    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn rgb(self) -> [u8; 3] {
        match self {
            Self::Black => [0, 0, 0],
            Self::Grey => [150, 150, 150],
            Self::White => [255, 255, 255],
            Self::Red => [255, 0, 0],
            Self::Orange => [255, 140, 0],
            Self::Yellow => [255, 255, 0],
            Self::Green => [0, 255, 0],
            Self::Cyan => [0, 255, 255],
            Self::Blue => [0, 0, 255],
            Self::Magenta => [255, 0, 255],
        }
    }
}
