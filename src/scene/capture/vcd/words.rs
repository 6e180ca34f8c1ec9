//! Splits a value change dump into its words, without holding more than one of them.

use crate::error::{Error, Result};
use std::fmt::Display;
use std::io::BufRead;
use std::path::{Path, PathBuf};

/// The value of a very wide bus is one word.
const LONGEST_WORD: usize = 1 << 22;
const LONGEST_WORD_SHOWN: usize = 20;

pub struct Words {
    path: PathBuf,
    input: Box<dyn BufRead>,
    word: Vec<u8>,
    line: usize,
    /// Whether the file ends with the present word, which may therefore be incomplete.
    touches_the_end: bool,
}

impl Words {
    pub fn new(path: &Path, input: Box<dyn BufRead>) -> Self {
        Self {
            path: path.into(),
            input,
            word: Vec::new(),
            line: 1,
            touches_the_end: false,
        }
    }

    /// Moves to the next word, and says whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        self.word.clear();
        loop {
            let buffer = self
                .input
                .fill_buf()
                .map_err(|error| Error::io(&self.path, "read", &error))?;
            if buffer.is_empty() {
                self.touches_the_end = true;
                return Ok(!self.word.is_empty());
            }
            let mut used = 0;
            for &byte in buffer {
                if !is_separator(byte) {
                    self.word.push(byte);
                } else if !self.word.is_empty() {
                    // Zeros fill the rest of a file that was being written when the system stopped.
                    self.touches_the_end = byte == 0;
                    self.input.consume(used);
                    return Ok(true);
                } else if byte == b'\n' {
                    self.line += 1;
                }
                used += 1;
            }
            self.input.consume(used);
            if self.word.len() > LONGEST_WORD {
                return Err(self.error("this word is too long for a value change dump"));
            }
        }
    }

    pub fn word(&self) -> &[u8] {
        &self.word
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.word).into()
    }

    /// The start of the word, for a message.
    pub fn excerpt(&self) -> String {
        self.text().chars().take(LONGEST_WORD_SHOWN).collect()
    }

    pub fn line(&self) -> usize {
        self.line
    }

    pub fn may_be_cut(&self) -> bool {
        self.touches_the_end
    }

    /// Passes over the rest of a command, and says whether its `$end` was found.
    pub fn skip_command(&mut self) -> Result<bool> {
        while self.advance()? {
            if self.word.ends_with(b"$end") {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An error on the present word's line.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::at(&self.path, self.line, 1, cause)
    }
}

/// White space, and control characters such as a final Ctrl-Z.
fn is_separator(byte: u8) -> bool {
    byte <= b' '
}
