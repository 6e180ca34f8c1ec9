//! The SingleStepTests `wdc65c02` vectors (MIT; Thomas Harte et al.), from the folder named by `OVERSCAN_VECTORS`.

use super::Bench;
use crate::support::skip;
use overscan::r65c02::{Pins, R65C02, Read, Registers};
use serde::Deserialize;

#[derive(Deserialize)]
struct Case {
    name: String,
    initial: State,
    #[serde(rename = "final")]
    expected: State,
    cycles: Vec<ExpectedCycle>,
}

/// The files write this as an array of its three fields.
#[derive(Deserialize)]
struct ExpectedCycle {
    address: u16,
    value: u8,
    direction: Direction,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Direction {
    Read,
    Write,
}

/// The files write this as an array of its two fields.
#[derive(Deserialize)]
struct Byte {
    address: u16,
    value: u8,
}

#[derive(Deserialize)]
struct State {
    pc: u16,
    s: u8,
    a: u8,
    x: u8,
    y: u8,
    p: u8,
    ram: Vec<Byte>,
}

impl State {
    fn registers(&self) -> Registers {
        Registers {
            pc: self.pc,
            a: self.a,
            x: self.x,
            y: self.y,
            s: self.s,
            // The B flag exists only on the stack.
            p: self.p & !0x10,
        }
    }
}

/// The address that a Rockwell part puts out in each cycle. `None` is an address that is not known.
///
/// The vectors come from an emulator of the WDC part. The exceptions here are the idle cycles in which a real
/// Rockwell part was seen to read another address.
fn rockwell_addresses(case: &Case) -> Vec<Option<u16>> {
    let mut addresses: Vec<_> = case
        .cycles
        .iter()
        .map(|cycle| Some(cycle.address))
        .collect();
    let pc_plus = |offset| Some(case.initial.pc.wrapping_add(offset));
    let byte_in = |cycle: usize| case.cycles[cycle].value;
    let crosses_page = |low_byte: u8, index: u8| low_byte.checked_add(index).is_none();

    let opcode = byte_in(0);
    let is_indexed_in_zero_page =
        matches!(opcode & 0x1F, 0x01 | 0x15 | 0x16) || matches!(opcode, 0x34 | 0x74 | 0x94 | 0xB4);
    let is_indirect_y = opcode & 0x1F == 0x11;
    let is_branch = opcode & 0x1F == 0x10 || opcode == 0x80;
    match opcode {
        // (zp,X), zp,X and zp,Y read the operand again.
        _ if is_indexed_in_zero_page => addresses[2] = pc_plus(1),
        // When (zp),Y takes the extra cycle, as STA always does, it reads the pointer's high byte again.
        _ if is_indirect_y && (opcode == 0x91 || crosses_page(byte_in(2), case.initial.y)) => {
            addresses[4] = addresses[3];
        }
        // STA abs,Y and STA, STZ, DEC and INC abs,X read the target, or across a page the last instruction byte.
        0x99 | 0x9D | 0x9E | 0xDE | 0xFE => {
            let index = if opcode == 0x99 {
                case.initial.y
            } else {
                case.initial.x
            };
            addresses[3] = if crosses_page(byte_in(1), index) {
                pc_plus(2)
            } else {
                addresses[4]
            };
        }
        // A branch across a page reads the next instruction again.
        _ if is_branch && addresses.len() == 4 => addresses[3] = pc_plus(2),
        // JMP (abs) reads the last instruction byte, and then the pointer.
        0x6C => {
            let pointer = u16::from_le_bytes([byte_in(1), byte_in(2)]);
            addresses[3] = pc_plus(2);
            addresses[4] = Some(pointer);
            addresses[5] = Some(pointer.wrapping_add(1));
        }
        // JMP (abs,X) reads the last instruction byte too, in a capture of the closely related 65SC12.
        0x7C => addresses[3] = pc_plus(2),
        // Nobody has recorded what decimal ADC # and SBC # read.
        0x69 | 0xE9 if addresses.len() == 3 => addresses[2] = None,
        _ => {}
    }
    addresses
}

/// Whether the instruction ends with a read, a read and a write, all at one address.
fn is_read_modify_write(case: &Case) -> bool {
    let [_opcode, _operand, .., read, modify, write] = case.cycles.as_slice() else {
        return false;
    };
    read.address == modify.address
        && modify.address == write.address
        && modify.direction == Direction::Read
        && write.direction == Direction::Write
}

fn check_result(case: &Case, cpu: &R65C02, bench: &Bench) {
    let name = &case.name;
    assert_eq!(cpu.registers(), case.expected.registers(), "{name}");
    for byte in &case.expected.ram {
        assert_eq!(bench.ram[usize::from(byte.address)], byte.value, "{name}");
    }
}

fn check_cycles(case: &Case, bench: &Bench) {
    let name = &case.name;
    assert_eq!(bench.cycles.len(), case.cycles.len(), "{name}");
    let addresses = rockwell_addresses(case);
    for (index, cycle) in bench.cycles.iter().enumerate() {
        let expected = &case.cycles[index];
        if let Some(address) = addresses[index] {
            assert_eq!(cycle.address, address, "{name}, cycle {index}");
        }
        if cycle.address == expected.address {
            assert_eq!(cycle.value, expected.value, "{name}, cycle {index}");
        }
        let is_read = expected.direction == Direction::Read;
        assert_eq!(cycle.read.is_some(), is_read, "{name}, cycle {index}");
        let sync = cycle.read == Some(Read::Opcode);
        assert_eq!(sync, index == 0, "{name}: SYNC in cycle {index}");
    }
}

/// Runs the instruction a cycle at a time, and checks that ML covers the last two cycles of a read-modify-write.
fn tick_through(case: &Case, cpu: &mut R65C02, bench: &mut Bench) {
    let name = &case.name;
    let length = case.cycles.len();
    for index in 0..length {
        let is_locked = is_read_modify_write(case) && index >= length - 2;
        assert_eq!(
            cpu.is_memory_locked(),
            is_locked,
            "{name}: ML in cycle {index}"
        );
        cpu.tick(bench, Pins::default());
    }
}

fn check(case: &Case) {
    let mut bench = Bench::filled(0xA5);
    for byte in &case.initial.ram {
        bench.ram[usize::from(byte.address)] = byte.value;
    }
    let mut cpu = R65C02::with_registers(case.initial.registers());
    let mut ticked_cpu = cpu.clone();
    let mut ticked_bench = bench.clone();

    cpu.step(&mut bench);
    check_result(case, &cpu, &bench);
    check_cycles(case, &bench);

    tick_through(case, &mut ticked_cpu, &mut ticked_bench);
    let is_same = ticked_cpu == cpu && ticked_bench == bench;
    assert!(is_same, "{}: ticking differs from stepping", case.name);
}

#[test]
fn all_21000_vectors_match_to_the_bus_cycle_whether_stepped_or_ticked() {
    let Some(folder) = std::env::var_os("OVERSCAN_VECTORS") else {
        skip("OVERSCAN_VECTORS is not set");
        return;
    };
    let mut opcodes = 0;
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "json") {
            continue;
        }
        let json = std::fs::read(path).unwrap();
        let cases: Vec<Case> = serde_json::from_slice(&json).unwrap();
        assert!(cases.len() >= 100);
        for case in &cases {
            check(case);
        }
        opcodes += 1;
    }
    assert_eq!(opcodes, 210);
}
