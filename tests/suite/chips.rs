//! What the chips show only on a board: outputs that a probe can watch, and their clocks' ratings.

use crate::support::{Folder, have};

/// The times in nanoseconds at which a signal in a value change dump takes a level.
fn edge_times(vcd: &str, signal: &str, level: char) -> Vec<u64> {
    let mut change = None;
    let mut now = 0;
    let mut times = Vec::new();
    for line in vcd.lines() {
        let words: Vec<_> = line.split_whitespace().collect();
        if let ["$var", _, _, code, name, "$end"] = words[..] {
            if name == signal {
                change = Some(format!("{level}{code}"));
            }
        } else if let Some(time) = line.strip_prefix('#') {
            now = time.parse().unwrap();
        } else if now > 0 && change.as_deref() == Some(line) {
            times.push(now);
        }
    }
    assert!(change.is_some(), "the dump has no {signal}");
    times
}

/// A display whose oscillator's period is 200 ns. Its syncs are not in step with the machine's own lines.
const DISPLAY_SCENE: &str = r#"Scene(
    parts: {
        "cpu": R65C02(clock_hz: 1_000_000),
        "ram": Ram(at: 0, size: 0x200),
        "rom": Rom(at: 0xC000, size: 0x4000, sources: ["a.s"]),
        "latch": Latch(at: 0x8000, value: 0),
        "lines": Oscillator(hz: 20_000),
        "fields": Oscillator(hz: 125),
        "osd": Upd6144(oscillator_hz: 5_000_000),
    },
    wires: [
        ("latch.0", "osd.data"), ("latch.1", "osd.clk"), ("latch.2", "osd.stb"),
        ("lines.out", "osd.hsync"), ("fields.out", "osd.vsync"),
    ],
)"#;

/// Shows one blank cell with a red square behind it, at horizontal position 2.
const RED_SQUARE: &str = r#"
bytes:  .byte $FF, $C2, $61, $FC, $10
        .res 95, $3F
        .byte $D4, $F1, $E1
reset:  ldx #0
next:   lda bytes,x
        sta 0
        ldy #8
shift:  lda #0
        asl 0
        rol
        sta $8000
        ora #2
        sta $8000
        dey
        bne shift
        lda #4
        sta $8000
        stz $8000
        inx
        cpx #reset - bytes
        bne next
halt:   bra halt
        .segment "VECTORS"
        .addr halt, reset, halt
"#;

#[test]
fn the_displays_colour_and_blanking_outputs_can_be_probed_to_the_dot() {
    if !have(&["ca65", "ld65"]) {
        return;
    }
    let folder = Folder::new();
    folder
        .write("a.ron", DISPLAY_SCENE)
        .write("a.s", RED_SQUARE);
    let pins = "osd.hsync,osd.vsync,osd.v_r,osd.v_g,osd.v_b,osd.v_blk";
    let probed = folder.overscan(&format!(
        "run a.ron --fields 3 --json --vcd a.vcd --probe {pins}"
    ));
    let vcd = folder.read_text("a.vcd");

    // The square is 24 periods from the end of HSYNC, 12 periods wide and 18 lines high.
    let line_starts = edge_times(&vcd, "osd_hsync", '1');
    let rises = edge_times(&vcd, "osd_v_blk", '1');
    let falls = edge_times(&vcd, "osd_v_blk", '0');
    assert_eq!(rises.len(), falls.len());
    for (rise, fall) in rises.iter().zip(&falls) {
        assert!(line_starts.contains(&(rise - 4800)), "at {rise} ns");
        assert_eq!(fall - rise, 2400);
    }
    let field_starts = edge_times(&vcd, "osd_vsync", '1');
    let [.., start, end] = field_starts[..] else {
        panic!("there is no whole field");
    };
    let in_last_field = rises.iter().filter(|rise| (start..end).contains(rise));
    assert_eq!(in_last_field.count(), 18);

    assert_eq!(edge_times(&vcd, "osd_v_r", '1'), rises);
    assert!(edge_times(&vcd, "osd_v_g", '1').is_empty());
    assert!(edge_times(&vcd, "osd_v_b", '1').is_empty());

    let unprobed = folder.overscan("run a.ron --fields 3 --json --vcd b.vcd");
    assert_eq!(probed.json()["parts"], unprobed.json()["parts"]);
    assert!(!folder.read_text("b.vcd").contains("osd_v_blk"));
}

#[test]
fn a_key_reaches_an_input_port_as_the_34_bursts_of_an_nec_frame() {
    let scene = r#"Scene(
        parts: { "cpu": R65C02, "ram": Ram(at: 0, size: 0x8000), "top": Ram(at: 0xC000, size: 0x4000),
            "port": InputPort(at: 0x8000), "remote": Remote },
        wires: [("remote.ir", "port.0")],
    )"#;
    let folder = Folder::new();
    folder.write("a.ron", scene);
    folder.write("key.ron", r#"Scenario(steps: [WaitMs(1), Press("Power")])"#);
    folder
        .overscan("run a.ron --script key.ron --fields 7 --vcd a.vcd")
        .succeeded();
    let vcd = folder.read_text("a.vcd");
    let bursts = edge_times(&vcd, "port_0", '0');
    assert_eq!(bursts.len(), 34);
    assert_eq!(bursts[1] - bursts[0], 13_500_000);
}

#[test]
fn a_clock_above_its_rating_is_a_note_that_fails_no_run_and_can_be_allowed() {
    let run = |parts: &str, allowed: &str| {
        let scene = format!(
            r#"Scene(allow: ["cpu-stack-wrap", {allowed}], parts: {{ {parts},
                "ram": Ram(at: 0, size: 0x8000), "top": Ram(at: 0xC000, size: 0x4000) }})"#
        );
        let folder = Folder::new();
        folder.write("a.ron", scene);
        let ran = folder.overscan("run a.ron --fields 1 --deny-warnings");
        ran.succeeded().stderr.contains("[clock-rating]")
    };
    for (parts, is_noted) in [
        (r#""cpu": R65C02(clock_hz: 4_000_000)"#, false),
        (r#""cpu": R65C02(clock_hz: 4_000_001)"#, true),
        (r#""cpu": R65C102(crystal_hz: 16_000_000)"#, false),
        (r#""cpu": R65C102(crystal_hz: 20_000_000)"#, true),
        (
            r#""cpu": R65C02, "u": St16c450(at: 0x8000, clock_hz: 24_000_000)"#,
            false,
        ),
        (
            r#""cpu": R65C02, "u": St16c450(at: 0x8000, clock_hz: 25_000_000)"#,
            true,
        ),
        (
            r#""cpu": R65C02, "u": St16c2550(at: 0x8000, clock_hz: 25_000_000)"#,
            true,
        ),
    ] {
        assert_eq!(run(parts, ""), is_noted, "{parts}");
    }
    assert!(!run(
        r#""cpu": R65C02(clock_hz: 8_000_000)"#,
        r#""cpu.clock-rating""#
    ));
}
