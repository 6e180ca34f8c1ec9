//! A folder of pictures, played as the frames of a video.

use super::format::Format;
use super::reel::{Clip, Rate};
use super::still;
use crate::error::{Error, Result};
use crate::host::{guard, output};
use crate::scene::pictures::{FORMATS, Fit};
use crate::time::Time;
use crate::video::sources::Still;
use image::ImageFormat;
use std::cmp::Ordering;
use std::path::{Path, PathBuf};
use std::sync::Arc;

struct Frame {
    path: PathBuf,
    is_known_to_be_damaged: bool,
}

pub struct Sequence {
    frames: Vec<Frame>,
    frames_read: usize,
    fit: Fit,
}

impl Sequence {
    pub fn open(folder: &Path, fit: Fit) -> Result<Self> {
        let unreadable = |error| Error::io(folder, "read", &error);
        let mut paths = Vec::new();
        for entry in folder.read_dir().map_err(unreadable)? {
            let path = entry.map_err(unreadable)?.path();
            if is_frame(&path) {
                guard::note_input(&path);
                paths.push(path);
            }
        }
        if paths.is_empty() {
            let cause = format!("there is no {FORMATS} picture in this folder");
            return Err(Error::in_file(folder, cause));
        }
        paths.sort_by(|first, second| natural_order(first, second));
        let frames = paths.into_iter().map(|path| Frame {
            path,
            is_known_to_be_damaged: false,
        });
        Ok(Self {
            frames: frames.collect(),
            frames_read: 0,
            fit,
        })
    }
}

impl Clip for Sequence {
    fn rate(&self) -> Rate {
        Rate::NTSC_FRAMES
    }

    fn stated_length(&self) -> Option<Time> {
        Some(self.rate().time_of(self.frames.len() as u64))
    }

    fn rewind(&mut self) -> Result<()> {
        self.frames_read = 0;
        Ok(())
    }

    fn advance(&mut self) -> Result<bool> {
        if self.frames_read == self.frames.len() {
            return Ok(false);
        }
        self.frames_read += 1;
        Ok(true)
    }

    /// In place of a damaged picture, this gives the nearest good one before it, whether or not that one was shown.
    fn picture(&mut self) -> Result<Arc<Still>> {
        for frame in self.frames[1..self.frames_read].iter_mut().rev() {
            if frame.is_known_to_be_damaged {
                continue;
            }
            match still::read(&frame.path, self.fit) {
                Ok(picture) => return Ok(picture),
                Err(error) => {
                    output::message(format_args!(
                        "note: {error}; the picture before it is shown in its place"
                    ));
                    frame.is_known_to_be_damaged = true;
                }
            }
        }
        still::read(&self.frames[0].path, self.fit)
    }
}

/// Hidden files are left out, such as the `._` files that macOS puts beside each picture on a memory card.
fn is_frame(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    if name.as_encoded_bytes().starts_with(b".") || !path.is_file() {
        return false;
    }
    // A file that is only named as a picture is a damaged frame. It keeps its place, and is reported.
    let is_named_as_picture =
        ImageFormat::from_path(path).is_ok_and(|format| format.reading_enabled());
    if is_named_as_picture {
        return true;
    }
    !has_jpeg_twin(path) && Format::of(path).is_ok_and(|format| format == Format::Picture)
}

/// Cameras save a raw file beside each JPEG. It starts as a TIFF does, but is not another frame.
fn has_jpeg_twin(path: &Path) -> bool {
    let mut endings = ["jpg", "JPG", "jpeg", "JPEG"].into_iter();
    endings.any(|ending| path.with_extension(ending).is_file())
}

/// Compares names as people do: numbers by their values, so that 9 comes before 10, and letters in either case alike.
fn natural_order(first: &Path, second: &Path) -> Ordering {
    natord::compare(&sorting_name(first), &sorting_name(second)).then_with(|| first.cmp(second))
}

/// A file's name in lower case, with no leading zeros. `natord` would take `010` for a fraction, and put it
/// before `9`.
fn sorting_name(path: &Path) -> String {
    let whole_name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let mut name = String::new();
    let mut is_within_number = false;
    let mut characters = whole_name.chars().peekable();
    while let Some(character) = characters.next() {
        let has_more_digits = characters.peek().is_some_and(char::is_ascii_digit);
        if character == '0' && !is_within_number && has_more_digits {
            continue;
        }
        is_within_number = character.is_ascii_digit();
        name.push(character);
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_sorted_by_the_values_of_their_numbers() {
        let orders: [&[&str]; 5] = [
            &["9.png", "10.png", "100.png"],
            &["01-titles.png", "02-menu.png"],
            &["001.jpeg", "002.png"],
            &["f0.png", "f9.png", "f010.png", "F11.png", "f100.png"],
            &["frame.1", "frame.2", "frame.10"],
        ];
        for expected in orders {
            let mut names = expected.to_vec();
            names.reverse();
            names.sort_by(|first, second| natural_order(first.as_ref(), second.as_ref()));
            assert_eq!(names, expected);
        }
    }
}
