//! The file that a film goes into. Its name chooses between a video and a still.

use crate::error::{Error, Result};
use crate::host::export;
use crate::host::ffmpeg::Effort;
use crate::host::guard::{Guard, Output};
use crate::host::video::{Cadence, Settings, VideoFile, VideoWriter};
use crate::scene::{files, footage, pictures};
use crate::video::{HEIGHT, Picture};
use image::DynamicImage;
use image::imageops::{self, FilterType};
use std::path::{Path, PathBuf};

/// Most viewers of photographs take every pixel to be square, so a still has this many to a row.
const STILL_WIDTH: usize = HEIGHT * 4 / 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Video,
    Png,
    Jpeg,
}

pub struct Destination {
    path: PathBuf,
    pub kind: Kind,
}

impl Destination {
    /// Checks that the file may be written, and changes nothing.
    pub fn admit(path: &Path, may_overwrite: bool, guard: &mut Guard) -> Result<Self> {
        let kind = match files::ending(path).as_str() {
            "mp4" | "gif" | "y4m" => Kind::Video,
            "png" => Kind::Png,
            "jpg" | "jpeg" => Kind::Jpeg,
            _ => {
                guard.check(path, Output::Whole)?;
                let cause = "the name must end in .mp4, .gif or .y4m for a video, or in .png or .jpg for a still";
                return Err(Error::in_file(path, cause));
            }
        };
        match kind {
            Kind::Video => VideoFile::admit(path, guard)?,
            Kind::Png => guard.admit(path, Output::Picture)?,
            Kind::Jpeg => guard.admit(path, Output::Whole)?,
        }
        // The output is named just after the input, so `overscan film *.mp4` could name an original.
        if !may_overwrite && footage::is_original(path) {
            let cause =
                "it exists, and is not an earlier film; choose another name, or add --overwrite";
            return Err(Error::in_file(path, cause));
        }
        Ok(Self {
            path: path.into(),
            kind,
        })
    }

    pub fn start_video(&self, cadence: Cadence) -> Result<VideoWriter> {
        let settings = Settings {
            cadence,
            effort: Effort::Low,
            ..Settings::default()
        };
        let file = VideoFile::create_with(&self.path, settings)?;
        Ok(VideoWriter::in_background(file))
    }

    pub fn write_still(&self, picture: &Picture) -> Result<()> {
        let square = imageops::resize(
            &pictures::to_image(picture),
            STILL_WIDTH as u32,
            HEIGHT as u32,
            FilterType::CatmullRom,
        );
        let still = DynamicImage::from(square).into_rgb8();
        if self.kind == Kind::Jpeg {
            export::write_signed_jpeg(&self.path, &still)
        } else {
            export::write_signed_png(&self.path, &still)
        }
    }
}

/// A name to suggest for the film of a clip, in the clip's own folder.
pub fn usual_name(clip: &Path) -> PathBuf {
    let ending = if footage::is_photograph(clip) {
        "jpg"
    } else {
        "mp4"
    };
    let stem = clip.file_stem().unwrap_or_default().display();
    clip.with_file_name(format!("{stem}-tape.{ending}"))
}
