//! The camera's motors and automatic controls, which move once a field.
//!
//! They work from what the camera is known to be looking at, and never from pixels, so pictures may be skipped.

use crate::video::lens::Shot;
use crate::video::sources::{Programme, View};
use std::ops::RangeInclusive;

/// The zoom motor's positions, from wide to tele.
pub const ZOOM: RangeInclusive<u16> = 0x0000..=0x4000;
/// The focus motor's positions, from far to near.
pub const FOCUS: RangeInclusive<u16> = 0x1000..=0xC000;
/// The light, in stops from full daylight. Each stop halves it.
pub const LIGHT: RangeInclusive<f32> = -8.0..=0.0;

/// The magnification at the tele end of the zoom.
const LONGEST_LENS: f32 = 8.0;
/// Frame heights per field, at the wide end of the zoom.
const PAN_SPEED: f32 = 0.007;

/// The focus that is sharp for the middle of the subject, and how much nearer it is for each frame height below that.
const FOCUS_AT_MIDDLE: i32 = 0x3000;
const FOCUS_PER_HEIGHT: f32 = 0x4000 as f32;
/// A focus error of this many steps blurs the widest shot by one pixel.
const FOCUS_STEPS_PER_PIXEL: f32 = 0x1000 as f32;
/// In each field, auto focus moves this many steps, and one more for each so many that it has yet to go.
const SLOWEST_AUTO_FOCUS: u16 = 24;
const AUTO_FOCUS_DAMPING: u16 = 20;
/// A blur of fewer pixels than the first of these cannot be seen, and the sensor cannot give more than the second.
const LEAST_BLUR: f32 = 0.25;
const MOST_BLUR: f32 = 6.5;

/// In dim light the iris makes up this many stops, and gain then makes up this many more.
const IRIS_STOPS: f32 = 3.0;
const GAIN_STOPS: f32 = 3.0;
/// The RMS noise that the first stop of gain brings, where white is 1.
const GAIN_NOISE: f32 = 0.011;
/// Levels are gamma-corrected, so a stop changes them by less than a factor of two.
const GAMMA: f32 = 2.2;
/// What a lamp does to red, green and blue, against daylight.
const LAMP: [f32; 3] = [1.14, 0.98, 0.68];

/// The share of the way to its target that each of these goes in a field.
const AIM_EASING: f32 = 0.07;
const EXPOSURE_EASING: f32 = 0.04;
const BALANCE_EASING: f32 = 0.02;
const FADE_PER_FIELD: f32 = 1.0 / 60.0;

/// Drives a lens group to a target.
#[derive(Clone, Copy, Debug)]
pub struct Motor {
    pub position: u16,
    target: u16,
    steps_per_field: u16,
}

impl Motor {
    const fn at(position: u16) -> Self {
        Self {
            position,
            target: position,
            steps_per_field: 0,
        }
    }

    pub fn go(&mut self, target: u16, steps_per_field: u16) {
        self.target = target;
        self.steps_per_field = steps_per_field;
    }

    pub fn stop(&mut self) {
        self.target = self.position;
    }

    pub fn has_arrived(&self) -> bool {
        self.position == self.target
    }

    /// The steps that the motor will take in the next field.
    pub fn speed(&self) -> u16 {
        self.position
            .abs_diff(self.target)
            .min(self.steps_per_field)
    }

    fn step(&mut self) {
        let lowest = self.position.saturating_sub(self.steps_per_field);
        let highest = self.position.saturating_add(self.steps_per_field);
        self.position = self.target.clamp(lowest, highest);
    }
}

/// Each value is the one that VISCA uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhiteBalance {
    Auto = 0,
    Indoor = 1,
    Outdoor = 2,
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

impl Situation {
    /// The stops of iris and gain that come nearest to making up for the light.
    fn right_exposure(&self) -> f32 {
        (-self.light_stops).min(IRIS_STOPS + GAIN_STOPS)
    }

    /// The colour of the light: 0 for daylight, and 1 for a lamp.
    fn warmth(&self) -> f32 {
        f32::from(self.is_lamp_lit)
    }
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
    /// Where the camera points. It follows the aim smoothly.
    centre: [f32; 2],
    /// The stops that iris and gain together are making up.
    exposure_stops: f32,
    /// The light that the camera is balanced for: 0 is daylight, and 1 is a lamp.
    balance: f32,
    /// The fader's level, from 0 for black to 1.
    brightness: f32,
}

impl Optics {
    /// Optics that have already settled on what they see.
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
            exposure_stops: situation.right_exposure(),
            balance: situation.warmth(),
            brightness: 1.0,
        };
        optics.focus = Motor::at(optics.sharp_focus());
        optics
    }

    pub fn magnification(&self) -> f32 {
        LONGEST_LENS.powf(f32::from(self.zoom.position) / f32::from(*ZOOM.end()))
    }

    pub fn has_finished_fading(&self) -> bool {
        let target = if self.is_faded { 0.0 } else { 1.0 };
        self.brightness == target
    }

    /// The lower the camera points, the nearer is what it sees.
    fn sharp_focus(&self) -> u16 {
        let [_, down] = self.centre;
        let position = FOCUS_AT_MIDDLE + (down * FOCUS_PER_HEIGHT) as i32;
        position.clamp(i32::from(*FOCUS.start()), i32::from(*FOCUS.end())) as u16
    }

    /// Moves everything on by one field.
    pub fn step(&mut self, subject: &Programme) {
        self.zoom.step();
        self.step_aim(subject);
        self.step_focus();
        if self.is_auto_exposure {
            let target = self.situation.right_exposure();
            self.exposure_stops = ease(self.exposure_stops, target, EXPOSURE_EASING);
        }
        self.balance = match self.white_balance {
            WhiteBalance::Auto => ease(self.balance, self.situation.warmth(), BALANCE_EASING),
            WhiteBalance::Indoor => 1.0,
            WhiteBalance::Outdoor => 0.0,
        };
        let fade = if self.is_faded {
            -FADE_PER_FIELD
        } else {
            FADE_PER_FIELD
        };
        self.brightness = (self.brightness + fade).clamp(0.0, 1.0);
    }

    fn step_aim(&mut self, subject: &Programme) {
        let magnification = self.magnification();
        let room_now = subject.room(magnification);
        let room_at_longest = subject.room(LONGEST_LENS);
        for axis in 0..2 {
            let room = room_now[axis];
            let panning = self.situation.panning[axis];
            // An aim beyond the edge is kept for when the lens is longer, unless the operator is turning back from it.
            let reach = if panning == 0.0 {
                room_at_longest[axis]
            } else {
                room
            };
            let aim = self.situation.aim[axis] + panning * PAN_SPEED / magnification;
            let aim = aim.clamp(-reach, reach);
            self.situation.aim[axis] = aim;

            let centre = ease(self.centre[axis], aim.clamp(-room, room), AIM_EASING);
            self.centre[axis] = centre.clamp(-room, room);
        }
    }

    fn step_focus(&mut self) {
        if self.is_auto_focus {
            let steps_per_field = SLOWEST_AUTO_FOCUS + self.focus_error() / AUTO_FOCUS_DAMPING;
            self.focus.go(self.sharp_focus(), steps_per_field);
        }
        self.focus.step();
    }

    fn focus_error(&self) -> u16 {
        self.sharp_focus().abs_diff(self.focus.position)
    }

    /// How the sensor is to take the next field.
    pub fn shot(&self) -> Shot {
        let level = ((self.situation.light_stops + self.exposure_stops) / GAMMA).exp2();
        let colour_cast = self.situation.warmth() - self.balance;
        let gain_stops = (self.exposure_stops - IRIS_STOPS).max(0.0);
        Shot {
            view: View {
                centre: self.centre,
                magnification: self.magnification(),
            },
            blur: self.blur(),
            gain: LAMP.map(|lamp| self.brightness * level * lamp.powf(colour_cast)),
            noise: self.brightness * GAIN_NOISE * (gain_stops.exp2() - 1.0),
        }
    }

    fn blur(&self) -> f32 {
        // A longer lens has less depth of field.
        let shallowness = 0.6 + 0.4 * self.magnification();
        let blur = f32::from(self.focus_error()) / FOCUS_STEPS_PER_PIXEL * shallowness;
        if blur < LEAST_BLUR {
            0.0
        } else {
            blur.min(MOST_BLUR)
        }
    }
}

/// Goes a share of the way to a target, or all the way once the rest is too small to see.
fn ease(value: f32, target: f32, share: f32) -> f32 {
    if (target - value).abs() < 1e-4 {
        target
    } else {
        value + (target - value) * share
    }
}
