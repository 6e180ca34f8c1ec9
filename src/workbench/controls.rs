//! The inputs that last: keys and buttons that are down, a stick that is pushed, and the footage on show.

use crate::devices::remote::Key;
use crate::scene::scenario::Action;

/// How some inputs have left the controls.
///
/// The controller keeps one of these for the user's hands, and works out another from its journal. A rewind, a reset
/// or a reload can take away the input that released a key, and comparing the two puts that right.
#[derive(Clone, Default)]
pub struct Controls {
    keys: Vec<Key>,
    keypad_keys: Vec<KeypadKey>,
    buttons: Vec<String>,
    panning: [f32; 2],
    /// The latest `ShowFootage` step.
    footage: Option<Action>,
}

/// A key that is held on one set's own keypad.
#[derive(Clone, PartialEq)]
struct KeypadKey {
    receiver: Option<String>,
    key: Key,
}

impl Controls {
    pub fn note(&mut self, action: &Action) {
        match *action {
            Action::KeyDown(key) if !self.keys.contains(&key) => self.keys.push(key),
            Action::KeyUp(key) => {
                self.keys.retain(|&other| other != key);
                // Every receiver lets go of the key, however it was pressed.
                self.keypad_keys.retain(|held| held.key != key);
            }
            Action::KeypadDown { ref part, key } => {
                let receiver = part.clone();
                let held = KeypadKey { receiver, key };
                if !self.keypad_keys.contains(&held) {
                    self.keypad_keys.push(held);
                }
            }
            Action::KeypadUp { ref part, key } => {
                self.keypad_keys
                    .retain(|held| held.receiver != *part || held.key != key);
            }
            Action::ButtonDown(ref name) if !self.buttons.contains(name) => {
                self.buttons.push(name.clone());
            }
            Action::ButtonUp(ref name) => self.buttons.retain(|other| other != name),
            Action::Pan { x, y } => self.panning = [x, y],
            Action::ShowFootage { .. } => self.footage = Some(action.clone()),
            _ => {}
        }
    }

    /// Whether a key, a button or a stick is held, so that it matters how long it is until the next input.
    pub fn is_anything_held(&self) -> bool {
        !self.keys.is_empty()
            || !self.keypad_keys.is_empty()
            || !self.buttons.is_empty()
            || self.panning != [0.0, 0.0]
    }

    pub fn panning(&self) -> [f32; 2] {
        self.panning
    }

    pub fn footage_file(&self) -> Option<&str> {
        match &self.footage {
            Some(Action::ShowFootage { file, .. }) => Some(file),
            _ => None,
        }
    }

    /// The inputs that bring these controls into line with `wanted`. No key is pressed again, since that would count as
    /// another press.
    pub fn inputs_to_match(&self, wanted: &Self) -> Vec<Action> {
        let mut actions = Vec::new();
        for &key in &self.keys {
            if !wanted.keys.contains(&key) {
                actions.push(Action::KeyUp(key));
            }
        }
        for held in &self.keypad_keys {
            if !wanted.keypad_keys.contains(held) {
                actions.push(Action::KeypadUp {
                    part: held.receiver.clone(),
                    key: held.key,
                });
            }
        }
        for name in &self.buttons {
            if !wanted.buttons.contains(name) {
                actions.push(Action::ButtonUp(name.clone()));
            }
        }
        if self.panning != wanted.panning {
            let [x, y] = wanted.panning;
            actions.push(Action::Pan { x, y });
        }
        if self.footage_file() != wanted.footage_file() {
            actions.extend(wanted.footage.clone());
        }
        actions
    }
}
