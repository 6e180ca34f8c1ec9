//! Turns Bevy's keyboard events into keystrokes that know their modifiers.
//!
//! egui reads the modifiers once a frame, so in a slow frame Ctrl+Z would type a Z. The designer
//! follows them itself, in the order in which the keys were pressed.

use bevy::input::keyboard::{Key, KeyCode, KeyboardInput};
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{self, Event, Modifiers};
use std::collections::HashMap;

/// One press of a key.
pub struct Keystroke {
    pub key: Key,
    /// What it types or, for Ctrl+V, what it pastes.
    pub text: Option<String>,
    /// Whether Ctrl, or macOS's Command, makes it a shortcut.
    pub is_command: bool,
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
        let text = input.text.as_deref();
        let printable = text.filter(|text| !text.contains(char::is_control));
        Some(Keystroke {
            key: input.logical_key.clone(),
            text: printable.map(str::to_owned),
            is_command,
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

impl Keystroke {
    /// The letter of a shortcut such as Ctrl+S, in lower case.
    pub fn shortcut(&self) -> Option<String> {
        match &self.key {
            Key::Character(letter) if self.is_command => Some(letter.to_lowercase()),
            _ => None,
        }
    }

    /// Gives Ctrl+V the text that it pastes.
    pub fn read_clipboard(&mut self, clipboard: &mut EguiClipboard) {
        if self.shortcut().as_deref() == Some("v") {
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
        let event = match egui::Key::from_name(&self.shortcut()?)? {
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
