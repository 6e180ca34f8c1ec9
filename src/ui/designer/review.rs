//! What is known about the whole design. It takes some work, so it is kept until the design changes.

use crate::designer::Design;
use crate::scene::design::player::RomUse;

pub struct Review {
    reviewed: Design,
    pub unreachable_pages: Vec<usize>,
    pub rom: RomUse,
}

impl Review {
    pub fn of(design: &Design) -> Self {
        Self {
            reviewed: design.clone(),
            unreachable_pages: design.unreachable_pages(),
            rom: design.rom_use(),
        }
    }

    pub fn refresh(&mut self, design: &Design) {
        if self.reviewed != *design {
            *self = Self::of(design);
        }
    }
}
