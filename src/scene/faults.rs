//! The faults that a scene starts with, or a scenario injects.

use super::scenario::Action;
use crate::devices::cable::Noise;
use crate::machine::{CableFault, Machine};
use crate::time::Time;

const MOST_SPIKES_PER_SECOND: u32 = 1_000_000;
const LARGEST_CLOCK_ERROR_PERCENT: f64 = 50.0;
const LONGEST_DELAY_MS: f64 = 86_400_000.0;

/// Unless `for_real`, only checks that it could be done.
pub fn inject(action: &Action, machine: &mut Machine, for_real: bool) -> Result<(), String> {
    let (port, fault) = match *action {
        Action::Unplug(ref port) => (port, CableFault::Plugged(false)),
        Action::Plug(ref port) => (port, CableFault::Plugged(true)),
        Action::Glitch { after_ms, .. } if !(0.0..=LONGEST_DELAY_MS).contains(&after_ms) => {
            return Err(format!("`after_ms` must be from 0 to {LONGEST_DELAY_MS}"));
        }
        Action::Glitch {
            ref to,
            ns,
            after_ms,
        } => (
            to,
            CableFault::Glitch {
                delay: Time::from_seconds(after_ms / 1000.0),
                width: Time::from_ns(ns.into()),
            },
        ),
        Action::Noise {
            per_second: 0,
            ref to,
            ..
        } => (to, CableFault::Noise(None)),
        Action::Noise { per_second, ns, .. } if per_second > MOST_SPIKES_PER_SECOND || ns == 0 => {
            return Err(format!(
                "noise needs spikes of at least 1 `ns`, and at most {MOST_SPIKES_PER_SECOND} `per_second`"
            ));
        }
        Action::Noise {
            ref to,
            per_second,
            ns,
        } => (
            to,
            CableFault::Noise(Some(Noise {
                per_second: per_second.into(),
                width: Time::from_ns(ns.into()),
            })),
        ),
        Action::ClockError { ref port, percent }
            if percent.abs() <= LARGEST_CLOCK_ERROR_PERCENT =>
        {
            return machine.set_clock_error(port, for_real.then_some(percent));
        }
        Action::ClockError { .. } => {
            return Err(format!(
                "a clock may be {LARGEST_CLOCK_ERROR_PERCENT}% fast or slow at most"
            ));
        }
        Action::Reception(reception) => {
            reception.check()?;
            return if for_real {
                machine.set_reception(reception)
            } else {
                machine.reception().map(drop)
            };
        }
        _ => return Err(
            "this is not a fault; those are Unplug, Plug, Glitch, Noise, ClockError and Reception"
                .into(),
        ),
    };
    machine.inject(port, for_real.then_some(fault))
}
