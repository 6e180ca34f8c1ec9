//! A camera's zoom: a very small motor, and the plastic gears that turn the lens barrel.

use super::motor::{Design, tone};
use super::rush::Band;

pub static ZOOM: Design = Design {
    usual_hz: 190.0,
    // The commutator has three segments and two brushes, and the pinion has nine teeth.
    tones: &[
        tone(1, 0.004),
        tone(3, 0.008),
        tone(6, 0.010),
        tone(9, 0.012),
        tone(18, 0.005),
    ],
    rush: Band {
        centre_hz: 3800.0,
        width_hz: 2400.0,
        level: 0.006,
    },
    throb: 0.3,
    unsteadiness: 0.006,
    spin_up_s: 0.025,
    spin_down_s: 0.02,
};

/// The motor's turns a second, at a speed from 0 to 1. Even at the slowest it is fast enough to be heard.
pub fn zoom_hz(speed: f32) -> f32 {
    ZOOM.usual_hz * speed.sqrt()
}
