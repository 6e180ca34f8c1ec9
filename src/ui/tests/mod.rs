//! The controls, in an app with no window.

mod gamepad;

use super::bindings::{Action, Bindings, PadTable};
use super::controls;
use super::designer::{self, Designer, Desk};
use super::input::{Pressed, Request};
use super::instruments::Instruments;
use super::simulation::{Controller, Simulation};
use super::toolbar::FirstScene;
use super::workspace::Workspace;
use crate::devices::remote::{Key, Remote};
use crate::machine::parts::camera;
use crate::machine::tools::displays;
use crate::machine::tools::probe::Probe;
use crate::scene::Origin;
use crate::scene::document::Document;
use crate::time::Time;
use bevy::input::gamepad::*;
use bevy::input::{InputPlugin, keyboard};
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use std::time::Duration;

const FRAME_MS: u64 = 20;

/// The window's controls, with one gamepad plugged in.
struct Rig {
    app: App,
    pad: Entity,
}

impl Rig {
    fn new(scene: &str) -> Self {
        let scene = Origin::built_in(scene).open().unwrap();
        let first_scene = FirstScene(scene.origin.clone());
        let controller = Controller::new(scene, Vec::new(), Instruments::default());
        let frame = Duration::from_millis(FRAME_MS);
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, InputPlugin, controls));
        app.insert_resource(TimeUpdateStrategy::ManualDuration(frame));
        app.insert_resource(Bindings::usual());
        app.insert_resource(first_scene);
        app.insert_resource(Simulation(controller));
        app.insert_resource(Designer { desk: None });
        let pad = app.world_mut().spawn_empty().id();

        let mut rig = Self { app, pad };
        rig.wait(200);
        rig.connect(GamepadConnection::Connected {
            name: "Pad".into(),
            vendor_id: None,
            product_id: None,
        });
        rig
    }

    fn send(&mut self, message: impl Message) {
        self.app.world_mut().write_message(message);
    }

    fn connect(&mut self, connection: GamepadConnection) {
        self.send(GamepadConnectionEvent::new(self.pad, connection));
        self.wait(FRAME_MS);
    }

    fn button(&mut self, button: GamepadButton, value: f32) {
        let event = RawGamepadButtonChangedEvent::new(self.pad, button, value);
        self.send(RawGamepadEvent::Button(event));
    }

    fn axis(&mut self, axis: GamepadAxis, value: f32) {
        let event = RawGamepadAxisChangedEvent::new(self.pad, axis, value);
        self.send(RawGamepadEvent::Axis(event));
    }

    fn request(&mut self, action: Action) {
        self.send(Request::start(action));
    }

    fn wait(&mut self, ms: u64) {
        for _ in 0..ms / FRAME_MS {
            self.app.update();
        }
    }

    /// How many milliseconds the machine runs for while the wall clock goes on by `ms`.
    fn simulated_ms_in(&mut self, ms: u64) -> f64 {
        let before = self.controller().machine.now();
        self.wait(ms);
        let passed = self.controller().machine.now() - before;
        (passed.as_seconds() * 1e3).round()
    }

    fn controller(&self) -> &Controller {
        self.app.world().resource::<Simulation>()
    }

    fn controller_mut(&mut self) -> &mut Controller {
        let world = self.app.world_mut();
        world.resource_mut::<Simulation>().into_inner()
    }

    fn text(&self, line: usize) -> String {
        let lines = displays::find(&self.controller().machine, None)
            .unwrap()
            .text();
        lines[line].trim().into()
    }
}

impl Drop for Rig {
    /// A recording would otherwise be saved in the current folder.
    fn drop(&mut self) {
        self.controller().tapes.abandon_recordings();
    }
}

#[test]
fn a_button_tapped_within_one_frame_reaches_the_firmware_and_so_does_a_stick() {
    let mut rig = Rig::new("tv");
    rig.button(GamepadButton::North, 1.0);
    rig.button(GamepadButton::North, 0.0);
    rig.wait(200);
    assert_eq!(rig.text(0), "MENU");
    assert_eq!(rig.text(1), "▶PICTURE");

    // The stick wavers about the threshold, and leans to one side. It is still one press of Down.
    rig.axis(GamepadAxis::LeftStickX, 0.3);
    for value in [-0.5, -0.7, -0.55, -0.7, -0.55, 0.0] {
        rig.axis(GamepadAxis::LeftStickY, value);
        rig.wait(FRAME_MS);
    }
    rig.wait(400);
    assert_eq!(rig.text(2), "▶CLOCK");
}

#[test]
fn a_held_button_repeats_until_the_gamepad_is_unplugged() {
    let mut rig = Rig::new("tv");
    rig.button(GamepadButton::RightTrigger2, 1.0);
    // Frames go out at 0, 108, 216, 324, 432 and 540 ms. The firmware ignores the first two repeats.
    rig.wait(600);
    rig.connect(GamepadConnection::Disconnected);
    rig.wait(600);
    assert_eq!(rig.text(4), "VOLUME    16");
}

#[test]
fn pause_speed_and_reset_govern_simulated_time() {
    let mut rig = Rig::new("tv");
    rig.request(Action::PauseMachine);
    assert_eq!(rig.simulated_ms_in(200), 0.0);
    rig.request(Action::PauseMachine);
    assert_eq!(rig.simulated_ms_in(200), 200.0);
    rig.request(Action::Slower);
    assert_eq!(rig.simulated_ms_in(200), 100.0);

    rig.request(Action::Reset);
    rig.wait(FRAME_MS);
    assert_eq!(rig.controller().machine.now().as_ns() / 1_000_000, 10);
}

#[test]
fn bindings_take_names_in_any_case_and_suggest_the_nearest() {
    let parse = |text| Bindings::parse(&Document::new("b.ron".as_ref(), text));
    let bindings = parse(r#"Bindings(keyboard: {"q": "mute", "home": "RESET"})"#).unwrap();
    assert_eq!(bindings.for_key(&keyboard::Key::Home), Some(Action::Reset));
    let mute = Action::Remote(Key::Mute);
    assert_eq!(bindings.keys_for(mute).next().unwrap(), "Q");

    let misspelt = parse("Bindings(gamepad: {\n\"Sowth\": \"Ok\"})");
    assert_eq!(
        misspelt.err().unwrap().to_string(),
        "b.ron:2:10: there is no gamepad control `Sowth`; did you mean `South`?"
    );
}

#[test]
fn with_a_camera_the_triggers_zoom_a_stick_pans_and_a_button_records() {
    let mut rig = Rig::new("camcorder");
    rig.button(GamepadButton::RightTrigger2, 1.0);
    rig.axis(GamepadAxis::RightStickX, 0.5);
    rig.wait(600);
    rig.button(GamepadButton::RightTrigger2, 0.0);
    rig.button(GamepadButton::West, 1.0);
    rig.wait(600);

    let optics = &camera::first(&rig.controller().machine).unwrap().optics;
    let [aim_x, _] = optics.situation.aim;
    assert!(optics.magnification() > 1.2, "{optics:?}");
    assert!(aim_x > 0.05, "{optics:?}");
    assert!(rig.text(0).contains("REC"));
}

#[test]
fn the_pad_works_only_the_camcorder_while_that_is_alone() {
    let mut rig = Rig::new("studio");
    rig.request(Action::ShowAlone);
    rig.request(Action::ShowAlone);
    rig.wait(FRAME_MS);
    rig.button(GamepadButton::North, 1.0);
    rig.button(GamepadButton::North, 0.0);
    rig.wait(300);

    let machine = &rig.controller().machine;
    let text_of = |name| displays::find(machine, Some(name)).unwrap().text().concat();
    assert!(text_of("cam_osd").contains("TITLE"));
    assert!(!text_of("osd").contains("MENU"));
    assert_eq!(
        machine
            .chip::<Remote>(Some("cam_remote"))
            .unwrap()
            .sending(machine.now()),
        None
    );
}

#[test]
fn the_demo_plays_until_a_control_is_touched() {
    let mut rig = Rig::new("tv");
    rig.request(Action::Demo);
    rig.wait(200);
    assert_eq!(rig.controller().scene_name(), "Studio");
    assert!(rig.controller().demo_caption().is_some());

    rig.axis(GamepadAxis::RightStickX, 1.0);
    rig.wait(FRAME_MS);
    assert!(!rig.controller().is_playing_demo());
}

#[test]
fn a_key_starts_on_the_uarts_pin_within_a_field() {
    let mut rig = Rig::new("tv");
    rig.wait(100);
    let pressed = rig.controller().machine.now();
    rig.button(GamepadButton::North, 1.0);
    rig.wait(FRAME_MS);

    let controller = rig.controller_mut();
    controller.go_to(pressed);
    controller.resume();
    let mut probe = Probe::new(&controller.machine, &["uart.rx"]).unwrap();
    while probe.collect(&controller.machine).is_empty() {
        assert!(controller.machine.now() < pressed + Time::FIELD);
        controller.run_until(controller.machine.line().end());
    }
}

#[test]
fn a_control_is_only_shown_while_rebinding_and_then_does_what_it_was_given() {
    let mut rig = Rig::new("tv");
    rig.request(Action::ShowRebinding);
    rig.wait(FRAME_MS);
    rig.button(GamepadButton::North, 1.0);
    rig.wait(200);
    assert_eq!(rig.app.world().resource::<Pressed>().controls, ["North"]);
    assert_ne!(rig.text(0), "MENU");
    rig.button(GamepadButton::North, 0.0);
    rig.request(Action::ShowRebinding);
    rig.wait(FRAME_MS);

    let mut bindings = Bindings::usual();
    bindings.bind("South", PadTable::Usual, Some(Action::Remote(Key::Menu)));
    let saved = Document::new("a.ron".as_ref(), &bindings.to_ron());
    let read_back = Bindings::parse(&saved).unwrap();
    assert_eq!(read_back.keyboard, Bindings::usual().keyboard);
    rig.app.insert_resource(read_back);
    rig.button(GamepadButton::South, 1.0);
    rig.wait(200);
    assert_eq!(rig.text(0), "MENU");
}

const TWO_PAGES: &str = r#"Overlay(version: 2, appliance: Television, pages: [
    (name: "first", lines: [(text: " NEXT", row: (ok: Open("second")))]),
    (name: "second", lines: [(text: "HERE")]),
])"#;

#[test]
fn while_a_design_is_tried_the_gamepad_works_it_and_not_the_windows_machine() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("menu.ron");
    std::fs::write(&path, TWO_PAGES).unwrap();
    let mut desk = Desk::open(&path, None).unwrap();
    desk.start_trial();

    let mut rig = Rig::new("tv");
    designer::running::plugin(&mut rig.app);
    rig.app.insert_resource(Designer { desk: Some(desk) });
    rig.app.world_mut().resource_mut::<Workspace>().is_designing = true;
    let inputs_before = rig.controller_mut().scenario().unwrap();
    rig.wait(300);

    for (button, expected) in [
        (GamepadButton::South, "HERE"),
        (GamepadButton::East, "▶NEXT"),
    ] {
        rig.button(button, 1.0);
        rig.wait(120);
        rig.button(button, 0.0);
        rig.wait(200);
        let mut designer = rig.app.world_mut().resource_mut::<Designer>();
        let machine = &designer.trial().unwrap().machine;
        assert_eq!(
            displays::find(machine, None).unwrap().text()[0].trim(),
            expected
        );
    }
    assert_eq!(rig.controller_mut().scenario().unwrap(), inputs_before);
}
