//! A scenario step that can never fail, or never pass, is refused before the scenario runs.

use crate::support::{BAD_INPUT, Folder};

/// A board whose UART and terminal are connected to nothing, and which hides two warnings.
const BARE_BOARD: &str = r#"Scene(
    parts: {
        "cpu": R65C02(),
        "uart": St16c450(at: 0x9000),
        "console": Terminal(),
    },
    allow: ["bus-unmapped", "uart.uart-overrun"],
)"#;

/// Writes a scenario whose second line is `step`. Its first step would take days to run.
fn scenario(scene: &str, step: &str) -> Folder {
    let folder = Folder::new();
    let text = format!("Scenario(scene: {scene:?}, steps: [WaitMs(4000000000),\n{step}])");
    folder.write("s.ron", text).write("bare.ron", BARE_BOARD);
    folder
}

#[track_caller]
fn assert_refused(scene: &str, step: &str, cause: &str) {
    scenario(scene, step)
        .overscan("check s.ron")
        .exited_with(BAD_INPUT)
        .said("s.ron:2:1: ")
        .said(cause);
}

#[track_caller]
fn assert_never_fails(step: &str, reason: &str) {
    assert_refused("tv", step, &format!("this step can never fail: {reason}"));
}

#[track_caller]
fn assert_never_passes(step: &str, reason: &str) {
    assert_refused("tv", step, &format!("this step can never pass: {reason}"));
}

#[track_caller]
fn assert_accepted(step: &str) {
    scenario("tv", step).overscan("check s.ron").succeeded();
}

#[test]
fn the_refusal_comes_before_the_first_step_runs() {
    let folder = scenario("tv", r#"ExpectText(text: "")"#);
    for command in ["test s.ron", "run tv --script s.ron"] {
        folder
            .overscan(command)
            .exited_with(BAD_INPUT)
            .said("s.ron:2:1: this step can never fail");
    }
}

#[test]
fn expecting_no_bytes_at_all_is_refused() {
    assert_never_fails(r#"ExpectText(text: "")"#, "`text` is empty");
    assert_never_fails(
        r#"ExpectBytes(from: "acia", bytes: [])"#,
        "`bytes` is empty",
    );
    assert_never_fails(
        r#"ExpectMemory(part: "ram", bytes: [])"#,
        "`bytes` is empty",
    );
    assert_never_fails(
        r#"ExpectMemory(symbol: "0", bytes: [])"#,
        "`bytes` is empty",
    );
}

#[test]
fn expected_memory_must_lie_where_the_processor_can_read() {
    assert_accepted(r#"ExpectMemory(symbol: "$FFFE", offset: 1, bytes: [0])"#);
    assert_never_passes(
        r#"ExpectMemory(symbol: "$FFFF", bytes: [0, 0])"#,
        "the processor can read only 1 of the 2 bytes",
    );
    assert_never_passes(
        r#"ExpectMemory(symbol: "$B000", bytes: [0])"#,
        "the processor can read only 0 of the 1 bytes at `$B000`",
    );
    assert_refused(
        "tv",
        r#"ExpectMemory(symbol: "$FFFF", offset: 1, bytes: [0])"#,
        "goes beyond $FFFF",
    );
}

#[test]
fn a_tolerance_that_takes_in_every_colour_is_refused() {
    assert_accepted("ExpectColour(at: (0, 0), rgb: (128, 127, 128), tolerance: 127)");
    assert_never_fails(
        "ExpectColour(at: (0, 0), rgb: (128, 127, 128), tolerance: 128)",
        "every colour is within 128",
    );
    assert_accepted(r#"ExpectPicture(file: "a.png", tolerance: 254, pixels: 360959)"#);
    assert_never_fails(
        r#"ExpectPicture(file: "a.png", tolerance: 255)"#,
        "no channel",
    );
    // 752 × 480 is 360,960.
    assert_never_fails(
        r#"ExpectPicture(file: "a.png", pixels: 360960)"#,
        "`pixels`",
    );
}

#[test]
fn a_sound_must_be_one_that_the_speaker_may_or_may_not_play() {
    assert_accepted("ExpectSound(level: (0, 0))");
    assert_accepted("ExpectSound(level: (0, 1), hz: 23000)");
    assert_never_fails("ExpectSound(level: (0, 1))", "every level");
    assert_never_passes("ExpectSound(level: (0.5, 0.1))", "`level` is (least, most)");
    assert_never_passes("ExpectSound(level: (-20, -10))", "a level is from 0 to 1");
    assert_never_passes("ExpectSound(level: (20, 80))", "a level is from 0 to 1");
    assert_never_passes("ExpectSound(level: (0, 1), hz: 40000)", "the highest pitch");
    assert_never_passes(
        "ExpectSound(level: (0, 0), hz: 440)",
        "a level of 0 is silence",
    );
    assert_refused("tv", "ExpectSound(level: (NaN, 1))", "must be two numbers");
}

#[test]
fn a_waveform_must_fit_in_the_time_that_it_is_given() {
    let within =
        |ms| format!(r#"ExpectWaveform(pin: "acia.tx", baud: 100, bits: "0101", within_ms: {ms})"#);
    assert_accepted(&within(40));
    assert_never_passes(&within(39), "the pattern lasts 40.0 ms");
}

#[test]
fn text_must_be_something_that_a_display_could_show() {
    assert_accepted(r#"ExpectNoOsd(text: "0123456789 ▶█/+%")"#);
    for (text, reason) in [
        (
            "Picture",
            "the display's font has no 'i' (U+0069); did you mean \"PICTURE\"?",
        ),
        ("CAFÉ", "the display's font has no 'É' (U+00C9)"),
        (
            "0123456789ABCDEFG",
            "`text` has 17 characters, and a line of the display has 16",
        ),
        ("A\nB", "`text` has a line break"),
    ] {
        assert_never_fails(&format!("ExpectNoOsd(text: {text:?})"), reason);
        assert_never_passes(&format!("ExpectOsd(text: {text:?})"), reason);
    }
    assert_never_fails(r#"ExpectOsd(text: "")"#, "`text` is empty");
    assert_never_passes(r#"ExpectNoOsd(text: "")"#, "`text` is empty");
}

#[test]
fn a_character_counts_if_any_display_that_is_searched_has_it() {
    let check = |part: &str| {
        let folder = scenario("two.ron", &format!(r#"ExpectNoOsd(text: "日"{part})"#));
        let design = "Overlay(pages: [()], glyphs: [(code: 0x3E, character: '日')])";
        folder.write("font.ron", design);
        folder
            .overscan("overlay font.ron --font-png font.png")
            .succeeded();
        let displays = r#""usual": Upd6144(), "own": Upd6144(font: "font.png")"#;
        folder.write("two.ron", format!("Scene(parts: {{{displays}}})"));
        folder.overscan("check s.ron")
    };
    check("").succeeded();
    check(r#", part: "own""#).succeeded();
    check(r#", part: "usual""#).refused("can never fail");
}

#[test]
fn a_cell_holds_one_character_of_the_font() {
    let cell = |text: &str| format!("ExpectCell(line: 5, column: 15, text: {text:?})");
    assert_accepted(&cell(" "));
    assert_never_passes(&cell(""), "a cell's `text` is exactly one character");
    assert_never_passes(&cell("CH"), "a cell's `text` is exactly one character");
    assert_never_passes(&cell("c"), "the display's font has no 'c'");
    assert_refused(
        "tv",
        "ExpectCell(line: 6, column: 0)",
        "the lines are 0 to 5, and the columns 0 to 15",
    );
}

#[test]
fn nothing_can_arrive_without_a_cable() {
    assert_refused(
        "bare.ron",
        r#"ExpectText(text: "A")"#,
        "can never pass: `console` has no cable",
    );
    assert_refused(
        "bare.ron",
        r#"ExpectBytes(from: "uart", bytes: [1])"#,
        "can never pass: `uart` has no cable",
    );
}

#[test]
fn a_warning_must_be_one_that_the_scene_would_report() {
    let refused = |step, cause| assert_refused("bare.ron", step, cause);
    refused(
        r#"ExpectNoWarning(code: "bus-unmapped")"#,
        "can never fail: the scene allows",
    );
    refused(
        r#"ExpectWarning(code: "bus-unmapped")"#,
        "can never pass: the scene allows",
    );
    refused(
        r#"ExpectWarning(code: "uart-overrun", part: "uart")"#,
        "can never pass",
    );
    refused(
        r#"ExpectWarning(code: "uart-parity", part: "urat")"#,
        "did you mean `uart`?",
    );
    // The scene hides this one for only one part.
    scenario("bare.ron", r#"ExpectNoWarning(code: "uart-overrun")"#)
        .overscan("check s.ron")
        .succeeded();
}
