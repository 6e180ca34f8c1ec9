//! The keyboard in the designer.

use super::files::{Errand, Leaving};
use super::{Designer, Desk};
use crate::chips::upd6144::{COLUMNS, LINES};
use crate::ui::simulation::Controller;
use crate::ui::workspace::Workspace;
use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{self, Event, Modifiers, Ui};

pub struct Stroke {
    key: Key,
    /// What it types, or pastes.
    text: Option<String>,
    is_command: bool,
    has_shift: bool,
    has_alt: bool,
}

/// egui takes the modifiers once a frame, so in a slow frame Ctrl+Z would type a Z. Here they are followed in order.
pub fn listen(
    (mut inputs, mut focus_lost): (
        MessageReader<KeyboardInput>,
        MessageReader<KeyboardFocusLost>,
    ),
    (mut designer, workspace): (ResMut<Designer>, Res<Workspace>),
    mut clipboard: ResMut<EguiClipboard>,
    mut held: Local<Vec<(KeyCode, Key)>>,
) {
    for input in inputs.read() {
        held.retain(|held| held.0 != input.key_code);
        if !input.state.is_pressed() {
            continue;
        }
        held.push((input.key_code, input.logical_key.clone()));
        let [control, logo, has_shift, has_alt] = [Key::Control, Key::Super, Key::Shift, Key::Alt]
            .map(|key| held.iter().any(|held| held.1 == key));
        // Some systems send AltGr as Ctrl and Alt.
        let (key, is_command) = (input.logical_key.clone(), (control || logo) && !has_alt);
        if let Some(desk) = designer.0.as_mut().filter(|_| workspace.is_designing) {
            let text = match &key {
                Key::Character(letter) if is_command && letter.eq_ignore_ascii_case("v") => {
                    clipboard.get_text()
                }
                _ => input
                    .text
                    .as_ref()
                    .filter(|text| !text.contains(char::is_control))
                    .map(|text| text.to_string()),
            };
            desk.strokes.push(Stroke {
                key,
                text,
                is_command,
                has_shift,
                has_alt,
            });
        }
    }
    if focus_lost.read().count() > 0 {
        held.clear();
    }
}

/// Where egui has taken a command for a letter, gives its text boxes the command instead.
fn mend(events: &mut [Event], letter: &str, stroke: &Stroke) {
    let typed = events
        .iter_mut()
        .find(|event| matches!(event, Event::Text(text) if text == letter));
    if let (Some(event), Some(key)) = (typed, egui::Key::from_name(letter)) {
        *event = match key {
            egui::Key::C => Event::Copy,
            egui::Key::X => Event::Cut,
            egui::Key::V => Event::Paste(stroke.text.clone().unwrap_or_default()),
            _ => Event::Key {
                key,
                physical_key: None,
                pressed: true,
                repeat: false,
                modifiers: Modifiers {
                    shift: stroke.has_shift,
                    ..Modifiers::COMMAND
                },
            },
        };
    }
}

impl Desk {
    pub(super) fn read_keys(&mut self, ui: &Ui, controller: &mut Controller) {
        let is_in_a_box = ui.ctx().text_edit_focused();
        for stroke in std::mem::take(&mut self.strokes) {
            if let (true, Key::Character(letter)) = (stroke.is_command, &stroke.key) {
                ui.input_mut(|input| mend(&mut input.events, letter, &stroke));
            }
            match &stroke.key {
                _ if self.dialog.is_some() => continue,
                Key::Character(letter) if stroke.is_command && (!is_in_a_box || letter == "s") => {
                    self.command(&letter.to_lowercase(), &stroke, ui, controller);
                }
                _ if is_in_a_box => continue,
                _ => self.press(&stroke),
            }
            self.editor.end_gesture();
        }
        // Or else Space and Enter would also press whichever button Tab had reached.
        if !is_in_a_box && self.dialog.is_none() {
            ui.memory_mut(|memory| memory.focused().inspect(|&id| memory.surrender_focus(id)));
        }
    }

    fn command(&mut self, letter: &str, stroke: &Stroke, ui: &Ui, controller: &mut Controller) {
        match (letter, stroke.has_shift) {
            ("z", false) => self.editor.undo(),
            ("z" | "y", _) => self.editor.redo(),
            ("a", _) => {
                (self.editor.selection.anchor, self.editor.selection.cursor) =
                    ([LINES - 1, COLUMNS - 1], [0, 0])
            }
            ("c" | "x", _) => {
                ui.ctx().copy_text(self.editor.copy());
                (letter == "x").then(|| self.attempt(|editor| editor.delete()));
            }
            ("v", _) => self.attempt(|editor| editor.paste(stroke.text.as_deref())),
            ("s", false) => self.save(None, controller),
            ("s", true) => self.ask_for(Errand::SaveAs),
            ("o", _) => self.ask_for(Errand::Open),
            ("n", _) => self.leave(Leaving::New, controller),
            ("q", _) => self.leave(Leaving::Quit, controller),
            _ => {}
        }
    }

    fn press(
        &mut self,
        Stroke {
            key,
            text,
            has_shift,
            has_alt,
            ..
        }: &Stroke,
    ) {
        let far = COLUMNS as isize;
        let by = match key {
            Key::ArrowUp => [-1, 0],
            Key::ArrowDown => [1, 0],
            Key::ArrowLeft => [0, -1],
            Key::ArrowRight => [0, 1],
            Key::Home => [0, -far],
            Key::End => [0, far],
            Key::Enter => [1, -far],
            Key::Escape => [0, 0],
            Key::Backspace => return self.attempt(|editor| editor.backspace()),
            Key::Delete => return self.attempt(|editor| editor.delete()),
            Key::PageUp | Key::PageDown => {
                let page = self
                    .editor
                    .selection
                    .page
                    .saturating_add_signed(if *key == Key::PageUp { -1 } else { 1 });
                return self.editor.selection.page = page.min(self.editor.design().pages.len() - 1);
            }
            _ => {
                return self
                    .attempt(|editor| editor.type_text(text.as_deref().unwrap_or_default()));
            }
        };
        if *has_alt {
            self.attempt(|editor| editor.shift(by))
        } else {
            self.editor.walk(by, *has_shift)
        }
    }
}
