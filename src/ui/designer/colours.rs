//! The colours that the designer shows: the chip's own, and those that mark a flaw.

use super::desk::Desk;
use super::inks::plain_shade;
use crate::designer::judge::Flaw;
use crate::ui::theme;
use bevy_egui::egui::{Color32, Response, Sense, Stroke, StrokeKind, Ui, vec2};

/// One of the chip's colours, as the scene shows it.
pub fn shade(desk: &Desk, colour: u8) -> Color32 {
    let preview = desk.stage.preview();
    let Some(rgb) = preview.and_then(|preview| preview.palette[usize::from(colour)]) else {
        return plain_shade(desk.editor.design(), colour);
    };
    let [red, green, blue] = rgb.levels().map(|level| (255.0 * level) as u8);
    Color32::from_rgb(red, green, blue)
}

pub fn flaw_colour(flaw: Flaw) -> Color32 {
    match flaw {
        Flaw::Cropped => theme::ALARM,
        Flaw::Faint { .. } => theme::FLAG,
    }
}

/// A row with a swatch for each of the chip's colours. Returns the colour that was clicked.
pub fn swatches(ui: &mut Ui, desk: &Desk, chosen: u8) -> Option<u8> {
    let mut clicked = None;
    ui.horizontal(|ui| {
        for (colour, name) in (0..).zip(desk.editor.design().colour_names()) {
            let response = swatch(ui, shade(desk, colour), colour == chosen);
            if response.on_hover_text(name).clicked() {
                clicked = Some(colour);
            }
        }
    });
    clicked
}

pub fn swatch(ui: &mut Ui, fill: Color32, is_chosen: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(22.0, 20.0), Sense::click());
    let edge = if is_chosen {
        Stroke::new(2.0, theme::ACCENT)
    } else {
        Stroke::new(1.0, Color32::from_gray(70))
    };
    let painter = ui.painter();
    painter.rect_filled(rect.shrink(3.0), 2.0, fill);
    painter.rect_stroke(rect, 4.0, edge, StrokeKind::Inside);
    response
}
