//! Skipping an idle loop gives what running it gives.

use super::*;
use crate::machine::Mapped;
use crate::machine::debug::HookMode;
use crate::machine::tools::firmware;
use proptest::prelude::*;

/// Everything about a processor that skipping could get wrong.
fn state(machine: &Machine) -> String {
    let cpu = machine.cpu(None).unwrap();
    let calls = cpu.calls();
    format!(
        "{:?} at cycle {}, {:?}, {:?}, {:02X?}",
        cpu.registers(),
        cpu.cycles(),
        calls.frames,
        calls.interrupts,
        &ram(machine)[..0x200]
    )
}

/// Runs one machine as usual, and another with the debugger's trace on, which runs every instruction.
fn assert_same_as_traced(build: impl Fn() -> Machine, lines: u64) {
    let mut usual = build();
    let mut traced = build();
    firmware::set_hook_mode(&mut traced, HookMode::Tracing);
    for line in 0..lines {
        usual.run_line();
        traced.run_line();
        assert_eq!(state(&usual), state(&traced), "after line {line}");
    }
}

#[test]
fn the_televisions_main_loop_is_skipped_exactly() {
    let build = || {
        let mut machine = built_in("tv");
        run_fields(&mut machine, 8);
        tap_key(&mut machine, Key::Menu);
        machine
    };
    assert_same_as_traced(build, 2000);
}

#[test]
fn a_loop_ends_when_the_memory_that_it_waits_for_is_mapped_in() {
    // It waits for $1000 to be other than zero, and then counts once in X.
    let code = [&[LDA, 0x00, 0x10, 0xF0, 0xFB, INX][..], &HALT].concat();
    let mut machine = TestBoard {
        parts: r#""bank": Rom(at: 0x8000, size: 0x100)"#,
        code: &code,
        ..TestBoard::default()
    }
    .build();
    run_lines(&mut machine, 20);
    let bank = machine.part("bank").unwrap().id();
    machine
        .world_mut()
        .entity_mut(bank)
        .insert(Mapped(0x1000..=0x10FF));
    run_lines(&mut machine, 1);
    assert_eq!(machine.report()["cpu"]["x"], 1);
}

/// Instructions for the body of a loop. Some change something each time round, and most do not.
const INSTRUCTIONS: &[&[u8]] = &[
    &[0xEA],                   // NOP
    &[0x20, 0x90, 0xFF],       // JSR $FF90
    &[0x20, 0x93, 0xFF],       // JSR $FF93
    &[0x48, 0x68],             // PHA, PLA
    &[0xA5, 0x10],             // LDA $10
    &[0x85, 0x11],             // STA $11
    &[0xE6, 0x12, 0xC6, 0x12], // INC $12, DEC $12
    &[0x49, 0x01],             // EOR #1
    &[0x46, 0x10],             // LSR $10
    &[0xE6, 0x13],             // INC $13
    &[0x78, 0x58],             // SEI, CLI
    &[0x00, 0x00],             // BRK
];

proptest! {
    #![proptest_config(crate::testing::seeded(64))]

    #[test]
    fn any_loop_under_any_interrupts_is_skipped_exactly(
        body in prop::collection::vec(prop::sample::select(INSTRUCTIONS), 0..6),
        hz in 100..3000_u32,
        pin in prop::sample::select(&["irq", "nmi", "rdy", "so"][..]),
    ) {
        // LDX #$FF, TXS, CLI, and then the body for ever.
        let start = [0xA2, 0xFF, 0x9A, CLI];
        let code = [&start[..], &body.concat(), &[0x4C, 0x04, 0xFF]].concat();
        // At $FF80: INC $10, RTI. At $FF90: JSR $FF93, RTS.
        let mut handler = vec![0xE6, 0x10, 0x40];
        handler.resize(0x10, 0);
        handler.extend([0x20, 0x93, 0xFF, 0x60]);

        let parts = format!(r#""timer": Oscillator(hz: {hz})"#);
        let links = format!(r#"wires: [("timer.out", "cpu.{pin}")]"#);
        let build = || TestBoard { parts: &parts, links: &links, code: &code, handler: &handler }.build();
        assert_same_as_traced(build, 150);
    }
}
