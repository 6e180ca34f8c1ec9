//! What a scene's author is told when it is wrong.

use super::*;
use proptest::prelude::*;

impl Scene {
    pub fn from_text(text: &str) -> Result<Self> {
        Self::build(
            &Document::new(Path::new("s.ron"), text),
            &Changes::default(),
        )
    }
}

/// The message with which a scene is refused.
fn error(text: &str) -> String {
    Scene::from_text(text)
        .err()
        .expect("it should be refused")
        .to_string()
}

#[test]
fn a_fault_in_a_part_names_its_line_and_cause() {
    for (part, cause) in [
        (
            "Rum(at: 0, size: 1)",
            "there is no kind of part `Rum`; did you mean `R",
        ),
        (
            "Ram(at: 0, sise: 1)",
            "there is no field `sise`; did you mean `size`?",
        ),
        ("Ram(at: 0)", "the field `size` is missing"),
        ("Ram(at: 0x10000, size: 1)", "integer is out of bounds"),
        (
            "Ram(at: 0x8000, size: 0x8001)",
            "part `x`: `size` is $8001; at $8000 it must be from 1 to $8000",
        ),
        (
            "Ram(at: 0x0080, size: 0x100)",
            "part `x`: `ram` also answers at $0080",
        ),
        (
            "Ram(at: 0x8000, size: 16, span: 8)",
            "part `x`: a span of $8 is less than the part's $10 bytes",
        ),
        (
            "Rom(at: 0xC000, size: 1, image: \"none.bin\")",
            "part `x`: none.bin: it cannot be read: no such file",
        ),
        (
            "St16c450(at: 0xFFFC)",
            "part `x`: $8 bytes at $FFFC reach beyond $FFFF",
        ),
        (
            "St16c450(at: 0x9000, clock_hz: 0)",
            "part `x`: `clock_hz` is 0; it must be from 1 to 50000000",
        ),
        (
            r#"Terminal(format: "8X1")"#,
            "part `x`: \"8X1\" is not a format",
        ),
        ("Terminal(baud: 0)", "part `x`: `baud` is 0"),
        (
            r#"R65C112(clock_from: "cpuu")"#,
            "part `x`: there is no processor `cpuu`; did you mean `cpu`?",
        ),
        ("Oscillator(hz: 0.5)", "a whole number is needed here"),
        ("Latch(at: $9000)", "hexadecimal is written with `0x` here"),
        (
            "Tube",
            "part `x`: nothing in `video` feeds its `rgb` input, which takes RGB",
        ),
    ] {
        let found = error(&format!(
            "Scene(parts: {{\n\"cpu\": R65C02, \"ram\": Ram(at: 0, size: 256),\n\"x\": {part},\n}})"
        ));
        assert!(
            found.starts_with("s.ron:3:") && found.contains(cause),
            "{found}"
        );
    }
}

#[test]
fn a_habit_from_another_language_is_told_what_to_write() {
    for (part, advice) in [
        ("RAM(at: 0, size: 1)", "did you mean `Ram`?"),
        ("r65c02()", "did you mean `R65C02`?"),
        ("Ram(at: 8000h, size: 1)", "write 0x8000"),
        ("Ram(at: C000h, size: 1)", "write 0xC000"),
        ("Ram(at: 0XC000, size: 1)", "write 0xC000"),
        ("Ram(at: $C000, size: 1)", "write 0xC000"),
        ("Ram(at: 0, size: 16K)", "write 16384"),
        ("Ram(at = 0, size = 1)", "followed by `:` here, not `=`"),
        ("R65C02(clock_hz: 2,000,000)", "write 2_000_000"),
        ("R65C02(clock_hz: 1.8432MHz)", "write 1843200"),
        ("Terminal(format: '8N1')", "double quotes, as in \"8N1\""),
        ("Terminal(rts_cts: True)", "is written `true` here"),
    ] {
        let found = error(&format!("Scene(parts: {{\"x\": {part}}})"));
        assert!(found.ends_with(advice), "{part}: {found}");
    }
    assert!(error("scene(parts: {})").ends_with("did you mean `Scene`?"));
}

#[test]
fn a_fault_in_a_link_names_its_line_and_cause() {
    let parts = r#""cpu": R65C02, "latch": Latch(at: 0), "uart": St16c450(at: 8), "remote": Remote,
        "source": Source, "encoder": Encoder, "tuner": Tuner, "keyer": Keyer"#;
    for (link, cause) in [
        (
            r#"wires: [("latch.0", "cpu.nmii")]"#,
            "in `cpu.nmii`, there is no input pin `nmii`; did you mean `nmi`?",
        ),
        (
            r#"wires: [("cpu.irq", "latch.0")]"#,
            "in `cpu.irq`, there is no output pin `irq`",
        ),
        (
            r#"cables: [("uart", "remoat")]"#,
            "there is no serial port `remoat`; did you mean `remote`?",
        ),
        (
            r#"cables: [("uart", "latch")]"#,
            "there is no serial port `latch`; the choices are uart, remote",
        ),
        (
            r#"cables: [("uart", "remote"), ("remote", "uart")]"#,
            "`remote` already has a cable",
        ),
        (
            r#"video: [["source", "tuner.1"]]"#,
            "`source` gives RGB, but `tuner.1` takes composite video",
        ),
        (
            r#"video: [["encoder", "keyer"]]"#,
            "`encoder` gives composite video, and `keyer` has no free input for that",
        ),
        (
            r#"cables: [Crossed("uart", "remote")]"#,
            "there is no kind of cable `Crossed`",
        ),
        (r#"faults: [Unplug("uart")]"#, "`uart` has no cable"),
        (r#"faults: [WaitMs(1)]"#, "this is not a fault"),
        (
            r#"faults: [ClockError(port: "uart", percent: NaN)]"#,
            "a clock may be 50% fast or slow at most",
        ),
        (
            r#"boards: {"a": ["latch"]}"#,
            "board `a`: a board has one processor, and this has 0",
        ),
        (
            r#"boards: {"a": ["cpu", "lach"]}"#,
            "board `a`: there is no part `lach`; did you mean `latch`?",
        ),
        (r#"video: [["keyer", "keyer"]]"#, "would make a loop"),
    ] {
        // Faults are checked last, so the rest of the scene must be complete.
        let parts = if link.starts_with("faults") {
            parts.replace(
                r#", "encoder": Encoder, "tuner": Tuner, "keyer": Keyer"#,
                "",
            )
        } else {
            parts.into()
        };
        let found = error(&format!("Scene(parts: {{{parts}}},\n{link})"));
        assert!(
            found.starts_with("s.ron:3:") && found.contains(cause),
            "{found}"
        );
    }
}

#[test]
fn a_newer_file_says_so_before_anything_else() {
    let expected =
        "s.ron:1:31: this file is version 2, from a newer Overscan; this one reads up to 1";
    assert_eq!(error("Scene(holograms: [], version: 2)"), expected);
}

#[test]
fn text_may_be_saved_in_any_of_the_usual_ways() {
    let utf16: Vec<_> = "\u{FEFF}µ\r\nb".encode_utf16().collect();
    let little_endian: Vec<_> = utf16.iter().flat_map(|unit| unit.to_le_bytes()).collect();
    let big_endian: Vec<_> = utf16.iter().flat_map(|unit| unit.to_be_bytes()).collect();
    for bytes in [
        "µ\nb".as_bytes(),
        "\u{FEFF}µ\rb\x1A".as_bytes(),
        &little_endian,
        &big_endian,
    ] {
        assert_eq!(files::decode(bytes).as_deref(), Ok("µ\nb"));
    }
    assert_eq!(files::decode(b"a\n\xB5"), Err(files::NotText { line: 2 }));
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn a_damaged_scene_runs_or_is_refused_with_its_place(
        at: prop::sample::Index,
        cut in 0..12usize,
        insert in "[0-9a-fx(){}\",:.é/* -]{0,3}",
    ) {
        let mut text = files::read_text(&files::built_in("tv.ron")).unwrap();
        let at = at.index(text.len() - cut);
        text.replace_range(at..at + cut, &insert);
        match Scene::from_text(&text) {
            Ok(mut scene) => scene.machine.run_until(crate::time::Time::from_ms(2)),
            Err(error) => prop_assert!(error.to_string().starts_with("s.ron:"), "{}", error),
        }
    }
}
