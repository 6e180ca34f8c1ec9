//! The processor's registers, calls, trace and profile.

use super::State;
use super::widgets::{ROW, hint, link, row};
use crate::chips::r65c02::Registers;
use crate::machine::debug::{Moment, Profile};
use crate::scene::scenario::Action;
use crate::time::Time;
use crate::ui::simulation::Controller;
use crate::ui::theme;
use bevy_egui::egui::{DragValue, Grid, RichText, ScrollArea, TextStyle, Ui};

pub fn registers(ui: &mut Ui, controller: &mut Controller) {
    let Some(cpu) = controller.debugger.cpu(&controller.machine) else {
        return hint(ui, "The scene has no processor.");
    };
    let mut new @ Registers { .. } = cpu.registers();
    ui.style_mut().drag_value_text_style = TextStyle::Monospace;
    (
        ui.spacing_mut().interact_size.x,
        ui.spacing_mut().item_spacing.x,
    ) = (20.0, 4.0);
    ui.add_enabled_ui(controller.is_paused(), |ui| {
        ui.horizontal_wrapped(|ui| {
            hint(ui, "PC");
            ui.add(
                DragValue::new(&mut new.pc)
                    .hexadecimal(4, false, true)
                    .update_while_editing(false),
            );
            for (name, value) in [
                ("A", &mut new.a),
                ("X", &mut new.x),
                ("Y", &mut new.y),
                ("S", &mut new.s),
            ] {
                hint(ui, name);
                ui.add(
                    DragValue::new(value)
                        .hexadecimal(2, false, true)
                        .update_while_editing(false),
                );
            }
        });
        ui.horizontal_wrapped(|ui| {
            for (name, bit) in "NV--DIZC"
                .chars()
                .zip((0..8).rev())
                .filter(|flag| flag.0 != '-')
            {
                new.p ^= u8::from(
                    ui.selectable_label(new.p >> bit & 1 != 0, RichText::new(name).monospace())
                        .clicked(),
                ) << bit;
            }
            hint(ui, &format!("cycle {}", cpu.cycles()));
        });
    });
    let next = cpu.interrupt().map_or_else(
        || cpu.disassemble(cpu.registers().pc).text,
        |name| format!("{name} comes first"),
    );
    row(
        ui,
        next,
        if controller.is_paused() {
            theme::ACCENT
        } else {
            theme::FAINT
        },
    );
    if new != cpu.registers() {
        let Registers { pc, a, x, y, s, p } = new;
        controller.input(Action::SetRegisters {
            cpu: Some(cpu.name.into()),
            pc,
            a,
            x,
            y,
            s,
            p,
        });
    }
}

pub fn calls(ui: &mut Ui, controller: &Controller, state: &mut State) {
    let Some(cpu) = controller
        .debugger
        .cpu(&controller.machine)
        .filter(|_| controller.is_paused())
    else {
        return hint(ui, "Pause to see the call stack.");
    };
    link(ui, cpu, cpu.registers().pc, state);
    for frame in cpu.calls().frames.iter().rev() {
        frame.is_interrupt.then(|| hint(ui, "which interrupted"));
        link(ui, cpu, frame.from, state);
    }
}

pub fn trace(ui: &mut Ui, controller: &mut Controller) {
    let Some(cpu) = controller
        .debugger
        .cpu(&controller.machine)
        .filter(|_| controller.is_paused())
    else {
        return hint(
            ui,
            "Pause to see the instructions that led here. A click on one goes back to it.",
        );
    };
    let (trace, mut clicked) = (&cpu.hooks().trace, None);
    row(ui, "    cycle A  X  Y  S  P  PC", theme::FAINT);
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical()
        .id_salt(cpu.cycles())
        .auto_shrink(false)
        .stick_to_bottom(true)
        .show_rows(ui, ROW, trace.len(), |ui, rows| {
            for &Moment {
                time,
                cycle,
                registers: Registers { pc, a, x, y, s, p },
                interrupt,
            } in trace.range(rows)
            {
                let text = interrupt.map_or_else(|| cpu.disassemble(pc).text, Into::into);
                let text = format!(
                    "{cycle:9} {a:02X} {x:02X} {y:02X} {s:02X} {p:02X} {pc:04X} {text:22} {}",
                    cpu.symbols().routine(pc)
                );
                let colour = if interrupt.is_some() {
                    theme::ACCENT
                } else {
                    theme::TEXT
                };
                clicked = ui
                    .horizontal(|ui| row(ui, text, colour).clicked())
                    .inner
                    .then_some(time)
                    .or(clicked);
            }
        });
    clicked.into_iter().for_each(|time| controller.go_to(time));
}

pub fn profile(ui: &mut Ui, controller: &mut Controller, state: &mut State) {
    let restart = ui
        .horizontal(|ui| {
            (
                ui.button("Start again").clicked(),
                hint(ui, "Cycles a field, while this panel shows"),
            )
                .0
        })
        .inner;
    let Some(name) = controller
        .debugger
        .cpu(&controller.machine)
        .map(|cpu| cpu.name.to_owned())
    else {
        return;
    };
    controller.machine.use_hooks(|cpu, _, hooks| {
        hooks.profile = (cpu == name).then(|| {
            hooks
                .profile
                .take()
                .filter(|_| !restart)
                .unwrap_or_default()
        });
    });
    let Some(cpu) = controller.debugger.cpu(&controller.machine) else {
        return;
    };
    let Some(Profile {
        routines, cycles, ..
    }) = cpu
        .hooks()
        .profile
        .as_ref()
        .filter(|profile| profile.cycles > 0)
    else {
        return;
    };
    let fields = (cpu.clock().time_of(*cycles).0 as f64 / Time::FIELD.0 as f64).max(1.0);
    let mut routines: Vec<_> = routines.iter().collect();
    routines.sort_by_key(|routine| std::cmp::Reverse(routine.1.total));
    Grid::new("profile")
        .striped(true)
        .min_row_height(ROW)
        .spacing([12.0, 1.0])
        .show(ui, |ui| {
            ["   Total", "     Own", "   Worst", "   Calls", "Routine"]
                .into_iter()
                .for_each(|title| {
                    _ = ui.label(RichText::new(title).monospace().color(theme::FAINT))
                });
            ui.end_row();
            for (routine, cost) in routines.into_iter().take(200) {
                let [total, own, calls] =
                    [cost.total, cost.own, cost.calls].map(|count| count as f64 / fields);
                for text in [
                    format!("{total:8.0}"),
                    format!("{own:8.0}"),
                    format!("{:8}", cost.worst_field),
                    format!("{calls:8.2}"),
                ] {
                    ui.monospace(text);
                }
                ui.horizontal(|ui| {
                    ui.set_min_width(220.0);
                    routine.map_or_else(|| hint(ui, "the main program"), |_| ());
                    routine.inspect(|&address| _ = link(ui, cpu, address, state));
                });
                ui.end_row();
            }
        });
}
