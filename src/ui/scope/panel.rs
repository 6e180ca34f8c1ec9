//! The scope's panel: a row of controls above the screen.

use super::axis::duration;
use super::instrument::{Event, Mode, Scope, View, part_of};
use super::plot;
use crate::machine::Machine;
use crate::machine::tools::probe;
use crate::ui::theme;
use bevy_egui::egui::{Align, Button, ComboBox, Layout, RichText, ScrollArea, Ui};

pub fn draw(ui: &mut Ui, scope: &mut Scope, machine: &Machine) {
    ui.horizontal(|ui| {
        theme::lasting_menu(ui, "Pins", |ui| choose_pins(ui, scope, machine));
        ui.separator();
        ui.label("Trigger");
        choose_trigger_pin(ui, scope);
        choose_trigger_event(ui, scope);
        ui.selectable_value(&mut scope.mode, Mode::Run, "Run");
        ui.selectable_value(&mut scope.mode, Mode::Single, "Single");
        ui.selectable_value(&mut scope.mode, Mode::Stopped, "Stop");
        ui.separator();
        zoom_button(ui, &mut scope.view, "−", 2.0);
        zoom_button(ui, &mut scope.view, "+", 0.5);
        ui.separator();
        ui.selectable_value(&mut scope.view.shows_rs232, false, "TTL");
        ui.selectable_value(&mut scope.view.shows_rs232, true, "RS-232");
        cursors_button(ui, &mut scope.view);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(readout(scope));
        });
    });
    ui.add_space(4.0);
    let height = ui.available_height();
    ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| plot::draw(ui, scope, height));
}

/// Zooms about the trigger, or about the edge of the view that is nearest to it.
fn zoom_button(ui: &mut Ui, view: &mut View, title: &str, factor: f64) {
    let button = ui
        .button(title)
        .on_hover_text("The wheel zooms too, and dragging pans");
    if button.clicked() {
        view.zoom(factor, 0.0_f64.clamp(view.left, view.right()));
    }
}

fn cursors_button(ui: &mut Ui, view: &mut View) {
    if ui
        .selectable_label(view.cursors.is_some(), "Cursors")
        .clicked()
    {
        view.cursors = match view.cursors {
            Some(_) => None,
            None => Some([view.left + 0.3 * view.span, view.left + 0.6 * view.span]),
        };
    }
}

/// The time between the cursors, or else the state of the trigger.
fn readout(scope: &Scope) -> RichText {
    if let Some([first, second]) = scope.view.cursors {
        let gap = (second - first).abs();
        if gap > 0.0 {
            let text = format!("{} apart  ·  {:.0} Hz", duration(gap), 1.0 / gap);
            return RichText::new(text).color(theme::ACCENT);
        }
    }
    let text = if scope.capture.is_triggered {
        format!("Triggered at {:.6} s", scope.capture.origin.as_seconds())
    } else if scope.mode == Mode::Stopped {
        "Stopped".into()
    } else {
        "Waiting for a trigger".into()
    };
    RichText::new(text).color(theme::FAINT)
}

fn choose_trigger_pin(ui: &mut Ui, scope: &mut Scope) {
    let chosen = scope.pins.get(scope.trigger.channel);
    ComboBox::from_id_salt("source")
        .selected_text(chosen.map_or("", String::as_str))
        .show_ui(ui, |ui| {
            for (index, pin) in scope.pins.iter().enumerate() {
                ui.selectable_value(&mut scope.trigger.channel, index, pin);
            }
        });
}

fn title_of(event: Event) -> &'static str {
    match event {
        Event::Fall => "Fall",
        Event::Rise => "Rise",
        Event::Word => "Byte",
    }
}

fn choose_trigger_event(ui: &mut Ui, scope: &mut Scope) {
    let mut choices = vec![Event::Fall, Event::Rise];
    if scope.has_words(scope.trigger.channel) {
        choices.push(Event::Word);
    }
    let event = &mut scope.trigger.event;
    if !choices.contains(event) {
        *event = Event::Fall;
    }
    ComboBox::from_id_salt("kind")
        .width(64.0)
        .selected_text(title_of(*event))
        .show_ui(ui, |ui| {
            for choice in choices {
                ui.selectable_value(event, choice, title_of(choice));
            }
        });
}

fn choose_pins(ui: &mut Ui, scope: &mut Scope, machine: &Machine) {
    let pins = probe::all_pin_names(machine);
    ui.colored_label(theme::FAINT, "Choose a part, or single pins");
    ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
        for pins_of_part in pins.chunk_by(|one, next| part_of(one) == part_of(next)) {
            ui.horizontal(|ui| part_row(ui, scope, machine, pins_of_part));
        }
    });
}

/// A button that shows all of a part's wired pins, and then a switch for each.
fn part_row(ui: &mut Ui, scope: &mut Scope, machine: &Machine, pins: &[String]) {
    let part = part_of(&pins[0]);
    if ui.add_sized([104.0, 20.0], Button::new(part)).clicked() {
        let shows_rs232 = scope.view.shows_rs232;
        *scope = Scope::on_part(machine, part);
        scope.view.shows_rs232 = shows_rs232;
        ui.close();
    }
    for pin in pins {
        let (_, name) = pin.split_once('.').unwrap_or_default();
        if ui
            .selectable_label(scope.pins.contains(pin), name)
            .clicked()
        {
            toggle_pin(scope, machine, pin);
        }
    }
}

/// Adds a pin to the screen, or takes it off. The channels stay in the machine's order.
fn toggle_pin(scope: &mut Scope, machine: &Machine, toggled: &str) {
    let mut pins = probe::all_pin_names(machine);
    pins.retain(|pin| {
        let is_shown = scope.pins.contains(pin);
        if pin == toggled { !is_shown } else { is_shown }
    });
    scope.watch(machine, pins);
}
