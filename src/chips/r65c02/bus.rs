//! How the processor reaches the world outside it.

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

    /// Called when the program does something that is legal but is usually a mistake.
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

/// Something that is legal but is usually a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// One of the 46 unassigned opcodes ran, as a NOP.
    UndefinedOpcode(u8),
    /// The stack pointer passed between `$00` and `$FF`.
    StackWrap,
}
