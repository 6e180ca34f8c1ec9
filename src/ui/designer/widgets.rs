//! What the designer's panels share.

use super::Desk;
use crate::ui::theme;
use bevy_egui::egui::{
    Button, Color32, FontId, Painter, Pos2, Rect, RichText, Sense, Stroke, StrokeKind, TextStyle,
    Ui, vec2,
};

pub fn compact(ui: &mut Ui) {
    let style = ui.style_mut();
    (
        style.spacing.interact_size,
        style.spacing.button_padding,
        style.spacing.item_spacing,
    ) = (vec2(30.0, 20.0), vec2(6.0, 2.0), vec2(4.0, 5.0));
    for text in [TextStyle::Body, TextStyle::Button] {
        style.text_styles.insert(text, FontId::proportional(13.0));
    }
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(7.0);
    ui.label(
        RichText::new(text.to_uppercase())
            .size(11.0)
            .extra_letter_spacing(1.0)
            .color(theme::ACCENT),
    );
}

pub fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.0).color(theme::FAINT));
}

/// A row that starts with a name.
pub fn named<R>(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        ui.allocate_ui(vec2(56.0, 20.0), |ui| {
            (ui.set_min_width(56.0), ui.colored_label(theme::FAINT, name))
        });
        contents(ui)
    });
    row.inner
}

/// A choice, unless there is a reason why it cannot be had. Returns whether it was clicked.
pub fn offer(ui: &mut Ui, text: &str, is_chosen: bool, bar: Option<&str>) -> bool {
    let response = ui.add_enabled(bar.is_none(), Button::new(text).selected(is_chosen));
    response
        .on_disabled_hover_text(format!("Not available: {}", bar.unwrap_or_default()))
        .clicked()
}

/// Paints rows of bits, with bit 0 on the left.
pub fn paint_rows(
    painter: &Painter,
    corner: Pos2,
    side: f32,
    rows: impl IntoIterator<Item = u16>,
    colour: Color32,
) {
    for (y, mut row) in rows.into_iter().enumerate() {
        while row != 0 {
            let first = row.trailing_zeros();
            let length = (row >> first).trailing_ones();
            row &= u16::MAX << (first + length);
            let run = Rect::from_min_size(
                corner + side * vec2(first as f32, y as f32),
                side * vec2(length as f32, 1.0),
            );
            painter.rect_filled(run, 0.0, colour);
        }
    }
}

impl Desk {
    /// One of the chip's colours, as the scene shows it.
    pub(super) fn shade(&self, colour: u8) -> Color32 {
        let rgb = self
            .stage
            .preview()
            .and_then(|preview| preview.palette[usize::from(colour)]);
        let [r, g, b] = rgb.map_or([0; 3], |rgb| {
            rgb.levels().map(|level| (255.0 * level) as u8)
        });
        Color32::from_rgb(r, g, b)
    }

    /// Returns the colour that was clicked.
    pub(super) fn swatches(&self, ui: &mut Ui, chosen: u8) -> Option<u8> {
        let swatch = |ui: &mut Ui, colour: u8, name: &str| {
            let (rect, response) = ui.allocate_exact_size(vec2(22.0, 20.0), Sense::click());
            let edge = if colour == chosen {
                Stroke::new(2.0, theme::ACCENT)
            } else {
                Stroke::new(1.0, Color32::from_gray(70))
            };
            ui.painter()
                .rect_filled(rect.shrink(3.0), 2.0, self.shade(colour));
            ui.painter()
                .rect_stroke(rect, 4.0, edge, StrokeKind::Inside);
            response.on_hover_text(name).clicked().then_some(colour)
        };
        let names = self.editor.design().colour_names();
        ui.horizontal(|ui| {
            (0..).zip(names).fold(None, |clicked, (colour, name)| {
                swatch(ui, colour, name).or(clicked)
            })
        })
        .inner
    }
}
