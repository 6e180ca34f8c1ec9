//! A video's own sound, which ffmpeg decodes to one channel at the rate of the sound beside each line.
//!
//! Samples are numbered from the start of the video, by the file's own timestamps. Sound that starts late, or that has
//! gaps, is therefore still in step with the pictures.

use super::probe::{self, Description, ONLY_PICTURES, ONLY_SOUND, PASS_OVER};
use crate::error::{Error, Result};
use crate::host::ffmpeg::Ffmpeg;
use crate::video::sound::SAMPLE_RATE;
use std::collections::VecDeque;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Command, Stdio};

/// The latest ten seconds are kept. Going further back means decoding the sound again from its start.
const KEPT_SAMPLES: usize = 10 * SAMPLE_RATE as usize;
const BLOCK_BYTES: usize = 8192;
/// ffmpeg fills or trims the sound once it is this many seconds from its timestamps.
const LARGEST_DRIFT_S: f64 = 0.025;
const FULL_SCALE: f32 = i16::MAX as f32;

/// Nothing is decoded until a sample is asked for.
pub struct DecodedSound {
    path: PathBuf,
    needs_pictures: bool,
    decoding: Option<Decoding>,
}

/// One pass through the sound.
struct Decoding {
    ffmpeg: Ffmpeg,
    output: ChildStdout,
    has_ended: bool,
    /// The number of the sound's first sample.
    start: u64,
    /// The number of the first sample in `kept`.
    first_kept: u64,
    kept: VecDeque<i16>,
}

impl DecodedSound {
    /// Gives nothing for a silent video.
    pub fn of(path: &Path, description: &Description) -> Option<Self> {
        description.has_sound.then(|| Self {
            path: path.into(),
            needs_pictures: description.streams_need_each_other,
            decoding: None,
        })
    }

    /// Fills `samples` from the sample numbered `first`, with silence where there is no sound.
    ///
    /// Returns whether the sound lasts to the last of them.
    pub fn read(&mut self, first: u64, samples: &mut [f32]) -> Result<bool> {
        let mut decoding = match self.decoding.take() {
            Some(decoding) if decoding.can_give(first) => decoding,
            Some(decoding) => self.decode(decoding.start)?,
            None => self.decode(self.find_start()?)?,
        };
        let end = first + samples.len() as u64;
        while decoding.end() < end && !decoding.has_ended {
            decoding.read_block(&self.path)?;
        }
        for (number, sample) in (first..).zip(samples) {
            *sample = decoding.sample(number);
        }
        let lasts = decoding.end() >= end;
        self.decoding = Some(decoding);
        Ok(lasts)
    }

    fn decode(&self, start: u64) -> Result<Decoding> {
        let filter = format!("aresample={SAMPLE_RATE}:async=1:min_hard_comp={LARGEST_DRIFT_S}");
        let mut ffmpeg = Ffmpeg::start(&self.path, |command| {
            self.read_sound(command, &[])
                .args(["-af", &filter, "-ac", "1", "-f", "s16le", "-"])
                .stdout(Stdio::piped())
        })?;
        Ok(Decoding {
            output: ffmpeg.take_output(&self.path)?,
            ffmpeg,
            has_ended: false,
            start,
            first_kept: start,
            kept: VecDeque::new(),
        })
    }

    /// Asks when the sound starts.
    ///
    /// ffmpeg could put silence in front of it, but would do so again wherever the number of channels changes.
    fn find_start(&self) -> Result<u64> {
        let mut ffmpeg = Ffmpeg::start(&self.path, |command| {
            command.args(["-nostats", "-v", "info"]);
            self.read_sound(command, &["-frames:v", "1"])
                .args("-af ashowinfo -frames:a 1 -f null -".split(' '))
        })?;
        // If the sound cannot be decoded, decoding it will say why.
        ffmpeg.finish(&self.path).ok();
        let seconds = first_time(&ffmpeg.messages()).unwrap_or(0.0);
        Ok((seconds * f64::from(SAMPLE_RATE)).round() as u64)
    }

    /// Adds the arguments that come before those of the sound's output. `limit` says how many pictures to pass over.
    fn read_sound<'a>(&self, command: &'a mut Command, limit: &[&str]) -> &'a mut Command {
        probe::open(command, &self.path);
        if self.needs_pictures {
            command.args(ONLY_PICTURES).args(limit).args(PASS_OVER);
        }
        command.args(ONLY_SOUND)
    }
}

impl Decoding {
    fn can_give(&self, number: u64) -> bool {
        number >= self.first_kept || self.first_kept == self.start
    }

    /// The number of the sample that will be decoded next.
    fn end(&self) -> u64 {
        self.first_kept + self.kept.len() as u64
    }

    fn sample(&self, number: u64) -> f32 {
        let Some(index) = number.checked_sub(self.first_kept) else {
            return 0.0;
        };
        match self.kept.get(index as usize) {
            Some(&sample) => f32::from(sample) / FULL_SCALE,
            None => 0.0,
        }
    }

    fn read_block(&mut self, path: &Path) -> Result<()> {
        let mut bytes = Vec::with_capacity(BLOCK_BYTES);
        (&mut self.output)
            .take(BLOCK_BYTES as u64)
            .read_to_end(&mut bytes)
            .map_err(|error| Error::io(path, "read", &error))?;
        let (samples, _) = bytes.as_chunks();
        self.kept
            .extend(samples.iter().map(|&sample| i16::from_le_bytes(sample)));

        let excess = self.kept.len().saturating_sub(KEPT_SAMPLES);
        self.kept.drain(..excess);
        self.first_kept += excess as u64;

        if bytes.len() < BLOCK_BYTES {
            self.has_ended = true;
            if let Err(error) = self.ffmpeg.finish(path) {
                let cause = format!("its sound cannot be read: {}", error.cause());
                return Err(Error::in_file(path, cause));
            }
        }
        Ok(())
    }
}

/// The time that `ashowinfo` gives for the first samples, in a word such as `pts_time:0.5`.
fn first_time(log: &str) -> Option<f64> {
    log.lines()
        .filter(|line| line.starts_with("[Parsed_ashowinfo"))
        .flat_map(str::split_whitespace)
        .find_map(|word| word.strip_prefix("pts_time:")?.parse().ok())
}
