//! The instructions that move and change data.

use super::bus::Bus;
use super::execution::Execution;
use super::registers::flag::{C, D, N, V, Z};

impl<B: Bus> Execution<'_, B> {
    #[inline(always)]
    pub fn lda(&mut self, address: u16) {
        self.registers.a = self.load(address);
    }

    #[inline(always)]
    pub fn ldx(&mut self, address: u16) {
        self.registers.x = self.load(address);
    }

    #[inline(always)]
    pub fn ldy(&mut self, address: u16) {
        self.registers.y = self.load(address);
    }

    #[inline(always)]
    pub fn sta(&mut self, address: u16) {
        self.write(address, self.registers.a);
    }

    #[inline(always)]
    pub fn stx(&mut self, address: u16) {
        self.write(address, self.registers.x);
    }

    #[inline(always)]
    pub fn sty(&mut self, address: u16) {
        self.write(address, self.registers.y);
    }

    #[inline(always)]
    pub fn stz(&mut self, address: u16) {
        self.write(address, 0);
    }

    #[inline(always)]
    pub fn ora(&mut self, address: u16) {
        let result = self.registers.a | self.read(address);
        self.registers.a = self.with_nz(result);
    }

    #[inline(always)]
    pub fn and(&mut self, address: u16) {
        let result = self.registers.a & self.read(address);
        self.registers.a = self.with_nz(result);
    }

    #[inline(always)]
    pub fn eor(&mut self, address: u16) {
        let result = self.registers.a ^ self.read(address);
        self.registers.a = self.with_nz(result);
    }

    #[inline(always)]
    pub fn cmp(&mut self, address: u16) {
        self.compare(self.registers.a, address);
    }

    #[inline(always)]
    pub fn cpx(&mut self, address: u16) {
        self.compare(self.registers.x, address);
    }

    #[inline(always)]
    pub fn cpy(&mut self, address: u16) {
        self.compare(self.registers.y, address);
    }

    #[inline(always)]
    pub fn bit(&mut self, address: u16) {
        let value = self.read(address);
        self.test_bits(value);
        self.registers.p = (self.registers.p & !(N | V)) | (value & (N | V));
    }

    /// Unlike the other forms of `BIT`, this one leaves N and V alone.
    #[inline(always)]
    pub fn bit_immediate(&mut self) {
        let value = self.fetch();
        self.test_bits(value);
    }

    #[inline(always)]
    pub fn adc(&mut self, address: u16) {
        let value = self.read(address);
        if self.flag(D) {
            self.idle(address);
            self.add_decimal(value);
        } else {
            self.add_binary(value);
        }
    }

    #[inline(always)]
    pub fn sbc(&mut self, address: u16) {
        let value = self.read(address);
        let borrow = u8::from(!self.flag(C));
        let low_digit_borrows = (self.registers.a & 0x0F) < (value & 0x0F) + borrow;
        self.add_binary(!value);
        if self.flag(D) {
            self.idle(address);
            // A digit that borrowed took 16 from the next, where a decimal digit takes 10.
            let low_correction = if low_digit_borrows { 0x06 } else { 0 };
            let high_correction = if self.flag(C) { 0 } else { 0x60 };
            let result = self
                .registers
                .a
                .wrapping_sub(high_correction | low_correction);
            self.registers.a = self.with_nz(result);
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
        let carry = self.registers.p & C;
        self.shifted((value << 1) | carry, value & 0x80)
    }

    #[inline(always)]
    pub fn ror(&mut self, value: u8) -> u8 {
        let carry = self.registers.p & C;
        self.shifted((value >> 1) | (carry << 7), value & 0x01)
    }

    #[inline(always)]
    pub fn inc(&mut self, value: u8) -> u8 {
        self.with_nz(value.wrapping_add(1))
    }

    #[inline(always)]
    pub fn dec(&mut self, value: u8) -> u8 {
        self.with_nz(value.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn tsb(&mut self, value: u8) -> u8 {
        self.test_bits(value);
        value | self.registers.a
    }

    #[inline(always)]
    pub fn trb(&mut self, value: u8) -> u8 {
        self.test_bits(value);
        value & !self.registers.a
    }

    #[inline(always)]
    pub fn rmb(&mut self, mask: u8) {
        let address = self.zp();
        self.modify(address, |_, value| value & !mask);
    }

    #[inline(always)]
    pub fn smb(&mut self, mask: u8) {
        let address = self.zp();
        self.modify(address, |_, value| value | mask);
    }

    #[inline(always)]
    fn load(&mut self, address: u16) -> u8 {
        let value = self.read(address);
        self.with_nz(value)
    }

    #[inline(always)]
    fn compare(&mut self, register: u8, address: u16) {
        let value = self.read(address);
        self.set_flag(C, register >= value);
        self.with_nz(register.wrapping_sub(value));
    }

    #[inline(always)]
    fn test_bits(&mut self, value: u8) {
        self.set_flag(Z, self.registers.a & value == 0);
    }

    #[inline(always)]
    fn shifted(&mut self, result: u8, bit_out: u8) -> u8 {
        self.set_flag(C, bit_out != 0);
        self.with_nz(result)
    }

    #[inline(always)]
    fn add_binary(&mut self, value: u8) {
        let accumulator = self.registers.a;
        let (sum, carry) = accumulator.carrying_add(value, self.flag(C));
        // The sum overflowed if its sign differs from the signs of both operands.
        let overflowed = (accumulator ^ sum) & (value ^ sum) & 0x80 != 0;
        self.set_flag(C, carry);
        self.set_flag(V, overflowed);
        self.registers.a = self.with_nz(sum);
    }

    #[inline(always)]
    fn add_decimal(&mut self, value: u8) {
        let carry = self.registers.p & C;
        let mut low = (self.registers.a & 0x0F) + (value & 0x0F) + carry;
        if low > 9 {
            low = ((low + 6) & 0x0F) + 0x10;
        }
        let accumulator_high = self.registers.a & 0xF0;
        let value_high = value & 0xF0;

        // V is taken before the high digit is corrected.
        let signed_sum = i16::from(accumulator_high.cast_signed())
            + i16::from(value_high.cast_signed())
            + i16::from(low);
        self.set_flag(V, i8::try_from(signed_sum).is_err());

        let mut sum = u16::from(accumulator_high) + u16::from(value_high) + u16::from(low);
        if sum > 0x9F {
            sum += 0x60;
        }
        self.set_flag(C, sum > 0xFF);
        self.registers.a = self.with_nz(sum as u8);
    }
}
