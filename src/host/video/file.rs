//! A video file in whichever format its name asks for.

use super::gif::Gif;
use super::mp4::Mp4;
use super::y4m::Y4m;
use crate::error::{Error, Result};
use crate::host::export::{ending, unwritten};
use crate::video::Picture;
use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

pub struct VideoFile {
    pub path: PathBuf,
    encoder: Encoder,
}

enum Encoder {
    Y4m(Y4m<BufWriter<File>>),
    Gif(Gif<BufWriter<File>>),
    Mp4(Box<Mp4>),
}

impl VideoFile {
    /// The name's ending chooses the format.
    pub fn create(path: &Path) -> Result<Self> {
        let encoder = match ending(path).as_str() {
            "y4m" => Encoder::Y4m(Y4m::new(create_buffered(path)?).map_err(unwritten(path))?),
            "gif" => Encoder::Gif(Gif::new(create_buffered(path)?).map_err(unwritten(path))?),
            "mp4" => Encoder::Mp4(Box::new(Mp4::create(path)?)),
            _ => {
                return Err(Error::in_file(
                    path,
                    "a video's name must end in .y4m, .gif or .mp4",
                ));
            }
        };
        Ok(Self {
            path: path.into(),
            encoder,
        })
    }

    /// Call this once a field. Only MP4 keeps the sound.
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

fn create_buffered(path: &Path) -> Result<BufWriter<File>> {
    let file = File::create(path).map_err(|error| Error::io(path, "written", &error))?;
    Ok(BufWriter::new(file))
}
