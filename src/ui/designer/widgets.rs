//! Small widgets that the designer's panels share.

use crate::ui::theme;
use bevy_egui::egui::{
    Button, Color32, FontId, Painter, Pos2, Rect, RichText, TextEdit, TextStyle, Ui, vec2,
};

/// The width of the label that starts a [`named`] row.
const LABEL_WIDTH: f32 = 56.0;
const LONGEST_NAME: usize = 60;

/// Makes the widgets that follow smaller and closer together.
pub fn compact(ui: &mut Ui) {
    let style = ui.style_mut();
    style.spacing.interact_size = vec2(30.0, 20.0);
    style.spacing.button_padding = vec2(6.0, 2.0);
    style.spacing.item_spacing = vec2(4.0, 5.0);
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

/// A line of small, faint text.
pub fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.0).color(theme::FAINT));
}

/// A row that starts with a label.
pub fn named<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        ui.allocate_ui(vec2(LABEL_WIDTH, 20.0), |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.colored_label(theme::FAINT, label);
        });
        contents(ui)
    });
    row.inner
}

/// A row that edits the name of a design, a page or a field.
pub fn name_row(ui: &mut Ui, name: &mut String) {
    named(ui, "Name", |ui| {
        ui.add(TextEdit::singleline(name).char_limit(LONGEST_NAME));
    });
}

/// A button that is lit while it is chosen. Returns whether it was clicked.
pub fn choice(ui: &mut Ui, text: &str, is_chosen: bool) -> bool {
    choice_unless(ui, text, is_chosen, None)
}

/// Like [`choice`], but disabled if there is a reason why not. Hovering shows the reason.
pub fn choice_unless(ui: &mut Ui, text: &str, is_chosen: bool, why_not: Option<&str>) -> bool {
    let button = Button::new(text).selected(is_chosen);
    let mut response = ui.add_enabled(why_not.is_none(), button);
    if let Some(reason) = why_not {
        response = response.on_disabled_hover_text(format!("Not available: {reason}"));
    }
    response.clicked()
}

/// Paints rows of bits as squares of one size, with bit 0 on the left.
pub fn paint_rows(
    painter: &Painter,
    corner: Pos2,
    side: f32,
    rows: impl IntoIterator<Item = u16>,
    colour: Color32,
) {
    for (y, mut row) in rows.into_iter().enumerate() {
        // Each run of set bits is one rectangle, so that no seams show within it.
        while row != 0 {
            let first = row.trailing_zeros();
            let length = (row >> first).trailing_ones();
            let run = Rect::from_min_size(
                corner + side * vec2(first as f32, y as f32),
                side * vec2(length as f32, 1.0),
            );
            painter.rect_filled(run, 0.0, colour);
            row &= u16::MAX << (first + length);
        }
    }
}
