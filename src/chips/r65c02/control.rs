//! The instructions that steer the program or use the stack, and the interrupt and reset sequences.

use super::addressing::crosses_page;
use super::bus::{Bus, Notice, Read};
use super::execution::Execution;
use super::registers::flag::{BREAK, D, I};
use super::registers::status_from;

pub(super) const NMI_VECTOR: u16 = 0xFFFA;
const RESET_VECTOR: u16 = 0xFFFC;
pub(super) const IRQ_VECTOR: u16 = 0xFFFE;

impl<B: Bus> Execution<'_, B> {
    #[inline(always)]
    pub fn jmp(&mut self, address: u16) {
        self.registers.pc = address;
    }

    #[inline(always)]
    pub fn branch(&mut self, taken: bool) {
        let offset = self.fetch().cast_signed();
        if taken {
            let target = self.registers.pc.wrapping_add_signed(offset.into());
            self.idle_at_next_byte();
            if crosses_page(self.registers.pc, target) {
                self.idle_at_next_byte();
            }
            self.registers.pc = target;
        }
    }

    #[inline(always)]
    pub fn bbr(&mut self, mask: u8) {
        let value = self.read_tested_byte();
        self.branch(value & mask == 0);
    }

    #[inline(always)]
    pub fn bbs(&mut self, mask: u8) {
        let value = self.read_tested_byte();
        self.branch(value & mask != 0);
    }

    #[inline(always)]
    pub fn jsr(&mut self) {
        let low = self.fetch();
        self.idle(self.stack_top());
        self.push_pc();
        let high = self.fetch();
        self.registers.pc = u16::from_le_bytes([low, high]);
    }

    #[inline(always)]
    pub fn rts(&mut self) {
        let low = self.first_pull();
        let high = self.pull();
        let address = u16::from_le_bytes([low, high]);
        self.idle(address);
        self.registers.pc = address.wrapping_add(1);
    }

    #[inline(always)]
    pub fn rti(&mut self) {
        self.plp();
        let low = self.pull();
        let high = self.pull();
        self.registers.pc = u16::from_le_bytes([low, high]);
    }

    #[inline(always)]
    pub fn brk(&mut self) {
        self.fetch();
        self.enter_handler(self.registers.p | BREAK, IRQ_VECTOR);
    }

    #[inline(always)]
    pub fn interrupt(&mut self, vector: u16) {
        self.discard_opcode();
        self.enter_handler(self.registers.p, vector);
    }

    /// The reset sequence is an interrupt sequence whose three pushes are reads.
    #[inline(always)]
    pub fn reset(&mut self) {
        self.discard_opcode();
        for _ in 0..3 {
            self.idle(self.stack_top());
            self.registers.s = self.registers.s.wrapping_sub(1);
        }
        self.take_vector(RESET_VECTOR);
    }

    #[inline(always)]
    pub fn push_register(&mut self, value: u8) {
        self.idle_at_next_byte();
        self.push(value);
    }

    #[inline(always)]
    pub fn pull_register(&mut self) -> u8 {
        let value = self.first_pull();
        self.with_nz(value)
    }

    #[inline(always)]
    pub fn plp(&mut self) {
        let value = self.first_pull();
        self.registers.p = status_from(value);
    }

    /// The unassigned opcodes are NOPs of various lengths.
    #[inline(always)]
    pub fn undefined(&mut self, opcode: u8) {
        self.bus.notice(Notice::UndefinedOpcode(opcode));
        let address = match opcode {
            0x44 => self.zp(),
            0x54 | 0xD4 | 0xF4 => self.zp_x(),
            0xDC | 0xFC => self.abs(),
            0x5C => {
                let address = self.abs() | 0xFF00;
                self.idle(address);
                for _ in 0..3 {
                    self.idle(0xFFFF);
                }
                0xFFFF
            }
            _ if opcode & 0x0F == 0x02 => self.immediate(),
            // Columns 3 and B take only the cycle that fetched them.
            _ => return,
        };
        self.idle(address);
    }

    /// Reads the zero-page byte that `BBR` or `BBS` tests.
    #[inline(always)]
    fn read_tested_byte(&mut self) -> u8 {
        let address = self.zp();
        let value = self.read(address);
        self.idle(address);
        value
    }

    /// An instruction's first pull comes after two idle cycles.
    #[inline(always)]
    fn first_pull(&mut self) -> u8 {
        self.idle_at_next_byte();
        self.idle(self.stack_top());
        self.pull()
    }

    #[inline(always)]
    fn push_pc(&mut self) {
        let [low, high] = self.registers.pc.to_le_bytes();
        self.push(high);
        self.push(low);
    }

    #[inline(always)]
    fn discard_opcode(&mut self) {
        self.cycle(self.registers.pc, Read::Opcode);
        self.idle_at_next_byte();
    }

    #[inline(always)]
    fn enter_handler(&mut self, status: u8, vector: u16) {
        self.push_pc();
        self.push(status);
        self.take_vector(vector);
    }

    #[inline(always)]
    fn take_vector(&mut self, vector: u16) {
        self.registers.p = (self.registers.p | I) & !D;
        self.registers.pc = self.read_word(vector);
    }
}
