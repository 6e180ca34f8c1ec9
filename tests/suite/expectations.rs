//! A scenario step that can never fail, or never pass, is refused before the scenario runs.

use crate::support::{BAD_INPUT, Folder};

/// Writes a scenario whose second line is `step`. Its first step would take days to run.
fn scenario(scene: &str, step: &str) -> Folder {
    let folder = Folder::new();
    let text = format!("Scenario(scene: {scene:?}, steps: [WaitMs(4000000000),\n{step}])");
    folder.write("s.ron", text);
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
