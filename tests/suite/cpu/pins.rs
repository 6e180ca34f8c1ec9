//! Interrupts, the control pins and the undefined opcodes, which no vector covers.

use super::Bench;
use overscan::r65c02::{Pins, R65C02, Read};

const I: u8 = 0x04;
const D: u8 = 0x08;
const V: u8 = 0x40;

/// PC after each of `N` steps.
fn trace<const N: usize>(cpu: &mut R65C02, bench: &mut Bench) -> [u16; N] {
    [(); N].map(|()| {
        cpu.step(bench);
        cpu.registers().pc
    })
}

fn tick(cpu: &mut R65C02, bench: &mut Bench, count: usize, set: impl Fn(&mut Pins)) {
    let mut pins = Pins::default();
    set(&mut pins);
    (0..count).for_each(|_| cpu.tick(bench, pins));
}

#[test]
fn undefined_opcodes_are_nops_of_the_lengths_that_the_sheet_gives() {
    let columns = (0..16).flat_map(|row| [(row << 4 | 0x3, 1, 1), (row << 4 | 0xB, 1, 1)]);
    let column_2 = [0x02, 0x22, 0x42, 0x62, 0x82, 0xC2, 0xE2].map(|opcode| (opcode, 2, 2));
    let others = [
        (0x44, 2, 3),
        (0x54, 2, 4),
        (0xD4, 2, 4),
        (0xF4, 2, 4),
        (0xDC, 3, 4),
        (0xFC, 3, 4),
        (0x5C, 3, 8),
    ];
    for (opcode, bytes, cycles) in columns.chain(column_2).chain(others) {
        let (mut cpu, mut bench) = Bench::with_code(&[opcode], 0);
        let mut expected = cpu.registers();
        expected.pc += bytes;
        cpu.step(&mut bench);
        assert_eq!(
            (cpu.registers(), bench.cycles.len()),
            (expected, cycles),
            "${opcode:02X}"
        );
        assert!(bench.cycles.iter().all(|cycle| cycle.read.is_some()));
    }
}

#[test]
fn an_interrupt_is_sampled_before_an_instructions_last_cycle() {
    // LDA $1234 takes four cycles.
    for (from, irq_trace, nmi_trace) in [
        (3, [0x203, 0xC000, 0xC001], [0x203, 0xA000, 0xA001]),
        (4, [0x203, 0x204, 0xC000], [0x203, 0x204, 0xA000]),
    ] {
        let (mut cpu, bench) = Bench::with_code(&[0xAD, 0x34, 0x12], 0);
        assert_eq!(
            trace(
                &mut cpu.clone(),
                &mut Bench {
                    irq_from: from,
                    ..bench.clone()
                }
            ),
            irq_trace
        );
        assert_eq!(
            trace(
                &mut cpu,
                &mut Bench {
                    nmi_from: from,
                    ..bench
                }
            ),
            nmi_trace
        );
    }
}

#[test]
fn an_interrupt_takes_seven_cycles_stacks_b_clear_and_leaves_decimal_mode() {
    let (mut cpu, mut bench) = Bench::with_code(&[], D);
    bench.irq_from = 0;
    assert_eq!(trace(&mut cpu, &mut bench), [0x201, 0xC000]);
    assert_eq!(bench.cycles.len(), 2 + 7);
    assert_eq!(bench.ram[0x1EE..=0x1F0], [0x20 | D, 0x01, 0x02]);
    assert_eq!(cpu.registers().p, 0x20 | I);
}

#[test]
fn one_more_instruction_runs_after_cli_or_plp_and_none_after_rti() {
    // The stack is full of $EA, in which I is clear.
    for (opcode, expected) in [
        (0x58, [0x201, 0x202, 0xC000]),
        (0x28, [0x201, 0x202, 0xC000]),
        (0x40, [0xEAEA, 0xC000, 0xC001]),
    ] {
        let (mut cpu, bench) = Bench::with_code(&[opcode], I);
        assert_eq!(
            trace(
                &mut cpu,
                &mut Bench {
                    irq_from: 0,
                    ..bench
                }
            ),
            expected,
            "${opcode:02X}"
        );
    }
}

#[test]
fn nmi_ignores_the_mask_wins_over_irq_and_is_taken_once_for_each_edge() {
    for p in [0, I] {
        let (mut cpu, bench) = Bench::with_code(&[], p);
        assert_eq!(
            trace(
                &mut cpu,
                &mut Bench {
                    irq_from: 0,
                    nmi_from: 0,
                    ..bench
                }
            ),
            [0x201, 0xA000, 0xA001, 0xA002]
        );
    }
}

#[test]
fn brk_is_finished_before_an_nmi_that_comes_during_it() {
    let (mut cpu, bench) = Bench::with_code(&[0x00], 0);
    assert_eq!(
        trace(
            &mut cpu,
            &mut Bench {
                nmi_from: 2,
                ..bench
            }
        ),
        [0xC000, 0xA000]
    );
}

#[test]
fn res_abandons_the_instruction_and_its_rise_starts_seven_cycles_with_no_write() {
    let (mut cpu, mut bench) = Bench::with_code(&[0x8D, 0x00, 0x03], D);
    tick(&mut cpu, &mut bench, 3, |_| {});
    tick(&mut cpu, &mut bench, 5, |pins| pins.res_low = true);
    tick(&mut cpu, &mut bench, 8, |_| {});
    assert!(bench.cycles.iter().all(|cycle| cycle.read.is_some()));
    assert_eq!(
        bench.cycles[13..]
            .iter()
            .map(|cycle| cycle.address)
            .collect::<Vec<_>>(),
        [0xFFFC, 0xFFFD, 0xB000]
    );
    assert_eq!((cpu.registers().p & (I | D), cpu.registers().s), (I, 0xED));
}

#[test]
fn rdy_holds_any_cycle_on_the_bus_even_a_write() {
    for stalled in 0..4 {
        let (mut cpu, mut bench) = Bench::with_code(&[0x8D, 0x00, 0x03], 0);
        tick(&mut cpu, &mut bench, stalled, |_| {});
        tick(&mut cpu, &mut bench, 2, |pins| pins.rdy_low = true);
        tick(&mut cpu, &mut bench, 4 - stalled, |_| {});
        let mut expected = vec![0x200, 0x201, 0x202, 0x300];
        expected.splice(stalled..stalled, [expected[stalled]; 2]);
        assert_eq!(
            bench
                .cycles
                .iter()
                .map(|cycle| cycle.address)
                .collect::<Vec<_>>(),
            expected
        );
        assert!(cpu.is_between_instructions());
        let syncs = bench
            .cycles
            .iter()
            .filter(|cycle| cycle.read == Some(Read::Opcode))
            .count();
        assert_eq!(syncs, if stalled == 0 { 3 } else { 1 });
    }
}

#[test]
fn only_the_fall_of_so_sets_overflow() {
    let (mut cpu, mut bench) = Bench::with_code(&[0xEA, 0xB8], 0); // NOP, CLV
    tick(&mut cpu, &mut bench, 2, |pins| pins.so_low = true);
    assert_eq!(cpu.registers().p & V, V);
    tick(&mut cpu, &mut bench, 4, |pins| pins.so_low = true);
    assert_eq!(cpu.registers().p & V, 0);
}
