//! Measures the back porch, which lies between sync and the picture. It shows the blanking level and the colour burst.

use super::history::History;
use crate::video::ntsc::BURST;
use std::ops::Range;

/// The burst's flat middle, in samples after sync's leading edge: six cycles.
const BURST_GATE: Range<usize> = BURST.start + 6..BURST.end - 6;
/// Porches are averaged over this many lines. No older line has any effect, so pictures may be skipped.
const MEMORY: usize = 8;

/// What a back porch shows, in IRE.
#[derive(Clone, Copy, Debug, Default)]
pub struct Porch {
    pub blanking: f32,
    /// The part of the burst that is in phase with the local oscillator's cosine.
    pub burst_cosine: f32,
    /// The part of the burst that is in phase with the local oscillator's sine.
    pub burst_sine: f32,
}

impl Porch {
    /// Measures the sweep whose sync is at the place `sync`. With S-Video, the burst is in `chroma`.
    pub fn measure(video: &History, chroma: Option<&History>, sync: usize) -> Self {
        let levels = mean_cycle(video, sync);
        let burst = match chroma {
            Some(chroma) => mean_cycle(chroma, sync),
            None => levels,
        };
        Self {
            blanking: levels.iter().sum::<f32>() / 4.0,
            burst_cosine: (burst[0] - burst[2]) / 2.0,
            burst_sine: (burst[1] - burst[3]) / 2.0,
        }
    }
}

/// The mean of the samples in the burst's gate, at each of the local oscillator's four phases.
fn mean_cycle(history: &History, sync: usize) -> [f32; 4] {
    let start = sync + BURST_GATE.start;
    let (cycles, _) = history.recall(start)[..BURST_GATE.len()].as_chunks::<4>();
    let mut sums = [0.0; 4];
    for cycle in cycles {
        for (sum, sample) in sums.iter_mut().zip(cycle) {
            *sum += sample;
        }
    }
    sums.rotate_right(start % 4);
    sums.map(|sum| sum * (4.0 / BURST_GATE.len() as f32))
}

/// The latest porches, oldest first.
#[derive(Clone, Debug, Default)]
pub struct RecentPorches {
    porches: [Porch; MEMORY],
}

impl RecentPorches {
    pub fn push(&mut self, porch: Porch) {
        self.porches.rotate_left(1);
        self.porches[MEMORY - 1] = porch;
    }

    /// Their mean, which is steadier under noise than any one of them.
    pub fn mean(&self) -> Porch {
        let mean_of =
            |part: fn(&Porch) -> f32| self.porches.iter().map(part).sum::<f32>() / MEMORY as f32;
        Porch {
            blanking: mean_of(|porch| porch.blanking),
            burst_cosine: mean_of(|porch| porch.burst_cosine),
            burst_sine: mean_of(|porch| porch.burst_sine),
        }
    }
}
