//! The panel that describes a character on the tube, and says which line of the firmware wrote it.

use super::navigation::Navigation;
use super::widgets::{hint, property};
use crate::chips::upd6144::Upd6144;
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
    let Ok(display) = machine.osd(Some(&picked.display)) else {
        hint(ui, NOTHING_PICKED);
        return;
    };
    describe(ui, display, picked);

    let writer = display.writer(picked.line, picked.column);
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

fn describe(ui: &mut Ui, display: &Upd6144, picked: &PickedCell) {
    let PickedCell { line, column, .. } = *picked;
    let cell = display.page().cells[line][column];
    let options = display.options();
    let character = options.font.character(cell.code);
    let colour = options.colour_name(cell.colour);
    let blinking = if cell.blink { "blinking" } else { "steady" };
    let size = display.page().describe_size(options, line);

    property(
        ui,
        "Cell",
        &format!("{}, line {line}, column {column}", picked.display),
    );
    property(ui, "Code", &format!("${:02X} '{character}'", cell.code));
    property(ui, "Looks", &format!("{colour}, {blinking}, {size}"));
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
