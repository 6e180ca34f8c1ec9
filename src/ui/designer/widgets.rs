//! Small widgets that the designer's panels share.

use crate::error::{Error, Result};
use crate::ui::theme;
use bevy_egui::egui::{
    Align, Button, Color32, ComboBox, FontId, Layout, Painter, Pos2, Rect, Response, RichText,
    Sense, Stroke, TextEdit, TextStyle, TextWrapMode, Ui, Vec2, vec2,
};
use std::ops::RangeInclusive;

/// The width of the label that starts a [`named`] row.
const LABEL_WIDTH: f32 = 60.0;
pub const ROW_HEIGHT: f32 = 20.0;
const LONGEST_NAME: usize = 60;
/// A longer list scrolls.
const DROPDOWN_HEIGHT: f32 = 400.0;
const CHEQUER_SIDE: f32 = 16.0;

/// Makes the widgets that follow smaller and closer together.
pub fn compact(ui: &mut Ui) {
    let style = ui.style_mut();
    style.spacing.interact_size = vec2(30.0, ROW_HEIGHT);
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

/// The heading of a tab that changes every selected line.
pub fn lines_heading(ui: &mut Ui, lines: RangeInclusive<usize>) {
    let (first, last) = lines.into_inner();
    if first == last {
        heading(ui, &format!("Line {first}"));
    } else {
        heading(ui, &format!("Lines {first} to {last}"));
    }
}

/// A line of small, faint text.
pub fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.0).color(theme::FAINT));
}

/// Labels and the editor's reasons are written to stand inside a sentence. Alone, each needs a capital.
pub fn capitalised(text: impl ToString) -> String {
    let mut text = text.to_string();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// A row that starts with a label.
pub fn named<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal_top(|ui| {
        let layout = Layout::left_to_right(Align::Center);
        ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, ROW_HEIGHT), layout, |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.colored_label(theme::FAINT, label);
        });
        contents(ui)
    });
    row.inner
}

/// A row with a text box, which hands each change to `accept`.
///
/// Half-typed text is often wrong. So the box keeps what is typed while it has the keyboard, and the
/// reason for a refusal stays under it instead of raising a notification.
pub fn text_row(
    ui: &mut Ui,
    label: &str,
    present: &str,
    accept: impl FnOnce(&str) -> Result<()>,
) -> Response {
    let id = ui.id().with(label);
    let mut draft = Draft {
        text: present.to_owned(),
        refusal: None,
    };
    if ui.memory(|memory| memory.has_focus(id))
        && let Some(kept) = ui.data(|data| data.get_temp(id))
    {
        draft = kept;
    }
    let text_box = TextEdit::singleline(&mut draft.text)
        .id(id)
        .char_limit(LONGEST_NAME)
        .desired_width(f32::INFINITY);
    let response = named(ui, label, |ui| ui.add(text_box));
    if response.changed() {
        draft.refusal = accept(&draft.text).err().as_ref().map(Error::to_string);
    }
    if let Some(refusal) = &draft.refusal {
        ui.colored_label(theme::ALARM, capitalised(refusal));
    }
    ui.data_mut(|data| data.insert_temp(id, draft));
    response
}

#[derive(Clone)]
struct Draft {
    text: String,
    refusal: Option<String>,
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

/// A button with a tooltip. Returns whether it was clicked.
pub fn action(ui: &mut Ui, text: &str, tip: &str) -> bool {
    ui.button(text).on_hover_text(tip).clicked()
}

/// A small cross. Returns whether it was clicked.
pub fn remove_button(ui: &mut Ui, tip: &str) -> bool {
    action(ui, "×", tip)
}

/// A row of tabs that share the panel's width.
pub fn tabs<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, tabs: &[(T, &str)]) {
    ui.add_space(6.0);
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::hover());
    let rule = ui.visuals().widgets.noninteractive.bg_stroke;
    ui.painter().hline(row.x_range(), row.bottom(), rule);
    let size = vec2(row.width() / tabs.len() as f32, row.height());
    for (index, &(tab, name)) in tabs.iter().enumerate() {
        let rect = Rect::from_min_size(row.min + vec2(size.x * index as f32, 0.0), size);
        let colour = if tab == *chosen {
            let underline = Stroke::new(2.0, theme::ACCENT);
            ui.painter().hline(rect.x_range(), rect.bottom(), underline);
            theme::ACCENT
        } else {
            theme::TEXT
        };
        let button = Button::new(RichText::new(name).color(colour))
            .frame_when_inactive(false)
            .wrap_mode(TextWrapMode::Extend);
        if ui.place(rect.shrink(1.0), button).clicked() {
            *chosen = tab;
        }
    }
    ui.add_space(2.0);
}

/// A drop-down list that is as wide as the room that it has, however long its text is.
pub fn dropdown(ui: &mut Ui, id: &str, text: &str, entries: impl FnOnce(&mut Ui)) -> Response {
    let list = ComboBox::from_id_salt(id)
        .selected_text(text)
        .width(ui.available_width())
        .height(DROPDOWN_HEIGHT)
        .truncate();
    let shown = list.show_ui(ui, |ui| {
        compact(ui);
        ui.spacing_mut().item_spacing.y = 1.0;
        entries(ui);
    });
    shown.response
}

/// A [`dropdown`] of some values, each with its name.
pub fn pick<T: PartialEq>(
    ui: &mut Ui,
    id: &str,
    value: &mut T,
    options: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> String,
) -> Response {
    dropdown(ui, id, &name(value), |ui| {
        for option in options {
            let text = name(&option);
            ui.selectable_value(value, option, text);
        }
    })
}

/// A column of one width, within a row.
pub fn column<R>(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let layout = Layout::top_down(Align::Min);
    let column = ui.allocate_ui_with_layout(vec2(width, ROW_HEIGHT), layout, |ui| {
        ui.set_width(width);
        contents(ui)
    });
    column.inner
}

/// The pattern that shows where a picture is transparent.
pub fn paint_chequers(painter: &Painter, rect: Rect) {
    painter.rect_filled(rect, 0.0, Color32::from_gray(70));
    let last_row = (rect.height() / CHEQUER_SIDE) as usize;
    let last_column = (rect.width() / CHEQUER_SIDE) as usize;
    for row in 0..=last_row {
        for column in (row % 2..=last_column).step_by(2) {
            let corner = rect.min + CHEQUER_SIDE * vec2(column as f32, row as f32);
            let square = Rect::from_min_size(corner, Vec2::splat(CHEQUER_SIDE));
            painter.rect_filled(square, 0.0, Color32::from_gray(84));
        }
    }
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
