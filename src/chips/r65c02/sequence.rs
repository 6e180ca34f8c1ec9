//! Runs one instruction, interrupt sequence or reset sequence, and decides which of them comes next.

use super::bus::{Bus, Read};
use super::control::{IRQ_VECTOR, NMI_VECTOR};
use super::execution::Execution;
use super::registers::Registers;

/// What the processor does after the current instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    Instruction,
    Irq,
    Nmi,
    Reset,
}

/// The processor's state between two instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Core {
    pub registers: Registers,
    pub next: Next,
    /// The value of [`Bus::nmi_edges`] when the last NMI was taken.
    pub nmi_edges_served: u32,
}

impl Core {
    /// Runs every cycle of the instruction or sequence that is next.
    #[inline(always)]
    pub fn run(&mut self, bus: &mut impl Bus) {
        let mut execution = Execution::new(self.registers, bus);
        // A `match` would put a second jump table before every instruction.
        if self.next == Next::Instruction {
            let pc = execution.registers.pc;
            let opcode = execution.cycle(pc, Read::Opcode);
            execution.registers.pc = pc.wrapping_add(1);
            execution.execute(opcode);
        } else {
            std::hint::cold_path();
            if self.next == Next::Reset {
                execution.reset();
                self.nmi_edges_served = execution.nmi_edges;
            } else {
                let is_nmi = self.next == Next::Nmi;
                execution.interrupt(if is_nmi { NMI_VECTOR } else { IRQ_VECTOR });
            }
        }

        self.registers = execution.registers;
        if execution.nmi_edges != self.nmi_edges_served {
            self.nmi_edges_served = execution.nmi_edges;
            self.next = Next::Nmi;
        } else if execution.irq {
            self.next = Next::Irq;
        } else {
            self.next = Next::Instruction;
        }
    }
}
