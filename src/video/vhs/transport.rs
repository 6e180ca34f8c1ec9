//! How the tape's motion past the spinning heads disturbs the timing and the strength of what they read.

use super::character::Character;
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

/// A worn-out tape has this many times as much noise and jitter as a new one, on top of its own.
const ROUGHNESS_OF_WEAR: f32 = 1.2;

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
    pub character: Character,
    /// How far the tape is past the start or the end of a recording that meets another, while that still shows.
    pub fields_since_join: Option<u32>,
}

impl Transport {
    /// Plain playback, with the heads on their tracks.
    pub fn playing(speed: Speed, place: u32) -> Self {
        Self {
            speed,
            pace: 1.0,
            tracking: 0.0,
            place,
            character: Character::default(),
            fields_since_join: None,
        }
    }

    /// At any pace but that of play, a head's path crosses from track to track.
    pub(super) fn is_crossing_tracks(&self) -> bool {
        (self.pace - 1.0).abs() >= 0.01
    }

    /// Whether the heads read anything but what was recorded, apart from noise.
    #[inline]
    pub(super) fn has_flaws(&self) -> bool {
        self.is_crossing_tracks() || self.character.shapes_edges()
    }

    /// The mean strength of the signal that the heads read, where 1 is that of a new tape with perfect tracking.
    pub fn signal_strength(&self) -> f32 {
        let share_on_track = if self.is_crossing_tracks() {
            0.5
        } else {
            1.0 - 0.75 * self.tracking.abs()
        };
        share_on_track * (1.0 - 0.3 * self.character.wear)
    }

    /// The factor by which noise and jitter exceed those of a new tape at SP.
    #[inline]
    pub(super) fn roughness(&self) -> f32 {
        self.speed.roughness() * (1.0 + ROUGHNESS_OF_WEAR * self.character.wear)
    }

    /// How badly a join disturbs the picture and the sound, from 0 to 1. A little wear is enough to show it.
    pub(super) fn join_strength(&self) -> f32 {
        self.character.wear.sqrt()
    }

    /// How late a line is, in samples. Firmware can see this, so it avoids functions on which hosts may disagree.
    pub(super) fn time_base_error(&self, line: Line) -> f32 {
        let salt = self.character.salt();
        let slow_wander = wander(line, 70, 0x51 ^ salt);
        let quick_wander = wander(line, 3, 0xA7 ^ salt);
        let jitter = self.roughness() * (0.9 * slow_wander + 0.45 * quick_wander);
        let rows_of_skew = match line.row() {
            Some(row) => (row - HEAD_SWITCH_ROW + 2).clamp(0, SKEW_ROWS),
            None => 0,
        };
        jitter + SKEW * rows_of_skew as f32 / SKEW_ROWS as f32
    }

    /// How much of a row's signal is lost in play, from 0 to 1, to the head switch and to bad tracking on a new tape.
    ///
    /// A worn tape has no signal to spare, so there bad tracking is a `Fade`, as the bars of a search are.
    pub(super) fn loss(&self, row: i32) -> f32 {
        if self.is_crossing_tracks() {
            return 0.0;
        }
        let switch_loss = if row >= HEAD_SWITCH_ROW {
            HEAD_SWITCH_LOSS
        } else {
            0.0
        };
        if self.character.is_worn() {
            return switch_loss;
        }
        let down = row as f32 / HEIGHT as f32;
        self.mistracking_loss(down).max(switch_loss)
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
#[inline]
pub(super) fn wander(line: Line, period: u64, seed: u32) -> f32 {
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
