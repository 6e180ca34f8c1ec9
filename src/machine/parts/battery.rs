//! A battery that runs down, and the sensor register that gives its charge in percent.

use crate::machine::bus::Registers;
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Fault, Files, Machine, Part, Plugin};
use crate::signal::Warnings;
use crate::time::Time;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Battery {
    at: u16,
    span: Option<u32>,
    percent: Option<u8>,
    /// How long a full one lasts.
    minutes: Option<u16>,
}

#[derive(Clone)]
struct Charge {
    percent: u8,
    one_percent: Time,
    next_drop: Time,
}

impl Plugin for Battery {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let (percent, minutes) = (self.percent.unwrap_or(100), self.minutes.unwrap_or(90));
        if percent > 100 || minutes == 0 {
            return Err(Fault::new(
                if minutes == 0 { "minutes" } else { "percent" },
                "it needs 0 to 100 `percent`, and at least one of `minutes`",
            ));
        }
        let one_percent = Time::from_ms(600) * minutes.into();
        part.logic(
            Charge {
                percent,
                one_percent,
                next_drop: one_percent,
            },
            Phase::Cpu,
        )
        .registers::<Charge>(self.at, self.span)
    }
}

/// It has no pins, so it is brought up to date only when it is looked at.
impl Logic for Charge {
    fn advance(&mut self, until: Time, _: &mut Warnings) {
        while self.next_drop < until {
            (self.percent, self.next_drop) = (
                self.percent.saturating_sub(1),
                self.next_drop + self.one_percent,
            );
        }
    }
}

impl Registers for Charge {
    const COUNT: u32 = 1;
    const NAMES: &[&str] = &["percent"];
    const WRITABLE: bool = false;

    fn peek(&self, _: u8) -> u8 {
        self.percent
    }
}

impl Machine {
    /// The first battery's charge.
    pub fn battery(&self) -> Option<u8> {
        self.chips::<Charge>().next().map(|chip| chip.2.percent)
    }

    /// Changes that charge.
    pub fn use_battery(&mut self, action: impl FnOnce(&mut u8)) -> Result<(), String> {
        let entity = self.find::<Charge>("battery", None)?.0;
        self.act(entity, |charge: &mut Charge| action(&mut charge.percent));
        Ok(())
    }
}
