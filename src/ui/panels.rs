//! What every panel is given to work with.

use super::bindings::{Action, Bindings};
use super::input::Request;
use super::simulation::Controller;
use super::view::View;
use bevy_egui::egui::{Button, Ui};

pub struct Panels<'a> {
    pub controller: &'a mut Controller,
    pub view: &'a View,
    pub bindings: &'a Bindings,
    /// What the user has asked for in this frame. It is carried out in the next.
    pub requests: Vec<Request>,
}

impl Panels<'_> {
    /// Adds a button that asks for an action. Its tooltip names the key that does the same.
    pub fn button(&mut self, ui: &mut Ui, button: Button, action: Action) {
        let mut response = ui.add(button);
        if let Some(key) = self.bindings.keys_for(action).next() {
            response = response.on_hover_text(format!("Key: {key}"));
        }
        if response.clicked() {
            self.requests.push(Request::start(action));
        }
    }
}
