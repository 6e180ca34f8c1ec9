//! Writes whole files: pictures, reports, documents and settings.

pub use super::settings::settings_folder;

use super::tape_format::is_tape;
use crate::error::{Error, Result};
use crate::video::Picture;
use atomic_write_file::AtomicWriteFile;
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};
use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Endings that promise some other format than PNG.
const NOT_PNG: [&str; 14] = [
    "ron", "s", "c", "bin", "hex", "osd", "jpg", "jpeg", "gif", "y4m", "mp4", "tbc", "s16", "u16",
];

/// Writes a file. One that is there already is kept unless the whole of the new one can be written.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    check_writable(path)?;
    if path.symlink_metadata().is_ok_and(|old| old.is_file()) {
        return replace(path, bytes);
    }
    fs::write(path, bytes).map_err(|error| Error::io(path, "written", &error))
}

pub fn write_png(path: &Path, picture: &Picture) -> Result<()> {
    if NOT_PNG.contains(&ending(path).as_str()) {
        return Err(Error::in_file(
            path,
            "a picture is written as PNG, so its name should end in .png",
        ));
    }
    let width = picture.width() as u32;
    let height = picture.height() as u32;
    let mut png = Vec::new();
    PngEncoder::new(&mut png)
        .write_image(picture.rgba(), width, height, ExtendedColorType::Rgba8)
        .map_err(|error| Error::in_file(path, error))?;
    write(path, &png)
}

/// The name's extension in lower case, which is empty if the name has none.
pub(super) fn ending(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

/// Fails at once if `path` could not be written after a long run. What is there is left alone.
pub fn check_writable(path: &Path) -> Result<()> {
    let refuse = |cause| {
        Err(Error::in_file(
            path,
            format!("it cannot be written: {cause}"),
        ))
    };
    if is_tape(path) {
        return refuse("it is a tape, which would be lost");
    }
    if path.is_dir() {
        return refuse("it is a folder");
    }
    if let Some(folder) = path.parent()
        && !folder.as_os_str().is_empty()
        && !folder.is_dir()
    {
        return refuse("its folder does not exist");
    }
    Ok(())
}

/// The first of `overscan-001`, `overscan-002` and so on that the current folder does not have.
pub fn free_name(extension: &str) -> PathBuf {
    let mut number = 1;
    loop {
        let path = PathBuf::from(format!("overscan-{number:03}.{extension}"));
        if !path.exists() {
            return path;
        }
        number += 1;
    }
}

/// The message that tells the user where a file went.
pub fn saved(path: &Path) -> String {
    let full_path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    format!("Saved {}", full_path.display())
}

/// Writes a file atomically: afterwards either the old file is there, or the whole of the new one. A symbolic link is
/// followed, and missing folders are made.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    write_atomically(path, bytes).map_err(|error| Error::io(path, "written", &error))
}

fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    if let Some(folder) = target.parent() {
        fs::create_dir_all(folder)?;
    }
    let mut file = AtomicWriteFile::open(target)?;
    file.write_all(bytes)?;
    file.commit()
}

/// Turns an encoder's own error into one that names the file.
pub(super) fn unwritten<E: Display>(path: &Path) -> impl Fn(E) -> Error {
    move |error| Error::in_file(path, format!("it cannot be written: {error}"))
}
