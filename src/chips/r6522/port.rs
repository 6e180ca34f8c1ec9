//! One side of the chip: eight data pins, and the two control lines C1 and C2.

use super::NEVER;

/// The levels of one side's pins. A pin that the chip does not drive is pulled up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Side {
    pub port: u8,
    pub c1: bool,
    pub c2: bool,
}

impl Default for Side {
    fn default() -> Self {
        Self {
            port: 0xFF,
            c1: true,
            c2: true,
        }
    }
}

/// The control lines that have had the edge that PCR chooses for them.
#[derive(Clone, Copy, Debug)]
pub struct ActiveEdges {
    pub c1: bool,
    pub c2: bool,
}

/// What PCR's three bits for C2 choose.
#[derive(Clone, Copy, PartialEq, Eq)]
enum C2Mode {
    Input {
        is_rising: bool,
        /// An independent input's flag is not cleared by an access to the port.
        is_independent: bool,
    },
    /// Low from an access to the port until C1's active edge.
    Handshake,
    /// Low for one cycle after an access to the port.
    Pulse,
    Low,
    High,
}

/// Whether an access to the port is holding C2 low, and until when.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Hold {
    #[default]
    None,
    UntilC1,
    UntilCycle(u64),
}

#[derive(Clone, Debug, Default)]
pub struct Port {
    /// The output register.
    pub output: u8,
    /// The data direction register. A set bit is an output.
    pub direction: u8,
    /// This side's four bits of PCR.
    control: u8,
    /// The levels that others drive.
    inputs: Side,
    /// The data pins as they were at an active edge of C1.
    latch: u8,
    c2_hold: Hold,
}

impl Port {
    pub fn control(&self) -> u8 {
        self.control
    }

    pub fn set_control(&mut self, control: u8) {
        let old_mode = self.c2_mode();
        self.control = control;
        if self.c2_mode() != old_mode {
            self.c2_hold = Hold::None;
        }
    }

    pub fn is_c2_independent(&self) -> bool {
        matches!(
            self.c2_mode(),
            C2Mode::Input {
                is_independent: true,
                ..
            }
        )
    }

    pub fn inputs(&self) -> Side {
        self.inputs
    }

    pub fn outputs(&self) -> Side {
        Side {
            port: self.output | !self.direction,
            c1: true,
            c2: self.c2_mode() != C2Mode::Low && self.c2_hold == Hold::None,
        }
    }

    /// The levels of the data pins. A pin is low if the chip or anything else pulls it low.
    pub fn pins(&self) -> u8 {
        self.outputs().port & self.inputs.port
    }

    pub fn latch(&self) -> u8 {
        self.latch
    }

    pub fn fill_latch(&mut self) {
        self.latch = self.pins();
    }

    pub fn set_inputs(&mut self, new: Side) -> ActiveEdges {
        let old = self.inputs;
        self.inputs = new;
        let is_c1_rising = self.control & 1 != 0;
        let c1 = new.c1 != old.c1 && new.c1 == is_c1_rising;
        let c2 = match self.c2_mode() {
            C2Mode::Input { is_rising, .. } => new.c2 != old.c2 && new.c2 == is_rising,
            _ => false,
        };
        if c1 && self.c2_hold == Hold::UntilC1 {
            self.c2_hold = Hold::None;
        }
        ActiveEdges { c1, c2 }
    }

    /// Follows an access to the port, which may pull C2 low.
    pub fn start_handshake(&mut self, cycle: u64) {
        match self.c2_mode() {
            C2Mode::Handshake => self.c2_hold = Hold::UntilC1,
            C2Mode::Pulse => self.c2_hold = Hold::UntilCycle(cycle + 1),
            C2Mode::Input { .. } | C2Mode::Low | C2Mode::High => {}
        }
    }

    /// The cycle in which a pulse of C2 ends.
    pub fn next_event(&self) -> u64 {
        match self.c2_hold {
            Hold::UntilCycle(cycle) => cycle,
            Hold::None | Hold::UntilC1 => NEVER,
        }
    }

    pub fn run_to(&mut self, cycle: u64) {
        if self.next_event() <= cycle {
            self.c2_hold = Hold::None;
        }
    }

    pub fn reset(&mut self) {
        *self = Self {
            inputs: self.inputs,
            ..Self::default()
        };
    }

    fn c2_mode(&self) -> C2Mode {
        match self.control >> 1 {
            mode @ 0b000..=0b011 => C2Mode::Input {
                is_rising: mode & 0b010 != 0,
                is_independent: mode & 0b001 != 0,
            },
            0b100 => C2Mode::Handshake,
            0b101 => C2Mode::Pulse,
            0b110 => C2Mode::Low,
            _ => C2Mode::High,
        }
    }
}
