//! The single characters that stand for colours, blinking and dots in a design's file.

/// Written under a character that blinks.
pub const BLINKING: char = '*';
pub const UNLIT_DOT: char = '.';
pub const LIT_DOT: char = '#';

/// The letter that is written under a character of each of these colours. Black is `k`, because blue
/// is `b`. Grey is `e` if green is among them too.
pub fn colour_letters(names: &[&str]) -> Vec<char> {
    let letter = |name: &&str| match *name {
        "black" => 'k',
        "grey" if names.contains(&"green") => 'e',
        _ => name.chars().next().unwrap_or(' '),
    };
    names.iter().map(letter).collect()
}
