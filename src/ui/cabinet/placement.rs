//! Where a set and its tube are in the window.
//!
//! The constants are in heights of the tube. The shader has the same ones.

use crate::video::{HEIGHT, WIDTH};
use bevy::prelude::Resource;
use bevy_egui::egui::{Pos2, Rect, Vec2, vec2};

/// The tube that has this name is a television.
pub const TELEVISION: &str = "screen";
/// The tube that has this name is the camcorder's. Any other is a monitor.
pub const VIEWFINDER: &str = "viewfinder";

const TUBE: Vec2 = vec2(4.0 / 3.0, 1.0);
/// How much the glass bends the picture along each axis.
const CURVATURE: Vec2 = vec2(0.055, 0.06);
/// How far the tube's centre is above the cabinet's.
const TUBE_RISE: f32 = 0.04;

#[derive(Clone, Copy, PartialEq)]
pub enum Housing {
    /// The tube alone.
    Bare,
    /// A cabinet that is too narrow to have loudspeakers.
    Monitor,
    Television,
    /// The rubber cup round a camcorder's viewfinder.
    Eyepiece,
}

impl Housing {
    /// The size in heights of the tube.
    pub fn size(self) -> Vec2 {
        match self {
            Self::Bare => TUBE,
            Self::Monitor => vec2(1.46, 1.21),
            Self::Television => vec2(1.78, 1.21),
            Self::Eyepiece => vec2(1.56, 1.22),
        }
    }
}

/// Where a set is in the window, in egui's points.
pub struct Placement {
    /// The name of the set's tube in the scene.
    pub name: String,
    pub cabinet: Rect,
    pub tube: Rect,
    pub(super) housing: Housing,
    /// How many logical pixels there are to a point.
    pub(super) zoom: f32,
}

impl Placement {
    pub fn new(housing: Housing, name: String, cabinet: Rect, zoom: f32) -> Self {
        let tube_height = cabinet.height() / housing.size().y;
        let rise = match housing {
            Housing::Bare | Housing::Eyepiece => 0.0,
            Housing::Monitor | Housing::Television => TUBE_RISE * tube_height,
        };
        let tube = Rect::from_center_size(cabinet.center() - vec2(0.0, rise), TUBE * tube_height);
        Self {
            name,
            cabinet,
            tube,
            housing,
            zoom,
        }
    }

    /// Where a pixel of the picture is seen.
    pub fn point(&self, [x, y]: [f32; 2], has_glass: bool) -> Pos2 {
        let fraction = vec2(x / WIDTH as f32, y / HEIGHT as f32);
        let in_picture = (fraction - Vec2::splat(0.5)) * TUBE;
        let on_tube = if has_glass {
            through_glass(in_picture)
        } else {
            in_picture
        };
        self.tube.center() + on_tube * self.tube.height()
    }
}

/// Where the glass shows a place in the picture. The shader works the other way, from the glass to the picture, so this
/// inverts its formula by two rounds of iteration.
fn through_glass(in_picture: Vec2) -> Vec2 {
    let mut place = in_picture;
    for _ in 0..2 {
        place = in_picture / (Vec2::splat(1.0) + CURVATURE * place.yx() * place.yx());
    }
    place
}

/// Every set that is on show.
#[derive(Resource, Default)]
pub struct Placements(pub Vec<Placement>);
