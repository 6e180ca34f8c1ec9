//! ELF files, which linkers such as llvm-mos's write. They hold both an image and its symbols.

use crate::error::{Error, Result};
use object::elf::{ELFMAG, EM_NONE, Machine, PT_LOAD};
use object::read::elf::{ElfFile32, FileHeader, ProgramHeader};
use object::{Object, ObjectSection, ObjectSymbol, SymbolKind};
use std::path::Path;

/// llvm-mos's number for the 6502 family.
const EM_MOS: Machine = Machine(6502);
/// The place of the byte that says whether addresses have 32 or 64 bits, and its value for 64.
const CLASS_OFFSET: usize = 4;
const CLASS_64: u8 = 2;
const OTHER_PROCESSOR: &str = "this ELF file is for another processor, not for a 6502";

pub fn is_elf(bytes: &[u8]) -> bool {
    bytes.starts_with(&ELFMAG)
}

pub struct Elf<'a> {
    path: &'a Path,
    file: ElfFile32<'a>,
}

/// Bytes, and the address at which they are stored. Initialised data is stored in ROM, although it is used in RAM.
pub struct Piece<'a> {
    pub address: u64,
    pub bytes: &'a [u8],
}

pub struct Symbol<'a> {
    pub name: &'a str,
    pub value: u64,
    /// Whether it names a place in the program, rather than a constant.
    pub is_label: bool,
}

impl<'a> Elf<'a> {
    pub fn parse(path: &'a Path, bytes: &'a [u8]) -> Result<Self> {
        if bytes.get(CLASS_OFFSET) == Some(&CLASS_64) {
            return Err(Error::in_file(path, OTHER_PROCESSOR));
        }
        let file: ElfFile32 = ElfFile32::parse(bytes).map_err(|error| damaged(path, error))?;
        // Tools that only wrap bytes in ELF name no processor.
        let machine = file.elf_header().e_machine(file.endian());
        if machine != EM_MOS && machine != EM_NONE {
            return Err(Error::in_file(path, OTHER_PROCESSOR));
        }
        Ok(Self { path, file })
    }

    /// What a programmer would burn. There is at least one piece.
    pub fn pieces(&self) -> Result<Vec<Piece<'a>>> {
        let endian = self.file.endian();
        let mut pieces = Vec::new();
        for segment in self.file.elf_program_headers() {
            if segment.p_type(endian) != PT_LOAD {
                continue;
            }
            let Ok(bytes) = segment.data(endian, self.file.data()) else {
                return Err(damaged(self.path, "a segment lies beyond its end"));
            };
            let whole = Piece {
                address: segment.p_paddr(endian).into(),
                bytes,
            };
            if self.file.elf_section_table().is_empty() {
                pieces.push(whole);
            } else {
                pieces.extend(self.sections_of(&whole, segment.p_offset(endian).into()));
            }
        }
        pieces.retain(|piece| !piece.bytes.is_empty());
        if pieces.is_empty() {
            let cause = "this ELF file has nothing to load; an object file must be linked first";
            return Err(Error::in_file(self.path, cause));
        }
        Ok(pieces)
    }

    /// The sections within a segment that starts at `offset` in the file. The rest of a segment is padding, or the
    /// file's own headers.
    fn sections_of(&self, segment: &Piece<'a>, offset: u64) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        for section in self.file.sections() {
            if let Some((section_offset, size)) = section.file_range()
                && let Some(start) = section_offset.checked_sub(offset)
                && let Some(bytes) = segment.bytes.get(start as usize..(start + size) as usize)
            {
                let address = segment.address + start;
                pieces.push(Piece { address, bytes });
            }
        }
        pieces
    }

    pub fn symbols(&self) -> Vec<Symbol<'a>> {
        let mut symbols = Vec::new();
        for symbol in self.file.symbols() {
            if symbol.is_undefined()
                || matches!(symbol.kind(), SymbolKind::File | SymbolKind::Section)
            {
                continue;
            }
            if let Ok(name) = symbol.name() {
                symbols.push(Symbol {
                    name,
                    value: symbol.address(),
                    is_label: symbol.section_index().is_some(),
                });
            }
        }
        symbols
    }
}

fn damaged(path: &Path, cause: impl std::fmt::Display) -> Error {
    let cause = cause.to_string().to_lowercase();
    Error::in_file(
        path,
        format!("this ELF file is damaged or cut short: {cause}"),
    )
}
