use super::{Format, Rate, Settings};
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
    /// Warns of any damage. A break is sent on purpose, so it is none.
    pub fn check(self, now: Time, receiver: Settings, warnings: &mut Warnings) {
        let faults = [
            (self.parity_error, "uart-parity", "the wrong parity"),
            (self.framing_error, "uart-framing", "a low stop bit"),
        ];
        for (_, code, fault) in faults.into_iter().filter(|fault| fault.0 && !self.is_break) {
            warnings.raise(code, now, || {
                format!(
                    "${:02X} arrived with {fault}; the receiver is set to {receiver}",
                    self.data
                )
            });
        }
    }

    /// Warns that it came while there was no room for it.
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
    /// The line is low half a tick before the bit's middle.
    LowInTheMiddle,
    /// The line is low at every tick of the bit's first half.
    LowForHalfABit,
}

/// A receive shift register.
#[derive(Clone, Debug)]
pub struct Receiver {
    rate: Rate,
    start_rule: StartRule,
    level: bool,
    /// The middle of the next bit, while a character is arriving.
    due: Option<u64>,
    /// The samples so far, with the start bit lowest.
    bits: u16,
    count: u8,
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
        let bits_left = (format.payload_bits() + 1).saturating_sub(self.count);
        self.due.map_or(Time::ZERO, |due| {
            self.rate.time(due + self.rate.bit() * u64::from(bits_left))
        })
    }

    pub fn set_rate(&mut self, now: Time, rate: Rate) {
        self.due = self.due.map(|due| self.rate.carry_over(due, now, rate));
        self.rate = rate;
    }

    /// Abandons the character that is arriving.
    pub fn reset(&mut self) {
        self.due = None;
    }

    /// Sets the input's level. Any [`sample`](Self::sample) due before `now` must have been taken.
    pub fn set_level(&mut self, now: Time, level: bool) {
        match (self.level, level, self.due) {
            (true, false, None) => {
                self.due = Some(self.start_check(self.rate.position(now)));
                (self.bits, self.count, self.has_risen) = (0, 0, false);
            }
            (false, true, Some(_))
                if self.count == 0 && self.start_rule == StartRule::LowForHalfABit =>
            {
                self.due = None
            }
            _ => {}
        }
        self.has_risen |= level;
        self.level = level;
    }

    /// Where a start bit that falls at `position` is checked.
    fn start_check(&self, position: u64) -> u64 {
        let (tick, half_a_bit) = (self.rate.tick(), self.rate.bit() / 2);
        match self.start_rule {
            StartRule::LowInTheMiddle => position.next_multiple_of(tick) + half_a_bit - tick / 2,
            // Ticks are the clock's rises, and a transmitter moves on its falls. So one tick a bit is enough.
            StartRule::LowForHalfABit => {
                (position + tick / 2).next_multiple_of(tick) - tick / 2
                    + half_a_bit.saturating_sub(tick)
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
            return None; // A spike, not a start bit.
        }
        if self.count <= format.payload_bits() {
            self.bits |= u16::from(self.level) << self.count;
            self.count += 1;
            self.due = Some(now + self.rate.bit());
            return None;
        }
        let data = format.data(self.bits >> 1);
        let parity = self.bits >> (1 + format.data_bits) & 1 != 0;
        Some(Frame {
            data,
            parity_error: format
                .parity_bit(data)
                .is_some_and(|expected| expected != parity),
            framing_error: !self.level,
            is_break: !self.has_risen,
        })
    }
}
