//! Keeps a cassette in a file. Each field is read or written by itself, so memory stays flat and a crash loses at most
//! that field.

pub use super::tape_format::is_tape;

use super::export;
use super::tape_format::{self as format, CHECKSUM_BYTES, HEADER_BYTES};
use crate::devices::deck::Tape;
use crate::error::{Error, Result};
use crate::video::vhs::Field;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct TapeFile {
    /// With no path, the file is a temporary one that goes when it is closed.
    path: Option<PathBuf>,
    /// A new tape has no file until it is first recorded on.
    file: Mutex<Option<File>>,
    /// The cassette's length in fields.
    length: u32,
    is_writable: bool,
}

impl TapeFile {
    /// A file that exists keeps its own length, and is only played unless `overwrite` is set.
    pub fn open(path: Option<&Path>, length: u32, overwrite: bool) -> Result<Self> {
        if let Some(path) = path {
            if path.exists() {
                return Self::open_existing(path, overwrite);
            }
            export::check_writable(path)?;
        }
        Ok(Self {
            path: path.map(Path::to_path_buf),
            file: Mutex::new(None),
            length,
            is_writable: true,
        })
    }

    fn open_existing(path: &Path, overwrite: bool) -> Result<Self> {
        if !is_tape(path) {
            return Err(Error::in_file(path, "this is not an Overscan tape"));
        }
        let verb = if overwrite {
            "opened for recording"
        } else {
            "read"
        };
        let failed = |error| Error::io(path, verb, &error);
        let mut file = File::options()
            .read(true)
            .write(overwrite)
            .open(path)
            .map_err(failed)?;
        let mut header = [0; HEADER_BYTES];
        file.read_exact(&mut header).map_err(failed)?;
        Ok(Self {
            path: Some(path.into()),
            file: Mutex::new(Some(file)),
            length: format::parse_header(path, &header)?,
            is_writable: overwrite,
        })
    }

    fn create(&self) -> io::Result<File> {
        let mut file = match &self.path {
            Some(path) => File::create_new(path)?,
            None => tempfile::tempfile()?,
        };
        file.write_all(&format::header(self.length))?;
        Ok(file)
    }

    fn file(&self) -> MutexGuard<'_, Option<File>> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn record(&self, place: u32, field: &Field) -> io::Result<()> {
        let mut slot = self.file();
        let file = match &mut *slot {
            Some(file) => file,
            None => slot.insert(self.create()?),
        };
        file.seek(SeekFrom::Start(format::record_offset(place)))?;
        file.write_all(&*field.0)?;
        file.write_all(&format::checksum(field))
    }
}

/// Reads a field, and returns the checksum that is stored with it.
fn read_record(file: &mut File, place: u32, field: &mut Field) -> io::Result<[u8; CHECKSUM_BYTES]> {
    let mut checksum = [0; CHECKSUM_BYTES];
    file.seek(SeekFrom::Start(format::record_offset(place)))?;
    file.read_exact(&mut *field.0)?;
    file.read_exact(&mut checksum)?;
    Ok(checksum)
}

impl Tape for TapeFile {
    fn length(&self) -> u32 {
        self.length
    }

    fn is_writable(&self) -> bool {
        self.is_writable
    }

    fn read(&self, place: u32, field: &mut Field) -> bool {
        let Some(file) = &mut *self.file() else {
            return false;
        };
        read_record(file, place, field).is_ok_and(|stored| stored == format::checksum(field))
    }

    fn write(&self, place: u32, field: &Field) -> std::result::Result<(), String> {
        let name = match &self.path {
            Some(path) => path,
            None => Path::new("the temporary tape"),
        };
        self.record(place, field)
            .map_err(|error| Error::io(name, "written", &error).to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holes_and_half_written_fields_are_blank_and_the_rest_is_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.tape");
        let mut field = Field::default();
        let tape = TapeFile::open(Some(&path), 10, false).unwrap();
        for place in [0, 2, 3] {
            field.0.fill(place as u8);
            tape.write(place, &field).unwrap();
        }
        let file = File::options().write(true).open(&path).unwrap();
        file.set_len(format::record_offset(4) - 100).unwrap();

        let tape = TapeFile::open(Some(&path), 99, false).unwrap();
        assert_eq!(tape.length(), 10);
        assert!(!tape.is_writable());
        for place in [0, 2] {
            assert!(tape.read(place, &mut field));
            assert_eq!(field.0[9], place as u8);
        }
        for place in [1, 3, 4] {
            assert!(!tape.read(place, &mut field));
        }
    }
}
