//! Puts an image's bytes into a memory, and tells the user of every choice that this takes.

use crate::error::{Error, Result};
use crate::machine::Slot;
use crate::scene::files;
use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

pub const ADDRESS_SPACE: u64 = 0x10000;
/// What an EPROM holds where nothing has been burnt.
const ERASED: u8 = 0xFF;
/// A program that takes no interrupts may stop after the reset vector, and leave out these last bytes.
const IRQ_VECTOR_BYTES: u64 = 2;
const PAGE_BYTES: usize = 0x100;

/// Where the processor starts, if these bytes end at the top of its address space.
pub fn reset_vector(memory: &[u8]) -> Option<u16> {
    let [low, high, _irq_low, _irq_high] = *memory.last_chunk()?;
    Some(u16::from_le_bytes([low, high]))
}

/// Bytes that belong at an address.
pub struct Block {
    /// The line that gave them, if the image is text.
    pub line: Option<usize>,
    pub address: u64,
    pub bytes: Vec<u8>,
}

impl Block {
    fn end(&self) -> u64 {
        self.address + self.bytes.len() as u64
    }

    fn is_within(&self, addresses: &Range<u64>) -> bool {
        addresses.start <= self.address && self.end() <= addresses.end
    }

    fn covers(&self, addresses: &Range<u64>) -> bool {
        self.address <= addresses.start && addresses.end <= self.end()
    }

    /// The one block that these make, if they follow each other with no gap.
    fn joined(blocks: &[Self]) -> Option<Self> {
        let mut sorted: Vec<_> = blocks.iter().collect();
        sorted.sort_by_key(|block| block.address);
        let mut whole = Self {
            line: None,
            address: sorted.first()?.address,
            bytes: Vec::new(),
        };
        for block in sorted {
            if block.address != whole.end() {
                return None;
            }
            whole.bytes.extend(&block.bytes);
        }
        Some(whole)
    }
}

pub struct Placement<'a> {
    path: &'a Path,
    slot: &'a Slot,
    addresses: Range<u64>,
    memory: Vec<u8>,
    notes: &'a mut Vec<String>,
}

impl<'a> Placement<'a> {
    pub fn new(path: &'a Path, slot: &'a Slot, notes: &'a mut Vec<String>) -> Self {
        Self {
            path,
            slot,
            addresses: slot.addresses.start.into()..slot.addresses.end.into(),
            memory: vec![slot.fill; slot.addresses.len()],
            notes,
        }
    }

    pub fn into_memory(self) -> Vec<u8> {
        self.memory
    }

    /// Places bytes that say nothing about their address.
    pub fn place_binary(&mut self, bytes: &[u8]) -> Result<()> {
        if bytes.is_empty() {
            return Err(Error::in_file(self.path, "the image is empty"));
        }
        let length = bytes.len();
        let Some(spare) = self.memory.len().checked_sub(length) else {
            return self.place_oversized(bytes);
        };
        // A boot ROM's image ends with the vectors, so it goes at the top.
        let offset = if self.slot.holds_vectors { spare } else { 0 };
        self.memory[offset..][..length].copy_from_slice(bytes);
        if spare > 0 {
            let start = self.addresses.start + offset as u64;
            let place = describe(&(start..start + length as u64));
            self.note(format!("its {length} bytes were placed at {place}"));
        }
        Ok(())
    }

    fn place_oversized(&mut self, bytes: &[u8]) -> Result<()> {
        let length = bytes.len();
        let room = self.memory.len();
        let place = describe(&self.addresses);
        if length as u64 == ADDRESS_SPACE {
            self.memory
                .copy_from_slice(&bytes[self.addresses.start as usize..][..room]);
            self.note(format!(
                "this is a whole 64 KB image, so only {place} was used"
            ));
        } else if self.is_a_larger_rom(bytes) {
            // A board often decodes only the top of a larger EPROM.
            self.memory.copy_from_slice(&bytes[length - room..]);
            self.note(format!(
                "it has {length} bytes, so only the top {room} were used, at {place}"
            ));
        } else {
            let cause = format!("its {length} bytes do not fit in the {room} at {place}");
            return Err(Error::in_file(self.path, cause));
        }
        Ok(())
    }

    /// Whether bytes that do not fit are the image of a larger chip. Otherwise a program has outgrown its memory, or
    /// the file has something after its end, and its top would not run.
    fn is_a_larger_rom(&self, bytes: &[u8]) -> bool {
        let start = reset_vector(bytes).map(u64::from);
        let starts_in_this_rom = start.is_some_and(|start| self.addresses.contains(&start));
        let is_rom = self.slot.fill == ERASED;
        if self.slot.holds_vectors {
            is_rom && (bytes.len().is_power_of_two() || starts_in_this_rom)
        } else {
            is_rom && bytes.len().is_multiple_of(PAGE_BYTES)
        }
    }

    /// A `.prg` file starts with the address at which the rest belongs. 64tass, dasm and ACME write this form under
    /// any name, so it is also recognised by ending just where the memory does.
    pub fn place_binary_or_prg(&mut self, bytes: &[u8]) -> Result<()> {
        let [low, high, body @ ..] = bytes else {
            return self.place_binary(bytes);
        };
        let program = Block {
            line: None,
            address: u16::from_le_bytes([*low, *high]).into(),
            bytes: body.into(),
        };
        let is_named_prg = files::ending(self.path) == "prg";
        let fills_the_memory = bytes.len() == self.memory.len();
        let fits = !body.is_empty()
            && (program.is_within(&self.addresses) || program.covers(&self.addresses));
        let is_prg = is_named_prg || (!fills_the_memory && self.ends_with_the_memory(&program));
        let address = program.address;

        if fits && is_prg && program.end() <= ADDRESS_SPACE {
            self.note(format!(
                "its first two bytes were taken as its load address, ${address:04X}"
            ));
            return self.place_blocks(&[program]);
        }
        // The dump of a whole ROM chip is sometimes called `.prg` too.
        if is_named_prg && !fills_the_memory && !bytes.len().is_power_of_two() {
            let cause = format!(
                "its first two bytes give the load address ${address:04X}, and {} bytes there are not within {}",
                body.len(),
                describe(&self.addresses)
            );
            return Err(Error::in_file(self.path, cause));
        }
        if is_named_prg {
            self.note(format!(
                "it cannot be loaded at ${address:04X}, so it was taken to have no load address"
            ));
        } else if fits && !fills_the_memory && address == self.addresses.start && address != 0 {
            self.note(format!(
                "if its first two bytes are the load address ${address:04X}, end its name in .prg"
            ));
        }
        self.place_binary(bytes)
    }

    fn ends_with_the_memory(&self, program: &Block) -> bool {
        if self.slot.holds_vectors && program.end() == ADDRESS_SPACE - IRQ_VECTOR_BYTES {
            // A raw image of 64 KB that starts with zeros would otherwise look like this.
            return program.address != 0;
        }
        program.end() == self.addresses.end
    }

    /// Places the blocks of a text image, whose addresses may be the processor's or the EPROM's own.
    pub fn place_records(&mut self, blocks: &[Block]) -> Result<()> {
        let Some(lowest) = blocks.iter().map(|block| block.address).min() else {
            return Err(Error::in_file(self.path, "it has no data records"));
        };
        let all_within = |addresses| blocks.iter().all(|block| block.is_within(addresses));
        if lowest != 0 || all_within(&self.addresses) {
            return self.place_blocks(blocks);
        }
        // An EPROM programmer's file counts from the start of the chip.
        let chip = 0..self.memory.len() as u64;
        if all_within(&chip) {
            let start = self.addresses.start;
            self.note(format!(
                "its records start at 0, so they were placed from ${start:04X}"
            ));
            self.copy(blocks, 0);
            return Ok(());
        }
        match Block::joined(blocks) {
            Some(whole) => self.place_oversized(&whole.bytes),
            None => self.place_blocks(blocks),
        }
    }

    /// Places blocks at the processor's addresses.
    pub fn place_blocks(&mut self, blocks: &[Block]) -> Result<()> {
        let Some(misfit) = blocks
            .iter()
            .find(|block| !block.is_within(&self.addresses))
        else {
            self.copy(blocks, self.addresses.start);
            return Ok(());
        };
        let place = describe(&self.addresses);
        // The unbroken image of a larger chip is cut down. Stray pieces are more likely to be code that would be lost.
        if let Some(whole) = Block::joined(blocks)
            && whole.covers(&self.addresses)
        {
            let start = (self.addresses.start - whole.address) as usize;
            let room = self.memory.len();
            self.memory.copy_from_slice(&whole.bytes[start..][..room]);
            let extent = describe(&(whole.address..whole.end()));
            self.note(format!(
                "it covers {extent}, of which only {place} was used"
            ));
            return Ok(());
        }
        let cause = format!(
            "the {} bytes at ${:04X} are not within {place}",
            misfit.bytes.len(),
            misfit.address
        );
        Err(match misfit.line {
            Some(line) => Error::at(self.path, line, 1, cause),
            None => Error::in_file(self.path, cause),
        })
    }

    /// Copies blocks that all fit, where `origin` is the address that they give to the memory's first byte.
    fn copy(&mut self, blocks: &[Block], origin: u64) {
        let mut is_written = vec![false; self.memory.len()];
        let mut first_clash = None;
        for block in blocks {
            for (address, &byte) in (block.address..).zip(&block.bytes) {
                let index = (address - origin) as usize;
                if is_written[index] && self.memory[index] != byte {
                    first_clash.get_or_insert(address);
                }
                self.memory[index] = byte;
                is_written[index] = true;
            }
        }
        if let Some(address) = first_clash {
            self.note(format!(
                "it gives ${address:04X} two different bytes; the later one was used"
            ));
        }
    }

    fn note(&mut self, note: impl Display) {
        self.notes.push(format!("{}: {note}", self.path.display()));
    }
}

fn describe(addresses: &Range<u64>) -> String {
    format!("${:04X}-${:04X}", addresses.start, addresses.end - 1)
}
