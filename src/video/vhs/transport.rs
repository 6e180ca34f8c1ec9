//! How the tape's motion past the spinning heads disturbs the timing and the strength of what they read.

use super::format::Speed;
use crate::video::dimensions::HEIGHT;
use crate::video::noise::hash_fraction;
use crate::video::ntsc::Line;

/// The heads change over six and a half lines before vertical sync.
const HEAD_SWITCH_ROW: i32 = 474;
/// The new head is this many samples late. The error builds up over a few rows.
const SKEW: f32 = 11.0;
const SKEW_ROWS: i32 = 6;
/// The share of the signal that is lost below the head switch.
const HEAD_SWITCH_LOSS: f32 = 0.25;

/// A search has at most this many noise bars in a field.
const MOST_BARS: f32 = 6.0;
/// Half the height of a noise bar, as a share of the picture's.
const BAR_HALF_HEIGHT: f32 = 0.02;
/// Puts the one bar of a still picture near the bottom.
const BAR_PHASE: f32 = 0.68;
/// While the tape moves, the bars creep by this share of their spacing in each field.
const BAR_DRIFT_PER_FIELD: f32 = 0.004;

/// How the tape is passing the heads.
#[derive(Clone, Copy, Debug)]
pub struct Transport {
    /// The speed that the tape was recorded at.
    pub speed: Speed,
    /// How fast the tape is moving: 1 is play, and 0 is still.
    pub pace: f32,
    /// How far the heads are off their tracks, from −1 to 1.
    pub tracking: f32,
    /// The field's place on the tape, whose flaws are always in the same places.
    pub place: u32,
}

impl Transport {
    /// Plain playback, with the heads on their tracks.
    pub fn playing(speed: Speed, place: u32) -> Self {
        Self {
            speed,
            pace: 1.0,
            tracking: 0.0,
            place,
        }
    }

    /// How late a line is, in samples. Firmware can see this, so it avoids functions on which hosts may disagree.
    pub(super) fn time_base_error(&self, line: Line) -> f32 {
        let slow_wander = wander(line, 70, 0x51);
        let quick_wander = wander(line, 3, 0xA7);
        let jitter = self.speed.roughness() * (0.9 * slow_wander + 0.45 * quick_wander);
        let rows_of_skew = match line.row() {
            Some(row) => (row - HEAD_SWITCH_ROW + 2).clamp(0, SKEW_ROWS),
            None => 0,
        };
        jitter + SKEW * rows_of_skew as f32 / SKEW_ROWS as f32
    }

    /// How much of a row's signal is lost, from 0 to 1, as the heads stray off their track or cross to the next.
    pub(super) fn loss(&self, row: i32, field: u64) -> f32 {
        let down = row as f32 / HEIGHT as f32;
        // At any pace but that of play, a head's path crosses from track to track. Each crossing is a bar of noise.
        let bars = (self.pace - 1.0).abs().min(MOST_BARS);
        let crossing_loss = if bars >= 0.01 {
            let drift = (field % 1024) as f32 * BAR_DRIFT_PER_FIELD * self.pace.abs().min(1.0);
            let phase = (down * bars + BAR_PHASE + drift).fract();
            band((phase - 0.5) / bars, BAR_HALF_HEIGHT)
        } else if row >= HEAD_SWITCH_ROW {
            HEAD_SWITCH_LOSS
        } else {
            0.0
        };
        self.mistracking_loss(down).max(crossing_loss)
    }

    /// Bad tracking weakens the whole picture a little. It also brings up a band of noise from below the bottom, which
    /// grows as it rises.
    fn mistracking_loss(&self, down: f32) -> f32 {
        let error = self.tracking.abs();
        let everywhere = 0.12 * error;
        let from_band = down - 1.03 + 0.4 * error;
        let half_height = 0.001 + 0.17 * error;
        everywhere.max(band(from_band, half_height))
    }
}

/// A value from −0.5 to 0.5 that moves in straight lines between random points, `period` lines apart.
fn wander(line: Line, period: u64, seed: u32) -> f32 {
    let point = |index: u64| hash_fraction(index as u32 ^ seed) - 0.5;
    let index = line.0 / period;
    let along = (line.0 % period) as f32 / period as f32;
    point(index) * (1.0 - along) + point(index + 1) * along
}

/// The loss at a distance from the middle of a band of noise: total near the middle, and fading to none at its edges.
fn band(distance: f32, half_height: f32) -> f32 {
    const STEEPNESS: f32 = 1.4;
    (STEEPNESS - STEEPNESS * distance.abs() / half_height).clamp(0.0, 1.0)
}
