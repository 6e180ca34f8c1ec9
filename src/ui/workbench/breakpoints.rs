//! What stops the machine: breakpoints, watchpoints and warnings.

use super::widgets::{font, hint, link};
use crate::machine::debug::Access;
use crate::signal::codes;
use crate::ui::simulation::Controller;
use crate::ui::theme;
use crate::workbench::debugger::Breakpoint;
use bevy_egui::egui::{ComboBox, RichText, ScrollArea, TextEdit, Ui};

const HELP: &str = "A place is a label, $C012, main.s:20 or buffer..buffer+7. A condition is such as x == 3 && [count] > $10.";

#[derive(Default)]
pub struct State {
    /// The row that has just been added takes the keyboard.
    is_new: bool,
}

pub fn draw(ui: &mut Ui, controller: &mut Controller, state: &mut State) {
    let Some(cpu) = controller.debugger.cpu(&controller.machine) else {
        return;
    };
    let (before, width) = (
        controller.debugger.breakpoints.clone(),
        (ui.available_width() - 160.0) / 2.0,
    );
    let mut left = before.len();
    controller.debugger.breakpoints.retain_mut(|breakpoint| {
        left -= 1;
        if breakpoint.cpu != cpu.name {
            return true;
        }
        let row = ui.horizontal(|ui| {
            ui.checkbox(&mut breakpoint.is_enabled, "");
            ComboBox::from_id_salt(left)
                .width(72.0)
                .selected_text(format!("{:?}", breakpoint.access))
                .show_ui(ui, |ui| {
                    for access in [Access::Execute, Access::Read, Access::Write] {
                        ui.selectable_value(&mut breakpoint.access, access, format!("{access:?}"));
                    }
                });
            let place = ui.add(
                TextEdit::singleline(&mut breakpoint.place)
                    .hint_text("place")
                    .font(font())
                    .desired_width(width - 12.0),
            );
            (left == 0 && std::mem::take(&mut state.is_new)).then(|| place.request_focus());
            ui.add(
                TextEdit::singleline(&mut breakpoint.condition)
                    .hint_text("condition")
                    .font(font())
                    .desired_width(width - 12.0),
            );
            !ui.button("×").clicked()
        });
        breakpoint
            .traps(0, cpu.symbols())
            .err()
            .filter(|_| !breakpoint.place.is_empty())
            .map(|cause| ui.colored_label(theme::ALARM, cause.to_string()));
        row.inner
    });
    ui.horizontal(|ui| {
        for (title, access) in [
            ("Add a breakpoint", Access::Execute),
            ("Add a watchpoint", Access::Write),
        ] {
            if ui.button(title).clicked() {
                let (place, condition) = Default::default();
                controller.debugger.breakpoints.push(Breakpoint {
                    cpu: cpu.name.into(),
                    place,
                    access,
                    condition,
                    is_enabled: true,
                });
                state.is_new = true;
            }
        }
        ui.menu_button(
            format!("Stop on warnings ({})", controller.debugger.stop_on.len()),
            |ui| {
                ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
                    codes()
                        .for_each(|code| stop_on(ui, &mut controller.debugger.stop_on, code, code))
                });
            },
        );
    });
    hint(ui, HELP);
    if controller.debugger.breakpoints != before {
        controller.debugger.arm(&mut controller.machine);
    }
}

fn stop_on(ui: &mut Ui, codes: &mut Vec<&'static str>, code: &'static str, title: &str) {
    let mut is_set = codes.contains(&code);
    if ui.checkbox(&mut is_set, title).changed() {
        codes.retain(|&other| other != code);
        codes.extend(is_set.then_some(code));
    }
}

pub fn warnings(ui: &mut Ui, controller: &mut Controller, state: &mut super::State) {
    let mut wanted = None;
    if controller.machine.warnings().next().is_none() {
        hint(
            ui,
            "Up to this moment, no rule of any data sheet has been broken.",
        );
    }
    for (part, warning) in controller.machine.warnings() {
        let cpu = controller.machine.cpu_of(part);
        ui.label(
            RichText::new(format!("{part}: {} × {}", warning.code, warning.count))
                .color(theme::ACCENT),
        );
        ui.label(&warning.message);
        if cpu
            .zip(warning.pc)
            .is_some_and(|(cpu, pc)| link(ui, cpu, pc, state))
        {
            controller.debugger.cpu = cpu.map(|cpu| cpu.name.into());
        }
        ui.horizontal(|ui| {
            let time = [warning.time, warning.latest]
                .into_iter()
                .find(|&time| time >= controller.timeline.earliest());
            if time.is_some() && ui.button("Go back to it").clicked() {
                wanted = time.map(|time| {
                    (
                        cpu.map(|cpu| cpu.name.to_owned()),
                        time,
                        warning.message.clone(),
                    )
                });
            }
            stop_on(
                ui,
                &mut controller.debugger.stop_on,
                warning.code,
                "Stop when it happens",
            );
        });
        ui.separator();
    }
    if let Some((cpu, time, message)) = wanted {
        controller.go_to_event(cpu, time);
        controller.debugger.reason = format!("Stopped just before this: {message}");
    }
}
