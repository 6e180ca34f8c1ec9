//! The panel that describes a character on the tube, and says which line of the firmware wrote it.

use super::navigation::Navigation;
use super::widgets::{hint, property};
use crate::machine::tools::displays;
use crate::machine::{Machine, TextCell};
use crate::time::Time;
use crate::ui::instruments::PickedCell;
use crate::ui::simulation::Controller;
use bevy_egui::egui::{Button, Ui};

const NOTHING_PICKED: &str =
    "Click a character on the tube, to see which line of the firmware wrote it.";

pub fn draw(ui: &mut Ui, controller: &mut Controller, navigation: &mut Navigation) {
    let machine = &controller.machine;
    let Some(picked) = &controller.instruments.picked else {
        hint(ui, NOTHING_PICKED);
        return;
    };
    let Some(cell) = find_cell(machine, picked) else {
        hint(ui, NOTHING_PICKED);
        return;
    };
    describe(ui, &cell, picked);

    let Some(log) = displays::command_log(machine, &picked.display) else {
        hint(ui, "This display does not record what wrote it.");
        return;
    };
    let writer = log.writer(picked.line, picked.column);
    let (Some(writer), Some(cpu)) = (writer, machine.cpu_of(&picked.display)) else {
        hint(ui, "Nothing has written it since power-on.");
        return;
    };
    let goes_back = offer_to_go_back(ui, writer.time, controller.timeline.earliest());
    for &address in writer.site.addresses() {
        if navigation.link(ui, cpu, address) {
            controller.debugger.cpu = Some(cpu.name.into());
        }
    }
    if goes_back {
        controller.go_to_event(Some(cpu.name.into()), writer.time);
    }
}

fn find_cell(machine: &Machine, picked: &PickedCell) -> Option<TextCell> {
    let display = displays::find(machine, Some(&picked.display)).ok()?;
    display.cell(picked.line, picked.column)
}

fn describe(ui: &mut Ui, cell: &TextCell, picked: &PickedCell) {
    let PickedCell {
        display,
        line,
        column,
    } = picked;
    let blinking = if cell.blinks { "blinking" } else { "steady" };
    let mut looks = vec![cell.colour, blinking];
    if !cell.style.is_empty() {
        looks.push(&cell.style);
    }
    property(
        ui,
        "Cell",
        &format!("{display}, line {line}, column {column}"),
    );
    property(
        ui,
        "Code",
        &format!("${:02X} '{}'", cell.code, cell.character),
    );
    property(ui, "Looks", &looks.join(", "));
}

/// Says when the character was written. Returns whether the user asked to go back to then.
fn offer_to_go_back(ui: &mut Ui, written_at: Time, earliest: Time) -> bool {
    let row = ui.horizontal(|ui| {
        hint(
            ui,
            &format!("Written at {:.6} s by", written_at.as_seconds()),
        );
        ui.add_enabled(written_at >= earliest, Button::new("Go back to it"))
            .on_disabled_hover_text("That was over a minute ago")
    });
    row.inner.clicked()
}
