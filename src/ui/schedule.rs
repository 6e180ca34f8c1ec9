//! The order of a frame's work.

use bevy::prelude::*;

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Turns the keyboard and the gamepads into requests.
    ReadInput,
    /// Works the quick menu, which makes requests of its own.
    Navigate,
    /// Carries out the requests.
    Obey,
    /// Runs the machine.
    Simulate,
    /// Hands on the pictures, the sound and the notifications.
    Present,
}

pub fn plugin(app: &mut App) {
    app.configure_sets(
        Update,
        (
            Step::ReadInput,
            Step::Navigate,
            Step::Obey,
            Step::Simulate,
            Step::Present,
        )
            .chain(),
    );
}
