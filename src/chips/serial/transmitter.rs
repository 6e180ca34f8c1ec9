//! The transmitting half of a port.

use super::format::Format;
use super::rate::Rate;
use crate::time::Time;

/// A transmit shift register. It takes each character from its owner as the start bit begins.
#[derive(Clone, Debug)]
pub struct Transmitter {
    rate: Rate,
    level: bool,
    /// The levels still to send, next one lowest. The last is the stop bit.
    bits: u16,
    bits_left: u8,
    stop_halves: u8,
    /// The position at which the current bit ends. `None` while the transmitter is at rest.
    due: Option<u64>,
}

impl Transmitter {
    pub const fn new(rate: Rate) -> Self {
        Self {
            rate,
            level: true,
            bits: 0,
            bits_left: 0,
            stop_halves: 2,
            due: None,
        }
    }

    pub fn level(&self) -> bool {
        self.level
    }

    pub fn rate(&self) -> Rate {
        self.rate
    }

    pub fn is_at_rest(&self) -> bool {
        self.due.is_none()
    }

    /// Half a bit before the earliest time at which the next start bit can begin.
    pub fn free_at(&self) -> Time {
        let Some(due) = self.due else {
            return Time::ZERO;
        };
        let end = self
            .rate
            .time(due + self.rate.bit() * u64::from(self.bits_left));
        end.since(self.rate.bit_time() / 2)
    }

    pub fn set_rate(&mut self, now: Time, rate: Rate) {
        self.due = self.due.map(|due| self.rate.carry_over(due, now, rate));
        self.rate = rate;
    }

    /// Says that a character is waiting. From rest, the character is taken at the first bit clock after `lead_ticks`.
    pub fn wake(&mut self, now: Time, lead_ticks: u64) {
        if self.is_at_rest() {
            let earliest = self.rate.position(now) + lead_ticks * self.rate.tick();
            self.due = Some(earliest.next_multiple_of(self.rate.bit()));
        }
    }

    /// When [`shift`](Self::shift) must next be called.
    pub fn next_event(&self) -> Time {
        self.due.map_or(Time::NEVER, |due| self.rate.time(due))
    }

    /// Ends the current bit and starts the next.
    ///
    /// After a stop bit the transmitter asks `next` for a character, and rests if there is none.
    pub fn shift(&mut self, format: Format, next: impl FnOnce() -> Option<u8>) {
        let Some(now) = self.due.take() else { return };
        if self.bits_left == 0 {
            let Some(byte) = next() else { return };
            self.load(byte, format);
        }
        self.level = self.bits & 1 != 0;
        self.bits >>= 1;
        self.bits_left -= 1;
        let halves = if self.bits_left == 0 {
            self.stop_halves
        } else {
            2
        };
        self.due = Some(now + self.rate.bit() / 2 * u64::from(halves));
    }

    fn load(&mut self, byte: u8, format: Format) {
        let data = format.data(byte.into());
        let parity = u16::from(format.parity_bit(data).unwrap_or(false)) << format.data_bits;
        let stop_bit = 1 << format.payload_bits();
        // The shift makes room for the start bit, which is low.
        self.bits = (u16::from(data) | parity | stop_bit) << 1;
        self.bits_left = format.payload_bits() + 2;
        self.stop_halves = format.stop_halves;
    }
}
