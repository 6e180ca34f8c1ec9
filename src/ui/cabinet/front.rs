//! The lettering and the lamp on a cabinet's front. Lengths are in heights of the tube.

use super::placement::{Housing, Placement};
use crate::machine::Machine;
use crate::machine::parts::tube;
use crate::ui::theme;
use bevy_egui::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Ui, pos2};

/// How far below the tube the lettering and the lamp are.
const DROP: f32 = 0.092;
/// How far the lamp is from the tube's right edge.
const LAMP_INSET: f32 = 0.008;
/// How far the lamp's caption ends from the tube's right edge.
const CAPTION_INSET: f32 = 0.032;
/// A longer name would run into the lamp.
const LONGEST_NAME: usize = 20;

const BADGE: Color32 = Color32::from_gray(196);
const LAMP_ON: Color32 = Color32::from_rgb(96, 232, 128);

pub fn draw_front(ui: &Ui, placement: &Placement, machine: &Machine) {
    let Ok(tube) = tube::find(machine, Some(&placement.name)) else {
        return;
    };
    let front = Front {
        painter: ui.painter(),
        tube: placement.tube,
    };
    match placement.housing {
        Housing::Bare | Housing::Eyepiece => {}
        Housing::Monitor => {
            front.badge(&placement.name.to_uppercase(), 0.04);
            front.lamp(tube.lit);
        }
        Housing::Television => {
            front.badge("OVERSCAN", 0.032);
            front.lamp(tube.lit);

            let standard = if tube.is_interlaced() {
                "NTSC"
            } else {
                "NTSC  DOUBLE SCAN"
            };
            front.caption(front.at(front.tube.left()), Align2::LEFT_CENTER, standard);
            let state = if tube.lit { "ON" } else { "STANDBY" };
            front.caption(front.inset_by(CAPTION_INSET), Align2::RIGHT_CENTER, state);
        }
    }
}

/// The strip of a cabinet below its tube.
struct Front<'a> {
    painter: &'a Painter,
    tube: Rect,
}

impl Front<'_> {
    fn points(&self, length: f32) -> f32 {
        length * self.tube.height()
    }

    /// The place on the strip at this x of the window.
    fn at(&self, x: f32) -> Pos2 {
        pos2(x, self.tube.bottom() + self.points(DROP))
    }

    fn inset_by(&self, inset: f32) -> Pos2 {
        self.at(self.tube.right() - self.points(inset))
    }

    /// Prints a name in the middle, with spaces between its letters.
    fn badge(&self, name: &str, size: f32) {
        let letters: Vec<_> = name.chars().take(LONGEST_NAME).map(String::from).collect();
        let font = FontId::proportional(self.points(size));
        let centre = self.at(self.tube.center().x);
        self.painter.text(
            centre,
            Align2::CENTER_CENTER,
            letters.join(" "),
            font,
            BADGE,
        );
    }

    fn lamp(&self, is_on: bool) {
        let colour = if is_on { LAMP_ON } else { theme::ALARM };
        let halo = colour.gamma_multiply(0.14);
        let centre = self.inset_by(LAMP_INSET);
        self.painter.circle_filled(centre, self.points(0.013), halo);
        self.painter
            .circle_filled(centre, self.points(0.0065), colour);
    }

    fn caption(&self, place: Pos2, anchor: Align2, text: &str) {
        let font = FontId::proportional(self.points(0.018));
        self.painter.text(place, anchor, text, font, theme::FAINT);
    }
}
