//! Value change dumps.
//!
//! Real writers go beyond IEEE 1364 with their own types, scopes and commands, VHDL's nine levels, and fractional
//! times. This reader therefore insists only on what it needs in order to follow a wire.

mod header;
mod words;

use super::playback::{Level, Playback};
use super::reader::{Reader, Signal, Tap};
use crate::error::{Error, Result};
use header::Header;
use std::io::BufRead;
use std::path::Path;
use words::Words;

/// The step in seconds of a file that gives none.
const DEFAULT_STEP: f64 = 1e-9;

/// Whether the start of a file has a line that begins with a declaration.
pub fn recognises(head: &str) -> bool {
    const DECLARATIONS: [&str; 6] = [
        "$comment",
        "$timescale",
        "$scope",
        "$var",
        "$date",
        "$version",
    ];
    let mut first_words = head
        .lines()
        .filter_map(|line| line.split_whitespace().next());
    let has_declaration = first_words.any(|word| DECLARATIONS.contains(&word));
    has_declaration && head.contains("$end")
}

pub struct Dump {
    words: Words,
    header: Header,
    /// The digits of the value that is being read, from the most significant.
    value: Vec<u8>,
    /// The latest time so far, in the file's own steps.
    latest_steps: f64,
    has_noted_a_stray_code: bool,
}

/// Whether the file held the whole of a time, a change or a command.
#[derive(PartialEq, Eq)]
enum Item {
    Whole,
    CutShort,
}

impl Dump {
    pub fn open(path: &Path, input: Box<dyn BufRead>, notes: &mut Vec<String>) -> Result<Self> {
        let mut words = Words::new(path, input);
        let header = Header::read(&mut words)?;
        if header.step.is_none() {
            let note = "it has no $timescale, so its times are taken as nanoseconds";
            notes.push(format!("{}: {note}", path.display()));
        }
        Ok(Self {
            words,
            header,
            value: Vec::new(),
            latest_steps: f64::NEG_INFINITY,
            has_noted_a_stray_code: false,
        })
    }

    /// Reads whatever starts with the present word.
    fn read_item(&mut self, taps: &[Tap], playback: &mut Playback) -> Result<Item> {
        self.value.clear();
        match self.words.word() {
            [b'#', ..] => self.read_time(playback),
            // These only bracket ordinary changes.
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" | b"$end" => Ok(Item::Whole),
            [b'$', ..] => self.skip_command(),
            [b'b' | b'B', digits @ ..] => {
                self.value.extend(digits);
                self.read_code(taps, playback)
            }
            // Real numbers and strings drive no pin.
            [b'r' | b'R' | b's' | b'S', ..] => self.read_code(&[], playback),
            &[digit] if level_of(digit).is_some() => {
                self.value.push(digit);
                self.read_code(taps, playback)
            }
            &[digit, ..] if level_of(digit).is_some() => {
                self.value.push(digit);
                self.apply(1, taps, playback)
            }
            _ => Err(self.unexpected("a time, a change or a command")),
        }
    }

    fn skip_command(&mut self) -> Result<Item> {
        let has_end = self.words.skip_command()?;
        Ok(if has_end { Item::Whole } else { Item::CutShort })
    }

    fn read_time(&mut self, playback: &mut Playback) -> Result<Item> {
        let digits = std::str::from_utf8(&self.words.word()[1..]).unwrap_or_default();
        let advanced = match digits.parse::<f64>() {
            // When simavr writes a register twice at one time, it puts the second write a step later, and may then
            // go back to the true time.
            Ok(steps) if steps + 1.0 == self.latest_steps => Ok(()),
            Ok(steps) if steps.is_finite() => {
                self.latest_steps = steps;
                let seconds = steps * self.header.step.unwrap_or(DEFAULT_STEP);
                playback
                    .advance(seconds)
                    .map_err(|error| self.words.error(error))
            }
            _ => Err(self.unexpected("a time")),
        };
        match advanced {
            Ok(()) => Ok(Item::Whole),
            Err(_) if self.words.may_be_cut() => Ok(Item::CutShort),
            Err(error) => Err(error),
        }
    }

    /// Reads the identifier code that follows a value as a word of its own.
    fn read_code(&mut self, taps: &[Tap], playback: &mut Playback) -> Result<Item> {
        if !self.words.advance()? {
            return Ok(Item::CutShort);
        }
        self.apply(0, taps, playback)
    }

    /// Gives the value to the variable whose code is the present word, from `code_start` on.
    fn apply(&mut self, code_start: usize, taps: &[Tap], playback: &mut Playback) -> Result<Item> {
        let code = &self.words.word()[code_start..];
        if self.words.may_be_cut() && self.starts_a_longer_code(code) {
            return Ok(Item::CutShort);
        }
        let Some(&channel) = self.header.channels.get(code) else {
            self.note_stray_code(playback);
            return Ok(Item::Whole);
        };
        for tap in taps.iter().filter(|tap| tap.channel == channel) {
            let Some(level) = bit_of(&self.value, tap.bit) else {
                return Err(self
                    .words
                    .error("this value has a digit that is no logic level"));
            };
            playback.change(tap.pin, level);
        }
        Ok(Item::Whole)
    }

    fn starts_a_longer_code(&self, code: &[u8]) -> bool {
        let mut declared = self.header.channels.keys();
        declared.any(|other| other.len() > code.len() && other.starts_with(code))
    }

    fn note_stray_code(&mut self, playback: &mut Playback) {
        if self.has_noted_a_stray_code {
            return;
        }
        self.has_noted_a_stray_code = true;
        playback.note(format!(
            "line {} changes a signal that the header does not declare; all such changes are left out",
            self.words.line()
        ));
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = self.words.excerpt();
        self.words.error(format!("{found:?} is not {expected}"))
    }
}

impl Reader for Dump {
    fn signals(&self) -> &[Signal] {
        &self.header.signals
    }

    fn play(&mut self, taps: &[Tap], playback: &mut Playback) -> Result<()> {
        while self.words.advance()? {
            if self.read_item(taps, playback)? == Item::CutShort {
                playback.note_cut_short();
                break;
            }
        }
        Ok(())
    }
}

/// Verilog's four levels, and the further five of VHDL's `std_logic`.
fn level_of(digit: u8) -> Option<Level> {
    match digit.to_ascii_lowercase() {
        b'0' | b'l' => Some(Level::Low),
        b'1' | b'h' => Some(Level::High),
        b'x' | b'z' | b'u' | b'w' | b'-' => Some(Level::Unknown),
        _ => None,
    }
}

/// The level of a bit, counted from the right. A writer may leave out leading zeros, or leading unknown digits.
fn bit_of(digits: &[u8], bit: usize) -> Option<Level> {
    if let Some(&digit) = digits.iter().rev().nth(bit) {
        return level_of(digit);
    }
    match level_of(*digits.first()?)? {
        Level::Low | Level::High => Some(Level::Low),
        Level::Unknown => Some(Level::Unknown),
    }
}
