//! Video that ffmpeg decodes.
//!
//! ffmpeg gives an RGBA frame for each NTSC field or frame, at the size that it has on the screen. It follows the file's own
//! matrix, range, field order and timestamps, so a frame rate that varies, as a phone's or a GIF's does, needs no more care.

use super::colour::{Colour, Converter};
use super::probe::{self, Description, ONLY_PICTURES, ONLY_SOUND, PASS_OVER};
use super::reel::{Clip, Rate};
use super::sound::DecodedSound;
use crate::error::{Error, Result};
use crate::host::ffmpeg::Ffmpeg;
use crate::scene::pictures::{self, Fit, Placement, Size};
use crate::time::Time;
use crate::video::sources::Still;
use image::RgbaImage;
use std::borrow::Cow;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Stdio};
use std::sync::Arc;

/// Makes a whole frame of each field of an interlaced frame, and leaves other frames alone.
const SEPARATE_FIELDS: &str = "yadif=mode=send_field:deint=interlaced";
/// That filter refuses pictures with a side shorter than this.
const SHORTEST_INTERLACED_SIDE: u32 = 8;
const EXACT_SCALER: &str = "bicubic+accurate_rnd+full_chroma_int";
/// This takes a fifth of the time. Its colour is coarser, but a tape keeps less of that still.
const QUICK_SCALER: &str = "bicubic";
/// Each of a decoder's threads holds whole frames, and ffmpeg would start one for each processor. These few keep up with
/// a tape.
const FEW_THREADS: [&str; 2] = ["-threads", "2"];

/// What the pictures are for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Showing,
    /// Only what survives a tape is worth the time.
    Taping,
}

/// What ffmpeg is asked to make of a file.
struct Request {
    purpose: Purpose,
    filters: String,
    rate: Rate,
    /// The size of the frames that ffmpeg gives.
    size: Size,
    bytes_per_pixel: usize,
    needs_sound: bool,
}

impl Request {
    fn new(description: &Description, fit: Fit, purpose: Purpose) -> Self {
        let whole = description.size;
        let mut filters = Vec::new();
        let mut size = whole;
        // Scaling before the picture has been put on black would spread the colour of its transparent parts.
        if !description.has_alpha {
            if whole.width.min(whole.height) >= SHORTEST_INTERLACED_SIDE {
                filters.push(SEPARATE_FIELDS.to_owned());
            }
            let Placement { kept, scaled } = fit.place(whole, description.pixel_aspect);
            if kept != whole {
                filters.push(crop_filter(whole, kept));
            }
            size = scaled;
        }

        let (pixel_format, bytes_per_pixel) = if description.colour == Colour::STANDARD {
            ("rgba", 4)
        } else {
            ("rgba64le", 8)
        };
        let scaler = match purpose {
            Purpose::Showing => EXACT_SCALER,
            Purpose::Taping => QUICK_SCALER,
        };
        let Size { width, height } = size;
        filters.push(format!("scale={width}:{height}:flags={scaler}"));
        filters.push(format!("format={pixel_format}"));

        let is_fluid = description.is_interlaced
            || description.frame_rate.is_some_and(Rate::needs_every_field);
        let rate = if purpose == Purpose::Taping && !is_fluid {
            Rate::NTSC_FRAMES
        } else {
            Rate::NTSC_FIELDS
        };
        filters.push(format!("fps={}/{}", rate.frames, rate.seconds));
        Self {
            purpose,
            filters: filters.join(","),
            rate,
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
            if self.purpose == Purpose::Taping {
                command.args(FEW_THREADS);
            }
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

/// Keeps the middle of the picture. It is given in shares, because a video's size may change part of the way through.
fn crop_filter(whole: Size, kept: Size) -> String {
    let width = format!("ceil(iw*{}/{})", kept.width, whole.width);
    let height = format!("ceil(ih*{}/{})", kept.height, whole.height);
    format!("crop={width}:{height}:exact=1")
}

struct Stream {
    ffmpeg: Ffmpeg,
    frames: ChildStdout,
}

pub struct DecodedVideo {
    path: PathBuf,
    description: Description,
    fit: Fit,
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
    pub fn open(path: &Path, fit: Fit) -> Result<Self> {
        Self::start(path, fit, Purpose::Showing)
    }

    /// This is quicker, and gives a picture for every field only if the video moves that often.
    pub fn open_for_tape(path: &Path, fit: Fit) -> Result<Self> {
        Self::start(path, fit, Purpose::Taping)
    }

    fn start(path: &Path, fit: Fit, purpose: Purpose) -> Result<Self> {
        let description = probe::describe(path)?;
        let request = Request::new(&description, fit, purpose);
        let converter = match description.colour {
            Colour::STANDARD => None,
            colour => Some(Converter::new(colour)),
        };
        Ok(Self {
            path: path.into(),
            description,
            fit,
            stream: request.start(path)?,
            request,
            converter,
            frame: Vec::new(),
            incoming: Vec::new(),
            picture: None,
            has_moved: false,
        })
    }

    /// The current frame as 8-bit sRGB with alpha.
    fn to_srgb(&self) -> Cow<'_, [u8]> {
        let Some(converter) = &self.converter else {
            return Cow::Borrowed(&self.frame);
        };
        let (samples, _) = self.frame.as_chunks::<2>();
        let (wide_pixels, _) = samples.as_chunks::<4>();
        let mut bytes = Vec::with_capacity(samples.len());
        for wide_pixel in wide_pixels {
            let [red, green, blue, alpha] = wide_pixel.map(u16::from_le_bytes);
            let [red, green, blue] = converter.convert([red, green, blue]);
            bytes.extend([red, green, blue, (alpha >> 8) as u8]);
        }
        Cow::Owned(bytes)
    }

    fn to_still(&self) -> Still {
        let size = self.request.size;
        if !self.description.has_alpha {
            return pictures::centre(&self.to_srgb(), size);
        }
        let mut picture = RgbaImage::new(size.width, size.height);
        picture.copy_from_slice(&self.to_srgb());
        pictures::put_on_black(&mut picture);
        pictures::fit(&picture, self.description.pixel_aspect, self.fit)
    }
}

impl Clip for DecodedVideo {
    fn rate(&self) -> Rate {
        self.request.rate
    }

    fn stated_length(&self) -> Option<Time> {
        self.description.length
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
        let picture = Arc::new(self.to_still());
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
