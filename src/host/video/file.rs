//! A video file in whichever format its name asks for.

use super::gif::Gif;
use super::mp4::Mp4;
use super::settings::Settings;
use super::y4m::Y4m;
use crate::error::{Error, Result};
use crate::host::export::unwritten;
use crate::host::guard::{Guard, Output};
use crate::host::stream::Stream;
use crate::video::Picture;
use std::path::{Path, PathBuf};

pub struct VideoFile {
    pub path: PathBuf,
    encoder: Encoder,
}

enum Encoder {
    Y4m(Y4m<Stream>),
    Gif(Gif<Stream>),
    Mp4(Box<Mp4>),
}

enum Format {
    Y4m,
    Gif,
    Mp4,
}

impl Format {
    /// The name's ending chooses the format.
    fn of(path: &Path) -> Result<Self> {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        match ending.to_str() {
            Some("y4m") => Ok(Self::Y4m),
            Some("gif") => Ok(Self::Gif),
            Some("mp4") => Ok(Self::Mp4),
            _ => Err(Error::in_file(
                path,
                "a video's name must end in .y4m, .gif or .mp4",
            )),
        }
    }
}

impl VideoFile {
    /// Whether a video with this name keeps its sound.
    pub fn has_sound(path: &Path) -> bool {
        matches!(Format::of(path), Ok(Format::Mp4))
    }

    /// Checks the name's ending, and asks the guard about the file.
    pub fn admit(path: &Path, guard: &mut Guard) -> Result<()> {
        let format = Format::of(path);
        let output = match format {
            Ok(Format::Mp4) => Output::SeekingStream,
            _ => Output::Stream,
        };
        // The guard speaks first, since "it is a tape" says more than a complaint about the ending.
        guard.admit(path, output)?;
        format?;
        Ok(())
    }

    pub fn create(path: &Path) -> Result<Self> {
        Self::create_with(path, Settings::default())
    }

    pub fn create_with(path: &Path, settings: Settings) -> Result<Self> {
        let encoder = match Format::of(path)? {
            Format::Y4m => {
                Encoder::Y4m(Y4m::new(Stream::create(path)?, settings).map_err(unwritten(path))?)
            }
            Format::Gif => {
                Encoder::Gif(Gif::new(Stream::create(path)?, settings).map_err(unwritten(path))?)
            }
            Format::Mp4 => Encoder::Mp4(Box::new(Mp4::create(path, settings)?)),
        };
        Ok(Self {
            path: path.into(),
            encoder,
        })
    }

    /// Call this as often as the file's cadence says. Only MP4 keeps the sound.
    pub fn write(&mut self, picture: &Picture, sound: &[f32]) -> Result<()> {
        match &mut self.encoder {
            Encoder::Y4m(y4m) => y4m.write(picture).map_err(unwritten(&self.path)),
            Encoder::Gif(gif) => gif.write(picture).map_err(unwritten(&self.path)),
            Encoder::Mp4(mp4) => mp4.write(picture, sound),
        }
    }

    pub fn finish(self) -> Result<()> {
        match self.encoder {
            Encoder::Y4m(y4m) => y4m.finish().map_err(unwritten(&self.path)),
            Encoder::Gif(gif) => gif.finish().map_err(unwritten(&self.path)),
            Encoder::Mp4(mp4) => mp4.finish(),
        }
    }
}
