//! A temporary copy of a tape, which can be recorded on while the original stays as it is.

use super::TapeFile;
use crate::devices::deck::{Condition, Tape};
use crate::error::Result;
use crate::video::vhs::Field;
use std::sync::Arc;

/// Only what is recorded on the copy takes up room. Everything else is read from the original.
pub struct TapeCopy {
    original: Arc<dyn Tape>,
    changes: TapeFile,
}

impl TapeCopy {
    pub fn of(original: Arc<dyn Tape>) -> Result<Self> {
        let changes = TapeFile::open(None, original.length(), false)?;
        Ok(Self { original, changes })
    }
}

impl Tape for TapeCopy {
    fn length(&self) -> u32 {
        self.original.length()
    }

    fn is_writable(&self) -> bool {
        true
    }

    fn read(&self, place: u32, field: &mut Field) -> Condition {
        match self.changes.read(place, field) {
            Condition::Blank => self.original.read(place, field),
            condition => condition,
        }
    }

    fn write(&self, place: u32, field: &Field) -> Result<()> {
        self.changes.write(place, field)
    }
}
