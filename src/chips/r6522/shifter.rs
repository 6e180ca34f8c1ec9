//! The shift register. CB1 is its clock and CB2 its data, which goes out on the clock's fall and comes in on its
//! rise, bit 7 first.

use super::NEVER;
use super::registers::ShiftMode;

/// The cycles from an access to the first edge of a clock that is made from φ2.
const PHI2_DELAY: u64 = 2;
/// The cycles from a wrap of timer 2's low byte to the edge that it causes.
const TIMER_DELAY: u64 = 2;

#[derive(Clone, Debug, Default)]
pub struct Shifter {
    pub data: u8,
    mode: ShiftMode,
    /// Whether the register has been read or written since it last finished a byte.
    is_running: bool,
    /// How many bits of the current byte have been shifted.
    bits: u8,
    /// The cycle of the next edge of the chip's own clock, once that is known.
    edge_due: Option<u64>,
    is_clock_low: bool,
    is_data_low: bool,
}

impl Shifter {
    pub fn mode(&self) -> ShiftMode {
        self.mode
    }

    /// A new mode abandons the byte that is being shifted.
    pub fn set_mode(&mut self, mode: ShiftMode) {
        if mode != self.mode {
            self.mode = mode;
            self.stop();
            self.is_clock_low = false;
        }
    }

    /// The level that the shift register gives CB1.
    pub fn cb1(&self) -> bool {
        !self.is_clock_low
    }

    /// The level that the shift register gives CB2, unless it is off and leaves the pin to PCR.
    pub fn cb2(&self) -> Option<bool> {
        match self.mode {
            ShiftMode::Off => None,
            mode if mode.is_output() => Some(!self.is_data_low),
            _ => Some(true),
        }
    }

    /// Follows a read or a write of the register, which starts a byte unless one is already being shifted.
    pub fn start(&mut self, cycle: u64) {
        if self.is_running || self.mode == ShiftMode::Off {
            return;
        }
        self.is_running = true;
        self.bits = 0;
        if self.mode.is_on_phi2() {
            self.edge_due = Some(cycle + PHI2_DELAY);
        }
    }

    /// Whether the wraps of timer 2's low byte are wanted.
    pub fn follows_timer(&self) -> bool {
        self.is_running && self.mode.is_on_timer_2()
    }

    /// Follows a wrap of timer 2's low byte.
    pub fn timer_wrapped(&mut self, cycle: u64) {
        if self.follows_timer() {
            self.edge_due.get_or_insert(cycle + TIMER_DELAY);
        }
    }

    /// The cycle of the next edge of the chip's own clock.
    pub fn next_event(&self) -> u64 {
        self.edge_due.unwrap_or(NEVER)
    }

    /// Runs as far as `cycle`, which must not be past the next event. Returns whether that finished a byte.
    pub fn run_to(&mut self, cycle: u64, cb2: bool) -> bool {
        if self.edge_due != Some(cycle) {
            return false;
        }
        self.edge_due = self.mode.is_on_phi2().then_some(cycle + 1);
        self.is_clock_low = !self.is_clock_low;
        self.clock_edge(self.cb1(), cb2)
    }

    /// Follows an edge of the clock, to the level `cb1`. Returns whether that finished a byte.
    pub fn clock_edge(&mut self, cb1: bool, cb2: bool) -> bool {
        if !cb1 {
            if self.mode.is_output() {
                self.is_data_low = self.data & 0x80 == 0;
                self.data = self.data.rotate_left(1);
            }
            return false;
        }
        if !self.mode.is_output() {
            self.data = (self.data << 1) | u8::from(cb2);
        }
        self.bits = (self.bits + 1) % 8;
        let is_finished = self.bits == 0 && self.mode != ShiftMode::OutFreeRunning;
        if is_finished {
            self.stop();
        }
        is_finished
    }

    fn stop(&mut self) {
        self.is_running = false;
        self.bits = 0;
        self.edge_due = None;
    }
}
