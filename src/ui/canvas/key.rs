//! The moulded push buttons of a deck, a camcorder or a front panel.

use super::{Canvas, Legend, Shading};
use crate::ui::theme;
use bevy_egui::egui::{Color32, Rect, Response, vec2};

/// How far a key travels, as a share of its height.
const TRAVEL: f32 = 0.06;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyState {
    Up,
    Hovered,
    Down,
}

impl KeyState {
    /// A key is down while the pointer holds it, and also while something else does.
    pub fn of(response: &Response, is_held: bool) -> Self {
        if is_held || response.is_pointer_button_down_on() {
            Self::Down
        } else if response.hovered() {
            Self::Hovered
        } else {
            Self::Up
        }
    }
}

/// What a key is made of.
#[derive(Clone, Copy)]
pub struct Cap {
    pub plastic: Shading,
    pub ink: Color32,
    /// The radius of the corners, as a share of the height.
    pub roundness: f32,
    /// The size of the legend, as a share of the height.
    pub legend_size: f32,
}

impl Cap {
    pub const GREY: Self = Self {
        plastic: Shading::new([80, 83, 93], [50, 52, 60]),
        ink: Color32::from_gray(232),
        roundness: 0.16,
        legend_size: 0.5,
    };
    pub const RED: Self = Self {
        plastic: Shading::new([222, 72, 60], [150, 34, 32]),
        ink: Color32::WHITE,
        ..Self::GREY
    };

    /// A key that is down is lit, and its legend is dark.
    pub fn ink_when(self, state: KeyState) -> Color32 {
        match state {
            KeyState::Down => Color32::BLACK,
            KeyState::Up | KeyState::Hovered => self.ink,
        }
    }
}

impl Canvas {
    /// Draws a key in its recess, and returns where its face is.
    pub fn key(&self, area: Rect, cap: Cap, legend: Legend, state: KeyState) -> Rect {
        let travel = TRAVEL * area.height();
        let radius = cap.roundness * area.height();
        let recess = area.expand(travel).translate(vec2(0.0, travel / 2.0));
        self.fill(recess, radius + travel, Color32::from_gray(9));

        let lighter = |colour: Color32| colour.lerp_to_gamma(Color32::WHITE, 0.14);
        let mut face = area;
        match state {
            KeyState::Up => self.shade(face, radius, cap.plastic),
            KeyState::Hovered => {
                let plastic = Shading {
                    top: lighter(cap.plastic.top),
                    bottom: lighter(cap.plastic.bottom),
                };
                self.shade(face, radius, plastic);
            }
            KeyState::Down => {
                face = face.translate(vec2(0.0, travel));
                self.fill(face, radius, theme::ACCENT);
            }
        }
        self.legend(
            face,
            legend,
            cap.legend_size * area.height(),
            cap.ink_when(state),
        );
        face
    }
}
