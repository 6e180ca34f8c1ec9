//! Turns Bevy's keyboard events into keystrokes that know their modifiers.
//!
//! egui reads the modifiers once a frame, so in a slow frame Ctrl+Z would type a Z. The designer
//! follows them itself, in the order in which the keys were pressed.

use bevy::input::keyboard::{Key, KeyCode, KeyboardInput};
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{self, Event, Modifiers};
use bevy_egui::helpers::bevy_to_egui_physical_key;
use std::collections::HashMap;

/// One press of a key.
pub struct Keystroke {
    pub key: Key,
    /// What it types or, for Ctrl+V, what it pastes.
    pub text: Option<String>,
    /// With Ctrl, or macOS's Command, the letter of the shortcut, in lower case.
    pub shortcut: Option<String>,
    pub has_shift: bool,
    pub has_alt: bool,
}

/// The keys that are down.
#[derive(Default)]
pub struct HeldKeys {
    keys: HashMap<KeyCode, Key>,
}

impl HeldKeys {
    /// Follows an event, and returns the keystroke if it is a press.
    pub fn follow(&mut self, input: &KeyboardInput) -> Option<Keystroke> {
        if !input.state.is_pressed() {
            self.keys.remove(&input.key_code);
            return None;
        }
        self.keys.insert(input.key_code, input.logical_key.clone());
        let has_alt = self.holds(Key::Alt);
        // Some systems send AltGr as Ctrl and Alt together.
        let is_command = (self.holds(Key::Control) || self.holds(Key::Super)) && !has_alt;
        let shortcut = if is_command {
            latin_letter(input)
        } else {
            None
        };
        let text = input.text.as_deref();
        let printable = text.filter(|text| !text.contains(char::is_control));
        Some(Keystroke {
            key: input.logical_key.clone(),
            text: printable.map(str::to_owned),
            shortcut,
            has_shift: self.holds(Key::Shift),
            has_alt,
        })
    }

    pub fn release_all(&mut self) {
        self.keys.clear();
    }

    fn holds(&self, key: Key) -> bool {
        self.keys.values().any(|held| *held == key)
    }
}

/// The letter that a key stands for in a shortcut. On a layout that has no Latin letters, such as
/// the Russian one, it is the letter that a US keyboard has in the same place.
fn latin_letter(input: &KeyboardInput) -> Option<String> {
    let Key::Character(typed) = &input.logical_key else {
        return None;
    };
    if typed.is_ascii() {
        return Some(typed.to_lowercase());
    }
    let us_key = bevy_to_egui_physical_key(&input.key_code)?;
    Some(us_key.name().to_lowercase())
}

impl Keystroke {
    /// Gives Ctrl+V the text that it pastes.
    pub fn read_clipboard(&mut self, clipboard: &mut EguiClipboard) {
        if self.shortcut.as_deref() == Some("v") {
            self.text = clipboard.get_text();
        }
    }

    /// Where egui has taken this shortcut for a typed letter, gives its text boxes the shortcut
    /// instead.
    pub fn correct(&self, events: &mut [Event]) {
        let Key::Character(letter) = &self.key else {
            return;
        };
        let is_the_letter =
            |event: &&mut Event| matches!(event, Event::Text(text) if text == letter);
        if let Some(event) = events.iter_mut().find(is_the_letter)
            && let Some(shortcut) = self.as_egui_shortcut()
        {
            *event = shortcut;
        }
    }

    fn as_egui_shortcut(&self) -> Option<Event> {
        let event = match egui::Key::from_name(self.shortcut.as_ref()?)? {
            egui::Key::C => Event::Copy,
            egui::Key::X => Event::Cut,
            egui::Key::V => Event::Paste(self.text.clone().unwrap_or_default()),
            key => Event::Key {
                key,
                physical_key: None,
                pressed: true,
                repeat: false,
                modifiers: Modifiers {
                    shift: self.has_shift,
                    ..Modifiers::COMMAND
                },
            },
        };
        Some(event)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::input::ButtonState;
    use bevy::prelude::Entity;

    fn press(key_code: KeyCode, logical_key: Key) -> KeyboardInput {
        KeyboardInput {
            key_code,
            text: match &logical_key {
                Key::Character(text) => Some(text.clone()),
                _ => None,
            },
            logical_key,
            state: ButtonState::Pressed,
            repeat: false,
            window: Entity::PLACEHOLDER,
        }
    }

    /// The shortcut made by Ctrl and the key in this place, which the layout says types `typed`.
    fn with_control(key_code: KeyCode, typed: &str) -> Option<String> {
        let mut held = HeldKeys::default();
        held.follow(&press(KeyCode::ControlLeft, Key::Control));
        let keystroke = held.follow(&press(key_code, Key::Character(typed.into())));
        keystroke.unwrap().shortcut
    }

    #[test]
    fn a_shortcut_on_a_latin_layout_goes_by_the_letter_on_the_key() {
        assert_eq!(with_control(KeyCode::KeyS, "S").unwrap(), "s");
        // A German keyboard has Z where a US one has Y.
        assert_eq!(with_control(KeyCode::KeyY, "z").unwrap(), "z");
    }

    #[test]
    fn a_shortcut_on_a_russian_or_greek_layout_goes_by_the_place_of_the_key() {
        assert_eq!(with_control(KeyCode::KeyS, "ы").unwrap(), "s");
        assert_eq!(with_control(KeyCode::KeyZ, "Я").unwrap(), "z");
        assert_eq!(with_control(KeyCode::KeyV, "ω").unwrap(), "v");
    }

    #[test]
    fn without_control_a_russian_key_types_its_own_letter() {
        let input = press(KeyCode::KeyS, Key::Character("ы".into()));
        let keystroke = HeldKeys::default().follow(&input).unwrap();
        assert_eq!(keystroke.shortcut, None);
        assert_eq!(keystroke.text.unwrap(), "ы");
    }
}
