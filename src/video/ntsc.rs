//! The NTSC signal of SMPTE 170M, sampled at four times the colour subcarrier.
//!
//! ```text
//! 100 IRE                        ┌─╮╭─╮  ╭──┐
//!                                │ ╰╯ ╰──╯  │
//!   0 IRE  ──┐      ┌──∿∿∿∿∿∿────┘          └──
//! −40 IRE    └──────┘
//!              sync     burst      picture
//! ```
//!
//! A line's level is the picture's brightness, called luma or Y. Colour, or chroma, rides on it as a 3.58 MHz wave, the
//! subcarrier, whose phase is the hue and whose size is the saturation. That wave is the sum of two, a quarter cycle
//! apart, which carry the colour differences I (orange to cyan) and Q (purple to green). The burst is a few cycles of
//! known phase and size, against which a receiver measures the rest.
//!
//! Samples fall on the I and Q axes: counted from power-on, and modulo 4, their chroma is +I, +Q, −I, −Q. A line is
//! 227.5 cycles and a frame 525 lines, so the four-field colour sequence needs no further code.

use super::audio::Sound;
use super::dimensions::{HEIGHT, WIDTH};
use crate::time::Time;
use std::ops::Range;

pub const LINE_SAMPLES: usize = 910;
/// A line's samples, rounded up to whole vectors.
pub const PADDED_SAMPLES: usize = 912;
/// The lines in a frame, which is also the number of half lines in each of its two fields.
pub const FRAME_LINES: u64 = 525;

/// Levels are in IRE, the unit in which blanking is 0 and white is 100.
pub const SYNC_IRE: f32 = -40.0;
pub const BLACK_IRE: f32 = 7.5;
pub const WHITE_IRE: f32 = 100.0;
/// The burst swings this far either side of blanking.
pub const BURST_IRE: f32 = 20.0;

/// The angle by which the I and Q axes lead R−Y and B−Y.
pub const IQ_DEGREES: f32 = 33.0;

/// Where in a line's samples our encoder puts sync's leading edge: at a zero crossing of the subcarrier.
pub const SYNC_EDGE: f32 = 16.0 + IQ_DEGREES / 90.0;
/// The burst's place, in samples after sync's leading edge: nine cycles, starting after nineteen.
pub const BURST: Range<usize> = 76..112;
/// The picture's start, in samples after sync's leading edge: 9.5 µs.
pub const ACTIVE_START: usize = 136;

/// Where our encoder puts the picture in a line's samples.
pub const ACTIVE: Range<usize> =
    SYNC_EDGE as usize + ACTIVE_START..SYNC_EDGE as usize + ACTIVE_START + WIDTH;
/// The half lines from a field's start to its first broad pulse, with which vertical sync begins.
pub const BROAD_PULSE_HALF_LINE: u32 = 6;
/// The half lines from a field's start to the first row of the picture, which is on line 23.
pub const FIRST_ROW_HALF_LINE: u32 = 44;

/// The weights of R, G and B in each of Y, I and Q.
pub const TO_YIQ: [[f32; 3]; 3] = [
    [0.299, 0.587, 0.114],
    [0.5959, -0.2746, -0.3213],
    [0.2115, -0.5227, 0.3112],
];
/// The weights of Y, I and Q in each of R, G and B.
pub const TO_RGB: [[f32; 3]; 3] = [
    [1.0, 0.956, 0.6208],
    [1.0, -0.272, -0.6472],
    [1.0, -1.1067, 1.7044],
];

/// A band-pass filter about the subcarrier, centre tap first. Its taps are two samples apart, where the subcarrier has
/// the opposite sign, so chroma adds up and flat luma cancels.
pub const CHROMA_BAND_PASS: [f32; 3] = [6.0 / 16.0, -4.0 / 16.0, 1.0 / 16.0];

/// One line's samples, in IRE. Only the first [`LINE_SAMPLES`] mean anything.
pub type Samples = [f32; PADDED_SAMPLES];

/// One NTSC line's time of a composite signal, with the sound that travels beside it.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Composite {
    pub samples: Samples,
    pub sound: Sound,
}

impl Composite {
    pub const BLANK: Self = Self {
        samples: [0.0; _],
        sound: [0.0; _],
    };
}

impl Default for Composite {
    fn default() -> Self {
        Self::BLANK
    }
}

/// S-Video has two wires: one for luma with sync, and one for chroma with the burst.
#[derive(Clone, Debug, Default)]
pub struct SVideo {
    pub luma: Composite,
    pub chroma: Composite,
}

/// Composite video from outside. The same line always gives the same samples.
pub trait Recording: Send + Sync {
    fn read(&self, line: Line, out: &mut Samples);
}

/// A line's number since power-on, which is the start of a colour sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line(pub u64);

impl Line {
    /// The first line that starts within a field.
    pub fn first_of(field: u64) -> Self {
        Self((field * FRAME_LINES).div_ceil(2))
    }

    /// The line of the first frame that carries a row. Even rows are in its first field, and odd rows in its second.
    pub fn of_row(row: i32) -> Option<Self> {
        if !(0..HEIGHT as i32).contains(&row) {
            return None;
        }
        let half_line = row as u64 + u64::from(FIRST_ROW_HALF_LINE);
        let field = half_line % 2;
        Some(Self((field * FRAME_LINES + half_line) / 2))
    }

    pub fn start(self) -> Time {
        Time::LINE * self.0
    }

    pub fn end(self) -> Time {
        self.start() + Time::LINE
    }

    /// The number of the line's first sample, counted from power-on.
    pub fn first_sample(self) -> u64 {
        self.0 * LINE_SAMPLES as u64
    }

    /// Fields since power-on, as of this line's start.
    pub fn field(self) -> u64 {
        self.0 * 2 / FRAME_LINES
    }

    /// Half lines from the field's start to this line's: even in the first field of a frame, odd in the second.
    pub fn half_line(self) -> u32 {
        (self.0 * 2 % FRAME_LINES) as u32
    }

    /// The row of the frame that this line carries. Rows −2 and −1 are there to prime a comb filter.
    pub fn row(self) -> Option<i32> {
        let row = self.half_line() as i32 - FIRST_ROW_HALF_LINE as i32;
        (-2..HEIGHT as i32).contains(&row).then_some(row)
    }

    /// The subcarrier's polarity at the line's first sample. It alternates, since a line ends in half a cycle.
    pub fn polarity(self) -> f32 {
        if self.0.is_multiple_of(2) { 1.0 } else { -1.0 }
    }
}

/// Designs a symmetric low-pass filter with unit gain, and gives one half of it, centre tap first.
///
/// The ideal filter is an endless sinc function. A Hamming window tapers that to `N` taps, which leaves the response
/// 6 dB down at `cutoff_hz`.
pub fn low_pass<const N: usize>(cutoff_hz: f64) -> [f32; N] {
    use std::f64::consts::{PI, TAU};

    let radians_per_sample = TAU * cutoff_hz * Time::SAMPLE.as_seconds();
    let taps: [f64; N] = std::array::from_fn(|index| {
        let distance = index as f64;
        let sinc = if index == 0 {
            radians_per_sample
        } else {
            (radians_per_sample * distance).sin() / distance
        };
        let window = 0.54 + 0.46 * (PI * distance / N as f64).cos();
        sinc * window
    });
    // Every tap but the centre is used twice.
    let gain = 2.0 * taps.iter().sum::<f64>() - taps[0];
    taps.map(|tap| (tap / gain) as f32)
}
