//! How the chip's character codes are written as text, in a design's file and on the clipboard.
//!
//! The chip has two kinds of blank. An empty cell shows nothing and is written as a space. The
//! font's own space has a background, and is written as `␣`.

use crate::chips::upd6144::{DISPLAY_OFF, Font};
use crate::error::{Error, Result};

const SPACE_WITH_BACKGROUND: char = '␣';

/// The character that stands for a code.
pub fn spell(font: &Font, code: u8) -> char {
    match font.character(code) {
        ' ' if code != DISPLAY_OFF => SPACE_WITH_BACKGROUND,
        other => other,
    }
}

/// The code that a character stands for.
pub fn code(font: &Font, character: char) -> Result<u8> {
    match character {
        ' ' => Ok(DISPLAY_OFF),
        SPACE_WITH_BACKGROUND => font.code(' ').map_err(Error::new),
        other => font.code(other).map_err(Error::new),
    }
}
