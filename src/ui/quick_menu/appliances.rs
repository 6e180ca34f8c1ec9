//! The quick menu's pages that work the sets. A page is empty in a scene that lacks its set.

use super::item::{Command, Item, Page};
use crate::devices::camera::optics::{LIGHT, WhiteBalance};
use crate::devices::deck::Deck;
use crate::devices::remote::Key;
use crate::machine::Machine;
use crate::machine::parts::battery::Charge;
use crate::machine::parts::remote::Control;
use crate::machine::parts::tuner::FrontEnd;
use crate::machine::parts::{button, camera, remote, tube};
use crate::machine::tools::cables;
use crate::scene::scenario;
use crate::ui::bindings::Action;
use crate::ui::cabinet::{TELEVISION, VIEWFINDER};
use crate::ui::camcorder::Camcorder;
use crate::ui::setup::Adjustment;
use crate::ui::simulation::Controller;
use crate::ui::theme::minutes;
use crate::video::reception::Reception;
use crate::video::vhs::{Character, Speed};
use std::ops::RangeInclusive;

pub fn tape(controller: &Controller) -> Vec<Item> {
    let Some(cassette) = controller.chosen_cassette() else {
        return Vec::new();
    };
    let mut items = Vec::new();
    if remote::is_present(&controller.machine) {
        use Key::{FastForward, Pause, Play, Record, Rewind, Stop};
        items.extend([Play, Pause, Stop, Rewind, FastForward, Record].map(Item::key));
    }
    items.push(if controller.is_in_deck(cassette) {
        let eject = scenario::Action::EjectCassette { part: None };
        Item::new("Eject", Command::Input(eject))
    } else {
        Item::new("Put the cassette in", Command::Load(cassette.clone()))
    });
    items
}

pub fn cassettes(controller: &Controller) -> Vec<Item> {
    let mut items = Vec::new();
    for tape in controller.cassettes() {
        let value = if controller.is_in_deck(&tape) {
            "In the deck".into()
        } else if tape.is_blank() {
            "Blank".into()
        } else {
            minutes(tape.running_time())
        };
        items.push(Item::new(controller.label_of(&tape), Command::Load(tape)).showing(value));
    }
    if !items.is_empty() {
        items.push(Item::new("New cassette", Command::LoadBlank));
    }
    if controller.has_unsaved_recording() {
        items.push(Item::new("Save the recordings", Command::SaveTapes));
    }
    items
}

pub fn camcorder(machine: &Machine) -> Vec<Item> {
    let (Some(camcorder), Ok(camera)) = (Camcorder::find(machine), camera::first(machine)) else {
        return Vec::new();
    };
    let optics = &camera.optics;
    let button = |title: &str, key| Item::new(title, Command::Keypad(key));
    let rocker =
        |title, less, more| Item::range(title, Command::Keypad(less), Command::Keypad(more));
    let mut items = Vec::new();
    for control in camcorder.receiver.controls {
        match control {
            Control::Power => items.push(button("Power", Key::Power).switched(camera.is_on())),
            Control::Record => items.push(button("Record, or stand by", Key::Record)),
            Control::Zoom => {
                let value = format!("{:.1}×", optics.magnification());
                items.push(rocker("Zoom", Key::ZoomOut, Key::ZoomIn).showing(value));
            }
            Control::Focus => {
                items.push(button("Auto focus", Key::Ok).switched(optics.is_auto_focus));
                items.push(rocker("Focus near, far", Key::Left, Key::Right));
            }
            Control::WhiteBalance => {
                let (value, next) = match optics.white_balance {
                    WhiteBalance::Auto => ("Auto", Key::Digit2),
                    WhiteBalance::Indoor => ("Indoor", Key::Digit3),
                    _ => ("Outdoor", Key::Digit1),
                };
                items.push(button("White balance", next).showing(value));
            }
            Control::Fader => items.push(button("Fader", Key::Mute).switched(optics.is_faded)),
            Control::Date => items.push(button("Show or hide the date", Key::Info)),
            Control::Title => {
                items.push(Item::new("Title and clock", Command::EditTitle).closing())
            }
            // These are on the tape's page.
            Control::Playback => {}
        }
    }
    items
}

pub fn television(machine: &Machine) -> Vec<Item> {
    let is_camcorders =
        camera::first(machine).is_ok() && tube::find(machine, Some(TELEVISION)).is_err();
    if !remote::is_present(machine) || (is_camcorders && !remote::has_handset(machine)) {
        return Vec::new();
    }
    let rocker = |title, less, more| Item::range(title, Command::Key(less), Command::Key(more));
    vec![
        Item::key(Key::Power),
        rocker("Channel", Key::ChannelDown, Key::ChannelUp),
        rocker("Volume", Key::VolumeDown, Key::VolumeUp),
        Item::key(Key::Mute),
        Item::key(Key::Menu).closing(),
        Item::key(Key::Info),
        Item::key(Key::Sleep),
        Item::new("Number keys", Command::Open(Page::Numbers)),
    ]
}

pub fn numbers() -> Vec<Item> {
    let digits = Key::ALL
        .iter()
        .filter(|key| key.name().starts_with("Digit"));
    digits.map(|&key| Item::key(key)).collect()
}

pub fn buttons(machine: &Machine) -> Vec<Item> {
    let mut items = Vec::new();
    for (index, (_, switch)) in button::all(machine).enumerate() {
        items.push(Item::new(
            &*switch.label,
            Command::Request(Action::Button(index)),
        ));
    }
    items
}

/// What no firmware controls: the light, the battery, the first deck's tape, the reception and the cables.
pub fn setup(machine: &Machine) -> Vec<Item> {
    let mut items = Vec::new();
    if let Ok(camera) = camera::first(machine) {
        let stops = camera.optics.situation.light_stops;
        let lamp = camera.optics.situation.is_lamp_lit;
        let light = |stops| scenario::Action::Light { stops, lamp };
        items.push(dial("Light, in stops", stops, LIGHT, 0.5, light));
        let switch = scenario::Action::Light { stops, lamp: !lamp };
        items.push(Item::new("Tungsten lamp", Command::Input(switch)).switched(lamp));
    }
    if let Ok(charge) = machine.chip::<Charge>(None) {
        let set = |percent: f32| scenario::Action::Battery(percent as u8);
        items.push(dial(
            "Battery, in %",
            charge.percent.into(),
            0.0..=100.0,
            5.0,
            set,
        ));
    }
    if let Ok(tube) = tube::find(machine, Some(VIEWFINDER)) {
        let switch = scenario::Action::SetTube {
            part: VIEWFINDER.into(),
            monochrome: !tube.is_monochrome,
        };
        items.push(
            Item::new("Mono viewfinder", Command::Input(switch)).switched(tube.is_monochrome),
        );
    }
    if let Ok(deck) = machine.chip::<Deck>(None) {
        items.extend(deck_setup(deck));
    }
    if let Ok(tuner) = machine.chip::<FrontEnd>(None) {
        items.extend(reception_setup(tuner.reception()));
    }
    for cable in cables::list(machine) {
        let [from, to] = cable.ports;
        let title = format!("Cable: {from} to {to}");
        let (action, value) = if cable.is_plugged_in {
            (scenario::Action::Unplug(from), "In")
        } else {
            (scenario::Action::Plug(from), "Out")
        };
        items.push(Item::new(title, Command::Input(action)).showing(value));
    }
    items
}

fn deck_setup(deck: &Deck) -> [Item; 4] {
    let mut from_present = Speed::ALL
        .into_iter()
        .cycle()
        .skip_while(|&speed| speed != deck.speed);
    let next_speed = Adjustment {
        speed: from_present.nth(1),
        ..Adjustment::default()
    };
    let speed = format!("{:?}", deck.speed).to_uppercase();
    let tracking = |value| {
        Adjustment {
            tracking: Some(value),
            ..Adjustment::default()
        }
        .action(None)
    };
    let wear = |value| {
        Adjustment {
            wear: Some(value),
            ..Adjustment::default()
        }
        .action(None)
    };
    let halo = |value| {
        Adjustment {
            halo: Some(value),
            ..Adjustment::default()
        }
        .action(None)
    };
    [
        Item::new("Recording speed", Command::Input(next_speed.action(None))).showing(speed),
        dial("Tracking", deck.tracking, -1.0..=1.0, 0.1, tracking),
        dial(
            "Tape wear",
            deck.character.wear,
            Character::RANGE,
            0.1,
            wear,
        ),
        dial(
            "Sharpening halo",
            deck.character.halo,
            Character::RANGE,
            0.1,
            halo,
        ),
    ]
}

fn reception_setup(now: Reception) -> [Item; 5] {
    let set = scenario::Action::Reception;
    let amount = |title, value, change: fn(Reception, f32) -> Reception| {
        dial(title, value, 0.0..=1.0, 0.1, |value| {
            set(change(now, value))
        })
    };
    let hold = |vertical_hold| {
        set(Reception {
            vertical_hold,
            ..now
        })
    };
    [
        amount("Noise", now.noise, |now, noise| Reception { noise, ..now }),
        amount("Ghost", now.ghost, |now, ghost| Reception { ghost, ..now }),
        amount("Hum", now.hum, |now, hum| Reception { hum, ..now }),
        amount("Weak sync", now.weak_sync, |now, weak_sync| Reception {
            weak_sync,
            ..now
        }),
        dial("Vertical hold", now.vertical_hold, -1.0..=1.0, 0.1, hold),
    ]
}

/// A row that moves a value through a range, in whole steps.
fn dial(
    title: &str,
    value: f32,
    range: RangeInclusive<f32>,
    step: f32,
    set: impl Fn(f32) -> scenario::Action,
) -> Item {
    let moved = |steps: f32| {
        let value = ((value / step).round() + steps) * step;
        Command::Input(set(value.clamp(*range.start(), *range.end())))
    };
    let decimals = usize::from(step < 1.0);
    Item::range(title, moved(-1.0), moved(1.0)).showing(format!("{value:.decimals$}"))
}
