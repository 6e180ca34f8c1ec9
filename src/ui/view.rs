//! What the user has chosen to see and hear. It outlasts a restart, apart from the fields that are skipped.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Resource, Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// Whether a tube is drawn with its curved glass and its scan lines.
    pub crt_glass: bool,
    /// Whether the glass's phosphor goes on glowing for a moment after the beam has left it.
    pub afterglow: bool,
    pub mask: Mask,
    /// How loud the decks and the lens are, from 0 to 1.
    pub mechanism_volume: f32,
    /// Whether the gamepads shake with the mechanism.
    pub rumble: bool,
    pub show_remote: bool,
    /// Whether a remote is shown even though the scene's sets have no need of one.
    #[serde(skip)]
    pub show_spare_remote: bool,
    pub show_terminals: bool,
    #[serde(skip)]
    pub show_help: bool,
    /// The help shows the other page than the one that it opened on.
    #[serde(skip)]
    pub is_help_turned: bool,
    pub full_screen: bool,
    /// Which of the scene's sets has the window to itself, counted from the chief one.
    #[serde(skip)]
    pub alone: Option<usize>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            crt_glass: true,
            afterglow: true,
            mask: Mask::default(),
            mechanism_volume: 0.7,
            rumble: true,
            show_remote: true,
            show_spare_remote: false,
            show_terminals: false,
            show_help: false,
            is_help_turned: false,
            full_screen: false,
            alone: None,
        }
    }
}

impl View {
    pub fn mechanism_percent(&self) -> u8 {
        (self.mechanism_volume * 100.0).round() as u8
    }
}

/// How the phosphors are laid out behind the glass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub enum Mask {
    /// Unbroken upright stripes.
    #[default]
    ApertureGrille,
    /// Staggered groups of three.
    ShadowMask,
}

impl Mask {
    pub const ALL: [Self; 2] = [Self::ApertureGrille, Self::ShadowMask];

    pub fn title(self) -> &'static str {
        match self {
            Self::ApertureGrille => "Aperture grille",
            Self::ShadowMask => "Shadow mask",
        }
    }
}
