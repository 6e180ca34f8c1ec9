//! The slower way of running a processor, for when a debugger is watching it or has an edit waiting.

use super::Bus;
use crate::chips::r65c02::{self, Notice, R65C02, Read};
use crate::machine::debug::{Access, Edit, Moment};

impl Bus<'_, '_> {
    /// Call before each cycle that may start an instruction.
    pub(super) fn call_hooks(&mut self, cpu: &mut R65C02) {
        if cpu.is_between_instructions() {
            self.make_edits(cpu);
            let (time, cycle) = (self.state.now(), self.state.cycles);
            let moment = Moment {
                time,
                cycle,
                registers: cpu.registers(),
                interrupt: cpu.interrupt(),
            };
            self.hooks
                .before(self.mode, moment, &self.state.calls.frames, &|address| {
                    self.map.byte(self.memory, address)
                });
        }
    }

    pub(super) fn make_edits(&mut self, cpu: &mut R65C02) {
        let now = self.state.now();
        for (_, edit) in self.state.edits.extract_if(.., |edit| edit.0 <= now) {
            match edit {
                Edit::Registers(registers) => cpu.set_registers(registers),
                Edit::Memory(start, bytes) => {
                    for (address, byte) in (start..=u16::MAX).zip(bytes) {
                        self.map
                            .byte_index(address)
                            .inspect(|&index| self.memory.bytes_mut()[index] = byte);
                    }
                }
            }
        }
    }
}

/// The bus, with watchpoints on it.
pub(super) struct Watched<'b, 'a, 'w>(pub &'b mut Bus<'a, 'w>);

impl Watched<'_, '_, '_> {
    fn touch(&mut self, access: Access, address: u16, value: u8) {
        let Bus {
            hooks, map, memory, ..
        } = self.0;
        hooks.touch(access, address, value, &|address| map.byte(memory, address));
    }
}

impl r65c02::Bus for Watched<'_, '_, '_> {
    #[inline(never)]
    fn read(&mut self, address: u16, purpose: Read) -> u8 {
        let value = self.0.read(address, purpose);
        if purpose == Read::Data {
            self.touch(Access::Read, address, value);
        }
        value
    }

    #[inline(never)]
    fn write(&mut self, address: u16, value: u8) {
        self.touch(Access::Write, address, value);
        self.0.write(address, value);
    }

    fn irq(&self) -> bool {
        self.0.irq()
    }

    fn nmi_edges(&self) -> u32 {
        self.0.nmi_edges()
    }

    fn notice(&mut self, notice: Notice) {
        self.0.notice(notice);
    }
}
