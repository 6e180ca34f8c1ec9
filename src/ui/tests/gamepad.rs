//! A gamepad is enough: these tests send nothing but its events.

use super::{FRAME_MS, Rig};
use crate::devices::deck::Deck;
use crate::machine::parts::{camera, tube};
use crate::machine::tools::displays;
use crate::scene::document::Document;
use crate::ui::bindings::{Action, Bindings, Make};
use crate::ui::input::Pressed;
use crate::ui::quick_menu::QuickMenu;
use crate::ui::view::View;
use crate::ui::workspace::Workspace;
use bevy::input::gamepad::GamepadButton::*;
use bevy::input::gamepad::*;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use std::time::Duration;

/// No step of the demonstration takes this much simulated time.
const LONGEST_WAIT_MS: u64 = 4000;

impl Rig {
    fn resource<R: Resource>(&self) -> &R {
        self.app.world().resource::<R>()
    }

    fn tap(&mut self, button: GamepadButton) {
        for value in [1.0, 0.0] {
            self.button(button, value);
            self.wait(FRAME_MS);
        }
    }

    fn hold_start(&mut self) {
        self.button(Start, 1.0);
        self.wait(600);
        self.button(Start, 0.0);
        self.wait(FRAME_MS);
    }

    /// Moves to a row of the quick menu's open page.
    fn point_at(&mut self, title: &str) {
        let menu = self.resource::<QuickMenu>();
        let titles = menu.titles();
        let Some(wanted) = titles.iter().position(|other| *other == title) else {
            panic!("{title} is not among {titles:?}");
        };
        let arrow = if wanted > menu.row() {
            DPadDown
        } else {
            DPadUp
        };
        for _ in 0..wanted.abs_diff(menu.row()) {
            self.tap(arrow);
        }
    }

    fn choose(&mut self, titles: &[&str]) {
        for title in titles {
            self.point_at(title);
            self.tap(South);
        }
    }

    #[track_caller]
    fn wait_for(&mut self, what: &str, is_so: impl Fn(&mut Self) -> bool) {
        for _ in 0..LONGEST_WAIT_MS / FRAME_MS {
            if is_so(self) {
                return;
            }
            self.wait(FRAME_MS);
        }
        panic!("never saw {what}; the deck's mode is {}", self.deck_mode());
    }

    #[track_caller]
    fn wait_for_deck(&mut self, mode: &str) {
        self.wait_for(mode, |rig| rig.deck_mode() == mode);
    }

    #[track_caller]
    fn wait_for_text(&mut self, part: &str, text: &str) {
        self.wait_for(text, |rig| {
            let display = displays::find(&rig.controller().machine, Some(part)).unwrap();
            display.text().iter().any(|line| line.contains(text))
        });
    }

    fn deck_mode(&self) -> &'static str {
        let deck = self.controller().machine.chip::<Deck>(None);
        deck.map_or("missing", |deck| deck.transport.describe())
    }

    /// Whether the last request since the previous call left the pad rumbling, if there was one.
    fn take_rumble(&mut self) -> Option<bool> {
        let mut requests = self
            .app
            .world_mut()
            .resource_mut::<Messages<GamepadRumbleRequest>>();
        let last = requests.drain().last()?;
        Some(matches!(last, GamepadRumbleRequest::Add { .. }))
    }
}

#[test]
fn a_whole_demonstration_needs_nothing_but_a_gamepad() {
    let mut rig = Rig::new("tv");
    rig.hold_start();
    rig.choose(&["Scenes", "Studio"]);
    assert_eq!(rig.controller().scene_name(), "Studio");
    assert!(!rig.resource::<Workspace>().has_quick_menu);
    rig.wait(300);

    // Film something, with a zoom and a pan.
    rig.tap(West);
    rig.wait_for_deck("record");
    rig.wait_for_text("cam_osd", "REC");
    rig.button(RightTrigger2, 1.0);
    rig.axis(GamepadAxis::RightStickX, 1.0);
    rig.wait(1500);
    rig.button(RightTrigger2, 0.0);
    rig.axis(GamepadAxis::RightStickX, 0.0);
    let optics = &camera::first(&rig.controller().machine).unwrap().optics;
    assert!(optics.magnification() > 1.5 && optics.situation.aim[0] > 0.05);
    rig.tap(RightThumb);
    rig.wait_for_deck("stop");

    // Watch it.
    rig.wait(300);
    rig.tap(LeftTrigger);
    rig.wait_for_deck("rewind");
    rig.wait_for_deck("stop");
    rig.wait(300);
    rig.tap(RightTrigger);
    rig.wait_for_text("vtr_osd", "PLAY");
    rig.wait_for_deck("play");
    rig.tap(Mode);
    rig.choose(&["Tape", "Pause"]);
    rig.wait_for_deck("still");
    rig.choose(&["Stop"]);
    rig.wait_for_deck("stop");
    rig.wait(300);
    rig.choose(&["Fast forward"]);
    rig.wait_for_deck("fast-forward");

    // The pad rumbles while the cassette comes out, and then stops.
    rig.choose(&["Eject"]);
    rig.take_rumble();
    rig.wait_for("a rumble", |rig| rig.take_rumble() == Some(true));
    rig.wait_for("its end", |rig| rig.take_rumble() == Some(false));
    rig.wait_for_deck("empty");
    rig.tap(East);
    rig.choose(&["Cassettes", "New cassette"]);
    rig.wait_for_deck("stop");
    assert!(rig.controller().chosen_cassette().unwrap().is_blank());

    // The camcorder's fader is on no remote of the studio's.
    rig.tap(East);
    rig.choose(&["Camcorder", "Fader"]);
    rig.wait_for("the fade", |rig| {
        let camera = camera::first(&rig.controller().machine).unwrap();
        camera.optics.is_faded
    });
    rig.tap(East);
    rig.choose(&["View", "Full screen", "One set alone"]);
    assert!(rig.resource::<View>().full_screen && rig.resource::<View>().alone.is_some());

    // Back leaves the menu, and the arrows are the television's again.
    rig.tap(East);
    rig.tap(East);
    rig.tap(North);
    rig.wait_for_text("osd", "▶PICTURE");
    rig.wait(300);
    rig.tap(DPadDown);
    rig.wait_for_text("osd", "▶CLOCK");
    rig.tap(LeftThumb);
    assert!(rig.resource::<View>().show_help);
    rig.tap(East);
    assert!(!rig.resource::<View>().show_help);

    // Leaving would lose the first cassette's recording, so the menu asks.
    rig.hold_start();
    rig.choose(&["Play the demo", "Cancel"]);
    assert!(rig.controller().has_unsaved_recording());
    rig.choose(&["Play the demo", "Discard it, and go on"]);
    assert!(rig.controller().is_playing_demo());
}

/// Opens every page under the one that is open, and collects what their rows do.
fn explore(rig: &mut Rig, reached: &mut Vec<Action>) {
    let (actions, pages) = rig.resource::<QuickMenu>().contents();
    reached.extend(actions);
    for title in pages {
        rig.choose(&[&title]);
        explore(rig, reached);
        rig.tap(East);
    }
}

#[test]
fn every_action_is_on_the_pad_or_in_the_quick_menu_unless_it_needs_a_mouse() {
    let mut reached = Vec::new();
    // The studio has no terminal.
    for (scene, has_camera) in [("studio", true), ("tv", false)] {
        let mut rig = Rig::new(scene);
        rig.controller_mut().pause();
        let bindings = Bindings::usual();
        reached.extend(bindings.gamepad(has_camera).map(|binding| binding.action));
        rig.hold_start();
        explore(&mut rig, &mut reached);
    }
    let unreached = Action::all().filter(|(_, action)| !reached.contains(action));
    let names: Vec<_> = unreached.map(|(name, _)| name).collect();
    // The menu has a row for each kind of screenshot instead.
    assert_eq!(names, ["ShowDesigner", "Screenshot", "ShowRebinding"]);
}

#[test]
fn a_row_is_held_for_as_long_as_its_control_and_closing_the_menu_presses_nothing() {
    let mut rig = Rig::new("tv");
    rig.hold_start();
    rig.choose(&["Television"]);
    rig.point_at("Volume");
    rig.button(DPadRight, 1.0);
    rig.wait(600);
    rig.button(DPadRight, 0.0);
    rig.wait(600);
    assert_eq!(rig.text(4), "VOLUME    16");

    // If the button that is still down became OK, it would open the picture's page.
    rig.point_at("Menu on the screen");
    rig.button(South, 1.0);
    rig.wait(300);
    rig.button(South, 0.0);
    rig.wait(300);
    assert_eq!(rig.text(1), "▶PICTURE");
}

#[test]
fn a_held_arrow_repeats_but_a_tap_across_slow_frames_does_not() {
    let mut rig = Rig::new("tv");
    rig.controller_mut().pause();
    rig.hold_start();
    // It repeats after 400 ms, and again 120 ms later.
    rig.button(DPadDown, 1.0);
    rig.wait(580);
    rig.button(DPadDown, 0.0);
    rig.wait(200);
    assert_eq!(rig.resource::<QuickMenu>().row(), 3);

    let slow_frame = TimeUpdateStrategy::ManualDuration(Duration::from_secs(1));
    rig.app.insert_resource(slow_frame);
    rig.tap(DPadUp);
    assert_eq!(rig.resource::<QuickMenu>().row(), 2);
}

#[test]
fn with_saved_bindings_a_tap_of_start_is_still_the_power_and_a_long_press_opens_the_menu() {
    let mut rig = Rig::new("tv");
    let saved = r#"Bindings(version: 1, gamepad: {"Start": "Power"})"#;
    let bindings = Bindings::parse(&Document::new("b.ron".as_ref(), saved)).unwrap();
    rig.app.insert_resource(bindings);
    let is_lit = |rig: &mut Rig| {
        rig.wait(400);
        tube::find(&rig.controller().machine, None).unwrap().lit
    };

    rig.hold_start();
    assert!(rig.resource::<Workspace>().has_quick_menu && is_lit(&mut rig));
    rig.tap(Start);
    assert!(!rig.resource::<Workspace>().has_quick_menu && is_lit(&mut rig));
    rig.tap(Start);
    assert!(!rig.resource::<Workspace>().has_quick_menu && !is_lit(&mut rig));
}

#[test]
fn the_controls_are_named_as_on_the_pad_that_is_connected() {
    let mut rig = Rig::new("tv");
    for (name, vendor_id, south) in [
        ("Wireless Controller", Some(0x054C), "Cross"),
        ("Nintendo Switch Pro Controller", None, "B"),
        ("Some pad", Some(0x1234), "A"),
    ] {
        rig.connect(GamepadConnection::Disconnected);
        assert_eq!(rig.resource::<Pressed>().make, None);
        rig.connect(GamepadConnection::Connected {
            name: name.into(),
            vendor_id,
            product_id: None,
        });
        let make: Make = rig.resource::<Pressed>().make.unwrap();
        assert_eq!(make.name_of("South"), south);
    }
}
