//! A machine's past: snapshots, and a journal of inputs. Any moment is reached by running on from a snapshot before it.

use super::observer::Observer;
use crate::devices::remote::Key;
use crate::error::Result;
use crate::machine::debug::HookMode;
use crate::machine::{Demand, Machine, Snapshot};
use crate::scene::inputs;
use crate::scene::scenario::Action;
use crate::time::Time;
use crate::video::ntsc::Line;
use std::collections::VecDeque;

/// A snapshot a second, for this many seconds.
const KEYFRAMES: usize = 64;
const SPACING: Time = Time::from_ms(1000);
/// Beyond this many inputs, those from before the oldest snapshot are forgotten.
const LONGEST_JOURNAL: usize = 200_000;

struct Keyframe {
    snapshot: Snapshot,
    /// How many inputs it has had.
    inputs: usize,
}

pub struct Timeline {
    power_on: Snapshot,
    keyframes: VecDeque<Keyframe>,
    /// Just before the last place sought, so that stepping is quick.
    near: Option<Keyframe>,
    /// In time order.
    journal: Vec<(Time, Action)>,
    /// How many of them the machine has had.
    applied: usize,
    /// Whether the journal still goes back to power-on.
    is_whole: bool,
    /// The furthest that the machine has been.
    frontier: Time,
    /// Where the machine stands in mid-line. It must seek before it can run on.
    halt: Option<Time>,
}

impl Timeline {
    /// The machine is at power-on.
    pub fn new(machine: &Machine) -> Self {
        let keyframes = [Keyframe {
            snapshot: machine.snapshot(),
            inputs: 0,
        }]
        .into();
        let (near, journal, applied, frontier, halt) = Default::default();
        Self {
            power_on: machine.snapshot(),
            keyframes,
            near,
            journal,
            applied,
            is_whole: true,
            frontier,
            halt,
        }
    }

    pub fn reset(&mut self, machine: &mut Machine) {
        machine.restore(&self.power_on);
        *self = Self::new(machine);
    }

    /// For when something has been done to the machine that cannot be replayed. It must not be in mid-line.
    pub fn forget_past(&mut self, machine: &Machine) {
        self.journal.truncate(self.applied);
        self.keyframes = [Keyframe {
            snapshot: machine.snapshot(),
            inputs: self.applied,
        }]
        .into();
        (self.near, self.frontier) = (None, machine.now());
    }

    pub fn position(&self, machine: &Machine) -> Time {
        self.halt.unwrap_or(machine.now())
    }

    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Notes that something was done to the machine that the journal does not have.
    pub fn mark_incomplete(&mut self) {
        self.is_whole = false;
    }

    pub fn frontier(&self) -> Time {
        self.frontier
    }

    /// The remote's key that the past has left down.
    pub fn held_key(&self) -> Option<Key> {
        let mut released = Vec::new();
        for (_, action) in self.past().iter().rev() {
            match *action {
                Action::KeyUp(key) => released.push(key),
                Action::KeyDown(key) if released.contains(&key) => return None,
                Action::KeyDown(key) => return Some(key),
                _ => {}
            }
        }
        None
    }

    pub fn is_halted(&self) -> bool {
        self.halt.is_some()
    }

    pub fn earliest(&self) -> Time {
        self.keyframes[0].snapshot.time()
    }

    /// The inputs that led here.
    pub fn past(&self) -> &[(Time, Action)] {
        &self.journal[..self.applied]
    }

    /// Does something to the machine now, which ends the future that it had. In mid-line, only an edit can be made at
    /// once, and the caller seeks to see it; anything else waits for the next line.
    pub fn input(&mut self, machine: &mut Machine, action: Action) -> Result<()> {
        inputs::check(&action, machine)?;
        let time = match self.halt {
            Some(halt) if action.is_edit() => halt,
            Some(_) => machine.line().end(),
            None => machine.now(),
        };
        self.journal
            .truncate(self.journal.partition_point(|entry| entry.0 <= time));
        let is_past = |keyframe: &Keyframe| keyframe.snapshot.time() <= machine.now();
        self.keyframes.retain(is_past);
        self.near = self.near.take().filter(is_past);
        self.journal.push((time, action));
        self.frontier = time;
        if self.halt.is_none() {
            self.apply_until(machine, time);
        }
        Ok(())
    }

    fn apply_until(&mut self, machine: &mut Machine, until: Time) {
        while let Some((time, action)) = self
            .journal
            .get(self.applied)
            .filter(|entry| entry.0 <= until)
        {
            _ = inputs::apply(action, machine, *time);
            self.applied += 1;
        }
    }

    /// It must not be in mid-line.
    pub fn run_line(&mut self, machine: &mut Machine) {
        debug_assert!(self.halt.is_none());
        if self
            .keyframes
            .back()
            .is_some_and(|last| machine.now() >= last.snapshot.time() + SPACING)
        {
            self.keyframes.push_back(Keyframe {
                snapshot: machine.snapshot(),
                inputs: self.applied,
            });
            self.keyframes
                .drain(..self.keyframes.len().saturating_sub(KEYFRAMES));
            self.trim_journal();
        }
        self.apply_until(machine, machine.line().end() - Time(1));
        machine.run_line();
        self.frontier = self.frontier.max(machine.now());
    }

    fn trim_journal(&mut self) {
        let count = self.keyframes[0].inputs;
        if count > LONGEST_JOURNAL {
            self.journal.drain(..count);
            self.keyframes
                .iter_mut()
                .for_each(|keyframe| keyframe.inputs -= count);
            (self.applied, self.near, self.is_whole) = (self.applied - count, None, false);
        }
    }

    /// Goes to any time from the earliest on, with its picture and a trace of what led there. The observer is told
    /// of a jump to some line before that, and then of each line.
    pub fn seek(&mut self, machine: &mut Machine, time: Time, observer: &mut dyn Observer) {
        let time = time.max(self.earliest());
        let (line, warm_up) = (Line(time.0 / Time::LINE.0), Machine::warm_up_for(time));
        let earlier = self
            .keyframes
            .iter()
            .chain(&self.near)
            .filter(|keyframe| keyframe.snapshot.time() <= warm_up);
        let start = earlier
            .max_by_key(|keyframe| keyframe.snapshot.time())
            .unwrap_or(&self.keyframes[0]);
        machine.restore(&start.snapshot);
        (self.applied, self.halt) = (start.inputs, None);

        machine.set_hook_mode(HookMode::Off);
        machine.set_demand(Demand::default());
        while machine.line().end() <= warm_up {
            if machine.line().0 == warm_up.since(Time::FIELD).0 / Time::LINE.0 {
                self.near = Some(Keyframe {
                    snapshot: machine.snapshot(),
                    inputs: self.applied,
                });
            }
            self.run_line(machine);
        }
        machine.set_demand(Demand {
            pictures: true,
            sound: false,
        });
        observer.after_jump(machine);
        while machine.line().0 < line.0 {
            if machine.now() + Time::FIELD / 2 > time {
                machine.set_hook_mode(HookMode::Tracing);
            }
            self.run_line(machine);
            observer.after_line(machine);
        }
        self.apply_until(machine, time);
        if time > line.start() {
            machine.set_hook_mode(HookMode::Tracing);
            machine.run_line_until(time);
            self.halt = Some(time);
        }
        machine.set_hook_mode(HookMode::Live);
        self.frontier = self.frontier.max(time);
    }
}
