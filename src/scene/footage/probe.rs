//! Asks ffmpeg what a file says about its pictures: their size, their shape and their kind of colour. It also learns
//! their rate and length, and whether they have sound.
//!
//! The answers come from ffmpeg's `showinfo` filter, and so describe the first frame as later filters will meet it, after
//! it has been turned upright. That also needs no `ffprobe`, which is not always installed beside ffmpeg.

use super::colour::{Colour, Primaries, Transfer};
use crate::error::{Error, Result};
use crate::host::ffmpeg::{Ffmpeg, file_argument};
use crate::scene::pictures::{self, LONGEST_SIDE, Size};
use crate::time::Time;
use std::path::Path;
use std::process::Command;

/// ffmpeg's names for the formats that only list other files.
const PLAYLISTS: [&str; 4] = ["hls", "dash", "concat", "imf"];
/// ffmpeg's names for the formats in which it would draw any text or memory image as a screen of characters.
const TEXT_ART: [&str; 5] = ["tty", "bin", "xbin", "adf", "idf"];
/// ffmpeg's names for the formats whose clock may start anywhere. It counts their time from the first of the streams
/// that it is reading.
const FREE_RUNNING: [&str; 3] = ["mpegts", "mpeg", "ogg"];
/// The names of pixel formats that can be transparent start with one of these.
const WITH_ALPHA: [&str; 9] = [
    "pal8", "rgba", "bgra", "argb", "abgr", "gbrap", "yuva", "ya", "ayuv",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Description {
    pub size: Size,
    /// A pixel's width, where its height is 1.
    pub pixel_aspect: f64,
    pub has_alpha: bool,
    pub colour: Colour,
    pub is_interlaced: bool,
    /// The mean number of frames a second, if the file says.
    pub frame_rate: Option<f64>,
    pub length: Option<Time>,
    pub has_sound: bool,
    /// Whether pictures and sound would each start from zero if they were read alone, and so lose step.
    pub streams_need_each_other: bool,
}

/// Adds the arguments that make ffmpeg read a file. It may open only files, never addresses.
pub fn open<'a>(command: &'a mut Command, path: &Path) -> &'a mut Command {
    command
        .args(["-protocol_whitelist", "file", "-i"])
        .arg(file_argument(path))
}

/// These arguments give the next output only the file's pictures, or only its sound.
pub const ONLY_PICTURES: [&str; 3] = ["-an", "-sn", "-dn"];
pub const ONLY_SOUND: [&str; 3] = ["-vn", "-sn", "-dn"];
/// An output that makes ffmpeg read a stream without decoding it. It is for [`Description::streams_need_each_other`].
pub const PASS_OVER: [&str; 5] = ["-c", "copy", "-f", "null", "-"];

pub fn describe(path: &Path) -> Result<Description> {
    let mut ffmpeg = show_first_frame(path, "info")?;
    // A failure shows as a lack of the frame's description, and its cause is found below.
    ffmpeg.finish(path).ok();
    let log = ffmpeg.messages();

    let container = container(&log).unwrap_or_default();
    if PLAYLISTS.contains(&container) {
        return Err(Error::in_file(
            path,
            "this is a playlist; name the video itself",
        ));
    }
    if TEXT_ART.contains(&container) || log.contains("does not contain any stream") {
        return Err(Error::in_file(path, "it holds no picture or video"));
    }
    let Some(mut description) = first_frame(&log) else {
        return Err(find_fault(path)?);
    };
    description.frame_rate = frame_rate(&log);
    description.length = length(&log);
    description.has_sound = has_sound(&log);
    description.streams_need_each_other =
        description.has_sound && FREE_RUNNING.contains(&container);
    if description.size.width.max(description.size.height) > LONGEST_SIDE {
        return Err(pictures::too_large(path));
    }
    Ok(description)
}

fn show_first_frame(path: &Path, log_level: &str) -> Result<Ffmpeg> {
    Ffmpeg::start(path, |command| {
        command.args(["-nostats", "-v", log_level]);
        open(command, path)
            .args(ONLY_PICTURES)
            .args("-vf showinfo -frames:v 1 -f null -".split(' '))
    })
}

/// Tries again with only errors in the log, so that the cause is not lost among the other messages.
fn find_fault(path: &Path) -> Result<Error> {
    let mut ffmpeg = show_first_frame(path, "error")?;
    if ffmpeg.finish(path).is_ok() && ffmpeg.messages().is_empty() {
        return Ok(Error::in_file(path, "it has no whole frame"));
    }
    Ok(ffmpeg.failure(path))
}

/// The first name in a line such as `Input #0, matroska,webm, from 'a.mkv':`.
fn container(log: &str) -> Option<&str> {
    let rest = log
        .lines()
        .find_map(|line| line.strip_prefix("Input #0, "))?;
    rest.split(',').next()
}

/// Looks for a line such as `Stream #0:1: Audio: aac, 48000 Hz, stereo`. A stream that is listed but empty has no rate.
fn has_sound(log: &str) -> bool {
    log.lines().map(str::trim_start).any(|line| {
        line.starts_with("Stream #0:") && line.contains(": Audio: ") && line.contains(" Hz")
    })
}

/// Reads a line such as `Stream #0:0: Video: h264, yuv420p, 1920x1080, 29.97 fps, 30 tbr`.
fn frame_rate(log: &str) -> Option<f64> {
    let line = log.lines().find(|line| line.contains(": Video: "))?;
    let rate = line
        .split(", ")
        .find_map(|item| item.strip_suffix(" fps"))?;
    rate.parse().ok()
}

/// Reads a line such as `Duration: 00:01:02.50, start: 0.000000`.
fn length(log: &str) -> Option<Time> {
    let rest = log
        .lines()
        .find_map(|line| line.strip_prefix("  Duration: "))?;
    let mut seconds = 0.0;
    for number in rest.split(',').next()?.split(':') {
        seconds = 60.0 * seconds + number.parse::<f64>().ok()?;
    }
    Some(Time::from_seconds(seconds))
}

/// Reads the words that `showinfo` prints, such as `s:720x480`.
fn first_frame(log: &str) -> Option<Description> {
    let words: Vec<&str> = log
        .lines()
        .filter(|line| line.starts_with("[Parsed_showinfo"))
        .flat_map(str::split_whitespace)
        .collect();
    let value = |key: &str| words.iter().find_map(|word| word.strip_prefix(key));

    let [width, height] = two_numbers(value("s:")?, 'x')?;
    let pixel_aspect = match two_numbers(value("sar:")?, '/') {
        Some([across, down]) => f64::from(across) / f64::from(down),
        None => 1.0,
    };
    let pixel_format = value("fmt:")?;
    let transfer = match value("color_trc:") {
        Some("arib-std-b67") => Transfer::Hlg,
        Some("smpte2084") => Transfer::Pq,
        _ => Transfer::Standard,
    };
    let primaries = match value("color_primaries:") {
        Some("bt2020") => Primaries::Bt2020,
        Some("smpte432") => Primaries::DisplayP3,
        _ => Primaries::Standard,
    };
    Some(Description {
        size: Size { width, height },
        pixel_aspect,
        has_alpha: WITH_ALPHA
            .iter()
            .any(|start| pixel_format.starts_with(start)),
        colour: Colour {
            transfer,
            primaries,
        },
        is_interlaced: matches!(value("i:"), Some("T" | "B")),
        frame_rate: None,
        length: None,
        has_sound: false,
        streams_need_each_other: false,
    })
}

/// Reads two numbers that are above zero.
fn two_numbers(text: &str, separator: char) -> Option<[u32; 2]> {
    let (first, second) = text.split_once(separator)?;
    let numbers = [first.parse().ok()?, second.parse().ok()?];
    (!numbers.contains(&0)).then_some(numbers)
}
