//! The R65C00 family. They differ in where the clock comes from, and the R65C02 has no BE or ML.

use super::checked_hz;
use crate::machine::debug::{Hooks, Labelled};
use crate::machine::processor::{INPUTS, OUTPUTS, Processor};
use crate::machine::wiring::PinNames;
use crate::machine::{Fault, Files, Part, Plugin};
use crate::signal::Levels;
use crate::time::Clock;
use bevy_ecs::world::EntityRef;
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct R65C02 {
    clock_hz: Option<u32>,
}

/// Divides its crystal by four.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct R65C102 {
    crystal_hz: Option<u32>,
}

/// Runs on another processor's clock.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct R65C112 {
    clock_from: String,
}

impl Plugin for R65C02 {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        install(
            part,
            Clock::from_hz(checked_hz("clock_hz", self.clock_hz.unwrap_or(2_000_000))?),
            false,
        );
        Ok(())
    }
}

impl Plugin for R65C102 {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        install(
            part,
            Clock::from_hz(checked_hz(
                "crystal_hz",
                self.crystal_hz.unwrap_or(8_000_000),
            )?)
            .divided(4),
            true,
        );
        Ok(())
    }
}

impl Plugin for R65C112 {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let clock = part.processor_clock("clock_from", Some(&self.clock_from))?;
        install(part, clock, true);
        Ok(())
    }
}

fn install(part: &mut Part, clock: Clock, has_be_and_ml: bool) {
    let [inputs, outputs] =
        [INPUTS, OUTPUTS].map(|pins| &pins[..pins.len() - usize::from(!has_be_and_ml)]);
    let processor = Processor::new(clock);
    let levels = Processor::outputs(&processor.cpu);
    part.state(
        processor,
        PinNames {
            inputs,
            outputs,
            resting: Levels::MAX,
        },
        levels,
    )
    .report(report)
    .insert((Hooks::default(), Labelled::default()));
}

fn report(part: EntityRef) -> Value {
    part.get::<Processor>().map_or(Value::Null, |processor| {
        let r = processor.cpu.registers();
        json!({"pc": r.pc, "a": r.a, "x": r.x, "y": r.y, "s": r.s, "p": r.p, "cycles": processor.state.cycles})
    })
}
