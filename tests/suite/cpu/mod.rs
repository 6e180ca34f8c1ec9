//! The R65C02 alone, on a bus that is all RAM.

mod dormann;
mod pins;
mod vectors;

use overscan::r65c02::{Bus, Read};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cycle {
    address: u16,
    value: u8,
    /// `None` for a write.
    read: Option<Read>,
}

/// A bus that records every cycle.
#[derive(Clone, PartialEq)]
struct Bench {
    ram: Vec<u8>,
    cycles: Vec<Cycle>,
    /// How many cycles pass before IRQ goes low.
    irq_from: usize,
    /// How many cycles pass before NMI goes low.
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
