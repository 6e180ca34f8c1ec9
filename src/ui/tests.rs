//! The controls, in an app with no window.

use super::bindings::Action;
use super::input::Request;
use super::*;
use crate::scene::document::Document;
use crate::scene::{Changes, Origin};
use bevy::input::InputPlugin;
use bevy::input::gamepad::*;
use bevy::time::TimeUpdateStrategy;
use std::time::Duration;

const FRAME_MS: u64 = 20;

struct Rig {
    app: App,
    pad: Entity,
}

impl Rig {
    fn new() -> Self {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, InputPlugin, controls))
            .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
                FRAME_MS,
            )))
            .insert_resource(Bindings::usual())
            .insert_resource(Session::new(
                Scene::open("tv".as_ref(), &Changes::default()).unwrap(),
                Vec::new(),
            ));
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

    fn connect(&mut self, connection: GamepadConnection) {
        self.app
            .world_mut()
            .write_message(GamepadConnectionEvent::new(self.pad, connection));
        self.wait(FRAME_MS);
    }

    fn button(&mut self, button: GamepadButton, value: f32) {
        let event = RawGamepadButtonChangedEvent::new(self.pad, button, value);
        self.app
            .world_mut()
            .write_message(RawGamepadEvent::Button(event));
    }

    fn axis(&mut self, axis: GamepadAxis, value: f32) {
        self.app
            .world_mut()
            .write_message(RawGamepadEvent::Axis(RawGamepadAxisChangedEvent::new(
                self.pad, axis, value,
            )));
    }

    fn request(&mut self, action: Action) {
        self.app.world_mut().write_message(Request::start(action));
    }

    fn wait(&mut self, ms: u64) {
        (0..ms / FRAME_MS).for_each(|_| self.app.update());
    }

    fn session(&self) -> &Session {
        self.app.world().resource()
    }

    fn text(&self, line: usize) -> String {
        self.session().machine.osd_text(None).unwrap()[line]
            .trim()
            .into()
    }
}

#[test]
fn a_button_tapped_within_one_frame_reaches_the_firmware_and_so_does_a_stick() {
    let mut rig = Rig::new();
    rig.button(GamepadButton::North, 1.0);
    rig.button(GamepadButton::North, 0.0);
    rig.wait(200);
    assert_eq!([rig.text(0), rig.text(1)], ["MENU", "▶PICTURE"]);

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
    let mut rig = Rig::new();
    rig.button(GamepadButton::RightTrigger2, 1.0);
    // Frames go out at 0, 108, 216, 324, 432 and 540 ms. The firmware ignores the first two repeats.
    rig.wait(600);
    rig.connect(GamepadConnection::Disconnected);
    rig.wait(600);
    assert_eq!(rig.text(4), "VOLUME    16");
}

#[test]
fn pause_speed_and_reset_govern_simulated_time() {
    let mut rig = Rig::new();
    let mut simulated_ms = |action| {
        let before = rig.session().machine.now();
        rig.request(action);
        rig.wait(200);
        (rig.session().machine.now().as_seconds() * 1e3 - before.as_seconds() * 1e3).round()
    };
    assert_eq!(
        [Action::PauseMachine, Action::PauseMachine, Action::Slower].map(&mut simulated_ms),
        [0.0, 200.0, 100.0]
    );
    rig.request(Action::Reset);
    rig.wait(FRAME_MS);
    assert_eq!(rig.session().machine.now().as_ns() / 1_000_000, 10);
}

#[test]
fn bindings_take_names_in_any_case_and_suggest_the_nearest() {
    let parse = |text| Bindings::parse(&Document::new("b.ron".as_ref(), text));
    let bindings = parse(r#"Bindings(keyboard: {"q": "mute", "home": "RESET"})"#).unwrap();
    assert_eq!(
        bindings.for_key(&bevy::input::keyboard::Key::Home),
        Some(Action::Reset)
    );
    assert_eq!(bindings.keyboard[0].0, "Q");
    let error = parse("Bindings(gamepad: {\n\"Sowth\": \"Ok\"})")
        .err()
        .unwrap()
        .to_string();
    assert_eq!(
        error,
        "b.ron:2:10: there is no gamepad control `Sowth`; did you mean `South`?"
    );
}

#[test]
fn with_a_camera_the_triggers_zoom_a_stick_pans_and_a_button_records() {
    let mut rig = Rig::new();
    rig.app
        .world_mut()
        .resource_mut::<Session>()
        .open(&Origin::built_in("camcorder"))
        .unwrap();
    rig.wait(200);
    rig.button(GamepadButton::RightTrigger2, 1.0);
    rig.axis(GamepadAxis::RightStickX, 0.5);
    rig.wait(600);
    rig.button(GamepadButton::RightTrigger2, 0.0);
    rig.button(GamepadButton::West, 1.0);
    rig.wait(600);
    let optics = &rig.session().machine.camera().unwrap().optics;
    assert!(
        optics.magnification() > 1.2 && optics.situation.aim[0] > 0.05,
        "{optics:?}"
    );
    assert!(rig.text(0).contains("REC"));
}

#[test]
fn the_demo_plays_until_a_control_is_touched() {
    let mut rig = Rig::new();
    rig.request(Action::Demo);
    rig.wait(200);
    assert!(
        rig.session().name == "Studio"
            && rig
                .session()
                .demo
                .as_ref()
                .is_some_and(|demo| demo.caption.is_some())
    );
    rig.axis(GamepadAxis::RightStickX, 1.0);
    rig.wait(FRAME_MS);
    assert!(rig.session().demo.is_none());
}

#[test]
fn a_key_starts_on_the_uarts_pin_within_a_field() {
    let mut rig = Rig::new();
    rig.wait(100);
    let pressed = rig.session().machine.now();
    rig.button(GamepadButton::North, 1.0);
    rig.wait(FRAME_MS);
    let mut session = rig.app.world_mut().resource_mut::<Session>();
    session.go_to(pressed);
    let mut probe = crate::machine::Probe::new(&session.machine, &["uart.rx"]).unwrap();
    let Session {
        machine, timeline, ..
    } = &mut *session;
    timeline.seek(machine, machine.now(), &mut |_, _| {});
    let first_edge = (0..262).find_map(|_| {
        timeline.run_line(machine);
        probe.collect(machine).first().map(|edge| edge.1.time)
    });
    assert!(first_edge.is_some_and(|time| time < pressed + crate::time::Time::FIELD));
}

#[test]
fn a_control_is_only_shown_while_rebinding_and_then_does_what_it_was_given() {
    let mut rig = Rig::new();
    rig.request(Action::ShowRebinding);
    rig.wait(FRAME_MS);
    rig.button(GamepadButton::North, 1.0);
    rig.wait(200);
    assert!(rig.app.world().resource::<input::Pressed>().0 == ["North"] && rig.text(0) != "MENU");
    rig.button(GamepadButton::North, 0.0);
    rig.request(Action::ShowRebinding);
    rig.wait(FRAME_MS);

    let mut bindings = Bindings::usual();
    bindings.bind(
        "South",
        false,
        Some(Action::Remote(crate::devices::remote::Key::Menu)),
    );
    rig.app.insert_resource(
        Bindings::parse(&Document::new("a.ron".as_ref(), &bindings.to_ron())).unwrap(),
    );
    rig.button(GamepadButton::South, 1.0);
    rig.wait(200);
    assert_eq!(rig.text(0), "MENU");
    assert_eq!(
        rig.app.world().resource::<Bindings>().keyboard,
        Bindings::usual().keyboard
    );
}
