//! Writes composite video as a `.tbc` file, with the `.tbc.json` that the ld-decode tools need beside it.

use super::export;
use crate::error::{Error, Result};
use crate::video::ntsc::{BURST_IRE, FRAME_LINES, LINE_SAMPLES, SYNC_IRE, Samples};
use serde_json::json;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

/// A field has this many rows, so the second of a frame ends with one of blanking.
pub const FIELD_ROWS: u64 = 263;
const BLANKING: f32 = 15_360.0;
const CODES_PER_IRE: f32 = 358.4;
/// The first broad pulse is on this line of a field. A stage may have delayed it by a few more.
const BROAD_PULSE_LINE: usize = 3;
const LONGEST_DELAY: usize = 12;

pub struct TbcFile {
    path: PathBuf,
    file: BufWriter<File>,
    /// The first lines, until it is known where the field starts.
    opening: Option<Vec<Samples>>,
    rows: u64,
    last_sample: f32,
}

impl TbcFile {
    pub fn create(path: &Path) -> Result<Self> {
        export::check_writable(path)
            .and(export::check_writable(&path.with_added_extension("json")))?;
        let file =
            BufWriter::new(File::create(path).map_err(|error| Error::io(path, "written", &error))?);
        Ok(Self {
            path: path.into(),
            file,
            opening: Some(Vec::new()),
            rows: 0,
            last_sample: 0.0,
        })
    }

    /// Call for every line from power-on.
    pub fn write(&mut self, samples: &Samples) -> Result<()> {
        let Some(opening) = &mut self.opening else {
            return self.write_row(samples);
        };
        opening.push(*samples);
        let is_broad = samples[100..400]
            .iter()
            .all(|&level| level < SYNC_IRE / 2.0);
        if is_broad || opening.len() > LONGEST_DELAY {
            let delay = if is_broad {
                opening.len().saturating_sub(BROAD_PULSE_LINE + 1)
            } else {
                0
            };
            self.opening
                .take()
                .iter()
                .flatten()
                .skip(delay)
                .try_for_each(|samples| self.write_row(samples))?;
        }
        Ok(())
    }

    fn write_row(&mut self, samples: &Samples) -> Result<()> {
        // Its samples are one later than ours: a cycle starts on the Q axis, not the I.
        let first = std::mem::replace(&mut self.last_sample, samples[LINE_SAMPLES - 1]);
        let level = |x: usize| x.checked_sub(1).map_or(first, |x| samples[x]);
        let row: [_; LINE_SAMPLES] = std::array::from_fn(|x| {
            ((BLANKING + CODES_PER_IRE * level(x) + 0.5) as u16).to_le_bytes()
        });
        self.file
            .write_all(row.as_flattened())
            .map_err(|error| Error::io(&self.path, "written", &error))?;
        self.rows += 1;
        if self.rows % (2 * FIELD_ROWS) == FRAME_LINES {
            self.write_row(&[0.0; _])
        } else {
            Ok(())
        }
    }

    /// Keeps only whole frames.
    pub fn finish(mut self) -> Result<()> {
        let fields = self.rows / (2 * FIELD_ROWS) * 2;
        let length = fields * FIELD_ROWS * 2 * LINE_SAMPLES as u64;
        let closed = self
            .file
            .flush()
            .and_then(|()| self.file.get_ref().set_len(length));
        closed.map_err(|error| Error::io(&self.path, "written", &error))?;
        let field = |index: u64| json!({"seqNo": index + 1, "isFirstField": index.is_multiple_of(2), "fieldPhaseID": index % 4 + 1, "syncConf": 100, "medianBurstIRE": BURST_IRE});
        let parameters = json!({
            "system": "NTSC", "sampleRate": 4.0 * 315e6 / 88.0, "fieldWidth": LINE_SAMPLES, "fieldHeight": FIELD_ROWS,
            "numberOfSequentialFields": fields, "colourBurstStart": 92, "colourBurstEnd": 128, "activeVideoStart": 147,
            "activeVideoEnd": 905, "black16bIre": 18_048, "white16bIre": 51_200, "isSubcarrierLocked": true,
            "isWidescreen": false, "isMapped": false,
        });
        let text = json!({"videoParameters": parameters, "fields": Vec::from_iter((0..fields).map(field))}).to_string();
        export::write(&self.path.with_added_extension("json"), text.as_bytes())
    }
}
