//! Timer 2. It is not ticked: it is brought up to a cycle by arithmetic.
//!
//! The timer is two 8-bit counters. Each time that the low byte *wraps* from `$00` to `$FF`, the high byte counts down,
//! and the flag is set when both wrap together. Usually the low byte just rolls on, which makes one 16-bit counter.
//! While the timer clocks the shift register, the low byte is reloaded from the latch in the cycle after each wrap.

use super::NEVER;
use super::registers::Acr;

/// What happened in the cycle that the timer has just reached.
#[derive(Clone, Copy, Debug, Default)]
pub struct Carries {
    /// The low byte wrapped, which is what clocks the shift register.
    pub low_wrapped: bool,
    /// The flag is to be set.
    pub expired: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Source {
    #[default]
    Phi2,
    Pb6,
}

/// A change of source that has been asked for, and has yet to act.
#[derive(Clone, Copy, Debug)]
struct Switch {
    cycle: u64,
    source: Source,
}

#[derive(Clone, Debug, Default)]
pub struct Timer2 {
    /// Only the low byte has a latch.
    pub latch: u8,
    low: u8,
    high: u8,
    /// The cycle in which the timer has that count.
    cycle: u64,
    /// Whether the latest count wrapped the low byte.
    has_just_wrapped: bool,
    /// Whether the low byte is reloaded after it wraps.
    reloads: bool,
    source: Source,
    switch: Option<Switch>,
    /// Whether the timer has been started, and has not set its flag since.
    is_armed: bool,
}

impl Timer2 {
    pub fn count(&self) -> u16 {
        u16::from_le_bytes([self.low, self.high])
    }

    /// Loads the count, which the timer then has in the cycle after `cycle`.
    pub fn start(&mut self, cycle: u64, high: u8) {
        self.low = self.latch;
        self.high = high;
        self.cycle = cycle + 1;
        self.has_just_wrapped = false;
        self.is_armed = true;
    }

    /// Follows a write to ACR. The old source still decides whether the timer counts into the next cycle.
    pub fn change_mode(&mut self, cycle: u64, acr: Acr) {
        self.reloads = acr.shift_mode().is_on_timer_2();
        let source = if acr.contains(Acr::T2_COUNTS_PB6) {
            Source::Pb6
        } else {
            Source::Phi2
        };
        self.switch = None;
        if source != self.source {
            self.switch = Some(Switch {
                cycle: cycle + 1,
                source,
            });
        }
    }

    /// The count and the latch are kept.
    pub fn reset(&mut self) {
        self.is_armed = false;
    }

    /// The next cycle in which the low byte wraps.
    pub fn next_wrap(&self) -> u64 {
        if self.source == Source::Pb6 {
            NEVER
        } else if self.has_just_wrapped {
            self.cycle + self.wrap_period()
        } else {
            self.cycle + u64::from(self.low) + 1
        }
    }

    /// The next cycle in which the timer sets its flag or changes its source.
    pub fn next_event(&self) -> u64 {
        let switch = self.switch.map_or(NEVER, |switch| switch.cycle);
        switch.min(self.expiry())
    }

    /// Runs as far as `cycle`, which must not be past the next event.
    pub fn run_to(&mut self, cycle: u64) -> Carries {
        let mut carries = Carries::default();
        if cycle > self.cycle {
            if self.source == Source::Phi2 {
                carries = self.count_cycles_to(cycle);
            }
            self.cycle = cycle;
        }
        if let Some(switch) = self.switch
            && switch.cycle <= cycle
        {
            self.source = switch.source;
            self.switch = None;
        }
        carries
    }

    /// Follows a fall of PB6. When it counts pulses, the timer sets its flag on reaching zero.
    pub fn count_pulse(&mut self) -> Carries {
        if self.source != Source::Pb6 {
            return Carries::default();
        }
        if self.has_just_wrapped && self.reloads {
            self.low = self.latch;
            self.has_just_wrapped = false;
        } else {
            self.has_just_wrapped = self.low == 0;
            [self.low, self.high] = self.count().wrapping_sub(1).to_le_bytes();
        }
        let expired = self.is_armed && self.count() == 0;
        if expired {
            self.is_armed = false;
        }
        Carries {
            low_wrapped: self.has_just_wrapped,
            expired,
        }
    }

    /// The cycles from one wrap of the low byte to the next.
    fn wrap_period(&self) -> u64 {
        if self.reloads {
            u64::from(self.latch) + 2
        } else {
            256
        }
    }

    fn expiry(&self) -> u64 {
        if !self.is_armed || self.source == Source::Pb6 {
            return NEVER;
        }
        self.next_wrap() + u64::from(self.high) * self.wrap_period()
    }

    fn count_cycles_to(&mut self, cycle: u64) -> Carries {
        let expired = cycle == self.expiry();
        if expired {
            self.is_armed = false;
        }
        let mut next_wrap = self.next_wrap();
        self.has_just_wrapped = false;
        if next_wrap <= cycle {
            let period = self.wrap_period();
            let wraps = (cycle - next_wrap) / period + 1;
            self.high = self.high.wrapping_sub(wraps as u8);
            self.has_just_wrapped = (cycle - next_wrap).is_multiple_of(period);
            next_wrap += wraps * period;
        }
        self.low = if self.has_just_wrapped {
            0xFF
        } else {
            (next_wrap - cycle - 1) as u8
        };
        Carries {
            low_wrapped: self.has_just_wrapped,
            expired,
        }
    }
}
