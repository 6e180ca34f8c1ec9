//! Edits the words of a choice, which may be typed or clicked together from the font's symbols.

use super::symbols;
use super::widgets::{hint, remove_button};
use crate::chips::upd6144::{COLUMNS, Font};
use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{Id, TextEdit, TextStyle, Ui};

/// The room that a word's box leaves for the button after it.
const REMOVE_BUTTON_ROOM: f32 = 34.0;

/// A row for each word, and the symbols under them. `sample` is the word that the page shows.
pub fn show(ui: &mut Ui, words: &mut Vec<String>, sample: &mut u8, font: &Font) {
    // A click on a symbol takes the keyboard from a word's box, so the box is remembered.
    let memory = ui.id().with("word being edited");
    let remembered: usize = ui.data(|data| data.get_temp(memory)).unwrap_or(0);
    let mut edited = remembered.min(words.len() - 1);

    let can_remove = words.len() > 1;
    let mut removed = None;
    for (index, word) in words.iter_mut().enumerate() {
        ui.horizontal(|ui| {
            ui.radio_value(sample, index as u8, "")
                .on_hover_text("Show this word in the designer");
            if word_box(ui, index, word, font) {
                edited = index;
            }
            if can_remove && remove_button(ui, "Remove this word") {
                removed = Some(index);
            }
        });
    }
    if ui.button("Add a word").clicked() {
        edited = words.len();
        words.push(String::new());
        ui.memory_mut(|memory| memory.request_focus(box_id(edited)));
    }

    hint(
        ui,
        format!("Click a symbol to put it in word {}.", edited + 1),
    );
    if let Some(code) = symbols::palette(ui, font, symbols::marks(font), None) {
        insert_at_caret(ui, box_id(edited), &mut words[edited], font.character(code));
    }

    if let Some(index) = removed {
        words.remove(index);
        *sample = (*sample).min(words.len() as u8 - 1);
    }
    ui.data_mut(|data| data.insert_temp(memory, edited));
}

fn box_id(index: usize) -> Id {
    Id::new("choice word").with(index)
}

/// Returns whether the box has the keyboard.
fn word_box(ui: &mut Ui, index: usize, word: &mut String, font: &Font) -> bool {
    // Of the window's fonts, the monospaced one has the most of the chip's symbols.
    let text_box = TextEdit::singleline(word)
        .id(box_id(index))
        .font(TextStyle::Monospace)
        .char_limit(COLUMNS)
        .desired_width(ui.available_width() - REMOVE_BUTTON_ROOM);
    let response = ui.add(text_box);
    if response.changed() {
        *word = word.chars().map(|typed| in_font(typed, font)).collect();
    }
    response.has_focus()
}

/// A small letter that the font lacks is typed as its capital.
fn in_font(character: char, font: &Font) -> char {
    match font.code(character) {
        Ok(_) => character,
        Err(_) => character.to_ascii_uppercase(),
    }
}

/// Types a character into a word's box, and gives the box the keyboard back.
fn insert_at_caret(ui: &Ui, id: Id, word: &mut String, character: char) {
    let mut characters: Vec<char> = word.chars().collect();
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    let caret = match state.cursor.char_range() {
        Some(range) => usize::from(range.primary.index).min(characters.len()),
        None => characters.len(),
    };
    characters.insert(caret, character);
    *word = String::from_iter(characters);

    let after = CCursorRange::one(CCursor::new(caret + 1));
    state.cursor.set_char_range(Some(after));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
}
