//! The remote control and its receiver module.

use crate::chips::serial::Duplex;
use crate::devices::remote::{self, Key};
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::serial::Serial;
use crate::machine::{Fault, Files, Machine, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Remote {
    /// The NEC address that goes before each key's code.
    address: u16,
    /// The keys that it passes on. With none listed, all.
    keys: Vec<Key>,
}

impl Default for Remote {
    fn default() -> Self {
        Self {
            address: 0x00FF,
            keys: Vec::new(),
        }
    }
}

impl Plugin for Remote {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.serial(remote::Remote::new(self.address, self.keys), Phase::Input);
        Ok(())
    }
}

impl Logic for remote::Remote {
    const OUTPUTS: &[&str] = &["tx"];

    fn outputs(&self) -> Levels {
        self.port.tx().into()
    }

    fn next_event(&self) -> Time {
        self.next_event()
    }

    fn advance(&mut self, until: Time, _: &mut Warnings) {
        self.advance(until);
    }
}

impl Serial for remote::Remote {
    fn settings(&self, _: usize) -> Duplex {
        self.port.settings()
    }

    fn set_clock_error(&mut self, percent: f64) {
        self.port.set_clock_error(self.now, percent);
    }
}

impl Machine {
    pub fn has_remote(&self) -> bool {
        self.chips::<remote::Remote>().next().is_some()
    }

    /// Presses or releases a key. Every receiver module in the scene sees it.
    pub fn set_key(&mut self, key: Key, down: bool) {
        for entity in self
            .chips::<remote::Remote>()
            .map(|chip| chip.1)
            .collect::<Vec<_>>()
        {
            self.act(entity, |remote: &mut remote::Remote| {
                if down {
                    remote.press(key)
                } else {
                    remote.release(key)
                }
            });
        }
    }

    /// The key whose code is in the air.
    pub fn key_being_sent(&self) -> Option<Key> {
        self.chips::<remote::Remote>()
            .find_map(|chip| chip.2.sending(self.now()))
    }
}
