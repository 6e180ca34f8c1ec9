//! The font's glyphs, drawn as the chip draws them, as buttons to pick from.

use super::widgets::paint_rows;
use crate::chips::upd6144::{DISPLAY_OFF, Font};
use crate::ui::theme;
use bevy_egui::egui::{Color32, Response, Sense, Ui, Vec2, vec2};

const TILE_SIZE: Vec2 = vec2(20.0, 24.0);
const TILE_FILL: Color32 = Color32::from_rgb(36, 38, 45);
/// A glyph is drawn with one point for each half-dot.
const GLYPH_SIZE: Vec2 = vec2(2.0 * Font::COLUMNS as f32, 2.0 * Font::ROWS as f32);

/// The codes that are neither letters nor digits.
pub fn marks(font: &Font) -> impl Iterator<Item = u8> {
    (0..DISPLAY_OFF).filter(|&code| !font.character(code).is_ascii_alphanumeric())
}

/// A button for each of the codes, in rows. Returns the code that was clicked.
pub fn palette(
    ui: &mut Ui,
    font: &Font,
    codes: impl IntoIterator<Item = u8>,
    chosen: Option<u8>,
) -> Option<u8> {
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(1.0, 1.0);
        for code in codes {
            let mut tip = format!("${code:02X}");
            if font.character(code) == ' ' {
                tip += ", a space with a background";
            }
            let response = tile(ui, font, code, Sense::click(), chosen == Some(code));
            if response.on_hover_text(tip).clicked() {
                clicked = Some(code);
            }
        }
    });
    clicked
}

/// The same rows, only to be looked at.
pub fn display(ui: &mut Ui, font: &Font, codes: &[u8]) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(1.0, 1.0);
        for &code in codes {
            tile(ui, font, code, Sense::hover(), false);
        }
    });
}

fn tile(ui: &mut Ui, font: &Font, code: u8, sense: Sense, is_chosen: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(TILE_SIZE, sense);
    let fill = if is_chosen || (sense.senses_click() && response.hovered()) {
        ui.visuals().selection.bg_fill
    } else {
        TILE_FILL
    };
    ui.painter().rect_filled(rect, 3.0, fill);
    let corner = (rect.center() - GLYPH_SIZE / 2.0).round();
    paint_rows(
        ui.painter(),
        corner,
        1.0,
        *font.glyph(code, true),
        theme::TEXT,
    );
    response
}
