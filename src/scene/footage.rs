//! A user's own picture, image sequence or video, for a station to transmit or a camera to film.
//!
//! Moving pictures are read a frame at a time as they are needed, and go round for ever.

use super::files;
use super::pictures::{fit, read_still};
use crate::error::{Error, Result, unknown};
use crate::host::ffmpeg::{Ffmpeg, file_argument};
use crate::host::{guard, output};
use crate::time::Time;
use crate::video::sources::{Footage, Programme, Still};
use image::{ImageFormat, Rgba, RgbaImage};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::{Arc, Mutex, PoisonError};

/// Frames a second, as a fraction.
type Rate = (u64, u64);
const SEQUENCE_RATE: Rate = (30_000, 1001);
/// No larger than is needed, with square pixels. It may read nothing but files.
const FFMPEG_OUTPUT: &str = "-an -vf scale=iw*sar:ih,scale=752:564:force_original_aspect_ratio=decrease,setsar=1 -pix_fmt yuv444p -f yuv4mpegpipe -";

/// Whether a file's name says that it is one of these.
pub fn is_footage(path: &Path) -> bool {
    path.is_dir()
        || is_picture(path)
        || [
            "y4m", "mp4", "m4v", "mov", "mkv", "webm", "avi", "mpg", "gif",
        ]
        .contains(&ending(path).as_str())
}

fn ending(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

fn is_picture(path: &Path) -> bool {
    matches!(
        ImageFormat::from_path(path),
        Ok(ImageFormat::Png | ImageFormat::Jpeg)
    )
}

pub const BUILT_IN: [&str; 5] = ["sunset", "harbour", "bars", "test-card", "zone-plate"];

/// One of [`BUILT_IN`], or else a file.
pub fn open(name: &Path) -> Result<Programme> {
    Ok(
        match name.to_str().filter(|_| !name.exists()).unwrap_or_default() {
            "sunset" => Programme::Sunset,
            "harbour" => Programme::Harbour(Arc::default()),
            "bars" => Programme::Bars,
            "test-card" => Programme::TestCard(Arc::default()),
            "zone-plate" => Programme::ZonePlate,
            unknown_name if !unknown_name.is_empty() && !unknown_name.contains(['.', '/']) => {
                return Err(Error::new(unknown(
                    "file or built-in picture",
                    unknown_name,
                    BUILT_IN,
                )));
            }
            _ => read(name)?,
        },
    )
}

pub fn read(path: &Path) -> Result<Programme> {
    if is_picture(path) || !is_footage(path) {
        return Ok(Programme::Still(Arc::new(read_still(path)?)));
    }
    let (mut frames, rate) = Frames::open(path)?;
    let frame = frames
        .next(true)
        .ok_or_else(|| Error::in_file(path, "it has no whole frame"))??;
    let state = State {
        frames: Some(frames),
        index: 0,
        frame: Arc::new(frame.ok_or_else(|| Error::in_file(path, "it has no frame"))?),
        count: None,
    };
    Ok(Programme::Footage(Arc::new(Reel {
        path: path.into(),
        rate,
        state: Mutex::new(state),
    })))
}

struct Reel {
    path: PathBuf,
    rate: Rate,
    state: Mutex<State>,
}

struct State {
    /// Those after `index`.
    frames: Option<Frames>,
    index: u64,
    frame: Arc<Still>,
    /// Known once the end has been met.
    count: Option<u64>,
}

impl Footage for Reel {
    /// A frame that cannot be read leaves the one before it showing.
    fn frame(&self, time: Time) -> Arc<Still> {
        let wanted = (u128::from(time.as_ns()) * u128::from(self.rate.0)
            / (u128::from(self.rate.1) * 1_000_000_000)) as u64;
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            let (wanted, mut next) = (wanted % state.count.unwrap_or(u64::MAX), state.index + 1);
            if wanted == state.index && state.frames.is_some() || state.count == Some(1) {
                return state.frame.clone();
            }
            if wanted < next {
                (state.frames, next) = (Frames::open(&self.path).ok().map(|opened| opened.0), 0);
            }
            while next <= wanted {
                let Some(frame) = state
                    .frames
                    .as_mut()
                    .and_then(|frames| frames.next(next == wanted))
                else {
                    (state.frames, state.count) = (None, Some(next.max(1)));
                    break;
                };
                state.frame = frame.ok().flatten().map_or(state.frame.clone(), Arc::new);
                (state.index, next) = (next, next + 1);
            }
        }
    }
}

enum Frames {
    Files(std::vec::IntoIter<PathBuf>),
    Y4m {
        decoder: Box<y4m::Decoder<Box<dyn Read + Send>>>,
        ffmpeg: Option<Ffmpeg>,
        path: PathBuf,
    },
}

impl Frames {
    fn open(path: &Path) -> Result<(Self, Rate)> {
        let unreadable = |error| Error::io(path, "read", &error);
        if path.is_dir() {
            let mut files: Vec<_> = path
                .read_dir()
                .map_err(unreadable)?
                .flatten()
                .map(|entry| entry.path())
                .filter(|file| is_picture(file))
                .collect();
            // So that 9 comes before 10.
            files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
            if files.is_empty() {
                return Err(Error::in_file(
                    path,
                    "there is no PNG or JPEG in this folder",
                ));
            }
            for file in &files {
                guard::note_input(file);
            }
            return Ok((Self::Files(files.into_iter()), SEQUENCE_RATE));
        }

        let (mut input, mut ffmpeg): (Box<dyn Read + Send>, _) =
            (Box::new(BufReader::new(files::open(path)?.0)), None);
        if ending(path) != "y4m" {
            let child = ffmpeg.insert(Ffmpeg::start(path, |command| {
                command
                    .args(["-protocol_whitelist", "file", "-i"])
                    .arg(file_argument(path))
                    .args(FFMPEG_OUTPUT.split(' '))
                    .stdout(Stdio::piped())
            })?);
            input = child
                .child
                .stdout
                .take()
                .map_or(input, |pipe| Box::new(BufReader::new(pipe)));
        }
        let decoder = y4m::Decoder::new_with_limits(input, y4m::Limits { bytes: 64 << 20 })
            .or_else(|error| {
                ffmpeg
                    .as_mut()
                    .map(|ffmpeg| ffmpeg.finish(path))
                    .transpose()?;
                Err(Error::in_file(
                    path,
                    match error {
                        y4m::Error::OutOfMemory => {
                            "its frames are larger than the limit of 64 MB".into()
                        }
                        _ => format!("this is not Y4M video that can be read: {error}"),
                    },
                ))
            })?;
        let rate = decoder.get_framerate();
        if decoder.get_width() * decoder.get_height() == 0
            || !(1..=1000 * rate.den as u128).contains(&(rate.num as u128))
        {
            return Err(Error::in_file(
                path,
                "its size is zero, or its rate is not from above 0 to 1000 frames a second",
            ));
        }
        Ok((
            Self::Y4m {
                decoder: decoder.into(),
                ffmpeg,
                path: path.into(),
            },
            (rate.num as u64, rate.den as u64),
        ))
    }

    /// `None` at the end. A frame that is not `wanted` is only passed over.
    fn next(&mut self, wanted: bool) -> Option<Result<Option<Still>>> {
        match self {
            Self::Files(files) => files
                .next()
                .map(|file| wanted.then(|| read_still(&file)).transpose()),
            Self::Y4m {
                decoder,
                ffmpeg,
                path,
            } => {
                let (width, height, aspect) = (
                    decoder.get_width(),
                    decoder.get_height(),
                    decoder.get_pixel_aspect(),
                );
                let (spare_bits, bytes) =
                    (decoder.get_bit_depth() - 8, decoder.get_bytes_per_sample());
                let frame = match decoder.read_frame() {
                    Ok(frame) => frame,
                    Err(end) => {
                        let death = ffmpeg
                            .as_mut()
                            .filter(|_| matches!(end, y4m::Error::EOF))
                            .and_then(|ffmpeg| ffmpeg.finish(path).err());
                        death.inspect(|error| {
                            output::message(format_args!(
                                "note: {error}; the frames before that go round"
                            ))
                        });
                        return None;
                    }
                };
                let sample = |plane: &[u8], index: usize| match plane
                    .get(bytes * index..bytes * (index + 1))
                {
                    Some(&[level]) => f32::from(level),
                    Some(&[low, high]) => f32::from(u16::from_le_bytes([low, high]) >> spare_bits),
                    _ => 128.0,
                };
                let chroma_samples = frame.get_u_plane().len() / bytes;
                let chroma_width = if chroma_samples == width * height {
                    width
                } else {
                    width.div_ceil(2)
                };
                let pixel = |x: u32, y: u32| {
                    let (x, y) = (x as usize, y as usize);
                    let chroma = y * (chroma_samples / chroma_width) / height * chroma_width
                        + x * chroma_width / width;
                    let luma = 1.164 * (sample(frame.get_y_plane(), y * width + x) - 16.0);
                    let [u, v] = [frame.get_u_plane(), frame.get_v_plane()]
                        .map(|plane| sample(plane, chroma) - 128.0);
                    Rgba(
                        [
                            luma + 1.596 * v,
                            luma - 0.392 * u - 0.813 * v,
                            luma + 2.017 * u,
                            255.0,
                        ]
                        .map(|level| (level + 0.5) as u8),
                    )
                };
                let pixel_aspect = if aspect.num == 0 || aspect.den == 0 {
                    1.0
                } else {
                    aspect.num as f64 / aspect.den as f64
                };
                Some(Ok(wanted.then(|| {
                    fit(
                        &RgbaImage::from_fn(width as u32, height as u32, pixel),
                        pixel_aspect,
                    )
                })))
            }
        }
    }
}
