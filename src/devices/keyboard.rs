//! The names by which scenes and bindings refer to the keys of the host's keyboard.

use crate::error::{Error, Result};

/// Any other key is named by the character that it types, so that bindings follow the keyboard's layout.
const NAMED_KEYS: &[&str] = &[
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

/// The usual spelling of a key's name, which is a named key or else a character in upper case.
pub fn key_name(written: &str) -> Result<String> {
    if written.chars().count() == 1 {
        return Ok(written.to_uppercase());
    }
    for &name in NAMED_KEYS {
        if name.eq_ignore_ascii_case(written) {
            return Ok(name.into());
        }
    }
    Err(Error::unknown("key", written, NAMED_KEYS.iter().copied()))
}
