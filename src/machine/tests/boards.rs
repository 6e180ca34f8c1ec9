//! A processor and the parts on its bus.

use super::*;
use crate::machine::Demand;
use crate::video::snow::hash;
use proptest::prelude::*;

#[test]
fn registers_win_over_rom_and_rom_over_ram_and_a_latch_leaves_reads_to_what_is_under_it() {
    let code = [
        &[LDA_IMMEDIATE, 0xFE][..],
        &[STA, 0x00, 0x20],
        &[STA, 0x02, 0x10],
        &[LDA, 0x00, 0x10, STA_ZERO_PAGE, 0],
        &[LDA, 0x01, 0x10, STA_ZERO_PAGE, 1],
        &[LDA, 0x02, 0x10, STA_ZERO_PAGE, 2],
        &[LDA, 0x00, 0x20, STA_ZERO_PAGE, 3],
        &HALT,
    ];
    let mut machine = TestBoard {
        parts: r#""patch": Rom(at: 0x1000, size: 2),
            "port": InputPort(at: 0x1001),
            "latch": Latch(at: 0x2000, value: 1)"#,
        links: r#"wires: [("latch.0", "port.0"), ("!latch.1", "port.7")]"#,
        code: &code.concat(),
        handler: &[],
    }
    .build();
    run_fields(&mut machine, 1);
    assert_eq!(ram(&machine)[..4], [0xFF, 0x7E, 0xFE, 0x00]);
    assert_eq!(machine.warnings().count(), 0);
}

#[test]
fn a_part_repeats_through_its_span() {
    let code = [
        &[LDA_IMMEDIATE, 0x5A][..],
        &[STA, 0x61, 0x80],
        // The UART's scratch register is its eighth.
        &[STA, 0xFF, 0x90],
        &[LDA, 0x07, 0x90, STA_ZERO_PAGE, 0],
        &HALT,
    ];
    let mut machine = TestBoard {
        parts: r#""small": Ram(at: 0x8000, size: 0x30, span: 0x1000),
            "uart": St16c450(at: 0x9000, span: 0x100)"#,
        code: &code.concat(),
        ..TestBoard::default()
    }
    .build();
    run_fields(&mut machine, 1);
    assert_eq!(memory::bytes(&machine, "small").unwrap()[1], 0x5A);
    assert_eq!(ram(&machine)[0], 0x5A);
}

#[test]
fn an_unmapped_read_gives_the_last_byte_on_the_bus_and_each_warning_names_its_instruction() {
    let code = [
        &[LDA, 0x00, 0x9A, STA_ZERO_PAGE, 0][..],
        &[STA, 0x00, 0xFF],
        // An undefined opcode.
        &[0x03],
        // LDX #0, TXS, PHA.
        &[0xA2, 0x00, 0x9A, 0x48],
        &[STA, 0x00, 0x80],
        &HALT,
    ];
    let mut machine = TestBoard {
        parts: r#""latch": Latch(at: 0x8000), "osd": Upd6144"#,
        links: r#"wires: [("latch.1", "osd.data"), ("latch.3", "osd.clk")]"#,
        code: &code.concat(),
        handler: &[],
    }
    .build();
    run_fields(&mut machine, 1);
    assert_eq!(ram(&machine)[0], 0x9A);

    let warnings: Vec<_> = machine
        .warnings()
        .map(|(part, warning)| (part, warning.code, warning.pc.unwrap()))
        .collect();
    let expected = [
        ("cpu", "bus-unmapped", 0xFF00),
        ("cpu", "bus-rom-write", 0xFF05),
        ("cpu", "cpu-undefined-opcode", 0xFF08),
        ("cpu", "cpu-stack-wrap", 0xFF0C),
        ("osd", "osd-setup-time", 0xFF0D),
    ];
    assert_eq!(warnings, expected);
}

#[test]
fn an_edge_in_mid_line_interrupts_on_the_right_cycle() {
    // After seven cycles of reset and two of CLI, INX number n ends with cycle 8 + 2n. It is the
    // last if the edge comes before that cycle starts.
    let code = [&[CLI][..], &[INX; 100], &HALT].concat();
    let cases = [
        (10_001, 46),
        (10_000, 47),
        (9_804, 47),
        (9_803, 48),
        (7_936, 60),
        (7_812, 61),
    ];
    for pin in ["irq", "nmi"] {
        for (hz, count) in cases {
            let mut machine = TestBoard {
                parts: &format!(r#""timer": Oscillator(hz: {hz})"#),
                links: &format!(r#"wires: [("timer.out", "cpu.{pin}")]"#),
                code: &code,
                handler: &HALT,
            }
            .build();
            run_lines(&mut machine, 2);
            assert_eq!(machine.report()["cpu"]["x"], count, "{pin} at {hz} Hz");
        }
    }
}

#[test]
fn rdy_stops_the_processor_but_not_its_clock() {
    let mut machine = TestBoard {
        parts: r#""timer": Oscillator(hz: 20_000)"#,
        links: r#"wires: [("timer.out", "cpu.rdy")]"#,
        code: &[INX; 100],
        handler: &[],
    }
    .build();
    machine.run_line();

    // RDY is high for the first 50 cycles, of which reset takes seven. Cycle 50 starts as the edge
    // comes, and still runs. RDY is high again from cycle 101, which leaves 27.
    let cpu = &machine.report()["cpu"];
    assert_eq!(cpu["cycles"], 128);
    assert_eq!(cpu["x"], (51 + 27 - 7) / 2);
}

/// Eight bytes of firmware that write a random byte to one of the television's registers.
fn random_register_write(seed: u32) -> [u8; 8] {
    let [value, offset, choice, _] = hash(seed).to_le_bytes();
    let address: u16 = match choice % 5 {
        0 | 1 => 0x8000,
        2 => 0x8010,
        3 => 0x8020 + u16::from(offset % 5),
        _ => 0x9000 + u16::from(offset % 8),
    };
    let [low, high] = address.to_le_bytes();
    let nop = 0xEA;
    [LDA_IMMEDIATE, value, STA, low, high, CLI, nop, nop]
}

/// Eight random bytes. If they are the ROM's last, the reset vector points into the ROM.
fn random_bytes(seed: u32) -> [u8; 8] {
    let bits = u64::from(hash(seed)) | u64::from(hash(!seed)) << 32;
    let mut bytes = bits.to_le_bytes();
    bytes[5] |= 0xC0;
    bytes
}

proptest! {
    #![proptest_config(crate::testing::seeded(48))]

    #[test]
    fn any_bytes_as_firmware_run_for_the_right_number_of_cycles(seed: u32, writes_registers: bool) {
        let mut machine = built_in("tv");
        machine.set_demand(Demand::ALL);
        let mut memory = machine.world_mut().resource_mut::<Memory>();
        let (groups, _) = memory.bytes_mut()[0x8000..].as_chunks_mut();
        let last = groups.len() - 1;
        for (index, bytes) in groups.iter_mut().enumerate() {
            let seed = seed ^ index as u32;
            *bytes = if writes_registers && index < last {
                random_register_write(seed)
            } else {
                random_bytes(seed)
            };
        }
        run_fields(&mut machine, 6);
        prop_assert_eq!(&machine.report()["cpu"]["cycles"], 200_200);
    }
}
