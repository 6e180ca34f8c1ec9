//! The asynchronous serial shifter that every UART and serial peripheral shares.
//!
//! ```text
//! ────┐     ┌─────┬─────┬─ ─ ┬─────┬──────┬──────────
//!     │start│ D0  │ D1  │    │ Dn  │parity│ stop
//!     └─────┴─────┴─────┴─ ─ ┴─────┴──────┘
//! ```
//!
//! The two halves exchange only timed edges, and the receiver samples them with its own clock. A wrong rate or
//! format therefore gives the garbage that it would on a bench. Both sleep until their next event.

mod rate;
mod receiver;
mod transmitter;

pub use rate::Rate;
pub use receiver::{Frame, Receiver, StartRule};
pub use transmitter::Transmitter;

use crate::time::Time;
use std::fmt;
use std::str::FromStr;

/// In the order of [`Parity`].
const PARITY_LETTERS: &str = "NOEMS";

/// What follows the data bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    None,
    Odd,
    Even,
    Mark,
    Space,
}

impl Parity {
    pub const ALL: [Self; 5] = [Self::None, Self::Odd, Self::Even, Self::Mark, Self::Space];
}

/// The shape of a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// 5 to 8.
    pub data_bits: u8,
    pub parity: Parity,
    /// In half bits: 2, 3 or 4.
    pub stop_halves: u8,
}

impl Format {
    pub const EIGHT_N_ONE: Self = Self {
        data_bits: 8,
        parity: Parity::None,
        stop_halves: 2,
    };

    fn data(self, bits: u16) -> u8 {
        (bits & ((1 << self.data_bits) - 1)) as u8
    }

    fn parity_bit(self, data: u8) -> Option<bool> {
        let odd = data.count_ones() % 2 == 1;
        match self.parity {
            Parity::None => None,
            Parity::Odd => Some(!odd),
            Parity::Even => Some(odd),
            Parity::Mark => Some(true),
            Parity::Space => Some(false),
        }
    }

    /// The bits between start and stop.
    pub fn payload_bits(self) -> u8 {
        self.data_bits + u8::from(self.parity != Parity::None)
    }
}

impl Default for Format {
    fn default() -> Self {
        Self::EIGHT_N_ONE
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let parity = char::from(PARITY_LETTERS.as_bytes()[self.parity as usize]);
        write!(
            f,
            "{}{parity}{}",
            self.data_bits,
            f32::from(self.stop_halves) / 2.0
        )
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = || {
            let [data @ b'5'..=b'8', parity, stop @ ..] = text.trim().as_bytes() else {
                return None;
            };
            let parity =
                Parity::ALL[PARITY_LETTERS.find(char::from(parity.to_ascii_uppercase()))?];
            let stop_halves = [&b"1"[..], b"1.5", b"2"]
                .iter()
                .position(|&known| known == stop)? as u8
                + 2;
            Some(Self {
                data_bits: data - b'0',
                parity,
                stop_halves,
            })
        };
        parsed().ok_or_else(|| {
            format!("{text:?} is not a format such as \"8N1\": 5 to 8 data bits, parity N, O, E, M or S, and 1, 1.5 or 2 stop bits")
        })
    }
}

/// How one half of a port is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub rate: Rate,
    pub format: Format,
}

impl Settings {
    /// Whether a receiver that is set like this has a safe margin for what `sender` sends. Stop bits do not matter,
    /// since only the first is checked.
    pub fn suits(self, sender: Self) -> bool {
        let shape = |format: Format| (format.data_bits, format.parity);
        (sender.rate.baud() / self.rate.baud() - 1.0).abs() <= 0.03
            && shape(self.format) == shape(sender.format)
    }

    /// From a start bit's fall to the end of the first stop bit.
    pub fn character_time(self) -> Time {
        self.rate.bit_time() * (u64::from(self.format.payload_bits()) + 2)
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.0} baud, {}", self.rate.baud(), self.format)
    }
}

/// The two halves of a port. One that is in reset, or has not been given a rate, has no settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Duplex {
    pub tx: Option<Settings>,
    pub rx: Option<Settings>,
    /// The earliest that a new character can start, on TX and on RX.
    pub free_at: [Time; 2],
}

impl Duplex {
    pub fn of(transmitter: &Transmitter, receiver: &Receiver, format: Option<Format>) -> Self {
        let half = |rate| format.map(|format| Settings { rate, format });
        Self {
            tx: half(transmitter.rate()),
            rx: half(receiver.rate()),
            free_at: [
                transmitter.free_at(),
                receiver.free_at(format.unwrap_or_default()),
            ],
        }
    }

    /// The same settings both ways.
    pub fn both(settings: Settings) -> Self {
        Self {
            tx: Some(settings),
            rx: Some(settings),
            ..Self::default()
        }
    }
}

#[cfg(test)]
mod pairs;
#[cfg(test)]
mod tests;
