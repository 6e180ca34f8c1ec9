//! The Rockwell R65C02 microprocessor, exact to the bus cycle.
//!
//! ```text
//!            ┌────────┐
//!    IRQ ──▶o│        │──▶ A0-A15
//!    NMI ──▶o│        │◀─▶ D0-D7
//!    RES ──▶o│ R65C02 │──▶ R/W
//!     SO ──▶o│        │──▶ SYNC
//!    RDY ──▶ │        │
//!            └────────┘
//! ```
//!
//! Every cycle is one call to a [`Bus`]. [`R65C02::step`] runs a whole instruction and is the fast way;
//! [`R65C02::tick`] runs one cycle and obeys [`Pins`]. They run the same code, and may be mixed freely.
//!
//! ```
//! use overscan::r65c02::{Bus, R65C02, Read};
//!
//! struct Ram(Vec<u8>);
//!
//! impl Bus for Ram {
//!     fn read(&mut self, address: u16, _: Read) -> u8 {
//!         self.0[usize::from(address)]
//!     }
//!     fn write(&mut self, address: u16, value: u8) {
//!         self.0[usize::from(address)] = value;
//!     }
//! }
//!
//! let mut ram = Ram(vec![0; 0x10000]);
//! ram.0[0x0200..0x0204].copy_from_slice(&[0xA9, 42, 0x85, 0x10]); // LDA #42, STA $10
//! ram.0[0xFFFD] = 0x02; // The reset vector is $0200.
//!
//! let mut cpu = R65C02::new();
//! for _ in 0..3 {
//!     cpu.step(&mut ram); // The first step is the reset sequence.
//! }
//! assert_eq!(ram.0[0x10], 42);
//! ```

mod addressing;
mod alu;
mod control;
mod disassembly;
mod execution;
mod opcodes;
mod tick;

pub(crate) use disassembly::Instruction;
use execution::Execution;
pub use tick::Pins;
use tick::Progress;

/// Everything outside the processor.
pub trait Bus {
    /// One read cycle.
    fn read(&mut self, address: u16, purpose: Read) -> u8;

    /// One write cycle.
    fn write(&mut self, address: u16, value: u8);

    /// Whether IRQ is held low, between the cycle just run and the next.
    fn irq(&self) -> bool {
        false
    }

    /// How many times NMI has fallen so far, wrapping. Only its edges matter to the processor.
    fn nmi_edges(&self) -> u32 {
        0
    }

    /// Hears of things that are legal but seldom meant.
    fn notice(&mut self, _: Notice) {}
}

/// Why the processor reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    /// An opcode fetch. The SYNC pin is high for these cycles and no others.
    Opcode,
    /// An operand, pointer, vector or data byte.
    Data,
    /// The processor is busy and ignores the byte. A device cannot tell, and reacts as to any read.
    Idle,
}

/// Something legal but seldom meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// One of the 46 unassigned opcodes ran, as a NOP.
    UndefinedOpcode(u8),
    /// The stack pointer passed between `$00` and `$FF`.
    StackWrap,
}

/// The registers that a program sees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// Program counter.
    pub pc: u16,
    /// Accumulator.
    pub a: u8,
    /// Index X.
    pub x: u8,
    /// Index Y.
    pub y: u8,
    /// Stack pointer.
    pub s: u8,
    /// Status, `NV1-DIZC`. The B flag exists only on the stack.
    pub p: u8,
}

/// The bits of [`Registers::p`].
mod flag {
    pub const C: u8 = 0x01;
    pub const Z: u8 = 0x02;
    pub const I: u8 = 0x04;
    pub const D: u8 = 0x08;
    pub const B: u8 = 0x10;
    pub const ONE: u8 = 0x20;
    pub const V: u8 = 0x40;
    pub const N: u8 = 0x80;
}

/// What the processor does after the current instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    Instruction,
    Irq,
    Nmi,
    Reset,
}

/// The state between two instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Core {
    registers: Registers,
    next: Next,
    /// [`Bus::nmi_edges`] as of the last NMI taken.
    nmi_edges_served: u32,
}

/// The processor. It is plain data: a copy is a snapshot, even in mid-instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct R65C02 {
    core: Core,
    progress: Progress,
}

impl R65C02 {
    /// No instruction is longer than this.
    pub(crate) const MOST_CYCLES: usize = 8;

    /// A processor whose RES pin has just risen, so that its first seven cycles are the reset sequence.
    pub fn new() -> Self {
        let mut cpu = Self::with_registers(Registers::default());
        cpu.core.next = Next::Reset;
        cpu
    }

    /// A processor about to fetch the opcode at `registers.pc`.
    pub fn with_registers(mut registers: Registers) -> Self {
        registers.p = (registers.p | flag::ONE) & !flag::B;
        Self {
            core: Core {
                registers,
                next: Next::Instruction,
                nmi_edges_served: 0,
            },
            progress: Progress::default(),
        }
    }

    /// The registers as they were at the start of the current instruction.
    pub fn registers(&self) -> Registers {
        self.core.registers
    }

    /// Only between instructions.
    pub(crate) fn set_registers(&mut self, registers: Registers) {
        self.core.registers = Self::with_registers(registers).registers();
    }

    /// The name of the sequence that is running, or about to, in place of an instruction.
    pub(crate) fn interrupt(&self) -> Option<&'static str> {
        [None, Some("IRQ"), Some("NMI"), Some("RESET")][self.core.next as usize]
    }

    /// Whether the next cycle starts an instruction, an interrupt or the reset sequence.
    pub fn is_between_instructions(&self) -> bool {
        self.progress.is_at_start()
    }

    /// Runs to the end of one instruction, interrupt sequence or reset sequence, with every pin of [`Pins`] idle.
    #[inline]
    pub fn step(&mut self, bus: &mut impl Bus) {
        if self.is_between_instructions() {
            Execution::run(&mut self.core, bus);
        } else {
            while !self.is_between_instructions() {
                self.tick(bus, Pins::default());
            }
        }
    }

    /// Runs whole instructions for as long as `keeps` approves of each, given the registers before and after it. The
    /// first that it does not is undone, as far as the processor goes. It must be between instructions.
    #[inline(always)]
    pub(crate) fn step_while<B: Bus>(
        &mut self,
        bus: &mut B,
        mut keeps: impl FnMut(&mut B, Registers, Registers) -> bool,
    ) {
        let mut core = self.core;
        loop {
            let before = core.registers;
            Execution::run(&mut core, bus);
            if !keeps(bus, before, core.registers) {
                return;
            }
            self.core = core;
        }
    }
}

impl Default for R65C02 {
    fn default() -> Self {
        Self::new()
    }
}
