//! A square wave, such as the seconds output of a watch crystal's divider.

use super::clocks::checked_hz;
use crate::machine::{AddParts, FieldError, Logic, Part, PartBuilder, Phase};
use crate::signal::{Levels, Warnings};
use crate::time::{Clock, Time};
use bevy_app::App;
use serde::Deserialize;

pub fn plugin(app: &mut App) {
    app.add_part::<Oscillator>("Oscillator")
        .add_chip::<SquareWave>(Phase::Input);
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Oscillator {
    hz: u32,
}

impl Part for Oscillator {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        let hz = checked_hz("hz", self.hz)?;
        part.chip(SquareWave {
            half_cycles: Clock::from_hz(2 * hz),
            next: 1,
        });
        Ok(())
    }
}

#[derive(Clone)]
struct SquareWave {
    half_cycles: Clock,
    /// The half cycle that starts next. The even ones are high.
    next: u64,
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
