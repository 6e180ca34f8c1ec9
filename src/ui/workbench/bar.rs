//! The steps, and the slider that rewinds.

use super::Tab;
use super::dock::Dock;
use crate::time::Time;
use crate::ui::bindings::Action;
use crate::ui::panels::Panels;
use crate::ui::theme::{self, frame};
use bevy_egui::egui::{Align, Button, ComboBox, Label, Layout, Panel, RichText, Slider, Ui};

const STEPS: [(&str, Action); 6] = [
    ("Back", Action::StepBack),
    ("In", Action::StepIn),
    ("Over", Action::StepOver),
    ("Out", Action::StepOut),
    ("Line", Action::StepLine),
    ("Field", Action::StepField),
];

pub fn draw(ui: &mut Ui, panels: &mut Panels, dock: &mut Dock) {
    Panel::top("steps")
        .frame(frame(4))
        .show_separator_line(false)
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                menu(ui, panels, dock);
                ui.label(RichText::new("Step").color(theme::FAINT));
                for (name, action) in STEPS {
                    panels.button(ui, Button::new(name), action);
                }
                ui.separator();
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    rewind(ui, panels)
                });
            });
            // The line is always there, so that the panels do not jump.
            let (text, colour) = match panels.controller.debugger.reason.as_str() {
                _ if !panels.controller.is_paused() => ("Running", theme::FAINT),
                "" => ("Stopped", theme::FAINT),
                reason => (reason, theme::ACCENT),
            };
            ui.add(Label::new(RichText::new(text).size(13.0).color(colour)).truncate());
        });
}

fn menu(ui: &mut Ui, panels: &mut Panels, dock: &mut Dock) {
    ui.menu_button("Panels", |ui| {
        for tab in Tab::ALL {
            let mut is_open = dock.tabs.find_tab(&tab).is_some();
            if ui.checkbox(&mut is_open, tab.name()).changed() {
                if is_open {
                    dock.show(tab)
                } else {
                    dock.hide(tab)
                }
            }
        }
        ui.button("Usual layout").clicked().then(|| dock.reset());
    });
    ui.menu_button("Options", |ui| {
        panels.button(
            ui,
            Button::new("Save what was done as a scenario"),
            Action::SaveScenario,
        );
        let controller = &mut *panels.controller;
        ui.checkbox(
            &mut controller.debugger.by_instruction,
            "Step through C by the instruction",
        );
        let mut replays = !controller.settings.starts_afresh_on_reload;
        ui.checkbox(&mut replays, "After a reload, replay the keys since reset");
        controller.settings.starts_afresh_on_reload = !replays;
    });
    let controller = &mut *panels.controller;
    let names: Vec<_> = controller
        .machine
        .cpus()
        .map(|cpu| cpu.name.to_owned())
        .collect();
    if let Some(current) = controller
        .debugger
        .cpu(&controller.machine)
        .map(|cpu| cpu.name.to_owned())
        .filter(|_| names.len() > 1)
    {
        ComboBox::from_id_salt("cpu")
            .selected_text(&current)
            .show_ui(ui, |ui| {
                for name in names
                    .into_iter()
                    .filter(|name| ui.selectable_label(*name == current, name).clicked())
                {
                    (controller.debugger.cpu, controller.raster) = (Some(name), None);
                    controller
                        .is_paused()
                        .then(|| controller.go_to(controller.position()));
                }
            });
    }
}

fn rewind(ui: &mut Ui, Panels { controller, .. }: &mut Panels) {
    let (position, timeline) = (controller.position(), &controller.timeline);
    let (field, line) = (
        position.0 / Time::FIELD.0,
        position.0 % Time::FIELD.0 / Time::LINE.0,
    );
    let text = format!(
        "{:10.6} s  field {field} line {line:3}",
        position.as_seconds()
    );
    ui.label(RichText::new(text).monospace().color(theme::FAINT));
    let mut seconds = position.as_seconds();
    ui.spacing_mut().slider_width = (ui.available_width() - 66.0).max(40.0);
    let slider = Slider::new(
        &mut seconds,
        timeline.earliest().as_seconds()..=timeline.frontier().as_seconds(),
    );
    let response = ui.add(
        slider
            .show_value(false)
            .smart_aim(false)
            .trailing_fill(true),
    );
    ui.label(RichText::new("Rewind").color(theme::FAINT));
    if response.changed()
        && (response.drag_started()
            || response.clicked()
            || (seconds - position.as_seconds()).abs() > 1e-3)
    {
        controller.go_to(Time::from_seconds(seconds));
    }
    // The arrow keys are the remote's.
    response.surrender_focus();
}
