//! The quick menu's Setup page.

use super::item::{Command, Item};
use crate::devices::camera::optics::LIGHT;
use crate::devices::deck::Deck;
use crate::machine::Machine;
use crate::machine::parts::battery::Charge;
use crate::machine::parts::tuner::FrontEnd;
use crate::machine::parts::{camera, tube};
use crate::machine::tools::cables;
use crate::scene::scenario;
use crate::ui::cabinet::VIEWFINDER;
use crate::ui::setup::Adjustment;
use crate::video::reception::Reception;
use crate::video::vhs::{Character, Speed};
use std::ops::RangeInclusive;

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
    let speed = deck.speed.name();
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
