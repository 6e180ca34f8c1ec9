//! The single characters that stand for colours, blinking and dots in a design's file.

/// Written under a character that blinks.
pub const BLINKING: char = '*';
pub const UNLIT_DOT: char = '.';
pub const LIT_DOT: char = '#';

/// The letter that is written under a character of this colour. Black is `k`, because blue is `b`.
pub fn colour_letter(name: &str) -> char {
    match name {
        "black" => 'k',
        _ => name.chars().next().unwrap_or(' '),
    }
}
