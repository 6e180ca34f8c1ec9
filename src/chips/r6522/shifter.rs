//! The shift register. CB1 is its clock and CB2 its data, which goes out on the clock's fall and comes in on its
//! rise, bit 7 first.

use super::{NEVER, Side};

const OUT: u8 = 0b100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clocking {
    Off,
    Timer2,
    Phi2,
    External,
}

#[derive(Clone, Debug, Default)]
pub struct Shifter {
    pub data: u8,
    /// ACR's three bits. `OUT` alone runs for ever at timer 2's rate.
    mode: u8,
    bits: u8,
    /// The cycle of its own clock's next edge.
    due: Option<u64>,
    clock_low: bool,
    data_low: bool,
}

impl Shifter {
    pub fn clocking(&self) -> Clocking {
        match self.mode {
            OUT => Clocking::Timer2,
            mode => [
                Clocking::Off,
                Clocking::Timer2,
                Clocking::Phi2,
                Clocking::External,
            ][usize::from(mode & 3)],
        }
    }

    pub fn set_mode(&mut self, mode: u8) {
        if std::mem::replace(&mut self.mode, mode) != mode {
            (self.due, self.clock_low) = (None, false);
        }
    }

    /// Replaces the levels of the pins that it is using.
    pub fn take_over(&self, side: &mut Side) {
        side.c1 = !self.clock_low;
        if self.mode != 0 {
            side.c2 = !(self.mode & OUT != 0 && self.data_low);
        }
    }

    pub fn start(&mut self, first_edge: u64) {
        self.bits = 0;
        if matches!(self.clocking(), Clocking::Timer2 | Clocking::Phi2) {
            self.due.get_or_insert(first_edge);
        }
    }

    pub fn next_event(&self) -> u64 {
        self.due.unwrap_or(NEVER)
    }

    /// An edge of its own clock. Returns whether that finished a byte.
    pub fn toggle_clock(&mut self, half_period: u64, cb2: bool) -> bool {
        self.clock_low = !self.clock_low;
        let finished = self.clock_edge(!self.clock_low, cb2) && self.mode != OUT;
        self.due = self.due.filter(|_| !finished).map(|due| due + half_period);
        finished
    }

    /// Returns whether the edge finished a byte.
    pub fn clock_edge(&mut self, rising: bool, cb2: bool) -> bool {
        match (self.mode & OUT != 0, rising) {
            (true, false) => {
                (self.data_low, self.data) = (self.data & 0x80 == 0, self.data.rotate_left(1))
            }
            (false, true) => self.data = self.data << 1 | u8::from(cb2),
            _ => {}
        }
        self.bits = (self.bits + u8::from(rising)) % 8;
        rising && self.bits == 0
    }
}
