//! Plays a speaker's samples on the host's sound device.
//!
//! The simulation follows the wall clock and the device its own crystal, so the two drift. Playback is stretched by a
//! fraction of a percent to keep a short queue between them.

use crate::video::sound::SAMPLE_RATE;
use rodio::{ChannelCount, DeviceSinkBuilder, MixerDeviceSink, SampleRate, Source, cpal};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

/// The queue's intended length: 60 ms.
const TARGET: usize = SAMPLE_RATE as usize * 6 / 100;
/// Batches beyond this many are dropped, as when the device has gone.
const BATCHES: usize = 64;

pub struct Output {
    batches: SyncSender<Vec<f32>>,
    has_gone: Arc<AtomicBool>,
    _device: MixerDeviceSink,
}

impl Output {
    pub fn open() -> Result<Self, String> {
        // Without this, ALSA prints a screenful for every device that it cannot find.
        #[cfg(target_os = "linux")]
        let _quiet = alsa::Output::local_error_handler();
        let has_gone = Arc::<AtomicBool>::default();
        let flag = has_gone.clone();
        let on_error = move |error: cpal::Error| {
            _ = flag.fetch_or(
                error.kind() == cpal::ErrorKind::DeviceNotAvailable,
                Ordering::Relaxed,
            )
        };
        let opened = DeviceSinkBuilder::from_default_device()
            .and_then(|device| device.with_error_callback(on_error).open_sink_or_fallback());
        let mut device = opened.map_err(|error| error.to_string())?;
        device.log_on_drop(false);
        let (batches, playback) = Playback::new();
        device.mixer().add(playback);
        Ok(Self {
            batches,
            has_gone,
            _device: device,
        })
    }

    pub fn has_gone(&self) -> bool {
        self.has_gone.load(Ordering::Relaxed)
    }

    pub fn play(&self, samples: Vec<f32>) {
        _ = self.batches.try_send(samples);
    }
}

struct Playback {
    batches: Receiver<Vec<f32>>,
    queue: VecDeque<f32>,
    /// How far the output is between the queue's first two samples.
    fraction: f32,
    /// The queue ran dry, and is filling again.
    starved: bool,
    last: f32,
}

impl Playback {
    fn new() -> (SyncSender<Vec<f32>>, Self) {
        let (sender, batches) = sync_channel(BATCHES);
        (
            sender,
            Self {
                batches,
                queue: VecDeque::new(),
                fraction: 0.0,
                starved: true,
                last: 0.0,
            },
        )
    }
}

impl Iterator for Playback {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        self.queue.extend(self.batches.try_iter().flatten());
        if self.queue.len() > 5 * TARGET {
            self.queue.drain(..self.queue.len() - TARGET);
        }
        self.starved = self.queue.len() < if self.starved { TARGET } else { 3 };
        if self.starved {
            self.last *= 0.99; // Fading to silence makes no click.
        } else {
            self.last = self.queue[0] + (self.queue[1] - self.queue[0]) * self.fraction;
            self.fraction += 1.0 + 0.002 * (self.queue.len() as f32 / TARGET as f32 - 1.0);
            self.queue.drain(..self.fraction as usize);
            self.fraction = self.fraction.fract();
        }
        Some(self.last)
    }
}

impl Source for Playback {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::MIN
    }

    fn sample_rate(&self) -> SampleRate {
        const { SampleRate::new(SAMPLE_RATE).unwrap() }
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_plays_without_a_click_though_the_two_clocks_differ_by_500_ppm() {
        for played_per_2000 in [1999, 2001] {
            let (sender, mut playback) = Playback::new();
            let mut tone = (0..).map(|index: u32| (f64::from(index) * 0.1).sin() as f32);
            let mut played = Vec::new();
            for _ in 0..3000 {
                sender.send(tone.by_ref().take(2000).collect()).unwrap();
                played.extend(playback.by_ref().take(played_per_2000));
            }
            let steps = played[8000..].array_windows().map(|[a, b]| (a - b).abs());
            assert!((0.09..0.102).contains(&steps.fold(0.0, f32::max)));
            assert!(
                played[8000..]
                    .chunks_exact(64)
                    .all(|cycle| cycle.iter().any(|&sample| sample > 0.9))
            );
        }
    }
}
