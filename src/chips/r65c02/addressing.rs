//! The addressing modes. Each runs the cycles that find an operand, and returns its address.

use super::{Bus, Execution};

impl<B: Bus> Execution<'_, B> {
    #[inline(always)]
    pub fn immediate(&mut self) -> u16 {
        let address = self.r.pc;
        self.r.pc = address.wrapping_add(1);
        address
    }

    #[inline(always)]
    pub fn zp(&mut self) -> u16 {
        self.fetch().into()
    }

    #[inline(always)]
    pub fn zp_x(&mut self) -> u16 {
        self.zp_indexed(self.r.x).into()
    }

    #[inline(always)]
    pub fn zp_y(&mut self) -> u16 {
        self.zp_indexed(self.r.y).into()
    }

    #[inline(always)]
    pub fn abs(&mut self) -> u16 {
        u16::from_le_bytes([self.fetch(), self.fetch()])
    }

    #[inline(always)]
    pub fn abs_x(&mut self) -> u16 {
        self.abs_indexed(self.r.x, false)
    }

    #[inline(always)]
    pub fn abs_y(&mut self) -> u16 {
        self.abs_indexed(self.r.y, false)
    }

    /// `abs,X` for stores, `INC` and `DEC`, which spend the carry cycle even within a page.
    #[inline(always)]
    pub fn abs_x_slow(&mut self) -> u16 {
        self.abs_indexed(self.r.x, true)
    }

    #[inline(always)]
    pub fn abs_y_slow(&mut self) -> u16 {
        self.abs_indexed(self.r.y, true)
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
        let pointer = self.zp_indexed(self.r.x);
        self.zp_word(pointer)
    }

    /// `(zp),Y`
    #[inline(always)]
    pub fn ind_y(&mut self) -> u16 {
        self.indirect_indexed(false)
    }

    #[inline(always)]
    pub fn ind_y_slow(&mut self) -> u16 {
        self.indirect_indexed(true)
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
        let pointer = self.abs().wrapping_add(self.r.x.into());
        self.idle(self.r.pc.wrapping_sub(2));
        self.read_word(pointer)
    }

    #[inline(always)]
    fn zp_indexed(&mut self, index: u8) -> u8 {
        let base = self.fetch();
        self.idle_at_last_byte();
        base.wrapping_add(index)
    }

    #[inline(always)]
    fn zp_word(&mut self, pointer: u8) -> u16 {
        u16::from_le_bytes([
            self.read(pointer.into()),
            self.read(pointer.wrapping_add(1).into()),
        ])
    }

    #[inline(always)]
    fn abs_indexed(&mut self, index: u8, slow: bool) -> u16 {
        let base = self.abs();
        let address = base.wrapping_add(index.into());
        if crosses_page(base, address) {
            self.idle_at_last_byte();
        } else if slow {
            self.idle(address);
        }
        address
    }

    #[inline(always)]
    fn indirect_indexed(&mut self, slow: bool) -> u16 {
        let pointer = self.fetch();
        let base = self.zp_word(pointer);
        let address = base.wrapping_add(self.r.y.into());
        if slow || crosses_page(base, address) {
            self.idle(pointer.wrapping_add(1).into());
        }
        address
    }
}

#[inline(always)]
pub(super) fn crosses_page(from: u16, to: u16) -> bool {
    (from ^ to) > 0xFF
}
