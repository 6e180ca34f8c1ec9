//! The instructions that move and change data.

use super::flag::{C, D, N, V, Z};
use super::{Bus, Execution};

impl<B: Bus> Execution<'_, B> {
    #[inline(always)]
    pub fn lda(&mut self, address: u16) {
        self.r.a = self.load(address);
    }

    #[inline(always)]
    pub fn ldx(&mut self, address: u16) {
        self.r.x = self.load(address);
    }

    #[inline(always)]
    pub fn ldy(&mut self, address: u16) {
        self.r.y = self.load(address);
    }

    #[inline(always)]
    pub fn sta(&mut self, address: u16) {
        self.write(address, self.r.a);
    }

    #[inline(always)]
    pub fn stx(&mut self, address: u16) {
        self.write(address, self.r.x);
    }

    #[inline(always)]
    pub fn sty(&mut self, address: u16) {
        self.write(address, self.r.y);
    }

    #[inline(always)]
    pub fn stz(&mut self, address: u16) {
        self.write(address, 0);
    }

    #[inline(always)]
    pub fn ora(&mut self, address: u16) {
        let result = self.r.a | self.read(address);
        self.r.a = self.nz(result);
    }

    #[inline(always)]
    pub fn and(&mut self, address: u16) {
        let result = self.r.a & self.read(address);
        self.r.a = self.nz(result);
    }

    #[inline(always)]
    pub fn eor(&mut self, address: u16) {
        let result = self.r.a ^ self.read(address);
        self.r.a = self.nz(result);
    }

    #[inline(always)]
    pub fn cmp(&mut self, address: u16) {
        self.compare(self.r.a, address);
    }

    #[inline(always)]
    pub fn cpx(&mut self, address: u16) {
        self.compare(self.r.x, address);
    }

    #[inline(always)]
    pub fn cpy(&mut self, address: u16) {
        self.compare(self.r.y, address);
    }

    #[inline(always)]
    pub fn bit(&mut self, address: u16) {
        let value = self.read(address);
        self.test_bits(value);
        self.r.p = self.r.p & !(N | V) | value & (N | V);
    }

    /// Unlike the other forms, it leaves N and V alone.
    #[inline(always)]
    pub fn bit_immediate(&mut self) {
        let value = self.fetch();
        self.test_bits(value);
    }

    #[inline(always)]
    pub fn adc(&mut self, address: u16) {
        let value = self.read(address);
        if !self.flag(D) {
            return self.add(value);
        }
        self.idle(address);
        let mut low = (self.r.a & 0x0F) + (value & 0x0F) + (self.r.p & C);
        if low > 9 {
            low = ((low + 6) & 0x0F) + 0x10;
        }
        let (a, value) = (self.r.a & 0xF0, value & 0xF0);
        // V is taken before the high digit is corrected.
        let signed = i16::from(a.cast_signed()) + i16::from(value.cast_signed()) + i16::from(low);
        self.set_flag(V, i8::try_from(signed).is_err());
        let mut sum = u16::from(a) + u16::from(value) + u16::from(low);
        if sum > 0x9F {
            sum += 0x60;
        }
        self.set_flag(C, sum > 0xFF);
        self.r.a = self.nz(sum as u8);
    }

    #[inline(always)]
    pub fn sbc(&mut self, address: u16) {
        let value = self.read(address);
        let low_digit_borrows = self.r.a & 0x0F < (value & 0x0F) + u8::from(!self.flag(C));
        self.add(!value);
        if self.flag(D) {
            self.idle(address);
            let correction =
                if low_digit_borrows { 0x06 } else { 0 } | if self.flag(C) { 0 } else { 0x60 };
            self.r.a = self.nz(self.r.a.wrapping_sub(correction));
        }
    }

    /// Read, modify, write. The CMOS part reads twice where the NMOS one writes twice.
    #[inline(always)]
    pub fn modify(&mut self, address: u16, change: impl FnOnce(&mut Self, u8) -> u8) {
        let value = self.read(address);
        self.idle(address);
        let value = change(self, value);
        self.write(address, value);
    }

    #[inline(always)]
    pub fn asl(&mut self, value: u8) -> u8 {
        self.shifted(value << 1, value & 0x80)
    }

    #[inline(always)]
    pub fn lsr(&mut self, value: u8) -> u8 {
        self.shifted(value >> 1, value & 0x01)
    }

    #[inline(always)]
    pub fn rol(&mut self, value: u8) -> u8 {
        self.shifted(value << 1 | self.r.p & C, value & 0x80)
    }

    #[inline(always)]
    pub fn ror(&mut self, value: u8) -> u8 {
        self.shifted(value >> 1 | (self.r.p & C) << 7, value & 0x01)
    }

    #[inline(always)]
    pub fn inc(&mut self, value: u8) -> u8 {
        self.nz(value.wrapping_add(1))
    }

    #[inline(always)]
    pub fn dec(&mut self, value: u8) -> u8 {
        self.nz(value.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn tsb(&mut self, value: u8) -> u8 {
        self.test_bits(value);
        value | self.r.a
    }

    #[inline(always)]
    pub fn trb(&mut self, value: u8) -> u8 {
        self.test_bits(value);
        value & !self.r.a
    }

    /// `RMB` and `SMB`.
    #[inline(always)]
    pub fn change_bit(&mut self, bit: u8, set: bool) {
        let address = self.zp();
        self.modify(address, |_, value| {
            value & !(1 << bit) | u8::from(set) << bit
        });
    }

    #[inline(always)]
    fn load(&mut self, address: u16) -> u8 {
        let value = self.read(address);
        self.nz(value)
    }

    #[inline(always)]
    fn compare(&mut self, register: u8, address: u16) {
        let value = self.read(address);
        self.set_flag(C, register >= value);
        self.nz(register.wrapping_sub(value));
    }

    #[inline(always)]
    fn test_bits(&mut self, value: u8) {
        self.set_flag(Z, self.r.a & value == 0);
    }

    #[inline(always)]
    fn shifted(&mut self, result: u8, bit_out: u8) -> u8 {
        self.set_flag(C, bit_out != 0);
        self.nz(result)
    }

    #[inline(always)]
    fn add(&mut self, value: u8) {
        let (sum, carry) = self.r.a.carrying_add(value, self.flag(C));
        self.set_flag(C, carry);
        self.set_flag(V, (self.r.a ^ sum) & (value ^ sum) & 0x80 != 0);
        self.r.a = self.nz(sum);
    }
}
