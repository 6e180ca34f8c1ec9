//! The settings that no firmware controls: the light, the battery, and each deck's cassette and tape.
//!
//! They are in the toolbar's Setup menu, and each set has a button that opens its own share of them.

use super::cabinet::VIEWFINDER;
use super::hand::Hand;
use super::simulation::Controller;
use super::theme;
use crate::devices::camera::optics::LIGHT;
use crate::devices::deck::Deck;
use crate::machine::Machine;
use crate::machine::parts::battery::Charge;
use crate::machine::parts::{self, tube};
use crate::scene::scenario::Action;
use crate::video::vhs::{Character, Speed};
use bevy_egui::egui::{Grid, ScrollArea, Slider, Ui};
use std::ops::RangeInclusive;

/// Adds the Setup menu to a bar, if the scene has anything to set.
pub fn menu(ui: &mut Ui, controller: &mut Controller) {
    let machine = &controller.machine;
    let has_camera = parts::camera::first(machine).is_ok();
    if !has_camera && parts::deck::all(machine).next().is_none() {
        return;
    }
    let mut hand = Hand::default();
    theme::lasting_menu(ui, "Setup", |ui| {
        ScrollArea::vertical().show(ui, |ui| {
            camera(ui, machine, &mut hand);
            for (name, item) in parts::deck::all(machine) {
                ui.separator();
                ui.colored_label(theme::ACCENT, format!("{name}: {}", state_of(item)));
                deck(ui, name, item, &mut hand);
            }
        });
    });
    hand.act(controller);
}

fn state_of(deck: &Deck) -> String {
    format!("{} at {}", deck.transport.describe(), deck.time_code())
}

/// Adds a row with a slider to a grid, and returns the new value if the user has moved it.
fn slider(ui: &mut Ui, name: &str, mut value: f32, range: RangeInclusive<f32>) -> Option<f32> {
    ui.label(name);
    let decimals = if *range.end() > 10.0 { 0 } else { 2 };
    let response = ui.add(Slider::new(&mut value, range).max_decimals(decimals));
    ui.end_row();
    response.changed().then_some(value)
}

/// Adds a row with a switch to a grid, and returns its new state if the user has changed it.
fn switch(ui: &mut Ui, name: &str, meaning: &str, mut is_on: bool) -> Option<bool> {
    ui.label(name);
    let response = ui.checkbox(&mut is_on, meaning);
    ui.end_row();
    response.changed().then_some(is_on)
}

/// What a camcorder's operator, and the weather, can change.
pub fn camera(ui: &mut Ui, machine: &Machine, hand: &mut Hand) {
    Grid::new("camera setup").show(ui, |ui| {
        if let Ok(camera) = parts::camera::first(machine) {
            let stops = camera.optics.situation.light_stops;
            let lamp = camera.optics.situation.is_lamp_lit;
            if let Some(stops) = slider(ui, "Light, in stops", stops, LIGHT) {
                hand.input(Action::Light { stops, lamp });
            }
            if let Some(lamp) = switch(ui, "Lamp", "Tungsten, not daylight", lamp) {
                hand.input(Action::Light { stops, lamp });
            }
        }
        if let Ok(charge) = machine.chip::<Charge>(None)
            && let Some(percent) = slider(ui, "Battery, in %", charge.percent.into(), 0.0..=100.0)
        {
            hand.input(Action::Battery(percent.round() as u8));
        }
        if let Ok(tube) = tube::find(machine, Some(VIEWFINDER))
            && let Some(monochrome) =
                switch(ui, "Viewfinder", "Black and white", tube.is_monochrome)
        {
            let part = VIEWFINDER.into();
            hand.input(Action::SetTube { part, monochrome });
        }
    });
}

/// A change to some of a deck's settings.
#[derive(Default, PartialEq)]
pub struct Adjustment {
    pub speed: Option<Speed>,
    pub tracking: Option<f32>,
    pub wear: Option<f32>,
    pub halo: Option<f32>,
}

impl Adjustment {
    pub fn apply(self, deck_name: &str, hand: &mut Hand) {
        if self != Self::default() {
            hand.input(self.action(Some(deck_name)));
        }
    }

    /// With no name, the action is for the first deck.
    pub fn action(self, deck_name: Option<&str>) -> Action {
        Action::SetDeck {
            part: deck_name.map(String::from),
            speed: self.speed,
            tracking: self.tracking,
            wear: self.wear,
            halo: self.halo,
        }
    }
}

pub fn deck(ui: &mut Ui, name: &str, deck: &Deck, hand: &mut Hand) {
    Grid::new(("deck setup", name)).show(ui, |ui| {
        ui.label("Cassette");
        ui.horizontal(|ui| cassette(ui, name, deck, hand));
        ui.end_row();

        let adjustment = Adjustment {
            speed: speed(ui, deck.speed),
            tracking: slider(ui, "Tracking", deck.tracking, -1.0..=1.0),
            wear: slider(ui, "Tape wear", deck.character.wear, Character::RANGE),
            halo: slider(ui, "Sharpening halo", deck.character.halo, Character::RANGE),
        };
        adjustment.apply(name, hand);
    });
}

fn cassette(ui: &mut Ui, name: &str, deck: &Deck, hand: &mut Hand) {
    if deck.transport.length.is_some() {
        if ui.button("Eject").clicked() {
            let part = Some(name.into());
            hand.input(Action::EjectCassette { part });
        }
        return;
    }
    for (label, write_protect) in [("Insert", false), ("Insert protected", true)] {
        if ui.button(label).clicked() {
            hand.input(Action::InsertCassette {
                part: Some(name.into()),
                write_protect,
            });
        }
    }
}

fn speed(ui: &mut Ui, current: Speed) -> Option<Speed> {
    let mut chosen = None;
    ui.label("Recording speed");
    ui.horizontal(|ui| {
        for speed in Speed::ALL {
            let label = speed.name();
            if ui.selectable_label(speed == current, label).clicked() {
                chosen = Some(speed);
            }
        }
    });
    ui.end_row();
    chosen
}
