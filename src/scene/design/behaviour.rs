//! What makes a page appear, what makes part of one show, and what the rows of a menu do.

use super::appliance::Appliance;
use super::source::Source;
use crate::chips::upd6144::{Cell, DISPLAY_OFF, Font};
use crate::devices::remote::Key;
use serde::Deserialize;
use std::ops::RangeInclusive;
use strum::VariantArray;

/// Something that is true of the appliance for a while.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, VariantArray)]
#[serde(rename = "state")]
pub enum State {
    /// The deck has a cassette, and is stopped.
    Standby,
    Recording,
    Playing,
    Paused,
    /// The tape is winding or searching, in either direction.
    Winding,
    NoTape,
    /// The tape is at its end, or near it.
    TapeEnd,
    /// The charge is below 15%.
    LowBattery,
    /// The television has had no station for half a second.
    NoSignal,
    CameraOff,
}

impl State {
    pub const ALL: &[Self] = Self::VARIANTS;

    pub fn is_on(self, appliance: Appliance) -> bool {
        match self {
            Self::LowBattery | Self::CameraOff => appliance.has_camera(),
            Self::NoSignal => appliance.has_tuner(),
            _ => appliance.has_deck(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, VariantArray)]
#[serde(rename = "comparison")]
pub enum Comparison {
    Is,
    IsNot,
    Below,
    Above,
}

impl Comparison {
    pub const ALL: &[Self] = Self::VARIANTS;

    pub fn label(self) -> &'static str {
        match self {
            Self::Is => "is",
            Self::IsNot => "is not",
            Self::Below => "is below",
            Self::Above => "is above",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename = "condition")]
pub enum Condition {
    While(State),
    Unless(State),
    /// Compares a source's value with a number.
    Compare(Source, Comparison, u16),
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename = "kind of trigger")]
pub enum Event {
    /// A key of the remote is pressed.
    Key(Key),
    /// A condition becomes true, or is true at power-on. The page leaves when it is no longer true.
    When(Condition),
    /// Another page has been shown for so many seconds.
    After(f32),
    /// A value changes while no menu is shown.
    Changes(Source),
}

impl Event {
    /// The times that [`After`](Self::After) can wait. The firmware counts video fields in 16 bits.
    pub const SECONDS: RangeInclusive<f32> = 0.1..=1000.0;
}

/// One way in which a page comes to be shown.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Trigger {
    pub on: Event,
    /// The page that must be showing, by its name. With none, any page will do.
    #[serde(default)]
    pub from: Option<String>,
}

impl Trigger {
    /// A trigger that works from any page.
    pub fn on(event: Event) -> Self {
        Self {
            on: event,
            from: None,
        }
    }
}

/// Makes a line a row of its page's menu.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Row {
    /// What Left and Right change.
    pub value: Option<Source>,
    /// What OK does.
    pub ok: Option<Action>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename = "action")]
pub enum Action {
    /// Shows a page, by its name. Back returns from it.
    Open(String),
    /// Does what the Back key does.
    Back,
    /// Makes the appliance do what it does for one of its own keys.
    Press(Key),
    Set(Source, u16),
}

/// The mark beside the chosen row of a menu. It covers the text that is under it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cursor {
    pub character: char,
    pub column: usize,
    pub colour: u8,
    pub blink: bool,
}

impl Default for Cursor {
    fn default() -> Self {
        Self {
            character: '▶',
            column: 0,
            colour: Self::USUAL_COLOUR,
            blink: false,
        }
    }
}

impl Cursor {
    /// Both kinds of chip have a colour with this number, which is cyan or white.
    pub const USUAL_COLOUR: u8 = 3;

    pub fn cell(self, font: &Font) -> Cell {
        Cell {
            code: font.code(self.character).unwrap_or(DISPLAY_OFF),
            colour: self.colour,
            blink: self.blink,
        }
    }
}
