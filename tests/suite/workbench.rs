//! Projects, building from source, the checker and `overscan test`, as a firmware engineer meets them.

use crate::support::{Folder, ROOT, have};
use serde_json::{Value, json};

const CC65: &[&str] = &["cc65", "ca65", "ld65"];

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

fn edit(folder: &Folder, name: &str, old: &str, new: &str) {
    assert_eq!(text(folder, name).matches(old).count(), 1, "{name}: {old}");
    folder.write(name, text(folder, name).replace(old, new));
}

#[test]
fn the_tutorial_does_what_it_says() {
    if !have(CC65) {
        return;
    }
    let (folder, tutorial) = (
        Folder::new(),
        std::fs::read_to_string(format!("{ROOT}/docs/tutorial.md")).unwrap(),
    );
    let (pieces, mut printed): (Vec<_>, _) = (tutorial.split("```").collect(), String::new());
    for [prose, block] in pieces.as_chunks().0 {
        match block.split_once('\n').unwrap() {
            ("sh", commands) => {
                for command in commands
                    .lines()
                    .map(|line| line.strip_prefix("overscan ").unwrap())
                {
                    let (arguments, status) = command
                        .split_once("# Fails")
                        .map_or((command, 0), |parts| (parts.0, 1));
                    let ran = folder.overscan(if arguments == "mine" {
                        "run mine"
                    } else {
                        arguments
                    });
                    printed = ran.stdout + &ran.stderr;
                    assert_eq!(ran.status, Some(status), "{command}: {printed}");
                }
            }
            ("diff", lines) => {
                let side = |other| {
                    lines
                        .lines()
                        .filter(|line| !line.starts_with(other))
                        .map(|line| format!("{}\n", &line[1..]))
                        .collect::<String>()
                };
                edit(
                    &folder,
                    prose.rsplit('`').nth(1).unwrap(),
                    &side('+'),
                    &side('-'),
                );
            }
            (_, expected) => assert!(printed.contains(expected.trim()), "{printed}"),
        }
    }
    assert!(
        folder
            .picture("mine/on-air.png")
            .pixels()
            .any(|pixel| pixel.0 == [255, 0, 0, 255])
    );
}

#[test]
fn every_kind_of_new_project_passes_its_scenario_even_in_an_odd_folder() {
    if !have(CC65) {
        return;
    }
    for (board, language) in [
        ("tv", "asm"),
        ("tv", "c"),
        ("camcorder", "asm"),
        ("camcorder", "c"),
    ] {
        let folder = Folder::new();
        folder
            .overscan(&format!("new --board {board} --language {language} mine"))
            .succeeded();
        assert_eq!(folder.overscan("new mine").status, Some(2));
        assert_eq!(
            folder.overscan("registers mine").succeeded().stdout,
            text(&folder, "mine/board.inc")
        );
        std::fs::create_dir(folder.path("in")).unwrap();
        std::fs::rename(folder.path("mine"), folder.path("in/-o é (1)")).unwrap();
        assert_eq!(
            folder
                .overscan("test in --deny-warnings")
                .succeeded()
                .stderr,
            ""
        );
    }
}

#[test]
fn a_failed_build_names_the_file_and_the_line_and_a_missing_cc65_how_to_get_it() {
    if !have(CC65) {
        return;
    }
    let folder = Folder::new();
    folder.overscan("new c --language c").succeeded();
    let missing = folder
        .command(env!("CARGO_BIN_EXE_overscan"), "run c")
        .env("PATH", "")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&missing.stderr).contains("apt install cc65"));

    for (file, old, new, place) in [
        ("c/main.c", "++count", "++cuont", "c/main.c:23:"),
        (
            "c/lib/uart.inc",
            "UART_SPR        = 7",
            "?",
            "c/lib/uart.inc:10:",
        ),
        (
            "c/main.c",
            "osd_flush();",
            "{ extern void absent(void); absent(); }",
            "absent",
        ),
        (
            "c/rom.cfg",
            "file = %O",
            "file = \"../outside\"",
            "c/rom.cfg:5:",
        ),
    ] {
        edit(&folder, file, old, new);
        let ran = folder.overscan("run c");
        assert!(
            ran.status == Some(2) && ran.stderr.contains(place),
            "{}",
            ran.stderr
        );
        edit(&folder, file, new, old);
    }
}

/// The warnings of a 4 MHz board, which is the R65C02's top rating, with its latch where stores are quickest.
fn warnings_of(code: &str, extra: &str) -> Vec<Value> {
    let scene = r#"Scene(EXTRA parts: {
        "cpu": R65C02(clock_hz: 4_000_000), "ram": Ram(at: 0, size: 0x200), "rom": Rom(at: 0xC000, size: 0x4000, sources: ["a.s"]),
        "latch": Latch(at: 0, value: 0x18), "stack": Latch(at: 0x100, span: 2, value: 0), "osd": Upd6144, "other": Upd6144,
        "acia": Mc6850(at: 0xA000), "duart": St16c2550(at: 0xB000)},
        wires: [("latch.0", "osd.data"), ("latch.1", "osd.clk"), ("latch.2", "osd.stb"), ("latch.3", "osd.hsync"), ("latch.4", "osd.vsync"),
        ("stack.6", "other.clk")], cables: [("duart.a", "duart.b")])"#;
    let source = ".macro pins levels\nlda #$18 ^ (levels)\nsta 0\njsr wait\n.endmacro\n.macro send byte\nlda #byte\njsr shift\n.endmacro\n\
        reset: ldx #$FF\ntxs\nsend $FD\n\
        CODE\n\
        halt: bra halt\n\
        shift: sta 1\nldy #8\nbit1: lda #$0C\nasl 1\nrol\nsta 0\nora #2\nsta 0\ndey\nbne bit1\nlda #$1C\nsta 0\njsr wait\nlda #$18\nsta 0\n\
        wait: ldx #9\n: dex\nbne :-\nrts\n\
        .segment \"VECTORS\"\n.addr reset, reset, reset";
    let folder = Folder::new();
    folder
        .write("a.ron", scene.replace("EXTRA", extra))
        .write("a.s", source.replace("CODE", &code.replace("; ", "\n")));
    folder.overscan("run a.ron --fields 2 --json").json()["warnings"]
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn firmware_can_make_each_mistake_and_is_told_its_line() {
    if !have(CC65) {
        return;
    }
    assert_eq!(warnings_of("send $F1; send $E1", ""), [] as [Value; 0]);
    let field = "pins $10; pins 0; pins 8; pins 0";
    let uarts = |a, b| {
        format!(
            "lda #$80; sta $B003; sta $B00B; lda #1; sta $B000; sta $B008; lda #{a}; sta $B003; lda #{b}; sta $B00B"
        )
    };
    // No store comes within 200 ns of another, so the hold time cannot be missed. The line is counted within the code.
    for (code, line, firmware) in [
        ("osd-setup-time", Some(2), "pins 0; pins 3"),
        (
            "osd-clock-width",
            None,
            "ldx #1; txs; jmp there; .res $100; there: .byte $20; .addr halt",
        ),
        (
            "osd-clock-cycle",
            Some(5),
            "lda #$1A; ldx #$18; sta 0; stx 0; sta 0",
        ),
        ("osd-clock-to-strobe", Some(1), "pins 6"),
        (
            "osd-strobe-width",
            Some(4),
            "lda #$1C; ldx #$18; sta 0; stx 0",
        ),
        (
            "osd-strobe-to-clock",
            Some(4),
            "lda #$1C; sta 0; lda #$1A; sta 0",
        ),
        (
            "osd-sync-width",
            Some(4),
            "lda #$10; sta 0; lda #$18; sta 0",
        ),
        ("osd-bit-count", Some(2), "pins 2; pins 4"),
        ("osd-write-sync", None, "send $E5; send 1; send 2"),
        ("osd-bad-command", None, "send $96"),
        ("osd-no-format-reset", None, "send $FE; send $E1; send $61"),
        ("osd-oscillator-stopped", Some(2), "send $E1; pins $10"),
        (
            "osd-horizontal-zero",
            Some(3),
            "send $F1; send $E1; pins $10",
        ),
        (
            "osd-off-screen",
            None,
            &format!("send $F1; send $E1; {field}; {field}; {field}"),
        ),
        ("acia-no-master-reset", Some(2), "lda #$15; sta $A000"),
        ("uart-int-disabled", None, "lda #1; sta $B001"),
        (
            "uart-tx-overwrite",
            None,
            &format!("{}; sta $B000; sta $B000", uarts(3, 3)),
        ),
        (
            "uart-overrun",
            None,
            &format!("{}; : bit $B005; bvc :-; sta $B000; bra :-", uarts(3, 3)),
        ),
        (
            "uart-parity",
            None,
            &format!("{}; sta $B000", uarts(0x0B, 0x1B)),
        ),
        (
            "uart-framing",
            None,
            &format!("{}; lda #1; sta $B000", uarts(3, 0)),
        ),
        (
            "uart-baud-mismatch",
            None,
            &format!("{}; sta $B000", uarts(3, 0)),
        ),
        ("cpu-undefined-opcode", Some(1), ".byte 3"),
        ("cpu-stack-wrap", Some(1), "pla"),
        ("bus-unmapped", Some(1), "lda $4000"),
        ("bus-rom-write", Some(1), "sta $C000"),
    ] {
        let warnings = warnings_of(firmware, "");
        let warning = warnings
            .iter()
            .find(|warning| warning["code"] == code)
            .unwrap_or_else(|| panic!("{code}: {warnings:?}"));
        assert_eq!(warning["file"], "a.s", "{code}");
        line.inspect(|line| assert_eq!(warning["line"], json!(12 + line), "{code}"));
    }
    assert_eq!(
        warnings_of(
            "lda $4000; sta $C000; pla",
            r#"allow: ["bus-unmapped", "cpu.bus-rom-write", "osd.cpu-stack-wrap"],"#
        )
        .len(),
        1
    );
}

#[test]
fn a_capture_is_replayed_through_the_chip_and_the_checker() {
    let folder = Folder::new();
    let live = folder
        .overscan("run tv --fields 10 --vcd tv.vcd --json")
        .json();
    let replayed = folder
        .overscan("osd tv.vcd --double-speed --json --deny-warnings")
        .json();
    assert_eq!(replayed["parts"]["osd"], live["parts"]["osd"]);
    assert!(
        replayed["parts"]["osd"]["text"][0]
            .as_str()
            .unwrap()
            .contains("CH 01")
    );

    for (setup_ns, warnings) in [(200, 0), (199, 1)] {
        let signals = "$var wire 1 ! D0 $end $var wire 1 ? D1 $end $var wire 1 % D2 $end";
        let changes = format!("#0 0! 0? 0%\n#1000 1!\n#{} 1?\n", 1000 + setup_ns);
        folder.write("a.vcd", format!("META samplerate: 1\n$timescale 1 ns $end $scope module la $end {signals} $upscope $end $enddefinitions $end\n{changes}"));
        let report = folder
            .overscan("osd a.vcd --pin data=D0,clk=D1,stb=D2 --json")
            .json();
        assert_eq!(report["warnings"].as_array().unwrap().len(), warnings);
    }
    assert!(
        folder
            .overscan("osd a.vcd")
            .stderr
            .contains("--pin data=D0")
    );
}

#[test]
fn a_failure_shows_what_was_seen_and_junit_is_well_formed() {
    let folder = Folder::new();
    let scenario = |steps: &str| format!("Scenario(channel: 2, steps: [WaitFields(12), {steps}])");
    folder.write(
        "a.ron",
        scenario(r#"ExpectPicture(file: "a.png"), ExpectBytes(from: "acia", bytes: [13, 10]), ExpectNoWarning()"#),
    );
    assert!(folder.overscan("test a.ron").stderr.contains("--update"));
    folder.overscan("test a.ron --update").succeeded();
    folder.write(
        "b.ron",
        scenario(r#"Press("Menu"), ExpectPicture(file: "a.png")"#),
    );
    folder.write(
        "c.ron",
        scenario(r#"ExpectOsd(text: "<&\u{1b}", within_ms: 0)"#),
    );
    folder.write(
        "d.ron",
        scenario(r#"ExpectCell(line: 0, column: 7, blink: true, within_ms: 0)"#),
    );
    folder.write(
        "e.ron",
        scenario(r#"ExpectBytes(from: "acia", bytes: [1], within_ms: 0)"#),
    );
    let ran = folder.overscan("test . --junit out.xml");
    assert_eq!(
        (ran.status, ran.stdout.lines().last()),
        (Some(1), Some("1 passed, 4 failed"))
    );
    assert!(
        ran.stderr.contains("CH 02")
            && ran
                .stderr
                .contains(r#"is "C", green, steady, and should be blinking"#),
        "{}",
        ran.stderr
    );

    folder.overscan("test b.ron");
    let difference = folder.picture("a.diff.png");
    assert!(
        difference[(376, 150)].0 == [255, 0, 255, 255]
            && difference[(376, 470)].0 != [255, 0, 255, 255]
    );
    if have(&["python3"]) {
        let script = "import xml.etree.ElementTree as x; print(len(x.parse('out.xml').findall('*/testcase/failure')))";
        assert_eq!(
            folder
                .command("python3", "-c")
                .arg(script)
                .output()
                .unwrap()
                .stdout,
            b"4\n"
        );
    }
}
