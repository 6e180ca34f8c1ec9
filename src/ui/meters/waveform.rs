//! The waveform monitor, which plots level against time.

use super::screen::{GRATICULE, Sweep, label};
use crate::ui::theme;
use crate::video::meters::luminance;
use crate::video::ntsc::LINE_SAMPLES;
use bevy_egui::egui::{Align2, Painter, Pos2, Rect, Shape, Stroke, pos2, vec2};

const TOP_IRE: f32 = 125.0;
const BOTTOM_IRE: f32 = -50.0;
/// The level of black.
const SETUP_IRE: f32 = 7.5;
const SAMPLES_PER_US: f32 = 14.318;
/// Where sync starts in a sweep. Time is counted from there.
const SYNC_SAMPLE: f32 = 16.0;
/// How many samples there are to a cycle of the subcarrier.
const CYCLE: usize = 4;

pub struct Waveform {
    painter: Painter,
    /// The part of the screen inside the scales.
    plot: Rect,
}

impl Waveform {
    pub fn new(painter: Painter, screen: Rect) -> Self {
        let plot = Rect::from_min_max(screen.min + vec2(34.0, 8.0), screen.max - vec2(10.0, 20.0));
        Self { painter, plot }
    }

    fn at(&self, sample: f32, ire: f32) -> Pos2 {
        let across = sample / LINE_SAMPLES as f32;
        let down = (TOP_IRE - ire) / (TOP_IRE - BOTTOM_IRE);
        self.plot.lerp_inside([across, down])
    }

    pub fn draw_graticule(&self) {
        let painter = &self.painter;
        for ire in (-40..=120).step_by(20) {
            let is_blanking_or_white = ire == 0 || ire == 100;
            let stroke = if is_blanking_or_white {
                Stroke::new(1.0, theme::FAINT)
            } else {
                GRATICULE
            };
            let y = self.at(0.0, ire as f32).y;
            painter.hline(self.plot.x_range(), y, stroke);
            let beside = pos2(self.plot.left() - 5.0, y);
            label(painter, beside, Align2::RIGHT_CENTER, &ire.to_string());
        }

        let black = [
            self.at(0.0, SETUP_IRE),
            self.at(LINE_SAMPLES as f32, SETUP_IRE),
        ];
        painter.extend(Shape::dashed_line(&black, GRATICULE, 4.0, 4.0));

        for us in (0..=60).step_by(10) {
            let foot = self.at(SYNC_SAMPLE + us as f32 * SAMPLES_PER_US, BOTTOM_IRE);
            painter.vline(foot.x, self.plot.y_range(), GRATICULE);
            let below = foot + vec2(0.0, 3.0);
            label(painter, below, Align2::CENTER_TOP, &format!("{us} µs"));
        }
    }

    pub fn draw_message(&self, text: &str) {
        let middle = self.at(LINE_SAMPLES as f32 / 2.0, 50.0);
        label(&self.painter, middle, Align2::CENTER_CENTER, text);
    }

    /// A cycle of the subcarrier is narrower than a pixel or two, so it is drawn as a band from peak to peak.
    pub fn draw_chroma(&self, sweep: &Sweep) {
        let fill = sweep.colour.gamma_multiply(0.3);
        for start in (0..LINE_SAMPLES - 3 * CYCLE).step_by(CYCLE) {
            let Some(amplitude) = steady_amplitude(&sweep.samples[start..]) else {
                continue;
            };
            let middle = luminance(sweep.samples, start);
            let top_left = self.at(start as f32, middle + amplitude);
            let bottom_right = self.at((start + CYCLE) as f32, middle - amplitude);
            let band = Rect::from_min_max(top_left, bottom_right);
            self.painter.rect_filled(band, 0.0, fill);
        }
    }

    pub fn draw_luminance(&self, sweep: &Sweep) {
        let mut points = Vec::new();
        for start in (0..LINE_SAMPLES - CYCLE).step_by(2) {
            // Luminance is the mean of a cycle, so it belongs in the middle of those four samples.
            points.push(self.at(start as f32 + 1.5, luminance(sweep.samples, start)));
        }
        self.painter.line(points, Stroke::new(1.2, sweep.colour));
    }
}

/// The subcarrier's amplitude in the first cycle of these samples. There is none if it is under 1 IRE, or if the next
/// cycle is unlike it, as at a step in luminance.
fn steady_amplitude(samples: &[f32]) -> Option<f32> {
    let amplitude = (samples[0] - samples[2]).hypot(samples[1] - samples[3]) / 2.0;
    let change = (samples[0] - samples[CYCLE]).abs() + (samples[1] - samples[CYCLE + 1]).abs();
    if amplitude > 1.0 && change < amplitude {
        Some(amplitude)
    } else {
        None
    }
}
