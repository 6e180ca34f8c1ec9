//! VHS: what a tape keeps of a composite signal, and what playing it adds.
//!
//! ```text
//!             ┌─ low-pass ─────────────── luma, 7.16 MHz ──────┐
//! composite ──┤                                                ├── jitter, noise, drop-outs ──▶ composite
//!             └─ band-pass, mix down ──── I and Q, 0.89 MHz ───┘
//! ```
//!
//! Colour-under is kept as its two quadrature components. Sync and burst are not kept, but made anew on playback.

mod playback;
mod record;

pub use playback::{Player, Transport};
pub use record::record;

use super::HEIGHT;
use super::ntsc::Line;
use super::sound::{SAMPLES_PER_LINE, Sound};
use serde::Deserialize;
use std::ops::Range;

/// The samples of a line that are kept. It starts on the I axis, a little before the picture.
const WINDOW: Range<usize> = 144..912;
const SPAN: usize = WINDOW.end - WINDOW.start;
const LUMA: usize = SPAN / 2;
const CHROMA: usize = SPAN / 16;
/// Luma, then I, then Q.
const TRACK_BYTES: usize = LUMA + 2 * CHROMA;
/// One more than the picture has, to prime a comb filter.
const TRACKS: usize = HEIGHT / 2 + 1;
const SOUND_BYTES: usize = 2 * SAMPLES_PER_LINE;

/// A byte is a level in IRE, times the first of these, plus the second.
const LUMA_CODE: (f32, f32) = (1.7, 34.0);
const CHROMA_CODE: (f32, f32) = (2.0, 128.0);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, serde::Serialize)]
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

    /// Where luma, and chroma, are 3 dB down.
    fn bandwidths_hz(self) -> [f64; 2] {
        [[2.4e6, 0.32e6], [1.9e6, 0.30e6], [1.4e6, 0.28e6]][self as usize]
    }

    /// Narrower tracks give more noise, jitter and drop-outs, by this factor.
    fn roughness(self) -> f32 {
        [1.0, 1.5, 2.1][self as usize]
    }
}

/// One line as it is on the tape.
pub type Track = [u8; TRACK_BYTES];

/// One field as it is on the tape: its speed, its tracks, and then its sound as little-endian 16-bit samples.
#[derive(Clone)]
pub struct Field(pub Box<[u8; Self::BYTES]>);

impl Default for Field {
    fn default() -> Self {
        Self(Box::new([0; _]))
    }
}

impl Field {
    const SOUND_AT: usize = 1 + TRACKS * TRACK_BYTES;
    pub const BYTES: usize = Self::SOUND_AT + 263 * SOUND_BYTES;

    pub fn speed(&self) -> Speed {
        Speed::ALL
            .get(usize::from(self.0[0]))
            .copied()
            .unwrap_or_default()
    }

    pub fn set_speed(&mut self, speed: Speed) {
        self.0[0] = speed as u8;
    }

    pub fn track(&self, row: i32) -> &Track {
        &self.0[1..].as_chunks().0[(row + 2) as usize / 2]
    }

    pub fn track_mut(&mut self, row: i32) -> &mut Track {
        &mut self.0[1..].as_chunks_mut().0[(row + 2) as usize / 2]
    }

    pub fn sound(&self, line: Line) -> Sound {
        let samples = self.0[Self::sound_at(line)..].as_chunks().0;
        std::array::from_fn(|index| f32::from(i16::from_le_bytes(samples[index])) / 32_767.0)
    }

    pub fn set_sound(&mut self, line: Line, sound: Sound) {
        let bytes = sound.map(|sample| ((sample * 32_767.0) as i16).to_le_bytes());
        self.0[Self::sound_at(line)..][..SOUND_BYTES].copy_from_slice(bytes.as_flattened());
    }

    fn sound_at(line: Line) -> usize {
        Self::SOUND_AT + line.half_line() as usize / 2 * SOUND_BYTES
    }
}

#[cfg(test)]
mod tests;
