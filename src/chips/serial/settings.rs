//! A bit rate and a format together.

use super::format::Format;
use super::rate::Rate;
use crate::time::Time;
use std::fmt;

/// How far apart two ends' rates may be, as a fraction, and still leave a safe margin.
const RATE_TOLERANCE: f64 = 0.03;

/// How one half of a port is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub rate: Rate,
    pub format: Format,
}

impl Settings {
    /// Whether a receiver that is set like this has a safe margin for what `sender` sends.
    ///
    /// The number of stop bits does not matter, since only the first is checked.
    pub fn suits(self, sender: Self) -> bool {
        let rate_error = sender.rate.baud() / self.rate.baud() - 1.0;
        rate_error.abs() <= RATE_TOLERANCE
            && self.format.data_bits == sender.format.data_bits
            && self.format.parity == sender.format.parity
    }

    /// The time from a start bit's fall to the end of the first stop bit.
    pub fn character_time(self) -> Time {
        self.rate.bit_time() * (u64::from(self.format.payload_bits()) + 2)
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.0} baud, {}", self.rate.baud(), self.format)
    }
}
