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
mod registers;
mod shifter;
mod timer1;
mod timer2;

pub use port::Side;

use super::Inspection;
use port::Port;
use registers::*;
use shifter::Shifter;
use timer1::Timer1;
use timer2::{Carries, Timer2};

/// A cycle that never comes.
pub const NEVER: u64 = u64::MAX;

/// The pin of port B whose falls timer 2 can count.
const PB6: u8 = 0x40;
/// The pin of port B that timer 1 can drive.
const PB7: u8 = 0x80;

/// The chip.
#[derive(Clone, Debug, Default)]
pub struct Via {
    cycle: u64,
    port_a: Port,
    port_b: Port,
    timer1: Timer1,
    timer2: Timer2,
    shifter: Shifter,
    acr: Acr,
    ifr: Interrupts,
    ier: Interrupts,
    /// The timers that have expired in this very cycle. Their flags cannot be cleared until the next.
    expiring: Interrupts,
    was_pb6_low: bool,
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
            let value = self.peek(register);
            out.register(name, value, format!("%{value:08b}"));
        }
        out.add("T1", self.timer1.count(self.cycle));
        out.add("T1 latch", self.timer1.latch());
        out.add("T2", self.timer2.count());
        out.flags("ACR", self.acr);
        out.add("Shift mode", self.acr.shift_mode() as u8);
        out.flags("IFR", self.ifr);
        out.flags("IER", self.ier);
    }

    /// The levels that the chip drives on side A and side B.
    pub fn outputs(&self) -> [Side; 2] {
        [self.port_a.outputs(), self.side_b_outputs()]
    }

    /// Whether IRQ is low.
    pub fn irq(&self) -> bool {
        self.ifr.intersects(self.ier)
    }

    /// The cycle in which the chip next does something by itself.
    pub fn next_event(&self) -> u64 {
        let timers = self.timer1.next_event().min(self.timer2.next_event());
        let ports = self.port_a.next_event().min(self.port_b.next_event());
        let mut shifter = self.shifter.next_event();
        if self.shifter.follows_timer() {
            shifter = shifter.min(self.timer2.next_wrap());
        }
        timers.min(ports).min(shifter)
    }

    /// Runs everything that is due up to and in `cycle`.
    pub fn advance(&mut self, cycle: u64) {
        while self.cycle < cycle {
            self.run_to(self.next_event().min(cycle));
        }
    }

    /// Sets the levels that others drive on side A and side B.
    pub fn set_inputs(&mut self, [side_a, side_b]: [Side; 2], res_low: bool) {
        if self.shifter.mode().is_on_cb1() && side_b.c1 != self.port_b.inputs().c1 {
            let is_finished = self.shifter.clock_edge(side_b.c1, side_b.c2);
            self.raise_if(Interrupts::SR, is_finished);
        }

        let edges = self.port_a.set_inputs(side_a);
        if edges.c1 && !self.is_port_a_latched() {
            self.port_a.fill_latch();
        }
        self.raise_if(Interrupts::CA1, edges.c1);
        self.raise_if(Interrupts::CA2, edges.c2);

        let edges = self.port_b.set_inputs(side_b);
        if edges.c1 && !self.is_port_b_latched() {
            self.port_b.fill_latch();
        }
        self.raise_if(Interrupts::CB1, edges.c1);
        self.raise_if(Interrupts::CB2, edges.c2);

        self.in_reset = res_low;
        if res_low {
            self.reset();
        }
        self.follow_pb6();
    }

    /// What [`read`](Self::read) would return, with none of its effects.
    pub fn peek(&self, register: u8) -> u8 {
        match register & 0x0F {
            ORB => self.port_b_value(),
            DDRB => self.port_b.direction,
            DDRA => self.port_a.direction,
            T1C_L => low_byte(self.timer1.count(self.cycle)),
            T1C_H => high_byte(self.timer1.count(self.cycle)),
            T1L_L => low_byte(self.timer1.latch()),
            T1L_H => high_byte(self.timer1.latch()),
            T2C_L => low_byte(self.timer2.count()),
            T2C_H => high_byte(self.timer2.count()),
            SR => self.shifter.data,
            ACR => self.acr.bits(),
            PCR => (self.port_b.control() << 4) | self.port_a.control(),
            IFR if self.irq() => self.ifr.bits() | IFR_IRQ,
            IFR => self.ifr.bits(),
            IER => self.ier.bits() | IER_SET,
            // ORA and ORA_QUIET.
            _ if self.is_port_a_latched() => self.port_a.latch(),
            _ => self.port_a.pins(),
        }
    }

    pub fn read(&mut self, register: u8) -> u8 {
        let value = self.peek(register);
        match register & 0x0F {
            ORB => self.acknowledge_port_b(),
            ORA => {
                self.port_a.start_handshake(self.cycle);
                self.acknowledge_port_a();
            }
            T1C_L => self.acknowledge(Interrupts::T1),
            T2C_L => self.acknowledge(Interrupts::T2),
            SR => self.start_shifting(),
            _ => {}
        }
        value
    }

    pub fn write(&mut self, register: u8, value: u8) {
        if self.in_reset {
            return;
        }
        match register & 0x0F {
            ORB => {
                self.port_b.output = value;
                self.port_b.start_handshake(self.cycle);
                self.acknowledge_port_b();
            }
            ORA => {
                self.port_a.output = value;
                self.port_a.start_handshake(self.cycle);
                self.acknowledge_port_a();
            }
            DDRB => self.port_b.direction = value,
            DDRA => self.port_a.direction = value,
            T1C_L | T1L_L => self.timer1.set_latch_low(self.cycle, value),
            T1C_H => {
                self.timer1.set_latch_high(self.cycle, value);
                self.timer1.start(self.cycle);
                self.acknowledge(Interrupts::T1);
            }
            T1L_H => {
                self.timer1.set_latch_high(self.cycle, value);
                self.acknowledge(Interrupts::T1);
            }
            T2C_L => self.timer2.latch = value,
            T2C_H => {
                self.timer2.start(self.cycle, value);
                self.acknowledge(Interrupts::T2);
            }
            SR => {
                self.shifter.data = value;
                self.start_shifting();
            }
            ACR => self.write_acr(Acr::from_bits_retain(value)),
            PCR => {
                self.port_a.set_control(value & 0x0F);
                self.port_b.set_control(value >> 4);
            }
            IFR => self.acknowledge(Interrupts::from_bits_truncate(value)),
            IER => self
                .ier
                .set(Interrupts::from_bits_truncate(value), value & IER_SET != 0),
            ORA_QUIET.. => self.port_a.output = value,
        }
        self.follow_pb6();
    }

    /// Goes straight to `cycle`, which must not be past the next event.
    fn run_to(&mut self, cycle: u64) {
        self.cycle = cycle;
        self.expiring = Interrupts::empty();
        self.port_a.run_to(cycle);
        self.port_b.run_to(cycle);
        let is_finished = self.shifter.run_to(cycle, self.port_b.inputs().c2);
        self.raise_if(Interrupts::SR, is_finished);
        if self.timer1.run_to(cycle, self.acr) {
            self.expire(Interrupts::T1);
        }
        let carries = self.timer2.run_to(cycle);
        self.follow_timer2(carries);
    }

    fn follow_timer2(&mut self, carries: Carries) {
        if carries.low_wrapped {
            self.shifter.timer_wrapped(self.cycle);
        }
        if carries.expired {
            self.expire(Interrupts::T2);
        }
    }

    /// Timer 2 sees the PB6 pin itself, so it counts a fall whether the chip or anything else causes it.
    fn follow_pb6(&mut self) {
        let is_low = self.port_b.pins() & PB6 == 0;
        if is_low && !self.was_pb6_low {
            let carries = self.timer2.count_pulse();
            self.follow_timer2(carries);
        }
        self.was_pb6_low = is_low;
    }

    fn write_acr(&mut self, acr: Acr) {
        self.timer1.change_mode(self.cycle, self.acr, acr);
        self.timer2.change_mode(self.cycle, acr);
        self.shifter.set_mode(acr.shift_mode());
        if acr.shift_mode() == ShiftMode::Off {
            self.acknowledge(Interrupts::SR);
        }
        self.acr = acr;
    }

    /// The timers and the shift register keep their contents.
    fn reset(&mut self) {
        self.write_acr(Acr::empty());
        self.port_a.reset();
        self.port_b.reset();
        self.timer1.reset();
        self.timer2.reset();
        self.ifr = Interrupts::empty();
        self.ier = Interrupts::empty();
    }

    fn side_b_outputs(&self) -> Side {
        let mut side = self.port_b.outputs();
        if self.acr.contains(Acr::T1_DRIVES_PB7) {
            let pb7 = if self.timer1.pb7() { PB7 } else { 0 };
            side.port = (side.port & !PB7) | pb7;
        }
        side.c1 = self.shifter.cb1();
        if let Some(level) = self.shifter.cb2() {
            side.c2 = level;
        }
        side
    }

    /// Unlike port A's, the outputs of port B read as the chip drives them, whatever the pins do.
    fn port_b_value(&self) -> u8 {
        let mut driven = self.port_b.direction;
        if self.acr.contains(Acr::T1_DRIVES_PB7) {
            driven |= PB7;
        }
        let inputs = if self.is_port_b_latched() {
            self.port_b.latch()
        } else {
            self.port_b.pins()
        };
        (self.side_b_outputs().port & driven) | (inputs & !driven)
    }

    /// A latch holds its byte for as long as the flag of the edge that filled it is set.
    fn is_port_a_latched(&self) -> bool {
        self.acr.contains(Acr::LATCH_A) && self.ifr.contains(Interrupts::CA1)
    }

    fn is_port_b_latched(&self) -> bool {
        self.acr.contains(Acr::LATCH_B) && self.ifr.contains(Interrupts::CB1)
    }

    fn raise_if(&mut self, flag: Interrupts, has_happened: bool) {
        if has_happened {
            self.ifr.insert(flag);
        }
    }

    fn expire(&mut self, timer: Interrupts) {
        self.ifr.insert(timer);
        self.expiring.insert(timer);
    }

    fn acknowledge(&mut self, flags: Interrupts) {
        self.ifr.remove(flags - self.expiring);
    }

    fn acknowledge_port_a(&mut self) {
        self.acknowledge(Interrupts::CA1);
        if !self.port_a.is_c2_independent() {
            self.acknowledge(Interrupts::CA2);
        }
    }

    fn acknowledge_port_b(&mut self) {
        self.acknowledge(Interrupts::CB1);
        if !self.port_b.is_c2_independent() {
            self.acknowledge(Interrupts::CB2);
        }
    }

    fn start_shifting(&mut self) {
        self.acknowledge(Interrupts::SR);
        self.shifter.start(self.cycle);
    }
}

fn low_byte(word: u16) -> u8 {
    word as u8
}

fn high_byte(word: u16) -> u8 {
    (word >> 8) as u8
}

#[cfg(test)]
mod tests;
