//! Sends commands to a µPD6144 with the sheet's timing, in place of firmware.

use crate::chips::upd6144::Pins;
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Fault, Files, Machine, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use std::collections::VecDeque;

const STEP: Time = Time::from_ns(1000);

pub struct Sender;

impl Sender {
    pub const PINS: &[&str] = &["data", "clk", "stb"];
}

#[derive(Clone, Default)]
struct Sequencer {
    /// The pins' levels for each step from the present one on.
    steps: VecDeque<Pins>,
    next: Time,
}

impl Plugin for Sender {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.logic(Sequencer::default(), Phase::Input);
        Ok(())
    }
}

impl Logic for Sequencer {
    const OUTPUTS: &[&str] = Sender::PINS;

    fn outputs(&self) -> Levels {
        self.steps.front().map_or(0, |pins| pins.bits().into())
    }

    fn next_event(&self) -> Time {
        if self.steps.is_empty() {
            Time::NEVER
        } else {
            self.next
        }
    }

    fn advance(&mut self, until: Time, _: &mut Warnings) {
        while self.next_event() < until {
            self.steps.pop_front();
            self.next += STEP;
        }
    }
}

impl Machine {
    /// Gives one strobe for each item, after shifting in its byte if it has one. The last stream must have ended.
    pub fn send_to_display(&mut self, strobes: &[Option<u8>]) {
        let (Ok((entity, _)), Ok(display)) =
            (self.find::<Sequencer>("sender", None), self.osd(None))
        else {
            return;
        };
        let (mut steps, msb_first) = (
            VecDeque::from([Pins::empty()]),
            display.options().assumed.msb_first,
        );
        for strobe in strobes {
            for (byte, bit) in strobe.iter().flat_map(|byte| {
                (0..8).map(move |bit| (byte, if msb_first { 7 - bit } else { bit }))
            }) {
                let data = Pins::from_bits_retain(byte >> bit & 1);
                steps.extend([data, data | Pins::CLK]);
            }
            steps.extend([Pins::STB, Pins::empty(), Pins::empty(), Pins::empty()]);
        }
        let next = self.now() + STEP;
        self.act(entity, |sequencer: &mut Sequencer| {
            *sequencer = Sequencer { steps, next }
        });
    }
}
