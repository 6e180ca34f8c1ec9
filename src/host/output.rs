//! Writes messages to the user's terminal.

use std::fmt::Display;
use std::io::Write;

/// Prints a line on standard error.
pub fn message(text: impl Display) {
    // If standard error is closed, there is nowhere left to say so.
    writeln!(std::io::stderr(), "{}", harmless(text)).ok();
}

/// Escapes control characters, so that text from a file or from firmware cannot drive the terminal.
pub fn harmless(text: impl Display) -> String {
    let mut safe = String::new();
    for character in text.to_string().chars() {
        if character.is_control() && character != '\n' && character != '\t' {
            // This is JSON's own escape, so a report stays valid JSON.
            safe += &format!("\\u{:04x}", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe
}
