//! The NTSC signal of SMPTE 170M, sampled at four times the colour subcarrier.
//!
//! Samples fall on the I and Q axes: counted from power-on, and modulo 4, their chroma is +I, +Q, −I, −Q. A line is
//! 227.5 cycles and a frame 525 lines, so the four-field colour sequence needs no further code.

use super::sound::Sound;
use super::{HEIGHT, WIDTH};
use crate::time::Time;
use std::ops::Range;

pub const LINE_SAMPLES: usize = 910;
/// A line's samples, rounded up to whole vectors.
pub const PADDED_SAMPLES: usize = 912;
pub const FRAME_LINES: u64 = 525;

/// Levels in IRE. Blanking is 0.
pub const SYNC_IRE: f32 = -40.0;
pub const BLACK_IRE: f32 = 7.5;
pub const WHITE_IRE: f32 = 100.0;
pub const BURST_IRE: f32 = 20.0;

/// The angle by which the I and Q axes lead R−Y and B−Y.
pub const IQ_DEGREES: f32 = 33.0;

/// Where in a line's samples our encoder puts sync's leading edge: at a zero crossing of the subcarrier.
pub const SYNC_EDGE: f32 = 16.0 + IQ_DEGREES / 90.0;
/// In samples after sync's leading edge: nine cycles, starting after nineteen.
pub const BURST: Range<usize> = 76..112;
/// In samples after sync's leading edge: 9.5 µs.
pub const ACTIVE_START: usize = 136;

/// Where our encoder puts the picture in a line's samples.
pub const ACTIVE: Range<usize> =
    SYNC_EDGE as usize + ACTIVE_START..SYNC_EDGE as usize + ACTIVE_START + WIDTH;
/// Half lines from a field's start to its first broad pulse, and to the first row of the picture (line 23).
pub const BROAD_PULSE_HALF_LINE: u32 = 6;
pub const FIRST_ROW_HALF_LINE: u32 = 44;

/// Y, I and Q from R, G and B.
pub const TO_YIQ: [[f32; 3]; 3] = [
    [0.299, 0.587, 0.114],
    [0.5959, -0.2746, -0.3213],
    [0.2115, -0.5227, 0.3112],
];
/// R, G and B from Y, I and Q.
pub const TO_RGB: [[f32; 3]; 3] = [
    [1.0, 0.956, 0.6208],
    [1.0, -0.272, -0.6472],
    [1.0, -1.1067, 1.7044],
];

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

/// S-Video: luminance with sync, and chroma with burst.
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
    pub fn first_of(field: u64) -> Self {
        Self((field * FRAME_LINES).div_ceil(2))
    }

    /// The line of the first frame that carries a row.
    pub fn of_row(row: i32) -> Option<Self> {
        let half_line = u64::try_from(row).ok().filter(|&row| row < HEIGHT as u64)?
            + u64::from(FIRST_ROW_HALF_LINE);
        Some(Self((half_line + half_line % 2 * FRAME_LINES) / 2))
    }

    pub fn start(self) -> Time {
        Time::LINE * self.0
    }

    pub fn end(self) -> Time {
        self.start() + Time::LINE
    }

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

    /// The subcarrier's polarity at the line's first sample.
    pub fn polarity(self) -> f32 {
        if self.0.is_multiple_of(2) { 1.0 } else { -1.0 }
    }
}

/// Half of a Hamming-windowed low-pass filter, centre tap first, with unit gain.
pub fn low_pass<const N: usize>(cutoff_hz: f64) -> [f32; N] {
    use std::f64::consts::{PI, TAU};
    let omega = TAU * cutoff_hz * Time::SAMPLE.as_seconds();
    let taps: [f64; N] = std::array::from_fn(|index| {
        let k = index as f64;
        let sinc = if index == 0 {
            omega
        } else {
            (omega * k).sin() / k
        };
        sinc * (0.54 + 0.46 * (PI * k / N as f64).cos())
    });
    let gain = 2.0 * taps.iter().sum::<f64>() - taps[0];
    taps.map(|tap| (tap / gain) as f32)
}
