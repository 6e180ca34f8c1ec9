//! The receiving half of a port.

use super::format::Format;
use super::rate::Rate;
use super::settings::Settings;
use crate::signal::Warnings;
use crate::time::Time;

/// A character as it arrived.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    pub data: u8,
    pub parity_error: bool,
    /// The stop bit was low.
    pub framing_error: bool,
    /// The line stayed low for the whole character.
    pub is_break: bool,
}

impl Frame {
    /// What a line gives that stays low for a whole character.
    pub fn of_break(format: Format) -> Self {
        Self {
            data: 0,
            parity_error: format.parity_bit(0) == Some(true),
            framing_error: true,
            is_break: true,
        }
    }

    /// Warns of a parity or framing error. A break is sent on purpose, so it raises no warning.
    pub fn check(self, now: Time, receiver: Settings, warnings: &mut Warnings) {
        if self.is_break {
            return;
        }
        let message = |fault| {
            format!(
                "${:02X} arrived with {fault}; the receiver is set to {receiver}",
                self.data
            )
        };
        if self.parity_error {
            warnings.raise("uart-parity", now, || message("the wrong parity"));
        }
        if self.framing_error {
            warnings.raise("uart-framing", now, || message("a low stop bit"));
        }
    }

    /// Warns that this character arrived while there was no room for it.
    pub fn overran(self, now: Time, receiver: Settings, warnings: &mut Warnings) {
        warnings.raise("uart-overrun", now, || {
            format!(
                "${:02X} arrived before there was room for it, so a byte is lost; the receiver is set to {receiver}",
                self.data
            )
        });
    }
}

/// How a start bit is told from a spike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartRule {
    /// The line falls, and is still low half a tick before the bit's middle.
    LowInTheMiddle,
    /// The line is low at every tick for half a bit. No fall is needed, so a line that stays low gives one character
    /// after another.
    LowForHalfABit,
}

/// A receive shift register.
#[derive(Clone, Debug)]
pub struct Receiver {
    rate: Rate,
    start_rule: StartRule,
    level: bool,
    /// The position of the next bit's middle, while a character is arriving.
    due: Option<u64>,
    /// The samples so far, with the start bit lowest.
    bits: u16,
    /// How many samples `bits` holds.
    count: u8,
    /// Whether the line has been high since the start bit.
    has_risen: bool,
}

impl Receiver {
    pub const fn new(rate: Rate, start_rule: StartRule) -> Self {
        Self {
            rate,
            start_rule,
            level: true,
            due: None,
            bits: 0,
            count: 0,
            has_risen: false,
        }
    }

    pub fn rate(&self) -> Rate {
        self.rate
    }

    /// When the character that is arriving will be complete.
    pub fn free_at(&self, format: Format) -> Time {
        let Some(due) = self.due else {
            return Time::ZERO;
        };
        let bits_left = (format.payload_bits() + 1).saturating_sub(self.count);
        self.rate.time(due + self.rate.bit() * u64::from(bits_left))
    }

    pub fn set_rate(&mut self, now: Time, rate: Rate) {
        self.due = self.due.map(|due| self.rate.carry_over(due, now, rate));
        self.rate = rate;
    }

    /// Abandons the character that is arriving.
    pub fn reset(&mut self) {
        self.due = None;
    }

    /// Lets the receiver listen again after a [`reset`](Self::reset). A line that is already low may be a start bit.
    pub fn resume(&mut self, now: Time) {
        if self.due.is_none() {
            self.start_if_low(self.rate.position(now));
        }
    }

    /// Sets the input's level. Any [`sample`](Self::sample) due before `now` must have been taken.
    pub fn set_level(&mut self, now: Time, level: bool) {
        let fell = self.level && !level;
        let rose = !self.level && level;
        self.level = level;
        if fell && self.due.is_none() {
            self.start_character(self.rate.position(now));
        }
        if rose {
            self.has_risen = true;
            let is_in_start_bit = self.count == 0;
            if is_in_start_bit && self.start_rule == StartRule::LowForHalfABit {
                self.due = None;
            }
        }
    }

    fn start_if_low(&mut self, position: u64) {
        if !self.level && self.start_rule == StartRule::LowForHalfABit {
            self.start_character(position);
        }
    }

    fn start_character(&mut self, position: u64) {
        self.due = Some(self.start_check(position));
        self.bits = 0;
        self.count = 0;
        self.has_risen = false;
    }

    /// Where a start bit that falls at `position` is checked.
    fn start_check(&self, position: u64) -> u64 {
        let tick = self.rate.tick();
        let half_a_bit = self.rate.bit() / 2;
        match self.start_rule {
            StartRule::LowInTheMiddle => position.next_multiple_of(tick) + half_a_bit - tick / 2,
            StartRule::LowForHalfABit => {
                // The receiver samples on the clock's rises, and a transmitter moves on its falls, half a tick
                // away. That is why one tick in a bit is enough.
                let first_sample = (position + tick / 2).next_multiple_of(tick) - tick / 2;
                first_sample + half_a_bit.saturating_sub(tick)
            }
        }
    }

    /// When [`sample`](Self::sample) must next be called.
    pub fn next_event(&self) -> Time {
        self.due.map_or(Time::NEVER, |due| self.rate.time(due))
    }

    /// Samples the middle of a bit. The first stop bit completes the character; any others are not checked.
    pub fn sample(&mut self, format: Format) -> Option<Frame> {
        let now = self.due.take()?;
        if self.count == 0 && self.level {
            // The fall was a spike, not a start bit.
            return None;
        }
        if self.count <= format.payload_bits() {
            self.bits |= u16::from(self.level) << self.count;
            self.count += 1;
            self.due = Some(now + self.rate.bit());
            return None;
        }
        let frame = self.frame(format);
        // Storing the character takes the next tick, if a bit has more than one. So the second half of a low stop bit
        // is not by itself long enough to be a start bit.
        let tick = self.rate.tick();
        let storing = if self.rate.bit() > tick { tick } else { 0 };
        self.start_if_low(now + storing + 1);
        Some(frame)
    }

    /// The character that the samples make, at the middle of its stop bit.
    fn frame(&self, format: Format) -> Frame {
        let payload = self.bits >> 1;
        let data = format.data(payload);
        let parity = (payload >> format.data_bits) & 1 != 0;
        Frame {
            data,
            parity_error: format
                .parity_bit(data)
                .is_some_and(|expected| expected != parity),
            framing_error: !self.level,
            is_break: !self.has_risen,
        }
    }
}
