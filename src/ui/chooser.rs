//! Lets the user name a file, by typing its path or by clicking through folders.

use super::theme;
use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{RichText, ScrollArea, TextEdit, Ui};
use std::path::{Path, is_separator};

const LIST_HEIGHT: f32 = 220.0;
/// A folder is read in every frame, so only this many of its entries are looked at.
const MOST_LISTED: usize = 500;

#[derive(Default)]
pub struct Chooser {
    /// The path, as far as it has been typed.
    pub text: String,
    /// Whether to select all of the text in the next frame.
    selects_text: bool,
}

impl Chooser {
    /// Starts with a suggestion, which typing replaces.
    pub fn new(suggestion: String) -> Self {
        Self {
            text: suggestion,
            selects_text: true,
        }
    }

    /// Selects the text, so that typing replaces it.
    pub fn select_all(&mut self) {
        self.selects_text = true;
    }

    /// The box that the path is typed in, which always has the keyboard, and the folder that the path starts from.
    pub fn path_box(&mut self, ui: &mut Ui) {
        let mut output = TextEdit::singleline(&mut self.text)
            .hint_text("Path")
            .desired_width(f32::INFINITY)
            .show(ui);
        if self.selects_text {
            self.selects_text = false;
            let end = CCursor::new(self.text.chars().count());
            let everything = CCursorRange::two(CCursor::new(0), end);
            output.state.cursor.set_char_range(Some(everything));
            output.state.store(ui.ctx(), output.response.id);
        }
        if !output.response.has_focus() {
            output.response.request_focus();
        }
        let working_folder = std::env::current_dir().unwrap_or_default();
        let hint = format!("From {}", working_folder.display());
        ui.label(RichText::new(hint).size(12.0).color(theme::FAINT));
    }

    /// Lists the folder that the typed path is in, with the files that `suits` accepts. A click on an entry puts it in
    /// the path.
    pub fn folder_list(&mut self, ui: &mut Ui, suits: impl Fn(&Path) -> bool) {
        let up_to_last_separator = self.text.trim_end_matches(|c| !is_separator(c));
        let folder = up_to_last_separator.to_owned();
        let names = entry_names(&Path::new(".").join(&folder), suits);
        ScrollArea::vertical()
            .min_scrolled_height(LIST_HEIGHT)
            .max_height(LIST_HEIGHT)
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for name in names {
                    if ui.selectable_label(false, &name).clicked() {
                        self.text = format!("{folder}{name}");
                        self.selects_text = true;
                    }
                }
            });
    }
}

/// The folders, each ending in `/`, and then the files that suit. Hidden entries are left out.
fn entry_names(folder: &Path, suits: impl Fn(&Path) -> bool) -> Vec<String> {
    let mut names = vec!["../".to_owned()];
    let Ok(entries) = folder.read_dir() else {
        return names;
    };
    for entry in entries.flatten().take(MOST_LISTED) {
        let Ok(name) = entry.file_name().into_string() else {
            continue;
        };
        if name.starts_with('.') {
            continue;
        }
        if entry.path().is_dir() {
            names.push(name + "/");
        } else if suits(&entry.path()) {
            names.push(name);
        }
    }
    names.sort_by_key(|name| (!name.ends_with('/'), name.to_lowercase()));
    names
}
