//! Timer 1. It is not ticked: it knows the cycle in which it next passes zero, and works out its count from that.
//!
//! ```text
//! cycle    write   +1    +2   ...  +N+1   +N+2   +N+3
//! count             N   N-1   ...     0   FFFF      N
//!                                         └ the flag is set
//! ```

use super::NEVER;
use super::registers::Acr;

#[derive(Clone, Debug, Default)]
pub struct Timer1 {
    latch: u16,
    /// The next cycle in which the count is `$FFFF`. In the cycle after, it takes the latch's value.
    underflow: u64,
    /// The latest cycle in which the count was `$FFFF`, if there has been one since the timer was started.
    last_underflow: Option<u64>,
    /// Whether the next underflow sets the flag.
    is_armed: bool,
    is_pb7_low: bool,
}

impl Timer1 {
    pub fn latch(&self) -> u16 {
        self.latch
    }

    /// The level that the timer gives PB7, if ACR lets it.
    pub fn pb7(&self) -> bool {
        !self.is_pb7_low
    }

    pub fn count(&self, cycle: u64) -> u16 {
        if self.underflowed_in(cycle) {
            0xFFFF
        } else {
            self.underflow.wrapping_sub(cycle + 1) as u16
        }
    }

    pub fn set_latch_low(&mut self, cycle: u64, low: u8) {
        let [_, high] = self.latch.to_le_bytes();
        self.set_latch(cycle, u16::from_le_bytes([low, high]));
    }

    pub fn set_latch_high(&mut self, cycle: u64, high: u8) {
        let [low, _] = self.latch.to_le_bytes();
        self.set_latch(cycle, u16::from_le_bytes([low, high]));
    }

    /// Loads the count from the latch.
    pub fn start(&mut self, cycle: u64) {
        self.underflow = cycle + self.period();
        self.last_underflow = None;
        self.is_armed = true;
        self.is_pb7_low = true;
    }

    /// Follows a write to ACR.
    pub fn change_mode(&mut self, cycle: u64, old: Acr, new: Acr) {
        let newly_set = new - old;
        if newly_set.contains(Acr::T1_DRIVES_PB7) {
            self.is_pb7_low = false;
        }
        // The timer stays armed only if it is free-running both before and after the cycle of an underflow.
        if self.underflowed_in(cycle) && !new.contains(Acr::T1_FREE_RUNS) {
            self.is_armed = false;
        }
    }

    /// The count and the latch are kept.
    pub fn reset(&mut self) {
        self.is_armed = false;
        self.is_pb7_low = false;
    }

    /// The cycle in which the timer next sets its flag.
    pub fn next_event(&self) -> u64 {
        if self.is_armed { self.underflow } else { NEVER }
    }

    /// Runs as far as `cycle`, which must not be past the next event. Returns whether the flag is set in that cycle.
    pub fn run_to(&mut self, cycle: u64, acr: Acr) -> bool {
        if cycle < self.underflow {
            return false;
        }
        // The timer goes on reloading when it is not armed, so many periods may have passed.
        let since_underflow = (cycle - self.underflow) % self.period();
        let last_underflow = cycle - since_underflow;
        self.last_underflow = Some(last_underflow);
        self.underflow = last_underflow + self.period();
        if !self.is_armed {
            return false;
        }
        self.is_pb7_low = !self.is_pb7_low;
        self.is_armed = acr.contains(Acr::T1_FREE_RUNS);
        true
    }

    fn period(&self) -> u64 {
        u64::from(self.latch) + 2
    }

    fn underflowed_in(&self, cycle: u64) -> bool {
        self.last_underflow == Some(cycle)
    }

    fn set_latch(&mut self, cycle: u64, latch: u16) {
        self.latch = latch;
        // The reload comes after the cycle of an underflow, so a write in that cycle is still in time for it.
        if self.underflowed_in(cycle) {
            self.underflow = cycle + self.period();
        }
    }
}
