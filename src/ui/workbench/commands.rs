//! The panel that lists the commands that a display has been sent.

use super::widgets::{ROW, hint, row};
use crate::machine::Cpu;
use crate::machine::Machine;
use crate::signal::Site;
use crate::ui::simulation::Controller;
use crate::ui::theme;
use bevy_egui::egui::{ScrollArea, Ui};

const NO_DISPLAY: &str = "The scene has no µPD6144.";

pub fn draw(ui: &mut Ui, controller: &mut Controller) {
    let machine = &controller.machine;
    let Some(cpu) = controller.debugger.cpu(machine) else {
        hint(ui, NO_DISPLAY);
        return;
    };
    let Ok(display) = machine.osd(display_on_board(machine, cpu)) else {
        hint(ui, NO_DISPLAY);
        return;
    };
    let strobes = display.strobes();
    let mut clicked = None;
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = ScrollArea::vertical()
        .auto_shrink(false)
        .stick_to_bottom(true);
    area.show_rows(ui, ROW, strobes.len(), |ui, rows| {
        for strobe in strobes.range(rows) {
            let seconds = strobe.time.as_seconds();
            let command = strobe.to_string();
            let text = format!("{seconds:10.6}  {command:30} {}", sender(cpu, &strobe.site));
            let colour = if strobe.command.is_none() {
                theme::ALARM
            } else if strobe.cell.is_none() {
                theme::FAINT
            } else {
                theme::TEXT
            };
            let response = ui.horizontal(|ui| row(ui, text, colour)).inner;
            let is_reachable = strobe.time >= controller.timeline.earliest();
            if is_reachable && response.on_hover_text("Click to go back to it").clicked() {
                clicked = Some(strobe.time);
            }
        }
    });
    if let Some(time) = clicked {
        controller.go_to_event(Some(cpu.name.into()), time);
    }
}

fn display_on_board<'a>(machine: &'a Machine, cpu: Cpu) -> Option<&'a str> {
    let is_on_board = |name: &&str| {
        machine
            .cpu_of(name)
            .is_some_and(|other| other.name == cpu.name)
    };
    machine.osd_names().into_iter().find(is_on_board)
}

/// Names the code that sent a command. The routine that sends the bits is the same for every command, so its caller
/// says more.
fn sender(cpu: Cpu, site: &Site) -> String {
    let address = match *site.addresses() {
        [] => return String::new(),
        [only] => only,
        [_, caller, ..] => caller,
    };
    let symbols = cpu.symbols();
    symbols
        .source(address)
        .unwrap_or_else(|| symbols.routine(address))
}
