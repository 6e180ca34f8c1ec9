//! Reads one picture, by whichever means can.

use super::decoded::DecodedVideo;
use super::reel::first_picture;
use crate::error::Result;
use crate::scene::pictures::{self, Fit};
use crate::video::sources::Still;
use std::path::Path;
use std::sync::Arc;

/// Reads a picture, and fits it into the frame. A format that is not built in goes to ffmpeg.
pub fn read(path: &Path, fit: Fit) -> Result<Arc<Still>> {
    match pictures::read_if_supported(path)? {
        Some(picture) => Ok(Arc::new(pictures::fit_still(picture, fit))),
        None => first_picture(path, &mut DecodedVideo::open(path, fit)?),
    }
}
