//! The numbers by which the player knows its values, and its form of a condition. They follow `tables.inc`.

use crate::scene::design::Design;
use crate::scene::design::behaviour::{Comparison, Condition, State};
use crate::scene::design::source::Source;

// These follow the sources that a design can name, which are in the order of `Source::BUILT_IN`.
pub(super) const SECOND: u8 = Source::BUILT_IN.len() as u8;
pub(super) const TAPE_USED: u8 = SECOND + 1;
pub(super) const TAPE_LEFT: u8 = SECOND + 2;
const NO_TAPE: u8 = SECOND + 3;
const TAPE_END: u8 = SECOND + 4;
const NO_SIGNAL: u8 = SECOND + 5;
const CAMERA_OFF: u8 = SECOND + 6;
pub(super) const LAST_KEY: u8 = SECOND + 7;
pub(super) const FIELDS_SHOWN: u8 = SECOND + 8;
pub(super) const FIRST_VARIABLE: u8 = SECOND + 9;

// The values of `Source::DeckMode`.
const STOP: u16 = 0;
const PLAY: u16 = 1;
const RECORD: u16 = 2;
const PAUSE: u16 = 3;
const FORWARD: u16 = 4;
const REWIND: u16 = 5;

/// The battery is low when it has less than this, in percent.
pub(super) const LOW_CHARGE: u16 = 15;

/// A variable that the design lacks counts as its first. [`Design::check`] refuses such a design.
pub fn number(design: &Design, source: &Source) -> u8 {
    if let Some(index) = Source::BUILT_IN.iter().position(|known| known == source) {
        return index as u8;
    }
    let mut variables = design.variables.iter();
    let index = variables.position(|variable| variable.source() == *source);
    FIRST_VARIABLE + index.unwrap_or(0) as u8
}

/// Whether a value is in a range, or else outside it.
#[derive(Clone, Copy)]
pub(super) struct Test {
    value: u8,
    lowest: u16,
    highest: u16,
    is_inverted: bool,
}

impl Test {
    pub const ALWAYS: Self = Self::within(0, 0, u16::MAX);

    pub const fn within(value: u8, lowest: u16, highest: u16) -> Self {
        Self {
            value,
            lowest,
            highest,
            is_inverted: false,
        }
    }

    pub const fn equal(value: u8, wanted: u16) -> Self {
        Self::within(value, wanted, wanted)
    }

    pub fn of(design: &Design, condition: &Condition) -> Self {
        match condition {
            Condition::While(state) => Self::of_state(design, *state),
            Condition::Unless(state) => Self::of_state(design, *state).inverted(),
            Condition::Compare(source, comparison, limit) => {
                let value = number(design, source);
                match comparison {
                    Comparison::Is => Self::equal(value, *limit),
                    Comparison::IsNot => Self::equal(value, *limit).inverted(),
                    Comparison::Below => Self::within(value, *limit, u16::MAX).inverted(),
                    Comparison::Above => Self::within(value, 0, *limit).inverted(),
                }
            }
        }
    }

    fn of_state(design: &Design, state: State) -> Self {
        let mode = number(design, &Source::DeckMode);
        match state {
            State::Standby => Self::equal(mode, STOP),
            State::Recording => Self::equal(mode, RECORD),
            State::Playing => Self::equal(mode, PLAY),
            State::Paused => Self::equal(mode, PAUSE),
            State::Winding => Self::within(mode, FORWARD, REWIND),
            State::NoTape => Self::equal(NO_TAPE, 1),
            State::TapeEnd => Self::equal(TAPE_END, 1),
            State::LowBattery => Self::within(number(design, &Source::Battery), 0, LOW_CHARGE - 1),
            State::NoSignal => Self::equal(NO_SIGNAL, 1),
            State::CameraOff => Self::equal(CAMERA_OFF, 1),
        }
    }

    fn inverted(self) -> Self {
        Self {
            is_inverted: true,
            ..self
        }
    }

    pub fn bytes(self) -> Vec<u8> {
        let mut bytes = vec![self.value];
        bytes.extend(self.lowest.to_le_bytes());
        bytes.extend(self.highest.to_le_bytes());
        bytes.push(self.is_inverted.into());
        bytes
    }
}
