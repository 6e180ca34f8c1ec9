//! Plays a scenario into a machine. It is polled between lines, so its caller decides how time passes.

mod listener;
mod reference;
mod senses;
mod waveform;

use super::inputs;
use super::scenario::{Action, Scenario};
use crate::devices::remote::{Key, SEPARATE_PRESS};
use crate::devices::terminal::{to_bytes, to_text};
use crate::error::{Error, unknown};

use crate::machine::{Demand, Machine};
use crate::signal::{Warning, codes};
use crate::time::Time;
use crate::video::ntsc::Line;
use listener::Listener;
use reference::picture_fault;
use senses::{cell_fault, colour_fault, memory_fault, sound_fault, text_fault, warning_fault};
use std::collections::HashMap;
use std::sync::Arc;
use waveform::Watch;

/// How often an expectation is looked at.
const POLL: Time = Time::from_ms(1);
/// Sound is judged over this long.
const LISTEN: Time = Time::from_ms(100);
/// Typing fails if flow control holds one character back for this long.
const STALL: Time = Time::from_ms(30_000);

pub enum Status {
    Playing,
    Passed,
    Failed(Error),
}

pub struct Player {
    scenario: Arc<Scenario>,
    /// What it last said.
    pub caption: Option<String>,
    /// Where listening began.
    heard: Line,
    index: usize,
    /// When the current step began, once it has.
    began: Option<Time>,
    next_look: Time,
    /// For each terminal, how many of its bytes need not be searched again.
    searched: HashMap<String, usize>,
    /// While typing: how much was left when that last changed, and when it was.
    unsent: (usize, Time),
    watch: Option<Watch>,
    listeners: Vec<Listener>,
    /// Reference pictures are written, and not compared.
    pub updates: bool,
}

enum Progress {
    Done,
    LookAgainAt(Time),
}

impl Player {
    /// Checks that the machine has every part that the steps need.
    pub fn new(scenario: Arc<Scenario>, machine: &mut Machine) -> Result<Self, Error> {
        let mut listeners = Vec::<Listener>::new();
        for step in &scenario.steps {
            check(&step.action, machine).map_err(|cause| scenario.error(step, cause))?;
            if let Action::ExpectBytes { from, .. } = &step.action
                && listeners.iter().all(|listener| listener.port != *from)
            {
                listeners.push(
                    Listener::new(machine, from).map_err(|cause| scenario.error(step, cause))?,
                );
            }
        }
        let (caption, heard, began, next_look, searched, unsent, watch, updates) =
            Default::default();
        Ok(Self {
            scenario,
            caption,
            heard,
            index: 0,
            began,
            next_look,
            searched,
            unsent,
            watch,
            listeners,
            updates,
        })
    }

    /// What the steps will read.
    pub fn demand(&self) -> Demand {
        let mut actions = self.scenario.steps.iter().map(|step| &step.action);
        Demand {
            pictures: actions
                .clone()
                .any(|action| matches!(action, Action::ExpectColour(_) | Action::ExpectPicture(_))),
            sound: actions.any(|action| matches!(action, Action::ExpectSound(_))),
        }
    }

    /// The key that the current step is holding down.
    pub fn held_key(&self) -> Option<Key> {
        match self.scenario.steps.get(self.index)?.action {
            Action::Hold { key, .. } => Some(key),
            _ => None,
        }
    }

    /// Runs the machine as far as the next poll must be, which is at least a line, but not beyond `limit`.
    pub fn run(&self, machine: &mut Machine, limit: Time) {
        let next = if self.listeners.is_empty() {
            self.next_look.min(limit)
        } else {
            Time::ZERO
        };
        machine.run_until(next.max(machine.line().end()));
    }

    /// Call before every line, or between calls to [`run`](Self::run).
    pub fn poll(&mut self, machine: &mut Machine) -> Status {
        let now = machine.now();
        self.listeners
            .iter_mut()
            .for_each(|listener| listener.listen(machine));
        while now >= self.next_look {
            let scenario = self.scenario.clone();
            let Some(step) = scenario.steps.get(self.index) else {
                return Status::Passed;
            };
            let began = *self.began.get_or_insert(now);
            match self.play(&step.action, machine, began) {
                Ok(Progress::Done) => (self.index, self.began) = (self.index + 1, None),
                Ok(Progress::LookAgainAt(time)) => self.next_look = time,
                Err(cause) => {
                    return Status::Failed(
                        self.scenario
                            .error(step, format!("at {:.3} s, {cause}", now.as_seconds())),
                    );
                }
            }
        }
        Status::Playing
    }

    /// Takes a step as far as it can go now. An error is a failed expectation.
    fn play(
        &mut self,
        action: &Action,
        machine: &mut Machine,
        began: Time,
    ) -> Result<Progress, String> {
        let now = machine.now();
        let (fault, within_ms, interval) = match action {
            &Action::WaitFields(fields) => {
                return Ok(wait(now, began + Time::FIELD * fields.into()));
            }
            &Action::WaitMs(ms) => return Ok(wait(now, began + Time::from_ms(ms))),
            &Action::Press(key) => return Ok(hold(machine, key, began, Time::ZERO)),
            &Action::Hold { key, ms } => return Ok(hold(machine, key, began, Time::from_ms(ms))),
            Action::Type { to, text } => {
                return self.send(machine, to.as_deref(), || to_bytes(text), began);
            }
            Action::SendFile { to, bytes, .. } => {
                return self.send(machine, to.as_deref(), || bytes.clone(), began);
            }
            Action::Say(text) => {
                self.caption = Some(text.clone());
                return Ok(Progress::Done);
            }
            Action::ExpectOsd(text) => (text_fault(machine, text, true)?, text.within_ms, POLL),
            Action::ExpectNoOsd(text) => (text_fault(machine, text, false)?, text.within_ms, POLL),
            Action::ExpectColour(colour) => (
                colour_fault(machine, colour)?,
                colour.within_ms,
                Time::FIELD,
            ),
            Action::ExpectMemory(memory) => {
                (memory_fault(machine, memory)?, memory.within_ms, POLL)
            }
            Action::ExpectWarning(warning) => {
                (warning_fault(machine, warning), warning.within_ms, POLL)
            }
            Action::ExpectCell(cell) => (cell_fault(machine, cell)?, cell.within_ms, POLL),
            Action::ExpectPicture(reference) => (
                picture_fault(
                    machine.tube(reference.part.as_deref())?.picture(),
                    reference,
                    self.updates,
                ),
                0,
                POLL,
            ),
            Action::ExpectBytes {
                from,
                bytes,
                within_ms,
            } => {
                let listener = self
                    .listeners
                    .iter_mut()
                    .find(|listener| listener.port == *from);
                (
                    listener.and_then(|listener| listener.fault(bytes)),
                    *within_ms,
                    POLL,
                )
            }
            Action::ExpectNoWarning { code } => {
                let is_unwanted = |(part, warning): &(&str, &Warning)| match code {
                    Some(code) => warning.code == code,
                    None => !self.scenario.expects(part, warning),
                };
                let found = machine.warnings().find(is_unwanted);
                (
                    found.map(|(part, warning)| {
                        format!("there was a warning: {}", machine.describe(part, warning))
                    }),
                    0,
                    POLL,
                )
            }
            Action::ExpectText {
                from,
                text,
                within_ms,
            } => (
                self.search(machine, from.as_deref(), text)?,
                *within_ms,
                POLL,
            ),
            Action::ExpectSound(sound) => {
                let samples =
                    machine.sound_since(std::mem::replace(&mut self.heard, machine.line()))?;
                if now == began {
                    return Ok(wait(now, began + LISTEN));
                }
                (sound_fault(&samples, sound), sound.within_ms, LISTEN)
            }
            Action::ExpectWaveform(waveform) => {
                let Some(watch) = self.watch.as_mut().filter(|_| now != began) else {
                    self.watch = Some(Watch::new(machine, waveform)?);
                    return Ok(wait(now, now + Time::LINE));
                };
                let fault = (!watch.look(machine)).then(|| {
                    let seen = watch.first_seen.as_deref().unwrap_or("no whole pattern");
                    format!(
                        "`{}` had not shown {}; it first showed {seen}",
                        waveform.pin, waveform.bits
                    )
                });
                (fault, waveform.within_ms, Time::LINE)
            }
            _ => return inputs::apply(action, machine, Some(now)).map(|()| Progress::Done),
        };
        let deadline = began + Time::from_ms(within_ms);
        match fault {
            None => Ok(Progress::Done),
            Some(_) if now < deadline => Ok(Progress::LookAgainAt(deadline.min(now + interval))),
            Some(fault) => Err(fault),
        }
    }

    fn send(
        &mut self,
        machine: &mut Machine,
        to: Option<&str>,
        bytes: impl FnOnce() -> Vec<u8>,
        began: Time,
    ) -> Result<Progress, String> {
        let now = machine.now();
        if now == began {
            machine.use_terminal(to, |terminal| terminal.send(&bytes()))?;
        }
        match machine.terminal(to)?.unsent() {
            0 => return Ok(Progress::Done),
            unsent if now == began || unsent != self.unsent.0 => self.unsent = (unsent, now),
            unsent if now > self.unsent.1 + STALL => {
                return Err(format!("CTS is still holding back {unsent} characters"));
            }
            _ => {}
        }
        Ok(Progress::LookAgainAt(now + Time::LINE))
    }

    /// Looks for text in what has arrived since the last match.
    fn search(
        &mut self,
        machine: &Machine,
        from: Option<&str>,
        text: &str,
    ) -> Result<Option<String>, String> {
        let (terminal, text) = (machine.terminal(from)?, to_bytes(text));
        let name = from
            .map(Into::into)
            .or_else(|| machine.terminal_names().into_iter().next())
            .unwrap_or_default();
        let searched = self.searched.entry(name).or_default();
        let fresh = terminal.received_after(*searched);
        let found = (0..=fresh.len()).find(|&at| fresh[at..].starts_with(&text));
        let left = found.map_or(fresh.len().min(text.len().max(200)), |at| {
            fresh.len() - at - text.len()
        });
        *searched = terminal.received_count() - left;
        Ok(found.is_none().then(|| {
            format!(
                "{:?} had not arrived; the last that did was {:?}",
                to_text(&text),
                to_text(&fresh[fresh.len() - left..])
            )
        }))
    }
}

fn wait(now: Time, until: Time) -> Progress {
    if now >= until {
        Progress::Done
    } else {
        Progress::LookAgainAt(until)
    }
}

/// It ends when the next press would count as a new one.
fn hold(machine: &mut Machine, key: Key, began: Time, length: Time) -> Progress {
    let now = machine.now();
    if now == began {
        machine.set_key(key, true);
    }
    if now < began + length {
        return wait(now, began + length);
    }
    machine.set_key(key, false);
    wait(now, began + length + SEPARATE_PRESS)
}

fn check(action: &Action, machine: &mut Machine) -> Result<(), String> {
    match action {
        Action::ExpectWarning(super::scenario::Warning { code, .. })
        | Action::ExpectNoWarning { code: Some(code) }
            if codes().all(|known| known != code) =>
        {
            Err(unknown("warning", code, codes()))
        }
        Action::WaitFields(_) | Action::WaitMs(_) | Action::Say(_) => Ok(()),
        Action::ExpectWarning(_) | Action::ExpectNoWarning { .. } | Action::ExpectBytes { .. } => {
            Ok(())
        }
        Action::ExpectCell(cell) => cell_fault(machine, cell).map(drop),
        Action::ExpectPicture(reference) => machine.tube(reference.part.as_deref()).map(drop),
        Action::Press(_) | Action::Hold { .. } if machine.has_remote() => Ok(()),
        Action::Press(_) | Action::Hold { .. } => Err("the scene has no remote".into()),
        Action::Type { to: name, .. }
        | Action::SendFile { to: name, .. }
        | Action::ExpectText { from: name, .. } => machine.terminal(name.as_deref()).map(drop),
        Action::ExpectOsd(text) | Action::ExpectNoOsd(text) => {
            text_fault(machine, text, true).map(drop)
        }
        Action::ExpectColour(colour) => colour_fault(machine, colour).map(drop),
        Action::ExpectSound(_) => machine.sound_since(machine.line()).map(drop),
        Action::ExpectMemory(memory) => memory_fault(machine, memory).map(drop),
        Action::ExpectWaveform(waveform) => Watch::new(machine, waveform).map(drop),
        _ => inputs::apply(action, machine, None),
    }
}
