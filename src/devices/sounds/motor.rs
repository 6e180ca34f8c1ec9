//! Anything that turns. Its gear teeth, poles and brushes each make a tone at a multiple of its speed.

use super::SAMPLE_SECONDS;
use super::rush::{Band, Rush};
use std::f32::consts::TAU;

/// A motor that is not driven has stopped once it is below this share of its usual speed.
const STANDSTILL: f32 = 1e-3;
/// The load on a motor drifts over about this time.
const DRIFT_SECONDS: f32 = 0.03;

/// A tone that has a whole number of cycles in each turn.
pub struct Tone {
    per_turn: f32,
    /// The peak level at the motor's usual speed.
    level: f32,
}

pub const fn tone(per_turn: u16, level: f32) -> Tone {
    Tone {
        per_turn: per_turn as f32,
        level,
    }
}

pub struct Design {
    /// Turns a second. A slower motor is quieter, but a faster one is no louder.
    pub usual_hz: f32,
    pub tones: &'static [Tone],
    pub rush: Band,
    /// The share by which the level swings in each turn, since nothing is quite round.
    pub throb: f32,
    /// The RMS error in the speed, as a share of the speed.
    pub unsteadiness: f32,
    /// The times in which the speed goes about two thirds of the way up to its target, and down to it.
    pub spin_up_s: f32,
    pub spin_down_s: f32,
}

#[derive(Clone)]
pub struct Motor {
    design: &'static Design,
    target_hz: f32,
    hz: f32,
    /// The angle, in turns from 0 to 1.
    angle: f32,
    /// Slow noise with an RMS level of 1.
    drift: f32,
    rush: Rush,
}

impl Motor {
    pub fn new(design: &'static Design) -> Self {
        Self {
            design,
            target_hz: 0.0,
            hz: 0.0,
            angle: 0.0,
            drift: 0.0,
            rush: Rush::new(design.rush),
        }
    }

    pub fn drive(&mut self, hz: f32) {
        self.target_hz = hz;
    }

    /// Runs the motor at its usual speed, or lets it stop.
    pub fn switch(&mut self, is_on: bool) {
        self.drive(if is_on { self.design.usual_hz } else { 0.0 });
    }

    pub fn sample(&mut self, noise: f32) -> f32 {
        let design = self.design;
        if self.target_hz == 0.0 && self.hz < STANDSTILL * design.usual_hz {
            return 0.0;
        }
        self.turn(noise);

        let mut sum = self.rush.sample(noise);
        for tone in design.tones {
            sum += tone.level * (TAU * (tone.per_turn * self.angle).fract()).sin();
        }
        let loudness = (self.hz / design.usual_hz).min(1.0);
        let throb = 1.0 + design.throb * (TAU * self.angle).sin();
        sum * loudness * throb
    }

    fn turn(&mut self, noise: f32) {
        let inertia_s = if self.target_hz > self.hz {
            self.design.spin_up_s
        } else {
            self.design.spin_down_s
        };
        self.hz += (self.target_hz - self.hz) * SAMPLE_SECONDS / inertia_s;

        let forgetting = SAMPLE_SECONDS / DRIFT_SECONDS;
        self.drift += (2.0 * forgetting).sqrt() * noise - forgetting * self.drift;
        let hz = self.hz * (1.0 + self.design.unsteadiness * self.drift);
        self.angle = (self.angle + hz * SAMPLE_SECONDS).fract();
    }
}
