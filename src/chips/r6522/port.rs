//! One side of the chip: eight data pins and two control lines.

use super::{NEVER, Side};

/// PCR's three bits for C2.
#[derive(Clone, Copy, PartialEq, Eq)]
enum C2 {
    /// An independent input's flag is not cleared by touching the port.
    Input {
        rising: bool,
        independent: bool,
    },
    /// Low from when the port is touched until C1's active edge.
    Handshake,
    /// Low for the cycle after the port is touched.
    Pulse,
    Level(bool),
}

#[derive(Clone, Debug, Default)]
pub struct Port {
    pub output: u8,
    /// A set bit is an output.
    pub direction: u8,
    /// This side's half of PCR.
    pub control: u8,
    pub inputs: Side,
    /// The pins as of C1's last active edge.
    latch: u8,
    /// While a handshake or pulse holds C2 low: the cycle in which that ends by itself.
    low_until: Option<u64>,
}

impl Port {
    fn c2(&self) -> C2 {
        match self.control >> 1 {
            mode @ 0..=3 => C2::Input {
                rising: mode & 2 != 0,
                independent: mode & 1 != 0,
            },
            4 => C2::Handshake,
            5 => C2::Pulse,
            mode => C2::Level(mode == 7),
        }
    }

    pub fn c2_is_independent(&self) -> bool {
        matches!(
            self.c2(),
            C2::Input {
                independent: true,
                ..
            }
        )
    }

    pub fn outputs(&self) -> Side {
        Side {
            port: self.output | !self.direction,
            c1: true,
            c2: self.c2() != C2::Level(false) && self.low_until.is_none(),
        }
    }

    /// A pin is low if the chip or anything else pulls it low.
    pub fn input(&self, latched: bool) -> u8 {
        if latched {
            self.latch
        } else {
            self.outputs().port & self.inputs.port
        }
    }

    /// Returns whether C1, and C2, had an active edge.
    pub fn set_inputs(&mut self, new: Side) -> [bool; 2] {
        let old = std::mem::replace(&mut self.inputs, new);
        let c1 = new.c1 != old.c1 && new.c1 == (self.control & 1 != 0);
        if c1 {
            self.latch = self.input(false);
            self.low_until.take_if(|until| *until == NEVER);
        }
        [
            c1,
            new.c2 != old.c2 && matches!(self.c2(), C2::Input { rising, .. } if rising == new.c2),
        ]
    }

    pub fn set_control(&mut self, control: u8) {
        if (std::mem::replace(&mut self.control, control) ^ control) >> 1 != 0 {
            self.low_until = None;
        }
    }

    pub fn handshake(&mut self, cycle: u64) {
        match self.c2() {
            C2::Handshake => self.low_until = Some(NEVER),
            C2::Pulse => self.low_until = Some(cycle + 1),
            C2::Input { .. } | C2::Level(_) => {}
        }
    }

    pub fn next_event(&self) -> u64 {
        self.low_until.unwrap_or(NEVER)
    }

    pub fn end_pulse(&mut self, cycle: u64) {
        self.low_until.take_if(|until| *until == cycle);
    }

    pub fn reset(&mut self) {
        *self = Self {
            inputs: self.inputs,
            ..Self::default()
        };
    }
}
