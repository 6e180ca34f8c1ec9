//! The opcode matrix: which instruction and addressing mode each byte means.

use super::bus::Bus;
use super::execution::Execution;
use super::registers::flag::{BREAK, C, D, I, N, V, Z};

/// Builds one `match` from four tables, so that each opcode compiles to straight code.
///
/// - `with_operand`: an instruction that is given its operand's address, and the opcode of each addressing mode.
/// - `read_modify_write`: the same, for an instruction that changes a byte in memory.
/// - `two_cycle`: an instruction whose second cycle is idle.
/// - `other`: an instruction that runs all of its own cycles.
macro_rules! decode {
    (
        $cpu:ident, $opcode:ident,
        with_operand { $($use:ident: $($use_code:literal $use_mode:ident),+;)+ }
        read_modify_write { $($change:ident: $($change_code:literal $change_mode:ident),+;)+ }
        two_cycle { $($short_code:literal => $short:expr,)+ }
        other { $($other_code:pat => $other:expr,)+ }
    ) => {
        match $opcode {
            $($($use_code => {
                let address = $cpu.$use_mode();
                $cpu.$use(address);
            })+)+
            $($($change_code => {
                let address = $cpu.$change_mode();
                $cpu.modify(address, Self::$change);
            })+)+
            $($short_code => {
                $cpu.idle_at_next_byte();
                $short
            })+
            $($other_code => $other,)+
        }
    };
}

impl<B: Bus> Execution<'_, B> {
    /// Runs the cycles that follow the opcode's fetch.
    #[inline(always)]
    pub fn execute(&mut self, opcode: u8) {
        decode! {
            self, opcode,
            with_operand {
                ora: 0x09 immediate, 0x05 zp, 0x15 zp_x, 0x0D abs, 0x1D abs_x,
                     0x19 abs_y, 0x12 ind, 0x01 ind_x, 0x11 ind_y;
                and: 0x29 immediate, 0x25 zp, 0x35 zp_x, 0x2D abs, 0x3D abs_x,
                     0x39 abs_y, 0x32 ind, 0x21 ind_x, 0x31 ind_y;
                eor: 0x49 immediate, 0x45 zp, 0x55 zp_x, 0x4D abs, 0x5D abs_x,
                     0x59 abs_y, 0x52 ind, 0x41 ind_x, 0x51 ind_y;
                adc: 0x69 immediate, 0x65 zp, 0x75 zp_x, 0x6D abs, 0x7D abs_x,
                     0x79 abs_y, 0x72 ind, 0x61 ind_x, 0x71 ind_y;
                sta: 0x85 zp, 0x95 zp_x, 0x8D abs, 0x9D abs_x_slow, 0x99 abs_y_slow,
                     0x92 ind, 0x81 ind_x, 0x91 ind_y_slow;
                lda: 0xA9 immediate, 0xA5 zp, 0xB5 zp_x, 0xAD abs, 0xBD abs_x,
                     0xB9 abs_y, 0xB2 ind, 0xA1 ind_x, 0xB1 ind_y;
                cmp: 0xC9 immediate, 0xC5 zp, 0xD5 zp_x, 0xCD abs, 0xDD abs_x,
                     0xD9 abs_y, 0xD2 ind, 0xC1 ind_x, 0xD1 ind_y;
                sbc: 0xE9 immediate, 0xE5 zp, 0xF5 zp_x, 0xED abs, 0xFD abs_x,
                     0xF9 abs_y, 0xF2 ind, 0xE1 ind_x, 0xF1 ind_y;
                ldx: 0xA2 immediate, 0xA6 zp, 0xB6 zp_y, 0xAE abs, 0xBE abs_y;
                ldy: 0xA0 immediate, 0xA4 zp, 0xB4 zp_x, 0xAC abs, 0xBC abs_x;
                stx: 0x86 zp, 0x96 zp_y, 0x8E abs;
                sty: 0x84 zp, 0x94 zp_x, 0x8C abs;
                stz: 0x64 zp, 0x74 zp_x, 0x9C abs, 0x9E abs_x_slow;
                cpx: 0xE0 immediate, 0xE4 zp, 0xEC abs;
                cpy: 0xC0 immediate, 0xC4 zp, 0xCC abs;
                bit: 0x24 zp, 0x34 zp_x, 0x2C abs, 0x3C abs_x;
                jmp: 0x4C abs, 0x6C abs_ind, 0x7C abs_ind_x;
            }
            read_modify_write {
                asl: 0x06 zp, 0x16 zp_x, 0x0E abs, 0x1E abs_x;
                rol: 0x26 zp, 0x36 zp_x, 0x2E abs, 0x3E abs_x;
                lsr: 0x46 zp, 0x56 zp_x, 0x4E abs, 0x5E abs_x;
                ror: 0x66 zp, 0x76 zp_x, 0x6E abs, 0x7E abs_x;
                dec: 0xC6 zp, 0xD6 zp_x, 0xCE abs, 0xDE abs_x_slow;
                inc: 0xE6 zp, 0xF6 zp_x, 0xEE abs, 0xFE abs_x_slow;
                tsb: 0x04 zp, 0x0C abs;
                trb: 0x14 zp, 0x1C abs;
            }
            two_cycle {
                0x0A => self.registers.a = self.asl(self.registers.a),     // ASL A
                0x2A => self.registers.a = self.rol(self.registers.a),     // ROL A
                0x4A => self.registers.a = self.lsr(self.registers.a),     // LSR A
                0x6A => self.registers.a = self.ror(self.registers.a),     // ROR A
                0x1A => self.registers.a = self.inc(self.registers.a),     // INC A
                0x3A => self.registers.a = self.dec(self.registers.a),     // DEC A
                0xE8 => self.registers.x = self.inc(self.registers.x),     // INX
                0xCA => self.registers.x = self.dec(self.registers.x),     // DEX
                0xC8 => self.registers.y = self.inc(self.registers.y),     // INY
                0x88 => self.registers.y = self.dec(self.registers.y),     // DEY
                0xAA => self.registers.x = self.with_nz(self.registers.a), // TAX
                0x8A => self.registers.a = self.with_nz(self.registers.x), // TXA
                0xA8 => self.registers.y = self.with_nz(self.registers.a), // TAY
                0x98 => self.registers.a = self.with_nz(self.registers.y), // TYA
                0xBA => self.registers.x = self.with_nz(self.registers.s), // TSX
                0x9A => self.registers.s = self.registers.x,               // TXS
                0x18 => self.set_flag(C, false),                           // CLC
                0x38 => self.set_flag(C, true),                            // SEC
                0x58 => self.set_flag(I, false),                           // CLI
                0x78 => self.set_flag(I, true),                            // SEI
                0xD8 => self.set_flag(D, false),                           // CLD
                0xF8 => self.set_flag(D, true),                            // SED
                0xB8 => self.set_flag(V, false),                           // CLV
                0xEA => (),                                                // NOP
            }
            other {
                0x10 => self.branch(!self.flag(N)),                        // BPL
                0x30 => self.branch(self.flag(N)),                         // BMI
                0x50 => self.branch(!self.flag(V)),                        // BVC
                0x70 => self.branch(self.flag(V)),                         // BVS
                0x90 => self.branch(!self.flag(C)),                        // BCC
                0xB0 => self.branch(self.flag(C)),                         // BCS
                0xD0 => self.branch(!self.flag(Z)),                        // BNE
                0xF0 => self.branch(self.flag(Z)),                         // BEQ
                0x80 => self.branch(true),                                 // BRA
                0x48 => self.push_register(self.registers.a),              // PHA
                0xDA => self.push_register(self.registers.x),              // PHX
                0x5A => self.push_register(self.registers.y),              // PHY
                0x08 => self.push_register(self.registers.p | BREAK),      // PHP
                0x68 => self.registers.a = self.pull_register(),           // PLA
                0xFA => self.registers.x = self.pull_register(),           // PLX
                0x7A => self.registers.y = self.pull_register(),           // PLY
                0x28 => self.plp(),
                0x00 => self.brk(),
                0x20 => self.jsr(),
                0x40 => self.rti(),
                0x60 => self.rts(),
                0x89 => self.bit_immediate(),
                0x07 | 0x17 | 0x27 | 0x37 | 0x47 | 0x57 | 0x67 | 0x77 => self.rmb(bit_mask(opcode)),
                0x87 | 0x97 | 0xA7 | 0xB7 | 0xC7 | 0xD7 | 0xE7 | 0xF7 => self.smb(bit_mask(opcode)),
                0x0F | 0x1F | 0x2F | 0x3F | 0x4F | 0x5F | 0x6F | 0x7F => self.bbr(bit_mask(opcode)),
                0x8F | 0x9F | 0xAF | 0xBF | 0xCF | 0xDF | 0xEF | 0xFF => self.bbs(bit_mask(opcode)),
                _ => self.undefined(opcode),
            }
        }
    }
}

/// The bit that an `RMB`, `SMB`, `BBR` or `BBS` opcode works on. Its number is in bits 4 to 6 of the opcode.
#[inline(always)]
fn bit_mask(opcode: u8) -> u8 {
    1 << ((opcode >> 4) & 7)
}
