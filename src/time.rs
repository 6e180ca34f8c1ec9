//! Simulated time: one integer time base, and clocks that are exact ratios to it.

use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// Chosen so that a nanosecond and an NTSC sample (22/315 µs) are both whole numbers of ticks.
const TICKS_PER_SECOND: u64 = 63_000_000_000;

/// An instant since power-on, or a duration, in ticks of 1/63 ns. The largest value is about nine years.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(pub(crate) u64);

impl Time {
    /// The moment of power-on, or no time at all.
    pub const ZERO: Self = Self(0);
    /// Later than anything that happens.
    pub const NEVER: Self = Self(u64::MAX);
    /// One period of four times the NTSC colour subcarrier.
    pub(crate) const SAMPLE: Self = Self(4400);
    /// One NTSC line, the unit of scheduling.
    pub const LINE: Self = Self(910 * Self::SAMPLE.0);
    /// One NTSC field of 262.5 lines.
    pub const FIELD: Self = Self(525 * Self::LINE.0 / 2);

    /// A number of nanoseconds.
    pub const fn from_ns(ns: u64) -> Self {
        Self(ns * (TICKS_PER_SECOND / 1_000_000_000))
    }

    /// A number of milliseconds.
    pub const fn from_ms(ms: u32) -> Self {
        Self::from_ns(ms as u64 * 1_000_000)
    }

    /// A number of seconds, to the nearest tick.
    pub fn from_seconds(seconds: f64) -> Self {
        Self((seconds * TICKS_PER_SECOND as f64).round() as u64)
    }

    /// In whole nanoseconds, rounded down.
    pub const fn as_ns(self) -> u64 {
        self.0 / Self::from_ns(1).0
    }

    /// In seconds.
    pub const fn as_seconds(self) -> f64 {
        self.0 as f64 / TICKS_PER_SECOND as f64
    }

    /// The time since `earlier`, or zero if `earlier` is in fact later.
    pub const fn since(self, earlier: Self) -> Self {
        Self(self.0.saturating_sub(earlier.0))
    }
}

impl Add for Time {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Mul<u64> for Time {
    type Output = Self;
    fn mul(self, count: u64) -> Self {
        Self(self.0.saturating_mul(count))
    }
}

impl Div<u64> for Time {
    type Output = Self;
    fn div(self, parts: u64) -> Self {
        Self(self.0 / parts)
    }
}

/// A clock whose cycle 0 starts at power-on. Each time is worked out from the cycle's number, so none drifts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock {
    /// `cycles` cycles last exactly `ticks` ticks.
    ticks: u64,
    cycles: u64,
}

impl Clock {
    pub const fn from_hz(hz: u32) -> Self {
        assert!(hz > 0, "a clock must run");
        let divisor = greatest_common_divisor(TICKS_PER_SECOND, hz as u64);
        Self {
            ticks: TICKS_PER_SECOND / divisor,
            cycles: hz as u64 / divisor,
        }
    }

    /// The clock that a divide-by-`divisor` counter makes from this one.
    pub const fn divided(self, divisor: u64) -> Self {
        Self {
            ticks: self.ticks * divisor,
            ..self
        }
    }

    /// The frequency, rounded down.
    pub const fn hz(self) -> u64 {
        (TICKS_PER_SECOND as u128 * self.cycles as u128 / self.ticks as u128) as u64
    }

    /// When `cycle` starts.
    pub fn time_of(self, cycle: u64) -> Time {
        if self.cycles == 1 {
            return Time(self.ticks) * cycle;
        }
        let product = u128::from(cycle) * u128::from(self.ticks);
        Time(saturate(product / u128::from(self.cycles)))
    }

    /// The first cycle that starts at or after `time`; equally, how many start before it.
    pub fn cycle_from(self, time: Time) -> u64 {
        // A 128-bit division is slow, so it is used only when the product needs it.
        if let Some(product) = time.0.checked_mul(self.cycles) {
            return product.div_ceil(self.ticks);
        }
        let product = u128::from(time.0) * u128::from(self.cycles);
        saturate(product.div_ceil(u128::from(self.ticks)))
    }
}

const fn greatest_common_divisor(mut dividend: u64, mut divisor: u64) -> u64 {
    while divisor != 0 {
        let remainder = dividend % divisor;
        dividend = divisor;
        divisor = remainder;
    }
    dividend
}

fn saturate(wide: u128) -> u64 {
    u64::try_from(wide).unwrap_or(u64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn sixty_fields_last_exactly_1001_ms() {
        assert_eq!(Time::FIELD * 60, Time::from_ms(1001));
    }

    #[test]
    fn a_baud_crystal_has_not_drifted_after_a_day() {
        assert_eq!(
            Clock::from_hz(1_843_200).time_of(1_843_200 * 86_400),
            Time::from_ms(86_400_000)
        );
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn cycles_and_times_convert_both_ways(
            hz in 1..200_000_000u32,
            seconds in 0..100_000u64,
            extra in 0..1000u64,
        ) {
            let clock = Clock::from_hz(hz);
            let cycle = seconds * u64::from(hz) + extra;
            prop_assert_eq!(clock.hz(), u64::from(hz));
            prop_assert_eq!(clock.cycle_from(clock.time_of(cycle)), cycle);
            prop_assert_eq!(clock.cycle_from(clock.time_of(cycle) + Time(1)), cycle + 1);
        }
    }
}
