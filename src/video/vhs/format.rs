//! How lines and fields are laid out on a tape, and what each tape speed does to them.

use crate::video::audio::{SAMPLES_PER_LINE, Sound};
use crate::video::dimensions::HEIGHT;
use crate::video::ntsc::{FRAME_LINES, Line};
use crate::video::simd::ROUNDING_BIAS;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The samples of a line that are kept. They start on the I axis, a little before the picture.
pub const WINDOW: Range<usize> = 144..912;
pub const SPAN: usize = WINDOW.end - WINDOW.start;
/// A track keeps every other sample of luma.
pub const LUMA_BYTES: usize = SPAN / 2;
/// A track keeps one sample in sixteen of I, and the same of Q.
pub const CHROMA_BYTES: usize = SPAN / 16;
const TRACK_BYTES: usize = LUMA_BYTES + 2 * CHROMA_BYTES;
/// A field has one more track than its picture has rows, to prime a comb filter.
const TRACKS: usize = HEIGHT / 2 + 1;

const SOUND_BYTES_PER_LINE: usize = 2 * SAMPLES_PER_LINE;
const SOUND_LINES: usize = FRAME_LINES.div_ceil(2) as usize;
const FULL_SCALE_SOUND: f32 = i16::MAX as f32;

/// One line as it is on the tape: its luma, then its I, then its Q.
pub type Track = [u8; TRACK_BYTES];

/// How levels in IRE are kept as bytes.
#[derive(Clone, Copy)]
pub struct Coding {
    pub steps_per_ire: f32,
    /// The byte that stands for 0 IRE.
    pub zero: f32,
}

impl Coding {
    pub const LUMA: Self = Self {
        steps_per_ire: 1.7,
        zero: 34.0,
    };
    pub const CHROMA: Self = Self {
        steps_per_ire: 2.0,
        zero: 128.0,
    };

    #[inline(always)]
    pub fn to_byte(self, ire: f32) -> u8 {
        let steps = (ire * self.steps_per_ire + self.zero).clamp(0.0, 255.0);
        (steps + ROUNDING_BIAS).to_bits() as u8
    }

    #[inline(always)]
    pub fn to_ire(self, byte: u8) -> f32 {
        (f32::from(byte) - self.zero) * (1.0 / self.steps_per_ire)
    }
}

/// Standard, long or extended play. A slower tape lasts longer, and has narrower tracks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub enum Speed {
    #[default]
    #[serde(alias = "SP")]
    Sp,
    #[serde(alias = "LP")]
    Lp,
    #[serde(alias = "EP")]
    Ep,
}

impl Speed {
    pub const ALL: [Self; 3] = [Self::Sp, Self::Lp, Self::Ep];

    /// What a deck's front calls the speed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sp => "SP",
            Self::Lp => "LP",
            Self::Ep => "EP",
        }
    }

    /// The frequency at which luma is 3 dB down.
    pub(super) fn luma_bandwidth_hz(self) -> f64 {
        match self {
            Self::Sp => 2.4e6,
            Self::Lp => 1.9e6,
            Self::Ep => 1.4e6,
        }
    }

    /// The frequency at which chroma is 3 dB down.
    pub(super) fn chroma_bandwidth_hz(self) -> f64 {
        match self {
            Self::Sp => 0.32e6,
            Self::Lp => 0.30e6,
            Self::Ep => 0.28e6,
        }
    }

    /// Narrower tracks give more noise, jitter and drop-outs, by this factor.
    #[inline]
    pub(super) fn roughness(self) -> f32 {
        match self {
            Self::Sp => 1.0,
            Self::Lp => 1.5,
            Self::Ep => 2.1,
        }
    }
}

/// One field as it is on the tape: its speed, its tracks, and then its sound as little-endian 16-bit samples.
#[derive(Clone)]
pub struct Field(pub Box<[u8; Self::BYTES]>);

impl Default for Field {
    fn default() -> Self {
        Self(Box::new([0; _]))
    }
}

impl Field {
    const SPEED_AT: usize = 0;
    /// This bit of the speed's byte marks a join.
    const JOIN: u8 = 0x80;
    const TRACKS_AT: usize = 1;
    const SOUND_AT: usize = Self::TRACKS_AT + TRACKS * TRACK_BYTES;
    pub const BYTES: usize = Self::SOUND_AT + SOUND_LINES * SOUND_BYTES_PER_LINE;

    pub fn speed(&self) -> Speed {
        let index = usize::from(self.0[Self::SPEED_AT] & !Self::JOIN);
        Speed::ALL.get(index).copied().unwrap_or_default()
    }

    /// This also takes away the mark of a join.
    pub fn set_speed(&mut self, speed: Speed) {
        self.0[Self::SPEED_AT] = speed as u8;
    }

    /// Whether a recording starts here in mid-tape, or ends here with an older one to follow.
    pub fn is_join(&self) -> bool {
        self.0[Self::SPEED_AT] & Self::JOIN != 0
    }

    pub fn mark_join(&mut self) {
        self.0[Self::SPEED_AT] |= Self::JOIN;
    }

    pub fn track(&self, row: i32) -> &Track {
        let (tracks, _) = self.0[Self::TRACKS_AT..].as_chunks();
        &tracks[Self::track_index(row)]
    }

    pub fn track_mut(&mut self, row: i32) -> &mut Track {
        let (tracks, _) = self.0[Self::TRACKS_AT..].as_chunks_mut();
        &mut tracks[Self::track_index(row)]
    }

    /// The first track has row −2 or −1, according to the field.
    fn track_index(row: i32) -> usize {
        (row + 2) as usize / 2
    }

    pub fn sound(&self, line: Line) -> Sound {
        let (samples, _) = self.0[Self::sound_range(line)].as_chunks();
        std::array::from_fn(|index| {
            f32::from(i16::from_le_bytes(samples[index])) / FULL_SCALE_SOUND
        })
    }

    pub fn set_sound(&mut self, line: Line, sound: Sound) {
        let samples = sound.map(|level| ((level * FULL_SCALE_SOUND) as i16).to_le_bytes());
        self.0[Self::sound_range(line)].copy_from_slice(samples.as_flattened());
    }

    /// The level of the field's loudest sample.
    pub fn peak_sound(&self) -> f32 {
        let (samples, _) = self.0[Self::SOUND_AT..].as_chunks();
        let mut peak = 0;
        for &sample in samples {
            peak = peak.max(i16::from_le_bytes(sample).saturating_abs());
        }
        f32::from(peak) / FULL_SCALE_SOUND
    }

    fn sound_range(line: Line) -> Range<usize> {
        let line_of_field = line.half_line() as usize / 2;
        let start = Self::SOUND_AT + line_of_field * SOUND_BYTES_PER_LINE;
        start..start + SOUND_BYTES_PER_LINE
    }
}
