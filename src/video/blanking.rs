//! Lines with no picture: only their sync pulses and colour burst. The encoder and the tape player build on these.
//!
//! A field opens with three lines of narrow equalising pulses, three of broad pulses, which are the vertical sync, and
//! three more of equalising pulses. These come twice a line, so that the two fields of a frame look alike to a
//! receiver although they start half a line apart. Every other line has one ordinary pulse, and a burst.

use super::ntsc::{
    BROAD_PULSE_HALF_LINE, BURST, BURST_IRE, FRAME_LINES, LINE_SAMPLES, Line, SYNC_EDGE, SYNC_IRE,
    Samples,
};
use super::simd::Aligned;
use crate::time::Time;
use std::f32::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

/// The samples that an edge takes to go from 10% to 90%.
const SYNC_RISE: f32 = 2.0;
const BURST_RISE: f32 = 4.3;

/// What starts a half line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pulse {
    Equalising,
    Broad,
    /// Line sync at the start of a line, and nothing in the middle of one.
    Ordinary,
}

impl Pulse {
    const ALL: [Self; 3] = [Self::Equalising, Self::Broad, Self::Ordinary];

    fn at(half_line: u32) -> Self {
        let group = half_line % FRAME_LINES as u32 / BROAD_PULSE_HALF_LINE;
        match group {
            0 | 2 => Self::Equalising,
            1 => Self::Broad,
            _ => Self::Ordinary,
        }
    }

    fn width_samples(self) -> f32 {
        let width = match self {
            Self::Equalising => Time::from_ns(2300),
            Self::Broad => Time::from_ns(27_100),
            Self::Ordinary => Time::from_ns(4700),
        };
        width.0 as f32 / Time::SAMPLE.0 as f32
    }
}

/// One kind of line, with its subcarrier in each polarity.
struct Polarities {
    positive: Aligned<Samples>,
    negative: Aligned<Samples>,
}

/// Every kind of line, by its first pulse and then its second.
static KINDS: LazyLock<[[Polarities; 3]; 3]> = LazyLock::new(|| {
    Pulse::ALL.map(|first| {
        Pulse::ALL.map(|second| Polarities {
            positive: Aligned(draw(first, second, 1.0)),
            negative: Aligned(draw(first, second, -1.0)),
        })
    })
});

/// A line with no picture. Half the sum of its two forms is its sync alone, and half their difference is its burst.
pub struct BlankLine {
    pub samples: &'static Samples,
    pub with_inverted_burst: &'static Samples,
}

pub fn blank_line(line: Line) -> BlankLine {
    let first = Pulse::at(line.half_line());
    let second = Pulse::at(line.half_line() + 1);
    let kind = &KINDS[first as usize][second as usize];
    let Aligned(positive) = &kind.positive;
    let Aligned(negative) = &kind.negative;
    if line.polarity() > 0.0 {
        BlankLine {
            samples: positive,
            with_inverted_burst: negative,
        }
    } else {
        BlankLine {
            samples: negative,
            with_inverted_burst: positive,
        }
    }
}

fn draw(first: Pulse, second: Pulse, polarity: f32) -> Samples {
    std::array::from_fn(|sample| {
        let after_sync = sample as f32 - SYNC_EDGE;
        let mut level = SYNC_IRE * gate(after_sync, first.width_samples(), SYNC_RISE);
        if second != Pulse::Ordinary {
            let after_middle = after_sync - LINE_SAMPLES as f32 / 2.0;
            level += SYNC_IRE * gate(after_middle, second.width_samples(), SYNC_RISE);
        }
        if first == Pulse::Ordinary {
            let envelope = gate(
                after_sync - BURST.start as f32,
                BURST.len() as f32,
                BURST_RISE,
            );
            let subcarrier = (FRAC_PI_2 * (after_sync % 4.0)).sin();
            level -= polarity * BURST_IRE * envelope * subcarrier;
        }
        level
    })
}

/// Is 1 while `time` is between 0 and `width`, and 0 outside, with raised-cosine edges. All are in samples.
fn gate(time: f32, width: f32, rise: f32) -> f32 {
    /// The share of a raised-cosine edge that lies between 10% and 90%.
    const RISE_SHARE: f32 = 0.59;
    let step = |time: f32| {
        let progress = (RISE_SHARE * time / rise).clamp(-0.5, 0.5);
        0.5 + 0.5 * (PI * progress).sin()
    };
    step(time) - step(time - width)
}
