//! The command set. A command has nine bits: the byte shifted in, and the bank chosen beforehand.

use super::CHARACTERS;
use std::fmt;

pub const COLOURS: [&str; 8] = [
    "black", "blue", "green", "cyan", "red", "magenta", "yellow", "white",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Character(u8),
    Attribute {
        blink: bool,
        colour: u8,
    },
    LineAddress(u8),
    ColumnAddress(u8),
    Background {
        bs: u8,
        colour: u8,
    },
    Display {
        d_sync: bool,
        smoothing: bool,
        on: bool,
    },
    BlinkAndOscillator {
        bl: u8,
        osc: bool,
    },
    Format {
        bank_1: bool,
        reset: bool,
    },
    VerticalPosition(u8),
    HorizontalPosition(u8),
    Size {
        line: u8,
        s: u8,
    },
    TestMode {
        enter: bool,
    },
}

impl Command {
    /// `None` if the code is unassigned.
    pub fn decode(bank_1: bool, byte: u8) -> Option<Self> {
        let bit = |index: u8| byte >> index & 1 != 0;
        Some(match (bank_1, byte) {
            (_, 0xFC..=0xFF) => Self::Format {
                bank_1: bit(1),
                reset: bit(0),
            },
            (false, 0x00..=0x3F) => Self::Character(byte),
            (false, 0x80..=0x8F) => Self::Attribute {
                blink: bit(3),
                colour: byte & 7,
            },
            (false, 0x90..=0x97) => Self::LineAddress(byte & 7),
            (false, 0xA0..=0xAF) => Self::ColumnAddress(byte & 15),
            (false, 0xC0..=0xDF) => Self::Background {
                bs: byte >> 3 & 3,
                colour: byte & 7,
            },
            (false, 0xE0..=0xE7) => Self::Display {
                d_sync: bit(2),
                smoothing: bit(1),
                on: bit(0),
            },
            (false, 0xF0..=0xF7) => Self::BlinkAndOscillator {
                bl: byte >> 1 & 3,
                osc: bit(0),
            },
            (true, 0x60..=0x7F) => Self::VerticalPosition(byte & 31),
            (true, 0xC0..=0xDF) => Self::HorizontalPosition(byte & 31),
            (true, 0x80..=0xBF) if !bit(3) => Self::Size {
                line: byte & 7,
                s: byte >> 4 & 3,
            },
            (true, 0xE0..=0xEF) => Self::TestMode {
                enter: byte != 0xE0,
            },
            _ => return None,
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let with = |is_so, text| if is_so { text } else { "" };
        let on_or_off = |is_on| if is_on { "on" } else { "off" };
        match *self {
            Self::Character(0x3F) => f.write_str("no character"),
            Self::Character(code) => write!(
                f,
                "'{}'",
                CHARACTERS.chars().nth(code.into()).unwrap_or(' ')
            ),
            Self::Attribute { blink, colour } => {
                write!(
                    f,
                    "{}{}",
                    COLOURS[usize::from(colour)],
                    with(blink, ", blinking")
                )
            }
            Self::LineAddress(line) => write!(f, "line {line}"),
            Self::ColumnAddress(column) => write!(f, "column {column}"),
            Self::Background { bs, colour } => {
                write!(f, "background {bs}, {}", COLOURS[usize::from(colour)])
            }
            Self::Display {
                d_sync,
                smoothing,
                on,
            } => {
                write!(
                    f,
                    "display {}{}{}",
                    on_or_off(on),
                    with(smoothing, ", smooth"),
                    with(d_sync, ", D_SYNC")
                )
            }
            Self::BlinkAndOscillator { bl, osc } => write!(f, "blink {bl}, OSC {}", u8::from(osc)),
            Self::Format { bank_1, reset } => {
                write!(f, "bank {}{}", u8::from(bank_1), with(reset, ", reset"))
            }
            Self::VerticalPosition(v) => write!(f, "V position {v}"),
            Self::HorizontalPosition(h) => write!(f, "H position {h}"),
            Self::Size { line, s } => write!(f, "line {line}, size {}", s + 1),
            Self::TestMode { enter } => write!(f, "test mode {}", on_or_off(enter)),
        }
    }
}
