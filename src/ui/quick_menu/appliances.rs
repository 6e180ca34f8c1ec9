//! The quick menu's pages that work the sets. A page is empty in a scene that lacks its set.

use super::item::{Command, Item, Page};
use crate::devices::camera::optics::WhiteBalance;
use crate::devices::remote::Key;
use crate::machine::Machine;
use crate::machine::parts::remote::Control;
use crate::machine::parts::{button, camera, remote, tube};
use crate::scene::scenario;
use crate::ui::bindings::Action;
use crate::ui::cabinet::TELEVISION;
use crate::ui::camcorder::Camcorder;
use crate::ui::simulation::Controller;
use crate::ui::theme::minutes;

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
