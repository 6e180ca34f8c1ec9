//! What the screens of the two meters have in common.

use crate::ui::theme;
use bevy_egui::egui::{Align2, Color32, FontId, Painter, Pos2, Stroke};

pub const TRACE: Color32 = Color32::from_rgb(120, 255, 170);
pub const GRATICULE: Stroke = Stroke {
    width: 1.0,
    color: Color32::from_rgb(72, 66, 52),
};

/// One line of video for a meter to draw.
pub struct Sweep<'a> {
    /// The levels in IRE, starting just before sync.
    pub samples: &'a [f32],
    pub colour: Color32,
}

pub fn label(painter: &Painter, place: Pos2, anchor: Align2, text: &str) {
    painter.text(
        place,
        anchor,
        text,
        FontId::proportional(11.0),
        theme::FAINT,
    );
}
