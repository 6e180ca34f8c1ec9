//! The chips' inspectors, a display's log, and who wrote a character.

use super::State;
use super::widgets::{ROW, hint, link, row};
use crate::ui::simulation::Controller;
use crate::ui::theme;
use bevy_egui::egui::{Button, ComboBox, Label, RichText, ScrollArea, Ui, vec2};

fn table(ui: &mut Ui, rows: impl IntoIterator<Item = (String, String)>) {
    for (name, value) in rows {
        ui.horizontal_top(|ui| {
            ui.allocate_ui(vec2(78.0, ROW), |ui| {
                (ui.set_min_width(78.0), hint(ui, &name))
            });
            ui.add(Label::new(RichText::new(value).monospace()).wrap());
        });
    }
}

pub fn chips(ui: &mut Ui, controller: &Controller, state: &mut State) {
    let machine = &controller.machine;
    let chosen = machine
        .inspectable()
        .find(|&name| state.part.as_deref() == Some(name));
    let Some(part) = chosen
        .or(machine.osd_names().first().copied())
        .or(machine.inspectable().next())
    else {
        return;
    };
    ComboBox::from_id_salt("part")
        .height(400.0)
        .selected_text(part)
        .show_ui(ui, |ui| {
            machine
                .inspectable()
                .for_each(|name| _ = ui.selectable_value(&mut state.part, Some(name.into()), name));
        });
    ui.spacing_mut().item_spacing.y = 1.0;
    table(ui, machine.inspect(part).0);
}

pub fn character(ui: &mut Ui, controller: &mut Controller, state: &mut State) {
    let picked = controller.instruments.picked.as_ref().and_then(|cell| {
        let name = &cell.display;
        Some((
            name,
            controller.machine.osd(Some(name)).ok()?,
            cell.line,
            cell.column,
        ))
    });
    let Some((name, display, line, column)) = picked else {
        return hint(
            ui,
            "Click a character on the tube, to see which line of the firmware wrote it.",
        );
    };
    let (cell, options) = (display.page().cells[line][column], display.options());
    let text = options.font.character(cell.code);
    let size = display.page().describe_size(options, line);
    let looks = format!(
        "{}, {}, {size}",
        options.colour_name(cell.colour),
        if cell.blink { "blinking" } else { "steady" }
    );
    table(
        ui,
        [
            ("Cell", format!("{name}, line {line}, column {column}")),
            ("Code", format!("${:02X} '{text}'", cell.code)),
            ("Looks", looks),
        ]
        .map(|(name, value)| (name.into(), value)),
    );
    let (Some(writer), Some(cpu)) = (
        display.writer(line, column).copied(),
        controller.machine.cpu_of(name),
    ) else {
        return hint(ui, "Nothing has written it since power-on.");
    };
    let go = ui.horizontal(|ui| {
        hint(
            ui,
            &format!("Written at {:.6} s by", writer.time.as_seconds()),
        );
        let button = ui.add_enabled(
            writer.time >= controller.timeline.earliest(),
            Button::new("Go back to it"),
        );
        button
            .on_disabled_hover_text("That was over a minute ago")
            .clicked()
    });
    let is_followed = writer
        .site
        .addresses()
        .iter()
        .filter(|&&address| link(ui, cpu, address, state))
        .count()
        > 0;
    let cpu = Some(cpu.name.to_owned());
    if go.inner {
        controller.go_to_event(cpu, writer.time);
    } else if is_followed {
        controller.debugger.cpu = cpu;
    }
}

pub fn commands(ui: &mut Ui, controller: &mut Controller, _: &mut State) {
    let machine = &controller.machine;
    let cpu = controller.debugger.cpu(machine);
    let on_board = machine
        .osd_names()
        .into_iter()
        .find(|name| machine.cpu_of(name).map(|cpu| cpu.name) == cpu.map(|cpu| cpu.name));
    let (Ok(display), Some(cpu)) = (machine.osd(on_board), cpu) else {
        return hint(ui, "The scene has no µPD6144.");
    };
    let (strobes, mut clicked) = (display.strobes(), None);
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical()
        .auto_shrink(false)
        .stick_to_bottom(true)
        .show_rows(ui, ROW, strobes.len(), |ui, rows| {
            for strobe in strobes.range(rows) {
                // The routine that sends the bits is the same for them all. Its caller says more.
                let by = strobe
                    .site
                    .addresses()
                    .iter()
                    .take(2)
                    .next_back()
                    .map(|&at| {
                        cpu.symbols()
                            .source(at)
                            .unwrap_or_else(|| cpu.symbols().routine(at))
                    });
                let text = format!(
                    "{:10.6}  {:30} {}",
                    strobe.time.as_seconds(),
                    strobe.to_string(),
                    by.unwrap_or_default()
                );
                let colour = [theme::ALARM, theme::FAINT, theme::TEXT]
                    [usize::from(strobe.command.is_some()) + usize::from(strobe.cell.is_some())];
                let response = ui.horizontal(|ui| row(ui, text, colour)).inner;
                if strobe.time >= controller.timeline.earliest()
                    && response.on_hover_text("Click to go back to it").clicked()
                {
                    clicked = Some(strobe.time);
                }
            }
        });
    let cpu = Some(cpu.name.to_owned());
    clicked
        .into_iter()
        .for_each(|time| controller.go_to_event(cpu.clone(), time));
}
