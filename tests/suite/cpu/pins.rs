//! Interrupts, the control pins and the undefined opcodes, which no vector covers.

use super::Bench;
use overscan::r65c02::{Pins, R65C02, Read, Registers};

const I: u8 = 0x04;
const D: u8 = 0x08;
const V: u8 = 0x40;

const NMI_HANDLER: u16 = 0xA000;
const RESET_HANDLER: u16 = 0xB000;
const IRQ_HANDLER: u16 = 0xC000;

const BRK: u8 = 0x00;
const PLP: u8 = 0x28;
const RTI: u8 = 0x40;
const CLI: u8 = 0x58;
const CLV: u8 = 0xB8;
const NOP: u8 = 0xEA;
/// Both of these take four cycles.
const LDA_1234: [u8; 3] = [0xAD, 0x34, 0x12];
const STA_0300: [u8; 3] = [0x8D, 0x00, 0x03];

/// A processor on a bench.
struct Board {
    cpu: R65C02,
    bench: Bench,
}

impl Board {
    /// About to run `code` at `$0200`, with these status flags. The rest of memory is NOPs.
    fn new(code: &[u8], status: u8) -> Self {
        let mut bench = Bench::filled(NOP);
        bench.ram[0x200..][..code.len()].copy_from_slice(code);
        bench.ram[0xFFFA..0xFFFC].copy_from_slice(&NMI_HANDLER.to_le_bytes());
        bench.ram[0xFFFC..0xFFFE].copy_from_slice(&RESET_HANDLER.to_le_bytes());
        bench.ram[0xFFFE..].copy_from_slice(&IRQ_HANDLER.to_le_bytes());
        let cpu = R65C02::with_registers(Registers {
            pc: 0x200,
            s: 0xF0,
            p: status,
            ..Registers::default()
        });
        Self { cpu, bench }
    }

    /// The program counter after each of `count` steps.
    fn trace(&mut self, count: usize) -> Vec<u16> {
        let mut trace = Vec::new();
        for _ in 0..count {
            self.cpu.step(&mut self.bench);
            trace.push(self.cpu.registers().pc);
        }
        trace
    }

    fn tick(&mut self, count: usize, pins: Pins) {
        for _ in 0..count {
            self.cpu.tick(&mut self.bench, pins);
        }
    }

    /// The address of every cycle so far.
    fn addresses(&self) -> Vec<u16> {
        self.bench
            .cycles
            .iter()
            .map(|cycle| cycle.address)
            .collect()
    }

    fn has_written(&self) -> bool {
        self.bench.cycles.iter().any(|cycle| cycle.read.is_none())
    }
}

fn assert_is_nop(opcode: u8, bytes: u16, cycles: usize) {
    let mut board = Board::new(&[opcode], 0);
    let mut expected = board.cpu.registers();
    expected.pc += bytes;
    board.cpu.step(&mut board.bench);
    assert_eq!(board.cpu.registers(), expected, "${opcode:02X}");
    assert_eq!(board.bench.cycles.len(), cycles, "${opcode:02X}");
    assert!(!board.has_written(), "${opcode:02X}");
}

#[test]
fn undefined_opcodes_are_nops_of_the_lengths_that_the_sheet_gives() {
    for row in 0..16 {
        assert_is_nop((row << 4) | 0x3, 1, 1);
        assert_is_nop((row << 4) | 0xB, 1, 1);
    }
    for opcode in [0x02, 0x22, 0x42, 0x62, 0x82, 0xC2, 0xE2] {
        assert_is_nop(opcode, 2, 2);
    }
    assert_is_nop(0x44, 2, 3);
    for opcode in [0x54, 0xD4, 0xF4] {
        assert_is_nop(opcode, 2, 4);
    }
    for opcode in [0xDC, 0xFC] {
        assert_is_nop(opcode, 3, 4);
    }
    assert_is_nop(0x5C, 3, 8);
}

#[test]
fn irq_is_sampled_before_an_instructions_last_cycle() {
    let mut in_time = Board::new(&LDA_1234, 0);
    in_time.bench.irq_from = 3;
    assert_eq!(in_time.trace(3), [0x203, IRQ_HANDLER, IRQ_HANDLER + 1]);

    let mut late = Board::new(&LDA_1234, 0);
    late.bench.irq_from = 4;
    assert_eq!(late.trace(3), [0x203, 0x204, IRQ_HANDLER]);
}

#[test]
fn nmi_is_sampled_before_an_instructions_last_cycle() {
    let mut in_time = Board::new(&LDA_1234, 0);
    in_time.bench.nmi_from = 3;
    assert_eq!(in_time.trace(3), [0x203, NMI_HANDLER, NMI_HANDLER + 1]);

    let mut late = Board::new(&LDA_1234, 0);
    late.bench.nmi_from = 4;
    assert_eq!(late.trace(3), [0x203, 0x204, NMI_HANDLER]);
}

#[test]
fn an_interrupt_takes_seven_cycles_stacks_b_clear_and_leaves_decimal_mode() {
    let mut board = Board::new(&[NOP], D);
    board.bench.irq_from = 0;
    assert_eq!(board.trace(2), [0x201, IRQ_HANDLER]);
    assert_eq!(board.bench.cycles.len(), 2 + 7);
    assert_eq!(board.bench.ram[0x1EE..=0x1F0], [0x20 | D, 0x01, 0x02]);
    assert_eq!(board.cpu.registers().p, 0x20 | I);
}

#[test]
fn one_more_instruction_runs_after_cli_or_plp_and_none_after_rti() {
    // The stack is full of $EA, in which I is clear.
    for (opcode, expected) in [
        (CLI, [0x201, 0x202, IRQ_HANDLER]),
        (PLP, [0x201, 0x202, IRQ_HANDLER]),
        (RTI, [0xEAEA, IRQ_HANDLER, IRQ_HANDLER + 1]),
    ] {
        let mut board = Board::new(&[opcode], I);
        board.bench.irq_from = 0;
        assert_eq!(board.trace(3), expected, "${opcode:02X}");
    }
}

#[test]
fn nmi_ignores_the_mask_wins_over_irq_and_is_taken_once_for_each_edge() {
    for status in [0, I] {
        let mut board = Board::new(&[NOP], status);
        board.bench.irq_from = 0;
        board.bench.nmi_from = 0;
        assert_eq!(
            board.trace(4),
            [0x201, NMI_HANDLER, NMI_HANDLER + 1, NMI_HANDLER + 2]
        );
    }
}

#[test]
fn brk_is_finished_before_an_nmi_that_comes_during_it() {
    let mut board = Board::new(&[BRK], 0);
    board.bench.nmi_from = 2;
    assert_eq!(board.trace(2), [IRQ_HANDLER, NMI_HANDLER]);
}

#[test]
fn res_abandons_the_instruction_and_its_rise_starts_seven_cycles_with_no_write() {
    let mut in_reset = Pins::default();
    in_reset.res_low = true;
    let mut board = Board::new(&STA_0300, D);
    board.tick(3, Pins::default());
    board.tick(5, in_reset);
    board.tick(8, Pins::default());
    assert!(!board.has_written());
    assert_eq!(board.addresses()[13..], [0xFFFC, 0xFFFD, RESET_HANDLER]);
    assert_eq!(board.cpu.registers().p & (I | D), I);
    assert_eq!(board.cpu.registers().s, 0xED);
}

#[test]
fn rdy_holds_any_cycle_on_the_bus_even_a_write() {
    let mut not_ready = Pins::default();
    not_ready.rdy_low = true;
    for (stalled_cycle, addresses, opcode_fetches) in [
        (0, [0x200, 0x200, 0x200, 0x201, 0x202, 0x300], 3),
        (1, [0x200, 0x201, 0x201, 0x201, 0x202, 0x300], 1),
        (2, [0x200, 0x201, 0x202, 0x202, 0x202, 0x300], 1),
        (3, [0x200, 0x201, 0x202, 0x300, 0x300, 0x300], 1),
    ] {
        let mut board = Board::new(&STA_0300, 0);
        board.tick(stalled_cycle, Pins::default());
        board.tick(2, not_ready);
        board.tick(4 - stalled_cycle, Pins::default());
        assert_eq!(board.addresses(), addresses);
        assert!(board.cpu.is_between_instructions());
        let cycles = board.bench.cycles.iter();
        let with_sync = cycles.filter(|cycle| cycle.read == Some(Read::Opcode));
        assert_eq!(with_sync.count(), opcode_fetches);
    }
}

#[test]
fn only_the_fall_of_so_sets_overflow() {
    let mut so_low = Pins::default();
    so_low.so_low = true;
    let mut board = Board::new(&[NOP, CLV], 0);
    board.tick(2, so_low);
    assert_eq!(board.cpu.registers().p & V, V);
    board.tick(4, so_low);
    assert_eq!(board.cpu.registers().p & V, 0);
}
