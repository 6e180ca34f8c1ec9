//! The camera's motors and automatic controls, which move once a field.
//!
//! They work from what the camera is known to be looking at, and never from pixels, so pictures may be skipped.

use crate::video::lens::Shot;
use crate::video::sources::{Programme, View};
use std::ops::RangeInclusive;

pub const ZOOM: RangeInclusive<u16> = 0x0000..=0x4000;
/// From far to near.
pub const FOCUS: RangeInclusive<u16> = 0x1000..=0xC000;
const LONGEST_LENS: f32 = 8.0;
/// The light, in stops from full daylight.
pub const LIGHT: RangeInclusive<f32> = -8.0..=0.0;
/// The iris makes up this many stops, and gain then this many more.
const IRIS_STOPS: f32 = 3.0;
const GAIN_STOPS: f32 = 3.0;
/// What a lamp does to red, green and blue, against daylight.
const LAMP: [f32; 3] = [1.14, 0.98, 0.68];
/// Frame heights per field, at the widest.
const PAN_SPEED: f32 = 0.007;
const FADE_PER_FIELD: f32 = 1.0 / 60.0;

/// Drives a lens group to a target.
#[derive(Clone, Copy, Debug)]
pub struct Motor {
    pub position: u16,
    target: u16,
    /// Steps per field.
    pace: u16,
}

impl Motor {
    const fn at(position: u16) -> Self {
        Self {
            position,
            target: position,
            pace: 0,
        }
    }

    pub fn go(&mut self, target: u16, pace: u16) {
        (self.target, self.pace) = (target, pace);
    }

    pub fn stop(&mut self) {
        self.target = self.position;
    }

    pub fn has_arrived(&self) -> bool {
        self.position == self.target
    }

    fn step(&mut self) {
        self.position = self.target.clamp(
            self.position.saturating_sub(self.pace),
            self.position.saturating_add(self.pace),
        );
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhiteBalance {
    Auto,
    Indoor,
    Outdoor,
}

/// What the operator and the weather decide.
#[derive(Clone, Copy, Debug, Default)]
pub struct Situation {
    /// Where the camera is being turned to, in frame heights from the middle of the subject.
    pub aim: [f32; 2],
    /// How the aim is moving, from −1 to 1.
    pub panning: [f32; 2],
    pub light_stops: f32,
    pub is_lamp_lit: bool,
}

#[derive(Clone, Debug)]
pub struct Optics {
    pub situation: Situation,
    pub zoom: Motor,
    pub focus: Motor,
    pub is_auto_focus: bool,
    pub is_auto_exposure: bool,
    pub white_balance: WhiteBalance,
    pub is_faded: bool,
    centre: [f32; 2],
    /// Iris and gain together.
    exposure_stops: f32,
    /// 0 is balanced for daylight, and 1 for a lamp.
    balance: f32,
    brightness: f32,
}

impl Optics {
    /// Already settled on what it sees.
    pub fn new(situation: Situation) -> Self {
        let mut optics = Self {
            situation,
            zoom: Motor::at(0),
            focus: Motor::at(0),
            is_auto_focus: true,
            is_auto_exposure: true,
            white_balance: WhiteBalance::Auto,
            is_faded: false,
            centre: [0.0; 2],
            exposure_stops: (-situation.light_stops).min(IRIS_STOPS + GAIN_STOPS),
            balance: situation.is_lamp_lit.into(),
            brightness: 1.0,
        };
        optics.focus = Motor::at(optics.sharp_focus());
        optics
    }

    pub fn magnification(&self) -> f32 {
        LONGEST_LENS.powf(f32::from(self.zoom.position) / f32::from(*ZOOM.end()))
    }

    pub fn has_finished_fading(&self) -> bool {
        self.brightness == f32::from(!self.is_faded)
    }

    /// The lower the camera points, the nearer is what it sees.
    fn sharp_focus(&self) -> u16 {
        (0x3000 + (self.centre[1] * 0x4000 as f32) as i32)
            .clamp((*FOCUS.start()).into(), (*FOCUS.end()).into()) as u16
    }

    pub fn step(&mut self, subject: &Programme) {
        let ease = |value: &mut f32, target: f32, share: f32| {
            *value = if (target - *value).abs() < 1e-4 {
                target
            } else {
                *value + (target - *value) * share
            };
        };
        self.zoom.step();
        let (magnification, situation) = (self.magnification(), &mut self.situation);
        let (room, limit) = (subject.room(magnification), subject.room(LONGEST_LENS));
        for axis in 0..2 {
            // An aim beyond the edge is kept for when the lens is longer, unless the operator is turning back from it.
            let reach = if situation.panning[axis] == 0.0 {
                limit[axis]
            } else {
                room[axis]
            };
            situation.aim[axis] = (situation.aim[axis]
                + situation.panning[axis] * PAN_SPEED / magnification)
                .clamp(-reach, reach);
            ease(
                &mut self.centre[axis],
                situation.aim[axis].clamp(-room[axis], room[axis]),
                0.07,
            );
            self.centre[axis] = self.centre[axis].clamp(-room[axis], room[axis]);
        }

        if self.is_auto_focus {
            let sharp = self.sharp_focus();
            self.focus
                .go(sharp, 24 + sharp.abs_diff(self.focus.position) / 20);
        }
        self.focus.step();
        if self.is_auto_exposure {
            ease(
                &mut self.exposure_stops,
                (-self.situation.light_stops).min(IRIS_STOPS + GAIN_STOPS),
                0.04,
            );
        }
        let wants_lamp = [self.situation.is_lamp_lit, true, false][self.white_balance as usize];
        ease(
            &mut self.balance,
            wants_lamp.into(),
            if self.white_balance == WhiteBalance::Auto {
                0.02
            } else {
                1.0
            },
        );
        self.brightness = (self.brightness
            + if self.is_faded {
                -FADE_PER_FIELD
            } else {
                FADE_PER_FIELD
            })
        .clamp(0.0, 1.0);
    }

    pub fn shot(&self, is_on: bool) -> Shot {
        let (magnification, brightness) = (
            self.magnification(),
            if is_on { self.brightness } else { 0.0 },
        );
        // A longer lens has less depth of field.
        let blur = f32::from(self.sharp_focus().abs_diff(self.focus.position)) / 0x1000 as f32
            * (0.6 + 0.4 * magnification);
        // Levels are gamma-corrected, so a stop is less than a factor of two.
        let level = ((self.situation.light_stops + self.exposure_stops) / 2.2).exp2();
        let cast = f32::from(self.situation.is_lamp_lit) - self.balance;
        let gain_stops = (self.exposure_stops - IRIS_STOPS).max(0.0);
        Shot {
            view: View {
                centre: self.centre,
                magnification,
            },
            blur: if blur < 0.25 { 0.0 } else { blur.min(6.5) },
            gain: LAMP.map(|lamp| brightness * level * lamp.powf(cast)),
            noise: brightness * 0.011 * (gain_stops.exp2() - 1.0),
        }
    }
}
