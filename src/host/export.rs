//! Writing results to files.

use crate::error::{Error, Result};
use crate::video::Picture;
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};
use std::path::Path;

/// A file that is there already is kept unless the whole of the new one can be written.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    check_writable(path)?;
    if path.symlink_metadata().is_ok_and(|old| old.is_file()) {
        return replace(path, bytes);
    }
    std::fs::write(path, bytes).map_err(|error| Error::io(path, "written", &error))
}

pub fn write_png(path: &Path, picture: &Picture) -> Result<()> {
    let ending = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    if [
        "ron", "s", "c", "bin", "hex", "osd", "jpg", "jpeg", "gif", "y4m", "mp4", "tbc", "s16",
        "u16",
    ]
    .contains(&ending.as_str())
    {
        return Err(Error::in_file(
            path,
            "a picture is written as PNG, so its name should end in .png",
        ));
    }
    let mut png = Vec::new();
    let (width, height) = (picture.width() as u32, picture.height() as u32);
    let encoded = PngEncoder::new(&mut png).write_image(
        picture.rgba(),
        width,
        height,
        ExtendedColorType::Rgba8,
    );
    encoded.map_err(|error| Error::in_file(path, error))?;
    write(path, &png)
}

/// Fails now if `path` could not be written after a long run. It leaves what is there alone.
pub fn check_writable(path: &Path) -> Result<()> {
    let cause = match path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
    {
        _ if super::tape::is_tape(path) => "it is a tape, which would be lost",
        _ if path.is_dir() => "it is a folder",
        Some(folder) if !folder.is_dir() => "its folder does not exist",
        _ => return Ok(()),
    };
    Err(Error::in_file(
        path,
        format!("it cannot be written: {cause}"),
    ))
}

/// The first of `overscan-001`, `overscan-002` and so on that the current folder does not have.
pub fn free_name(extension: &str) -> std::path::PathBuf {
    let mut names =
        (1..).map(|number| std::path::PathBuf::from(format!("overscan-{number:03}.{extension}")));
    names.find(|path| !path.exists()).unwrap_or_default()
}

/// Tells the user where a file went.
pub fn saved(path: &Path) -> String {
    format!(
        "Saved {}",
        std::path::absolute(path)
            .as_deref()
            .unwrap_or(path)
            .display()
    )
}

/// Either the old file is there afterwards, or the whole of the new one. A symbolic link is followed.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let path = std::fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let mut name = path.clone().into_os_string();
        name.push(format!(".{}.new", std::process::id()));
        path.parent().map(std::fs::create_dir_all).transpose()?;
        let mut file = std::fs::File::create(&name)?;
        let written = std::io::Write::write_all(&mut file, bytes).and_then(|()| file.sync_all());
        _ = path
            .metadata()
            .map(|old| file.set_permissions(old.permissions()));
        written
            .and_then(|()| std::fs::rename(&name, &path))
            .inspect_err(|_| _ = std::fs::remove_file(&name))
    };
    write().map_err(|error| Error::io(path, "written", &error))
}

/// Where the user's settings are kept.
pub fn settings_folder() -> Option<std::path::PathBuf> {
    let named = |name| {
        std::env::var_os(name)
            .filter(|folder| !folder.is_empty())
            .map(std::path::PathBuf::from)
    };
    let usual = match std::env::consts::OS {
        "windows" => named("APPDATA"),
        "macos" => std::env::home_dir().map(|home| home.join("Library/Application Support")),
        _ => std::env::home_dir().map(|home| home.join(".config")),
    };
    Some(named("XDG_CONFIG_HOME").or(usual)?.join("overscan"))
}
