//! What the pointer does to the sets' own controls in one frame.
//!
//! The sets are drawn from a machine that is only read. What the user did is passed on afterwards.

use super::canvas::KeyState;
use super::simulation::Controller;
use crate::devices::remote::Key;
use crate::machine::parts::button::Switch;
use crate::scene::scenario::Action;
use bevy_egui::egui::{Rect, Response, Sense, Ui};

/// A control that acts for as long as it is held.
#[derive(Clone, PartialEq, Eq)]
pub enum Touch {
    /// The `Button` part that has this name.
    Button(String),
    /// A button that sends its key through one receiver.
    Keypad { receiver: String, key: Key },
}

#[derive(Default)]
pub struct Hand {
    /// What the machine has been told is held.
    held: Option<Touch>,
    /// What the pointer is on in this frame.
    touched: Option<Touch>,
    inputs: Vec<Action>,
}

impl Hand {
    /// Holds a control if the pointer is down on it. A control that is no longer drawn is let go.
    pub fn feel(&mut self, response: &Response, touch: Touch) {
        // A quick click may start and end within one frame.
        let is_quick_click = response.clicked() && self.held.as_ref() != Some(&touch);
        if response.is_pointer_button_down_on() || is_quick_click {
            self.touched = Some(touch);
        }
    }

    /// Lets the pointer hold a `Button` part at this place in the window, and returns how it should look.
    pub fn feel_button(&mut self, ui: &Ui, place: Rect, name: &str, switch: &Switch) -> KeyState {
        let mut response = ui.interact(place, ui.id().with(("button", name)), Sense::CLICK);
        if let Some(key) = &switch.key {
            response = response.on_hover_text(format!("Key: {key}"));
        }
        self.feel(&response, Touch::Button(name.into()));
        KeyState::of(&response, switch.is_pressed)
    }

    pub fn input(&mut self, action: Action) {
        self.inputs.push(action);
    }

    /// Call once a frame, after everything has been drawn.
    pub fn act(&mut self, controller: &mut Controller) {
        for action in self.inputs.drain(..) {
            controller.input(action);
        }
        let touched = self.touched.take();
        if touched == self.held {
            return;
        }
        match &self.held {
            Some(Touch::Button(name)) => controller.release_button(name),
            Some(Touch::Keypad { receiver, key }) => controller.release_keypad(receiver, *key),
            None => {}
        }
        match &touched {
            Some(Touch::Button(name)) => controller.press_button(name),
            Some(Touch::Keypad { receiver, key }) => controller.press_keypad(receiver, *key),
            None => {}
        }
        self.held = touched;
    }
}
