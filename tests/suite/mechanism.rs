//! The sound of the mechanism, as `overscan run` writes it.

use crate::support::{Folder, have};

const SAMPLE_RATE: f64 = 47_203.0;

/// A deck with no cassette in it, and a terminal to control it.
const DECK: &str = r#"Scene(parts: {"terminal": Terminal(baud: 38400, format: "8O1"), "deck": Deck(ejected: true)},
    cables: [("terminal", "deck")])"#;

/// The RMS level between two times, in decibels below full scale.
fn level_db(samples: &[i16], from_s: f64, to_s: f64) -> f64 {
    let part = &samples[(from_s * SAMPLE_RATE) as usize..(to_s * SAMPLE_RATE) as usize];
    let energy: f64 = part.iter().map(|&sample| f64::from(sample).powi(2)).sum();
    10.0 * (energy / part.len() as f64 / 32_768_f64.powi(2)).log10()
}

#[test]
fn a_cassette_is_heard_going_in_threading_winding_and_coming_out_each_at_its_time() {
    // The bytes are the 9-pin protocol's Fast Forward, Stop and Eject.
    let scenario = "Scenario(steps: [
        WaitMs(500), InsertCassette(),
        WaitMs(2500), Send(bytes: [0x20, 0x10, 0x30]),
        WaitMs(3000), Send(bytes: [0x20, 0x00, 0x20]),
        WaitMs(1000), Send(bytes: [0x20, 0x0F, 0x2F]),
        WaitMs(4000),
    ])";
    let folder = Folder::new();
    folder.write("deck.ron", DECK).write("use.ron", scenario);
    folder
        .overscan("run deck.ron --script use.ron --mechanism-wav a.wav")
        .succeeded();
    let samples = folder.sound("a.wav");

    const SILENT: (f64, f64) = (f64::NEG_INFINITY, -80.0);
    const HUM: (f64, f64) = (-55.0, -45.0);
    const MOTOR: (f64, f64) = (-40.0, -30.0);
    const THUD: (f64, f64) = (-28.0, -18.0);
    for (what, from_s, to_s, (lowest, highest)) in [
        ("an empty deck", 0.0, 0.5, SILENT),
        ("the carriage", 0.8, 1.95, MOTOR),
        ("the cassette landing", 2.0, 2.05, THUD),
        ("a deck at rest", 2.5, 3.0, SILENT),
        ("threading", 3.2, 3.95, MOTOR),
        ("winding", 5.0, 6.0, MOTOR),
        ("the brakes", 6.0, 6.06, THUD),
        ("the drum", 6.6, 7.0, HUM),
        ("ejecting", 7.2, 7.95, MOTOR),
        ("a deck that has run down", 10.5, 10.9, SILENT),
    ] {
        let level = level_db(&samples, from_s, to_s);
        assert!((lowest..highest).contains(&level), "{what}: {level} dB");
    }
    assert!(samples.iter().all(|sample| sample.unsigned_abs() < 16_384));
}

#[test]
fn the_speakers_wav_is_the_same_whether_or_not_the_mechanism_is_written_too() {
    let folder = Folder::new();
    let run = "run tv --channel 2 --fields 30";
    for options in ["--wav alone.wav", "--wav both.wav --mechanism-wav a.wav"] {
        folder.overscan(&format!("{run} {options}")).succeeded();
    }
    assert!(folder.read("alone.wav") == folder.read("both.wav"));

    let mechanism = folder.sound("a.wav");
    assert_eq!(mechanism.len(), folder.sound("alone.wav").len());
    assert!(level_db(&mechanism, 0.0, 0.4) > -30.0);
}

#[test]
fn the_zoom_is_heard_while_its_key_is_held() {
    let scenario = r#"Scenario(steps: [WaitMs(1500), Hold(key: "ZoomIn", ms: 1000), WaitMs(800)])"#;
    let folder = Folder::new();
    folder.write("zoom.ron", scenario);
    folder
        .overscan("run camcorder --script zoom.ron --mechanism-wav a.wav")
        .succeeded();
    let samples = folder.sound("a.wav");
    let drum = level_db(&samples, 1.0, 1.5);
    assert!(level_db(&samples, 1.7, 2.5) > drum + 6.0);
    assert!(level_db(&samples, 2.9, 3.3) < drum + 1.0);
}

#[test]
fn a_video_has_the_mechanism_in_its_sound_only_if_that_is_asked_for() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let level_with = |option: &str| {
        let folder = Folder::new();
        let scene = r#"Scene(
            parts: {"sunset": Source, "screen": Tube, "encoder": Encoder, "speaker": Speaker, "deck": Deck(ejected: true)},
            video: [["sunset", "screen"], ["sunset", "encoder", "speaker"]],
        )"#;
        folder.write("a.ron", scene);
        folder.write(
            "b.ron",
            "Scenario(steps: [InsertCassette(), WaitFields(20)])",
        );
        let run = format!("run a.ron --script b.ron --video a.mp4 --wav speaker.wav {option}");
        folder.overscan(&run).succeeded();
        assert!(
            folder
                .sound("speaker.wav")
                .iter()
                .all(|&sample| sample == 0)
        );
        let convert = "-v error -i a.mp4 -ac 1 -ar 47203 a.wav";
        folder.tool("ffmpeg", convert).succeeded();
        level_db(&folder.sound("a.wav"), 0.0, 0.3)
    };
    assert!(level_with("") < -80.0);
    assert!(level_with("--mechanism-volume 1") > -36.0);
}

#[test]
fn a_sound_that_cannot_be_written_is_refused() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("sbc --mechanism-wav a.wav", "no mechanism to hear"),
        ("tv --video a.mp4 --mechanism-volume 2", "from 0 to 1"),
        ("tv --video a.mp4 --mechanism-volume NaN", "from 0 to 1"),
        ("tv --video a.gif --mechanism-volume 1", "has no sound"),
        ("tv --mechanism-volume 1", "--video"),
    ] {
        folder.overscan(&format!("run {arguments}")).refused(cause);
    }
}
