//! What a reload and a reset keep: inputs that come during the build, and the user's footage.

use super::play;
use crate::devices::remote::Key;
use crate::host::export;
use crate::machine::Machine;
use crate::machine::parts::camera;
use crate::machine::parts::tube;
use crate::scene::Origin;
use crate::video::sources::Programme;
use crate::workbench::{Answer, Controller};
use std::path::{Path, PathBuf};

#[test]
fn an_input_during_a_rebuild_reaches_the_new_machine() {
    let mut controller = Controller::on_built_in("tv");
    controller.run_to_ms(100);
    controller.tap_key(Key::Menu);
    controller.run_to_ms(300);
    controller.reload();
    controller.tap_key(Key::Down);
    controller.finish_reload();
    assert!(
        controller.text().contains("▶CLOCK"),
        "{}",
        controller.text()
    );
}

#[test]
fn an_input_that_a_reset_undoes_during_a_rebuild_is_not_replayed() {
    let mut controller = Controller::on_built_in("tv");
    controller.run_to_ms(100);
    controller.tap_key(Key::Menu);
    controller.reload();
    controller.reset();
    controller.run_to_ms(100);
    controller.tap_key(Key::Mute);
    controller.finish_reload();
    let text = controller.text();
    assert!(text.contains("MUTE") && !text.contains("PICTURE"), "{text}");
}

/// Writes some picture into the folder.
fn picture_in(folder: &Path, controller: &Controller) -> PathBuf {
    let path = folder.join("holiday.png");
    let picture = tube::find(&controller.machine, None).unwrap().picture();
    export::write_png(&path, picture).unwrap();
    path
}

fn films_a_still(machine: &Machine) -> bool {
    matches!(camera::first(machine).unwrap().subject, Programme::Still(_))
}

#[test]
fn footage_stays_through_a_reset_a_reload_and_a_rewind_and_is_in_the_scenario() {
    let folder = tempfile::tempdir().unwrap();
    let mut controller = Controller::on_built_in("camcorder");
    controller.run_to_ms(10);
    controller
        .show(&picture_in(folder.path(), &controller))
        .unwrap();
    assert!(films_a_still(&controller.machine));
    assert!(films_a_still(&play(&controller.scenario().unwrap())));

    controller.go_to_first_instruction();
    assert!(!films_a_still(&controller.machine));
    controller.tap_key(Key::Info);
    assert!(films_a_still(&controller.machine));

    controller.reset();
    assert!(films_a_still(&controller.machine));

    controller.settings.starts_afresh_on_reload = true;
    controller.reload();
    controller.finish_reload();
    assert!(films_a_still(&controller.machine));
}

#[test]
fn changing_scene_asks_about_footage_and_can_take_it_along() {
    let folder = tempfile::tempdir().unwrap();
    let mut controller = Controller::on_built_in("tv");
    controller
        .show(&picture_in(folder.path(), &controller))
        .unwrap();
    controller.open(&Origin::built_in("camcorder")).unwrap();
    assert!(controller.pending_departure().is_some());
    assert!(camera::first(&controller.machine).is_err());

    let answer = Answer {
        keeps_footage: true,
        ..Answer::default()
    };
    controller.confirm_departure(answer).unwrap();
    assert!(films_a_still(&controller.machine));
}
