//! Restoring a snapshot, and skipping pictures, change nothing that comes later.

use super::*;
use crate::machine::Demand;
use crate::machine::parts::{speaker, tube};
use crate::machine::running::WARM_UP;
use crate::machine::tools::displays;
use crate::video::Picture;
use crate::video::ntsc::Line;
use serde_json::{Map, Value};

/// What the firmware knows, and what the viewer sees.
#[derive(PartialEq)]
struct Outcome {
    report: Map<String, Value>,
    ram: Vec<u8>,
    picture: Picture,
}

impl Outcome {
    fn of(machine: &Machine) -> Self {
        Self {
            report: machine.report(),
            ram: ram(machine).into(),
            picture: tube::find(machine, None).unwrap().picture().clone(),
        }
    }
}

#[test]
fn a_restored_snapshot_runs_the_same_again() {
    let mut machine = built_in("tv");
    machine.set_demand(Demand::ALL);
    run_fields(&mut machine, 10);
    // The snapshot is taken in mid-picture, with a key's second byte on the wire.
    machine.run_until(machine.now() + Time::from_ms(5));
    tap_key(&mut machine, Key::Digit5);
    machine.run_until(machine.now() + Time::from_ns(1_500_000));
    let snapshot = machine.snapshot();

    let carry_on = |machine: &mut Machine| {
        // A snapshot has no picture, and the tube needs a whole field from its top.
        run_fields(machine, 2);
        let before_menu = Outcome::of(machine);
        tap_key(machine, Key::Menu);
        run_fields(machine, 12);
        let sound = speaker::sound_since(machine, Line(0)).unwrap();
        (before_menu, Outcome::of(machine), sound)
    };
    let first_time = carry_on(&mut machine);
    assert!(displays::find(&machine, None).unwrap().text()[0].contains("MENU"));
    machine.restore(&snapshot);
    assert!(carry_on(&mut machine) == first_time);
}

fn outcome_after_keys(keys: [Key; 3], demand: Demand) -> Outcome {
    let mut machine = built_in("tv");
    machine.set_demand(demand);
    for key in keys {
        tap_key(&mut machine, key);
        run_fields(&mut machine, 25);
    }
    machine.set_demand(Demand::ALL);
    machine.run_until(machine.now() + WARM_UP);
    Outcome::of(&machine)
}

#[test]
fn skipping_pictures_changes_neither_what_firmware_sees_nor_a_later_picture() {
    for last_key in [Key::Digit3, Key::Digit5] {
        let keys = [Key::Digit5, Key::VolumeUp, last_key];
        let skipped = outcome_after_keys(keys, Demand::default());
        let rendered = outcome_after_keys(keys, Demand::ALL);
        assert!(skipped == rendered);
    }
}
