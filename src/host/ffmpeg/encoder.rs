//! Chooses the encoder for an MP4's pictures.
//!
//! An ffmpeg that is left to choose, and that was built without x264, falls back on a format that browsers and phones do
//! not play. So the encoder is always named.

use super::process::Ffmpeg;
use crate::error::{Error, Result};
use std::io::Read;
use std::path::Path;
use std::process::Stdio;

/// How hard an encoder works for its quality.
#[derive(Clone, Copy, Debug, Default)]
pub enum Effort {
    #[default]
    Usual,
    /// For a long video that somebody is waiting for.
    Low,
}

/// An H.264 encoder that needs no particular hardware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct H264Encoder {
    name: &'static str,
    /// The options for a quality at which a tape's noise survives.
    quality: &'static str,
    /// The options for [`Effort::Low`], if the encoder has a quicker way.
    quick_quality: Option<&'static str>,
}

/// The encoders, best first. The last two are those of macOS and of Windows.
const ENCODERS: [H264Encoder; 4] = [
    H264Encoder {
        name: "libx264",
        quality: "-preset veryfast -crf 18",
        quick_quality: Some("-preset ultrafast -crf 21 -threads 2"),
    },
    H264Encoder {
        name: "libopenh264",
        quality: "-b:v 12M",
        quick_quality: None,
    },
    H264Encoder {
        name: "h264_videotoolbox",
        quality: "-b:v 12M -allow_sw 1",
        quick_quality: None,
    },
    H264Encoder {
        name: "h264_mf",
        quality: "-b:v 12M",
        quick_quality: None,
    },
];

impl H264Encoder {
    /// Asks ffmpeg which encoders it has. `subject` is the video that is to be written, which errors name.
    pub fn find(subject: &Path) -> Result<Self> {
        let mut ffmpeg = Ffmpeg::start(subject, |command| {
            command.arg("-encoders").stdout(Stdio::piped())
        })?;
        let mut listing = Vec::new();
        let read = ffmpeg.take_output(subject)?.read_to_end(&mut listing);
        if read.is_ok()
            && let Some(encoder) = Self::best_in(&String::from_utf8_lossy(&listing))
        {
            return Ok(encoder);
        }
        ffmpeg.finish(subject)?;
        Err(Error::in_file(
            subject,
            "this ffmpeg has no H.264 encoder; install one that has libx264 or libopenh264, or write a .y4m or .gif file",
        ))
    }

    /// Each line of the listing has some flags, a name and a description.
    fn best_in(listing: &str) -> Option<Self> {
        let names: Vec<&str> = listing
            .lines()
            .filter_map(|line| line.split_whitespace().nth(1))
            .collect();
        ENCODERS
            .into_iter()
            .find(|encoder| names.contains(&encoder.name))
    }

    /// The arguments that make ffmpeg use this encoder.
    pub fn arguments(self, effort: Effort) -> impl Iterator<Item = &'static str> {
        let quality = match effort {
            Effort::Usual => self.quality,
            Effort::Low => self.quick_quality.unwrap_or(self.quality),
        };
        ["-c:v", self.name].into_iter().chain(quality.split(' '))
    }
}

/// Whether ffmpeg is installed, and has an H.264 encoder.
pub fn can_write_mp4() -> bool {
    H264Encoder::find(Path::new("video.mp4")).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best_name(listing: &str) -> Option<&'static str> {
        H264Encoder::best_in(listing).map(|encoder| encoder.name)
    }

    #[test]
    fn x264_is_preferred_and_encoders_that_need_a_graphics_card_are_passed_over() {
        let hardware = " V....D h264_nvenc   NVIDIA NVENC\n V....D libx264rgb   libx264 RGB\n";
        let open = format!("{hardware} V....D libopenh264  OpenH264\n");
        let full = format!("{open} V....D libx264      libx264\n");
        assert_eq!(best_name(hardware), None);
        assert_eq!(best_name(&open), Some("libopenh264"));
        assert_eq!(best_name(&full), Some("libx264"));
    }
}
