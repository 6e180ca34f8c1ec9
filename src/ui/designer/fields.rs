//! The part of the right panel that adds a live field, or changes the one that is selected.

use super::desk::Desk;
use super::widgets::{heading, hint, name_row, named};
use crate::chips::upd6144::{COLUMNS, Font};
use crate::designer::Shows;
use crate::designer::selection::Place;
use crate::ui::theme;
use bevy_egui::egui::{ComboBox, DragValue, Slider, TextEdit, Ui};

const LONGEST_DRAFT: usize = 300;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let place = desk.editor.selection.corner();
    match desk.editor.page().field_index_at(place) {
        Some(index) => field_settings(ui, desk, index),
        None => add_buttons(ui, desk),
    }
}

fn add_buttons(ui: &mut Ui, desk: &mut Desk) {
    heading(ui, "Add a live field");
    ui.horizontal_wrapped(|ui| {
        for shows in Shows::kinds() {
            if ui.button(label(&shows)).clicked() {
                desk.attempt(|editor| editor.add_field(shows));
            }
        }
    });
    hint(
        ui,
        "Firmware changes it with one call. Here it shows a sample.",
    );
}

fn label(shows: &Shows) -> &'static str {
    match shows {
        Shows::Counter { .. } => "Counter",
        Shows::Clock { .. } => "Clock",
        Shows::Bar { .. } => "Bar",
        Shows::Choice { .. } => "Choice",
        Shows::Date { .. } => "Date",
        Shows::Battery { .. } => "Battery",
    }
}

/// The widgets change a copy of the field, which then replaces it as an edit.
fn field_settings(ui: &mut Ui, desk: &mut Desk, index: usize) {
    let mut field = desk.editor.page().fields[index].clone();
    heading(ui, &format!("Live {}", field.shows.kind()));
    name_row(ui, &mut field.name);
    match &mut field.shows {
        Shows::Counter {
            digits,
            zeros,
            sample,
        } => counter_settings(ui, digits, zeros, sample),
        Shows::Clock { sample } => {
            named(ui, "Sample", |ui| draft_box(ui, sample, "9:41, or 0:12:34"));
        }
        Shows::Bar { cells, sample } => bar_settings(ui, cells, sample),
        Shows::Choice { words, sample } => {
            word_list(ui, words, &desk.editor.design().font);
            named(ui, "Sample", |ui| word_chooser(ui, words, sample));
        }
        Shows::Date { format } => {
            named(ui, "Format", |ui| draft_box(ui, format, "MMM DD YYYY"));
        }
        Shows::Battery { cells } => {
            let value = DragValue::new(cells).range(Shows::BATTERY_CELLS);
            named(ui, "Cells", |ui| ui.add(value.speed(0.05)));
        }
    }
    if field == desk.editor.page().fields[index] {
        return;
    }
    let place = Place::new(field.line, field.column);
    match desk.editor.edit_page(|page, _| page.fields[index] = field) {
        Ok(()) => desk.editor.select(place),
        // Half-typed text is often wrong, so the reason stays here and raises no notification.
        Err(cause) => {
            ui.colored_label(theme::ALARM, cause.to_string());
        }
    }
}

fn counter_settings(ui: &mut Ui, digits: &mut u8, zeros: &mut bool, sample: &mut u16) {
    named(ui, "Digits", |ui| {
        let value = DragValue::new(digits).range(Shows::COUNTER_DIGITS);
        ui.add(value.speed(0.05));
        ui.checkbox(zeros, "Leading zeros");
    });
    named(ui, "Sample", |ui| ui.add(DragValue::new(sample)));
}

fn bar_settings(ui: &mut Ui, cells: &mut u8, sample: &mut u8) {
    named(ui, "Cells", |ui| {
        ui.add(DragValue::new(cells).range(1..=COLUMNS).speed(0.05))
    });
    let halves = 2 * *cells;
    named(ui, "Sample", |ui| ui.add(Slider::new(sample, 0..=halves)));
}

/// Edits a choice's words as one line of text.
fn word_list(ui: &mut Ui, words: &mut Vec<String>, font: &Font) {
    let mut text = words.join(" | ");
    let is_being_edited = named(ui, "Words", |ui| {
        draft_box(ui, &mut text, "Words, with | between them")
    });
    if is_being_edited {
        *words = text.split('|').map(|word| typed(word, font)).collect();
    }
}

/// A small letter that the font lacks is typed as its capital.
fn typed(word: &str, font: &Font) -> String {
    let in_font = |character: char| match font.code(character) {
        Ok(_) => character,
        Err(_) => character.to_ascii_uppercase(),
    };
    word.trim().chars().map(in_font).collect()
}

fn word_chooser(ui: &mut Ui, words: &[String], sample: &mut u8) {
    ComboBox::from_id_salt("word")
        .selected_text(Shows::chosen_word(words, *sample))
        .show_ui(ui, |ui| {
            for (index, word) in (0..=u8::MAX).zip(words) {
                ui.selectable_value(sample, index, word);
            }
        });
}

/// A text box that keeps what is typed while it has the keyboard, even if the editor refuses it.
/// Returns whether it has the keyboard.
fn draft_box(ui: &mut Ui, text: &mut String, tip: &str) -> bool {
    let id = ui.id().with(tip);
    if ui.memory(|memory| memory.has_focus(id))
        && let Some(draft) = ui.data(|data| data.get_temp(id))
    {
        *text = draft;
    }
    let text_box = TextEdit::singleline(text).id(id).char_limit(LONGEST_DRAFT);
    let response = ui.add(text_box).on_hover_text(tip);
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    response.has_focus()
}
