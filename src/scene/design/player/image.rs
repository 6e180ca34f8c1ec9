//! The player's ROM, and what a design's tables make of it.

use super::tables;
use crate::error::{Error, Result};
use crate::scene::design::Design;
use crate::scene::files;
use std::path::PathBuf;

const NAME: &str = "player.bin";
/// Where the ROM is on every board.
pub(super) const ROM_START: u16 = 0xC000;
/// `no_design.s` puts this where the tables go.
const MARK: &[u8] = b"NO DESIGN";
const VECTOR_BYTES: usize = 6;
/// A project in C needs this much more for its start-up. It is always kept free, so that whatever runs can be exported.
const START_UP_BYTES: usize = 640;

/// How much of its ROM a design needs with the player, in bytes.
#[derive(Clone, Copy)]
pub struct RomUse {
    pub used: usize,
    pub size: usize,
}

/// The built-in file that has the player with no design.
pub fn image_path() -> PathBuf {
    files::built_in(NAME)
}

fn bare_image() -> &'static [u8] {
    let file = files::FIRMWARE.get_file(NAME);
    file.expect("the player is inside the program").contents()
}

/// Where in the ROM the tables go.
fn tables_offset() -> usize {
    let mut windows = bare_image().windows(MARK.len());
    let offset = windows.position(|bytes| bytes == MARK);
    offset.expect("the player ends with its mark")
}

/// Where the player keeps its state in RAM, which it says after its mark.
pub(super) struct Addresses {
    pub is_busy: u16,
    pub is_stale: u16,
    pub page: u16,
    pub depth: u16,
    pub open_pages: u16,
    pub open_states: u16,
    pub open_rows: u16,
    pub values_low: u16,
    pub values_high: u16,
}

impl Addresses {
    pub fn read() -> Self {
        let (words, _) = bare_image()[tables_offset() + MARK.len()..].as_chunks();
        let word = |index: usize| u16::from_le_bytes(words[index]);
        Self {
            is_busy: word(0),
            is_stale: word(1),
            page: word(2),
            depth: word(3),
            open_pages: word(4),
            open_states: word(5),
            open_rows: word(6),
            values_low: word(7),
            values_high: word(8),
        }
    }
}

impl Design {
    pub fn rom_use(&self) -> RomUse {
        RomUse {
            used: tables_offset() + tables::bytes(self).len() + START_UP_BYTES + VECTOR_BYTES,
            size: bare_image().len(),
        }
    }

    pub fn check_fit(&self) -> Result<()> {
        let RomUse { used, size } = self.rom_use();
        if used <= size {
            return Ok(());
        }
        let excess = used - size;
        let unit = if excess == 1 { "byte" } else { "bytes" };
        Err(Error::new(format!(
            "the design does not fit the ROM by {excess} {unit}: with the player it needs {used}, and the ROM holds \
             {size}; remove some pages, fields or conditions"
        )))
    }

    /// The player with this design's tables.
    pub fn rom(&self) -> Result<Vec<u8>> {
        self.check()?;
        self.check_fit()?;
        let mut rom = bare_image().to_vec();
        let tables = tables::bytes(self);
        rom[tables_offset()..][..tables.len()].copy_from_slice(&tables);
        Ok(rom)
    }
}
