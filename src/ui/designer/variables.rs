//! The tab that lists the design's own variables, each with its range and step.

use super::desk::Desk;
use super::widgets::{action, hint, named, text_row};
use crate::scene::design::source::Variable;
use bevy_egui::egui::{DragValue, Ui};

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    hint(
        ui,
        "A variable is a number of the design's own. A menu row can change it, a field can show it, and a condition can test it.",
    );
    let variables = desk.editor.design().variables.clone();
    let mut removed = None;
    for (index, variable) in variables.iter().enumerate() {
        ui.push_id(index, |ui| {
            settings(ui, desk, index, variable);
            let tip = "Whatever uses the variable stops doing so";
            if action(ui, "Delete the variable", tip) {
                removed = Some(index);
            }
        });
        ui.separator();
    }
    if let Some(index) = removed {
        desk.attempt(|editor| editor.edit_design(|design| design.remove_variable(index)));
    }
    if ui.button("Add a variable").clicked() {
        desk.attempt(|editor| editor.add_variable().map(drop));
    }
}

fn settings(ui: &mut Ui, desk: &mut Desk, index: usize, present: &Variable) {
    text_row(ui, "Name", &present.name, |name| {
        let renamed = Variable {
            name: name.into(),
            ..present.clone()
        };
        desk.editor.replace_variable(index, renamed)
    });

    let mut variable = present.clone();
    let range = &mut variable.range;
    named(ui, "From", |ui| {
        ui.horizontal(|ui| {
            ui.add(number(&mut range.min).range(0..=present.range.max - 1));
            ui.label("to");
            ui.add(number(&mut range.max).range(present.range.min + 1..=u16::MAX));
        });
    });
    named(ui, "Step", |ui| {
        ui.add(number(&mut range.step))
            .on_hover_text("How far one press of Left or Right moves it");
    });
    named(ui, "Starts at", |ui| ui.add(number(&mut variable.start)));
    ui.checkbox(&mut variable.range.wraps, "Goes round at its ends");
    if variable != *present {
        desk.attempt(|editor| editor.replace_variable(index, variable));
    }
}

/// A half-typed number would move the step and the start, so it counts only once it is finished.
fn number(value: &mut u16) -> DragValue<'_> {
    DragValue::new(value).speed(0.2).update_while_editing(false)
}
