//! The fluorescent display on the front of a VTR, with the latches that drive it.
//!
//! ```text
//!   PLAY  REC  PAUSE  REW  FF  STOP  EJECT  TAPE  SP  LP  EP  TIMER      registers 11 and 12
//!    88       8:88:88       88:88
//!  channel    counter       clock                                        registers 0 to 10
//! ```
//!
//! Every segment and every word has a bit of its own. The display counts nothing and blinks nothing by itself.

use crate::machine::display::OffScreen;
use crate::machine::running::Findable;
use crate::machine::{AddParts, FieldError, Logic, Part, PartBuilder, Registers, TextDisplay};
use crate::signal::Warnings;
use bevy_app::App;
use bitflags::bitflags;
use serde::Deserialize;
use serde_json::json;
use std::ops::Range;

/// Which registers hold each group of digits, from left to right.
const CHANNEL: Range<usize> = 0..2;
const COUNTER: Range<usize> = 2..7;
const CLOCK: Range<usize> = 7..11;
const DIGITS: usize = CLOCK.end;
/// Only these digits have a colon after them.
const DIGITS_WITH_COLONS: [usize; 3] = [COUNTER.start, COUNTER.start + 2, CLOCK.start + 1];

/// A line of the text has room for every word at once.
const COLUMNS: usize = 56;

/// The shapes that are read as characters, by their segments. Any other is read as `?`.
const SHAPES: &[(u8, char)] = &[
    (0x00, ' '),
    (0x3F, '0'),
    (0x06, '1'),
    (0x5B, '2'),
    (0x4F, '3'),
    (0x66, '4'),
    (0x6D, '5'),
    (0x7D, '6'),
    (0x07, '7'),
    (0x7F, '8'),
    (0x6F, '9'),
    (0x40, '-'),
    (0x77, 'A'),
    (0x39, 'C'),
    (0x79, 'E'),
    (0x71, 'F'),
    (0x76, 'H'),
    (0x38, 'L'),
    (0x73, 'P'),
    (0x3E, 'U'),
];

pub fn plugin(app: &mut App) {
    app.add_part::<FrontPanel>("FrontPanel");
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FrontPanel {
    at: u16,
    span: Option<u32>,
}

impl Part for FrontPanel {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        part.chip(Panel::default())
            .text_display()
            .insert(OffScreen)
            .report(|panel| json!({ "text": panel.text() }))
            .registers(self.at, self.span)
    }
}

bitflags! {
    /// What is lit of one digit. `A` is the top, `B` to `F` follow clockwise, and `G` is the middle.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Segments: u8 {
        const A = 0x01;
        const B = 0x02;
        const C = 0x04;
        const D = 0x08;
        const E = 0x10;
        const F = 0x20;
        const G = 0x40;
        /// The colon after the digit.
        const COLON = 0x80;
    }

    /// The words that are lit. Each flag's name is its word.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Legends: u16 {
        const PLAY = 0x0001;
        const REC = 0x0002;
        const PAUSE = 0x0004;
        const REW = 0x0008;
        const FF = 0x0010;
        const STOP = 0x0020;
        const EJECT = 0x0040;
        const TAPE = 0x0080;
        const SP = 0x0100;
        const LP = 0x0200;
        const EP = 0x0400;
        const TIMER = 0x0800;
    }
}

impl Segments {
    /// The shape of a character, which is dark if a digit cannot show it.
    pub fn spelling(character: char) -> Self {
        match SHAPES.iter().find(|&&(_, known)| known == character) {
            Some(&(shape, _)) => Self::from_bits_retain(shape),
            None => Self::empty(),
        }
    }

    fn character(self) -> char {
        let shape = self.difference(Self::COLON).bits();
        match SHAPES.iter().find(|&&(known, _)| known == shape) {
            Some(&(_, character)) => character,
            None => '?',
        }
    }
}

/// Only a write changes it, so it needs no system. It is dark at power-on.
#[derive(Clone, Default)]
pub struct Panel {
    digits: [Segments; DIGITS],
    /// The low byte comes first.
    legends: [u8; 2],
}

impl Panel {
    /// Two digits.
    pub fn channel(&self) -> &[Segments] {
        &self.digits[CHANNEL]
    }

    /// Five digits, as H:MM:SS.
    pub fn counter(&self) -> &[Segments] {
        &self.digits[COUNTER]
    }

    /// Four digits, as HH:MM.
    pub fn clock(&self) -> &[Segments] {
        &self.digits[CLOCK]
    }

    pub fn legends(&self) -> Legends {
        Legends::from_bits_truncate(u16::from_le_bytes(self.legends))
    }
}

/// Reads a group of digits. `colons` are the places in the group that have a colon after them.
fn read_digits(digits: &[Segments], colons: &[usize]) -> String {
    let mut text = String::new();
    for (place, digit) in digits.iter().enumerate() {
        text.push(digit.character());
        if colons.contains(&place) {
            let is_lit = digit.contains(Segments::COLON);
            text.push(if is_lit { ':' } else { ' ' });
        }
    }
    text
}

impl Findable for Panel {
    const NOUN: &str = "front panel";
}

impl Logic for Panel {}

impl Registers for Panel {
    const COUNT: u32 = DIGITS as u32 + 2;
    const NAMES: &[&str] = &[
        "channel_0",
        "channel_1",
        "counter_0",
        "counter_1",
        "counter_2",
        "counter_3",
        "counter_4",
        "clock_0",
        "clock_1",
        "clock_2",
        "clock_3",
        "legends_0",
        "legends_1",
    ];

    fn peek(&self, register: u8) -> u8 {
        match usize::from(register) {
            digit @ ..DIGITS => self.digits[digit].bits(),
            other => self.legends[other - DIGITS],
        }
    }

    fn write(&mut self, register: u8, value: u8, _: &mut Warnings) {
        match usize::from(register) {
            digit @ ..DIGITS => {
                let mut segments = Segments::from_bits_retain(value);
                if !DIGITS_WITH_COLONS.contains(&digit) {
                    segments.remove(Segments::COLON);
                }
                self.digits[digit] = segments;
            }
            other => self.legends[other - DIGITS] = value,
        }
    }
}

impl TextDisplay for Panel {
    /// The words that are lit, and under them the digits.
    fn text(&self) -> Vec<String> {
        let words: Vec<&str> = self.legends().iter_names().map(|(word, _)| word).collect();
        let channel = read_digits(self.channel(), &[]);
        let counter = read_digits(self.counter(), &[0, 2]);
        let clock = read_digits(self.clock(), &[1]);
        let lines = [words.join(" "), format!("{channel}  {counter}  {clock}")];
        lines.map(|line| format!("{line:COLUMNS$}")).into()
    }

    fn has_character(&self, character: char) -> bool {
        let is_shape = SHAPES.iter().any(|&(_, known)| known == character);
        let mut words = Legends::all().iter_names();
        is_shape || ":?".contains(character) || words.any(|(word, _)| word.contains(character))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn panel_with(registers: [u8; 13]) -> Panel {
        let mut panel = Panel::default();
        for (register, value) in (0..).zip(registers) {
            panel.write(register, value, &mut Warnings::default());
        }
        panel
    }

    #[test]
    fn the_text_is_what_the_segments_spell() {
        let panel = panel_with([
            0x00, 0x38, 0x86, 0x5B, 0xCF, 0x66, 0x6D, 0x3F, 0x7D, 0x01, 0x40, 0x82, 0x04,
        ]);
        let text = panel.text();
        assert_eq!(text[0].trim_end(), "REC TAPE EP");
        assert_eq!(text[1].trim_end(), " L  1:23:45  06 ?-");
    }

    #[test]
    fn with_everything_lit_the_lines_keep_their_length() {
        let text = panel_with([0xFF; 13]).text();
        assert_eq!(text[1].trim_end(), "88  8:88:88  88:88");
        assert!(text.iter().all(|line| line.len() == COLUMNS), "{text:?}");
    }
}
