//! What goes wrong between a transmitter and a tuner. It is all done to the samples, and the receiver is told nothing.

use super::ntsc::{LINE_SAMPLES, Line, SYNC_IRE, Samples};
use super::snow::{MEAN_IRE, snow};
use crate::error::{Error, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// The echo comes this many samples late, which is 2.5 µs.
const GHOST_DELAY: usize = 36;
const MAINS_HZ: f64 = 60.0;

/// At its worst, the echo is this share of the signal.
const WORST_GHOST: f32 = 0.5;
/// At its worst, hum changes the gain by this much either way.
const WORST_HUM: f32 = 0.3;
/// At its worst, noise is this share of the snow on an empty channel.
const WORST_NOISE: f32 = 0.8;
/// An overloaded amplifier crushes up to this share of sync's depth, and adds up to this share of snow.
const WORST_SYNC_LOSS: f32 = 0.5;
const OVERLOAD_NOISE: f32 = 0.1;

/// The faults of reception. Each is from 0, for none, to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Reception {
    pub noise: f32,
    /// An echo, which shows as a faint copy to the right.
    pub ghost: f32,
    /// Ripple from the mains, which shows as a slowly moving bar.
    pub hum: f32,
    pub weak_sync: f32,
    /// The set's own knob, which goes from −1 to 1.
    pub vertical_hold: f32,
}

impl Reception {
    /// Refuses a fault that is out of its range.
    pub fn check(&self) -> Result<()> {
        let amounts = [
            self.noise,
            self.ghost,
            self.hum,
            self.weak_sync,
            self.vertical_hold.abs(),
        ];
        if !amounts.iter().all(|amount| (0.0..=1.0).contains(amount)) {
            return Err(Error::new(
                "each fault must be from 0 to 1, and `vertical_hold` from -1 to 1",
            ));
        }
        Ok(())
    }

    /// Whether the signal arrives as it was sent.
    pub fn is_clean(&self) -> bool {
        self.noise == 0.0 && self.ghost == 0.0 && self.hum == 0.0 && self.weak_sync == 0.0
    }
}

#[derive(Clone, Debug)]
pub struct Aerial {
    pub reception: Reception,
    /// The end of the line before, whose echo falls at the start of this one.
    echo: [f32; GHOST_DELAY],
}

impl Default for Aerial {
    fn default() -> Self {
        Self {
            reception: Reception::default(),
            echo: [0.0; _],
        }
    }
}

impl Aerial {
    /// Spoils one line.
    pub fn receive(&mut self, line: Line, samples: &mut Samples) {
        let faults = self.reception;
        let ghost = WORST_GHOST * faults.ghost;
        // The mains is a little faster than the field rate, so its bar creeps up the picture.
        let mains_phase = (line.start().as_seconds() * MAINS_HZ).fract() * TAU;
        let gain = 1.0 + WORST_HUM * faults.hum * mains_phase.sin() as f32;
        let sync_tip = SYNC_IRE * (1.0 - WORST_SYNC_LOSS * faults.weak_sync);
        let noise = WORST_NOISE * faults.noise + OVERLOAD_NOISE * faults.weak_sync;

        let mut grain = [0.0; _];
        snow(line, &mut grain);
        let sent = *samples;
        let echoes = self.echo.iter().chain(&sent);
        for ((level, echo), grain) in samples.iter_mut().zip(echoes).zip(grain) {
            let ghosted = *level + ghost * (echo - *level);
            let amplified = (ghosted * gain).max(sync_tip);
            *level = amplified + noise * (grain - MEAN_IRE);
        }
        self.echo
            .copy_from_slice(&sent[LINE_SAMPLES - GHOST_DELAY..LINE_SAMPLES]);
    }
}
