//! Plays a speaker's samples on the host's sound device.
//!
//! The simulation follows the wall clock and the device its own crystal, so the two drift. Playback is stretched by a
//! fraction of a percent to keep a short queue between them.

use crate::error::{Error, Result};
use crate::video::sound::SAMPLE_RATE;
use rodio::{ChannelCount, DeviceSinkBuilder, MixerDeviceSink, SampleRate, Source, cpal};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

/// The queue's intended length, which is 60 ms.
const TARGET_SAMPLES: usize = SAMPLE_RATE as usize * 6 / 100;
/// A queue longer than this is cut back to its intended length.
const MOST_SAMPLES: usize = 5 * TARGET_SAMPLES;
/// A queue shorter than this has run dry, since one step can pass over two samples.
const FEWEST_SAMPLES: usize = 3;
/// How much faster playback runs when the queue is twice its intended length.
const STRETCH: f32 = 0.002;
/// While the queue is dry, each sample is this much of the one before. Fading to silence makes no click.
const FADE: f32 = 0.99;
/// Batches beyond this many are dropped, as happens when the device has gone.
const MOST_BATCHES: usize = 64;

/// The host's default sound device, while it is open.
pub struct Output {
    batches: SyncSender<Vec<f32>>,
    has_gone: Arc<AtomicBool>,
    /// Dropping this closes the device.
    _device: MixerDeviceSink,
}

impl Output {
    pub fn open() -> Result<Self> {
        // Without this, ALSA prints a screenful for every device that it cannot find.
        #[cfg(target_os = "linux")]
        let _quiet = alsa::Output::local_error_handler();

        let has_gone = Arc::new(AtomicBool::new(false));
        let on_error = {
            let has_gone = has_gone.clone();
            move |error: cpal::Error| {
                if ends_the_stream(&error) {
                    has_gone.store(true, Ordering::Relaxed);
                }
            }
        };
        let mut device = DeviceSinkBuilder::from_default_device()
            .map_err(Error::new)?
            .with_error_callback(on_error)
            .open_sink_or_fallback()
            .map_err(Error::new)?;
        device.log_on_drop(false);

        let (sender, receiver) = sync_channel(MOST_BATCHES);
        device.mixer().add(Playback::new(receiver));
        Ok(Self {
            batches: sender,
            has_gone,
            _device: device,
        })
    }

    /// Whether the device has stopped for good, so that it must be opened again.
    pub fn has_gone(&self) -> bool {
        self.has_gone.load(Ordering::Relaxed)
    }

    /// Queues samples, or drops them if the device is not keeping up.
    pub fn play(&self, samples: Vec<f32>) {
        self.batches.try_send(samples).ok();
    }
}

/// Windows reports a change of device as an invalidated stream, where other systems say that the device has gone.
fn ends_the_stream(error: &cpal::Error) -> bool {
    matches!(
        error.kind(),
        cpal::ErrorKind::DeviceNotAvailable | cpal::ErrorKind::StreamInvalidated
    )
}

/// The endless stream of samples that the device's own thread reads.
struct Playback {
    batches: Receiver<Vec<f32>>,
    queue: VecDeque<f32>,
    /// How far the output is between the queue's first two samples.
    fraction: f32,
    /// The queue ran dry, and is filling again.
    is_starved: bool,
    last_sample: f32,
}

impl Playback {
    fn new(batches: Receiver<Vec<f32>>) -> Self {
        Self {
            batches,
            queue: VecDeque::new(),
            fraction: 0.0,
            is_starved: true,
            last_sample: 0.0,
        }
    }

    fn refill(&mut self) {
        self.queue.extend(self.batches.try_iter().flatten());
        if self.queue.len() > MOST_SAMPLES {
            self.queue.drain(..self.queue.len() - TARGET_SAMPLES);
        }
        let needed = if self.is_starved {
            TARGET_SAMPLES
        } else {
            FEWEST_SAMPLES
        };
        self.is_starved = self.queue.len() < needed;
    }

    /// Interpolates one sample, and moves on a little faster or slower to bring the queue to its intended length.
    fn resample(&mut self) -> f32 {
        let sample = self.queue[0] + (self.queue[1] - self.queue[0]) * self.fraction;
        let excess = self.queue.len() as f32 / TARGET_SAMPLES as f32 - 1.0;
        self.fraction += 1.0 + STRETCH * excess;
        self.queue.drain(..self.fraction as usize);
        self.fraction = self.fraction.fract();
        sample
    }
}

impl Iterator for Playback {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        self.refill();
        self.last_sample = if self.is_starved {
            self.last_sample * FADE
        } else {
            self.resample()
        };
        Some(self.last_sample)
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

    /// The test tone's phase step, which is also the most that one of its samples differs from the last.
    const RADIANS_PER_SAMPLE: f64 = 0.1;

    /// Plays a tone on a device that takes `played_per_2000` samples for each 2000 that it is sent.
    fn play_tone(played_per_2000: usize) -> Vec<f32> {
        let (sender, receiver) = sync_channel(MOST_BATCHES);
        let mut playback = Playback::new(receiver);
        let mut tone = (0..).map(|index: u32| (f64::from(index) * RADIANS_PER_SAMPLE).sin() as f32);
        let mut played = Vec::new();
        for _ in 0..3000 {
            sender.send(tone.by_ref().take(2000).collect()).unwrap();
            played.extend(playback.by_ref().take(played_per_2000));
        }
        played
    }

    #[test]
    fn a_tone_plays_without_a_click_though_the_two_clocks_differ_by_500_ppm() {
        for played_per_2000 in [1999, 2001] {
            let played = play_tone(played_per_2000);
            let settled = &played[8000..];

            let largest_step = settled
                .array_windows()
                .map(|[before, after]| (before - after).abs())
                .fold(0.0, f32::max);
            assert!((0.09..0.102).contains(&largest_step));

            for cycle in settled.chunks_exact(64) {
                assert!(cycle.iter().any(|&sample| sample > 0.9));
            }
        }
    }
}
