//! The decoder's delay line: a ring of the latest samples.

use crate::time::Time;
use crate::video::ntsc::{LINE_SAMPLES, Line, Samples};

/// Samples are kept for the sweep that just ended, which may have begun two lines ago, and the two lines above it.
///
/// The length is whole cycles of the subcarrier, so a place in the ring also tells the local oscillator's phase.
const LENGTH: usize = 4608;

/// The ring's first line of samples is repeated after its end, so that any line can be read without wrapping.
#[derive(Clone, Debug)]
pub struct History {
    samples: Box<[f32; LENGTH + LINE_SAMPLES]>,
}

impl Default for History {
    fn default() -> Self {
        Self {
            samples: Box::new([0.0; _]),
        }
    }
}

impl History {
    /// The place in the ring of the sample that is nearest to a time.
    pub fn place_of(time: Time) -> usize {
        let sample = (time + Time::SAMPLE / 2).0 / Time::SAMPLE.0;
        (sample % LENGTH as u64) as usize
    }

    pub fn remember(&mut self, line: Line, samples: &Samples) {
        let start = (line.first_sample() % LENGTH as u64) as usize;
        let end = start + LINE_SAMPLES;
        self.samples[start..end].copy_from_slice(&samples[..LINE_SAMPLES]);
        if end > LENGTH {
            self.samples.copy_within(LENGTH..end, 0);
        } else if start < LINE_SAMPLES {
            self.samples
                .copy_within(start..LINE_SAMPLES, LENGTH + start);
        }
    }

    /// One line's worth of samples, starting at `place`.
    pub fn recall(&self, place: usize) -> &[f32] {
        &self.samples[place % LENGTH..][..LINE_SAMPLES]
    }

    /// The same as [`recall`](Self::recall), but one line earlier.
    pub fn recall_above(&self, place: usize) -> &[f32] {
        self.recall(place + LENGTH - LINE_SAMPLES)
    }

    /// The same as [`recall`](Self::recall), but one line later.
    pub fn recall_below(&self, place: usize) -> &[f32] {
        self.recall(place + LINE_SAMPLES)
    }
}
