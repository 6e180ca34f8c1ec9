//! The strip along the foot: what a camcorder's operator, and the weather, can change.

use super::session::Session;
use super::theme;
use crate::devices::camera::optics::LIGHT;
use crate::machine::Machine;
use crate::scene::scenario::Action;
use crate::video::vhs::Speed;
use bevy_egui::egui::{Button, RichText, Slider, Ui, vec2};

pub fn is_needed(machine: &Machine) -> bool {
    machine.camera().is_ok() || machine.decks().next().is_some()
}

pub fn draw(ui: &mut Ui, session: &mut Session) {
    let (machine, mut inputs) = (&session.machine, Vec::new());
    ui.spacing_mut().slider_width = 84.0;
    ui.horizontal_wrapped(|ui| {
        camera(ui, machine, &mut inputs);
        decks(ui, machine, &mut inputs);
    });
    inputs.into_iter().for_each(|input| session.input(input));
}

fn heading(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).color(theme::FAINT));
}

fn camera(ui: &mut Ui, machine: &Machine, inputs: &mut Vec<Action>) {
    if let Some(mut percent) = machine.battery() {
        heading(ui, "Battery");
        let slider = ui.add(
            Slider::new(&mut percent, 0..=100)
                .show_value(false)
                .trailing_fill(true),
        );
        inputs.extend(
            slider
                .on_hover_text(format!("{percent}%"))
                .changed()
                .then_some(Action::Battery(percent)),
        );
    }
    if let Ok(camera) = machine.camera() {
        let (mut stops, mut lamp) = (
            camera.optics.situation.light_stops,
            camera.optics.situation.is_lamp_lit,
        );
        heading(ui, "Light");
        let slider = ui.add(
            Slider::new(&mut stops, LIGHT)
                .show_value(false)
                .trailing_fill(true),
        );
        let slider = slider.on_hover_text(format!("{stops:.1} stops"));
        let switch = ui
            .toggle_value(&mut lamp, "Lamp")
            .on_hover_text("Tungsten light, in place of daylight");
        inputs.extend(
            (slider.changed() || switch.changed()).then_some(Action::Light { stops, lamp }),
        );
    }
    if let Ok(tube) = machine.tube(Some("viewfinder")) {
        let mut monochrome = tube.is_monochrome;
        let switch = ui
            .toggle_value(&mut monochrome, "Mono finder")
            .on_hover_text("A black-and-white viewfinder");
        inputs.extend(switch.changed().then(|| Action::SetTube {
            part: "viewfinder".into(),
            monochrome,
        }));
    }
}

fn decks(ui: &mut Ui, machine: &Machine, inputs: &mut Vec<Action>) {
    for (name, deck) in machine.decks() {
        let part = || Some(name.to_string());
        ui.separator();
        heading(ui, if name == "deck" { "Cassette" } else { name });
        let is_inside = deck.transport.length.is_some();
        if ui
            .add(Button::new(if is_inside { "Eject" } else { "Insert" }).min_size(vec2(58.0, 0.0)))
            .clicked()
        {
            inputs.push(match is_inside {
                true => Action::EjectCassette { part: part() },
                false => Action::InsertCassette {
                    part: part(),
                    write_protect: false,
                },
            });
        }
        if !is_inside && ui.button("Insert protected").clicked() {
            inputs.push(Action::InsertCassette {
                part: part(),
                write_protect: true,
            });
        }
        for speed in Speed::ALL {
            if ui
                .selectable_label(deck.speed == speed, format!("{speed:?}").to_uppercase())
                .clicked()
            {
                inputs.push(Action::SetDeck {
                    part: part(),
                    speed: Some(speed),
                    tracking: None,
                });
            }
        }
        heading(ui, "Tracking");
        let mut tracking = deck.tracking;
        if ui
            .add(
                Slider::new(&mut tracking, -1.0..=1.0)
                    .step_by(0.1)
                    .show_value(false),
            )
            .changed()
        {
            inputs.push(Action::SetDeck {
                part: part(),
                speed: None,
                tracking: Some(tracking),
            });
        }
        let colour = if deck.transport.describe() == "record" {
            theme::ALARM
        } else {
            theme::FAINT
        };
        ui.label(
            RichText::new(format!(
                "{}  {}",
                deck.time_code(),
                deck.transport.describe()
            ))
            .monospace()
            .color(colour),
        );
    }
}
