//! Bit rates, and the positions in time that a shifter counts.

use crate::time::{Clock, Time};

/// A bit rate, and the faster clock that it is counted from.
///
/// A *tick* is one cycle of the crystal after its divisor; most UARTs have 16 in a bit. A *position* is a count of half
/// cycles of the crystal since power-on. Halves are needed because a start bit is checked after 7½ ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rate {
    half_cycles: Clock,
    divisor: u64,
    ticks_per_bit: u64,
}

impl Rate {
    /// A 16× clock, divided down from a crystal.
    pub const fn new(crystal_hz: u32, divisor: u32) -> Self {
        Self {
            half_cycles: Clock::from_hz(2 * crystal_hz),
            divisor: divisor as u64,
            ticks_per_bit: 16,
        }
    }

    /// A clock with no divisor in front of it.
    pub const fn from_clock(hz: u32, ticks_per_bit: u64) -> Self {
        Self {
            ticks_per_bit,
            ..Self::new(hz, 1)
        }
    }

    pub const fn from_baud(baud: u32) -> Self {
        Self::from_clock(16 * baud, 16)
    }

    /// The same rate from a clock that is `percent` fast.
    pub fn with_error(self, percent: f64) -> Self {
        if percent == 0.0 {
            return self;
        }
        let hz = self.half_cycles.hz() as f64 * (1.0 + percent / 100.0);
        Self {
            half_cycles: Clock::from_hz(hz.round().max(1.0) as u32),
            ..self
        }
    }

    pub fn baud(self) -> f64 {
        self.half_cycles.hz() as f64 / self.bit() as f64
    }

    pub fn bit_time(self) -> Time {
        self.time(self.bit())
    }

    /// The length of a tick, in positions.
    pub(super) fn tick(self) -> u64 {
        2 * self.divisor
    }

    /// The length of a bit, in positions.
    pub(super) fn bit(self) -> u64 {
        self.ticks_per_bit * self.tick()
    }

    /// The first position at or after `time`.
    pub(super) fn position(self, time: Time) -> u64 {
        self.half_cycles.cycle_from(time)
    }

    pub(super) fn time(self, position: u64) -> Time {
        self.half_cycles.time_of(position)
    }

    /// Where an event due at `position` falls if the rate becomes `new` at `now`: as many bits away as it was.
    pub(super) fn carry_over(self, position: u64, now: Time, new: Self) -> u64 {
        let remaining = position.saturating_sub(self.position(now));
        new.position(now) + remaining * new.bit() / self.bit()
    }
}
