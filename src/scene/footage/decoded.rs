//! Video that ffmpeg decodes.
//!
//! ffmpeg gives one RGBA frame for each NTSC field, at the size that it has on the screen. It follows the file's own
//! matrix, range, field order and timestamps, so a frame rate that varies, as a phone's or a GIF's does, needs no more care.

use super::colour::{Colour, Converter};
use super::probe::{self, Description, ONLY_PICTURES, ONLY_SOUND, PASS_OVER};
use super::reel::{Clip, Rate};
use super::sound::DecodedSound;
use crate::error::{Error, Result};
use crate::host::ffmpeg::Ffmpeg;
use crate::scene::pictures::{self, Size};
use crate::video::sources::Still;
use image::{Rgba, RgbaImage};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Stdio};
use std::sync::Arc;

/// Makes a whole frame of each field of an interlaced frame, and leaves other frames alone.
const SEPARATE_FIELDS: &str = "yadif=mode=send_field:deint=interlaced";
/// That filter refuses pictures with a side shorter than this.
const SHORTEST_INTERLACED_SIDE: u32 = 8;
const SCALER_FLAGS: &str = "bicubic+accurate_rnd+full_chroma_int";

/// What ffmpeg is asked to make of a file.
struct Request {
    filters: String,
    /// The size of the frames that ffmpeg gives.
    size: Size,
    bytes_per_pixel: usize,
    needs_sound: bool,
}

impl Request {
    fn new(description: &Description) -> Self {
        // Scaling before the picture has been put on black would spread the colour of its transparent parts.
        let size = if description.has_alpha {
            description.size
        } else {
            description.size.fitted(description.pixel_aspect)
        };
        let (pixel_format, bytes_per_pixel) = if description.colour == Colour::STANDARD {
            ("rgba", 4)
        } else {
            ("rgba64le", 8)
        };
        let Size { width, height } = size;
        let Rate { frames, seconds } = Rate::NTSC_FIELDS;
        let mut filters = format!(
            "scale={width}:{height}:flags={SCALER_FLAGS},format={pixel_format},fps={frames}/{seconds}"
        );
        let shortest_side = description.size.width.min(description.size.height);
        if !description.has_alpha && shortest_side >= SHORTEST_INTERLACED_SIDE {
            filters = format!("{SEPARATE_FIELDS},{filters}");
        }
        Self {
            filters,
            size,
            bytes_per_pixel,
            needs_sound: description.streams_need_each_other,
        }
    }

    fn frame_bytes(&self) -> usize {
        self.size.width as usize * self.size.height as usize * self.bytes_per_pixel
    }

    fn start(&self, path: &Path) -> Result<Stream> {
        let mut ffmpeg = Ffmpeg::start(path, |command| {
            probe::open(command, path);
            if self.needs_sound {
                command.args(ONLY_SOUND).args(PASS_OVER);
            }
            command
                .args(ONLY_PICTURES)
                .args(["-vf", &self.filters, "-f", "rawvideo", "-"])
                .stdout(Stdio::piped())
        })?;
        let frames = ffmpeg.take_output(path)?;
        Ok(Stream { ffmpeg, frames })
    }
}

struct Stream {
    ffmpeg: Ffmpeg,
    frames: ChildStdout,
}

pub struct DecodedVideo {
    path: PathBuf,
    description: Description,
    request: Request,
    converter: Option<Converter>,
    stream: Stream,
    /// The current frame, as ffmpeg gave it. It is empty until one has been read.
    frame: Vec<u8>,
    /// The next frame is read into this, to be compared with the current one.
    incoming: Vec<u8>,
    /// The current frame's picture, once it has been made. Most frames last for several fields.
    picture: Option<Arc<Still>>,
    has_moved: bool,
}

impl DecodedVideo {
    pub fn open(path: &Path) -> Result<Self> {
        let description = probe::describe(path)?;
        let request = Request::new(&description);
        let converter = match description.colour {
            Colour::STANDARD => None,
            colour => Some(Converter::new(colour)),
        };
        Ok(Self {
            path: path.into(),
            description,
            stream: request.start(path)?,
            request,
            converter,
            frame: Vec::new(),
            incoming: Vec::new(),
            picture: None,
            has_moved: false,
        })
    }

    fn to_srgb(&self) -> RgbaImage {
        let Size { width, height } = self.request.size;
        let mut picture = RgbaImage::new(width, height);
        let Some(converter) = &self.converter else {
            picture.copy_from_slice(&self.frame);
            return picture;
        };
        let (samples, _) = self.frame.as_chunks::<2>();
        let (wide_pixels, _) = samples.as_chunks::<4>();
        for (pixel, wide_pixel) in picture.pixels_mut().zip(wide_pixels) {
            let [red, green, blue, alpha] = wide_pixel.map(u16::from_le_bytes);
            let [red, green, blue] = converter.convert([red, green, blue]);
            *pixel = Rgba([red, green, blue, (alpha >> 8) as u8]);
        }
        picture
    }
}

impl Clip for DecodedVideo {
    fn rate(&self) -> Rate {
        Rate::NTSC_FIELDS
    }

    fn rewind(&mut self) -> Result<()> {
        self.stream = self.request.start(&self.path)?;
        Ok(())
    }

    fn advance(&mut self) -> Result<bool> {
        self.incoming.resize(self.request.frame_bytes(), 0);
        match self.stream.frames.read_exact(&mut self.incoming) {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                self.stream.ffmpeg.finish(&self.path)?;
                return Ok(false);
            }
            Err(error) => return Err(Error::io(&self.path, "read", &error)),
        }
        if self.incoming != self.frame {
            self.has_moved |= !self.frame.is_empty();
            std::mem::swap(&mut self.incoming, &mut self.frame);
            self.picture = None;
        }
        Ok(true)
    }

    fn picture(&mut self) -> Result<Arc<Still>> {
        if let Some(picture) = &self.picture {
            return Ok(picture.clone());
        }
        let mut srgb = self.to_srgb();
        if self.description.has_alpha {
            pictures::put_on_black(&mut srgb);
        }
        let size = self.description.size.fitted(self.description.pixel_aspect);
        let picture = Arc::new(pictures::fit(&srgb, size));
        self.picture = Some(picture.clone());
        Ok(picture)
    }

    fn is_motionless(&self) -> bool {
        !self.has_moved
    }

    fn sound(&self) -> Option<DecodedSound> {
        DecodedSound::of(&self.path, &self.description)
    }
}
