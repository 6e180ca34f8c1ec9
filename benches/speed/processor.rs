//! The processor alone on Dormann's functional test, taking turns with the `mos6502` crate.

use crate::support::dormann_image;
use crate::{median, seconds_of};
use mos6502::memory::Bus as _;
use overscan::r65c02::{Bus, R65C02, Read, Registers};

const START: u16 = 0x400;
const SUCCESS: u16 = 0x331C;

struct Ram {
    bytes: Box<[u8; 0x10000]>,
    cycles: u64,
}

impl Bus for Ram {
    fn read(&mut self, address: u16, _: Read) -> u8 {
        self.cycles += 1;
        self.bytes[usize::from(address)]
    }

    fn write(&mut self, address: u16, value: u8) {
        self.cycles += 1;
        self.bytes[usize::from(address)] = value;
    }
}

/// Its cycles, and the seconds that they took.
fn ours(image: &[u8]) -> (u64, f64) {
    let mut ram = Ram {
        bytes: image.to_vec().try_into().unwrap(),
        cycles: 0,
    };
    let mut cpu = R65C02::with_registers(Registers {
        pc: START,
        ..Registers::default()
    });
    let seconds = seconds_of(|| {
        while cpu.registers().pc != SUCCESS {
            cpu.step(&mut ram);
        }
    });
    (ram.cycles, seconds)
}

fn theirs(image: &[u8]) -> f64 {
    let mut cpu = mos6502::cpu::CPU::new(
        mos6502::memory::Memory::new(),
        mos6502::instruction::Cmos6502,
    );
    cpu.memory.set_bytes(0, image);
    cpu.registers.program_counter = START;
    seconds_of(|| {
        while cpu.registers.program_counter != SUCCESS {
            cpu.single_step();
        }
    })
}

pub fn run() {
    let image = dormann_image("6502_functional_test.bin");
    let rounds: Vec<_> = (0..11).map(|_| (ours(&image), theirs(&image))).collect();
    println!(
        "Dormann's functional test: {:.0} million cycles a second, {:.2} times the speed of `mos6502`",
        median(
            rounds
                .iter()
                .map(|((cycles, seconds), _)| *cycles as f64 / seconds / 1e6)
        ),
        median(rounds.iter().map(|((_, ours), theirs)| theirs / ours)),
    );
}
