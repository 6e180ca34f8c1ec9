//! The part in `examples/own_part.rs`, which uses only the public API.

#[allow(dead_code, reason = "the example's `main` is not run here")]
#[path = "../../../examples/own_part.rs"]
mod example;

use super::*;
use crate::machine::tools::{definitions, inspector};
use crate::machine::{AddParts, FieldError, Logic, Part, PartBuilder, Phase};
use crate::scene::Origin;
use crate::workbench::Controller;
use bevy_app::App;
use example::{BeepLog, buzzer_plugin};
use serde_json::json;

fn open_example() -> Scene {
    let mut changes = Changes::default();
    changes.plugins.push(buzzer_plugin);
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/own_part/scene.ron").into();
    Origin { path, changes }.open().unwrap()
}

fn inspector_row(machine: &Machine, name: &str) -> String {
    let rows = inspector::inspect(machine, "buzzer").0;
    let (_, value) = rows.into_iter().find(|(row, _)| row == name).unwrap();
    value
}

fn logged_beeps(machine: &Machine) -> u32 {
    let buzzer = machine.part("buzzer").unwrap();
    buzzer.get::<BeepLog>().unwrap().count
}

// The firmware plays 100 cycles at 500 Hz, 1000 Hz and 2000 Hz, which take 200, 100 and 50 ms.

#[test]
fn firmware_drives_the_part_and_it_is_in_the_report_the_inspector_and_the_definitions() {
    let mut machine = open_example().machine;
    machine.run_until(Time::from_ms(250));
    assert_eq!(machine.report()["buzzer"], json!({"hz": 1000, "beeps": 2}));
    assert_eq!(logged_beeps(&machine), 2);

    assert!(inspector::inspectable(&machine).contains(&"buzzer"));
    assert_eq!(inspector_row(&machine, "Pitch"), "$0A  1000 Hz");
    assert_eq!(inspector_row(&machine, "Tone"), "on");
    assert_eq!(inspector_row(&machine, "At"), "$8000-$8001");

    let sections = definitions::sections(&machine).unwrap();
    let names: Vec<_> = sections[0]
        .definitions
        .iter()
        .map(|definition| &definition.name)
        .collect();
    assert_eq!(names, ["BUZZER", "BUZZER_PITCH", "BUZZER_CONTROL"]);
}

#[test]
fn the_part_and_its_systems_state_survive_a_rewind() {
    let mut controller = Controller::new(open_example(), Vec::new(), ());
    controller.run_until(Time::from_ms(1200));
    let first_time = controller.machine.report();
    assert_eq!(first_time["buzzer"], json!({"hz": 2000, "beeps": 3}));

    controller.go_to(Time::from_ms(100));
    let machine = &controller.machine;
    assert_eq!(machine.report()["buzzer"], json!({"hz": 500, "beeps": 1}));
    assert_eq!(inspector_row(machine, "Tone"), "on");
    assert_eq!(logged_beeps(machine), 1);

    controller.resume();
    controller.run_until(Time::from_ms(1200));
    assert_eq!(controller.machine.report(), first_time);
    assert_eq!(logged_beeps(&controller.machine), 3);
}

#[test]
fn the_parts_warning_names_its_instruction_and_a_scene_can_allow_it() {
    let code = [&[LDA_IMMEDIATE, 1, STA, 0x01, 0x80][..], &HALT].concat();
    let warnings_with = |links| {
        let board = TestBoard {
            parts: r#""buzzer": Buzzer(at: 0x8000)"#,
            links,
            code: &code,
            handler: &[],
        };
        let mut machine = board.build_with(buzzer_plugin);
        machine.run_line();
        let warnings = machine
            .warnings()
            .map(|(_, warning)| (warning.code, warning.pc));
        warnings.collect::<Vec<_>>()
    };
    assert_eq!(warnings_with(""), [("buzzer-no-pitch", Some(0xFF02))]);
    assert_eq!(warnings_with(r#"allow: ["buzzer.buzzer-no-pitch"]"#), []);
}

#[test]
fn mistakes_in_its_description_get_the_same_errors_as_a_built_in_parts() {
    let error_for = |part: &str| {
        let text = format!(r#"Scene(parts: {{"cpu": R65C02, "b": {part}}})"#);
        with_plugin(&text, buzzer_plugin).err().unwrap().to_string()
    };
    assert_eq!(
        error_for("Buzer(at: 0)"),
        "scene.ron:1:40: there is no kind of part `Buzer`; did you mean `Buzzer`?"
    );
    assert!(error_for("Buzzer").ends_with("the field `at` is missing"));
    assert_eq!(
        error_for("Buzzer(at: 0xFFFF)"),
        "scene.ron:1:42: part `b`: $2 bytes at $FFFF reach beyond $FFFF"
    );
}

#[test]
fn a_chip_that_would_never_run_is_refused() {
    #[derive(Clone, serde::Deserialize)]
    struct Listener {}

    impl Logic for Listener {
        const INPUTS: &[&str] = &["in"];
    }

    impl Part for Listener {
        fn build(self, part: &mut PartBuilder) -> std::result::Result<(), FieldError> {
            part.chip(self);
            Ok(())
        }
    }

    let forgetful = |app: &mut App| {
        app.add_part::<Listener>("Listener");
    };
    let error = with_plugin(r#"Scene(parts: {"a": Listener})"#, forgetful)
        .err()
        .unwrap();
    assert!(
        error
            .to_string()
            .ends_with("would never run; its plugin needs `add_chip`")
    );
}

#[test]
#[should_panic(expected = "never gets past the time that `next_event` gives")]
fn a_chip_that_never_advances_is_named_and_does_not_hang_the_program() {
    #[derive(Clone, serde::Deserialize)]
    struct Stuck {}

    impl Logic for Stuck {
        fn next_event(&self) -> Time {
            Time::from_ns(1)
        }
    }

    impl Part for Stuck {
        fn build(self, part: &mut PartBuilder) -> std::result::Result<(), FieldError> {
            part.chip(self);
            Ok(())
        }
    }

    let plugin = |app: &mut App| {
        app.add_part::<Stuck>("Stuck")
            .add_chip::<Stuck>(Phase::Input);
    };
    let mut machine = with_plugin(r#"Scene(parts: {"a": Stuck})"#, plugin).unwrap();
    machine.run_line();
}
