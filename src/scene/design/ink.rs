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

/// An ordinary chip's colours, in the order of their numbers.
const ORDINARY: [Ink; 8] = [
    Ink::Black,
    Ink::Blue,
    Ink::Green,
    Ink::Cyan,
    Ink::Red,
    Ink::Magenta,
    Ink::Yellow,
    Ink::White,
];

/// For each of an ordinary chip's colours, the number of the nearest of these four.
pub(super) fn ordinary_to_mask_pulse(inks: [Ink; 4]) -> Vec<u8> {
    // By distance alone, red and green text would turn grey. Yellow keeps it standing out.
    if inks == Ink::USUAL {
        return vec![0, 1, 3, 3, 2, 2, 2, 3];
    }
    ORDINARY.iter().map(|ink| nearest(*ink, &inks)).collect()
}

/// For each of these four, the number of the nearest of an ordinary chip's colours.
pub(super) fn mask_pulse_to_ordinary(inks: [Ink; 4]) -> Vec<u8> {
    // Grey would turn white, and could no longer be told from it.
    if inks == Ink::USUAL {
        return vec![0, 3, 6, 7];
    }
    inks.iter().map(|ink| nearest(*ink, &ORDINARY)).collect()
}

fn nearest(ink: Ink, choices: &[Ink]) -> u8 {
    let distance = |index: &usize| -> u32 {
        let channels = ink.rgb().into_iter().zip(choices[*index].rgb());
        channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    (0..choices.len()).min_by_key(distance).unwrap_or(0) as u8
}
