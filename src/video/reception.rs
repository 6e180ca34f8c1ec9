//! What goes wrong between a transmitter and a tuner. It is all done to the samples, and the receiver is told nothing.

use super::ntsc::{LINE_SAMPLES, Line, SYNC_IRE, Samples};
use super::snow::{MEAN_IRE, snow};
use serde::{Deserialize, Serialize};

/// The echo comes 2.5 µs late.
const GHOST_DELAY: usize = 36;
const MAINS_HZ: f64 = 60.0;

/// Each is from 0, for none, to 1. The last is the set's own knob, from −1 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Reception {
    pub noise: f32,
    pub ghost: f32,
    pub hum: f32,
    pub weak_sync: f32,
    pub vertical_hold: f32,
}

#[derive(Clone, Debug)]
pub struct Aerial {
    pub reception: Reception,
    /// The end of the line before.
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

impl Reception {
    pub fn check(&self) -> Result<(), String> {
        let amounts = [
            self.noise,
            self.ghost,
            self.hum,
            self.weak_sync,
            self.vertical_hold.abs(),
        ];
        let is_valid = amounts.iter().all(|amount| (0.0..=1.0).contains(amount));
        is_valid
            .then_some(())
            .ok_or("each fault must be from 0 to 1, and `vertical_hold` from -1 to 1".into())
    }

    pub fn is_clean(&self) -> bool {
        [self.noise, self.ghost, self.hum, self.weak_sync] == [0.0; 4]
    }
}

impl Aerial {
    pub fn receive(&mut self, line: Line, samples: &mut Samples) {
        let Reception {
            noise,
            ghost,
            hum,
            weak_sync,
            ..
        } = self.reception;
        let (direct, mut grain) = (*samples, [0.0; _]);
        snow(line, &mut grain);
        // The mains is a little faster than the field rate, so its bar creeps up the picture.
        let phase = (line.start().as_seconds() * MAINS_HZ).fract() * std::f64::consts::TAU;
        let gain = 1.0 + 0.3 * hum * phase.sin() as f32;
        // An overloaded amplifier crushes the tips of sync, and is noisy.
        let (floor, noise) = (
            SYNC_IRE * (1.0 - 0.5 * weak_sync),
            0.8 * noise + 0.1 * weak_sync,
        );
        for (((level, direct), late), grain) in samples
            .iter_mut()
            .zip(direct)
            .zip(self.echo.iter().chain(&direct))
            .zip(grain)
        {
            *level = ((direct + 0.5 * ghost * (late - direct)) * gain).max(floor)
                + noise * (grain - MEAN_IRE);
        }
        self.echo
            .copy_from_slice(&direct[LINE_SAMPLES - GHOST_DELAY..LINE_SAMPLES]);
    }
}
