//! What each key does in the designer.

use super::command::FileCommand;
use super::desk::{Desk, Mode};
use super::question::Leaving;
use super::{files, firmware};
use crate::chips::upd6144::COLUMNS;
use crate::designer::editor::Editor;
use crate::designer::selection::Offset;
use crate::ui::keyboard::Keystroke;
use crate::ui::simulation::Controller;
use bevy::input::keyboard::Key;
use bevy_egui::egui::Ui;

/// A move of this many columns reaches the end of a line from anywhere on it.
const WHOLE_LINE: isize = COLUMNS as isize;

/// Acts on the keys that have been pressed since the last frame.
pub fn obey(ui: &Ui, desk: &mut Desk, controller: &mut Controller) {
    let is_in_text_box = ui.ctx().text_edit_focused();
    for keystroke in std::mem::take(&mut desk.keystrokes) {
        let shortcut = keystroke.shortcut();
        // A text box keeps every key for itself, except Ctrl+S.
        let is_for_text_box = is_in_text_box && shortcut.as_deref() != Some("s");
        if desk.question.is_some() || is_for_text_box {
            continue;
        }
        match shortcut {
            Some(letter) => run_shortcut(ui, desk, controller, &letter, &keystroke),
            None if desk.is_operated_by_keyboard() || desk.mode == Mode::Triggers => {}
            None => press(desk, &keystroke),
        }
        desk.editor.end_gesture();
    }
    if !is_in_text_box && desk.question.is_none() {
        drop_focus(ui);
    }
}

/// Otherwise Space and Enter would also press whichever button Tab had reached.
fn drop_focus(ui: &Ui) {
    ui.memory_mut(|memory| {
        if let Some(id) = memory.focused() {
            memory.surrender_focus(id);
        }
    });
}

fn run_shortcut(
    ui: &Ui,
    desk: &mut Desk,
    controller: &mut Controller,
    letter: &str,
    keystroke: &Keystroke,
) {
    match letter {
        "z" if keystroke.has_shift => desk.editor.redo(),
        "z" => desk.editor.undo(),
        "y" => desk.editor.redo(),
        "a" => desk.editor.select_all(),
        "c" => ui.ctx().copy_text(desk.editor.copy()),
        "x" => {
            ui.ctx().copy_text(desk.editor.copy());
            desk.attempt(Editor::delete);
        }
        "v" => desk.attempt(|editor| editor.paste(keystroke.text.as_deref())),
        "s" if keystroke.has_shift => files::ask_for_path(desk, FileCommand::SaveAs),
        "s" => files::save(desk, controller, None),
        "o" => files::ask_for_path(desk, FileCommand::Open),
        "n" => files::ask_for_new_design(desk),
        "e" => firmware::export_again(desk),
        "t" => desk.toggle_trial(),
        "q" => files::leave(desk, controller, Leaving::Quit),
        _ => {}
    }
}

fn press(desk: &mut Desk, keystroke: &Keystroke) {
    if let Some(offset) = movement(&keystroke.key) {
        if keystroke.has_alt {
            desk.attempt(|editor| editor.move_selection(offset));
        } else if keystroke.has_shift {
            desk.editor.extend_selection(offset);
        } else {
            desk.editor.move_cursor(offset);
        }
        return;
    }
    match keystroke.key {
        Key::Backspace => desk.attempt(Editor::backspace),
        Key::Delete => desk.attempt(Editor::delete),
        Key::PageUp => desk.editor.turn_pages(-1),
        Key::PageDown => desk.editor.turn_pages(1),
        _ => {
            if let Some(text) = &keystroke.text {
                desk.attempt(|editor| editor.type_text(text));
            }
        }
    }
}

/// How far a key moves the cursor, if it is one that does.
fn movement(key: &Key) -> Option<Offset> {
    match key {
        Key::ArrowUp => Some(Offset::new(-1, 0)),
        Key::ArrowDown => Some(Offset::new(1, 0)),
        Key::ArrowLeft => Some(Offset::new(0, -1)),
        Key::ArrowRight => Some(Offset::new(0, 1)),
        Key::Home => Some(Offset::new(0, -WHOLE_LINE)),
        Key::End => Some(Offset::new(0, WHOLE_LINE)),
        Key::Enter => Some(Offset::new(1, -WHOLE_LINE)),
        // Moving nowhere shrinks the selection to the cursor.
        Key::Escape => Some(Offset::new(0, 0)),
        _ => None,
    }
}
