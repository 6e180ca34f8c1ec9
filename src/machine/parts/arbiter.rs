//! Shares a bus between processors, a cycle each. One whose ML is low keeps it.

use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Fault, Files, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::{Clock, Time};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Arbiter {
    processors: Option<u8>,
}

#[derive(Clone)]
struct RoundRobin {
    clock: Clock,
    processors: u8,
    owner: u8,
    ml: Levels,
    /// The cycle in whose middle it next decides.
    cycle: u64,
}

impl Plugin for Arbiter {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let processors = self.processors.unwrap_or(2);
        if !(2..=4).contains(&processors) {
            return Err(Fault::new(
                "processors",
                "an arbiter serves 2 to 4 processors",
            ));
        }
        let clock = part.processor_clock("", None)?;
        part.logic(
            RoundRobin {
                clock,
                processors,
                owner: 0,
                ml: Levels::MAX,
                cycle: 0,
            },
            Phase::Cpu,
        );
        Ok(())
    }
}

impl Logic for RoundRobin {
    const INPUTS: &[&str] = &["ml0", "ml1", "ml2", "ml3"];
    const OUTPUTS: &[&str] = &["grant0", "grant1", "grant2", "grant3"];

    fn set_inputs(&mut self, _: Time, levels: Levels, _: &mut Warnings) {
        self.ml = levels;
    }

    fn outputs(&self) -> Levels {
        1 << self.owner
    }

    fn next_event(&self) -> Time {
        self.clock.time_of(self.cycle) + self.clock.time_of(1) / 2
    }

    fn advance(&mut self, until: Time, _: &mut Warnings) {
        while self.next_event() < until {
            self.owner = (self.owner + (self.ml >> self.owner & 1) as u8) % self.processors;
            self.cycle += 1;
        }
    }
}
