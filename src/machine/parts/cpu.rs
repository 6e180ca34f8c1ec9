//! The R65C00 family of processors. They differ in where the clock comes from, and the R65C02 has
//! no BE or ML.

use super::clocks::{PROCESSOR_RATING_HZ, check_rating, checked_hz};
use crate::machine::AnyPart;
use crate::machine::debug::Hooks;
use crate::machine::describe::Reporter;
use crate::machine::processor::{BoardCache, FirmwareSymbols, Processor, pins, run_processors};
use crate::machine::schedule::ProcessorSystems;
use crate::machine::wire::Pinout;
use crate::machine::{AddParts, FieldError, Part, PartBuilder};
use crate::time::Clock;
use bevy_app::App;
use bevy_ecs::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};
use std::any::Any;

pub fn plugin(app: &mut App) {
    app.add_part::<R65C02>("R65C02")
        .add_part::<R65C102>("R65C102")
        .add_part::<R65C112>("R65C112")
        .add_systems_for::<Processor, _>(run_processors.in_set(ProcessorSystems));
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct R65C02 {
    clock_hz: Option<u32>,
}

/// It divides its crystal's frequency by four.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct R65C102 {
    crystal_hz: Option<u32>,
}

/// It runs on another processor's clock.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct R65C112 {
    clock_from: String,
}

impl Part for R65C02 {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        let hz = checked_hz("clock_hz", self.clock_hz.unwrap_or(2_000_000))?;
        install(part, Clock::from_hz(hz), pins::R65C02);
        Ok(())
    }
}

impl Part for R65C102 {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        let hz = checked_hz("crystal_hz", self.crystal_hz.unwrap_or(8_000_000))?;
        install(part, Clock::from_hz(hz).divided(4), pins::WITH_BE_AND_ML);
        Ok(())
    }
}

impl Part for R65C112 {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        let source = part.machine().cpu(Some(&self.clock_from));
        let clock = source.map_err(FieldError::in_field("clock_from"))?.clock();
        install(part, clock, pins::WITH_BE_AND_ML);
        Ok(())
    }
}

fn install(part: &mut PartBuilder, clock: Clock, pinout: Pinout) {
    check_rating(part, clock.hz(), PROCESSOR_RATING_HZ);
    let processor = Processor::new(clock);
    part.set_pins(pinout, processor.outputs());
    part.insert_saved(processor);
    part.insert((
        BoardCache::default(),
        Hooks::default(),
        FirmwareSymbols::default(),
        Reporter::of(report),
    ));
}

fn report(processor: &Processor) -> Value {
    let registers = processor.registers();
    json!({
        "pc": registers.pc,
        "a": registers.a,
        "x": registers.x,
        "y": registers.y,
        "s": registers.s,
        "p": registers.p,
        "cycles": processor.cycles(),
    })
}

/// Parts are built in this order, so that each comes after whatever gives it its clock.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum BuildOrder {
    ProcessorWithOwnClock,
    ProcessorOnAnotherClock,
    OtherPart,
}

pub fn build_order(description: &dyn AnyPart) -> BuildOrder {
    let description: &dyn Any = description;
    if description.is::<R65C02>() || description.is::<R65C102>() {
        BuildOrder::ProcessorWithOwnClock
    } else if description.is::<R65C112>() {
        BuildOrder::ProcessorOnAnotherClock
    } else {
        BuildOrder::OtherPart
    }
}
