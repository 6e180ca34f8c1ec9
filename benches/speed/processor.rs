//! The processor alone on Dormann's functional test, taking turns with the `mos6502` crate.

use crate::measure::{Rounds, median, seconds_of};
use crate::support::dormann_image;
use mos6502::memory::Bus as _;
use overscan::r65c02::{Bus, R65C02, Read, Registers};

const START: u16 = 0x400;
/// Where the test loops once it has passed.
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

struct Timing {
    cycles: u64,
    seconds: f64,
}

fn time_ours(image: &[u8]) -> Timing {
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
    Timing {
        cycles: ram.cycles,
        seconds,
    }
}

/// The seconds that the `mos6502` crate takes.
fn time_theirs(image: &[u8]) -> f64 {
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

pub fn run(rounds: Rounds) {
    let image = dormann_image("6502_functional_test.bin");
    let mut rates_mhz = Vec::new();
    let mut speed_ratios = Vec::new();
    for _ in rounds.or(11) {
        let ours = time_ours(&image);
        let their_seconds = time_theirs(&image);
        rates_mhz.push(ours.cycles as f64 / ours.seconds / 1e6);
        speed_ratios.push(their_seconds / ours.seconds);
    }
    println!(
        "Dormann's functional test: {:.0} million cycles a second, {:.2} times the speed of `mos6502`",
        median(rates_mhz),
        median(speed_ratios),
    );
}
