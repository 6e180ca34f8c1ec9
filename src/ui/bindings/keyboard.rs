//! The names of the keyboard's keys.

use super::action::Action;
use bevy::input::keyboard::Key;

/// Any other key is named by the character that it types, so that bindings follow the keyboard's layout.
pub const NAMED_KEYS: &[&str] = &[
    "ArrowUp",
    "ArrowDown",
    "ArrowLeft",
    "ArrowRight",
    "Enter",
    "Space",
    "Backspace",
    "Escape",
    "Tab",
    "Insert",
    "Delete",
    "Home",
    "End",
    "PageUp",
    "PageDown",
    "F1",
    "F2",
    "F3",
    "F4",
    "F5",
    "F6",
    "F7",
    "F8",
    "F9",
    "F10",
    "F11",
    "F12",
];

/// What one key does.
#[derive(Debug, PartialEq)]
pub struct KeyBinding {
    /// One of [`NAMED_KEYS`], or a character in upper case.
    pub name: String,
    pub action: Action,
}

/// The name that a binding would have for this key.
pub fn name_of(key: &Key) -> String {
    match key {
        Key::Character(text) => text.to_uppercase(),
        Key::Dead(Some(accent)) => accent.to_string(),
        named => format!("{named:?}"),
    }
}
