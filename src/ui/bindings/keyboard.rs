//! The names of the keyboard's keys.

use super::action::Action;
use bevy::input::keyboard::Key;

/// What one key does.
#[derive(Debug, PartialEq)]
pub struct KeyBinding {
    /// A name such as `Enter`, or a character in upper case.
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
