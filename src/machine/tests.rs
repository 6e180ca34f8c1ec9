//! Whole machines, built from scenes.

use super::bus::Memory;
use super::*;
use crate::devices::remote::Key;
use crate::scene::{Changes, Scene};
use crate::video::Picture;
use proptest::prelude::*;

fn tv() -> Machine {
    Scene::open("tv".as_ref(), &Changes::default())
        .unwrap()
        .machine
}

fn run_fields(machine: &mut Machine, fields: u64) {
    machine.run_until(machine.now() + Time::FIELD * fields);
}

fn tap(machine: &mut Machine, key: Key) {
    machine.set_key(key, true);
    machine.set_key(key, false);
}

/// All that firmware can know.
fn state(machine: &Machine) -> (Map<String, Value>, Vec<u8>) {
    (machine.report(), machine.memory("ram").unwrap().into())
}

fn picture(machine: &Machine) -> Picture {
    machine.tube(None).unwrap().picture().clone()
}

/// A 2 MHz board with RAM at `$0000-$7FFF`, more parts and links, and a ROM page at `$FF00` that starts with `code`.
/// IRQ and NMI go to `handler`, at `$FF80`.
fn board(parts: &str, links: &str, code: &[u8], handler: &[u8]) -> Machine {
    let memory = r#""rom": Rom(at: 0xFF00, size: 0x100), "ram": Ram(at: 0, size: 0x8000)"#;
    let mut machine = Scene::from_text(&format!(
        "(parts: {{\"cpu\": R65C02, {memory}, {parts}}}, {links})"
    ))
    .unwrap()
    .machine;
    let rom = &mut machine.world.resource_mut::<Memory>().into_inner().0[0];
    rom[..code.len()].copy_from_slice(code);
    rom[0x80..][..handler.len()].copy_from_slice(handler);
    rom[0xFA..].copy_from_slice(&[0x80, 0xFF, 0x00, 0xFF, 0x80, 0xFF]);
    machine
}

const LDA: u8 = 0xAD;
const STA: u8 = 0x8D;
const HALT: [u8; 2] = [0x80, 0xFE];

#[test]
fn a_restored_snapshot_runs_the_same_again() {
    let mut machine = tv();
    machine.set_demand(Demand::ALL);
    run_fields(&mut machine, 10);
    // The snapshot is taken in mid-picture, with a key's second byte on the wire.
    machine.run_until(machine.now() + Time::from_ms(5));
    tap(&mut machine, Key::Digit5);
    machine.run_until(machine.now() + Time::from_ns(1_500_000));
    let snapshot = machine.snapshot();
    let carry_on = |machine: &mut Machine| {
        // A snapshot has no picture, and the tube needs a field from its top.
        run_fields(machine, 2);
        let first = picture(machine);
        tap(machine, Key::Menu);
        run_fields(machine, 12);
        (
            state(machine),
            first,
            picture(machine),
            machine.sound_since(Line(0)),
        )
    };
    let first_time = carry_on(&mut machine);
    assert!(machine.osd_text(None).unwrap()[0].contains("MENU"));
    machine.restore(&snapshot);
    assert!(carry_on(&mut machine) == first_time);
}

#[test]
fn skipping_pictures_changes_neither_what_firmware_sees_nor_a_later_picture() {
    for last_key in [Key::Digit3, Key::Digit5] {
        let [skipped, rendered] = [Demand::default(), Demand::ALL].map(|demand| {
            let mut machine = tv();
            machine.set_demand(demand);
            for key in [Key::Digit5, Key::VolumeUp, last_key] {
                tap(&mut machine, key);
                run_fields(&mut machine, 25);
            }
            machine.set_demand(Demand::ALL);
            machine.run_until(machine.now() + WARM_UP);
            (state(&machine), picture(&machine))
        });
        assert!(skipped == rendered);
    }
}

#[test]
fn io_wins_over_rom_and_rom_over_ram_and_a_latch_leaves_reads_to_what_is_under_it() {
    let parts = r#""patch": Rom(at: 0x1000, size: 2), "port": InputPort(at: 0x1001), "latch": Latch(at: 0x2000, value: 1)"#;
    let code = [
        &[0xA9, 0xFE, STA, 0x00, 0x20, STA, 0x02, 0x10][..],
        &[
            LDA, 0x00, 0x10, 0x85, 0, LDA, 0x01, 0x10, 0x85, 1, LDA, 0x02, 0x10, 0x85, 2, LDA,
            0x00, 0x20, 0x85, 3,
        ],
        &HALT,
    ];
    let mut machine = board(
        parts,
        r#"wires: [("latch.0", "port.0"), ("!latch.1", "port.7")]"#,
        &code.concat(),
        &[],
    );
    run_fields(&mut machine, 1);
    assert_eq!(
        machine.memory("ram").unwrap()[..4],
        [0xFF, 0x7E, 0xFE, 0x00]
    );
    assert_eq!(machine.warnings().count(), 0);
}

#[test]
fn a_part_repeats_through_its_span() {
    let parts = r#""small": Ram(at: 0x8000, size: 0x30, span: 0x1000), "uart": St16c450(at: 0x9000, span: 0x100)"#;
    let code = [
        0xA9, 0x5A, STA, 0x61, 0x80, STA, 0xFF, 0x90, LDA, 0x07, 0x90, 0x85, 0, HALT[0], HALT[1],
    ];
    let mut machine = board(parts, "", &code, &[]);
    run_fields(&mut machine, 1);
    assert_eq!(
        (
            machine.memory("small").unwrap()[1],
            machine.memory("ram").unwrap()[0]
        ),
        (0x5A, 0x5A)
    );
}

#[test]
fn an_unmapped_read_gives_the_last_byte_on_the_bus_and_each_mistake_is_laid_to_its_instruction() {
    let code = [
        LDA, 0x00, 0x9A, 0x85, 0, STA, 0x00, 0xFF, 0x03, 0xA2, 0x00, 0x9A, 0x48, STA, 0x00, 0x80,
        HALT[0], HALT[1],
    ];
    let wires = r#"wires: [("latch.1", "osd.data"), ("latch.3", "osd.clk")]"#;
    let mut machine = board(
        r#""latch": Latch(at: 0x8000), "osd": Upd6144"#,
        wires,
        &code,
        &[],
    );
    run_fields(&mut machine, 1);
    assert_eq!(machine.memory("ram").unwrap()[0], 0x9A);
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
    // After seven cycles of reset and two of CLI, INX number n ends with cycle 8 + 2n. It is the last if the edge
    // comes before that cycle starts.
    let code = [&[0x58][..], &[0xE8; 100], &HALT].concat();
    for pin in ["irq", "nmi"] {
        for (hz, count) in [
            (10_001, 46),
            (10_000, 47),
            (9_804, 47),
            (9_803, 48),
            (7_936, 60),
            (7_812, 61),
        ] {
            let (parts, wires) = (
                format!("\"timer\": Oscillator(hz: {hz})"),
                format!("wires: [(\"timer.out\", \"cpu.{pin}\")]"),
            );
            let mut machine = board(&parts, &wires, &code, &HALT);
            machine.run_until(Time::LINE * 2);
            assert_eq!(machine.report()["cpu"]["x"], count, "{pin} at {hz} Hz");
        }
    }
}

#[test]
fn rdy_stops_the_processor_but_not_its_clock() {
    // RDY is high for the first 50 cycles: seven of reset, 21 INXs and half of another.
    let mut machine = board(
        r#""timer": Oscillator(hz: 20_000)"#,
        r#"wires: [("timer.out", "cpu.rdy")]"#,
        &[0xE8; 100],
        &[],
    );
    machine.run_line();
    let cpu = &machine.report()["cpu"];
    // Cycle 50 starts as the edge comes, and still runs. RDY is high again from cycle 101, which leaves 27.
    assert_eq!(
        (&cpu["cycles"], &cpu["x"]),
        (&128.into(), &((51 + 27 - 7) / 2).into())
    );
}

proptest! {
    #![proptest_config(crate::testing::seeded(48))]

    #[test]
    fn any_bytes_as_firmware_run_for_the_right_number_of_cycles(seed: u32, pokes_io: bool) {
        let mut machine = tv();
        machine.set_demand(Demand::ALL);
        let rom = &mut machine.world.resource_mut::<Memory>().into_inner().bytes_mut()[0x8000..];
        for (index, bytes) in rom.as_chunks_mut().0.iter_mut().enumerate() {
            let random = |salt| crate::video::snow::hash(seed ^ (index as u32 * 2 + salt)).to_le_bytes();
            let ([a, b, c, d], [e, f, g, h]) = (random(0), random(1));
            let [low, high] = [0x8000, 0x8000, 0x8010, 0x8020 + u16::from(b % 5), 0x9000 + u16::from(b % 8)][usize::from(c % 5)].to_le_bytes();
            *bytes = if pokes_io && index < 2047 { [0xA9, a, STA, low, high, 0x58, 0xEA, 0xEA] } else { [a, b, c, d, e, f | 0xC0, g, h] };
        }
        run_fields(&mut machine, 6);
        prop_assert_eq!(&machine.report()["cpu"]["cycles"], 200_200);
    }
}

#[test]
fn nothing_is_allocated_line_by_line() {
    for name in ["tv", "camcorder", "studio", "dual"] {
        let mut machine = Scene::open(name.as_ref(), &Changes::default())
            .unwrap()
            .machine;
        machine.set_demand(Demand::ALL);
        run_fields(&mut machine, 70);
        // A command over a cable may allocate, but a field has 262 lines.
        let count = allocation_counter::measure(|| run_fields(&mut machine, 20)).count_total;
        assert!(count < 20 * 10, "{name}: {count}");
    }
}

/// In decibels, against the picture that the source drew for the field that the tube shows.
fn round_trip_psnr(source: &str, writes: &[(u16, u8)]) -> f64 {
    let scene = include_str!("../../scenes/tv.ron")
        .replace("picture: Sunset", &format!("picture: {source}"));
    let (folder, mut rom) = (tempfile::tempdir().unwrap(), Vec::new());
    writes
        .iter()
        .for_each(|&(at, value)| rom.extend([0xA9, value, 0x8D, at as u8, (at >> 8) as u8]));
    rom.extend([0x80, 0xFE]);
    rom.resize(0x3FF9, 0);
    std::fs::write(
        folder.path().join("a.bin"),
        [&rom[..], &[0x40, 0xF9, 0xFF, 0x00, 0xC0, 0xF9, 0xFF]].concat(),
    )
    .unwrap();
    let changes = Changes {
        firmware: Some(folder.path().join("a.bin")),
        ..Changes::default()
    };
    let mut machine = Scene::build(
        &crate::scene::document::Document::new("a.ron".as_ref(), &scene),
        &changes,
    )
    .unwrap()
    .machine;
    machine.set_demand(Demand::ALL);
    let programme =
        crate::scene::footage::open(source.replace("TestC", "test-c").to_lowercase().as_ref())
            .unwrap();
    let mut squares = Vec::new();
    for field in 8..12 {
        machine.run_until(Time::FIELD * (field + 1) + Time::LINE * 8);
        for y in 4..476 {
            let mut pixels = [0; _];
            programme.draw(field, y, &mut pixels);
            for (x, &pixel) in pixels.iter().enumerate().take(744).skip(8) {
                let (drawn, shown) = (
                    crate::video::Rgb(pixel).levels(),
                    machine.tube(None).unwrap().picture().rgb(x, y),
                );
                squares.extend((0..3).map(|gun| {
                    f64::from(drawn[gun].clamp(0.0, 1.0) - f32::from(shown[gun]) / 255.0).powi(2)
                }));
            }
        }
    }
    -10.0 * (squares.iter().sum::<f64>() / squares.len() as f64).log10()
}

#[test]
fn the_manuals_psnr_table_is_true_and_the_best_composite_decoder_passes_35_db() {
    let ways: [(&str, &[(u16, u8)]); 6] = [
        ("Composite, notch", &[(0x8024, 0)]),
        ("Composite, comb", &[]),
        ("Composite, adaptive comb", &[(0x8024, 2)]),
        ("S-Video", &[(0x8011, 1), (0x8025, 1)]),
        ("RGB", &[(0x8011, 2), (0x8025, 2)]),
        (
            "Composite, adaptive comb and doubler",
            &[(0x8024, 2), (0x8028, 1)],
        ),
    ];
    let measured = ways.map(|(name, writes)| {
        (
            name,
            ["Sunset", "Harbour", "TestCard"].map(|source| round_trip_psnr(source, writes)),
        )
    });
    assert!(measured[2].1[0] > 35.0, "{measured:.1?}");
    for (name, figures) in measured {
        let row = include_str!("../../docs/video.md")
            .lines()
            .find_map(|line| line.strip_prefix(&format!("| {name} |")));
        let said: Vec<f64> = row
            .unwrap_or_default()
            .split('|')
            .filter_map(|cell| cell.trim().parse().ok())
            .collect();
        assert!(
            said.len() == 3
                && said
                    .iter()
                    .zip(figures)
                    .all(|(said, figure)| (said - figure).abs() < 0.11),
            "{measured:.1?}"
        );
    }
}
