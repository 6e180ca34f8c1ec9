//! The R65C02 alone, on a bus that is all RAM.

mod dormann;
mod pins;
mod vectors;

use overscan::r65c02::{Bus, R65C02, Read, Registers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cycle {
    address: u16,
    value: u8,
    /// `None` for a write.
    read: Option<Read>,
}

#[derive(Clone, PartialEq)]
struct Bench {
    ram: Vec<u8>,
    cycles: Vec<Cycle>,
    /// How many cycles pass before IRQ, or NMI, goes low.
    irq_from: usize,
    nmi_from: usize,
}

impl Bench {
    fn filled(byte: u8) -> Self {
        Self {
            ram: vec![byte; 0x10000],
            cycles: Vec::new(),
            irq_from: usize::MAX,
            nmi_from: usize::MAX,
        }
    }

    /// `code` at `$0200`, among NOPs. The NMI, reset and IRQ vectors are `$A000`, `$B000` and `$C000`.
    fn with_code(code: &[u8], p: u8) -> (R65C02, Self) {
        let mut bench = Self::filled(0xEA);
        bench.ram[0x200..][..code.len()].copy_from_slice(code);
        bench.ram[0xFFFA..].copy_from_slice(&[0x00, 0xA0, 0x00, 0xB0, 0x00, 0xC0]);
        (
            R65C02::with_registers(Registers {
                pc: 0x200,
                s: 0xF0,
                p,
                ..Registers::default()
            }),
            bench,
        )
    }
}

impl Bus for Bench {
    fn read(&mut self, address: u16, purpose: Read) -> u8 {
        let value = self.ram[usize::from(address)];
        self.cycles.push(Cycle {
            address,
            value,
            read: Some(purpose),
        });
        value
    }

    fn write(&mut self, address: u16, value: u8) {
        self.ram[usize::from(address)] = value;
        self.cycles.push(Cycle {
            address,
            value,
            read: None,
        });
    }

    fn irq(&self) -> bool {
        self.cycles.len() >= self.irq_from
    }

    fn nmi_edges(&self) -> u32 {
        (self.cycles.len() >= self.nmi_from).into()
    }
}
