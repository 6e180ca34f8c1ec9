//! What wear does to the sound, which a fixed head reads from a narrow track along the tape's edge.
//!
//! That track passes its head at only 33 mm/s. So any unevenness in the tape's speed is heard as a wavering pitch, which
//! is called wow when it is slow and flutter when it is quick.

use super::transport::Transport;
use crate::time::Time;
use crate::video::audio::{SAMPLE_RATE, SAMPLES_PER_LINE, Sound};
use crate::video::noise::{hash, hash_fraction};
use crate::video::ntsc::{FRAME_LINES, Line};
use std::f64::consts::TAU;

/// A regular error in the tape's speed.
struct Wobble {
    hz: f64,
    /// The most that the speed is out by on a worn-out tape, as a share of the right speed.
    depth: f64,
}

/// The pinch roller causes the wow, and the capstan the flutter.
const WOBBLES: [Wobble; 2] = [
    Wobble {
        hz: 0.8,
        depth: 0.006,
    },
    Wobble {
        hz: 3.1,
        depth: 0.002,
    },
];
/// This is more than the longest delay that the wobbles can cause.
const REMEMBERED_SAMPLES: usize = 256;
/// A worn head averages this many samples, which loses the treble above 5 kHz.
const WORN_GAP_SAMPLES: u64 = 4;
/// The peak level of a worn-out tape's hiss. Its RMS level is 40 dB below full scale.
const HISS_LEVEL: f32 = 0.0245;
const HISS_SALT: u32 = 0x4155_0000;
/// The sound dips for this many fields after a join.
const DIP_FIELDS: f32 = 10.0;

#[derive(Clone)]
pub struct SoundHead {
    /// The latest samples. Each is kept at its number since power-on, modulo the length.
    history: [f32; REMEMBERED_SAMPLES],
    /// The line that comes next, unless the sound is muted or skipped.
    expected: Line,
}

impl Default for SoundHead {
    fn default() -> Self {
        Self {
            history: [0.0; _],
            expected: Line(0),
        }
    }
}

impl SoundHead {
    /// Plays one line's sound. A new tape gives back just what was recorded.
    #[inline]
    pub fn play(&mut self, line: Line, recorded: Sound, transport: &Transport) -> Sound {
        if transport.character.is_worn() {
            self.play_worn(line, recorded, transport)
        } else {
            recorded
        }
    }

    fn play_worn(&mut self, line: Line, recorded: Sound, transport: &Transport) -> Sound {
        if line != self.expected {
            self.history.fill(0.0);
        }
        self.expected = Line(line.0 + 1);

        let wear = transport.character.wear;
        let salt = transport.character.salt();
        let delay = wear * delay_in_samples(line, salt);
        let gain = gain_at_join(line, transport);

        let mut played = [0.0; _];
        for (index, out) in played.iter_mut().enumerate() {
            let now = line.0 * SAMPLES_PER_LINE as u64 + index as u64;
            self.history[now as usize % REMEMBERED_SAMPLES] = recorded[index];

            let sharp = self.recall(now, delay);
            let mut dull = 0.0;
            for age in 0..WORN_GAP_SAMPLES {
                dull += self.recall(now.wrapping_sub(age), delay) / WORN_GAP_SAMPLES as f32;
            }
            let level = gain * (sharp + wear * (dull - sharp));
            *out = (level + wear * hiss(now as u32, salt)).clamp(-1.0, 1.0);
        }
        played
    }

    /// The level `delay` samples before the sample `now`.
    fn recall(&self, now: u64, delay: f32) -> f32 {
        let newer = now.wrapping_sub(delay as u64) as usize;
        let older = newer.wrapping_sub(1);
        let newer_level = self.history[newer % REMEMBERED_SAMPLES];
        let older_level = self.history[older % REMEMBERED_SAMPLES];
        newer_level + (older_level - newer_level) * delay.fract()
    }
}

/// How far a worn-out tape has fallen behind, which is the integral of the error in its speed.
fn delay_in_samples(line: Line, salt: u32) -> f32 {
    let seconds = line.0 as f64 * Time::LINE.as_seconds();
    let first_phase = f64::from(hash_fraction(salt));
    let mut delay_s = 0.0;
    for wobble in WOBBLES {
        let angle = TAU * (seconds * wobble.hz + first_phase).fract();
        delay_s += wobble.depth / (TAU * wobble.hz) * (1.0 - angle.cos());
    }
    (delay_s * f64::from(SAMPLE_RATE)) as f32
}

fn gain_at_join(line: Line, transport: &Transport) -> f32 {
    let Some(fields) = transport.fields_since_join else {
        return 1.0;
    };
    let age = fields as f32 + line.half_line() as f32 / FRAME_LINES as f32;
    let along = (age / DIP_FIELDS).min(1.0);
    1.0 - transport.join_strength() * 4.0 * along * (1.0 - along)
}

/// The mean of two neighbouring random numbers, which is noise with less treble than white noise has.
fn hiss(sample: u32, salt: u32) -> f32 {
    let white = |index: u32| hash(index ^ salt ^ HISS_SALT).cast_signed() as f32 / i32::MAX as f32;
    HISS_LEVEL * 0.5 * (white(sample) + white(sample.wrapping_add(1)))
}
