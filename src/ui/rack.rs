//! The strip along the foot: what a camcorder's operator, and the weather, can change.

use super::simulation::Controller;
use super::theme;
use crate::devices::camera::optics::LIGHT;
use crate::devices::deck::Deck;
use crate::machine::Machine;
use crate::machine::parts::battery::Charge;
use crate::machine::parts::camera;
use crate::machine::parts::deck;
use crate::machine::parts::tube;
use crate::scene::scenario::Action;
use crate::video::vhs::Speed;
use bevy_egui::egui::{Button, RichText, Slider, Ui, vec2};

/// The name of the tube that can be made black and white.
const VIEWFINDER: &str = "viewfinder";

pub fn is_needed(machine: &Machine) -> bool {
    camera::first(machine).is_ok() || deck::all(machine).next().is_some()
}

pub fn draw(ui: &mut Ui, controller: &mut Controller) {
    let machine = &controller.machine;
    let mut inputs = Vec::new();
    ui.spacing_mut().slider_width = 84.0;
    ui.horizontal_wrapped(|ui| {
        battery(ui, machine, &mut inputs);
        light(ui, machine, &mut inputs);
        viewfinder(ui, machine, &mut inputs);
        for (name, deck) in deck::all(machine) {
            ui.separator();
            heading(ui, if name == "deck" { "Cassette" } else { name });
            cassette(ui, name, deck, &mut inputs);
            deck_settings(ui, name, deck, &mut inputs);
            counter(ui, deck);
        }
    });
    for action in inputs {
        controller.input(action);
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.colored_label(theme::FAINT, text);
}

fn battery(ui: &mut Ui, machine: &Machine, inputs: &mut Vec<Action>) {
    let Ok(charge) = machine.chip::<Charge>(None) else {
        return;
    };
    let mut percent = charge.percent;
    heading(ui, "Battery");
    let slider = Slider::new(&mut percent, 0..=100)
        .show_value(false)
        .trailing_fill(true);
    let slider = ui.add(slider).on_hover_text(format!("{percent}%"));
    if slider.changed() {
        inputs.push(Action::Battery(percent));
    }
}

fn light(ui: &mut Ui, machine: &Machine, inputs: &mut Vec<Action>) {
    let Ok(camera) = camera::first(machine) else {
        return;
    };
    let mut stops = camera.optics.situation.light_stops;
    let mut lamp = camera.optics.situation.is_lamp_lit;
    heading(ui, "Light");
    let slider = Slider::new(&mut stops, LIGHT)
        .show_value(false)
        .trailing_fill(true);
    let slider = ui.add(slider).on_hover_text(format!("{stops:.1} stops"));
    let switch = ui
        .toggle_value(&mut lamp, "Lamp")
        .on_hover_text("Tungsten light, in place of daylight");
    if slider.changed() || switch.changed() {
        inputs.push(Action::Light { stops, lamp });
    }
}

fn viewfinder(ui: &mut Ui, machine: &Machine, inputs: &mut Vec<Action>) {
    let Ok(tube) = tube::find(machine, Some(VIEWFINDER)) else {
        return;
    };
    let mut monochrome = tube.is_monochrome;
    let switch = ui
        .toggle_value(&mut monochrome, "Mono finder")
        .on_hover_text("A black-and-white viewfinder");
    if switch.changed() {
        inputs.push(Action::SetTube {
            part: VIEWFINDER.into(),
            monochrome,
        });
    }
}

fn cassette(ui: &mut Ui, name: &str, deck: &Deck, inputs: &mut Vec<Action>) {
    let button = |label| Button::new(label).min_size(vec2(58.0, 0.0));
    let insert = |write_protect| Action::InsertCassette {
        part: Some(name.into()),
        write_protect,
    };
    let has_cassette = deck.transport.length.is_some();
    if has_cassette {
        if ui.add(button("Eject")).clicked() {
            let part = Some(name.into());
            inputs.push(Action::EjectCassette { part });
        }
        return;
    }
    if ui.add(button("Insert")).clicked() {
        inputs.push(insert(false));
    }
    if ui.button("Insert protected").clicked() {
        inputs.push(insert(true));
    }
}

/// The recording speed and the tracking.
fn deck_settings(ui: &mut Ui, name: &str, deck: &Deck, inputs: &mut Vec<Action>) {
    for speed in Speed::ALL {
        let label = format!("{speed:?}").to_uppercase();
        if ui.selectable_label(deck.speed == speed, label).clicked() {
            inputs.push(Action::SetDeck {
                part: Some(name.into()),
                speed: Some(speed),
                tracking: None,
                wear: None,
                halo: None,
            });
        }
    }
    heading(ui, "Tracking");
    let mut tracking = deck.tracking;
    let slider = Slider::new(&mut tracking, -1.0..=1.0)
        .step_by(0.1)
        .show_value(false);
    if ui.add(slider).changed() {
        inputs.push(Action::SetDeck {
            part: Some(name.into()),
            speed: None,
            tracking: Some(tracking),
            wear: None,
            halo: None,
        });
    }
}

/// The time code and the mode, which are red while the deck records.
fn counter(ui: &mut Ui, deck: &Deck) {
    let mode = deck.transport.describe();
    let colour = if mode == "record" {
        theme::ALARM
    } else {
        theme::FAINT
    };
    let text = format!("{}  {mode}", deck.time_code());
    ui.label(RichText::new(text).monospace().color(colour));
}
