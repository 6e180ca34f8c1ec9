//! A square wave, such as the seconds output of a watch crystal's divider.

use super::checked_hz;
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Fault, Files, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::{Clock, Time};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Oscillator {
    hz: u32,
}

#[derive(Clone)]
struct SquareWave {
    half_cycles: Clock,
    /// The half cycle that starts next. The even ones are high.
    next: u64,
}

impl Plugin for Oscillator {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.logic(
            SquareWave {
                half_cycles: Clock::from_hz(2 * checked_hz("hz", self.hz)?),
                next: 1,
            },
            Phase::Input,
        );
        Ok(())
    }
}

impl Logic for SquareWave {
    const OUTPUTS: &[&str] = &["out"];

    fn outputs(&self) -> Levels {
        (self.next % 2) as Levels
    }

    fn next_event(&self) -> Time {
        self.half_cycles.time_of(self.next)
    }

    fn advance(&mut self, until: Time, _: &mut Warnings) {
        self.next = self.next.max(self.half_cycles.cycle_from(until));
    }
}
