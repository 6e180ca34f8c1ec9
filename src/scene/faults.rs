//! The faults that a scene starts with, or that a scenario injects.

use super::scenario::Action;
use crate::devices::cable::Noise;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::parts::tuner;
use crate::machine::tools::cables::{self, CableFault};
use crate::time::Time;
use crate::video::reception::Reception;

const MOST_SPIKES_PER_SECOND: u32 = 1_000_000;
const LARGEST_CLOCK_ERROR_PERCENT: f64 = 50.0;
/// One day.
const LONGEST_DELAY_MS: f64 = 86_400_000.0;

/// A fault whose numbers are known to be in range.
enum Fault<'a> {
    Cable { port: &'a str, fault: CableFault },
    ClockError { port: &'a str, percent: f64 },
    Reception(Reception),
}

/// Checks that the step is a fault, and that the machine has the part that it affects.
pub fn check(action: &Action, machine: &Machine) -> Result<()> {
    match Fault::from_action(action)? {
        Fault::Cable { port, .. } => {
            cables::find_cable(machine, port)?;
        }
        Fault::ClockError { port, .. } => {
            cables::find_port(machine, port)?;
        }
        Fault::Reception(_) => {
            machine.chip::<tuner::FrontEnd>(None)?;
        }
    }
    Ok(())
}

/// Gives the machine the fault that the step describes.
pub fn inject(action: &Action, machine: &mut Machine) -> Result<()> {
    match Fault::from_action(action)? {
        Fault::Cable { port, fault } => cables::inject(machine, port, fault)?,
        Fault::ClockError { port, percent } => cables::set_clock_error(machine, port, percent)?,
        Fault::Reception(reception) => tuner::set_reception(machine, reception)?,
    }
    Ok(())
}

impl<'a> Fault<'a> {
    fn from_action(action: &'a Action) -> Result<Self> {
        match action {
            Action::Unplug(port) => Ok(Self::Cable {
                port,
                fault: CableFault::Plugged(false),
            }),
            Action::Plug(port) => Ok(Self::Cable {
                port,
                fault: CableFault::Plugged(true),
            }),
            Action::Glitch { to, ns, after_ms } => Ok(Self::Cable {
                port: to,
                fault: glitch(*ns, *after_ms)?,
            }),
            Action::Noise { to, per_second, ns } => Ok(Self::Cable {
                port: to,
                fault: noise(*per_second, *ns)?,
            }),
            Action::ClockError { port, percent } => Ok(Self::ClockError {
                port,
                percent: checked_clock_error(*percent)?,
            }),
            Action::Reception(reception) => {
                reception.check()?;
                Ok(Self::Reception(*reception))
            }
            _ => Err(Error::new(
                "this is not a fault; those are Unplug, Plug, Glitch, Noise, ClockError and Reception",
            )),
        }
    }
}

fn glitch(width_ns: u32, after_ms: f64) -> Result<CableFault> {
    if !(0.0..=LONGEST_DELAY_MS).contains(&after_ms) {
        return Err(Error::new(format!(
            "`after_ms` must be from 0 to {LONGEST_DELAY_MS}"
        )));
    }
    Ok(CableFault::Glitch {
        delay: Time::from_seconds(after_ms / 1000.0),
        width: Time::from_ns(width_ns.into()),
    })
}

/// A rate of zero turns the noise off.
fn noise(per_second: u32, width_ns: u32) -> Result<CableFault> {
    if per_second == 0 {
        return Ok(CableFault::Noise(None));
    }
    if per_second > MOST_SPIKES_PER_SECOND || width_ns == 0 {
        return Err(Error::new(format!(
            "noise needs spikes of at least 1 `ns`, and at most {MOST_SPIKES_PER_SECOND} `per_second`"
        )));
    }
    Ok(CableFault::Noise(Some(Noise {
        per_second: per_second.into(),
        width: Time::from_ns(width_ns.into()),
    })))
}

fn checked_clock_error(percent: f64) -> Result<f64> {
    if percent.abs() <= LARGEST_CLOCK_ERROR_PERCENT {
        Ok(percent)
    } else {
        Err(Error::new(format!(
            "a clock may be {LARGEST_CLOCK_ERROR_PERCENT}% fast or slow at most"
        )))
    }
}
