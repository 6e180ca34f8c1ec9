//! An amplifier and loudspeaker.

use crate::machine::bus::Registers;
use crate::machine::chain::{Context, Port, Stage};
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Fault, Files, Machine, Part, Plugin};
use crate::signal::Warnings;
use crate::video::ntsc::Composite;
use crate::video::ntsc::Line;
use crate::video::sound::SAMPLE_RATE;
use crate::video::sound::SAMPLES_PER_LINE;
use serde::Deserialize;
use std::collections::VecDeque;

/// It remembers half a second.
const BACKLOG: usize = SAMPLE_RATE as usize / 2;

/// Its registers are the volume, and a mute switch in bit 0.
#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Speaker {
    at: Option<u16>,
    volume: u8,
    #[serde(skip)]
    muted: bool,
    #[serde(skip)]
    samples: VecDeque<f32>,
}

impl Default for Speaker {
    fn default() -> Self {
        Self {
            at: None,
            volume: 120,
            muted: false,
            samples: VecDeque::new(),
        }
    }
}

impl Plugin for Speaker {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.stage(self.clone()).optional_registers::<Self>(self.at)
    }
}

impl Logic for Speaker {}

impl Registers for Speaker {
    const COUNT: u32 = 2;
    const NAMES: &[&str] = &["volume", "mute"];

    fn peek(&self, register: u8) -> u8 {
        if register == 0 {
            self.volume
        } else {
            self.muted.into()
        }
    }

    fn write(&mut self, register: u8, value: u8, _: &mut Warnings) {
        if register == 0 {
            self.volume = value
        } else {
            self.muted = value & 1 != 0
        }
    }
}

impl Stage for Speaker {
    type Output = ();
    const PORTS: &[Port] = &[Port::of::<Composite>("sound")];
    const PULLS_IN: Option<Phase> = Some(Phase::Sound);

    fn run(&mut self, context: Context, (): &mut ()) {
        // A square law is near enough to how loudness is heard.
        let gain = if self.muted {
            0.0
        } else {
            (f32::from(self.volume) / 255.0).powi(2)
        };
        for sample in context.input::<Composite>(0).sound {
            if self.samples.len() == BACKLOG {
                self.samples.pop_front();
            }
            self.samples.push_back(sample * gain);
        }
    }
}

impl Machine {
    /// What the scene's first speaker has played since the start of a line, as far as it remembers.
    pub fn sound_since(&self, line: Line) -> Result<Vec<f32>, String> {
        let samples = &self.find::<Speaker>("speaker", None)?.1.samples;
        let count = self.line().0.saturating_sub(line.0) as usize * SAMPLES_PER_LINE;
        Ok(samples
            .range(samples.len().saturating_sub(count)..)
            .copied()
            .collect())
    }

    /// The sound of the field that has just ended. With no speaker, that is silence.
    pub fn latest_sound(&self) -> Vec<f32> {
        let first = Line::first_of(self.line().field().saturating_sub(1));
        self.sound_since(first)
            .unwrap_or_else(|_| vec![0.0; (self.line().0 - first.0) as usize * SAMPLES_PER_LINE])
    }
}
