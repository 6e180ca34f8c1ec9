//! Running one cycle at a time.
//!
//! An instruction is a pure function of the registers and the bytes that it reads. So a tick runs it again from its
//! start: earlier cycles are answered from a record, one cycle goes to the real bus, and if any come after that the
//! result is thrown away. No opcode needs a second, resumable form.

use super::{Bus, Execution, Next, Notice, R65C02, Read, flag};

/// The control inputs for one cycle. The default leaves them all idle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pins {
    /// RES is low: the instruction is abandoned, and the reset sequence starts when it rises.
    pub res_low: bool,
    /// RDY is low: the cycle, read or write, appears on the bus but does not complete, and is repeated.
    pub rdy_low: bool,
    /// SO is low. Its fall sets the V flag.
    pub so_low: bool,
}

/// How far the current instruction has come.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Progress {
    cycles: usize,
    bytes: [u8; R65C02::MOST_CYCLES],
    /// The next cycle is the modify or the write of a read-modify-write.
    is_locked: bool,
    so_was_low: bool,
    /// SO fell in mid-instruction. V changes afterwards, since the record holds only for the flags it was made with.
    overflow_due: bool,
}

impl Progress {
    pub fn is_at_start(&self) -> bool {
        self.cycles == 0
    }
}

impl R65C02 {
    /// Runs one cycle, which makes exactly one call to [`Bus::read`] or [`Bus::write`].
    pub fn tick(&mut self, bus: &mut impl Bus, pins: Pins) {
        self.progress.overflow_due |= pins.so_low && !self.progress.so_was_low;
        self.progress.so_was_low = pins.so_low;
        if pins.res_low {
            self.core.next = Next::Reset;
            self.progress.cycles = 0;
        }
        self.settle();
        if pins.res_low {
            bus.read(self.core.registers.pc, Read::Idle);
            return;
        }

        let mut core = self.core;
        let (irq, nmi_edges) = (bus.irq(), bus.nmi_edges());
        let mut replay = Replay {
            bus,
            progress: &mut self.progress,
            cycle: 0,
            irq,
            nmi_edges,
            notice: None,
        };
        Execution::run(&mut core, &mut replay);
        let Replay {
            cycle: length,
            notice,
            ..
        } = replay;
        if pins.rdy_low {
            return;
        }
        self.progress.cycles += 1;
        self.progress.is_locked = self.core.next == Next::Instruction
            && modifies_memory(self.progress.bytes[0])
            && length - self.progress.cycles <= 2;
        if self.progress.cycles == length {
            self.core = core;
            self.progress.cycles = 0;
            self.settle();
            if let Some(notice) = notice {
                bus.notice(notice);
            }
        }
    }

    /// Whether an R65C102's or R65C112's ML pin is low in the next cycle, which tells an arbiter not to give the bus
    /// away in the middle of a read-modify-write.
    pub fn is_memory_locked(&self) -> bool {
        self.progress.is_locked
    }

    /// Whether [`step`](Self::step) would do just what ticking with these pins would.
    pub(crate) fn may_step(&self, pins: Pins) -> bool {
        self.is_between_instructions()
            && !pins.res_low
            && !pins.rdy_low
            && pins.so_low == self.progress.so_was_low
    }

    /// Between instructions, clears the record and lets SO act.
    fn settle(&mut self) {
        if self.progress.is_at_start() {
            (self.progress.bytes, self.progress.is_locked) = Default::default();
            if std::mem::take(&mut self.progress.overflow_due) {
                self.core.registers.p |= flag::V;
            }
        }
    }
}

/// The shifts, `INC` and `DEC`; `RMB` and `SMB`; `TSB` and `TRB`.
fn modifies_memory(opcode: u8) -> bool {
    opcode & 0x07 == 0x06 && opcode & 0xC0 != 0x80 || opcode & 0x0F == 0x07 || opcode & 0xE7 == 0x04
}

struct Replay<'a, B> {
    bus: &'a mut B,
    progress: &'a mut Progress,
    cycle: usize,
    irq: bool,
    nmi_edges: u32,
    notice: Option<Notice>,
}

impl<B: Bus> Bus for Replay<'_, B> {
    fn read(&mut self, address: u16, purpose: Read) -> u8 {
        if self.cycle == self.progress.cycles {
            self.progress.bytes[self.cycle] = self.bus.read(address, purpose);
        }
        self.cycle += 1;
        self.progress.bytes[self.cycle - 1]
    }

    fn write(&mut self, address: u16, value: u8) {
        if self.cycle == self.progress.cycles {
            self.bus.write(address, value);
        }
        self.cycle += 1;
    }

    fn irq(&self) -> bool {
        self.irq
    }

    fn nmi_edges(&self) -> u32 {
        self.nmi_edges
    }

    fn notice(&mut self, notice: Notice) {
        self.notice = Some(notice);
    }
}
