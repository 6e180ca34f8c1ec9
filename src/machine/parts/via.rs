//! The R6522.

use crate::chips::Inspection;
use crate::chips::r6522::{NEVER, Side, Via};
use crate::machine::bus::Registers;
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Fault, Files, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::{Clock, Time};
use serde::Deserialize;

/// Eight port pins and two control lines.
const SIDE_PINS: usize = 10;

macro_rules! pins {
    ($last:literal) => {
        &[
            "pa0", "pa1", "pa2", "pa3", "pa4", "pa5", "pa6", "pa7", "ca1", "ca2", "pb0", "pb1",
            "pb2", "pb3", "pb4", "pb5", "pb6", "pb7", "cb1", "cb2", $last,
        ]
    };
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct R6522 {
    at: u16,
    span: Option<u32>,
    #[serde(default)]
    irq: bool,
}

/// The chip on its processor's clock.
#[derive(Clone)]
struct OnClock {
    via: Via,
    phi2: Clock,
    now: Time,
}

impl OnClock {
    /// A bus cycle comes after whatever else happens in the same cycle.
    fn in_this_cycle(&mut self) -> &mut Via {
        self.via.advance(self.phi2.cycle_from(self.now));
        &mut self.via
    }
}

impl Plugin for R6522 {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let phi2 = part.processor_clock("at", None)?;
        part.logic(
            OnClock {
                via: Via::default(),
                phi2,
                now: Time::ZERO,
            },
            Phase::Cpu,
        );
        part.interrupt(self.irq, &["irq"], false)
            .registers::<OnClock>(self.at, self.span)
    }
}

impl Logic for OnClock {
    const INPUTS: &[&str] = pins!("res");
    const OUTPUTS: &[&str] = pins!("irq");

    /// A board resets it as the power comes on.
    fn power_on(&mut self, levels: Levels, warnings: &mut Warnings) {
        self.set_inputs(Time::ZERO, levels & !(1 << (2 * SIDE_PINS)), warnings);
        self.set_inputs(Time::ZERO, levels, warnings);
    }

    fn set_inputs(&mut self, _: Time, levels: Levels, _: &mut Warnings) {
        let side = |levels: Levels| Side {
            port: levels as u8,
            c1: levels & 0x100 != 0,
            c2: levels & 0x200 != 0,
        };
        self.via.set_inputs(
            [side(levels), side(levels >> SIDE_PINS)],
            levels >> (2 * SIDE_PINS) & 1 == 0,
        );
    }

    fn inspect(&self, out: &mut Inspection) {
        self.via.inspect(out);
    }

    fn outputs(&self) -> Levels {
        let [a, b] = self.via.outputs().map(|side| {
            Levels::from(side.port) | Levels::from(side.c1) << 8 | Levels::from(side.c2) << 9
        });
        a | b << SIDE_PINS | Levels::from(!self.via.irq()) << (2 * SIDE_PINS)
    }

    fn next_event(&self) -> Time {
        Some(self.via.next_event())
            .filter(|&cycle| cycle != NEVER)
            .map_or(Time::NEVER, |cycle| self.phi2.time_of(cycle))
    }

    fn advance(&mut self, until: Time, _: &mut Warnings) {
        self.now = until;
        self.via
            .advance(self.phi2.cycle_from(until).saturating_sub(1));
    }
}

impl Registers for OnClock {
    const COUNT: u32 = 16;
    const NAMES: &[&str] = &[
        "orb",
        "ora",
        "ddrb",
        "ddra",
        "t1cl",
        "t1ch",
        "t1ll",
        "t1lh",
        "t2cl",
        "t2ch",
        "sr",
        "acr",
        "pcr",
        "ifr",
        "ier",
        "ora_quiet",
    ];

    fn peek(&self, register: u8) -> u8 {
        self.via.peek(register)
    }

    fn read(&mut self, register: u8) -> u8 {
        self.in_this_cycle().read(register)
    }

    fn write(&mut self, register: u8, value: u8, _: &mut Warnings) {
        self.in_this_cycle().write(register, value);
    }
}
