//! Writes video with sound as MP4, through ffmpeg.
//!
//! The pictures are coded as they come, in fragments that play even if ffmpeg dies. The sound waits in a scratch
//! folder, and joins them at the end.

use super::settings::Settings;
use super::wav::WavFile;
use super::y4m::Y4m;
use crate::error::{Error, Result};
use crate::host::export::unwritten;
use crate::host::ffmpeg::{Ffmpeg, H264Encoder, file_argument};
use crate::host::guard::{self, Output};
use crate::host::identity::{folder_of, resolve};
use crate::host::stream::remove_if_empty;
use crate::video::Picture;
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, Stdio};
use tempfile::TempDir;

const PICTURE_INPUT: &str = "-f yuv4mpegpipe -i -";
const PICTURE_OPTIONS: &str =
    "-colorspace smpte170m -color_range tv -g 60 -movflags +frag_keyframe+empty_moov";
const JOINING_OPTIONS: &str = "-c:v copy -ar 48000 -movflags +faststart";
/// The names of the files in the scratch folder.
const SOUND_FILE: &str = "sound.wav";
const JOINED_FILE: &str = "whole.mp4";

pub struct Mp4 {
    path: PathBuf,
    pictures: Y4m<BufWriter<ChildStdin>>,
    ffmpeg: Ffmpeg,
    sound: WavFile,
    /// The folder is beside the video, so that the joined file can be renamed into place.
    scratch: TempDir,
}

impl Mp4 {
    pub fn create(path: &Path, settings: Settings) -> Result<Self> {
        guard::check(path, Output::SeekingStream)?;
        let encoder = H264Encoder::find(path)?;
        let scratch = TempDir::with_prefix_in(".overscan", folder_of(&resolve(path)))
            .map_err(unwritten(path))?;
        let sound = WavFile::create(&scratch.path().join(SOUND_FILE))?;

        let mut ffmpeg = Ffmpeg::start(path, |command| {
            command
                .args(PICTURE_INPUT.split(' '))
                .args(encoder.arguments(settings.effort))
                .args(PICTURE_OPTIONS.split(' '))
                .arg(file_argument(path))
                .stdin(Stdio::piped())
        })?;
        let Some(pipe) = ffmpeg.child.stdin.take() else {
            return Err(Error::in_file(path, "ffmpeg took no input"));
        };
        Ok(Self {
            path: path.into(),
            pictures: Y4m::new(BufWriter::new(pipe), settings).map_err(unwritten(path))?,
            ffmpeg,
            sound,
            scratch,
        })
    }

    pub fn write(&mut self, picture: &Picture, sound: &[f32]) -> Result<()> {
        if let Err(error) = self.pictures.write(picture) {
            // The pipe breaks when ffmpeg fails, and ffmpeg's own message says why.
            self.ffmpeg.finish(&self.path)?;
            return Err(unwritten(&self.path)(error));
        }
        self.sound.write(sound)
    }

    pub fn finish(mut self) -> Result<()> {
        let flushed = self.pictures.finish();
        let coded = self.ffmpeg.finish(&self.path);
        remove_if_empty(&self.path);
        coded?;
        flushed.map_err(unwritten(&self.path))?;
        self.sound.finish()?;
        add_sound(&self.path, self.scratch.path())
    }
}

/// Replaces the silent video at `path` with one that has the sound in `scratch`.
fn add_sound(path: &Path, scratch: &Path) -> Result<()> {
    let joined = scratch.join(JOINED_FILE);
    let mut ffmpeg = Ffmpeg::start(path, |command| {
        command
            .arg("-i")
            .arg(file_argument(path))
            .arg("-i")
            .arg(file_argument(&scratch.join(SOUND_FILE)))
            .args(JOINING_OPTIONS.split(' '))
            .arg(file_argument(&joined))
    })?;
    ffmpeg.finish(path)?;
    std::fs::rename(joined, resolve(path)).map_err(unwritten(path))
}
