//! The fast way of running a processor: on plain memory, with nothing else due.
//!
//! It keeps all that it needs in the host's registers. An instruction that reaches anything else, or runs past the next
//! event, is given up and done again by the ordinary bus. Whatever it had pushed is then only pushed again.

use super::{Bus, IRQ};
use crate::chips::r65c02::{self, Notice, R65C02, Read};
use crate::machine::bus::AddressMap;
use crate::signal::IS_CHECKED;

struct Sprint<'a> {
    pages: &'a mut [[u8; 256]],
    map: &'a AddressMap,
    /// Before the horizon. It is negative once the instruction must be given up.
    cycles_left: i64,
    last_byte: u8,
    irq: bool,
    nmi_edges: u32,
}

impl Bus<'_, '_> {
    /// The processor is between instructions, and its pins are at rest.
    #[inline(never)]
    pub(super) fn sprint(&mut self, cpu: &mut R65C02) {
        let (state, horizon) = (&mut *self.state, self.horizon);
        let mut sprint = Sprint {
            pages: &mut self.memory.0,
            map: self.map,
            cycles_left: horizon.saturating_sub(state.cycles) as i64,
            last_byte: state.last_byte,
            irq: self.pins & IRQ == 0,
            nmi_edges: state.nmi_edges,
        };
        cpu.step_while(
            &mut sprint,
            #[inline(always)]
            |sprint, before, after| {
                let Ok(left) = u64::try_from(sprint.cycles_left) else {
                    return false;
                };
                (state.cycles, state.last_byte) = (horizon - left, sprint.last_byte);
                if IS_CHECKED && after.s != before.s {
                    state.calls.follow(
                        (before.pc, before.s),
                        (after.pc, after.s),
                        state.cycles,
                        &state.clock,
                    );
                }
                true
            },
        );
    }
}

impl r65c02::Bus for Sprint<'_> {
    #[inline(always)]
    fn read(&mut self, address: u16, _: Read) -> u8 {
        let [offset, page] = address.to_le_bytes().map(usize::from);
        match self.pages.get(self.map.read_pages[page] as usize) {
            Some(page) => (self.last_byte, self.cycles_left) = (page[offset], self.cycles_left - 1),
            None => self.cycles_left = -1,
        }
        self.last_byte
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        let [offset, page] = address.to_le_bytes().map(usize::from);
        match self
            .pages
            .get_mut(self.map.write_pages[page] as usize)
            .filter(|_| self.cycles_left > 0)
        {
            Some(page) => {
                (page[offset], self.last_byte, self.cycles_left) =
                    (value, value, self.cycles_left - 1)
            }
            None => self.cycles_left = -1,
        }
    }

    #[inline(always)]
    fn irq(&self) -> bool {
        self.irq
    }

    #[inline(always)]
    fn nmi_edges(&self) -> u32 {
        self.nmi_edges
    }

    #[inline(always)]
    fn notice(&mut self, _: Notice) {
        self.cycles_left = -1;
    }
}
