//! Nothing that is on a tape is lost to a rewind, a reload, a scenario or a change of scene.

use super::play;
use crate::devices::deck::{Condition, Deck, Tape};
use crate::host::tape::TapeFile;
use crate::machine::parts::deck;
use crate::scene::scenario::Action;
use crate::scene::{Changes, Origin};
use crate::time::Time;
use crate::video::vhs::Field;
use crate::workbench::{Answer, Controller};
use std::fs::{self, File};
use std::path::PathBuf;
use std::time::SystemTime;
use tempfile::TempDir;

/// A deck that is worked from a terminal.
const SCENE: &str = r#"Scene(
    parts: {"deck": Deck(length_s: 10), "editor": Terminal(baud: 38400, format: "8O1")},
    cables: [("editor", "deck")],
)"#;

// Sony's 9-pin commands, each with its checksum.
const STOP: [u8; 3] = [0x20, 0x00, 0x20];
const RECORD: [u8; 3] = [0x20, 0x02, 0x22];
const FAST_FORWARD: [u8; 3] = [0x20, 0x10, 0x30];

struct Bench {
    controller: Controller,
    folder: TempDir,
}

impl Bench {
    fn new(tape: Option<&str>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.ron");
        fs::write(&path, SCENE).unwrap();
        let changes = Changes {
            tape: tape.map(|name| folder.path().join(name)),
            ..Changes::default()
        };
        let controller = Controller::on(&Origin { path, changes });
        Self { controller, folder }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn deck(&self) -> &Deck {
        let (_, deck) = deck::all(&self.controller.machine).next().unwrap();
        deck
    }

    fn command(&mut self, command: [u8; 3], then_ms: u32) {
        self.controller.input(Action::Send {
            to: None,
            bytes: command.into(),
        });
        self.controller.run_for_ms(then_ms);
    }

    /// The deck takes a fifth of a second to start, so this records a few fields.
    fn record(&mut self) {
        self.command(RECORD, 300);
        self.command(STOP, 40);
    }

    fn reload(&mut self) {
        self.controller.reload();
        self.controller.finish_reload();
        assert!(self.controller.reload_error().is_none());
    }

    fn assert_file_is_not_written(&mut self, name: &str, work: impl FnOnce(&mut Self)) {
        let file = File::options().write(true).open(self.path(name)).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        work(self);
        let modified = file.metadata().unwrap().modified().unwrap();
        assert_eq!(modified, SystemTime::UNIX_EPOCH);
    }
}

/// The places on a tape that have a recording.
fn recorded_places(tape: &dyn Tape) -> Vec<u32> {
    let mut field = Field::default();
    let is_recorded = |&place: &u32| tape.read(place, &mut field) == Condition::Recorded;
    (0..tape.length()).filter(is_recorded).collect()
}

#[test]
fn a_reload_writes_nothing_and_leaves_a_new_tape_writable_at_the_same_place() {
    let mut bench = Bench::new(Some("take.tape"));
    bench.record();
    let position = bench.deck().transport.position;
    bench.assert_file_is_not_written("take.tape", Bench::reload);
    assert_eq!(bench.deck().transport.position, position);
    assert!(!bench.deck().is_protected());
    let notifications = bench.controller.notifications.take();
    assert_eq!(notifications[0].as_ref().unwrap(), "Reloaded");

    let before = recorded_places(&*bench.deck().cassette.tape).len();
    bench.record();
    assert!(recorded_places(&*bench.deck().cassette.tape).len() > before);
}

#[test]
fn a_reload_leaves_the_tape_where_it_was_although_pauses_are_cut_or_nothing_is_replayed() {
    for starts_afresh in [false, true] {
        let mut bench = Bench::new(None);
        bench.command(FAST_FORWARD, 400);
        bench.command(STOP, 40);
        bench.controller.input(Action::EjectCassette { part: None });
        bench.controller.run_for_ms(1100);
        let position = bench.deck().transport.position;
        assert!(position > 100.0);

        bench.controller.settings.starts_afresh_on_reload = starts_afresh;
        bench.reload();
        assert_eq!(bench.deck().transport.position, position);
        assert_eq!(bench.deck().transport.describe(), "empty");
    }
}

#[test]
fn a_recording_goes_on_through_a_reload_with_no_gap() {
    let mut bench = Bench::new(None);
    bench.command(RECORD, 330);
    let position = bench.deck().transport.position;
    bench.reload();
    assert_eq!(bench.deck().transport.position, position);
    bench.controller.run_for_ms(50);

    let places = recorded_places(&*bench.deck().cassette.tape);
    let end = bench.deck().transport.position as u32;
    assert!(f64::from(end) > position);
    assert_eq!(places, Vec::from_iter(0..end));
}

#[test]
fn going_through_the_past_again_writes_nothing_but_a_new_future_does() {
    let mut bench = Bench::new(Some("take.tape"));
    bench.record();
    bench.assert_file_is_not_written("take.tape", |bench| {
        bench.controller.go_to(Time::from_ms(260));
        bench.controller.run_to_ms(400);
    });

    let before = recorded_places(&*bench.deck().cassette.tape).len();
    bench.controller.go_to(Time::from_ms(260));
    bench.command(RECORD, 120);
    assert!(recorded_places(&*bench.deck().cassette.tape).len() > before);
}

#[test]
fn a_reload_after_going_back_into_a_recording_does_not_record_over_it() {
    let mut bench = Bench::new(Some("take.tape"));
    bench.record();
    bench.assert_file_is_not_written("take.tape", |bench| {
        bench.controller.go_to(Time::from_ms(260));
        bench.reload();
        bench.controller.run_for_ms(400);
    });
}

#[test]
fn after_a_reload_a_tape_that_was_moved_away_is_left_alone() {
    let mut bench = Bench::new(Some("take.tape"));
    bench.record();
    fs::rename(bench.path("take.tape"), bench.path("keep.tape")).unwrap();
    bench.assert_file_is_not_written("keep.tape", |bench| {
        bench.reload();
        bench.record();
    });
    assert!(bench.path("take.tape").exists());
}

#[test]
fn a_saved_scenario_records_as_the_user_did_but_not_on_their_tape() {
    let mut bench = Bench::new(Some("take.tape"));
    bench.record();
    bench.assert_file_is_not_written("take.tape", |bench| {
        let machine = play(&bench.controller.scenario().unwrap());
        let (_, deck) = deck::all(&machine).next().unwrap();
        assert!(deck.transport.position > 0.0);
        assert_eq!(deck.transport.position, bench.deck().transport.position);
    });
}

#[test]
fn a_temporary_recording_is_not_left_without_asking_until_it_is_saved() {
    let mut bench = Bench::new(None);
    bench.record();
    bench.reload();
    let places = recorded_places(&*bench.deck().cassette.tape);
    assert!(!places.is_empty());

    let controller = &mut bench.controller;
    controller.open(&Origin::built_in("sbc")).unwrap();
    assert_eq!(controller.scene_name(), "scene");
    controller.cancel_departure();
    controller.close();
    assert!(controller.pending_departure().is_some() && !controller.is_closed());
    controller.cancel_departure();

    let path = bench.path("saved.tape");
    let tapes = &bench.controller.tapes;
    tapes.save_recordings(|| path.clone()).unwrap();
    let saved = TapeFile::open(Some(&path), 1, false).unwrap();
    assert_eq!(recorded_places(&saved), places);
    bench.controller.close();
    assert!(bench.controller.is_closed());
}

#[test]
fn closing_in_the_middle_of_a_recording_records_no_more() {
    let mut bench = Bench::new(None);
    bench.command(RECORD, 300);
    let controller = &mut bench.controller;
    controller.close();
    controller.confirm_departure(Answer::default()).unwrap();
    controller.run_until(Time::from_ms(400));
    assert!(!controller.has_unsaved_recording());
}

#[test]
fn a_recording_outlasts_its_deck_and_a_failed_save_but_can_be_discarded() {
    let mut bench = Bench::new(None);
    bench.record();
    fs::write(
        bench.path("scene.ron"),
        SCENE.replace("\"deck\"", "\"vtr\""),
    )
    .unwrap();
    bench.reload();
    let nowhere = bench.path("no-such-folder/saved.tape");
    let controller = &mut bench.controller;
    assert!(
        controller
            .tapes
            .save_recordings(|| nowhere.clone())
            .is_err()
    );
    assert!(controller.has_unsaved_recording());

    controller.close();
    controller.confirm_departure(Answer::default()).unwrap();
    assert!(controller.is_closed() && !controller.has_unsaved_recording());
}
