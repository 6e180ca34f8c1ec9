//! The waveform monitor and the vectorscope, and the knobs that spoil reception.

use super::theme;
use crate::machine::{Machine, Tapped};
use crate::scene::scenario::Action;
use crate::video::encoder::encode;
use crate::video::meters::{luminance, targets, triggered, vectors};
use crate::video::ntsc::{BURST_IRE, FRAME_LINES, LINE_SAMPLES, Line};
use crate::video::reception::Reception;
use bevy_egui::egui::{
    Align2, Color32, ComboBox, DragValue, FontId, Grid, Painter, Pos2, Rect, Sense, Shape, Slider,
    Stroke, StrokeKind, Ui, Vec2, pos2, vec2,
};

const TRACE: Color32 = Color32::from_rgb(120, 255, 170);
const GRATICULE: Color32 = Color32::from_rgb(72, 66, 52);
/// With no line selected, one in this many is drawn.
const SPACING: usize = 16;

pub struct Meters {
    tap: String,
    /// From 1 to 525, as SMPTE 170M numbers them.
    line: usize,
    shows_all_lines: bool,
    shows_luminance: bool,
    /// The last frame, with its first line again at the end.
    frame: Vec<f32>,
    /// Whether the machine has run since the tap was chosen.
    has_reading: bool,
}

impl Meters {
    /// It starts on the signal that the first tube's receiver gets.
    pub fn new(machine: &Machine) -> Option<Self> {
        let tap = machine
            .usual_tap()
            .or(machine.taps().first().copied())?
            .into();
        let frame = vec![0.0; (FRAME_LINES as usize + 1) * LINE_SAMPLES];
        Some(Self {
            tap,
            line: 100,
            shows_all_lines: false,
            shows_luminance: false,
            frame,
            has_reading: false,
        })
    }

    /// Call after every line. RGB is measured as an encoder would send it.
    pub fn record(&mut self, machine: &Machine) {
        self.has_reading = true;
        let mut samples = [0.0; _];
        let mut keep = |line: u64, samples: &[f32]| {
            for row in (line % FRAME_LINES..=FRAME_LINES).step_by(FRAME_LINES as usize) {
                self.frame[row as usize * LINE_SAMPLES..][..LINE_SAMPLES]
                    .copy_from_slice(&samples[..LINE_SAMPLES]);
            }
        };
        let now = Line(machine.line().0.saturating_sub(1));
        match machine.tapped() {
            Some(Tapped::Composite(video)) => keep(now.0, &video.samples),
            Some(Tapped::SVideo(video)) => {
                samples = std::array::from_fn(|x| video.luma.samples[x] + video.chroma.samples[x]);
                keep(now.0, &samples);
            }
            Some(Tapped::Rgb(lines)) => {
                if now.row().is_none() {
                    encode(now, None, &mut samples);
                    keep(now.0, &samples);
                }
                for (line, picture) in lines
                    .iter()
                    .filter_map(|picture| Some((Line::of_row(picture.row)?, picture)))
                {
                    encode(line, Some(picture), &mut samples);
                    keep(line.0, &samples);
                }
            }
            None => {}
        }
    }

    fn lines(&self) -> impl Iterator<Item = (&[f32], Color32)> {
        let others = (24..FRAME_LINES as usize / 2)
            .step_by(SPACING)
            .filter(|_| self.shows_all_lines);
        let chosen = (!self.shows_all_lines).then_some((self.line, TRACE));
        let lines = others
            .map(|line| (line, TRACE.gamma_multiply(0.35)))
            .chain(chosen)
            .filter(|_| self.has_reading);
        lines.map(|(line, colour)| (triggered(&self.frame[(line - 1) * LINE_SAMPLES..]), colour))
    }

    fn waveform(&self, painter: &Painter, screen: Rect) {
        let plot = Rect::from_min_max(screen.min + vec2(34.0, 8.0), screen.max - vec2(10.0, 20.0));
        let at =
            |x: f32, ire: f32| plot.lerp_inside([x / LINE_SAMPLES as f32, (125.0 - ire) / 175.0]);
        for ire in (-40..=120).step_by(20) {
            let (y, colour) = (
                at(0.0, ire as f32).y,
                if ire % 100 == 0 {
                    theme::FAINT
                } else {
                    GRATICULE
                },
            );
            painter.hline(plot.x_range(), y, Stroke::new(1.0, colour));
            label(
                painter,
                pos2(plot.left() - 5.0, y),
                Align2::RIGHT_CENTER,
                &ire.to_string(),
            );
        }
        painter.extend(Shape::dashed_line(
            &[at(0.0, 7.5), at(LINE_SAMPLES as f32, 7.5)],
            Stroke::new(1.0, GRATICULE),
            4.0,
            4.0,
        ));
        for us in (0..=60).step_by(10) {
            let foot = at(16.0 + us as f32 * 14.318, -50.0);
            painter.vline(foot.x, plot.y_range(), Stroke::new(1.0, GRATICULE));
            label(
                painter,
                foot + vec2(0.0, 3.0),
                Align2::CENTER_TOP,
                &format!("{us} µs"),
            );
        }
        if !self.has_reading {
            label(
                painter,
                at(LINE_SAMPLES as f32 / 2.0, 50.0),
                Align2::CENTER_CENTER,
                "Resume, to take a reading",
            );
        }
        for (line, colour) in self.lines() {
            let level = |x: usize| {
                if self.shows_luminance {
                    luminance(line, x)
                } else {
                    line[x]
                }
            };
            // A cycle of the subcarrier is narrower than a pixel or two, so it is drawn from peak to peak.
            for x in (0..LINE_SAMPLES - 12).step_by(4) {
                let peak = if self.shows_luminance {
                    0.0
                } else {
                    (line[x] - line[x + 2]).hypot(line[x + 1] - line[x + 3]) / 2.0
                };
                let (middle, is_steady) = (
                    luminance(line, x),
                    (level(x) - level(x + 4)).abs() + (level(x + 1) - level(x + 5)).abs() < peak,
                );
                if peak > 1.0 && is_steady {
                    let band = Rect::from_min_max(
                        at(x as f32, middle + peak),
                        at(x as f32 + 4.0, middle - peak),
                    );
                    painter.rect_filled(band, 0.0, colour.gamma_multiply(0.3));
                }
            }
            let points = (0..LINE_SAMPLES - 4)
                .step_by(2)
                .map(|x| at(x as f32 + 1.5, luminance(line, x)));
            painter.line(points.collect(), Stroke::new(1.2, colour));
        }
    }

    fn vectorscope(&self, painter: &Painter, screen: Rect) {
        let (centre, scale) = (screen.center(), (screen.width() / 2.0 - 8.0) / 58.0);
        let (at, ink) = (
            |[u, v]: [f32; 2]| centre + vec2(u, -v) * scale,
            Stroke::new(1.0, GRATICULE),
        );
        painter.circle_stroke(centre, 58.0 * scale, ink);
        for degrees in (0..360).step_by(10) {
            let (way, inner) = (
                Vec2::angled((degrees as f32).to_radians()) * scale,
                if degrees % 90 == 0 { 0.0 } else { 55.0 },
            );
            painter.line_segment([centre + way * inner, centre + way * 58.0], ink);
        }
        for (name, target) in targets().into_iter().chain([("", [-BURST_IRE, 0.0])]) {
            let mark = Rect::from_center_size(at(target), Vec2::splat(5.0 * scale));
            painter.rect_stroke(
                mark,
                0.0,
                Stroke::new(1.0, theme::ACCENT),
                StrokeKind::Middle,
            );
            label(
                painter,
                at(target) + (at(target) - centre).normalized() * 9.0 * scale,
                Align2::CENTER_CENTER,
                name,
            );
        }
        for (line, colour) in self.lines() {
            let points: Vec<_> = vectors(line).into_iter().map(at).collect();
            points.iter().for_each(|&point| {
                _ = painter.rect_filled(
                    Rect::from_center_size(point, Vec2::splat(2.0)),
                    0.0,
                    colour,
                )
            });
            painter.line(points, Stroke::new(1.0, colour.gamma_multiply(0.25)));
        }
    }
}

fn label(painter: &Painter, at: Pos2, anchor: Align2, text: &str) {
    painter.text(at, anchor, text, FontId::proportional(11.0), theme::FAINT);
}

/// Returns the input to give the machine, if a knob was moved.
pub fn draw(ui: &mut Ui, meters: &mut Meters, machine: &mut Machine) -> Option<Action> {
    let mut changed = None;
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(226.0);
            (
                ui.spacing_mut().interact_size.y,
                ui.spacing_mut().slider_width,
            ) = (20.0, 120.0);
            ui.horizontal(|ui| {
                ComboBox::from_id_salt("tap")
                    .width(120.0)
                    .height(400.0)
                    .selected_text(&meters.tap)
                    .show_ui(ui, |ui| {
                        for name in machine.taps() {
                            meters.has_reading &= !ui
                                .selectable_value(&mut meters.tap, name.into(), name)
                                .changed();
                        }
                    });
                let line = DragValue::new(&mut meters.line)
                    .range(1..=FRAME_LINES)
                    .prefix("Line ");
                meters.shows_all_lines &= !ui.add(line).changed();
            });
            ui.horizontal(|ui| {
                ui.checkbox(&mut meters.shows_all_lines, "Whole field");
                ui.checkbox(&mut meters.shows_luminance, "Luminance");
            });
            changed = machine
                .reception()
                .ok()
                .and_then(|reception| knobs(ui, reception));
        });
        let (room, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let (left, right) =
            room.split_left_right_at_x(room.right() - room.height().min(room.width() / 2.0));
        let screens = [left.with_max_x(left.right() - 8.0), right];
        screens
            .iter()
            .for_each(|&screen| _ = ui.painter().rect_filled(screen, 4.0, theme::SCREEN));
        meters.waveform(&ui.painter_at(screens[0]), screens[0]);
        meters.vectorscope(&ui.painter_at(right), right);
    });
    _ = machine.set_tap(Some(&meters.tap));
    changed.map(Action::Reception)
}

/// Returns the new settings, if one was moved.
fn knobs(ui: &mut Ui, before: Reception) -> Option<Reception> {
    let mut after = before;
    let Reception {
        noise,
        ghost,
        hum,
        weak_sync,
        vertical_hold,
    } = &mut after;
    ui.separator();
    Grid::new("reception").show(ui, |ui| {
        for (name, amount, least) in [
            ("Noise", noise, 0.0),
            ("Ghost", ghost, 0.0),
            ("Hum", hum, 0.0),
            ("Weak sync", weak_sync, 0.0),
            ("Vertical hold", vertical_hold, -1.0),
        ] {
            ui.colored_label(theme::FAINT, name);
            let slider = Slider::new(amount, least..=1.0)
                .step_by(0.05)
                .clamping(bevy_egui::egui::SliderClamping::Edits);
            // The arrow keys are the remote's.
            ui.add(slider.show_value(false)).surrender_focus();
            ui.end_row();
        }
    });
    (after != before).then_some(after)
}
