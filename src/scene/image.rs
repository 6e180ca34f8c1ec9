//! Memory images: raw binaries, Intel HEX and Motorola S-records, told apart by what is in them.

use super::files::{self, MEGABYTE};
use crate::error::{Error, Result};
use crate::machine::Slot;
use std::path::Path;

/// Reads an image into the whole of `slot`. Where its place was a choice, adds a note that says so.
pub fn read(path: &Path, slot: &Slot, notes: &mut Vec<String>) -> Result<Vec<u8>> {
    parse(path, &files::read(path, MEGABYTE)?, slot, notes)
}

pub fn parse(path: &Path, bytes: &[u8], slot: &Slot, notes: &mut Vec<String>) -> Result<Vec<u8>> {
    let text = files::decode(bytes)
        .ok()
        .filter(|text| text.chars().all(|c| !c.is_control() || c.is_whitespace()));
    // Some assemblers put comments between records.
    let text = text.map(|text| {
        text.lines()
            .map(|line| {
                if line.trim_start().starts_with([';', '#']) {
                    ""
                } else {
                    line
                }
            })
            .collect::<Vec<_>>()
            .join("\n")
            + "\n"
    });
    place(path, bytes, text, slot, notes)
}

/// For what is known to be no text.
pub fn parse_binary(
    path: &Path,
    bytes: &[u8],
    slot: &Slot,
    notes: &mut Vec<String>,
) -> Result<Vec<u8>> {
    place(path, bytes, None, slot, notes)
}

fn place(
    path: &Path,
    bytes: &[u8],
    text: Option<String>,
    slot: &Slot,
    notes: &mut Vec<String>,
) -> Result<Vec<u8>> {
    let mut memory = vec![slot.fill; slot.addresses.len()];
    let note = match text
        .as_deref()
        .map(|text| (text, text.trim_start().as_bytes()))
    {
        _ if bytes.is_empty() => return Err(Error::in_file(path, "the image is empty")),
        Some((text, [b':', ..])) => {
            place_records(path, &records(path, text, intel_hex)?, slot, &mut memory)?
        }
        Some((text, [b'S' | b's', b'0'..=b'9', ..])) => {
            place_records(path, &records(path, text, s_record)?, slot, &mut memory)?
        }
        Some(_) if slot.holds_vectors && bytes.contains(&b'\n') => {
            return Err(Error::at(
                path,
                1,
                1,
                "this is text, but not Intel HEX or S-records; the name of source code must end in .s or .c",
            ));
        }
        _ => place_binary(bytes, slot, &mut memory).map_err(|cause| Error::in_file(path, cause))?,
    };
    notes.extend(note.map(|note| format!("{}: {note}", path.display())));
    if slot.holds_vectors
        && matches!(memory[..], [.., low, high, _, _] if low == slot.fill && high == slot.fill)
    {
        notes.push(format!(
            "{}: its reset vector is blank, so it cannot start; is the file whole?",
            path.display()
        ));
    }
    Ok(memory)
}

fn describe(slot: &Slot) -> String {
    format!(
        "${:04X}-${:04X}",
        slot.addresses.start,
        slot.addresses.end - 1
    )
}

fn place_binary(
    bytes: &[u8],
    slot: &Slot,
    memory: &mut [u8],
) -> std::result::Result<Option<String>, String> {
    let (length, room, start) = (bytes.len(), memory.len(), slot.addresses.start as usize);
    if length == 0x10000 && room < length {
        memory.copy_from_slice(&bytes[start..][..room]);
        return Ok(Some(format!(
            "this is a whole 64 KB image, so only {} was used",
            describe(slot)
        )));
    }
    let spare = room.checked_sub(length);
    let spare = spare.ok_or_else(|| {
        format!(
            "its {length} bytes do not fit in the {room} at {}",
            describe(slot)
        )
    })?;
    // A boot ROM's image ends with the vectors, so it goes at the top.
    let offset = if slot.holds_vectors { spare } else { 0 };
    memory[offset..][..length].copy_from_slice(bytes);
    Ok((spare > 0).then(|| {
        format!(
            "its {length} bytes were placed at ${:04X}-${:04X}",
            start + offset,
            start + offset + length - 1
        )
    }))
}

/// What one line of a text image says.
enum Record {
    Data {
        address: u32,
        bytes: Vec<u8>,
    },
    /// Is added to the addresses that follow.
    Base(u32),
    /// A header, count or start address.
    Remark,
    End,
}

struct Block {
    line: usize,
    address: u64,
    bytes: Vec<u8>,
}

fn records(
    path: &Path,
    text: &str,
    parse: fn(&str) -> std::result::Result<Record, String>,
) -> Result<Vec<Block>> {
    let (mut blocks, mut base, mut has_ended) = (Vec::new(), 0, false);
    for (line, text) in (1..)
        .zip(text.lines().map(str::trim))
        .filter(|line| !line.1.is_empty())
    {
        match parse(text).map_err(|cause| Error::at(path, line, 1, cause))? {
            Record::Data { bytes, .. } if bytes.is_empty() => {}
            Record::Data { .. } if has_ended => {
                return Err(Error::at(path, line, 1, "data follows the end record"));
            }
            Record::Data { address, bytes } => blocks.push(Block {
                line,
                address: base + u64::from(address),
                bytes,
            }),
            Record::Base(new) => base = new.into(),
            Record::Remark => {}
            Record::End => has_ended = true,
        }
    }
    Ok(blocks)
}

fn place_records(
    path: &Path,
    blocks: &[Block],
    slot: &Slot,
    memory: &mut [u8],
) -> Result<Option<String>> {
    let lowest = blocks
        .iter()
        .map(|block| block.address)
        .min()
        .ok_or_else(|| Error::in_file(path, "it has no data records"))?;
    let (start, room) = (u64::from(slot.addresses.start), memory.len() as u64);
    let misfit = |origin| {
        blocks.iter().find(|block| {
            block.address < origin || block.address + block.bytes.len() as u64 > origin + room
        })
    };
    // An EPROM programmer's file counts from the start of the chip.
    let origin = match misfit(start) {
        None => start,
        Some(_) if lowest == 0 && misfit(0).is_none() => 0,
        Some(block) => {
            let cause = format!(
                "the {} bytes at ${:04X} are not within {}",
                block.bytes.len(),
                block.address,
                describe(slot)
            );
            return Err(Error::at(path, block.line, 1, cause));
        }
    };
    for block in blocks {
        memory[(block.address - origin) as usize..][..block.bytes.len()]
            .copy_from_slice(&block.bytes);
    }
    Ok((origin != start)
        .then(|| format!("its records start at 0, so they were placed from ${start:04X}")))
}

/// A record's bytes without the checksum. The first gives the length, less `uncounted`; all must add up to `sum`.
fn checked_bytes(digits: &str, uncounted: usize, sum: u8) -> std::result::Result<Vec<u8>, String> {
    let digit = |c: char| {
        c.to_digit(16)
            .ok_or_else(|| format!("{c:?} is not a hexadecimal digit"))
    };
    let digits = digits
        .chars()
        .map(digit)
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let mut bytes: Vec<_> = digits
        .as_chunks()
        .0
        .iter()
        .map(|[high, low]| (high << 4 | low) as u8)
        .collect();
    let expected = 2 * (usize::from(bytes.first().copied().unwrap_or(0)) + uncounted);
    if digits.len() != expected {
        return Err(format!(
            "the record has {} digits, but its length byte asks for {expected}",
            digits.len()
        ));
    }
    let found = bytes.pop().unwrap_or(0);
    let right = bytes
        .iter()
        .fold(sum, |rest, &byte| rest.wrapping_sub(byte));
    if found == right {
        Ok(bytes)
    } else {
        Err(format!(
            "the checksum is {found:02X}, but the record's bytes give {right:02X}"
        ))
    }
}

fn big_endian(bytes: &[u8]) -> u32 {
    bytes
        .iter()
        .fold(0, |number, &byte| number << 8 | u32::from(byte))
}

fn intel_hex(line: &str) -> std::result::Result<Record, String> {
    let bytes = checked_bytes(
        line.strip_prefix(':')
            .ok_or("an Intel HEX record starts with `:`")?,
        5,
        0x00,
    )?;
    Ok(match (bytes[3], &bytes[4..]) {
        (0, data) => Record::Data {
            address: big_endian(&bytes[1..3]),
            bytes: data.into(),
        },
        (1, _) => Record::End,
        (2, segment @ [_, _]) => Record::Base(big_endian(segment) << 4),
        (4, upper @ [_, _]) => Record::Base(big_endian(upper) << 16),
        (3 | 5, _) => Record::Remark,
        (kind, data) => {
            return Err(format!(
                "there is no record of type {kind:02X} with {} bytes",
                data.len()
            ));
        }
    })
}

fn s_record(line: &str) -> std::result::Result<Record, String> {
    let [b'S' | b's', kind @ b'0'..=b'9', ..] = line.as_bytes() else {
        return Err("an S-record starts with `S` and a digit".into());
    };
    let (kind, bytes) = (kind - b'0', checked_bytes(&line[2..], 1, 0xFF)?);
    Ok(match kind {
        1..=3 => {
            let (address, data) = bytes
                .split_at_checked(usize::from(kind) + 2)
                .ok_or("the record is too short for its address")?;
            Record::Data {
                address: big_endian(&address[1..]),
                bytes: data.into(),
            }
        }
        0 | 5 | 6 => Record::Remark,
        7..=9 => Record::End,
        _ => return Err("there is no S4 record".into()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn load(bytes: impl AsRef<[u8]>) -> std::result::Result<(Vec<u8>, Vec<String>), String> {
        let (slot, mut notes) = (
            Slot {
                addresses: 0xFFF8..0x10000,
                fill: 0xFF,
                holds_vectors: true,
            },
            Vec::new(),
        );
        let memory = parse(Path::new("rom"), bytes.as_ref(), &slot, &mut notes)
            .map_err(|error| error.to_string())?;
        Ok((memory, notes))
    }

    /// The records are what `objcopy` makes of these bytes.
    #[test]
    fn every_format_gives_the_same_memory() {
        let memory = [0xEA, 0x4C, 0xF8, 0xFF, 0xF8, 0xFF, 0x00, 0x00];
        for text in [
            ":08FFF800EA4CF8FFF8FF0000DD\r\n:040000030000FFF802\r\n:00000001FF\r\n",
            "\u{FEFF}:08fff800ea4cf8fff8ff0000dd\n\n",
            "S10BFFF8EA4CF8FFF8FF0000D9\nS903FFF805\n",
            "S30D0000FFF8EA4CF8FFF8FF0000D7",
            ":08000000EA4CF8FFF8FF0000D4",
        ] {
            assert_eq!(load(text).unwrap().0, memory, "{text}");
        }
        assert_eq!(load(memory).unwrap(), (memory.into(), vec![]));
        assert_eq!(
            load([vec![0; 0xFFF8], memory.into()].concat()).unwrap().0,
            memory
        );
    }

    #[test]
    fn a_short_boot_rom_goes_at_the_top_and_says_so() {
        let note = "rom: its 4 bytes were placed at $FFFC-$FFFF".to_owned();
        assert_eq!(
            load([1, 2, 3, 4]).unwrap(),
            (vec![255, 255, 255, 255, 1, 2, 3, 4], vec![note])
        );
    }

    #[test]
    fn comments_are_passed_over_and_a_missing_reset_vector_is_noted() {
        let notes = load("; Cut short\n:01FFF800EA1E").unwrap().1;
        assert_eq!(
            notes,
            ["rom: its reset vector is blank, so it cannot start; is the file whole?"]
        );
    }

    #[test]
    fn a_fault_names_its_line_and_cause() {
        for (text, error) in [
            (
                "\n:08FFF800EA4CF8FFF8FF0000DE",
                "rom:2:1: the checksum is DE, but the record's bytes give DD",
            ),
            (
                ":08FFF800EA4C",
                "rom:1:1: the record has 12 digits, but its length byte asks for 26",
            ),
            (
                "S10BFFF8EA4CF8FFF8FF00O0D9",
                "rom:1:1: 'O' is not a hexadecimal digit",
            ),
            (
                ":01020000EA13",
                "rom:1:1: the 1 bytes at $0200 are not within $FFF8-$FFFF",
            ),
            (":00000001FF", "rom: it has no data records"),
            (
                "\0\0\0\0\0\0\0\0\0",
                "rom: its 9 bytes do not fit in the 8 at $FFF8-$FFFF",
            ),
            ("", "rom: the image is empty"),
        ] {
            assert_eq!(load(text).unwrap_err(), error);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn any_record_with_a_good_checksum_loads_or_is_refused(
            kind in 0..11u8,
            body in prop::collection::vec(prop_oneof![Just(0u8), Just(0xFF), any::<u8>()], 0..12),
        ) {
            let (prefix, length, sum) =
                if kind == 10 { (":".into(), body.len().saturating_sub(3), 0x00u8) } else { (format!("S{kind}"), body.len() + 1, 0xFF) };
            let mut bytes = [&[length as u8], &body[..]].concat();
            bytes.push(bytes.iter().fold(sum, |rest, &byte| rest.wrapping_sub(byte)));
            match load(bytes.iter().fold(prefix, |text, byte| text + &format!("{byte:02X}"))) {
                Ok((memory, _)) => prop_assert_eq!(memory.len(), 8),
                Err(error) => prop_assert!(error.starts_with("rom:") && !error.contains("checksum"), "{}", error),
            }
        }
    }
}
