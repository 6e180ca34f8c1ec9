//! The SingleStepTests `wdc65c02` vectors (MIT; Thomas Harte et al.), from the folder named by `OVERSCAN_VECTORS`.

use super::{Bench, Cycle};
use crate::support::skip;
use overscan::r65c02::{Pins, R65C02, Read, Registers};
use serde::Deserialize;

#[derive(Deserialize)]
struct Case {
    name: String,
    initial: State,
    r#final: State,
    cycles: Vec<(u16, u8, String)>,
}

#[derive(Deserialize)]
struct State {
    pc: u16,
    s: u8,
    a: u8,
    x: u8,
    y: u8,
    p: u8,
    ram: Vec<(u16, u8)>,
}

impl State {
    fn registers(&self) -> Registers {
        Registers {
            pc: self.pc,
            a: self.a,
            x: self.x,
            y: self.y,
            s: self.s,
            p: self.p & !0x10,
        }
    }
}

/// The vectors come from an emulator of the WDC part. These are the idle cycles in which a Rockwell part was seen to
/// read another address. `None` is an address that is not known.
fn apply_exceptions(opcode: u8, case: &Case, addresses: &mut [Option<u16>]) {
    let byte = |offset| Some(case.initial.pc.wrapping_add(offset));
    let operand = |index: usize| case.cycles[index].1;
    match opcode {
        // (zp,X), zp,X and zp,Y: the operand again.
        _ if matches!(opcode & 0x1F, 0x01 | 0x15 | 0x16)
            || matches!(opcode, 0x34 | 0x74 | 0x94 | 0xB4) =>
        {
            addresses[2] = byte(1)
        }
        // (zp),Y, when it takes the extra cycle: the pointer's high byte again.
        _ if opcode & 0x1F == 0x11
            && (opcode == 0x91 || operand(2).checked_add(case.initial.y).is_none()) =>
        {
            addresses[4] = addresses[3];
        }
        // STA, STZ, INC and DEC abs,X and STA abs,Y: the target, or across a page the last instruction byte.
        0x99 | 0x9D | 0x9E | 0xDE | 0xFE => {
            let index = if opcode == 0x99 {
                case.initial.y
            } else {
                case.initial.x
            };
            addresses[3] = if operand(1).checked_add(index).is_some() {
                addresses[4]
            } else {
                byte(2)
            };
        }
        // A branch across a page: the next instruction again.
        _ if (opcode & 0x1F == 0x10 || opcode == 0x80) && addresses.len() == 4 => {
            addresses[3] = byte(2)
        }
        // JMP (abs): the last instruction byte, and then the pointer.
        0x6C => {
            let pointer = u16::from_le_bytes([operand(1), operand(2)]);
            addresses[3..].copy_from_slice(&[
                byte(2),
                Some(pointer),
                Some(pointer.wrapping_add(1)),
            ]);
        }
        // Decimal ADC # and SBC #.
        0x69 | 0xE9 if addresses.len() == 3 => addresses[2] = None,
        _ => {}
    }
}

fn check(case: &Case) {
    let mut bench = Bench::filled(0xA5);
    case.initial
        .ram
        .iter()
        .for_each(|&(address, value)| bench.ram[usize::from(address)] = value);
    let mut cpu = R65C02::with_registers(case.initial.registers());
    let (mut ticked_cpu, mut ticked_bench) = (cpu.clone(), bench.clone());
    cpu.step(&mut bench);

    let name = &case.name;
    assert_eq!(cpu.registers(), case.r#final.registers(), "{name}");
    assert!(
        case.r#final
            .ram
            .iter()
            .all(|&(address, value)| bench.ram[usize::from(address)] == value),
        "{name}"
    );
    assert_eq!(bench.cycles.len(), case.cycles.len(), "{name}");
    let mut addresses: Vec<_> = case.cycles.iter().map(|cycle| Some(cycle.0)).collect();
    apply_exceptions(case.cycles[0].1, case, &mut addresses);
    for (
        index,
        (
            &Cycle {
                address,
                value,
                read,
            },
            vector,
        ),
    ) in bench.cycles.iter().zip(&case.cycles).enumerate()
    {
        assert_eq!(
            addresses[index].unwrap_or(address),
            address,
            "{name}, cycle {index}"
        );
        assert_eq!(read.is_some(), vector.2 == "read", "{name}, cycle {index}");
        assert_eq!(
            read == Some(Read::Opcode),
            index == 0,
            "{name}: SYNC in cycle {index}"
        );
        assert!(
            address != vector.0 || value == vector.1,
            "{name}, cycle {index}"
        );
    }

    // A read-modify-write is what ends with a read, a read and a write, all at one address. ML covers the last two.
    let ends_so = |[a, b, c]: &[(u16, u8, String); 3]| {
        a.0 == b.0 && b.0 == c.0 && b.2 == "read" && c.2 == "write"
    };
    let locked_from = case
        .cycles
        .last_chunk()
        .filter(|last| ends_so(last) && case.cycles.len() > 4)
        .map(|_| case.cycles.len() - 2);
    for index in 0..case.cycles.len() {
        assert_eq!(
            ticked_cpu.is_memory_locked(),
            locked_from.is_some_and(|from| index >= from),
            "{name}: ML in cycle {index}"
        );
        ticked_cpu.tick(&mut ticked_bench, Pins::default());
    }
    assert!(
        ticked_cpu == cpu && ticked_bench == bench,
        "{name}: ticking differs from stepping"
    );
}

#[test]
fn all_21000_vectors_match_to_the_bus_cycle_whether_stepped_or_ticked() {
    let Some(folder) = std::env::var_os("OVERSCAN_VECTORS") else {
        return skip("OVERSCAN_VECTORS is not set");
    };
    let mut opcodes = 0;
    for file in std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if file
            .extension()
            .is_some_and(|extension| extension == "json")
        {
            let cases: Vec<Case> = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
            assert!(cases.len() >= 100);
            cases.iter().for_each(check);
            opcodes += 1;
        }
    }
    assert_eq!(opcodes, 210);
}
