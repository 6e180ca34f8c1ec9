//! The right panel: what can be done to the selected characters, their lines and their glyphs.

use super::colours::swatches;
use super::command::FileCommand;
use super::desk::{Desk, Mode};
use super::fields;
use super::menus::command_buttons;
use super::widgets::{choice_unless, heading, hint, named, paint_rows};
use crate::chips::upd6144::{Cell, DISPLAY_OFF, Font};
use crate::designer::EMPTY;
use crate::ui::theme;
use bevy_egui::egui::{Color32, Sense, TextEdit, Ui, Vec2, vec2};
use std::sync::Arc;

const SYMBOL_BUTTON_SIZE: Vec2 = vec2(20.0, 24.0);
const SYMBOL_BUTTON_FILL: Color32 = Color32::from_rgb(36, 38, 45);
/// A symbol's glyph is drawn with one point for each half-dot.
const SYMBOL_SIZE: Vec2 = vec2(2.0 * Font::COLUMNS as f32, 2.0 * Font::ROWS as f32);
const PICTURE_COMMANDS: [FileCommand; 3] = [
    FileCommand::CutPicture,
    FileCommand::LoadFont,
    FileCommand::SaveFont,
];

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let place = desk.editor.selection.corner();
    let cells = desk.editor.page().cells(&desk.editor.design().font);
    let under_cursor = cells[place.line][place.column];

    heading(ui, "Characters");
    character_style(ui, desk, under_cursor);
    heading(ui, &format!("Line {}", place.line));
    line_settings(ui, desk, place.line);
    heading(ui, "Symbols");
    symbols(ui, desk);

    if desk.mode != Mode::DrawGlyphs {
        fields::show(ui, desk);
        return;
    }
    let code = desk.glyph.unwrap_or(under_cursor.code);
    if code != DISPLAY_OFF {
        heading(ui, &format!("Glyph ${code:02X}"));
        glyph_settings(ui, desk, code);
    }
    heading(ui, "Pictures");
    command_buttons(ui, desk, &PICTURE_COMMANDS);
}

/// Shows the style of the character under the cursor, or of the pen if there is none.
fn character_style(ui: &mut Ui, desk: &mut Desk, under_cursor: Cell) {
    let shown = if under_cursor == EMPTY {
        desk.editor.pen
    } else {
        under_cursor
    };
    if let Some(colour) = swatches(ui, desk, shown.colour) {
        desk.attempt(|editor| editor.style(|cell| cell.colour = colour));
    }
    let mut blink = shown.blink;
    if ui.checkbox(&mut blink, "Blinking").changed() {
        desk.attempt(|editor| editor.style(|cell| cell.blink = blink));
    }
}

/// Shows the settings of the first selected line. A change applies to every selected line.
fn line_settings(ui: &mut Ui, desk: &mut Desk, index: usize) {
    let line = desk.editor.page().lines[index].clone();
    named(ui, "Size", |ui| {
        for size in 1..=4 {
            let why_not = desk.editor.design().why_not_size(size);
            if choice_unless(ui, &format!(" {size} "), line.size == size, why_not) {
                desk.attempt(|editor| editor.edit_lines(|line| line.size = size));
            }
        }
    });
    named(ui, "Mask", |ui| {
        let why_not = desk.editor.design().why_not_masked();
        if choice_unless(ui, "Viewfinder only", line.is_masked, why_not) {
            let is_masked = !line.is_masked;
            desk.attempt(|editor| editor.edit_lines(|line| line.is_masked = is_masked));
        }
    });
}

/// Every glyph of the font. A click types one or, while glyphs are being drawn, opens it.
fn symbols(ui: &mut Ui, desk: &mut Desk) {
    let font = Arc::clone(&desk.editor.design().font);
    let is_drawing = desk.mode == Mode::DrawGlyphs;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(1.0, 1.0);
        for code in 0..DISPLAY_OFF {
            let is_open = is_drawing && desk.glyph == Some(code);
            if !symbol_button(ui, &font, code, is_open) {
                continue;
            }
            if is_drawing {
                desk.glyph = Some(code);
            } else {
                desk.attempt(|editor| editor.put(code));
            }
        }
    });
}

/// Returns whether the button was clicked.
fn symbol_button(ui: &mut Ui, font: &Font, code: u8, is_chosen: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(SYMBOL_BUTTON_SIZE, Sense::click());
    let fill = if is_chosen || response.hovered() {
        ui.visuals().selection.bg_fill
    } else {
        SYMBOL_BUTTON_FILL
    };
    ui.painter().rect_filled(rect, 3.0, fill);
    let corner = (rect.center() - SYMBOL_SIZE / 2.0).round();
    let glyph = *font.glyph(code, true);
    paint_rows(ui.painter(), corner, 1.0, glyph, theme::TEXT);

    let mut tip = format!("${code:02X}");
    if font.character(code) == ' ' {
        tip += ", a space with a background";
    }
    response.on_hover_text(tip).clicked()
}

/// Lets the user choose the character that stands for a glyph in text.
fn glyph_settings(ui: &mut Ui, desk: &mut Desk, code: u8) {
    let old = desk.editor.design().font.character(code);
    let mut text = old.to_string();
    named(ui, "Typed as", |ui| {
        ui.add(TextEdit::singleline(&mut text).desired_width(30.0));
        hint(ui, format!("U+{:04X}", u32::from(old)));
    });
    if let Some(new) = text.chars().find(|&typed| typed != old) {
        desk.attempt(|editor| editor.rename_glyph(code, new));
    }
    hint(
        ui,
        "A glyph changes wherever it is used. Drawing in an empty cell takes one that no page uses.",
    );
}
