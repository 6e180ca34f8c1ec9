//! Live fields: the parts of a page that firmware changes while it runs.
//!
//! The firmware library's `overlay.s` draws a field from a table. This module makes that table,
//! and works out what the library would draw from it for the field's sample value.

use super::behaviour::Condition;
use super::date;
use super::source::Source;
use crate::chips::upd6144::{COLUMNS, DISPLAY_OFF, Font, LINES};
use crate::error::{Error, Result};
use serde::Deserialize;
use std::ops::{Range, RangeInclusive};

/// One index register must reach every word of a choice.
const MOST_WORDS: usize = 15;
pub const DIGITS: &str = "0123456789";
/// A bar's cell when it is empty, half full and full.
pub const BAR_CELLS: [char; 3] = ['·', '▌', '█'];
/// The left and right ends of a battery gauge.
pub const BATTERY_ENDS: [char; 2] = ['[', ']'];
/// A battery gauge's cell when it is empty and full.
pub const BATTERY_CELLS: [char; 2] = ['_', '='];
/// The forms that a clock may have.
const CLOCK_FORMS: [&str; 4] = ["0:00", "00:00", "0:00:00", "00:00:00"];
/// Each of a clock's numbers after the first takes a colon and two digits.
const CELLS_PER_CLOCK_NUMBER: usize = 3;

/// A run of cells on one line whose contents firmware sets.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: String,
    pub line: usize,
    pub column: usize,
    pub colour: u8,
    pub blink: bool,
    pub shows: Shows,
    /// Where its value comes from. With none, a running design shows the sample.
    pub source: Option<Source>,
    /// The field shows only while this is true.
    pub when: Option<Condition>,
}

/// What a field shows. Each kind has a sample value, which the designer shows in its place.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename = "kind of field", deny_unknown_fields)]
pub enum Shows {
    /// The lowest digits of a 16-bit number.
    Counter {
        digits: u8,
        /// Whether leading zeros are shown.
        #[serde(default)]
        zeros: bool,
        #[serde(default)]
        sample: u16,
    },
    /// A time. The sample also gives its form, from `0:00` to `00:00:00`.
    Clock { sample: String },
    /// A bar graph. Its value counts half cells.
    Bar {
        cells: u8,
        #[serde(default)]
        sample: u8,
    },
    /// One of several words. Its value is the word's index.
    Choice {
        words: Vec<String>,
        #[serde(default)]
        sample: u8,
    },
    /// The running date or time, in a format such as `MMM DD YYYY` or `h:mm am`.
    Date { format: String },
    /// A picture of the battery, with so many cells between its two ends.
    Battery { cells: u8 },
}

impl Field {
    pub fn columns(&self) -> Range<usize> {
        self.column..self.column.saturating_add(self.shows.width())
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.line == other.line
            && other.column < self.columns().end
            && self.column < other.columns().end
    }

    /// Checks that the field fits on a page, and that the font has every character that it needs.
    pub fn check(&self, font: &Font) -> Result<()> {
        self.shows.check()?;
        let width = self.shows.width();
        if self.line >= LINES || self.columns().end > COLUMNS {
            let mut cause = "it does not fit on lines 0 to 5 and columns 0 to 15".to_owned();
            if self.line < LINES && width <= COLUMNS {
                let last = COLUMNS - width;
                cause += &format!("; it is {width} wide, so its column is {last} at most");
            }
            return Err(Error::new(cause));
        }
        codes(&self.shows.alphabet(), font)?;
        Ok(())
    }
}

impl Shows {
    /// How many digits a counter may have. Five are enough for any 16-bit number.
    pub const COUNTER_DIGITS: RangeInclusive<u8> = 1..=5;
    /// How many cells a battery gauge may have between its ends.
    pub const BATTERY_CELLS: RangeInclusive<u8> = 1..=8;

    /// One field of each kind, for the user to start from.
    pub fn kinds() -> [Self; 6] {
        [
            Self::Counter {
                digits: 3,
                zeros: true,
                sample: 42,
            },
            Self::Clock {
                sample: "12:34".into(),
            },
            Self::Bar {
                cells: 6,
                sample: 7,
            },
            Self::Choice {
                words: vec!["ON".into(), "OFF".into()],
                sample: 0,
            },
            Self::Date {
                format: date::USUAL_FORMATS[0].into(),
            },
            Self::Battery { cells: 2 },
        ]
    }

    /// The kind's name. The library's routine that draws it is `overlay_` and this.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Counter { .. } => "counter",
            Self::Clock { .. } => "clock",
            Self::Bar { .. } => "bar",
            Self::Choice { .. } => "choice",
            Self::Date { .. } => "date",
            Self::Battery { .. } => "battery",
        }
    }

    /// Whether the field takes a source, and has an exported routine that sets it. A date and a
    /// battery gauge follow the appliance by themselves.
    pub fn takes_a_value(&self) -> bool {
        !matches!(self, Self::Date { .. } | Self::Battery { .. })
    }

    /// How many cells the field covers.
    pub fn width(&self) -> usize {
        match self {
            Self::Counter { digits, .. } => usize::from(*digits),
            Self::Clock { sample } => sample.len(),
            Self::Bar { cells, .. } => usize::from(*cells),
            Self::Choice { words, .. } => {
                let lengths = words.iter().map(|word| word.chars().count());
                lengths.max().unwrap_or(0)
            }
            Self::Date { format } => date::text(format, date::USUAL_START).chars().count(),
            Self::Battery { cells } => usize::from(*cells) + BATTERY_ENDS.len(),
        }
    }

    fn check(&self) -> Result<()> {
        match self {
            Self::Counter { digits, .. } if !Self::COUNTER_DIGITS.contains(digits) => {
                Err(Error::new("a counter has from 1 to 5 digits"))
            }
            Self::Clock { sample } if !is_a_time(sample) => Err(Error::new(
                "a clock's sample is a time such as 9:41, 09:41, 0:12:34 or 00:12:34",
            )),
            Self::Bar { cells: 0, .. } => Err(Error::new("a bar has at least one cell")),
            Self::Choice { words, .. } if words.len() > MOST_WORDS || self.width() == 0 => {
                Err(Error::new(format!(
                    "a choice has from 1 to {MOST_WORDS} words, which cannot all be empty"
                )))
            }
            Self::Date { format } if format.is_empty() => Err(Error::new(
                "a date needs a format, such as `MMM DD YYYY` or `h:mm am`",
            )),
            Self::Date { format } => date::check_format(format),
            Self::Battery { cells } if !Self::BATTERY_CELLS.contains(cells) => {
                Err(Error::new("a battery gauge has from 1 to 8 cells"))
            }
            _ => Ok(()),
        }
    }

    /// The character codes that the library draws for the sample.
    pub fn sample_codes(&self, font: &Font) -> Result<Vec<u8>> {
        codes(&self.sample_text(), font)
    }

    /// A sample that is too large is treated as the library treats such a value.
    fn sample_text(&self) -> String {
        let width = self.width();
        match self {
            Self::Counter { zeros, sample, .. } => {
                let number = if *zeros {
                    format!("{sample:0width$}")
                } else {
                    format!("{sample:width$}")
                };
                number[number.len() - width..].to_owned()
            }
            Self::Clock { sample } => sample.clone(),
            Self::Bar { sample, .. } => {
                let halves_in = |cell: usize| usize::from(*sample).saturating_sub(2 * cell).min(2);
                (0..width).map(|cell| BAR_CELLS[halves_in(cell)]).collect()
            }
            Self::Choice { words, sample } => {
                format!("{:width$}", Self::chosen_word(words, *sample))
            }
            Self::Date { format } => date::text(format, date::USUAL_START),
            Self::Battery { cells } => {
                let [tip, end] = BATTERY_ENDS;
                let [_, full] = BATTERY_CELLS;
                format!("{tip}{}{end}", full.to_string().repeat(usize::from(*cells)))
            }
        }
    }

    /// The word that a choice shows for a value. One that is too large shows the last word.
    pub fn chosen_word(words: &[String], value: u8) -> &str {
        let word = words.get(usize::from(value)).or(words.last());
        word.map_or("", String::as_str)
    }

    /// The part of the field's table that follows its address and attribute. The constants at the
    /// top of `overlay.s` give the same layout.
    pub fn table(&self, font: &Font) -> Result<Vec<u8>> {
        let width = self.width();
        let mut table = Vec::new();
        match self {
            Self::Counter { digits, zeros, .. } => {
                let padding = if *zeros { "0" } else { " " };
                table.push(*digits);
                table.extend(codes(padding, font)?);
                table.extend(codes(DIGITS, font)?);
            }
            Self::Clock { .. } => {
                let later_numbers = (width - 1) / CELLS_PER_CLOCK_NUMBER;
                let first_digits = width - later_numbers * CELLS_PER_CLOCK_NUMBER;
                table.push(first_digits as u8);
                table.extend(codes("0", font)?);
                table.extend(codes(&self.alphabet(), font)?);
                table.push(1 + later_numbers as u8);
            }
            Self::Bar { cells, .. } => {
                table.push(*cells);
                table.extend(codes(&self.alphabet(), font)?);
            }
            Self::Choice { words, .. } => {
                table.push(width as u8);
                table.push(words.len() as u8);
                for word in words {
                    table.extend(codes(&format!("{word:width$}"), font)?);
                }
            }
            Self::Date { .. } | Self::Battery { .. } => {}
        }
        Ok(table)
    }

    /// The same field, with a sample that puts a character in every cell that any value would.
    pub fn at_fullest(&self) -> Self {
        let mut fullest = self.clone();
        match &mut fullest {
            Self::Counter { zeros, .. } => *zeros = true,
            Self::Choice { words, sample } => {
                let length = |&index: &usize| words[index].trim().chars().count();
                let longest = (0..words.len()).max_by_key(length);
                *sample = longest.unwrap_or(0) as u8;
            }
            Self::Clock { .. } | Self::Bar { .. } | Self::Date { .. } | Self::Battery { .. } => {}
        }
        fullest
    }

    /// Every character that the field can show.
    pub fn alphabet(&self) -> String {
        match self {
            Self::Counter { .. } => DIGITS.to_owned(),
            Self::Clock { .. } => format!("{DIGITS}:"),
            Self::Bar { .. } => String::from_iter(BAR_CELLS),
            Self::Choice { words, .. } => words.concat(),
            Self::Date { format } => date::alphabet(format),
            Self::Battery { .. } => BATTERY_ENDS.into_iter().chain(BATTERY_CELLS).collect(),
        }
    }

    /// The names of the values that firmware passes. Each is a byte, except a counter's.
    pub fn parameters(&self) -> &'static [&'static str] {
        match self {
            Self::Counter { .. } => &["count"],
            Self::Clock { sample } => {
                let numbers = sample.split(':').count();
                &["hours", "minutes", "seconds"][..numbers]
            }
            Self::Bar { .. } => &["halves"],
            Self::Choice { .. } => &["word"],
            Self::Date { .. } | Self::Battery { .. } => &[],
        }
    }
}

fn is_a_time(text: &str) -> bool {
    let form = text.replace(|character: char| character.is_ascii_digit(), "0");
    CLOCK_FORMS.contains(&form.as_str())
}

/// A space becomes the font's own space if it has one, so that a field keeps its square
/// background.
pub fn codes(text: &str, font: &Font) -> Result<Vec<u8>> {
    let code = |character| match font.code(character) {
        Ok(code) => Ok(code),
        Err(_) if character == ' ' => Ok(DISPLAY_OFF),
        Err(cause) => Err(Error::new(cause)),
    };
    text.chars().map(code).collect()
}
