//! A band of noise, such as rubbing, rattling and moving air make.

use super::SAMPLE_SECONDS;
use std::f32::consts::{PI, TAU};

#[derive(Clone, Copy)]
pub struct Band {
    pub centre_hz: f32,
    pub width_hz: f32,
    /// The RMS level, where full scale is 1.
    pub level: f32,
}

/// A band-pass filter with two poles.
#[derive(Clone)]
pub struct Rush {
    gain: f32,
    feedback: [f32; 2],
    /// The filter's latest value, and the one before.
    history: [f32; 2],
}

impl Rush {
    pub fn new(band: Band) -> Self {
        let radius = (-PI * band.width_hz * SAMPLE_SECONDS).exp();
        let angle = TAU * band.centre_hz * SAMPLE_SECONDS;
        // Whatever its centre, this filter multiplies the power of white noise by 2 / (1 − radius²).
        let gain = band.level * ((1.0 - radius * radius) / 2.0).sqrt();
        Self {
            gain,
            feedback: [2.0 * radius * angle.cos(), -radius * radius],
            history: [0.0; 2],
        }
    }

    /// `noise` is white, with an RMS level of 1.
    pub fn sample(&mut self, noise: f32) -> f32 {
        let [latest, older] = self.history;
        let value = self.gain * noise + self.feedback[0] * latest + self.feedback[1] * older;
        self.history = [value, latest];
        value - older
    }
}
