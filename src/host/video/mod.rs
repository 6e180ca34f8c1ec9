//! Streams a tube's pictures, and a speaker's sound, to files.

mod background;
mod formats;

pub use background::VideoWriter;

use super::ffmpeg::{Ffmpeg, file_argument};
use crate::error::{Error, Result};
use crate::video::Picture;
use crate::video::sound::SAMPLE_RATE;
use formats::{Gif, Y4m};
use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use tempfile::TempDir;

pub struct WavFile {
    path: PathBuf,
    writer: hound::WavWriter<BufWriter<File>>,
}

impl WavFile {
    pub fn create(path: &Path) -> Result<Self> {
        let format = hound::WavSpec {
            channels: 1,
            sample_rate: SAMPLE_RATE,
            bits_per_sample: 16,
            sample_format: hound::SampleFormat::Int,
        };
        Ok(Self {
            path: path.into(),
            writer: hound::WavWriter::create(path, format).map_err(unwritten(path))?,
        })
    }

    pub fn write(&mut self, samples: &[f32]) -> Result<()> {
        // The format counts its bytes in 32 bits.
        if self.writer.len() > u32::MAX / 2 - SAMPLE_RATE {
            return Err(Error::in_file(
                &self.path,
                "a WAV file cannot hold more than 12 hours",
            ));
        }
        let written = samples
            .iter()
            .try_for_each(|sample| self.writer.write_sample((sample * 32_767.0) as i16));
        // This brings the header up to date, so that the file is whole however the run ends.
        written
            .and_then(|()| self.writer.flush())
            .map_err(unwritten(&self.path))
    }

    pub fn finish(self) -> Result<()> {
        self.writer.finalize().map_err(unwritten(&self.path))
    }
}

fn unwritten<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> Error {
    move |error| Error::in_file(path, format!("it cannot be written: {error}"))
}

pub struct VideoFile {
    pub path: PathBuf,
    format: Format,
}

enum Format {
    Y4m(Y4m),
    Gif(Gif),
    /// The pictures are coded as they come, in fragments that play even if ffmpeg dies. The sound joins them at the end.
    Mp4 {
        pictures: Y4m,
        ffmpeg: Ffmpeg,
        sound: WavFile,
        scratch: TempDir,
    },
}

impl VideoFile {
    /// The name's ending chooses the format.
    pub fn create(path: &Path) -> Result<Self> {
        let file = || {
            File::create(path)
                .map(BufWriter::new)
                .map_err(|error| Error::io(path, "written", &error))
        };
        let format = match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "y4m" => Format::Y4m(Y4m::new(Box::new(file()?)).map_err(unwritten(path))?),
            "gif" => Format::Gif(Gif::new(file()?).map_err(unwritten(path))?),
            "mp4" => {
                let scratch = TempDir::with_prefix_in(
                    ".overscan",
                    std::path::absolute(path)
                        .map_err(unwritten(path))?
                        .with_file_name(""),
                )
                .map_err(unwritten(path))?;
                let options = "-f yuv4mpegpipe -i - -preset veryfast -crf 18 -colorspace smpte170m -g 60 -movflags +frag_keyframe+empty_moov".split(' ');
                let silent = file_argument(path);
                let mut ffmpeg = Ffmpeg::start(path, |command| {
                    command.args(options).arg(silent).stdin(Stdio::piped())
                })?;
                let pipe = ffmpeg
                    .child
                    .stdin
                    .take()
                    .ok_or_else(|| Error::in_file(path, "ffmpeg took no input"))?;
                let pictures = Y4m::new(Box::new(BufWriter::new(pipe))).map_err(unwritten(path))?;
                Format::Mp4 {
                    pictures,
                    ffmpeg,
                    sound: WavFile::create(&scratch.path().join("sound.wav"))?,
                    scratch,
                }
            }
            _ => {
                return Err(Error::in_file(
                    path,
                    "a video's name must end in .y4m, .gif or .mp4",
                ));
            }
        };
        Ok(Self {
            path: path.into(),
            format,
        })
    }

    /// Call once a field.
    pub fn write(&mut self, picture: &Picture, samples: &[f32]) -> Result<()> {
        match &mut self.format {
            Format::Y4m(y4m) => y4m.write(picture).map_err(unwritten(&self.path)),
            Format::Gif(gif) => gif.write(picture).map_err(unwritten(&self.path)),
            Format::Mp4 {
                pictures,
                ffmpeg,
                sound,
                ..
            } => {
                if let Err(error) = pictures.write(picture) {
                    return ffmpeg
                        .finish(&self.path)
                        .and(Err(unwritten(&self.path)(error)));
                }
                sound.write(samples)
            }
        }
    }

    pub fn finish(self) -> Result<()> {
        let path = &self.path;
        match self.format {
            Format::Y4m(y4m) => y4m.finish().map_err(unwritten(path)),
            Format::Gif(gif) => gif.finish().map_err(unwritten(path)),
            Format::Mp4 {
                pictures,
                mut ffmpeg,
                sound,
                scratch,
            } => {
                let flushed = pictures.finish().map_err(unwritten(path));
                ffmpeg.finish(path).and(flushed).and(sound.finish())?;
                let [sound, whole] =
                    ["sound.wav", "whole.mp4"].map(|name| scratch.path().join(name));
                let inputs = [path, &sound].map(|input| ["-i".into(), file_argument(input)]);
                let options = "-c:v copy -ar 48000 -movflags +faststart".split(' ');
                Ffmpeg::start(path, |command| {
                    command
                        .args(inputs.concat())
                        .args(options)
                        .arg(file_argument(&whole))
                })?
                .finish(path)?;
                std::fs::rename(whole, path).map_err(unwritten(path))
            }
        }
    }
}
