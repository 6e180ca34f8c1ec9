//! The soundtracks that stations transmit. Like a picture, each is a function of time alone.

pub use super::audio::{SAMPLE_RATE, SAMPLES_PER_LINE, Sound};

use super::noise::hash;
use super::ntsc::Line;
use super::simd::ROUNDING_BIAS;
use crate::time::Time;
use serde::Deserialize;
use std::f32::consts::TAU;

const LINE_SECONDS: f64 = Time::LINE.as_seconds();
/// The peak level of a tone or of hiss, where full scale is 1.
const LEVEL: f32 = 0.25;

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
        let seconds = line.0 as f64 * LINE_SECONDS;
        match self {
            Self::Silence => [0.0; _],
            Self::Tone(hz) => tone(seconds, hz.into(), LEVEL),
            Self::Chimes => chimes(seconds),
            Self::Hiss => hiss(line),
        }
    }
}

fn hiss(line: Line) -> Sound {
    let first_sample = line.0 * SAMPLES_PER_LINE as u64;
    std::array::from_fn(|index| {
        let random = hash((first_sample + index as u64) as u32).cast_signed();
        LEVEL * (random as f32 / i32::MAX as f32)
    })
}

/// One line of a sine wave that started `seconds` earlier.
#[inline]
fn tone(seconds: f64, hz: f64, level: f32) -> Sound {
    // Whole cycles are dropped in double precision, so that a long run keeps its phase.
    let cycles = seconds * hz + 0.25;
    let first_phase = (cycles - (cycles as i64) as f64) as f32;
    let cycles_per_sample = (hz * (LINE_SECONDS / SAMPLES_PER_LINE as f64)) as f32;
    std::array::from_fn(|index| {
        let phase = first_phase + cycles_per_sample * index as f32 + 0.5;
        let nearest_whole = (phase + ROUNDING_BIAS) - ROUNDING_BIAS;
        // The angle is folded to a quarter cycle either way, where four terms of the sine's series are within 0.0002.
        let angle = TAU * (0.25 - (phase - nearest_whole).abs());
        let square = angle * angle;
        let series = 1.0 - square * (1.0 / 6.0 - square * (1.0 / 120.0 - square * (1.0 / 5040.0)));
        level * angle * series
    })
}

/// A bell is struck on every beat, and dies away over the next few.
fn chimes(seconds: f64) -> Sound {
    const SCALE_HZ: [f64; 8] = [196.0, 220.0, 261.6, 293.7, 329.6, 392.0, 440.0, 523.3];
    const BEAT_SECONDS: f64 = 0.9;
    const RINGING_BEATS: u32 = 4;
    const BELL_LEVEL: f32 = 0.15;
    /// A bell reaches its level in a sixtieth of a second, since starting at once would click.
    const ATTACK_PER_SECOND: f32 = 60.0;

    let beat = (seconds / BEAT_SECONDS) as u32;
    let mut sound = [0.0; _];
    for note in beat.saturating_sub(RINGING_BEATS - 1)..beat + 1 {
        let age = seconds - f64::from(note) * BEAT_SECONDS;
        let attack = (age as f32 * ATTACK_PER_SECOND).min(1.0);
        let life_left = 1.0 - age as f32 * (1.0 / (BEAT_SECONDS as f32 * RINGING_BEATS as f32));
        let hz = SCALE_HZ[hash(note + 1) as usize % SCALE_HZ.len()];
        let bell = tone(age, hz, BELL_LEVEL * attack * life_left.powi(3));
        for (sum, sample) in sound.iter_mut().zip(bell) {
            *sum += sample;
        }
    }
    sound
}
