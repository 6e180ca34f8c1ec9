//! A design as a RON file.

mod read;
mod write;

use crate::chips::upd6144::{DISPLAY_OFF, Font};

/// In a line's text a space is an empty cell, and this is the font's own space, which has a background.
const BLANK: char = '␣';
const BLINKING: char = '*';
/// An unlit dot and a lit one.
const DOTS: [char; 2] = ['.', '#'];

/// The letter that stands for a colour under a line's text.
fn letter(colour: &str) -> char {
    if colour == "black" {
        'k'
    } else {
        colour.chars().next().unwrap_or(' ')
    }
}

pub fn spell(font: &Font, code: u8) -> char {
    match font.character(code) {
        ' ' if code != DISPLAY_OFF => BLANK,
        other => other,
    }
}

pub fn code(font: &Font, character: char) -> Result<u8, String> {
    match character {
        ' ' => Ok(DISPLAY_OFF),
        BLANK => font.code(' '),
        other => font.code(other),
    }
}
