//! Images that are written as lines of text: Intel HEX and Motorola S-records.

use super::placement::Block;
use crate::error::{Error, Result};
use crate::scene::files;
use std::path::Path;

/// The shortest record of either kind has this many characters.
const SHORTEST_RECORD: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    IntelHex,
    SRecords,
}

impl Syntax {
    /// Recognises records even if they are damaged, so that they are never run as a raw binary.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let text = files::decode_lossy(bytes);
        let lines: Vec<_> = text
            .lines()
            .map(content)
            .filter(|line| !line.is_empty())
            .collect();
        if files::is_text(bytes)
            && let Some(syntax) = Self::of_start(lines.first()?)
        {
            return Some(syntax);
        }
        let records: Vec<_> = lines.iter().filter(|line| is_like_a_record(line)).collect();
        let in_records: usize = records.iter().map(|line| line.len()).sum();
        let in_all: usize = lines.iter().map(|line| line.len()).sum();
        let has_end_record = records
            .iter()
            .any(|line| line.eq_ignore_ascii_case(":00000001FF"));
        let starts_with_a_record = lines.first().is_some_and(|line| is_like_a_record(line));
        if 2 * in_records > in_all || (starts_with_a_record && has_end_record) {
            return Self::of_start(records.first()?);
        }
        None
    }

    fn of_start(line: &str) -> Option<Self> {
        match line.as_bytes() {
            [b':', ..] => Some(Self::IntelHex),
            [b'S' | b's', b'0'..=b'9', ..] => Some(Self::SRecords),
            _ => None,
        }
    }

    fn parse(self, line: &str) -> Result<Record> {
        match self {
            Self::IntelHex => intel_hex(line),
            Self::SRecords => s_record(line),
        }
    }
}

/// A line without its comment, and without the padding and end-of-file marks that terminals and old systems add.
fn content(line: &str) -> &str {
    let code = line.split([';', '#']).next().unwrap_or_default();
    code.trim_matches(|c: char| !c.is_ascii_graphic())
}

/// Whether a line starts as a record does, and is three quarters hexadecimal digits.
fn is_like_a_record(line: &str) -> bool {
    let length = line.chars().count();
    let digits = line.chars().filter(char::is_ascii_hexdigit).count();
    Syntax::of_start(line).is_some() && length >= SHORTEST_RECORD && 4 * digits >= 3 * length
}

/// What one line says.
enum Record {
    Data {
        address: u32,
        bytes: Vec<u8>,
    },
    /// A number that is added to the addresses that follow.
    Base(u32),
    /// A header, a count or a start address.
    Remark,
    End,
}

pub fn read(path: &Path, bytes: &[u8], syntax: Syntax) -> Result<Vec<Block>> {
    let text = files::decode_lossy(bytes);
    let mut blocks = Vec::new();
    let mut base = 0;
    let mut has_ended = false;
    for (number, line) in (1..).zip(text.lines().map(content)) {
        // A file from a disk or a serial transfer may be filled out to a whole block with anything.
        let is_filler = has_ended && !is_like_a_record(line);
        if line.is_empty() || is_filler {
            continue;
        }
        let record = syntax
            .parse(line)
            .map_err(|cause| Error::at(path, number, 1, cause))?;
        match record {
            Record::Data { bytes, .. } if bytes.is_empty() => {}
            Record::Data { .. } if has_ended => {
                return Err(Error::at(path, number, 1, "data follows the end record"));
            }
            Record::Data { address, bytes } => blocks.push(Block {
                line: Some(number),
                address: base + u64::from(address),
                bytes,
            }),
            Record::Base(address) => base = address.into(),
            Record::Remark => {}
            Record::End => has_ended = true,
        }
    }
    Ok(blocks)
}

/// Reads `:`, a length, an address, a type, the data and a checksum.
fn intel_hex(line: &str) -> Result<Record> {
    const DATA: u8 = 0;
    const END: u8 = 1;
    const SEGMENT: u8 = 2;
    const START_IN_SEGMENT: u8 = 3;
    const UPPER_ADDRESS: u8 = 4;
    const START: u8 = 5;
    const FRAMING: Framing = Framing {
        uncounted_bytes: 5,
        sum: 0x00,
    };

    let Some(digits) = line.strip_prefix(':') else {
        return Err(Error::new("an Intel HEX record starts with `:`"));
    };
    let bytes = FRAMING.payload(digits)?;
    let address = big_endian(&bytes[..2]);
    let kind = bytes[2];
    let data = &bytes[3..];
    match kind {
        DATA => Ok(Record::Data {
            address,
            bytes: data.into(),
        }),
        END => Ok(Record::End),
        SEGMENT if data.len() == 2 => Ok(Record::Base(big_endian(data) << 4)),
        UPPER_ADDRESS if data.len() == 2 => Ok(Record::Base(big_endian(data) << 16)),
        START_IN_SEGMENT | START => Ok(Record::Remark),
        _ => Err(Error::new(format!(
            "there is no record of type {kind:02X} with {} bytes",
            data.len()
        ))),
    }
}

/// Reads `S`, a type, a length, an address, the data and a checksum.
fn s_record(line: &str) -> Result<Record> {
    const FRAMING: Framing = Framing {
        uncounted_bytes: 1,
        sum: 0xFF,
    };

    let [b'S' | b's', kind @ b'0'..=b'9', ..] = *line.as_bytes() else {
        return Err(Error::new("an S-record starts with `S` and a digit"));
    };
    let bytes = FRAMING.payload(&line[2..])?;
    let address_bytes = match kind {
        b'1' => 2,
        b'2' => 3,
        b'3' => 4,
        b'0' | b'5' | b'6' => return Ok(Record::Remark),
        b'7'..=b'9' => return Ok(Record::End),
        _ => return Err(Error::new("there is no S4 record")),
    };
    let Some((address, data)) = bytes.split_at_checked(address_bytes) else {
        return Err(Error::new("the record is too short for its address"));
    };
    Ok(Record::Data {
        address: big_endian(address),
        bytes: data.into(),
    })
}

/// How a record is protected: it starts with its length, and ends with a checksum.
struct Framing {
    /// How many of the record's bytes its length leaves out.
    uncounted_bytes: usize,
    /// What all its bytes add up to.
    sum: u8,
}

impl Framing {
    /// Checks a record, and gives the bytes between its length and its checksum.
    fn payload(&self, digits: &str) -> Result<Vec<u8>> {
        let mut bytes = decode_hex(digits)?;
        let length = bytes.first().copied().unwrap_or(0);
        let expected_digits = 2 * (usize::from(length) + self.uncounted_bytes);
        if digits.len() != expected_digits {
            return Err(Error::new(format!(
                "the record has {} digits, but its length byte asks for {expected_digits}",
                digits.len()
            )));
        }
        let found = bytes.pop().unwrap_or(0);
        let right = bytes
            .iter()
            .fold(self.sum, |rest, &byte| rest.wrapping_sub(byte));
        if found != right {
            let cause =
                format!("the checksum is {found:02X}, but the record's bytes give {right:02X}");
            return Err(Error::new(cause));
        }
        Ok(bytes.into_iter().skip(1).collect())
    }
}

/// An odd digit at the end is left out.
fn decode_hex(digits: &str) -> Result<Vec<u8>> {
    let mut nibbles = Vec::new();
    for digit in digits.chars() {
        let Some(nibble) = digit.to_digit(16) else {
            return Err(Error::new(format!("{digit:?} is not a hexadecimal digit")));
        };
        nibbles.push(nibble as u8);
    }
    let (pairs, _odd_digit) = nibbles.as_chunks();
    Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect())
}

fn big_endian(bytes: &[u8]) -> u32 {
    bytes
        .iter()
        .fold(0, |number, &byte| number << 8 | u32::from(byte))
}
