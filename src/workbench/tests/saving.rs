//! Every saved scenario plays back to the same machine, and no control is left held.

use super::play;
use crate::devices::remote::Key;
use crate::machine::Machine;
use crate::machine::parts::camera;
use crate::machine::parts::memory;
use crate::machine::parts::remote;
use crate::scene::Origin;
use crate::scene::scenario::Action;
use crate::time::Time;
use crate::workbench::Controller;
use crate::workbench::debugger::Stride;
use proptest::prelude::*;
use serde_json::{Value, json};

/// All that the firmware can see, and all that it has done.
fn state(machine: &Machine) -> Value {
    let cpu = machine.cpu(None).unwrap();
    json!({
        "time": machine.now().0,
        "parts": machine.report(),
        "registers": format!("{:?}", cpu.registers()),
        "ram": format!("{:02X?}", &memory::bytes(machine, "ram").unwrap()[..0x400]),
    })
}

/// Saves a scenario and plays it, which must leave a machine like the controller's at the end of its line.
fn assert_replays(controller: &mut Controller) {
    let text = controller.scenario().unwrap();
    let end = controller.timeline.next_boundary(&controller.machine);
    controller.resume();
    controller.run_until(end);
    assert_eq!(state(&play(&text)), state(&controller.machine), "{text}");
}

fn set_x(controller: &mut Controller, value: u8) {
    let registers = controller.cpu().registers();
    controller.input(Action::SetRegisters {
        cpu: None,
        pc: registers.pc,
        a: registers.a,
        x: value,
        y: registers.y,
        s: registers.s,
        p: registers.p,
        after_ns: 0,
    });
    assert_eq!(controller.cpu().registers().x, value);
}

/// Runs on past everything that the machine has done, and long enough for the remote to fall silent.
fn assert_no_key_is_down(controller: &mut Controller) {
    controller.resume();
    controller.run_until(controller.timeline.frontier() + Time::from_ms(1));
    // The remote may have a backlog of presses, which it sends at up to 160 ms each.
    for _ in 0..16 {
        if remote::key_being_sent(&controller.machine).is_none() {
            return;
        }
        controller.run_for_ms(170);
    }
    panic!("{:?} is stuck", remote::key_being_sent(&controller.machine));
}

#[test]
fn registers_that_a_scenario_sets_in_its_first_step_outlast_the_reset_sequence() {
    // At $0200 the processor finds `STA $10` and then a branch to itself.
    play(
        r#"Scenario(scene: "sbc", steps: [
            SetRegisters(pc: 0x0200, a: 0x5A, x: 0, y: 0, s: 255, p: 0x24),
            Poke(at: "$0200", bytes: [0x85, 0x10, 0x80, 0xFE]),
            ExpectMemory(part: "ram", offset: 0x10, bytes: [0x5A], within_ms: 1),
        ])"#,
    );
}

#[test]
fn a_register_edit_is_played_at_the_same_instruction() {
    let mut controller = Controller::on_built_in("sbc");
    controller.go_to(Time::from_ns(123_456));
    set_x(&mut controller, 0xA5);
    controller.run_to_ms(20);
    assert_replays(&mut controller);
}

#[test]
fn an_edit_at_the_very_start_of_a_line_is_seen_at_once() {
    let mut controller = Controller::on_program();
    let mut lines = 1..;
    while controller.timeline.is_halted() || controller.position() == Time::ZERO {
        controller.go_to(Time::LINE * lines.next().unwrap());
    }
    set_x(&mut controller, 0x5A);
}

#[test]
fn a_scenario_that_was_saved_with_the_host_attached_has_the_hosts_terminal() {
    let mut origin = Origin::built_in("sbc");
    origin.changes.hosts.push("acia".into());
    let mut controller = Controller::on(&origin);
    controller.run_to_ms(30);
    controller.input(Action::Send {
        to: Some("host on acia".into()),
        bytes: b"?\r".into(),
    });
    controller.run_to_ms(60);
    assert_replays(&mut controller);
}

#[test]
fn a_key_that_is_released_at_a_breakpoint_stays_up_through_an_edit() {
    let mut controller = Controller::on_built_in("tv");
    controller.press_key(Key::VolumeUp);
    controller.run_to_ms(50);
    controller.go_to(Time::from_ms(40));
    controller.release_key(Key::VolumeUp);
    let x = controller.cpu().registers().x;
    set_x(&mut controller, x);
    assert_no_key_is_down(&mut controller);
}

#[test]
fn a_key_that_is_released_before_the_moment_of_its_press_comes_up_and_keeps_the_future() {
    let mut controller = Controller::on_built_in("tv");
    controller.run_to_ms(100);
    controller.press_key(Key::Menu);
    controller.run_to_ms(200);
    controller.go_to(Time::from_ms(50));
    controller.release_key(Key::Menu);
    assert_no_key_is_down(&mut controller);
    assert!(controller.text().contains("PICTURE"));
}

#[test]
fn a_stick_that_was_pushed_at_the_moment_gone_back_to_does_not_pan_for_ever() {
    let mut controller = Controller::on_built_in("camcorder");
    controller.pan([1.0, 0.0]);
    controller.run_to_ms(20);
    controller.pan([0.0, 0.0]);
    controller.go_to(Time::from_ms(10));
    controller.input(Action::Battery(50));
    controller.run_to_ms(30);
    let camera = camera::first(&controller.machine).unwrap();
    assert_eq!(camera.optics.situation.panning, [0.0, 0.0]);
}

/// Something that a user does.
#[derive(Clone, Debug)]
enum Deed {
    Run { microseconds: u64 },
    Press(Key),
    Release(Key),
    Rewind { percent: u64 },
    StepIn,
    StepBack,
    SetX(u8),
    Poke { address: u8, byte: u8 },
    StartReload,
    FinishReload,
    Reset,
}

const KEYS: &[Key] = &[Key::Menu, Key::Down, Key::Ok, Key::VolumeUp, Key::Record];

fn deeds() -> impl Strategy<Value = Deed> {
    prop_oneof![
        6 => (0..300_000_u64).prop_map(|microseconds| Deed::Run { microseconds }),
        4 => prop::sample::select(KEYS).prop_map(Deed::Press),
        3 => prop::sample::select(KEYS).prop_map(Deed::Release),
        3 => (50..=100_u64).prop_map(|percent| Deed::Rewind { percent }),
        1 => Just(Deed::StepIn),
        1 => Just(Deed::StepBack),
        2 => any::<u8>().prop_map(Deed::SetX),
        2 => any::<(u8, u8)>().prop_map(|(address, byte)| Deed::Poke { address, byte }),
        1 => Just(Deed::StartReload),
        1 => Just(Deed::FinishReload),
        1 => Just(Deed::Reset),
    ]
}

fn perform(controller: &mut Controller, deed: Deed) {
    match deed {
        Deed::Run { microseconds } => {
            controller.resume();
            controller.run_until(controller.machine.now() + Time::from_ns(microseconds * 1000));
        }
        Deed::Press(key) => controller.press_key(key),
        Deed::Release(key) => controller.release_key(key),
        Deed::Rewind { percent } => {
            controller.go_to(controller.timeline.frontier() / 100 * percent)
        }
        Deed::StepIn => {
            controller.step(Stride::In);
            controller.run_until(controller.machine.now() + Time::FIELD);
        }
        Deed::StepBack => controller.step_back(),
        Deed::SetX(value) => {
            controller.go_to(controller.position() + Time::LINE);
            set_x(controller, value);
        }
        Deed::Poke { address, byte } => controller.input(Action::Poke {
            cpu: None,
            at: format!("${address:02X}"),
            bytes: vec![byte],
            after_ns: 0,
        }),
        Deed::StartReload if !controller.is_reloading() => controller.reload(),
        Deed::StartReload | Deed::FinishReload => controller.finish_reload(),
        Deed::Reset => controller.reset(),
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(16))]
    #[test]
    fn whatever_was_done_plays_again_to_the_same_state_and_leaves_no_key_down(
        scene in prop::sample::select(&["tv", "tv", "camcorder"]),
        deeds in prop::collection::vec(deeds(), 8..20),
    ) {
        let mut controller = Controller::on_built_in(scene);
        for deed in deeds {
            perform(&mut controller, deed);
        }
        controller.finish_reload();
        assert_replays(&mut controller);

        for &key in KEYS {
            controller.release_key(key);
        }
        assert_no_key_is_down(&mut controller);
    }
}
