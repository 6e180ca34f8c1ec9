//! The shelf: changing cassettes loses no recording.

use super::play;
use crate::devices::deck::Deck;
use crate::devices::remote::Key;
use crate::scene::scenario::Action;
use crate::workbench::Controller;
use std::path::Path;

const BARS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/v1/bars.tape");
/// A deck ejects in one second, and loads in one and a half.
const CHANGING_MS: u32 = 3000;

impl Controller {
    fn deck_now(&self) -> &Deck {
        self.machine.chip::<Deck>(None).unwrap()
    }

    fn file_in_deck(&self) -> Option<&Path> {
        self.deck_now().cassette.tape.file()
    }

    /// Runs as the window does, which polls between its frames.
    fn wait_for_the_change(&mut self) {
        for _ in 0..CHANGING_MS / 100 {
            self.run_for_ms(100);
            self.poll();
        }
    }
}

/// A camcorder that is in the middle of a recording.
fn recording() -> Controller {
    let mut controller = Controller::on_built_in("camcorder");
    controller.run_for_ms(300);
    controller.tap_key(Key::Record);
    while !controller.has_unsaved_recording() {
        controller.run_for_ms(20);
    }
    controller
}

#[test]
fn a_recording_stays_on_the_shelf_wound_as_it_was_while_another_tape_plays() {
    let mut controller = recording();
    let first = controller.chosen_cassette().unwrap().clone();
    controller.open_tape(BARS.as_ref()).unwrap();
    let position = controller.deck_now().transport.position;
    controller.wait_for_the_change();
    assert_eq!(controller.file_in_deck(), Some(BARS.as_ref()));
    assert!(controller.deck_now().is_protected());
    assert!(controller.has_unsaved_recording());

    // The tape in the deck stays there through a reload and a reset, and the other stays on the shelf.
    controller.reload();
    controller.finish_reload();
    controller.reset();
    assert_eq!(controller.file_in_deck(), Some(BARS.as_ref()));
    let replayed = play(&controller.scenario().unwrap());
    let replayed_deck = replayed.chip::<Deck>(None).unwrap();
    assert!(
        replayed_deck
            .cassette
            .tape
            .file()
            .unwrap()
            .ends_with("bars.tape")
    );
    let labels = controller.cassettes();
    let labels: Vec<_> = labels
        .iter()
        .map(|tape| controller.label_of(tape))
        .collect();
    assert_eq!(labels, ["Tape 1", "bars"]);

    controller.load_cassette(&first);
    controller.wait_for_the_change();
    assert!(controller.is_in_deck(&first));
    assert_eq!(controller.deck_now().transport.position, position);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("holiday.tape");
    controller.save_cassette_as(&path).unwrap();
    assert!(!controller.has_unsaved_recording());
    assert_eq!(controller.label_of(&first), "holiday");
    assert!(controller.save_cassette_as(&path).is_err());
    controller.open_tape(&path).unwrap();
    assert_eq!(controller.cassettes().len(), 2);
}

#[test]
fn a_cassette_from_the_shelf_stays_protected_through_a_reset() {
    let mut controller = recording();
    controller.load_blank_cassette().unwrap();
    controller.wait_for_the_change();
    controller.input(Action::EjectCassette { part: None });
    controller.wait_for_the_change();
    controller.input(Action::InsertCassette {
        part: None,
        write_protect: true,
    });
    controller.reset();
    assert!(controller.deck_now().is_protected());
}

#[test]
fn a_cassette_that_is_added_during_a_reload_is_not_dropped_by_it() {
    let mut controller = Controller::on_built_in("camcorder");
    controller.reload();
    controller.open_tape(BARS.as_ref()).unwrap();
    controller.finish_reload();
    assert_eq!(controller.cassettes().len(), 2);
}

#[test]
fn a_file_that_is_no_tape_leaves_the_deck_alone() {
    let mut controller = Controller::on_built_in("camcorder");
    for name in ["missing.tape", "Cargo.toml", "src"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        let error = controller.open_tape(&path).unwrap_err().to_string();
        assert!(error.contains(name), "{error}");
    }
    assert_eq!(controller.cassettes().len(), 1);
    assert_eq!(controller.deck_now().transport.describe(), "stop");
}

#[test]
fn a_thumbnail_has_the_colours_of_the_bars() {
    let mut controller = Controller::on_built_in("camcorder");
    controller.stock_shelf([Path::new(BARS)].into_iter());
    let [blank, bars] = &controller.cassettes()[..] else {
        panic!("the shelf should have two cassettes");
    };
    assert!(blank.thumbnail().is_none());
    let picture = bars.thumbnail().unwrap();
    // SMPTE's bars are at 75% of white.
    let expected = [
        [1, 1, 1],
        [1, 1, 0],
        [0, 1, 1],
        [0, 1, 0],
        [1, 0, 1],
        [1, 0, 0],
        [0, 0, 1],
    ];
    for (bar, channels) in expected.into_iter().enumerate() {
        let found = picture.rgb((2 * bar + 1) * picture.width() / 14, 20);
        for (level, is_on) in found.into_iter().zip(channels) {
            assert!(level.abs_diff(191 * is_on) < 24, "bar {bar} is {found:?}");
        }
    }
}
