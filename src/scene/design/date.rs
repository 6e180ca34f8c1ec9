//! The formats of a date field, and the date from which a design's clock starts.

use super::source::{Range, Source};
use crate::error::{Error, Result};
use jiff::civil::{DateTime, datetime};

/// The clock starts from this unless the design says otherwise. It is also every date field's sample.
pub const USUAL_START: DateTime = datetime(1989, 7, 14, 16, 5, 0, 0);

/// The time of day, as a camcorder shows it.
pub const TIME_FORMAT: &str = "h:mm am";

/// Formats for the user to choose from.
pub const USUAL_FORMATS: [&str; 11] = [
    "MMM DD YYYY",
    "MMM.DD.YYYY",
    "MMM DD",
    "DD MMM YYYY",
    "MM/DD/YY",
    "DD.MM.YYYY",
    "YYYY-MM-DD",
    "h:mm am",
    "h:mm:ss am",
    "hh:mm",
    "hh:mm:ss",
];

pub const HALVES_OF_THE_DAY: [&str; 2] = ["AM", "PM"];

/// One part of a format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Year,
    ShortYear,
    MonthName,
    Month {
        zeros: bool,
    },
    Day {
        zeros: bool,
    },
    /// From 00 to 23.
    Hour,
    /// From 1 to 12.
    ClockHour,
    HalfOfTheDay,
    Minute,
    Second,
    Character(char),
}

/// How each piece is written. One that starts like another comes before it.
const SPELLINGS: [(&str, Piece); 12] = [
    ("YYYY", Piece::Year),
    ("YY", Piece::ShortYear),
    ("MMM", Piece::MonthName),
    ("MM", Piece::Month { zeros: true }),
    ("M", Piece::Month { zeros: false }),
    ("DD", Piece::Day { zeros: true }),
    ("D", Piece::Day { zeros: false }),
    ("hh", Piece::Hour),
    ("h", Piece::ClockHour),
    ("mm", Piece::Minute),
    ("ss", Piece::Second),
    ("am", Piece::HalfOfTheDay),
];

pub fn pieces(format: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut rest = format;
    while let Some(character) = rest.chars().next() {
        let found = SPELLINGS.iter().find(|(text, _)| rest.starts_with(text));
        let (length, piece) = match found {
            Some(&(text, piece)) => (text.len(), piece),
            None => (character.len_utf8(), Piece::Character(character)),
        };
        pieces.push(piece);
        rest = &rest[length..];
    }
    pieces
}

/// Other programs' codes would be shown as letters, or a month in place of the minute.
pub(super) fn check_format(format: &str) -> Result<()> {
    let mistakes = ["HH", "H:", ":MM", ":SS", "yy", "dd"];
    let Some(mistake) = mistakes.into_iter().find(|text| format.contains(text)) else {
        return Ok(());
    };
    Err(Error::new(format!(
        "`{mistake}` is not how a date's format is written; a date has capitals and a time has small letters, as \
         in `DD.MM.YYYY` and `hh:mm:ss`"
    )))
}

/// How a date reads in a format. Every date has the same length.
pub fn text(format: &str, date: DateTime) -> String {
    let pieces = pieces(format).into_iter();
    pieces.map(|piece| piece.text(date)).collect()
}

/// Every character that a format can show.
pub fn alphabet(format: &str) -> String {
    let mut alphabet = String::new();
    for piece in pieces(format) {
        match piece {
            Piece::MonthName => alphabet += &Source::Month.words().concat(),
            Piece::HalfOfTheDay => alphabet += &HALVES_OF_THE_DAY.concat(),
            Piece::Character(character) => alphabet.push(character),
            _ => alphabet += "0123456789",
        }
    }
    alphabet
}

impl Piece {
    fn text(self, date: DateTime) -> String {
        let number = |value: i8, zeros: bool| {
            if zeros {
                format!("{value:02}")
            } else {
                format!("{value:2}")
            }
        };
        match self {
            Self::Year => format!("{:04}", date.year()),
            Self::ShortYear => format!("{:02}", date.year() % 100),
            Self::MonthName => Source::Month.words()[date.month() as usize - 1].to_owned(),
            Self::Month { zeros } => number(date.month(), zeros),
            Self::Day { zeros } => number(date.day(), zeros),
            Self::Hour => number(date.hour(), true),
            Self::ClockHour => number((date.hour() + 11) % 12 + 1, false),
            Self::HalfOfTheDay => HALVES_OF_THE_DAY[date.hour() as usize / 12].to_owned(),
            Self::Minute => number(date.minute(), true),
            Self::Second => number(date.second(), true),
            Self::Character(character) => character.into(),
        }
    }
}

/// Reads a date and a time such as `1989-07-14 16:05`. The seconds, or the whole time, may be left out.
pub fn parse(text: &str) -> Result<DateTime> {
    let Ok(date) = text.trim().parse() else {
        let cause = format!(
            "`{text}` is not a date that the calendar has, written like `1989-07-14 16:05`"
        );
        return Err(Error::new(cause));
    };
    check(date)?;
    Ok(date)
}

/// Writes a date and a time as [`parse`] reads them.
pub fn write(date: DateTime) -> String {
    if date.second() == 0 {
        text("YYYY-MM-DD hh:mm", date)
    } else {
        text("YYYY-MM-DD hh:mm:ss", date)
    }
}

pub(super) fn check(date: DateTime) -> Result<()> {
    let Range { min, max, .. } = Range::YEARS;
    if u16::try_from(date.year()).is_ok_and(|year| Range::YEARS.contains(year)) {
        return Ok(());
    }
    Err(Error::new(format!("the year must be from {min} to {max}")))
}
