//! Reads one picture, by whichever means can.

use super::decoded::DecodedVideo;
use super::reel::first_picture;
use crate::error::Result;
use crate::scene::pictures;
use crate::video::sources::Still;
use std::path::Path;
use std::sync::Arc;

/// Reads a picture, and fits the whole of it into the frame. A format that is not built in goes to ffmpeg.
pub fn read(path: &Path) -> Result<Arc<Still>> {
    match pictures::read_if_supported(path)? {
        Some(picture) => Ok(Arc::new(pictures::fit_still(picture))),
        None => first_picture(path, &mut DecodedVideo::open(path)?),
    }
}
