//! What a VT100's keyboard sends.

use crate::devices::terminal::to_bytes;
use bevy_egui::egui::{Event, Key, Modifiers};

const BS: u8 = 0x08;
const ESC: u8 = 0x1B;
const DEL: u8 = 0x7F;

/// What the arrow keys send, which the firmware chooses with an escape sequence.
#[derive(Clone, Copy)]
pub enum CursorKeys {
    Normal,
    Application,
}

impl CursorKeys {
    pub fn of(screen: &vt100::Screen) -> Self {
        if screen.application_cursor() {
            Self::Application
        } else {
            Self::Normal
        }
    }

    fn sequence(self, final_letter: u8) -> Vec<u8> {
        match self {
            Self::Normal => vec![ESC, b'[', final_letter],
            Self::Application => vec![ESC, b'O', final_letter],
        }
    }
}

/// The bytes that an event sends. Most events send none.
pub fn bytes(event: &Event, cursor_keys: CursorKeys) -> Vec<u8> {
    match event {
        Event::Text(text) => to_bytes(text),
        // Pasted lines end as typed ones do.
        Event::Paste(text) => to_bytes(&text.replace("\r\n", "\r").replace('\n', "\r")),
        Event::Key {
            key,
            pressed: true,
            modifiers,
            ..
        } => key_bytes(*key, *modifiers, cursor_keys),
        _ => Vec::new(),
    }
}

fn key_bytes(key: Key, modifiers: Modifiers, cursor_keys: CursorKeys) -> Vec<u8> {
    match key {
        Key::Enter => vec![b'\r'],
        Key::Backspace => vec![BS],
        Key::Tab => vec![b'\t'],
        Key::Escape => vec![ESC],
        Key::Delete => vec![DEL],
        Key::ArrowUp => cursor_keys.sequence(b'A'),
        Key::ArrowDown => cursor_keys.sequence(b'B'),
        Key::ArrowRight => cursor_keys.sequence(b'C'),
        Key::ArrowLeft => cursor_keys.sequence(b'D'),
        _ => Vec::from_iter(control_code(key, modifiers)),
    }
}

/// The code that Ctrl and a letter send.
fn control_code(key: Key, modifiers: Modifiers) -> Option<u8> {
    // Ctrl with Alt is how some layouts type symbols, and Ctrl-V pastes.
    if !modifiers.ctrl || modifiers.alt || key == Key::V {
        return None;
    }
    match key.name().as_bytes() {
        [letter @ b'A'..=b'Z'] => Some(letter & 0x1F),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_pastes_become_what_a_vt100_sends() {
        let press = |key, modifiers| Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers,
        };
        let normal = CursorKeys::Normal;
        assert_eq!(bytes(&press(Key::C, Modifiers::CTRL), normal), [3]);
        assert!(bytes(&press(Key::C, Modifiers::NONE), normal).is_empty());

        let up = press(Key::ArrowUp, Modifiers::NONE);
        assert_eq!(bytes(&up, normal), b"\x1B[A");
        assert_eq!(bytes(&up, CursorKeys::Application), b"\x1BOA");

        assert_eq!(bytes(&Event::Paste("a\r\nb\nc".into()), normal), b"a\rb\rc");
    }
}
