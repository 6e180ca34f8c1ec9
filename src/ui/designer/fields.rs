//! Adding live fields, and the settings of the one that is selected.

use super::Desk;
use super::widgets::{heading, hint, named};
use crate::designer::Shows;
use crate::ui::theme;
use bevy_egui::egui::{ComboBox, DragValue, Slider, TextEdit, Ui};

impl Desk {
    pub(super) fn field_tools(&mut self, ui: &mut Ui) {
        let [line, column] = self.editor.selection.corner();
        let Some(index) = self.editor.page().field_at(line, column) else {
            heading(ui, "Add a live field");
            ui.horizontal_wrapped(|ui| {
                for (shows, name) in Shows::kinds()
                    .into_iter()
                    .zip(["Counter", "Clock", "Bar", "Choice"])
                {
                    ui.button(name)
                        .clicked()
                        .then(|| self.attempt(|editor| editor.add_field(shows)));
                }
            });
            return hint(
                ui,
                "Firmware changes it with one call. Here it shows a sample.",
            );
        };
        let mut field = self.editor.page().fields[index].clone();
        heading(ui, &format!("Live {}", field.shows.kind()));
        named(ui, "Name", |ui| {
            ui.add(TextEdit::singleline(&mut field.name).char_limit(60))
        });
        let font = &self.editor.design().font;
        let capital = |c: char| {
            if font.code(c).is_ok() {
                c
            } else {
                c.to_ascii_uppercase()
            }
        };
        match &mut field.shows {
            Shows::Counter {
                digits,
                zeros,
                sample,
            } => {
                named(ui, "Digits", |ui| {
                    (
                        ui.add(DragValue::new(digits).range(1..=5).speed(0.05)),
                        ui.checkbox(zeros, "Leading zeros"),
                    )
                });
                named(ui, "Sample", |ui| ui.add(DragValue::new(sample)));
            }
            Shows::Clock { sample } => named(ui, "Sample", |ui| {
                _ = drafted(ui, sample, "9:41, or 0:12:34")
            }),
            Shows::Bar { cells, sample } => {
                named(ui, "Cells", |ui| {
                    ui.add(DragValue::new(cells).range(1..=16).speed(0.05))
                });
                named(ui, "Sample", |ui| {
                    ui.add(Slider::new(sample, 0..=2 * *cells))
                });
            }
            Shows::Choice { words, sample } => {
                let mut text = words.join(" | ");
                if named(ui, "Words", |ui| {
                    drafted(ui, &mut text, "Words, with | between them")
                }) {
                    *words = text
                        .split('|')
                        .map(|word| word.trim().chars().map(capital).collect())
                        .collect();
                }
                let chosen = words
                    .get(usize::from(*sample))
                    .or(words.last())
                    .cloned()
                    .unwrap_or_default();
                named(ui, "Sample", |ui| {
                    ComboBox::from_id_salt("word")
                        .selected_text(chosen)
                        .show_ui(ui, |ui| {
                            (0..).zip(&*words).for_each(|(index, word)| {
                                _ = ui.selectable_value(sample, index, word)
                            });
                        })
                });
            }
        }
        if field != self.editor.page().fields[index] {
            let place = [field.line, field.column];
            // Half-typed text is often wrong, so the reason stays quietly here.
            match self.editor.edit_page(|page, _| page.fields[index] = field) {
                Ok(()) => self.editor.select(place),
                Err(cause) => _ = ui.colored_label(theme::ALARM, cause),
            }
        }
    }
}

/// A box that keeps what is typed while it has the keyboard, even if that is refused. Returns whether it has it.
fn drafted(ui: &mut Ui, text: &mut String, hint: &str) -> bool {
    let id = ui.id().with(hint);
    if ui.memory(|memory| memory.has_focus(id)) {
        *text = ui
            .data(|data| data.get_temp(id))
            .unwrap_or(std::mem::take(text));
    }
    let response = ui
        .add(TextEdit::singleline(text).id(id).char_limit(300))
        .on_hover_text(hint);
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    response.has_focus()
}
