//! The tape deck.

use crate::chips::Inspection;
use crate::chips::serial::Duplex;
use crate::devices::deck::{self, Cassette};
use crate::machine::chain::{Context, Port, Stage, Switch};
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::serial::Serial;
use crate::machine::{Chip, Fault, Files, Machine, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use crate::video::ntsc::Composite;
use crate::video::vhs::Speed;
use serde::Deserialize;
use serde_json::json;

/// A T-160 at EP.
const LONGEST_CASSETTE_S: u32 = 8 * 3600;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Deck {
    /// With none, a blank cassette that lasts as long as the run.
    pub tape: Option<String>,
    /// Allows recording on a tape file that already exists.
    pub overwrite: bool,
    /// Of a new cassette.
    length_s: u32,
    speed: Speed,
    tracking: f32,
    write_protect: bool,
    ejected: bool,
}

impl Default for Deck {
    fn default() -> Self {
        Self {
            tape: None,
            overwrite: false,
            length_s: 120,
            speed: Speed::Sp,
            tracking: 0.0,
            write_protect: false,
            ejected: false,
        }
    }
}

impl Deck {
    pub fn at_speed(speed: Speed) -> Self {
        Self {
            speed,
            ..Self::default()
        }
    }
}

impl Plugin for Deck {
    fn build(self, part: &mut Part, files: &mut dyn Files) -> Result<(), Fault> {
        if !(1..=LONGEST_CASSETTE_S).contains(&self.length_s) {
            return Err(Fault::new(
                "length_s",
                format!("`length_s` must be from 1 to {LONGEST_CASSETTE_S}"),
            ));
        }
        if !(-1.0..=1.0).contains(&self.tracking) {
            return Err(Fault::new("tracking", "`tracking` must be from -1 to 1"));
        }
        let frames = (Time::from_ms(1000) * self.length_s.into())
            .0
            .div_ceil(2 * Time::FIELD.0) as u32;
        let tape = files
            .tape(self.tape.as_deref(), 2 * frames, self.overwrite)
            .map_err(Fault::reading("tape"))?;
        let deck = deck::Deck::new(
            Cassette {
                tape,
                is_protected: self.write_protect,
            },
            !self.ejected,
            self.speed,
            self.tracking,
        );
        part.serial(deck, Phase::Input).video_ports::<deck::Deck>().report(|part| {
            json!(part.get::<Chip<deck::Deck>>().map(
                |Chip(deck)| json!({"mode": deck.transport.describe(), "time_code": deck.time_code().to_string()})
            ))
        });
        Ok(())
    }
}

impl Logic for deck::Deck {
    const INPUTS: &[&str] = &["rx"];
    const OUTPUTS: &[&str] = &["tx"];

    fn set_inputs(&mut self, now: Time, levels: Levels, _: &mut Warnings) {
        self.port.set_rx(now, levels & 1 != 0);
    }

    fn inspect(&self, out: &mut Inspection) {
        out.add("Mode", self.transport.describe())
            .add("Time code", self.time_code())
            .add("Write-protected", self.is_protected());
    }

    fn outputs(&self) -> Levels {
        self.port.tx().into()
    }

    fn next_event(&self) -> Time {
        self.next_event()
    }

    fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        self.advance(until, warnings);
    }
}

impl Serial for deck::Deck {
    fn settings(&self, _: usize) -> Duplex {
        self.port.settings()
    }

    fn set_clock_error(&mut self, percent: f64) {
        self.port.set_clock_error(self.now, percent);
    }
}

impl Stage for deck::Deck {
    type Output = Composite;
    const PORTS: &[Port] = &[Port::optional::<Composite>("video")];
    const RECORDS: Option<fn(&Self) -> bool> = Some(Self::wants_signal);

    const SWITCH: Option<fn(&Self) -> Switch> =
        Some(|deck| Switch::Reads(0..usize::from(!deck.is_reading())));

    fn run(&mut self, context: Context, out: &mut Composite) {
        self.pass(
            context.line,
            context.optional_input(0),
            context.demand.pictures,
            out,
        );
    }
}

impl Machine {
    pub fn decks(&self) -> impl Iterator<Item = (&str, &deck::Deck)> {
        self.chips().map(|chip| (chip.0, chip.2))
    }

    /// With no name, the scene's first.
    pub fn use_deck(
        &mut self,
        name: Option<&str>,
        action: impl FnOnce(&mut deck::Deck),
    ) -> Result<(), String> {
        let entity = self.find::<deck::Deck>("deck", name)?.0;
        self.act(entity, action);
        Ok(())
    }
}
