//! Brings an exported project up to date, and loses nothing that its user has written.
//!
//! Each export records a hash of every file. The next compares that with the file as it is, and as it should be.

use crate::error::{Error, Result};
use crate::host::export;
use crate::scene::design::Design;
use crate::scene::document::Document;
use crate::workbench::project::Project;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

pub const RECORD: &str = ".exported";

const DESIGN: &str = "design.ron";
/// These are made from the design alone, and the project would not follow the design if one stayed behind.
const MADE_FROM_THE_DESIGN: [&str; 8] = [
    DESIGN,
    "design.c",
    "design.h",
    "design.s",
    "font.png",
    "names.h",
    "names.inc",
    "tables.s",
];

/// What to do with one file.
enum Action {
    Leave,
    Write,
    /// Keep the user's version as a backup, and write the new one in its place.
    BackUpAndWrite,
    /// Leave the user's version in its place, and write the new one next to it.
    WriteBeside,
}

/// The text of the record: a line for each file.
pub fn record(project: &Project) -> String {
    let mut text = String::new();
    for (name, contents) in project.files() {
        text += &format!("{:016x} {name}\n", hash(contents));
    }
    text
}

/// Returns a note for each file that both the user and this export have changed.
pub fn update(project: &Project, design: &Design, folder: &Path) -> Result<Vec<String>> {
    // If the record has been lost, each file that differs counts as the user's.
    let record = read(&folder.join(RECORD))?.unwrap_or_default();
    let record = String::from_utf8_lossy(&record);

    let mut notes = Vec::new();
    let old_design = read_design(&folder.join(DESIGN));
    for (name, contents) in project.files() {
        let path = folder.join(name);
        // The design's file may be the very one that is being exported, in its user's own layout.
        if name == RECORD || (name == DESIGN && old_design.as_ref() == Some(design)) {
            continue;
        }
        if name == DESIGN
            && let Some(old) = &old_design
            && (old.name != design.name || old.appliance != design.appliance)
        {
            let backup = export::renew_with_backup(&path, contents)?;
            notes.push(format!(
                "{} was the design `{}`, for a {}; that is kept as {}",
                folder.display(),
                old.name,
                old.appliance.noun(),
                backup.display()
            ));
            continue;
        }
        match choose(name, &path, contents, recorded_hash(&record, name))? {
            Action::Leave => {}
            Action::Write => export::renew(&path, contents)?,
            Action::BackUpAndWrite => {
                let backup = export::renew_with_backup(&path, contents)?;
                notes.push(format!(
                    "{} is made from the design, so it was written again; yours is kept as {}",
                    path.display(),
                    backup.display()
                ));
            }
            Action::WriteBeside => {
                let beside = path.with_added_extension("new");
                export::renew(&beside, contents)?;
                notes.push(format!(
                    "{} has changes of yours, so it was kept; the new version is {}",
                    path.display(),
                    beside.display()
                ));
            }
        }
    }
    // This comes last, so that an export that fails half-way can be tried again.
    export::renew(&folder.join(RECORD), project.text(RECORD).as_bytes())?;
    Ok(notes)
}

fn choose(name: &str, path: &Path, wanted: &[u8], recorded: Option<u64>) -> Result<Action> {
    let Some(present) = read(path)? else {
        return Ok(Action::Write);
    };
    let action = if hash(&present) == hash(wanted) || recorded == Some(hash(wanted)) {
        Action::Leave
    } else if recorded == Some(hash(&present)) {
        Action::Write
    } else if MADE_FROM_THE_DESIGN.contains(&name) {
        Action::BackUpAndWrite
    } else {
        Action::WriteBeside
    };
    Ok(action)
}

fn read_design(path: &Path) -> Option<Design> {
    if !path.is_file() {
        return None;
    }
    Design::parse(&Document::read(path).ok()?).ok()
}

/// Returns `None` if there is no such file.
fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    // Reading a pipe could wait for ever.
    if path.exists() && !path.is_file() {
        return Err(Error::in_file(path, "it is not an ordinary file"));
    }
    match fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::io(path, "read", &error)),
    }
}

fn recorded_hash(record: &str, name: &str) -> Option<u64> {
    let mut entries = record.lines().filter_map(|line| line.split_once(' '));
    let (hash, _) = entries.find(|(_, file)| *file == name)?;
    u64::from_str_radix(hash, 16).ok()
}

/// FNV-1a, which will give the same in every version. It ignores carriage returns, which version control may add.
fn hash(bytes: &[u8]) -> u64 {
    const OFFSET_BASIS: u64 = 0xCBF2_9CE4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01B3;
    let mut hash = OFFSET_BASIS;
    for &byte in bytes.iter().filter(|&&byte| byte != b'\r') {
        hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
    }
    hash
}
