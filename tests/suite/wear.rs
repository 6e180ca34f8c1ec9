//! A deck's `wear` and `halo`, as scenes and scenarios set them.

use crate::support::{Folder, ROOT, is_near};
use image::{GenericImageView, RgbaImage};

/// These are the 9-pin protocol's commands. The deck takes 12 fields to start.
const RECORD: &str = "Send(bytes: [0x20, 2, 0x22])";
const PLAY: &str = "Send(bytes: [0x20, 1, 0x21])";
const STOP: &str = "Send(bytes: [0x20, 0, 0x20])";

const HEADER_BYTES: usize = 32;
const FIELD_BYTES: usize = 117_267;
const JOIN_MARK: u8 = 128;

/// Runs a deck that has the test card and a tone at its input, and returns the last picture at its output.
fn run_deck(folder: &Folder, fields: &str, steps: &str) -> RgbaImage {
    let scene = format!(
        r#"Scene(
            parts: {{
                "card": Source(picture: TestCard, sound: Tone(440)), "encoder": Encoder, "speaker": Speaker,
                "terminal": Terminal(baud: 38400, format: "8O1"), "deck": Deck({fields}),
            }},
            cables: [("terminal", "deck")],
            video: [["card", "encoder", "deck", "speaker"]],
        )"#
    );
    folder.write("deck.ron", scene);
    folder.write("steps.ron", format!("Scenario(steps: [{steps}])"));
    let outputs = "--tape a.tape --overwrite --tap deck --png a.png --wav a.wav";
    folder
        .overscan(&format!("run deck.ron --script steps.ron {outputs}"))
        .succeeded();
    folder.picture("a.png")
}

/// The reference is a strip of what the program gave for the same run before decks had these settings. It takes in
/// the band of bad tracking and the head switch.
#[test]
fn a_deck_that_sets_neither_plays_as_it_always_did() {
    let steps = format!(
        "{RECORD}, WaitFields(30), {STOP}, WaitFields(2), SetCassette(field: 0), {PLAY}, WaitFields(20)"
    );
    let played = run_deck(&Folder::new(), "tracking: 0.3", &steps);
    let released = image::open(format!("{ROOT}/tests/released/tape.png")).unwrap();
    for (x, y, expected) in released.into_rgb8().enumerate_pixels() {
        assert!(is_near(played[(360 + x, y)], expected.0, 1), "{x}, {y}");
    }
}

#[test]
fn a_scene_and_a_step_set_the_same_things_and_neither_changes_the_tape() {
    let outcome = |fields: &str, step: &str| {
        let folder = Folder::new();
        let picture = run_deck(&folder, fields, &format!("{step} {RECORD}, WaitFields(20)"));
        (picture, folder.sound("a.wav"), folder.read("a.tape"))
    };
    let (new_picture, new_sound, new_tape) = outcome("", "");
    for (setting, changes_sound) in [("wear: 0.6", true), ("halo: 0.6", false)] {
        let from_scene = outcome(setting, "");
        assert!(from_scene == outcome("", &format!("SetDeck({setting}),")));
        let (picture, sound, tape) = from_scene;
        assert!(picture != new_picture, "{setting}");
        assert_eq!(sound != new_sound, changes_sound, "{setting}");
        assert!(tape == new_tape, "{setting}");
    }
}

#[test]
fn a_recording_within_another_has_a_join_at_each_end_which_shows_only_with_wear() {
    let folder = Folder::new();
    let steps = format!(
        "{RECORD}, WaitFields(100), {STOP}, WaitFields(2),
        SetCassette(field: 40), {RECORD}, WaitFields(40), {STOP}, WaitFields(2)"
    );
    run_deck(&folder, "", &steps);
    let tape = folder.read("a.tape");
    let mut joins = Vec::new();
    for (place, field) in tape[HEADER_BYTES..].chunks(FIELD_BYTES).enumerate() {
        if field[0] & JOIN_MARK != 0 {
            joins.push(place);
        }
    }
    assert!(matches!(joins[..], [40, 66..=69]), "{joins:?}");

    // Twenty fields after a join, its band crosses the middle of the picture. Both runs end at the same time.
    let middle_after = |fields: &str, start: u32| {
        let steps = format!("SetCassette(field: {start}), {PLAY}, WaitFields(34)");
        let picture = run_deck(&folder, fields, &steps);
        picture.view(100, 225, 500, 30).to_image()
    };
    let disturbance = |fields: &str| {
        let at_join = middle_after(fields, 38);
        let elsewhere = middle_after(fields, 2);
        let differences = std::iter::zip(at_join.iter(), elsewhere.iter());
        let count = differences.filter(|(a, b)| a.abs_diff(**b) > 30).count();
        count as f64 / at_join.len() as f64
    };
    assert!(disturbance("") < 0.01);
    assert!(disturbance("wear: 0.8") > 0.25);
}

#[test]
fn an_amount_outside_0_to_1_is_refused() {
    let folder = Folder::new();
    for name in ["wear", "halo"] {
        for amount in ["-0.1", "1.5", "NaN", "inf"] {
            let cause = format!("`{name}` must be from 0 to 1");
            let scene = format!(r#"Scene(parts: {{"deck": Deck({name}: {amount})}})"#);
            folder.write("a.ron", scene);
            folder
                .overscan("run a.ron")
                .said("a.ron:1:")
                .refused(&cause);

            let step = format!("SetDeck({name}: {amount})");
            folder.write("b.ron", format!("Scenario(steps: [{step}])"));
            let ran = folder.overscan("run studio --script b.ron");
            ran.said("b.ron:1:").refused(&cause);
        }
    }
}
