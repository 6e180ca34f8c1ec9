//! The command set. A command has nine bits: the byte shifted in, and the bank chosen beforehand.

use super::font::{CHARACTERS, DISPLAY_OFF};
use super::options::{COLOURS, Options};
use crate::chips::inspection::on_or_off;
use std::fmt;

/// A command, with its fields in the data sheet's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Writes a character, and moves on to the next cell.
    Character(u8),
    /// Sets the colour and blink of the characters that follow.
    Attribute {
        blink: bool,
        colour: u8,
    },
    LineAddress(u8),
    ColumnAddress(u8),
    /// `bs` is BS4 and BS3, which choose the kind of background.
    Background {
        bs: u8,
        colour: u8,
    },
    Display {
        d_sync: bool,
        smoothing: bool,
        on: bool,
    },
    /// `bl` is BL2 and BL1, which choose the blink ratio.
    BlinkAndOscillator {
        bl: u8,
        osc: bool,
    },
    /// Chooses a bank. The reset leaves test mode, and makes every line the smallest size.
    Format {
        bank_1: bool,
        reset: bool,
    },
    VerticalPosition(u8),
    HorizontalPosition(u8),
    /// `s` is S5 and S4, which choose the line's character size.
    Size {
        line: u8,
        s: u8,
    },
    TestMode {
        enter: bool,
    },
}

impl Command {
    /// Returns `None` if the code is unassigned.
    pub fn decode(bank_1: bool, byte: u8) -> Option<Self> {
        let bit = |index: u8| (byte >> index) & 1 != 0;
        let command = match (bank_1, byte) {
            (_, 0xFC..=0xFF) => Self::Format {
                bank_1: bit(1),
                reset: bit(0),
            },
            (false, 0x00..=0x3F) => Self::Character(byte),
            (false, 0x80..=0x8F) => Self::Attribute {
                blink: bit(3),
                colour: byte & 0x07,
            },
            (false, 0x90..=0x97) => Self::LineAddress(byte & 0x07),
            (false, 0xA0..=0xAF) => Self::ColumnAddress(byte & 0x0F),
            (false, 0xC0..=0xDF) => Self::Background {
                bs: (byte >> 3) & 0b11,
                colour: byte & 0x07,
            },
            (false, 0xE0..=0xE7) => Self::Display {
                d_sync: bit(2),
                smoothing: bit(1),
                on: bit(0),
            },
            (false, 0xF0..=0xF7) => Self::BlinkAndOscillator {
                bl: (byte >> 1) & 0b11,
                osc: bit(0),
            },
            (true, 0x60..=0x7F) => Self::VerticalPosition(byte & 0x1F),
            (true, 0xC0..=0xDF) => Self::HorizontalPosition(byte & 0x1F),
            (true, 0x80..=0xBF) if !bit(3) => Self::Size {
                line: byte & 0x07,
                s: (byte >> 4) & 0b11,
            },
            (true, 0xE0..=0xEF) => Self::TestMode {
                enter: byte != 0xE0,
            },
            _ => return None,
        };
        Some(command)
    }

    /// Whether a chip with these options has the command. With the mask-pulse option, a colour's top bit must be 0.
    pub(super) fn exists_with(self, options: &Options) -> bool {
        match self {
            Self::Attribute { colour, .. } | Self::Background { colour, .. } => {
                colour <= options.colour_mask()
            }
            _ => true,
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text_if = |condition, text| if condition { text } else { "" };
        match *self {
            Self::Character(DISPLAY_OFF) => f.write_str("no character"),
            Self::Character(code) => {
                let character = CHARACTERS.chars().nth(code.into()).unwrap_or(' ');
                write!(f, "'{character}'")
            }
            Self::Attribute { blink, colour } => {
                let colour = COLOURS[usize::from(colour)];
                write!(f, "{colour}{}", text_if(blink, ", blinking"))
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
                    text_if(smoothing, ", smooth"),
                    text_if(d_sync, ", D_SYNC")
                )
            }
            Self::BlinkAndOscillator { bl, osc } => write!(f, "blink {bl}, OSC {}", u8::from(osc)),
            Self::Format { bank_1, reset } => {
                write!(f, "bank {}{}", u8::from(bank_1), text_if(reset, ", reset"))
            }
            Self::VerticalPosition(v) => write!(f, "V position {v}"),
            Self::HorizontalPosition(h) => write!(f, "H position {h}"),
            Self::Size { line, s } => write!(f, "line {line}, size {}", s + 1),
            Self::TestMode { enter } => write!(f, "test mode {}", on_or_off(enter)),
        }
    }
}
