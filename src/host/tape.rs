//! Tape files. A field is read or written by itself, so memory stays flat and a crash loses at most that one.
//!
//! docs/tapes.md describes the format.

use crate::devices::deck::Tape;
use crate::error::{Error, Result};
use crate::video::vhs::Field;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

const MAGIC: &[u8; 16] = b"OVERSCAN TAPE\r\n\x1A";
const VERSION: u32 = 1;
const HEADER: usize = 32;
/// A field, and its checksum.
const RECORD: u64 = Field::BYTES as u64 + 8;

pub struct TapeFile {
    /// With none, the file has no name and goes when it is closed.
    path: Option<PathBuf>,
    /// A new one is made when it is first recorded on.
    file: Mutex<Option<File>>,
    length: u32,
    is_writable: bool,
}

/// Whether a file is a tape, of any version.
pub fn is_tape(path: &Path) -> bool {
    let mut magic = [0; MAGIC.len()];
    path.is_file()
        && File::open(path)
            .and_then(|mut file| file.read_exact(&mut magic))
            .is_ok()
        && magic == *MAGIC
}

impl TapeFile {
    /// A file that exists keeps its own length, and is only played unless `overwrite` is set.
    pub fn open(path: Option<&Path>, length: u32, overwrite: bool) -> Result<Self> {
        let Some(path) = path.filter(|path| path.exists()) else {
            path.map(super::export::check_writable).transpose()?;
            return Ok(Self {
                path: path.map(Into::into),
                file: Mutex::new(None),
                length,
                is_writable: true,
            });
        };
        if !is_tape(path) {
            return Err(Error::in_file(path, "this is not an Overscan tape"));
        }
        let (mut header, verb) = (
            [0; HEADER],
            if overwrite {
                "opened for recording"
            } else {
                "read"
            },
        );
        let opened = File::options()
            .read(true)
            .write(overwrite)
            .open(path)
            .and_then(|mut file| file.read_exact(&mut header).map(|()| file));
        let file = opened.map_err(|error| Error::io(path, verb, &error))?;
        let [version, length] = [4, 5].map(|word| u32::from_le_bytes(header.as_chunks().0[word]));
        if version > VERSION {
            return Err(Error::in_file(
                path,
                format!(
                    "this tape is version {version}, from a newer Overscan; this one reads up to {VERSION}"
                ),
            ));
        }
        if version == 0 || length == 0 {
            return Err(Error::in_file(path, "the tape's header is damaged"));
        }
        Ok(Self {
            path: Some(path.into()),
            file: Mutex::new(Some(file)),
            length,
            is_writable: overwrite,
        })
    }

    fn create(&self) -> io::Result<File> {
        let mut file = match &self.path {
            Some(path) => File::options()
                .read(true)
                .write(true)
                .create_new(true)
                .open(path)?,
            None => tempfile::tempfile()?,
        };
        file.write_all(
            &[
                &MAGIC[..],
                &VERSION.to_le_bytes(),
                &self.length.to_le_bytes(),
                &[0; 8],
            ]
            .concat(),
        )?;
        Ok(file)
    }

    /// Runs `action` at a field's place in the file.
    fn at<T>(
        &self,
        place: u32,
        may_create: bool,
        action: impl FnOnce(&mut File) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        if file.is_none() && may_create {
            *file = Some(self.create()?);
        }
        let file = file.as_mut().ok_or(io::ErrorKind::NotFound)?;
        file.seek(SeekFrom::Start(HEADER as u64 + u64::from(place) * RECORD))?;
        action(file)
    }
}

/// It starts from 1, so that a hole in the file, which reads as zeros, is no field.
fn checksum(field: &Field) -> [u8; 8] {
    let (words, rest) = field.0.as_chunks();
    let words = words
        .iter()
        .map(|&word| u64::from_le_bytes(word))
        .chain(rest.iter().map(|&byte| byte.into()));
    words.fold(1, u64::wrapping_add).to_le_bytes()
}

impl Tape for TapeFile {
    fn length(&self) -> u32 {
        self.length
    }

    fn is_writable(&self) -> bool {
        self.is_writable
    }

    fn read(&self, place: u32, field: &mut Field) -> bool {
        let mut sum = [0; 8];
        self.at(place, false, |file| {
            file.read_exact(&mut *field.0)
                .and_then(|()| file.read_exact(&mut sum))
        })
        .is_ok()
            && sum == checksum(field)
    }

    fn write(&self, place: u32, field: &Field) -> std::result::Result<(), String> {
        let written = self.at(place, true, |file| {
            file.write_all(&*field.0)
                .and_then(|()| file.write_all(&checksum(field)))
        });
        written.map_err(|error| {
            Error::io(
                self.path
                    .as_deref()
                    .unwrap_or("the temporary tape".as_ref()),
                "written",
                &error,
            )
            .to_string()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::Time;

    #[test]
    fn a_tape_takes_under_8_mb_a_second() {
        assert!(RECORD as f64 / Time::FIELD.as_seconds() < 8e6);
    }

    #[test]
    fn holes_and_half_written_fields_are_blank_and_the_rest_is_whole() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut field) = (folder.path().join("a.tape"), Field::default());
        let tape = TapeFile::open(Some(&path), 10, false).unwrap();
        for place in [0, 2, 3] {
            field.0.fill(place as u8);
            tape.write(place, &field).unwrap();
        }
        File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .set_len(4 * RECORD - 100)
            .unwrap();

        let tape = TapeFile::open(Some(&path), 99, false).unwrap();
        assert_eq!((tape.length(), tape.is_writable()), (10, false));
        assert_eq!(
            [0, 1, 2, 3, 4].map(|place| tape.read(place, &mut field).then_some(field.0[9])),
            [Some(0), None, Some(2), None, None]
        );
    }
}
