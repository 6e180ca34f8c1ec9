//! One instruction in progress, and the kinds of bus cycle that instructions are made of.
//!
//! Everything is inlined into one function for each kind of bus. The processor's registers then stay in the host's
//! registers, and the compiler drops every interrupt sample but the last.

use super::bus::{Bus, Notice, Read};
use super::registers::{Registers, flag};

const STACK_PAGE: u16 = 0x0100;

pub(super) struct Execution<'a, B> {
    pub registers: Registers,
    pub bus: &'a mut B,
    /// Whether an unmasked IRQ was waiting just before the latest cycle. The samples from just before an
    /// instruction's last cycle decide what runs next.
    pub irq: bool,
    /// The value of [`Bus::nmi_edges`] at the same moment.
    pub nmi_edges: u32,
}

impl<'a, B: Bus> Execution<'a, B> {
    #[inline(always)]
    pub fn new(registers: Registers, bus: &'a mut B) -> Self {
        Self {
            registers,
            bus,
            irq: false,
            nmi_edges: 0,
        }
    }

    #[inline(always)]
    fn sample_interrupts(&mut self) {
        self.irq = self.bus.irq() && !self.flag(flag::I);
        self.nmi_edges = self.bus.nmi_edges();
    }

    /// One read cycle, of any kind.
    #[inline(always)]
    pub fn cycle(&mut self, address: u16, purpose: Read) -> u8 {
        self.sample_interrupts();
        self.bus.read(address, purpose)
    }

    #[inline(always)]
    pub fn read(&mut self, address: u16) -> u8 {
        self.cycle(address, Read::Data)
    }

    /// A read cycle whose byte the processor ignores.
    #[inline(always)]
    pub fn idle(&mut self, address: u16) {
        self.cycle(address, Read::Idle);
    }

    #[inline(always)]
    pub fn write(&mut self, address: u16, value: u8) {
        self.sample_interrupts();
        self.bus.write(address, value);
    }

    #[inline(always)]
    pub fn read_word(&mut self, address: u16) -> u16 {
        let low = self.read(address);
        let high = self.read(address.wrapping_add(1));
        u16::from_le_bytes([low, high])
    }

    /// Moves the program counter past one byte, and returns that byte's address.
    #[inline(always)]
    pub fn skip_byte(&mut self) -> u16 {
        let address = self.registers.pc;
        self.registers.pc = address.wrapping_add(1);
        address
    }

    /// Reads the instruction's next byte.
    #[inline(always)]
    pub fn fetch(&mut self) -> u8 {
        let address = self.skip_byte();
        self.read(address)
    }

    /// An idle cycle that reads the byte after the instruction.
    #[inline(always)]
    pub fn idle_at_next_byte(&mut self) {
        self.idle(self.registers.pc);
    }

    /// An idle cycle that reads the byte last fetched.
    #[inline(always)]
    pub fn idle_at_last_byte(&mut self) {
        self.idle(self.registers.pc.wrapping_sub(1));
    }

    #[inline(always)]
    pub fn stack_top(&self) -> u16 {
        STACK_PAGE | u16::from(self.registers.s)
    }

    #[inline(always)]
    pub fn push(&mut self, value: u8) {
        self.write(self.stack_top(), value);
        if self.registers.s == 0x00 {
            self.bus.notice(Notice::StackWrap);
        }
        self.registers.s = self.registers.s.wrapping_sub(1);
    }

    #[inline(always)]
    pub fn pull(&mut self) -> u8 {
        if self.registers.s == 0xFF {
            self.bus.notice(Notice::StackWrap);
        }
        self.registers.s = self.registers.s.wrapping_add(1);
        self.read(self.stack_top())
    }

    #[inline(always)]
    pub fn flag(&self, flag: u8) -> bool {
        self.registers.p & flag != 0
    }

    #[inline(always)]
    pub fn set_flag(&mut self, flag: u8, on: bool) {
        let bit = if on { flag } else { 0 };
        self.registers.p = (self.registers.p & !flag) | bit;
    }

    /// Sets N and Z from `value`, and returns `value`.
    #[inline(always)]
    pub fn with_nz(&mut self, value: u8) -> u8 {
        self.set_flag(flag::N, value & 0x80 != 0);
        self.set_flag(flag::Z, value == 0);
        value
    }
}
