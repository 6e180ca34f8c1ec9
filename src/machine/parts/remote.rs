//! The remote control and its receiver module.

use crate::chips::serial::Duplex;
use crate::devices::remote::{self as device, Key};
use crate::machine::running::Findable;
use crate::machine::serial::Serial;
use crate::machine::{AddParts, FieldError, Logic, Machine, Part, PartBuilder, Phase};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use bevy_app::App;
use serde::Deserialize;

pub fn plugin(app: &mut App) {
    app.add_part::<Remote>("Remote")
        .add_chip::<device::Remote>(Phase::Input);
}

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Remote {
    /// The NEC address that goes before each key's code.
    address: u16,
    /// The keys that the receiver passes on. With none listed, it passes on all of them.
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

impl Part for Remote {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        part.chip(device::Remote::new(self.address, self.keys))
            .serial_ports();
        Ok(())
    }
}

impl Findable for device::Remote {
    const NOUN: &str = "remote";
}

impl Logic for device::Remote {
    const OUTPUTS: &[&str] = &["tx", "ir"];

    fn outputs(&self) -> Levels {
        Levels::from(self.port.tx()) | (Levels::from(self.ir()) << 1)
    }

    fn next_event(&self) -> Time {
        self.next_event()
    }

    fn advance(&mut self, until: Time, _: &mut Warnings) {
        self.advance(until);
    }
}

impl Serial for device::Remote {
    fn settings(&self, _: usize) -> Duplex {
        self.port.settings()
    }

    fn set_clock_error(&mut self, percent: f64) {
        self.port.set_clock_error(self.now, percent);
    }
}

pub fn is_present(machine: &Machine) -> bool {
    machine.chips::<device::Remote>().next().is_some()
}

/// Presses or releases a key. Every receiver module in the scene sees it.
pub fn set_key(machine: &mut Machine, key: Key, is_down: bool) {
    let receivers: Vec<_> = machine
        .chips::<device::Remote>()
        .map(|remote| remote.entity)
        .collect();
    for receiver in receivers {
        machine.update_part(receiver, |remote: &mut device::Remote| {
            if is_down {
                remote.press(key);
            } else {
                remote.release(key);
            }
        });
    }
}

/// The key whose code is in the air.
pub fn key_being_sent(machine: &Machine) -> Option<Key> {
    let mut remotes = machine.chips::<device::Remote>();
    remotes.find_map(|remote| remote.item.sending(machine.now()))
}
