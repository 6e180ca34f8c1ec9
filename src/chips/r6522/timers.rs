//! The two timers. Neither is ticked: each knows the cycle in which it passes zero, and works out its count from that.
//!
//! A count of N that is written in one cycle reads as N in the next, and as `$FFFF` N + 1 cycles after that, when it
//! sets its flag.

use super::{Acr, NEVER};

#[derive(Clone, Debug, Default)]
pub struct Timer1 {
    pub latch: [u8; 2],
    /// The next cycle in which it reads `$FFFF`. In the one after, it takes the latch's value.
    underflow: u64,
    last_underflow: u64,
    /// Whether it has been started and, if it is a one-shot, has not yet expired.
    armed: bool,
    pb7_low: bool,
}

impl Timer1 {
    fn period(&self) -> u64 {
        u64::from(u16::from_le_bytes(self.latch)) + 2
    }

    pub fn pb7(&self) -> bool {
        !self.pb7_low
    }

    pub fn counter(&self, cycle: u64) -> u16 {
        if cycle == self.last_underflow {
            0xFFFF
        } else {
            self.underflow.wrapping_sub(cycle + 1) as u16
        }
    }

    pub fn start(&mut self, cycle: u64) {
        (self.underflow, self.armed, self.pb7_low) = (cycle + self.period(), true, true);
    }

    pub fn disarm(&mut self) {
        (self.armed, self.pb7_low) = (false, false);
    }

    pub fn next_event(&self) -> u64 {
        if self.armed { self.underflow } else { NEVER }
    }

    pub fn expire(&mut self, acr: Acr) {
        self.armed = acr.contains(Acr::T1_FREE_RUNS);
        self.pb7_low = self.armed && !self.pb7_low;
        (self.last_underflow, self.underflow) = (self.underflow, self.underflow + self.period());
    }

    /// It goes on reloading when it is not armed, though nothing comes of that.
    pub fn catch_up(&mut self, cycle: u64) {
        if let Some(late) = cycle.checked_sub(self.underflow) {
            self.last_underflow = cycle - late % self.period();
            self.underflow = self.last_underflow + self.period();
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Timer2 {
    pub latch: u8,
    /// While it counts cycles: one in which it reads `$FFFF`.
    underflow: u64,
    /// While it counts pulses.
    pulses: u16,
    armed: bool,
}

impl Timer2 {
    pub fn counter(&self, cycle: u64, acr: Acr) -> u16 {
        if acr.contains(Acr::T2_COUNTS_PB6) {
            self.pulses
        } else {
            self.underflow.wrapping_sub(cycle + 1) as u16
        }
    }

    pub fn start(&mut self, cycle: u64, high: u8) {
        self.pulses = u16::from_le_bytes([self.latch, high]);
        (self.underflow, self.armed) = (cycle + u64::from(self.pulses) + 2, true);
    }

    pub fn change_mode(&mut self, cycle: u64, old: Acr, new: Acr) {
        if (old ^ new).contains(Acr::T2_COUNTS_PB6) {
            self.pulses = self.counter(cycle, old);
            self.underflow = cycle + u64::from(self.pulses) + 1;
        }
    }

    pub fn next_event(&self, acr: Acr) -> u64 {
        if self.armed && !acr.contains(Acr::T2_COUNTS_PB6) {
            self.underflow
        } else {
            NEVER
        }
    }

    pub fn expire(&mut self) {
        self.armed = false;
    }

    /// Returns whether this pulse is the one that sets the flag.
    pub fn count_pulse(&mut self) -> bool {
        self.pulses = self.pulses.wrapping_sub(1);
        self.pulses == 0 && std::mem::take(&mut self.armed)
    }
}
