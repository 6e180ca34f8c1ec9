//! A user's own picture, folder of pictures or video, for a station to transmit or a camera to film.
//!
//! A file's first bytes choose its reader, and its name is never asked. The common picture formats and Y4M video are read
//! here, and everything else is handed to ffmpeg. Moving pictures are read a frame at a time as they are needed, and loop.
//! A video's sound loops with them.

mod colour;
mod decoded;
mod format;
mod probe;
mod reel;
mod sequence;
mod sound;
mod still;
mod y4m;

use super::files;
use super::pictures::{self, FORMATS};
use crate::error::{Error, Result};
use crate::host::guard;
use crate::video::sources::Programme;
use decoded::DecodedVideo;
use format::Format;
use reel::{Clip, Reel};
use sequence::Sequence;
use std::path::Path;
use std::sync::Arc;
use y4m::Y4mVideo;

/// The names of the pictures that are inside the program.
pub const BUILT_IN: [&str; 5] = ["sunset", "harbour", "bars", "test-card", "zone-plate"];

/// Opens a file or folder, or else one of [`BUILT_IN`].
pub fn open(name: &Path) -> Result<Programme> {
    let word = name.to_str().unwrap_or_default();
    let is_bare_word = !word.is_empty() && !word.contains(['.', '/']);
    if name.exists() || !is_bare_word || files::is_built_in(name) {
        return read(name);
    }
    match word {
        "sunset" => Ok(Programme::Sunset),
        "harbour" => Ok(Programme::Harbour(Arc::default())),
        "bars" => Ok(Programme::Bars),
        "test-card" => Ok(Programme::TestCard(Arc::default())),
        "zone-plate" => Ok(Programme::ZonePlate),
        _ => Err(Error::unknown("file or built-in picture", word, BUILT_IN)),
    }
}

/// Reads a file or folder. Of moving pictures, only the first frame is read at once.
pub fn read(path: &Path) -> Result<Programme> {
    if path.is_dir() {
        return play(path, Sequence::open(path)?);
    }
    // A pipe such as /dev/stdin cannot be looked at and then read again, so it must hold a picture.
    let is_pipe = path.exists() && !path.is_file() && path.extension().is_none();
    if is_pipe {
        let picture = pictures::fit_still(pictures::read_rgba(path)?);
        return Ok(Programme::Still(Arc::new(picture)));
    }
    guard::note_input(path);
    let format = Format::of(path);
    if !matches!(format, Ok(Format::Y4m | Format::Video)) {
        // A picture is watched even while it is missing or half saved, so that the window loads it once it is whole.
        files::depend_on(path);
    }
    match format? {
        Format::Picture => Ok(Programme::Still(still::read(path)?)),
        Format::Y4m if let Some(video) = Y4mVideo::open(path)? => play(path, video),
        Format::Y4m | Format::Video => play(path, DecodedVideo::open(path)?),
        Format::Unknown => read_unknown(path),
    }
}

/// Lets ffmpeg try a file that has no known signature, since some formats have none.
fn read_unknown(path: &Path) -> Result<Programme> {
    match DecodedVideo::open(path) {
        Ok(video) => play(path, video),
        Err(error) => {
            let cause = format!(
                "this is not a {FORMATS} picture, nor a Y4M video; {}",
                error.cause()
            );
            Err(Error::in_file(path, cause))
        }
    }
}

fn play(path: &Path, clip: impl Clip + 'static) -> Result<Programme> {
    Ok(Programme::Footage(Arc::new(Reel::new(path, clip)?)))
}

/// Whether this is a folder, or a file that starts as a picture or a video does. It starts no other program.
///
/// [`read`] accepts more than this, since ffmpeg knows formats that have no signature.
pub fn is_footage(path: &Path) -> bool {
    path.is_dir() || Format::of(path).is_ok_and(|format| format != Format::Unknown)
}

/// Reads footage as [`read`] does, and says whether it is a "picture" or a "video".
pub fn check(path: &Path) -> Result<&'static str> {
    match read(path)? {
        Programme::Still(_) => Ok("picture"),
        _ => Ok("video"),
    }
}
