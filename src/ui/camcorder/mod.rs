//! The camcorder, seen from its left side with the eyepiece turned to face the room.
//!
//! Its buttons share the receiver of its remote control, so the firmware gets them as it gets any key. The eyepiece is a
//! [`cabinet`](super::cabinet), and the rest is painted here. Places are in units of a grid that covers the body.

mod body;
mod controls;

use super::cabinet::{Housing, VIEWFINDER};
use super::canvas::Canvas;
use super::hand::Hand;
use crate::devices::camera::Camera;
use crate::machine::Machine;
use crate::machine::parts::camera::CameraHead;
use crate::machine::parts::remote::{self, Receiver};
use crate::machine::parts::tube;
use bevy::prelude::Entity;
use bevy_egui::egui::{Align2, Rect, Ui, Vec2, vec2};

const GRID: Vec2 = vec2(1000.0, 480.0);
/// An eyepiece that is above the body is centred here, over the middle of the shell.
const NECK_X: f32 = 590.0;
/// The body's size, in heights of a television's tube.
const BODY: Vec2 = vec2(1.3, 1.3 * GRID.y / GRID.x);

/// A scene's first camera, if it is on a board that has keys.
#[derive(Clone, Copy)]
pub struct Camcorder<'a> {
    machine: &'a Machine,
    /// The camera's part.
    head: Entity,
    camera: &'a Camera,
    pub receiver: Receiver<'a>,
}

impl<'a> Camcorder<'a> {
    pub fn find(machine: &'a Machine) -> Option<Self> {
        let head = machine.chips::<CameraHead>().next()?;
        Some(Self {
            machine,
            head: head.entity,
            camera: &head.item.camera,
            receiver: remote::receiver_for(machine, head.name)?,
        })
    }

    pub fn has_viewfinder(&self) -> bool {
        tube::find(self.machine, Some(VIEWFINDER)).is_ok()
    }

    /// Draws all but the eyepiece, and returns where that goes.
    pub fn draw(&self, ui: &Ui, place: Rect, pose: Pose, hand: &mut Hand) -> Option<Rect> {
        let unit = place.width() / pose.size().x;
        let body = Align2::LEFT_BOTTOM.align_size_within_rect(BODY * unit, place);
        let canvas = Canvas::new(ui.painter(), body, GRID);
        body::draw(&canvas, self, pose);
        controls::draw(ui, &canvas, self, hand);

        let eyepiece = pose.eyepiece()?;
        let corner = place.min + eyepiece.min.to_vec2() * unit;
        Some(Rect::from_min_size(corner, eyepiece.size() * unit))
    }
}

/// Where the eyepiece is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pose {
    /// The scene has no viewfinder.
    NoEyepiece,
    EyepieceAbove,
    /// The eyepiece is larger and behind the body, for a camcorder that has the window to itself.
    EyepieceBehind,
}

impl Pose {
    /// The size of the whole camcorder, in heights of a television's tube.
    pub fn size(self) -> Vec2 {
        match self {
            Self::NoEyepiece => BODY,
            Self::EyepieceAbove => vec2(BODY.x, BODY.y + self.eyepiece_size().y),
            Self::EyepieceBehind => self.eyepiece_size() + vec2(BODY.x, 0.0),
        }
    }

    fn eyepiece_size(self) -> Vec2 {
        let tube_height = match self {
            Self::NoEyepiece => 0.0,
            Self::EyepieceAbove => 0.62,
            Self::EyepieceBehind => 0.8,
        };
        Housing::Eyepiece.size() * tube_height
    }

    /// The eyepiece's place within the whole.
    fn eyepiece(self) -> Option<Rect> {
        let size = self.eyepiece_size();
        let left = match self {
            Self::NoEyepiece => return None,
            Self::EyepieceAbove => NECK_X / GRID.x * BODY.x - size.x / 2.0,
            Self::EyepieceBehind => BODY.x,
        };
        Some(Rect::from_min_size([left, 0.0].into(), size))
    }
}
