//! One instruction in progress, and the kinds of bus cycle that instructions are made of.
//!
//! Everything is inlined into one function per kind of bus, so that the registers stay in the host's and only the
//! last interrupt sample is really taken.

use super::{Bus, Core, Next, Notice, Read, Registers, flag};

pub(super) struct Execution<'a, B> {
    pub r: Registers,
    pub bus: &'a mut B,
    /// The interrupt inputs just before the latest cycle. Those before the last cycle decide what runs next.
    irq: bool,
    nmi_edges: u32,
}

impl<'a, B: Bus> Execution<'a, B> {
    #[inline(always)]
    pub fn run(core: &mut Core, bus: &'a mut B) {
        let mut this = Self {
            r: core.registers,
            bus,
            irq: false,
            nmi_edges: 0,
        };
        // A `match` would put a second jump table before every instruction.
        if core.next == Next::Instruction {
            let opcode = this.cycle(this.r.pc, Read::Opcode);
            this.r.pc = this.r.pc.wrapping_add(1);
            this.execute(opcode);
        } else {
            std::hint::cold_path();
            if core.next == Next::Reset {
                this.reset();
                core.nmi_edges_served = this.nmi_edges;
            } else {
                this.interrupt(if core.next == Next::Nmi {
                    0xFFFA
                } else {
                    0xFFFE
                });
            }
        }
        core.registers = this.r;
        core.next = if this.nmi_edges != core.nmi_edges_served {
            core.nmi_edges_served = this.nmi_edges;
            Next::Nmi
        } else if this.irq {
            Next::Irq
        } else {
            Next::Instruction
        };
    }

    #[inline(always)]
    fn sample_interrupts(&mut self) {
        self.irq = self.bus.irq() && !self.flag(flag::I);
        self.nmi_edges = self.bus.nmi_edges();
    }

    #[inline(always)]
    pub fn cycle(&mut self, address: u16, purpose: Read) -> u8 {
        self.sample_interrupts();
        self.bus.read(address, purpose)
    }

    #[inline(always)]
    pub fn read(&mut self, address: u16) -> u8 {
        self.cycle(address, Read::Data)
    }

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
        u16::from_le_bytes([self.read(address), self.read(address.wrapping_add(1))])
    }

    /// Reads the instruction's next byte.
    #[inline(always)]
    pub fn fetch(&mut self) -> u8 {
        let address = self.immediate();
        self.read(address)
    }

    /// An idle cycle that reads the byte after the instruction.
    #[inline(always)]
    pub fn idle_at_next_byte(&mut self) {
        self.idle(self.r.pc);
    }

    /// An idle cycle that reads the byte last fetched.
    #[inline(always)]
    pub fn idle_at_last_byte(&mut self) {
        self.idle(self.r.pc.wrapping_sub(1));
    }

    #[inline(always)]
    pub fn stack_top(&self) -> u16 {
        0x0100 | u16::from(self.r.s)
    }

    #[inline(always)]
    pub fn push(&mut self, value: u8) {
        self.write(self.stack_top(), value);
        self.move_stack(self.r.s.overflowing_sub(1));
    }

    #[inline(always)]
    pub fn pull(&mut self) -> u8 {
        self.move_stack(self.r.s.overflowing_add(1));
        self.read(self.stack_top())
    }

    #[inline(always)]
    fn move_stack(&mut self, (s, wrapped): (u8, bool)) {
        self.r.s = s;
        if wrapped {
            self.bus.notice(Notice::StackWrap);
        }
    }

    #[inline(always)]
    pub fn flag(&self, flag: u8) -> bool {
        self.r.p & flag != 0
    }

    #[inline(always)]
    pub fn set_flag(&mut self, flag: u8, on: bool) {
        self.r.p = self.r.p & !flag | if on { flag } else { 0 };
    }

    /// Sets N and Z from `value`, and returns it.
    #[inline(always)]
    pub fn nz(&mut self, value: u8) -> u8 {
        self.set_flag(flag::N, value & 0x80 != 0);
        self.set_flag(flag::Z, value == 0);
        value
    }
}
