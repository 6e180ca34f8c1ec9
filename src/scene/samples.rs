//! Files of raw composite video, at four times the subcarrier. Their levels are measured, since no header gives them.

use super::files;
use crate::error::{Error, Result};
use crate::host::tbc::FIELD_ROWS;
use crate::video::ntsc::{FRAME_LINES, LINE_SAMPLES, Line, Recording, SYNC_IRE, Samples};
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

pub const ENDINGS: [&str; 3] = ["s16", "u16", "tbc"];
/// Noise is averaged over this many samples while sync is looked for.
const SMOOTHING: usize = 16;

/// It is read a line at a time, and goes round for ever.
pub struct SampleFile {
    file: Mutex<File>,
    is_signed: bool,
    rows_per_frame: u64,
    /// Those that are played. A whole number of frames keeps sync where it goes round.
    lines: u64,
    blanking: f32,
    ire_per_code: f32,
}

impl SampleFile {
    pub fn open(path: &Path) -> Result<Self> {
        let ending = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let (file, length) = files::open(path)?;
        if !ENDINGS.contains(&ending.as_str()) {
            return Err(Error::in_file(
                path,
                "its name must end in .s16, .u16 or .tbc, to say how its samples are stored",
            ));
        }
        let rows_per_frame = if ending == "tbc" {
            2 * FIELD_ROWS
        } else {
            FRAME_LINES
        };
        let frames = length / (2 * LINE_SAMPLES as u64 * rows_per_frame);
        if frames == 0 {
            let cause = format!(
                "it has {} samples, and one frame takes {}",
                length / 2,
                LINE_SAMPLES as u64 * rows_per_frame
            );
            return Err(Error::in_file(path, cause));
        }
        // Colour comes round in two frames.
        let lines = FRAME_LINES * (frames & !1).max(1);
        let raw = Self {
            file: file.into(),
            is_signed: ending == "s16",
            rows_per_frame,
            lines,
            blanking: 0.0,
            ire_per_code: 1.0,
        };
        let mut codes = Vec::new();
        for line in 0..FRAME_LINES {
            let mut samples = [0.0; _];
            raw.read(Line(line), &mut samples);
            codes.extend(&samples[..LINE_SAMPLES]);
        }
        let cause = "there is no NTSC sync in it; it must be 16-bit little-endian samples at 14,318,182 Hz, with sync lowest";
        let (tip, blanking) = find_levels(&codes).ok_or_else(|| Error::in_file(path, cause))?;
        Ok(Self {
            blanking,
            ire_per_code: SYNC_IRE / (tip - blanking),
            ..raw
        })
    }

    pub fn fields(&self) -> u64 {
        2 * self.lines / FRAME_LINES
    }
}

/// Those of sync's tip and of blanking.
fn find_levels(codes: &[f32]) -> Option<(f32, f32)> {
    let mean = |codes: &[f32]| codes.iter().sum::<f32>() / codes.len() as f32;
    let percentile = |values: &mut Vec<f32>, percent: usize| {
        let rank = values.len() * percent / 100;
        *values.select_nth_unstable_by(rank, f32::total_cmp).1
    };
    // Sync is the lowest 8% of the signal, and the porches are the next.
    let smooth: Vec<_> = codes.windows(SMOOTHING).map(mean).collect();
    let mut sorted = smooth.clone();
    let slice = (percentile(&mut sorted, 3) + percentile(&mut sorted, 14)) / 2.0;
    let (mut tips, mut porches, mut at) = (Vec::new(), Vec::new(), SMOOTHING / 2);
    for run in smooth.chunk_by(|a, b| (*a < slice) == (*b < slice)) {
        // Line sync is 67 samples long, and the burst after it has no mean.
        if let Some(line) = codes
            .get(at..at + 120)
            .filter(|_| run[0] < slice && (56..80).contains(&run.len()))
        {
            tips.push(mean(&line[16..52]));
            porches.push(mean(&line[80..108]));
        }
        at += run.len();
    }
    let is_ntsc = (400..=FRAME_LINES as usize).contains(&tips.len());
    is_ntsc
        .then(|| (percentile(&mut tips, 50), percentile(&mut porches, 50)))
        .filter(|(tip, blanking)| tip < blanking)
}

impl Recording for SampleFile {
    /// What cannot be read is blank.
    fn read(&self, line: Line, out: &mut Samples) {
        let (line, mut bytes) = (line.0 % self.lines, [[0; 2]; LINE_SAMPLES]);
        let row = line / FRAME_LINES * self.rows_per_frame + line % FRAME_LINES;
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let read = file
            .seek(SeekFrom::Start(2 * LINE_SAMPLES as u64 * row))
            .and_then(|_| file.read_exact(bytes.as_flattened_mut()));
        for (level, bytes) in out.iter_mut().zip(bytes) {
            let code = if self.is_signed {
                f32::from(i16::from_le_bytes(bytes))
            } else {
                f32::from(u16::from_le_bytes(bytes))
            };
            *level = if read.is_ok() {
                (code - self.blanking) * self.ire_per_code
            } else {
                0.0
            };
        }
    }
}
