//! The R6522 versatile interface adapter: two ports, two timers and a shift register.
//!
//! ```text
//!             ┌───────┐
//!   D0-D7 ◀─▶ │       │◀─▶ PA0-PA7
//! RS0-RS3 ──▶ │       │◀── CA1
//!     IRQ ◀──o│ R6522 │◀─▶ CA2
//!     RES ──▶o│       │◀─▶ PB0-PB7
//!      φ2 ──▶ │       │◀─▶ CB1 CB2
//!             └───────┘
//! ```
//!
//! Time is counted in cycles of φ2. Call [`Via::advance`] to reach a cycle, then read, write or change the pins in it.

mod port;
mod shifter;
mod timers;

use super::Inspection;
use bitflags::bitflags;
use port::Port;
use shifter::{Clocking, Shifter};
use timers::{Timer1, Timer2};

/// A cycle that never comes.
pub const NEVER: u64 = u64::MAX;

const ORB: u8 = 0;
const ORA: u8 = 1;
const DDRB: u8 = 2;
const DDRA: u8 = 3;
const T1C_L: u8 = 4;
const T1C_H: u8 = 5;
const T1L_L: u8 = 6;
const T1L_H: u8 = 7;
const T2C_L: u8 = 8;
const T2C_H: u8 = 9;
const SR: u8 = 10;
const ACR: u8 = 11;
const PCR: u8 = 12;
const IFR: u8 = 13;
const IER: u8 = 14;

bitflags! {
    /// IFR and IER.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    struct Interrupts: u8 {
        const CA2 = 0x01;
        const CA1 = 0x02;
        const SR = 0x04;
        const CB2 = 0x08;
        const CB1 = 0x10;
        const T2 = 0x20;
        const T1 = 0x40;
    }

    /// Auxiliary control register.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    struct Acr: u8 {
        const LATCH_A = 0x01;
        const LATCH_B = 0x02;
        const SHIFT_MODE = 0x1C;
        const T2_COUNTS_PB6 = 0x20;
        const T1_FREE_RUNS = 0x40;
        const T1_DRIVES_PB7 = 0x80;
    }
}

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

#[derive(Clone, Debug, Default)]
pub struct Via {
    cycle: u64,
    a: Port,
    b: Port,
    t1: Timer1,
    t2: Timer2,
    shifter: Shifter,
    acr: Acr,
    ifr: Interrupts,
    ier: Interrupts,
    in_reset: bool,
}

impl Via {
    pub fn inspect(&self, out: &mut Inspection) {
        for (name, register) in [
            ("Port A", ORA),
            ("DDRA", DDRA),
            ("Port B", ORB),
            ("DDRB", DDRB),
            ("SR", SR),
            ("PCR", PCR),
        ] {
            out.register(
                name,
                self.peek(register),
                format!("%{:08b}", self.peek(register)),
            );
        }
        for (name, low) in [("T1", T1C_L), ("T1 latch", T1L_L), ("T2", T2C_L)] {
            out.add(
                name,
                u16::from_le_bytes([self.peek(low), self.peek(low + 1)]),
            );
        }
        out.flags("ACR", self.acr)
            .add("Shift mode", (self.acr & Acr::SHIFT_MODE).bits() >> 2)
            .flags("IFR", self.ifr)
            .flags("IER", self.ier);
    }

    /// What it drives on side A and side B.
    pub fn outputs(&self) -> [Side; 2] {
        let mut b = self.b.outputs();
        if self.acr.contains(Acr::T1_DRIVES_PB7) {
            b.port = b.port & 0x7F | u8::from(self.t1.pb7()) << 7;
        }
        self.shifter.take_over(&mut b);
        [self.a.outputs(), b]
    }

    /// Whether IRQ is low.
    pub fn irq(&self) -> bool {
        self.ifr.intersects(self.ier)
    }

    /// The cycle in which it next does something by itself.
    pub fn next_event(&self) -> u64 {
        let timers = self.t1.next_event().min(self.t2.next_event(self.acr));
        timers
            .min(self.shifter.next_event())
            .min(self.a.next_event())
            .min(self.b.next_event())
    }

    /// Runs everything that is due up to and in `cycle`.
    pub fn advance(&mut self, cycle: u64) {
        while self.next_event() <= cycle {
            let now = self.next_event();
            if now == self.t1.next_event() {
                self.t1.expire(self.acr);
                self.ifr |= Interrupts::T1;
            } else if now == self.t2.next_event(self.acr) {
                self.t2.expire();
                self.ifr |= Interrupts::T2;
            } else if now == self.shifter.next_event() {
                let finished = self
                    .shifter
                    .toggle_clock(self.shift_half_period(), self.b.inputs.c2);
                self.raise_if(Interrupts::SR, finished);
            } else {
                self.a.end_pulse(now);
                self.b.end_pulse(now);
            }
        }
        self.cycle = self.cycle.max(cycle);
        self.t1.catch_up(self.cycle);
    }

    /// The levels that others drive.
    pub fn set_inputs(&mut self, [a, b]: [Side; 2], res_low: bool) {
        if self.acr.contains(Acr::T2_COUNTS_PB6) && self.b.inputs.port & !b.port & 0x40 != 0 {
            let expired = self.t2.count_pulse();
            self.raise_if(Interrupts::T2, expired);
        }
        if self.shifter.clocking() == Clocking::External && b.c1 != self.b.inputs.c1 {
            let finished = self.shifter.clock_edge(b.c1, b.c2);
            self.raise_if(Interrupts::SR, finished);
        }
        let ([ca1, ca2], [cb1, cb2]) = (self.a.set_inputs(a), self.b.set_inputs(b));
        for (flag, happened) in [
            (Interrupts::CA1, ca1),
            (Interrupts::CA2, ca2),
            (Interrupts::CB1, cb1),
            (Interrupts::CB2, cb2),
        ] {
            self.raise_if(flag, happened);
        }
        self.in_reset = res_low;
        if res_low {
            self.reset();
        }
    }

    /// What [`read`](Self::read) would return, with none of its effects.
    pub fn peek(&self, register: u8) -> u8 {
        let byte = |word: u16| word.to_le_bytes()[usize::from(register & 1)];
        match register & 15 {
            ORB => {
                // Unlike port A's, its outputs read as they were written.
                let driven = self.b.direction | (self.acr & Acr::T1_DRIVES_PB7).bits();
                self.outputs()[1].port & driven
                    | self.b.input(self.is_latched(Acr::LATCH_B, Interrupts::CB1)) & !driven
            }
            DDRB => self.b.direction,
            DDRA => self.a.direction,
            T1C_L | T1C_H => byte(self.t1.counter(self.cycle)),
            T1L_L | T1L_H => byte(u16::from_le_bytes(self.t1.latch)),
            T2C_L | T2C_H => byte(self.t2.counter(self.cycle, self.acr)),
            SR => self.shifter.data,
            ACR => self.acr.bits(),
            PCR => self.b.control << 4 | self.a.control,
            IFR => self.ifr.bits() | u8::from(self.irq()) << 7,
            IER => self.ier.bits() | 0x80,
            _ => self.a.input(self.is_latched(Acr::LATCH_A, Interrupts::CA1)),
        }
    }

    pub fn read(&mut self, register: u8) -> u8 {
        let value = self.peek(register);
        match register & 15 {
            ORB => self.acknowledge_b(),
            ORA => self.handshake_a(),
            T1C_L => self.ifr -= Interrupts::T1,
            T2C_L => self.ifr -= Interrupts::T2,
            SR => self.start_shifting(),
            _ => {}
        }
        value
    }

    pub fn write(&mut self, register: u8, value: u8) {
        match register & 15 {
            _ if self.in_reset => {}
            ORB => {
                self.b.output = value;
                self.b.handshake(self.cycle);
                self.acknowledge_b();
            }
            ORA => {
                self.a.output = value;
                self.handshake_a();
            }
            DDRB => self.b.direction = value,
            DDRA => self.a.direction = value,
            T1C_L | T1L_L => self.t1.latch[0] = value,
            register @ (T1C_H | T1L_H) => {
                self.t1.latch[1] = value;
                self.ifr -= Interrupts::T1;
                if register == T1C_H {
                    self.t1.start(self.cycle);
                }
            }
            T2C_L => self.t2.latch = value,
            T2C_H => {
                self.t2.start(self.cycle, value);
                self.ifr -= Interrupts::T2;
            }
            SR => {
                self.shifter.data = value;
                self.start_shifting();
            }
            ACR => self.write_acr(Acr::from_bits_retain(value)),
            PCR => {
                self.a.set_control(value & 15);
                self.b.set_control(value >> 4);
            }
            IFR => self.ifr -= Interrupts::from_bits_truncate(value),
            IER => self
                .ier
                .set(Interrupts::from_bits_truncate(value), value & 0x80 != 0),
            _ => self.a.output = value,
        }
    }

    fn write_acr(&mut self, acr: Acr) {
        self.t2.change_mode(self.cycle, self.acr, acr);
        self.shifter.set_mode((acr & Acr::SHIFT_MODE).bits() >> 2);
        self.acr = acr;
        if self.shifter.clocking() == Clocking::Off {
            self.ifr -= Interrupts::SR;
        }
    }

    /// The timers and the shift register keep their contents.
    fn reset(&mut self) {
        self.write_acr(Acr::empty());
        self.a.reset();
        self.b.reset();
        self.t1.disarm();
        self.t2.expire();
        (self.ifr, self.ier) = Default::default();
    }

    fn raise_if(&mut self, flag: Interrupts, happened: bool) {
        if happened {
            self.ifr |= flag;
        }
    }

    /// A latch holds its byte for as long as the flag of the edge that filled it is set.
    fn is_latched(&self, latch: Acr, edge: Interrupts) -> bool {
        self.acr.contains(latch) && self.ifr.contains(edge)
    }

    fn handshake_a(&mut self) {
        self.a.handshake(self.cycle);
        self.ifr -= if self.a.c2_is_independent() {
            Interrupts::CA1
        } else {
            Interrupts::CA1 | Interrupts::CA2
        };
    }

    fn acknowledge_b(&mut self) {
        self.ifr -= if self.b.c2_is_independent() {
            Interrupts::CB1
        } else {
            Interrupts::CB1 | Interrupts::CB2
        };
    }

    fn start_shifting(&mut self) {
        self.ifr -= Interrupts::SR;
        self.shifter.start(self.cycle + self.shift_half_period());
    }

    fn shift_half_period(&self) -> u64 {
        if self.shifter.clocking() == Clocking::Phi2 {
            1
        } else {
            u64::from(self.t2.latch) + 2
        }
    }
}

#[cfg(test)]
mod tests;
