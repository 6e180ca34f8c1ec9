//! Running one cycle at a time.
//!
//! An instruction is a pure function of the registers and the bytes that it reads. So a tick runs it again from its
//! start: earlier cycles are answered from a record, one cycle goes to the real bus, and if any come after that the
//! result is thrown away. No opcode needs a second, resumable form.

use super::R65C02;
use super::bus::{Bus, Notice, Read};
use super::registers::flag;
use super::sequence::Next;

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
    /// How many of its cycles have run.
    cycles: usize,
    /// The byte that each of those cycles read.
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
        if pins.so_low && !self.progress.so_was_low {
            self.progress.overflow_due = true;
        }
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
        let mut replay = Replay::new(bus, &mut self.progress);
        core.run(&mut replay);
        let length = replay.cycle;
        let notice = replay.notice;
        if pins.rdy_low {
            return;
        }

        self.progress.cycles += 1;
        let opcode = self.progress.bytes[0];
        let cycles_left = length - self.progress.cycles;
        self.progress.is_locked =
            self.core.next == Next::Instruction && modifies_memory(opcode) && cycles_left <= 2;
        if cycles_left == 0 {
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
            self.progress.bytes.fill(0);
            self.progress.is_locked = false;
            if std::mem::take(&mut self.progress.overflow_due) {
                self.core.registers.p |= flag::V;
            }
        }
    }
}

/// Whether `opcode` is a read-modify-write.
fn modifies_memory(opcode: u8) -> bool {
    // Columns 6 and E of the opcode matrix, except the rows of `STX`, `STZ` and `LDX`.
    let is_shift_inc_or_dec = opcode & 0x07 == 0x06 && !matches!(opcode, 0x80..=0xBF);
    let is_rmb_or_smb = opcode & 0x0F == 0x07;
    let is_tsb_or_trb = matches!(opcode, 0x04 | 0x0C | 0x14 | 0x1C);
    is_shift_inc_or_dec || is_rmb_or_smb || is_tsb_or_trb
}

/// A bus that answers past cycles from the record, passes the current cycle to the real bus, and ignores later ones.
struct Replay<'a, B> {
    bus: &'a mut B,
    progress: &'a mut Progress,
    /// How many cycles the instruction has asked for so far.
    cycle: usize,
    /// The interrupt inputs, as they were before the current cycle.
    irq: bool,
    nmi_edges: u32,
    /// Held back until the instruction's last cycle, so that the real bus hears it once.
    notice: Option<Notice>,
}

impl<'a, B: Bus> Replay<'a, B> {
    fn new(bus: &'a mut B, progress: &'a mut Progress) -> Self {
        Self {
            irq: bus.irq(),
            nmi_edges: bus.nmi_edges(),
            bus,
            progress,
            cycle: 0,
            notice: None,
        }
    }
}

impl<B: Bus> Bus for Replay<'_, B> {
    fn read(&mut self, address: u16, purpose: Read) -> u8 {
        if self.cycle == self.progress.cycles {
            self.progress.bytes[self.cycle] = self.bus.read(address, purpose);
        }
        let byte = self.progress.bytes[self.cycle];
        self.cycle += 1;
        byte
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
