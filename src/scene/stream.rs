//! Command streams for a µPD6144, written as text.

use super::files::read_text;
use crate::error::{Error, Result};
use std::path::Path;

/// One strobe, with the byte that is shifted in before it, if any.
pub type Strobe = Option<u8>;

pub fn read(path: &Path) -> Result<Vec<Strobe>> {
    parse(path, &read_text(path)?)
}

pub fn parse(path: &Path, text: &str) -> Result<Vec<Strobe>> {
    let mut strobes = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let mut column = 1;
        for word in text
            .split(['#', ';'])
            .next()
            .unwrap_or("")
            .split(|c: char| c.is_whitespace() || c == ',')
        {
            let digits = ["0x", "0X", "$"]
                .iter()
                .find_map(|prefix| word.strip_prefix(prefix))
                .unwrap_or(word);
            match u8::from_str_radix(digits, 16) {
                Ok(byte) if digits.len() <= 2 && !digits.starts_with('+') => {
                    strobes.push(Some(byte))
                }
                _ if word.chars().all(|c| c == '*') => strobes.extend(word.chars().map(|_| None)),
                _ => {
                    let word: String = word.chars().take(20).collect();
                    return Err(Error::at(
                        path,
                        line,
                        column,
                        format!("{word:?} is not a byte such as FD, 0xFD or $FD, nor `*`"),
                    ));
                }
            }
            column += word.chars().count() + 1;
        }
    }
    Ok(strobes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_may_be_written_in_three_ways_between_comments() {
        let strobes = parse(Path::new("s"), "FD, 0xe1 # 00\n\t$7 * ; 01\n").unwrap();
        assert_eq!(strobes, [Some(0xFD), Some(0xE1), Some(0x07), None]);
    }

    #[test]
    fn a_bad_word_is_named_with_its_place() {
        for word in ["1FF", "0x", "+1", "G0", "0FD"] {
            let error = parse(Path::new("s"), &format!("FD\n00  {word}"))
                .unwrap_err()
                .to_string();
            assert!(error.starts_with(&format!("s:2:5: \"{word}\"")), "{error}");
        }
    }
}
