//! Reading a user's files, with a limit on their size, and the files that are inside the program.

use crate::error::{Error, Result, unknown};
use include_dir::{Dir, include_dir};
use std::borrow::Cow;
use std::cell::RefCell;
use std::io::Read;
use std::path::{Path, PathBuf};

/// A path that starts with this names a file inside the program.
pub const BUILT_IN: &str = "builtin:";

const LOOSE_FILES: [(&str, &[u8]); 2] = [
    ("font.png", include_bytes!("../../assets/font.png")),
    ("bindings.ron", include_bytes!("../../assets/bindings.ron")),
];
static SCENE_FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/scenes");
/// The ROMs, their sources, the library, and what a new project starts from.
pub static FIRMWARE: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/firmware");

thread_local! {
    /// The files that have been asked for, while [`dependencies_of`] runs.
    static DEPENDENCIES: RefCell<Option<Vec<PathBuf>>> = const { RefCell::new(None) };
}

/// The built-in scenes, each with its title in the window's picker.
pub const SCENES: &[(&str, &str)] = &[
    ("tv", "Television"),
    ("camcorder", "Camcorder"),
    ("studio", "Studio"),
    ("sbc", "Single-board computer"),
    ("lab", "Serial lab"),
    ("via", "Display on a 6522"),
    ("dual", "Two processors"),
];

/// The limit for scenes, scenarios, streams and images.
pub const MEGABYTE: u64 = 1 << 20;

pub fn built_in(name: &str) -> PathBuf {
    format!("{BUILT_IN}{name}").into()
}

pub fn is_built_in(path: &Path) -> bool {
    path.to_str().is_some_and(|path| path.starts_with(BUILT_IN))
}

pub fn built_in_scenes() -> impl Iterator<Item = &'static str> + Clone {
    SCENES.iter().map(|scene| scene.0)
}

/// Where `path` points when it is written inside `file`.
pub fn beside(file: &Path, path: &str) -> PathBuf {
    if path.starts_with(BUILT_IN) {
        return path.into();
    }
    // RON has already taken the `\r` of `build\rom.bin` for an escape.
    let path = path
        .replace('\\', "/")
        .replace('\r', "/r")
        .replace('\t', "/t")
        .replace('\n', "/n")
        .replace('\0', "/0");
    file.parent().unwrap_or(Path::new("")).join(path)
}

/// How to write `path` inside `file`, so that [`beside`] finds it.
pub fn as_seen_from(file: &Path, path: &Path) -> String {
    let real = |path: &Path| {
        path.canonicalize()
            .or_else(|_| std::path::absolute(path))
            .unwrap_or(path.into())
    };
    if is_built_in(path) {
        return path.to_string_lossy().into();
    }
    let (folder, path) = (real(&beside(file, ".")), real(path));
    let shared = folder
        .components()
        .zip(path.components())
        .take_while(|pair| pair.0 == pair.1)
        .count();
    let up = folder
        .components()
        .skip(shared)
        .map(|_| std::path::Component::ParentDir);
    up.chain(path.components().skip(shared))
        .collect::<PathBuf>()
        .to_string_lossy()
        .replace('\\', "/")
}

/// The example designs, by their names among the built-in files.
pub fn built_in_overlays() -> impl Iterator<Item = &'static str> {
    let files = SCENE_FILES
        .get_dir("overlays")
        .into_iter()
        .flat_map(|folder| folder.files());
    files
        .filter_map(|file| file.path().to_str())
        .filter(|name| name.ends_with(".ron"))
}

/// Also gives every file that `work` read or tried to, which are the ones to watch.
pub fn dependencies_of<T>(work: impl FnOnce() -> T) -> (T, Vec<PathBuf>) {
    let outer = DEPENDENCIES.replace(Some(Vec::new()));
    let result = work();
    let mut paths = DEPENDENCIES.replace(outer).unwrap_or_default();
    paths.sort();
    paths.dedup();
    paths.iter().for_each(|path| depend_on(path));
    (result, paths)
}

pub fn depend_on(path: &Path) {
    DEPENDENCIES
        .with_borrow_mut(|paths| paths.iter_mut().for_each(|paths| paths.push(path.into())));
}

pub fn read(path: &Path, limit: u64) -> Result<Cow<'static, [u8]>> {
    if let Some(name) = path.to_str().and_then(|path| path.strip_prefix(BUILT_IN)) {
        let file = [&SCENE_FILES, &FIRMWARE]
            .into_iter()
            .find_map(|folder| folder.get_file(name))
            .map(|file| file.contents());
        let found = file.or(LOOSE_FILES
            .iter()
            .find(|file| file.0 == name)
            .map(|file| file.1));
        let names = SCENE_FILES
            .files()
            .chain(FIRMWARE.files())
            .filter_map(|file| file.path().to_str());
        return found.map(Into::into).ok_or_else(|| {
            Error::new(unknown(
                "built-in file",
                name,
                names.chain(LOOSE_FILES.map(|file| file.0)),
            ))
        });
    }
    depend_on(path);
    let mut bytes = Vec::new();
    let result =
        std::fs::File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    match result {
        Err(error) => Err(Error::io(path, "read", &error)),
        Ok(length) if length as u64 > limit => Err(Error::in_file(
            path,
            format!("it is larger than the limit of {} MB", limit / MEGABYTE),
        )),
        Ok(_) => Ok(bytes.into()),
    }
}

/// For a file that is read a piece at a time. Also gives its length.
pub fn open(path: &Path) -> Result<(std::fs::File, u64)> {
    let unreadable = |error| Error::io(path, "read", &error);
    // Opening a pipe could wait for ever.
    let length = Some(path.metadata().map_err(unreadable)?)
        .filter(|file| file.is_file())
        .map(|file| file.len());
    let length = length.ok_or_else(|| Error::in_file(path, "it is not an ordinary file"))?;
    Ok((std::fs::File::open(path).map_err(unreadable)?, length))
}

pub fn read_text(path: &Path) -> Result<String> {
    decode(&read(path, MEGABYTE)?).map_err(|line| {
        Error::at(
            path,
            line,
            1,
            "this line is not UTF-8 or UTF-16 text; save the file as UTF-8",
        )
    })
}

/// Text as editors save it: with or without a byte order mark or a final Ctrl-Z, and with any line ending. An error
/// is the number of the first line that is not text.
pub fn decode(bytes: &[u8]) -> std::result::Result<String, usize> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = rest.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units).map_err(|_| 1_usize)
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.into()).map_err(|error| {
            1 + bytes[..error.utf8_error().valid_up_to()]
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count()
        })?,
    };
    Ok(text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches('\x1A')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}
