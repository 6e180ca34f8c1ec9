//! The steps that use a terminal: `Type` and `SendFile` send from it, and `ExpectText` reads what
//! it has received.

use super::verdict::{Verdict, can_never_fail, can_never_pass};
use crate::devices::terminal::{Terminal, to_bytes, to_text};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::tools::{cables, probe};
use crate::time::Time;
use std::collections::HashMap;

/// Typing fails if flow control holds one character back for this long.
const LONGEST_STALL: Time = Time::from_ms(30_000);
/// A failed search quotes this many of the last bytes to arrive.
const QUOTED_BYTES: usize = 200;

/// Follows bytes that a terminal is sending, to notice if they stop moving.
#[derive(Default)]
pub struct Typing {
    /// How many bytes were left at the last look.
    unsent: usize,
    /// When that number last changed.
    changed_at: Time,
}

impl Typing {
    /// Queues the bytes at the terminal.
    pub fn start(machine: &mut Machine, name: Option<&str>, bytes: &[u8]) -> Result<Self> {
        machine.update::<Terminal>(name, |terminal| terminal.send(bytes))?;
        Ok(Self {
            unsent: machine.chip::<Terminal>(name)?.unsent(),
            changed_at: machine.now(),
        })
    }

    /// Whether everything has been sent. It is an error if the terminal has stalled.
    pub fn is_finished(&mut self, machine: &Machine, name: Option<&str>) -> Result<bool> {
        let unsent = machine.chip::<Terminal>(name)?.unsent();
        if unsent == 0 {
            return Ok(true);
        }
        if unsent != self.unsent {
            self.unsent = unsent;
            self.changed_at = machine.now();
        } else if machine.now() > self.changed_at + LONGEST_STALL {
            return Err(Error::new(format!(
                "CTS is still holding back {unsent} characters"
            )));
        }
        Ok(false)
    }
}

/// Checks an `ExpectText`: there must be text, and a way for it to reach the terminal.
pub fn check_expected_text(machine: &Machine, from: Option<&str>, text: &str) -> Result<()> {
    machine.chip::<Terminal>(from)?;
    if text.is_empty() {
        return Err(can_never_fail("`text` is empty"));
    }
    let name = terminal_name(machine, from);
    let receiving_pin = cables::port_pin(machine, name, "rx")?;
    if !probe::pin_names(machine).contains(&receiving_pin) {
        return Err(can_never_pass(format!("`{name}` has no cable")));
    }
    Ok(())
}

/// Searches what terminals receive, so that each match comes after the one before.
#[derive(Default)]
pub struct TextSearch {
    /// For each terminal, how many of its bytes need not be searched again.
    searched: HashMap<String, usize>,
}

impl TextSearch {
    /// Looks for text in what has arrived since the last match.
    pub fn find(&mut self, machine: &Machine, from: Option<&str>, text: &str) -> Result<Verdict> {
        let terminal = machine.chip::<Terminal>(from)?;
        let name = terminal_name(machine, from).to_owned();
        let searched = self.searched.entry(name).or_default();
        let fresh = terminal.received_after(*searched);
        let wanted = to_bytes(text);

        if let Some(end) = end_of_match(fresh, &wanted) {
            *searched = terminal.received_count() - (fresh.len() - end);
            return Ok(Verdict::Met);
        }
        // The tail is searched again, because the start of a match may be in it.
        let kept = fresh.len().min(wanted.len().max(QUOTED_BYTES));
        *searched = terminal.received_count() - kept;
        Ok(Verdict::Unmet(format!(
            "{:?} had not arrived; the last that did was {:?}",
            to_text(&wanted),
            to_text(&fresh[fresh.len() - kept..])
        )))
    }
}

/// The name that a step gives, or else that of the scene's first terminal.
fn terminal_name<'a>(machine: &'a Machine, given: Option<&'a str>) -> &'a str {
    let first = machine.chips::<Terminal>().next().map(|found| found.name);
    given.or(first).unwrap_or_default()
}

/// The index just after the first place where `wanted` occurs in `bytes`.
pub fn end_of_match(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    let start = (0..=bytes.len()).find(|&start| bytes[start..].starts_with(wanted))?;
    Some(start + wanted.len())
}
