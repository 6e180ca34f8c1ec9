//! Turns Bevy's keyboard events into keystrokes, and gives those to egui.
//!
//! This replaces bevy_egui's own reading of the keyboard, which has three faults. It reads the modifiers once a frame, so
//! in a slow frame Ctrl+Z types a Z. It types what a key is called instead of what it composes, which loses dead keys.
//! And it hands over a paste as if it had been typed.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput, NativeKey};
use bevy::prelude::*;
use bevy_egui::egui::{self, Event, Modifiers};
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::input::EguiInputEvent;
use bevy_egui::{EguiClipboard, EguiGlobalSettings, EguiInputSet, PrimaryEguiContext};
use std::collections::HashMap;

pub fn plugin(app: &mut App) {
    let mut settings = app.world_mut().resource_mut::<EguiGlobalSettings>();
    settings
        .input_system_settings
        .run_write_keyboard_input_messages_system = false;
    app.add_message::<Keystroke>();
    app.add_systems(PreUpdate, read_keys.in_set(EguiInputSet::ReadBevyMessages));
}

/// One press of a key, or one repeat of a key that is held.
#[derive(Message, Clone)]
pub struct Keystroke {
    /// The key. One of a non-Latin layout is given as its [`latin_equivalent`].
    pub key: Key,
    /// What the key types or, for Ctrl+V, what it pastes.
    pub text: Option<String>,
    /// Whether Ctrl, or macOS's Command, makes it a shortcut.
    pub is_command: bool,
    pub has_shift: bool,
    pub has_alt: bool,
}

impl Keystroke {
    /// The letter of a shortcut such as Ctrl+S, in lower case.
    pub fn shortcut(&self) -> Option<String> {
        match &self.key {
            Key::Character(letter) if self.is_command => Some(letter.to_lowercase()),
            _ => None,
        }
    }
}

/// For a key of a non-Latin layout, the key in the same place on a US keyboard. Such keyboards have that letter printed
/// on the key too, and it is what other programs' shortcuts go by.
pub fn latin_equivalent(input: &KeyboardInput) -> Option<Key> {
    let Key::Character(typed) = &input.logical_key else {
        return None;
    };
    // Greek and Hebrew have too few letters to fill the letter keys, and put punctuation on the rest.
    let is_spare_letter_key = matches!(
        (input.key_code, typed.as_str()),
        (KeyCode::KeyQ, ";" | "/") | (KeyCode::KeyW, "'")
    );
    if typed.chars().all(is_on_latin_layouts) && !is_spare_letter_key {
        return None;
    }
    let on_us_keyboard = match bevy_to_egui_physical_key(&input.key_code)? {
        // egui's symbol for this one is the typographer's minus.
        egui::Key::Minus => "-",
        key => key.symbol_or_name(),
    };
    Some(Key::Character(on_us_keyboard.to_lowercase().into()))
}

fn is_on_latin_layouts(character: char) -> bool {
    // Unicode has the Latin letters and their accents before Greek, and more of them, with the symbols, from U+1E00.
    matches!(character, '\0'..='\u{036F}' | '\u{1E00}'..='\u{1EFF}' | '\u{2000}'..='\u{2BFF}')
}

/// What the keyboard's earlier events mean for the next.
#[derive(Default)]
struct Keyboard {
    held: HashMap<KeyCode, Key>,
    /// The accent of a dead key that waits for its letter.
    accent: Option<char>,
    /// The events that have been kept for a later frame.
    waiting: Vec<KeyboardInput>,
}

impl Keyboard {
    /// Follows an event, and returns the keystroke if it is a press.
    fn follow(&mut self, input: &KeyboardInput) -> Option<Keystroke> {
        if !input.state.is_pressed() {
            self.held.remove(&input.key_code);
            return None;
        }
        self.held.insert(input.key_code, input.logical_key.clone());
        let text = self.compose(input);
        let has_alt = self.holds(Key::Alt);
        // Some systems send AltGr as Ctrl and Alt together.
        let is_command = (self.holds(Key::Control) || self.holds(Key::Super)) && !has_alt;
        Some(Keystroke {
            key: latin_equivalent(input).unwrap_or_else(|| input.logical_key.clone()),
            text: if is_command { None } else { text },
            is_command,
            has_shift: self.holds(Key::Shift),
            has_alt,
        })
    }

    /// The printable text that a press types.
    fn compose(&mut self, input: &KeyboardInput) -> Option<String> {
        let waiting_accent = match input.logical_key {
            Key::Dead(accent) => std::mem::replace(&mut self.accent, accent),
            Key::Shift | Key::AltGraph | Key::CapsLock => None,
            _ => self.accent.take(),
        };
        if let Some(text) = &input.text {
            let is_printable = !text.contains(char::is_control);
            return if is_printable {
                Some(text.to_string())
            } else {
                None
            };
        }
        // Where an accent does not go with the next key, Windows and macOS type both, but X11 and Wayland type neither.
        let accent = waiting_accent?;
        match input.logical_key {
            // In this range, a key's symbol in XKB is its character's number.
            Key::Unidentified(NativeKey::Xkb(symbol @ (0x20..=0x7E | 0xA0..=0xFF))) => {
                Some(String::from_iter([accent, char::from_u32(symbol)?]))
            }
            Key::Enter | Key::Tab => Some(accent.into()),
            _ => None,
        }
    }

    fn holds(&self, key: Key) -> bool {
        self.held.values().any(|held| *held == key)
    }

    fn modifiers(&self) -> Modifiers {
        let ctrl = self.holds(Key::Control);
        let mac_cmd = cfg!(target_os = "macos") && self.holds(Key::Super);
        Modifiers {
            alt: self.holds(Key::Alt),
            ctrl,
            shift: self.holds(Key::Shift),
            mac_cmd,
            command: if cfg!(target_os = "macos") {
                mac_cmd
            } else {
                ctrl
            },
        }
    }
}

fn read_keys(
    mut inputs: MessageReader<KeyboardInput>,
    mut focus_lost: MessageReader<KeyboardFocusLost>,
    mut keyboard: Local<Keyboard>,
    mut clipboard: ResMut<EguiClipboard>,
    context: Single<Entity, With<PrimaryEguiContext>>,
    mut keystrokes: MessageWriter<Keystroke>,
    mut egui_events: MessageWriter<EguiInputEvent>,
) {
    let mut tell_egui = |event| {
        let context = *context;
        egui_events.write(EguiInputEvent { context, event });
    };
    keyboard.waiting.extend(inputs.read().cloned());
    let has_lost_focus = focus_lost.read().count() > 0;
    let count = if has_lost_focus {
        keyboard.waiting.len()
    } else {
        count_for_one_frame(&keyboard.waiting)
    };
    let due: Vec<_> = keyboard.waiting.drain(..count).collect();
    for input in &due {
        if let Some(mut keystroke) = keyboard.follow(input) {
            if keystroke.shortcut().as_deref() == Some("v") {
                keystroke.text = clipboard.get_text();
            }
            if let Some(event) = editing_event(&keystroke, keyboard.modifiers()) {
                tell_egui(event);
            }
            keystrokes.write(keystroke);
        }
        if let Some(event) = key_event(input, keyboard.modifiers()) {
            tell_egui(event);
        }
    }
    // The release of a key that was down goes to the other window.
    if has_lost_focus {
        *keyboard = Keyboard::default();
    }
}

/// How many of the events go into this frame. A dialog acts on Enter before its text box has taken the letters of the
/// same frame, which would cut a file's name short. So an Enter that follows any text waits for the next frame.
fn count_for_one_frame(inputs: &[KeyboardInput]) -> usize {
    let mut has_text = false;
    for (index, input) in inputs.iter().enumerate() {
        if !input.state.is_pressed() {
            continue;
        }
        if input.logical_key != Key::Enter {
            has_text |= input.text.is_some();
        } else if has_text {
            return index;
        }
    }
    inputs.len()
}

/// What a keystroke does to the text in a box: it types, copies, cuts or pastes.
fn editing_event(keystroke: &Keystroke, modifiers: Modifiers) -> Option<Event> {
    let Some(letter) = keystroke.shortcut() else {
        return keystroke.text.clone().map(Event::Text);
    };
    // On macOS only Command uses the clipboard, and elsewhere only Ctrl does.
    if !modifiers.command {
        return None;
    }
    match letter.as_str() {
        "c" => Some(Event::Copy),
        "x" => Some(Event::Cut),
        "v" => keystroke.text.clone().map(Event::Paste),
        _ => None,
    }
}

/// The press or release itself, if egui has a name for the key.
fn key_event(input: &KeyboardInput, modifiers: Modifiers) -> Option<Event> {
    let latin_key = latin_equivalent(input);
    let logical_key = bevy_to_egui_key(latin_key.as_ref().unwrap_or(&input.logical_key));
    let physical_key = bevy_to_egui_physical_key(&input.key_code);
    Some(Event::Key {
        key: logical_key.or(physical_key)?,
        physical_key,
        pressed: input.state.is_pressed(),
        // egui works this out for itself.
        repeat: false,
        modifiers,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::input::ButtonState;

    /// A press of a key that types nothing.
    fn press(key_code: KeyCode, logical_key: Key) -> KeyboardInput {
        KeyboardInput {
            key_code,
            logical_key,
            state: ButtonState::Pressed,
            text: None,
            repeat: false,
            window: Entity::PLACEHOLDER,
        }
    }

    fn typing(key_code: KeyCode, text: &str) -> KeyboardInput {
        KeyboardInput {
            text: Some(text.into()),
            ..press(key_code, Key::Character(text.into()))
        }
    }

    /// What egui's text boxes are told of these events, all of which come in one frame.
    fn edits(inputs: &[KeyboardInput]) -> Vec<Event> {
        let mut keyboard = Keyboard::default();
        let mut events = Vec::new();
        for input in inputs {
            if let Some(keystroke) = keyboard.follow(input) {
                events.extend(editing_event(&keystroke, keyboard.modifiers()));
            }
        }
        events
    }

    #[test]
    fn enter_does_not_share_a_frame_with_the_letters_before_it() {
        let letter = typing(KeyCode::KeyA, "a");
        let enter = press(KeyCode::Enter, Key::Enter);
        let inputs = [letter.clone(), enter.clone(), letter, enter];
        assert_eq!(count_for_one_frame(&inputs), 1);
        assert_eq!(count_for_one_frame(&inputs[1..]), 2);
        assert_eq!(count_for_one_frame(&inputs[3..]), 1);
    }

    /// The characters are those of xkeyboard-config's layouts.
    #[test]
    fn a_key_of_a_non_latin_layout_goes_by_its_place() {
        for (layout, key_code, typed, expected) in [
            ("Russian", KeyCode::KeyM, "ь", "m"),
            ("Russian", KeyCode::KeyS, "Ы", "s"),
            ("Russian", KeyCode::BracketLeft, "х", "["),
            ("Russian", KeyCode::Comma, "б", ","),
            ("Greek", KeyCode::KeyP, "π", "p"),
            ("Greek", KeyCode::KeyQ, ";", "q"),
            ("Hebrew", KeyCode::KeyW, "'", "w"),
            ("Persian", KeyCode::Digit1, "۱", "1"),
            ("Thai", KeyCode::Minus, "ข", "-"),
        ] {
            let latin = latin_equivalent(&typing(key_code, typed));
            assert_eq!(latin, Some(Key::Character(expected.into())), "{layout}");
        }
    }

    #[test]
    fn a_key_of_a_latin_layout_goes_by_what_it_types() {
        for (layout, key_code, typed) in [
            ("French", KeyCode::KeyQ, "a"),
            ("German", KeyCode::BracketLeft, "ü"),
            ("German", KeyCode::KeyE, "€"),
            ("Turkish", KeyCode::KeyI, "ı"),
            ("Colemak", KeyCode::KeyP, ";"),
            ("Dvorak", KeyCode::KeyQ, "'"),
        ] {
            assert_eq!(latin_equivalent(&typing(key_code, typed)), None, "{layout}");
        }
    }

    #[test]
    fn a_shortcut_has_a_lower_case_latin_letter_on_any_layout() {
        for (layout, key_code, typed, expected) in [
            ("US", KeyCode::KeyS, "S", "s"),
            ("German", KeyCode::KeyY, "z", "z"),
            ("Russian", KeyCode::KeyS, "ы", "s"),
            ("Russian", KeyCode::KeyZ, "Я", "z"),
            ("Greek", KeyCode::KeyV, "ω", "v"),
        ] {
            let mut keyboard = Keyboard::default();
            keyboard.follow(&press(KeyCode::ControlLeft, Key::Control));
            let keystroke = keyboard.follow(&typing(key_code, typed)).unwrap();
            assert_eq!(keystroke.shortcut().unwrap(), expected, "{layout}");
        }
    }

    #[test]
    fn a_shortcut_that_is_over_within_a_frame_types_nothing() {
        let command = if cfg!(target_os = "macos") {
            Key::Super
        } else {
            Key::Control
        };
        let down = press(KeyCode::ControlLeft, command);
        let up = KeyboardInput {
            state: ButtonState::Released,
            ..down.clone()
        };
        let russian_c = typing(KeyCode::KeyC, "с");
        assert_eq!(
            edits(&[down, russian_c.clone(), up, russian_c]),
            [Event::Copy, Event::Text("с".into())]
        );
    }

    #[test]
    fn a_dead_key_is_typed_with_the_key_after_it() {
        let dead = press(KeyCode::Backquote, Key::Dead(Some('^')));
        let after_dead_key =
            |next: &[KeyboardInput]| edits(&[std::slice::from_ref(&dead), next].concat());
        let text = |text: &str| [Event::Text(text.into())];

        let space = KeyboardInput {
            text: Some("^".into()),
            ..press(KeyCode::Space, Key::Space)
        };
        assert_eq!(after_dead_key(&[space]), text("^"));
        assert_eq!(after_dead_key(&[typing(KeyCode::KeyE, "ê")]), text("ê"));

        let shift = press(KeyCode::ShiftLeft, Key::Shift);
        let capital_b = press(KeyCode::KeyB, Key::Unidentified(NativeKey::Xkb(0x42)));
        assert_eq!(after_dead_key(&[shift, capital_b]), text("^B"));

        let backspace = press(KeyCode::Backspace, Key::Backspace);
        let letter = typing(KeyCode::KeyB, "b");
        assert_eq!(after_dead_key(&[backspace, letter]), text("b"));
    }
}
