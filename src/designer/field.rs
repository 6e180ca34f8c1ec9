//! Live fields: the parts of a page that firmware changes. `lib/overlay.s` draws them from the same tables.

use crate::chips::upd6144::{COLUMNS, DISPLAY_OFF, Font, LINES};
use serde::Deserialize;
use std::ops::Range;

/// One index register must reach every word.
const MOST_WORDS: usize = 15;
const DIGITS: &str = "0123456789";
/// Empty, half and full.
const BAR: &str = "·▌█";

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: String,
    pub line: usize,
    pub column: usize,
    pub colour: u8,
    pub blink: bool,
    pub shows: Shows,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename = "kind of field", deny_unknown_fields)]
pub enum Shows {
    Counter {
        digits: u8,
        #[serde(default)]
        zeros: bool,
        #[serde(default)]
        sample: u16,
    },
    /// The sample also gives the form, from `0:00` to `00:00:00`.
    Clock { sample: String },
    /// The sample counts half cells.
    Bar {
        cells: u8,
        #[serde(default)]
        sample: u8,
    },
    Choice {
        words: Vec<String>,
        #[serde(default)]
        sample: u8,
    },
}

impl Field {
    pub fn columns(&self) -> Range<usize> {
        self.column..self.column.saturating_add(self.shows.width())
    }

    pub fn check(&self, font: &Font) -> Result<(), String> {
        self.shows.check()?;
        if self.line >= LINES || self.columns().end > COLUMNS {
            return Err("it does not fit on lines 0 to 5 and columns 0 to 15".into());
        }
        self.shows.table(font).map(drop)
    }
}

/// A space is the blank that has a background, so that a field keeps its square.
fn codes(text: &str, font: &Font) -> Result<Vec<u8>, String> {
    text.chars()
        .map(|c| {
            if c == ' ' {
                Ok(font.code(c).unwrap_or(DISPLAY_OFF))
            } else {
                font.code(c)
            }
        })
        .collect()
}

impl Shows {
    /// One of each kind, to start from.
    pub fn kinds() -> [Self; 4] {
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
        ]
    }

    /// Also the end of the name of the library's routine for it.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Counter { .. } => "counter",
            Self::Clock { .. } => "clock",
            Self::Bar { .. } => "bar",
            Self::Choice { .. } => "choice",
        }
    }

    fn width(&self) -> usize {
        match self {
            Self::Counter { digits: cells, .. } | Self::Bar { cells, .. } => (*cells).into(),
            Self::Clock { sample } => sample.len(),
            Self::Choice { words, .. } => words
                .iter()
                .map(|word| word.chars().count())
                .max()
                .unwrap_or(0),
        }
    }

    fn check(&self) -> Result<(), String> {
        let shape = |time: &str| time.replace(|c: char| c.is_ascii_digit(), "0");
        Err(match self {
            Self::Counter {
                digits: 0 | 6.., ..
            } => "a counter has from 1 to 5 digits".into(),
            Self::Clock { sample }
                if !["0:00", "00:00", "0:00:00", "00:00:00"].contains(&shape(sample).as_str()) =>
            {
                "a clock's sample is a time such as 9:41, 09:41, 0:12:34 or 00:12:34".into()
            }
            Self::Bar { cells: 0, .. } => "a bar has at least one cell".into(),
            Self::Choice { words, .. } if words.len() > MOST_WORDS || self.width() == 0 => {
                format!("a choice has from 1 to {MOST_WORDS} words, which cannot all be empty")
            }
            _ => return Ok(()),
        })
    }

    /// What the library draws for the sample. It takes a value that is too large in the same way.
    pub fn sample_codes(&self, font: &Font) -> Result<Vec<u8>, String> {
        let width = self.width();
        let text = match self {
            Self::Counter { zeros, sample, .. } => {
                let text = if *zeros {
                    format!("{sample:0width$}")
                } else {
                    format!("{sample:width$}")
                };
                text[text.len() - width..].into()
            }
            Self::Clock { sample } => sample.clone(),
            Self::Bar { sample, .. } => (0..width)
                .filter_map(|cell| {
                    BAR.chars()
                        .nth(usize::from(*sample).saturating_sub(2 * cell).min(2))
                })
                .collect(),
            Self::Choice { words, sample } => {
                format!(
                    "{:width$}",
                    words
                        .get(usize::from(*sample))
                        .or(words.last())
                        .map_or("", String::as_str)
                )
            }
        };
        codes(&text, font)
    }

    /// What follows the field's address and attribute in its table.
    pub fn table(&self, font: &Font) -> Result<Vec<u8>, String> {
        let width = self.width();
        Ok(match self {
            Self::Counter { digits, zeros, .. } => [
                vec![*digits],
                codes(if *zeros { "0" } else { " " }, font)?,
                codes(DIGITS, font)?,
            ]
            .concat(),
            Self::Clock { .. } => {
                let (first, others) = ((width - 1) % 3 + 1, (width - 1) / 3);
                [
                    vec![first as u8],
                    codes(&format!("0{DIGITS}:"), font)?,
                    vec![others as u8 + 1],
                ]
                .concat()
            }
            Self::Bar { cells, .. } => [vec![*cells], codes(BAR, font)?].concat(),
            Self::Choice { words, .. } => {
                let padded: String = words.iter().map(|word| format!("{word:width$}")).collect();
                [vec![width as u8, words.len() as u8], codes(&padded, font)?].concat()
            }
        })
    }

    /// With a sample that reaches every cell that any value does.
    pub fn at_fullest(&self) -> Self {
        let mut fullest = self.clone();
        match &mut fullest {
            Self::Counter { zeros, .. } => *zeros = true,
            Self::Choice { words, sample } => {
                *sample = (0..)
                    .zip(words)
                    .max_by_key(|word| word.1.trim().chars().count())
                    .map_or(0, |word| word.0)
            }
            Self::Clock { .. } | Self::Bar { .. } => {}
        }
        fullest
    }

    /// Every character that it can show.
    pub fn alphabet(&self) -> String {
        match self {
            Self::Counter { .. } => DIGITS.into(),
            Self::Clock { .. } => format!("{DIGITS}:"),
            Self::Bar { .. } => BAR.into(),
            Self::Choice { words, .. } => words.concat(),
        }
    }

    /// The names of the values that firmware gives it, each a byte unless it is a counter's.
    pub fn parameters(&self) -> &'static [&'static str] {
        match self {
            Self::Counter { .. } => &["count"],
            Self::Clock { sample } => &["hours", "minutes", "seconds"][..sample.split(':').count()],
            Self::Bar { .. } => &["halves"],
            Self::Choice { .. } => &["word"],
        }
    }
}
