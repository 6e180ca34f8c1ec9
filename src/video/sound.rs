//! The sound that travels with a picture. Like the picture, it is a function of time alone.

use super::ntsc::Line;
use super::snow::hash;
use crate::time::Time;
use serde::Deserialize;
use std::f32::consts::TAU;

pub const SAMPLES_PER_LINE: usize = 3;
/// To the nearest hertz.
pub const SAMPLE_RATE: u32 = 47_203;

const LINE_S: f64 = Time::LINE.as_seconds();

/// One line's samples, where full scale is 1.
pub type Sound = [f32; SAMPLES_PER_LINE];

/// What a station transmits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
pub enum Soundtrack {
    #[default]
    Silence,
    /// A sine wave of this many hertz.
    Tone(u16),
    /// Slow bells on a pentatonic scale.
    Chimes,
    /// White noise.
    Hiss,
}

impl Soundtrack {
    pub fn play(self, line: Line) -> Sound {
        let seconds = line.0 as f64 * LINE_S;
        match self {
            Self::Silence => [0.0; _],
            Self::Tone(hz) => tone(seconds, hz.into(), 0.25),
            Self::Chimes => chimes(seconds),
            Self::Hiss => std::array::from_fn(|index| {
                let sample = line.0 * SAMPLES_PER_LINE as u64 + index as u64;
                0.25 * (hash(sample as u32).cast_signed() as f32 / i32::MAX as f32)
            }),
        }
    }
}

/// One line of a sine wave that started so many seconds before.
#[inline]
fn tone(seconds: f64, hz: f64, level: f32) -> Sound {
    let (cycles, step) = (
        seconds * hz + 0.25,
        (hz * (LINE_S / SAMPLES_PER_LINE as f64)) as f32,
    );
    let first = (cycles - (cycles as i64) as f64) as f32;
    std::array::from_fn(|index| {
        // Adding 2²³ rounds a float to a whole number.
        let turn = first + step * index as f32 + 0.5;
        let whole = (turn + 8_388_608.0) - 8_388_608.0;
        // Folded to a quarter cycle either way, where four terms of its series are within 0.0002.
        let x = TAU * (0.25 - (turn - whole).abs());
        level * x * (1.0 - x * x * (1.0 / 6.0 - x * x * (1.0 / 120.0 - x * x * (1.0 / 5040.0))))
    })
}

fn chimes(seconds: f64) -> Sound {
    const SCALE_HZ: [f64; 8] = [196.0, 220.0, 261.6, 293.7, 329.6, 392.0, 440.0, 523.3];
    const BEAT_S: f64 = 0.9;
    const RINGING: u32 = 4;
    let (beat, mut sound) = ((seconds / BEAT_S) as u32, [0.0; _]);
    for note in beat.saturating_sub(RINGING - 1)..beat + 1 {
        let age = seconds - f64::from(note) * BEAT_S;
        let left = 1.0 - age as f32 * (1.0 / (BEAT_S as f32 * RINGING as f32));
        let bell = tone(
            age,
            SCALE_HZ[hash(note + 1) as usize % SCALE_HZ.len()],
            0.15 * (age as f32 * 60.0).min(1.0) * left.powi(3),
        );
        sound = std::array::from_fn(|index| sound[index] + bell[index]);
    }
    sound
}
