//! The vectorscope, which plots hue as an angle and saturation as a radius. Lengths are in IRE.

use super::screen::{GRATICULE, Sweep, label};
use crate::ui::theme;
use crate::video::meters::{targets, vectors};
use crate::video::ntsc::BURST_IRE;
use bevy_egui::egui::{Align2, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};

const RADIUS: f32 = 58.0;
/// The ticks round the rim start this far from the centre.
const TICK_RADIUS: f32 = 55.0;
const TARGET_SIZE: f32 = 5.0;
/// How far a target's name lies beyond it.
const NAME_OFFSET: f32 = 9.0;

pub struct Vectorscope {
    painter: Painter,
    centre: Pos2,
    points_per_ire: f32,
}

impl Vectorscope {
    pub fn new(painter: Painter, screen: Rect) -> Self {
        Self {
            painter,
            centre: screen.center(),
            points_per_ire: (screen.width() / 2.0 - 8.0) / RADIUS,
        }
    }

    fn at(&self, [u, v]: [f32; 2]) -> Pos2 {
        self.centre + vec2(u, -v) * self.points_per_ire
    }

    pub fn draw_graticule(&self) {
        self.painter
            .circle_stroke(self.centre, RADIUS * self.points_per_ire, GRATICULE);
        for degrees in (0..360).step_by(10) {
            let is_axis = degrees % 90 == 0;
            let inner_radius = if is_axis { 0.0 } else { TICK_RADIUS };
            let outwards = Vec2::angled((degrees as f32).to_radians()) * self.points_per_ire;
            let ends = [
                self.centre + outwards * inner_radius,
                self.centre + outwards * RADIUS,
            ];
            self.painter.line_segment(ends, GRATICULE);
        }
        for (name, vector) in targets() {
            self.draw_target(name, vector);
        }
        self.draw_target("", [-BURST_IRE, 0.0]);
    }

    /// Draws the box in which a colour bar, or the burst, should fall.
    fn draw_target(&self, name: &str, vector: [f32; 2]) {
        let place = self.at(vector);
        let target = Rect::from_center_size(place, Vec2::splat(TARGET_SIZE * self.points_per_ire));
        let stroke = Stroke::new(1.0, theme::ACCENT);
        self.painter
            .rect_stroke(target, 0.0, stroke, StrokeKind::Middle);

        let outwards = (place - self.centre).normalized();
        let beyond = place + outwards * NAME_OFFSET * self.points_per_ire;
        label(&self.painter, beyond, Align2::CENTER_CENTER, name);
    }

    pub fn draw_sweep(&self, sweep: &Sweep) {
        let mut points = Vec::new();
        for vector in vectors(sweep.samples) {
            let point = self.at(vector);
            let dot = Rect::from_center_size(point, Vec2::splat(2.0));
            self.painter.rect_filled(dot, 0.0, sweep.colour);
            points.push(point);
        }
        let faint = sweep.colour.gamma_multiply(0.25);
        self.painter.line(points, Stroke::new(1.0, faint));
    }
}
