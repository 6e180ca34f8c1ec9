//! The data-sheet checker: firmware makes each mistake that it knows, and is told where.

use crate::support::{Folder, have};
use serde_json::Value;

/// The processor runs at 4 MHz, which is its top rating, and the latch is in zero page, where stores are quickest. A
/// second latch lies under the stack, where `jsr` writes twice in successive cycles.
const SCENE: &str = r#"Scene(
    allow: [ALLOWED],
    parts: {
        "cpu": R65C02(clock_hz: 4_000_000),
        "ram": Ram(at: 0, size: 0x200),
        "rom": Rom(at: 0xC000, size: 0x4000, sources: ["a.s"]),
        "latch": Latch(at: 0, value: 0x18),
        "stack": Latch(at: 0x100, span: 2, value: 0),
        "osd": Upd6144,
        "other": Upd6144,
        "acia": Mc6850(at: 0xA000),
        "duart": St16c2550(at: 0xB000),
    },
    wires: [
        ("latch.0", "osd.data"), ("latch.1", "osd.clk"), ("latch.2", "osd.stb"),
        ("latch.3", "osd.hsync"), ("latch.4", "osd.vsync"),
        ("stack.6", "other.clk"),
    ],
    cables: [("duart.a", "duart.b")],
)"#;

/// The source before a test's own code. `pins` makes those of the latch's outputs active and waits, and `send` sends the
/// display a command correctly.
const PROLOGUE: &str = "\
.macro pins levels
        lda #$18 ^ (levels)
        sta 0
        jsr wait
.endmacro
.macro send byte
        lda #byte
        jsr shift
.endmacro
reset:  ldx #$FF
        txs
        send $FD
";

/// The source after a test's own code.
const EPILOGUE: &str = r#"
halt:   bra halt
shift:  sta 1
        ldy #8
bit1:   lda #$0C
        asl 1
        rol
        sta 0
        ora #2
        sta 0
        dey
        bne bit1
        lda #$1C
        sta 0
        jsr wait
        lda #$18
        sta 0
wait:   ldx #9
:       dex
        bne :-
        rts
.segment "VECTORS"
        .addr reset, reset, reset
"#;

fn have_cc65() -> bool {
    have(&["cc65", "ca65", "ld65"])
}

/// Runs some code, whose lines are separated by semicolons, in a scene that allows some warnings.
fn warnings_of(code: &str, allowed: &str) -> Vec<Value> {
    let lines = code.replace("; ", "\n");
    let folder = Folder::new();
    folder.write("a.ron", SCENE.replace("ALLOWED", allowed));
    folder.write("a.s", format!("{PROLOGUE}{lines}{EPILOGUE}"));
    let report = folder.overscan("run a.ron --fields 2 --json").json();
    report["warnings"].as_array().unwrap().clone()
}

/// Asserts that the code causes a warning that names its file, and returns the warning.
#[track_caller]
fn assert_warns(warning_code: &str, code: &str) -> Value {
    let warnings = warnings_of(code, "");
    let Some(warning) = warnings
        .iter()
        .find(|warning| warning["code"] == warning_code)
    else {
        panic!("{warning_code}: {warnings:?}");
    };
    assert_eq!(warning["file"], "a.s", "{warning_code}");
    warning.clone()
}

/// Asserts also which line of the code the warning names. The code's first line is 1.
#[track_caller]
fn assert_warns_at(warning_code: &str, line: usize, code: &str) {
    let warning = assert_warns(warning_code, code);
    let line_in_file = PROLOGUE.lines().count() + line;
    assert_eq!(warning["line"], line_in_file, "{warning_code}");
}

#[test]
fn correct_firmware_gets_no_warning() {
    if !have_cc65() {
        return;
    }
    let warnings = warnings_of("send $F1; send $E1", "");
    assert!(warnings.is_empty(), "{warnings:?}");
}

/// No store comes within 200 ns of another, so the hold time cannot be missed.
#[test]
fn each_mistake_in_the_displays_timing_is_told_its_line() {
    if !have_cc65() {
        return;
    }
    assert_warns_at("osd-setup-time", 2, "pins 0; pins 3");
    assert_warns(
        "osd-clock-width",
        "ldx #1; txs; jmp there; .res $100; there: .byte $20; .addr halt",
    );
    assert_warns_at(
        "osd-clock-cycle",
        5,
        "lda #$1A; ldx #$18; sta 0; stx 0; sta 0",
    );
    assert_warns_at("osd-clock-to-strobe", 1, "pins 6");
    assert_warns_at("osd-strobe-width", 4, "lda #$1C; ldx #$18; sta 0; stx 0");
    assert_warns_at("osd-strobe-to-clock", 4, "lda #$1C; sta 0; lda #$1A; sta 0");
    assert_warns_at("osd-sync-width", 4, "lda #$10; sta 0; lda #$18; sta 0");
}

#[test]
fn each_mistake_in_the_displays_commands_is_told_its_line() {
    if !have_cc65() {
        return;
    }
    assert_warns_at("osd-bit-count", 2, "pins 2; pins 4");
    assert_warns("osd-write-sync", "send $E5; send 1; send 2");
    assert_warns("osd-bad-command", "send $96");
    assert_warns("osd-no-format-reset", "send $FE; send $E1; send $61");
    assert_warns_at("osd-oscillator-stopped", 2, "send $E1; pins $10");
    assert_warns_at("osd-horizontal-zero", 3, "send $F1; send $E1; pins $10");

    let field = "pins $10; pins 0; pins 8; pins 0";
    assert_warns(
        "osd-off-screen",
        &format!("send $F1; send $E1; {field}; {field}; {field}"),
    );
}

/// Code that sets both channels of the 2550 to their fastest rate, and gives each its line control register.
fn set_up_uarts(first_lcr: u8, second_lcr: u8) -> String {
    let divisors = "lda #$80; sta $B003; sta $B00B; lda #1; sta $B000; sta $B008";
    format!("{divisors}; lda #{first_lcr}; sta $B003; lda #{second_lcr}; sta $B00B")
}

#[test]
fn each_mistake_with_a_serial_port_is_told_its_line() {
    const FORMAT_5N1: u8 = 0x00;
    const FORMAT_8N1: u8 = 0x03;
    const FORMAT_8O1: u8 = 0x0B;
    const FORMAT_8E1: u8 = 0x1B;

    if !have_cc65() {
        return;
    }
    assert_warns_at("acia-no-master-reset", 2, "lda #$15; sta $A000");
    assert_warns("uart-int-disabled", "lda #1; sta $B001");

    let alike = set_up_uarts(FORMAT_8N1, FORMAT_8N1);
    assert_warns(
        "uart-tx-overwrite",
        &format!("{alike}; sta $B000; sta $B000"),
    );
    assert_warns(
        "uart-overrun",
        &format!("{alike}; : bit $B005; bvc :-; sta $B000; bra :-"),
    );

    let other_parity = set_up_uarts(FORMAT_8O1, FORMAT_8E1);
    assert_warns("uart-parity", &format!("{other_parity}; sta $B000"));

    let other_length = set_up_uarts(FORMAT_8N1, FORMAT_5N1);
    assert_warns(
        "uart-framing",
        &format!("{other_length}; lda #1; sta $B000"),
    );
    assert_warns("uart-baud-mismatch", &format!("{other_length}; sta $B000"));
}

#[test]
fn each_mistake_on_the_bus_is_told_its_line() {
    if !have_cc65() {
        return;
    }
    assert_warns_at("cpu-undefined-opcode", 1, ".byte 3");
    assert_warns_at("cpu-stack-wrap", 1, "pla");
    assert_warns_at("bus-unmapped", 1, "lda $4000");
    assert_warns_at("bus-rom-write", 1, "sta $C000");
}

#[test]
fn a_scene_can_allow_a_warning_everywhere_or_from_one_part() {
    if !have_cc65() {
        return;
    }
    // The stack's warning comes from `cpu`, so allowing it from `osd` does nothing.
    let allowed = r#""bus-unmapped", "cpu.bus-rom-write", "osd.cpu-stack-wrap""#;
    let warnings = warnings_of("lda $4000; sta $C000; pla", allowed);
    assert_eq!(warnings.len(), 1);
}
