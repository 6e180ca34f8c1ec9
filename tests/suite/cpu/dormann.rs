//! Klaus Dormann's test programs.

use super::Bench;
use crate::support::dormann_image;
use overscan::r65c02::{R65C02, Registers};

const START: u16 = 0x0400;
const MOST_INSTRUCTIONS: u32 = 100_000_000;

/// Runs a program until it jumps to itself, and returns where.
fn trap_address(image: &str) -> u16 {
    let mut bench = Bench {
        ram: dormann_image(image),
        ..Bench::filled(0)
    };
    let mut cpu = R65C02::with_registers(Registers {
        pc: START,
        ..Registers::default()
    });
    for _ in 0..MOST_INSTRUCTIONS {
        let pc = cpu.registers().pc;
        cpu.step(&mut bench);
        bench.cycles.clear();
        if cpu.registers().pc == pc {
            return pc;
        }
    }
    panic!("{image} did not end");
}

#[test]
fn the_functional_test_passes() {
    assert_eq!(trap_address("6502_functional_test.bin"), 0x331C);
}

#[test]
fn the_extended_opcodes_test_passes() {
    assert_eq!(trap_address("65C02_extended_opcodes_test.bin"), 0x24F1);
}
