//! The addressing modes. Each runs the cycles that find an operand, and returns its address.

use super::bus::Bus;
use super::execution::Execution;

/// When an indexed mode spends a cycle on carrying into the address's high byte.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CarryCycle {
    AcrossPages,
    /// Stores, `INC` and `DEC` spend the cycle even within a page.
    Always,
}

impl<B: Bus> Execution<'_, B> {
    #[inline(always)]
    pub fn immediate(&mut self) -> u16 {
        self.skip_byte()
    }

    #[inline(always)]
    pub fn zp(&mut self) -> u16 {
        self.fetch().into()
    }

    #[inline(always)]
    pub fn zp_x(&mut self) -> u16 {
        self.zp_indexed(self.registers.x).into()
    }

    #[inline(always)]
    pub fn zp_y(&mut self) -> u16 {
        self.zp_indexed(self.registers.y).into()
    }

    #[inline(always)]
    pub fn abs(&mut self) -> u16 {
        let low = self.fetch();
        let high = self.fetch();
        u16::from_le_bytes([low, high])
    }

    #[inline(always)]
    pub fn abs_x(&mut self) -> u16 {
        self.abs_indexed(self.registers.x, CarryCycle::AcrossPages)
    }

    #[inline(always)]
    pub fn abs_y(&mut self) -> u16 {
        self.abs_indexed(self.registers.y, CarryCycle::AcrossPages)
    }

    /// `abs,X` for stores, `INC` and `DEC`, which spend the carry cycle even within a page.
    #[inline(always)]
    pub fn abs_x_slow(&mut self) -> u16 {
        self.abs_indexed(self.registers.x, CarryCycle::Always)
    }

    /// `abs,Y` for `STA`.
    #[inline(always)]
    pub fn abs_y_slow(&mut self) -> u16 {
        self.abs_indexed(self.registers.y, CarryCycle::Always)
    }

    /// `(zp)`
    #[inline(always)]
    pub fn ind(&mut self) -> u16 {
        let pointer = self.fetch();
        self.zp_word(pointer)
    }

    /// `(zp,X)`
    #[inline(always)]
    pub fn ind_x(&mut self) -> u16 {
        let pointer = self.zp_indexed(self.registers.x);
        self.zp_word(pointer)
    }

    /// `(zp),Y`
    #[inline(always)]
    pub fn ind_y(&mut self) -> u16 {
        self.indirect_indexed(CarryCycle::AcrossPages)
    }

    /// `(zp),Y` for `STA`.
    #[inline(always)]
    pub fn ind_y_slow(&mut self) -> u16 {
        self.indirect_indexed(CarryCycle::Always)
    }

    /// `(abs)`, for `JMP`.
    #[inline(always)]
    pub fn abs_ind(&mut self) -> u16 {
        let pointer = self.abs();
        self.idle_at_last_byte();
        self.read_word(pointer)
    }

    /// `(abs,X)`, for `JMP`.
    #[inline(always)]
    pub fn abs_ind_x(&mut self) -> u16 {
        let pointer = self.abs().wrapping_add(self.registers.x.into());
        self.idle_at_last_byte();
        self.read_word(pointer)
    }

    #[inline(always)]
    fn zp_indexed(&mut self, index: u8) -> u8 {
        let base = self.fetch();
        self.idle_at_last_byte();
        base.wrapping_add(index)
    }

    /// Reads a pointer, whose second byte wraps round within the zero page.
    #[inline(always)]
    fn zp_word(&mut self, pointer: u8) -> u16 {
        let low = self.read(pointer.into());
        let high = self.read(pointer.wrapping_add(1).into());
        u16::from_le_bytes([low, high])
    }

    #[inline(always)]
    fn abs_indexed(&mut self, index: u8, carry_cycle: CarryCycle) -> u16 {
        let base = self.abs();
        let address = base.wrapping_add(index.into());
        if crosses_page(base, address) {
            self.idle_at_last_byte();
        } else if carry_cycle == CarryCycle::Always {
            self.idle(address);
        }
        address
    }

    #[inline(always)]
    fn indirect_indexed(&mut self, carry_cycle: CarryCycle) -> u16 {
        let pointer = self.fetch();
        let base = self.zp_word(pointer);
        let address = base.wrapping_add(self.registers.y.into());
        if carry_cycle == CarryCycle::Always || crosses_page(base, address) {
            self.idle(pointer.wrapping_add(1).into());
        }
        address
    }
}

#[inline(always)]
pub(super) fn crosses_page(from: u16, to: u16) -> bool {
    (from ^ to) > 0xFF
}
