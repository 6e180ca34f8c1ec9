//! What a VT100's keyboard sends.

use crate::devices::terminal::to_bytes;
use bevy_egui::egui::{Event, Key};

pub fn bytes(event: &Event, application_cursor: bool) -> Vec<u8> {
    let arrow = |letter| vec![0x1B, if application_cursor { b'O' } else { b'[' }, letter];
    match event {
        Event::Text(text) => to_bytes(text),
        // Pasted lines end as typed ones do.
        Event::Paste(text) => to_bytes(&text.replace("\r\n", "\r").replace('\n', "\r")),
        Event::Key {
            key,
            pressed: true,
            modifiers,
            ..
        } => match (key, key.name().as_bytes()) {
            (Key::Enter, _) => vec![b'\r'],
            (Key::Backspace, _) => vec![0x08],
            (Key::Tab, _) => vec![b'\t'],
            (Key::Escape, _) => vec![0x1B],
            (Key::Delete, _) => vec![0x7F],
            (Key::ArrowUp, _) => arrow(b'A'),
            (Key::ArrowDown, _) => arrow(b'B'),
            (Key::ArrowRight, _) => arrow(b'C'),
            (Key::ArrowLeft, _) => arrow(b'D'),
            // Ctrl-V pastes instead, and Ctrl with Alt is how some layouts type symbols.
            (_, [letter @ b'A'..=b'Z']) if modifiers.ctrl && !modifiers.alt && *key != Key::V => {
                vec![letter & 0x1F]
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy_egui::egui::Modifiers;

    #[test]
    fn keys_and_pastes_become_what_a_vt100_sends() {
        let key = |key, modifiers| Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers,
        };
        assert_eq!(bytes(&key(Key::C, Modifiers::CTRL), false), [3]);
        assert_eq!(bytes(&key(Key::C, Modifiers::NONE), false), [0; 0]);
        assert_eq!(
            [false, true].map(|mode| bytes(&key(Key::ArrowUp, Modifiers::NONE), mode)),
            [b"\x1B[A", b"\x1BOA"]
        );
        assert_eq!(bytes(&Event::Paste("a\r\nb\nc".into()), false), b"a\rb\rc");
    }
}
