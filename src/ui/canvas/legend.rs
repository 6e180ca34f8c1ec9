//! The words and symbols that are printed on keys.

use super::Canvas;
use crate::ui::theme;
use bevy_egui::egui::{Color32, Pos2, Rect, Stroke, Vec2, vec2};

/// The ring of the standby symbol is open at the top.
const STANDBY_RING_RADIANS: [f32; 2] = [-0.95, 4.09];

#[derive(Clone, Copy)]
pub enum Legend<'a> {
    Text(&'a str),
    /// An arrowhead that points this way.
    Arrow(Vec2),
    DoubleArrow(Vec2),
    Square,
    TwoBars,
    Dot,
    Standby,
    Eject,
}

impl Canvas {
    /// Prints a legend in the middle of a key. A symbol is about as high as `size`.
    pub fn legend(&self, key: Rect, legend: Legend, size: f32, ink: Color32) {
        let pen = Pen {
            canvas: self,
            centre: key.center(),
            scale: size / 5.6,
            ink,
        };
        match legend {
            Legend::Text(text) => {
                let inside = key.shrink2(vec2(0.05 * key.width(), 0.0));
                self.text_in(inside, text, size, ink);
            }
            Legend::Arrow(direction) => pen.arrowhead(Vec2::ZERO, direction),
            Legend::DoubleArrow(direction) => {
                pen.arrowhead(direction * -2.3, direction);
                pen.arrowhead(direction * 2.3, direction);
            }
            Legend::Square => pen.bar(Vec2::ZERO, vec2(5.0, 5.0)),
            Legend::TwoBars => {
                pen.bar(vec2(-1.6, 0.0), vec2(1.8, 5.0));
                pen.bar(vec2(1.6, 0.0), vec2(1.8, 5.0));
            }
            Legend::Dot => self.disc(pen.centre, 2.8 * pen.scale, theme::ALARM),
            Legend::Eject => {
                pen.arrowhead(vec2(0.0, -1.0), Vec2::UP);
                pen.bar(vec2(0.0, 2.6), vec2(5.8, 1.2));
            }
            Legend::Standby => {
                let stroke = Stroke::new(1.1 * pen.scale, ink);
                self.arc(pen.centre, 4.2 * pen.scale, STANDBY_RING_RADIANS, stroke);
                pen.bar(vec2(0.0, -2.8), vec2(1.1, 5.0));
            }
        }
    }
}

/// Draws the strokes of a symbol, measured from its centre.
struct Pen<'a> {
    canvas: &'a Canvas,
    centre: Pos2,
    scale: f32,
    ink: Color32,
}

impl Pen<'_> {
    fn at(&self, offset: Vec2) -> Pos2 {
        self.centre + offset * self.scale
    }

    fn bar(&self, offset: Vec2, size: Vec2) {
        let bar = Rect::from_center_size(self.at(offset), size * self.scale);
        self.canvas.fill(bar, 0.0, self.ink);
    }

    fn arrowhead(&self, offset: Vec2, direction: Vec2) {
        let tip = offset + direction * 2.8;
        let base = offset - direction * 2.0;
        let sideways = direction.rot90() * 2.9;
        let corners = [tip, base - sideways, base + sideways];
        self.canvas
            .polygon(&corners.map(|corner| self.at(corner)), self.ink);
    }
}
