//! What the user has chosen to see.

use bevy::prelude::*;

#[derive(Resource)]
pub struct View {
    /// Whether a tube is drawn with its curved glass and its scan lines.
    pub crt_glass: bool,
    pub show_remote: bool,
    pub show_terminals: bool,
    pub show_help: bool,
    pub full_screen: bool,
}

impl Default for View {
    fn default() -> Self {
        Self {
            crt_glass: true,
            show_remote: true,
            show_terminals: false,
            show_help: false,
            full_screen: false,
        }
    }
}
