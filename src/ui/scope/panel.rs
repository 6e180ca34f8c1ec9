//! The scope's knobs.

use super::plot::{self, duration};
use super::{Mode, Scope, Trigger};
use crate::machine::Machine;
use crate::ui::theme;
use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{
    Align, Button, ComboBox, Layout, PopupCloseBehavior, RichText, ScrollArea, Ui,
};

pub fn draw(ui: &mut Ui, scope: &mut Scope, machine: &Machine) {
    ui.horizontal(|ui| {
        let stays_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        MenuButton::new("Pins")
            .config(stays_open)
            .ui(ui, |ui| choose_pins(ui, scope, machine));
        ui.separator();
        choose_trigger(ui, scope);
        for (mode, name) in [
            (Mode::Run, "Run"),
            (Mode::Single, "Single"),
            (Mode::Stopped, "Stop"),
        ] {
            ui.selectable_value(&mut scope.mode, mode, name);
        }
        ui.separator();
        for (sign, factor) in [("−", 2.0), ("+", 0.5)] {
            if ui
                .button(sign)
                .on_hover_text("The wheel zooms too, and dragging pans")
                .clicked()
            {
                scope.zoom(factor, 0.0_f64.clamp(scope.left, scope.left + scope.span));
            }
        }
        ui.separator();
        ui.selectable_value(&mut scope.rs232, false, "TTL");
        ui.selectable_value(&mut scope.rs232, true, "RS-232");
        if ui
            .selectable_label(scope.cursors.is_some(), "Cursors")
            .clicked()
        {
            scope.cursors = scope
                .cursors
                .is_none()
                .then(|| [0.3, 0.6].map(|part| scope.left + part * scope.span));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(readout(scope))
        });
    });
    ui.add_space(4.0);
    let height = ui.available_height();
    ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| plot::draw(ui, scope, height));
}

fn readout(scope: &Scope) -> RichText {
    match scope.cursors.map(|[a, b]| (b - a).abs()) {
        Some(gap) if gap > 0.0 => {
            RichText::new(format!("{} apart  ·  {:.0} Hz", duration(gap), 1.0 / gap))
                .color(theme::ACCENT)
        }
        _ if scope.capture.is_triggered => RichText::new(format!(
            "Triggered at {:.6} s",
            scope.capture.origin.as_seconds()
        ))
        .color(theme::FAINT),
        _ => RichText::new(if scope.mode == Mode::Stopped {
            "Stopped"
        } else {
            "Waiting for a trigger"
        })
        .color(theme::FAINT),
    }
}

fn choose_trigger(ui: &mut Ui, scope: &mut Scope) {
    ui.label("Trigger");
    ComboBox::from_id_salt("source")
        .selected_text(scope.pins.get(scope.trigger.0).map_or("", String::as_str))
        .show_ui(ui, |ui| {
            for (index, pin) in scope.pins.iter().enumerate() {
                ui.selectable_value(&mut scope.trigger.0, index, pin);
            }
        });
    let kinds = [
        (Trigger::Fall, "Fall"),
        (Trigger::Rise, "Rise"),
        (Trigger::Word, "Byte"),
    ];
    let kinds = &kinds[..if scope.has_words(scope.trigger.0) {
        3
    } else {
        2
    }];
    let chosen = *kinds
        .iter()
        .find(|kind| kind.0 == scope.trigger.1)
        .unwrap_or(&kinds[0]);
    scope.trigger.1 = chosen.0;
    ComboBox::from_id_salt("kind")
        .width(64.0)
        .selected_text(chosen.1)
        .show_ui(ui, |ui| {
            for &(kind, name) in kinds {
                ui.selectable_value(&mut scope.trigger.1, kind, name);
            }
        });
}

fn choose_pins(ui: &mut Ui, scope: &mut Scope, machine: &Machine) {
    let split = |pin| str::split_once(pin, '.').unwrap_or_default();
    let pins = machine.pin_names();
    ui.label(RichText::new("Choose a part, or single pins").color(theme::FAINT));
    ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
        for group in pins.chunk_by(|a, b| a.split('.').next() == b.split('.').next()) {
            ui.horizontal(|ui| {
                let part = split(&group[0]).0;
                if ui.add_sized([104.0, 20.0], Button::new(part)).clicked() {
                    *scope = Scope {
                        rs232: scope.rs232,
                        ..Scope::on_part(machine, part)
                    };
                    ui.close();
                }
                for pin in group {
                    if ui
                        .selectable_label(scope.pins.contains(pin), split(pin).1)
                        .clicked()
                    {
                        let chosen = pins
                            .iter()
                            .filter(|other| scope.pins.contains(other) != (*other == pin));
                        scope.watch(machine, chosen.cloned().collect());
                    }
                }
            });
        }
    });
}
