//! The panel with the waveform monitor, the vectorscope, and the knobs that spoil reception.

mod reading;
mod screen;
mod vectorscope;
mod waveform;

use super::theme;
use crate::machine::Machine;
use crate::machine::parts::tube;
use crate::machine::parts::tuner::FrontEnd;
use crate::machine::tools::tap;
use crate::scene::scenario::Action;
use crate::video::ntsc::FRAME_LINES;
use crate::video::reception::Reception;
use bevy_egui::egui::{ComboBox, DragValue, Grid, Rect, Sense, Slider, SliderClamping, Ui};
use reading::Reading;
use screen::{Sweep, TRACE};
use std::ops::RangeInclusive;
use vectorscope::Vectorscope;
use waveform::Waveform;

/// The view of a whole field starts at this line, just below the vertical interval.
const FIRST_LINE_OF_FIELD_VIEW: usize = 24;
/// The view of a whole field draws one line in this many.
const FIELD_VIEW_SPACING: usize = 16;

pub struct Meters {
    /// The name of the video part whose output is measured.
    tap: String,
    /// The chosen line, from 1 to 525, as SMPTE 170M numbers them.
    line: usize,
    shows_whole_field: bool,
    shows_only_luminance: bool,
    reading: Reading,
    /// Whether the machine has run since the tap was chosen.
    has_reading: bool,
}

impl Meters {
    /// The meters start on the signal that the first tube's receiver gets. A scene with no video has none.
    pub fn new(machine: &Machine) -> Option<Self> {
        let tap = tube::usual_tap(machine).or(tap::names(machine).first().copied())?;
        Some(Self {
            tap: tap.into(),
            line: 100,
            shows_whole_field: false,
            shows_only_luminance: false,
            reading: Reading::new(),
            has_reading: false,
        })
    }

    /// Call after every line.
    pub fn record(&mut self, machine: &Machine) {
        self.reading.record(machine);
        self.has_reading = true;
    }

    fn sweeps(&self) -> Vec<Sweep<'_>> {
        if !self.has_reading {
            return Vec::new();
        }
        let sweep = |line, colour| Sweep {
            samples: self.reading.sweep(line),
            colour,
        };
        if !self.shows_whole_field {
            return vec![sweep(self.line, TRACE)];
        }
        (FIRST_LINE_OF_FIELD_VIEW..FRAME_LINES as usize / 2)
            .step_by(FIELD_VIEW_SPACING)
            .map(|line| sweep(line, TRACE.gamma_multiply(0.35)))
            .collect()
    }

    fn choose_signal(&mut self, ui: &mut Ui, machine: &Machine) {
        ComboBox::from_id_salt("tap")
            .width(120.0)
            .height(400.0)
            .selected_text(&self.tap)
            .show_ui(ui, |ui| {
                for name in tap::names(machine) {
                    let choice = ui.selectable_value(&mut self.tap, name.into(), name);
                    if choice.changed() {
                        self.has_reading = false;
                    }
                }
            });
        let line = DragValue::new(&mut self.line)
            .range(1..=FRAME_LINES)
            .prefix("Line ");
        if ui.add(line).changed() {
            self.shows_whole_field = false;
        }
    }

    /// Returns the new reception, if a knob was moved.
    fn draw_controls(&mut self, ui: &mut Ui, machine: &Machine) -> Option<Reception> {
        ui.set_width(226.0);
        ui.spacing_mut().interact_size.y = 20.0;
        ui.spacing_mut().slider_width = 120.0;
        ui.horizontal(|ui| self.choose_signal(ui, machine));
        ui.horizontal(|ui| {
            ui.checkbox(&mut self.shows_whole_field, "Whole field");
            ui.checkbox(&mut self.shows_only_luminance, "Luminance");
        });

        let before = machine.chip::<FrontEnd>(None).ok()?.reception();
        let mut after = before;
        ui.separator();
        reception_knobs(ui, &mut after);
        if after == before { None } else { Some(after) }
    }

    fn draw_screens(&self, ui: &mut Ui) {
        let (room, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        // The vectorscope is square, unless that would take more than half of the width.
        let side = room.height().min(room.width() / 2.0);
        let (left, right) = room.split_left_right_at_x(room.right() - side);
        let sweeps = self.sweeps();
        self.draw_waveform(ui, left.with_max_x(left.right() - 8.0), &sweeps);
        draw_vectorscope(ui, right, &sweeps);
    }

    fn draw_waveform(&self, ui: &Ui, screen: Rect, sweeps: &[Sweep]) {
        ui.painter().rect_filled(screen, 4.0, theme::SCREEN);
        let waveform = Waveform::new(ui.painter_at(screen), screen);
        waveform.draw_graticule();
        if !self.has_reading {
            waveform.draw_message("Resume, to take a reading");
        }
        for sweep in sweeps {
            if !self.shows_only_luminance {
                waveform.draw_chroma(sweep);
            }
            waveform.draw_luminance(sweep);
        }
    }
}

fn draw_vectorscope(ui: &Ui, screen: Rect, sweeps: &[Sweep]) {
    ui.painter().rect_filled(screen, 4.0, theme::SCREEN);
    let vectorscope = Vectorscope::new(ui.painter_at(screen), screen);
    vectorscope.draw_graticule();
    for sweep in sweeps {
        vectorscope.draw_sweep(sweep);
    }
}

/// Draws the panel. Returns the input to give the machine, if a knob was moved.
pub fn draw(ui: &mut Ui, meters: &mut Meters, machine: &mut Machine) -> Option<Action> {
    let mut new_reception = None;
    ui.horizontal_top(|ui| {
        new_reception = ui.vertical(|ui| meters.draw_controls(ui, machine)).inner;
        meters.draw_screens(ui);
    });
    // A reload may have removed the tapped part. The user can then choose another.
    tap::set(machine, Some(&meters.tap)).ok();
    new_reception.map(Action::Reception)
}

fn reception_knobs(ui: &mut Ui, reception: &mut Reception) {
    Grid::new("reception").show(ui, |ui| {
        knob(ui, "Noise", &mut reception.noise, 0.0..=1.0);
        knob(ui, "Ghost", &mut reception.ghost, 0.0..=1.0);
        knob(ui, "Hum", &mut reception.hum, 0.0..=1.0);
        knob(ui, "Weak sync", &mut reception.weak_sync, 0.0..=1.0);
        knob(
            ui,
            "Vertical hold",
            &mut reception.vertical_hold,
            -1.0..=1.0,
        );
    });
}

fn knob(ui: &mut Ui, name: &str, amount: &mut f32, range: RangeInclusive<f32>) {
    ui.colored_label(theme::FAINT, name);
    let slider = Slider::new(amount, range)
        .step_by(0.05)
        .clamping(SliderClamping::Edits)
        .show_value(false);
    // A slider that had the focus would take the arrow keys from the remote.
    ui.add(slider).surrender_focus();
    ui.end_row();
}
