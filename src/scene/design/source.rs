//! The live values that a design can show, test and change. Each is a whole number of 16 bits.

use super::appliance::Appliance;
use crate::error::{Error, Result};
use serde::Deserialize;

/// The length of the longest cassette.
const LONGEST_TAPE_S: u16 = 8 * 3600;
/// The volume and each of the picture's levels go up to this.
const HIGHEST_LEVEL: u16 = 24;
/// The channel keys step through this many channels.
const CHANNELS: u16 = 5;

/// Where a value comes from.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename = "source")]
pub enum Source {
    /// The position of the tape, in seconds.
    TapeCounter,
    /// The tape that is left, in seconds.
    TapeRemaining,
    /// The tape that is left, in minutes, rounded up.
    MinutesRemaining,
    DeckMode,
    TapeSpeed,
    /// The lens, from 0 at its widest to 100 at its longest.
    Zoom,
    FocusMode,
    WhiteBalance,
    Fader,
    /// The charge, in percent.
    Battery,
    Channel,
    Volume,
    Mute,
    Brightness,
    Contrast,
    Colour,
    Tint,
    /// The time of day, in minutes since midnight.
    Time,
    Year,
    Month,
    Day,
    Hour,
    Minute,
    /// One of the design's own variables, by its name.
    Variable(String),
}

/// The values that a source can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub min: u16,
    pub max: u16,
    /// How far one press of Left or Right moves the value.
    pub step: u16,
    /// Whether a step past one end arrives at the other.
    pub wraps: bool,
}

/// A value that belongs to the design, and drives nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub range: Range,
    /// Its value at power-on.
    pub start: u16,
}

impl Source {
    /// Every source but the variables.
    pub const BUILT_IN: [Self; 23] = [
        Self::TapeCounter,
        Self::TapeRemaining,
        Self::MinutesRemaining,
        Self::DeckMode,
        Self::TapeSpeed,
        Self::Zoom,
        Self::FocusMode,
        Self::WhiteBalance,
        Self::Fader,
        Self::Battery,
        Self::Channel,
        Self::Volume,
        Self::Mute,
        Self::Brightness,
        Self::Contrast,
        Self::Colour,
        Self::Tint,
        Self::Time,
        Self::Year,
        Self::Month,
        Self::Day,
        Self::Hour,
        Self::Minute,
    ];

    /// What to call it in a list or a sentence.
    pub fn label(&self) -> &str {
        match self {
            Self::TapeCounter => "tape counter",
            Self::TapeRemaining => "tape remaining",
            Self::MinutesRemaining => "minutes remaining",
            Self::DeckMode => "deck mode",
            Self::TapeSpeed => "tape speed",
            Self::Zoom => "zoom",
            Self::FocusMode => "focus mode",
            Self::WhiteBalance => "white balance",
            Self::Fader => "fader",
            Self::Battery => "battery",
            Self::Channel => "channel",
            Self::Volume => "volume",
            Self::Mute => "mute",
            Self::Brightness => "brightness",
            Self::Contrast => "contrast",
            Self::Colour => "colour",
            Self::Tint => "tint",
            Self::Time => "time of day",
            Self::Year => "year",
            Self::Month => "month",
            Self::Day => "day",
            Self::Hour => "hour",
            Self::Minute => "minute",
            Self::Variable(name) => name,
        }
    }

    pub fn is_on(&self, appliance: Appliance) -> bool {
        match self {
            Self::TapeCounter
            | Self::TapeRemaining
            | Self::MinutesRemaining
            | Self::DeckMode
            | Self::TapeSpeed => appliance.has_deck(),
            Self::Zoom | Self::FocusMode | Self::WhiteBalance | Self::Fader | Self::Battery => {
                appliance.has_camera()
            }
            Self::Channel
            | Self::Volume
            | Self::Mute
            | Self::Brightness
            | Self::Contrast
            | Self::Colour
            | Self::Tint => appliance.has_tuner(),
            Self::Time
            | Self::Year
            | Self::Month
            | Self::Day
            | Self::Hour
            | Self::Minute
            | Self::Variable(_) => true,
        }
    }

    /// Whether a menu can change it. The others are only measured.
    pub fn is_adjustable(&self) -> bool {
        !matches!(
            self,
            Self::TapeCounter
                | Self::TapeRemaining
                | Self::MinutesRemaining
                | Self::DeckMode
                | Self::Zoom
                | Self::Battery
                | Self::Time
        )
    }

    /// What each of its values means, from the lowest. There are none if it is a plain number.
    pub fn words(&self) -> &'static [&'static str] {
        match self {
            Self::DeckMode => &["STOP", "PLAY", "REC", "PAUSE", "FF", "REW", "EJECT"],
            Self::TapeSpeed => &["SP", "LP", "EP"],
            Self::FocusMode => &["AUTO", "MANUAL"],
            Self::WhiteBalance => &["AUTO", "INDOOR", "OUTDOOR"],
            Self::Fader | Self::Mute => &["OFF", "ON"],
            Self::Month => &[
                "JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC",
            ],
            _ => &[],
        }
    }

    /// Returns `None` for a variable that is not among these.
    pub fn range(&self, variables: &[Variable]) -> Option<Range> {
        let range = match self {
            Self::TapeCounter | Self::TapeRemaining => Range::new(0, LONGEST_TAPE_S),
            Self::MinutesRemaining => Range::new(0, LONGEST_TAPE_S / 60),
            Self::DeckMode
            | Self::TapeSpeed
            | Self::FocusMode
            | Self::WhiteBalance
            | Self::Fader
            | Self::Mute => Range::wrapping(0, self.words().len() as u16 - 1),
            Self::Zoom | Self::Battery => Range::new(0, 100),
            Self::Channel => Range::wrapping(1, CHANNELS),
            Self::Volume | Self::Brightness | Self::Contrast | Self::Colour | Self::Tint => {
                Range::new(0, HIGHEST_LEVEL)
            }
            Self::Time => Range::wrapping(0, 24 * 60 - 1),
            Self::Year => Range::YEARS,
            Self::Month => Range::wrapping(1, 12),
            Self::Day => Range::wrapping(1, 31),
            Self::Hour => Range::wrapping(0, 23),
            Self::Minute => Range::wrapping(0, 59),
            Self::Variable(name) => {
                let variable = variables.iter().find(|variable| variable.name == *name);
                variable?.range
            }
        };
        Some(range)
    }
}

impl Range {
    /// The years that the firmware's calendar can count.
    pub const YEARS: Self = Self::wrapping(1900, 2099);

    pub const fn new(min: u16, max: u16) -> Self {
        Self {
            min,
            max,
            step: 1,
            wraps: false,
        }
    }

    pub const fn wrapping(min: u16, max: u16) -> Self {
        Self {
            wraps: true,
            ..Self::new(min, max)
        }
    }

    pub fn contains(self, value: u16) -> bool {
        (self.min..=self.max).contains(&value)
    }
}

impl Variable {
    /// A variable that counts from 0 to 10.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            range: Range::new(0, 10),
            start: 0,
        }
    }

    pub fn source(&self) -> Source {
        Source::Variable(self.name.clone())
    }

    pub(super) fn check(&self) -> Result<()> {
        let Range { min, max, step, .. } = self.range;
        let cause = if self.name.is_empty() {
            return Err(Error::new("a variable needs a name"));
        } else if min >= max {
            "its `max` must be above its `min`".to_owned()
        } else if !(1..=max - min).contains(&step) {
            format!("its `step` must be from 1 to {}", max - min)
        } else if !self.range.contains(self.start) {
            format!("its `start` must be from {min} to {max}")
        } else {
            return Ok(());
        };
        Err(Error::new(format!("variable `{}`: {cause}", self.name)))
    }
}
