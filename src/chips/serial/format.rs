//! The shape of a character: its data bits, parity and stop bits.

use std::fmt;
use std::str::FromStr;

/// The bit that follows the data bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    None,
    Odd,
    Even,
    /// Always high.
    Mark,
    /// Always low.
    Space,
}

impl Parity {
    pub const ALL: [Self; 5] = [Self::None, Self::Odd, Self::Even, Self::Mark, Self::Space];

    /// The letter in a format such as `8N1`.
    fn letter(self) -> char {
        match self {
            Self::None => 'N',
            Self::Odd => 'O',
            Self::Even => 'E',
            Self::Mark => 'M',
            Self::Space => 'S',
        }
    }
}

/// The shape of a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// 5 to 8.
    pub data_bits: u8,
    pub parity: Parity,
    /// The length of the stop bits, in half bits: 2, 3 or 4.
    pub stop_halves: u8,
}

impl Format {
    pub const EIGHT_N_ONE: Self = Self {
        data_bits: 8,
        parity: Parity::None,
        stop_halves: 2,
    };

    /// How many bits lie between the start bit and the first stop bit.
    pub fn payload_bits(self) -> u8 {
        self.data_bits + u8::from(self.parity != Parity::None)
    }

    /// The lowest `data_bits` of `bits`.
    pub(super) fn data(self, bits: u16) -> u8 {
        let mask = (1 << self.data_bits) - 1;
        (bits & mask) as u8
    }

    /// The level of the parity bit that goes with `data`, if the format has one.
    pub(super) fn parity_bit(self, data: u8) -> Option<bool> {
        let has_odd_ones = data.count_ones() % 2 == 1;
        match self.parity {
            Parity::None => None,
            Parity::Odd => Some(!has_odd_ones),
            Parity::Even => Some(has_odd_ones),
            Parity::Mark => Some(true),
            Parity::Space => Some(false),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let mut characters = text.trim().chars();
        let data_bits = match characters.next()? {
            digit @ '5'..='8' => digit as u8 - b'0',
            _ => return None,
        };
        let letter = characters.next()?.to_ascii_uppercase();
        let parity = Parity::ALL
            .into_iter()
            .find(|parity| parity.letter() == letter)?;
        let stop_halves = match characters.as_str() {
            "1" => 2,
            "1.5" => 3,
            "2" => 4,
            _ => return None,
        };
        Some(Self {
            data_bits,
            parity,
            stop_halves,
        })
    }
}

impl Default for Format {
    fn default() -> Self {
        Self::EIGHT_N_ONE
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let stop_bits = f32::from(self.stop_halves) / 2.0;
        write!(f, "{}{}{stop_bits}", self.data_bits, self.parity.letter())
    }
}

impl FromStr for Format {
    type Err = ParseFormatError;

    fn from_str(text: &str) -> Result<Self, ParseFormatError> {
        Self::parse(text).ok_or_else(|| ParseFormatError { text: text.into() })
    }
}

/// Text that is not a [`Format`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseFormatError {
    text: String,
}

impl fmt::Display for ParseFormatError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{:?} is not a format such as \"8N1\": 5 to 8 data bits, parity N, O, E, M or S, \
             and 1, 1.5 or 2 stop bits",
            self.text
        )
    }
}

impl std::error::Error for ParseFormatError {}
