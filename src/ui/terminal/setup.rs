//! The menu that sets a terminal's rate, format and pacing.

use crate::chips::serial::{Format, Parity, Settings};
use crate::devices::terminal::{Flow, Pacing};
use crate::machine::parts::terminal::FASTEST_BAUD;
use crate::scene::scenario::Action;
use crate::time::Time;
use crate::ui::theme;
use bevy_egui::egui::{DragValue, Grid, Ui};

const BAUDS: [u32; 8] = [300, 1200, 2400, 9600, 19_200, 38_400, 57_600, 115_200];
const LONGEST_DELAY_MS: f64 = 10_000.0;

/// All that the menu can change.
#[derive(Clone, Copy, PartialEq)]
pub struct Setup {
    baud: u32,
    format: Format,
    pacing: Pacing,
}

impl Setup {
    pub fn new(settings: Settings, pacing: Pacing) -> Self {
        Self {
            baud: settings.rate.baud().round() as u32,
            format: settings.format,
            pacing,
        }
    }

    /// The step that gives these settings to a terminal.
    pub fn to_action(self, terminal: &str) -> Action {
        Action::SetTerminal {
            part: Some(terminal.into()),
            baud: self.baud,
            format: self.format.to_string(),
            char_delay_ms: as_ms(self.pacing.after_character),
            line_delay_ms: as_ms(self.pacing.after_line),
            rts_cts: self.pacing.flow == Flow::Obeyed,
        }
    }

    pub fn edit(&mut self, ui: &mut Ui) {
        Grid::new("set-up").spacing([12.0, 6.0]).show(ui, |ui| {
            row(ui, "Baud", |ui| edit_baud(ui, &mut self.baud));
            edit_format(ui, &mut self.format);
            edit_pacing(ui, &mut self.pacing);
        });
    }
}

fn as_ms(time: Time) -> f64 {
    time.as_seconds() * 1000.0
}

fn row(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    ui.colored_label(theme::FAINT, title);
    ui.horizontal(contents);
    ui.end_row();
}

fn edit_baud(ui: &mut Ui, baud: &mut u32) {
    for choice in BAUDS {
        ui.selectable_value(baud, choice, choice.to_string());
    }
    ui.add(DragValue::new(baud).range(1..=FASTEST_BAUD));
}

fn edit_format(ui: &mut Ui, format: &mut Format) {
    row(ui, "Data bits", |ui| {
        for choice in 5..=8 {
            ui.selectable_value(&mut format.data_bits, choice, choice.to_string());
        }
    });
    row(ui, "Parity", |ui| {
        for choice in Parity::ALL {
            ui.selectable_value(&mut format.parity, choice, format!("{choice:?}"));
        }
    });
    row(ui, "Stop bits", |ui| {
        ui.selectable_value(&mut format.stop_halves, 2, "1");
        ui.selectable_value(&mut format.stop_halves, 3, "1.5");
        ui.selectable_value(&mut format.stop_halves, 4, "2");
    });
}

fn edit_pacing(ui: &mut Ui, pacing: &mut Pacing) {
    row(ui, "After a character", |ui| {
        edit_delay(ui, &mut pacing.after_character)
    });
    row(ui, "After a line", |ui| {
        edit_delay(ui, &mut pacing.after_line)
    });
    row(ui, "Flow control", |ui| {
        ui.selectable_value(&mut pacing.flow, Flow::Ignored, "None");
        ui.selectable_value(&mut pacing.flow, Flow::Obeyed, "RTS/CTS");
    });
}

fn edit_delay(ui: &mut Ui, delay: &mut Time) {
    let mut ms = as_ms(*delay);
    let field = DragValue::new(&mut ms)
        .range(0.0..=LONGEST_DELAY_MS)
        .suffix(" ms");
    if ui.add(field).changed() {
        *delay = Time::from_seconds(ms / 1000.0);
    }
}
