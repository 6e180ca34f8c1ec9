//! Pausing, stepping and rewinding.

use super::Session;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::scene::footage;
use crate::time::Time;
use crate::workbench::debugger::{Stop, Stride};
use std::path::Path;

impl Session {
    pub(super) fn pause(&mut self) {
        self.paused = true;
        if self.preferences.is_debugging {
            self.go_to(self.timeline.position(&self.machine));
        }
    }

    pub(super) fn resume(&mut self) {
        self.leave_halt();
        (self.paused, self.heard) = (false, self.machine.line());
        self.pace.start_from(self.machine.now());
    }

    /// Goes back to the start of the line. Breakpoints stay deaf as far as the halt.
    fn leave_halt(&mut self) {
        if self.timeline.is_halted() {
            let (instruments, cpu, start) = (
                &mut self.instruments,
                self.debugger.cpu.as_deref(),
                self.machine.now(),
            );
            self.timeline
                .seek(&mut self.machine, start, &mut |machine, has_jumped| {
                    instruments.follow(machine, has_jumped, cpu)
                });
        }
    }

    pub fn go_to(&mut self, time: Time) {
        self.land(Stop {
            time,
            reason: String::new(),
        });
    }

    /// The reset sequence takes seven cycles.
    pub fn go_to_first_instruction(&mut self) {
        self.go_to(
            self.debugger
                .cpu(&self.machine)
                .map_or(Time::ZERO, |cpu| cpu.clock().time_of(7)),
        );
    }

    /// Goes to the instruction whose bus cycle starts at `time`.
    pub fn go_to_event(&mut self, cpu: Option<String>, time: Time) {
        self.debugger.cpu = cpu.or(self.debugger.cpu.take());
        self.go_to(time + Time(1));
    }

    pub(super) fn land(&mut self, stop: Stop) {
        self.stop_demo();
        let looked_at = self.debugger.cpu.clone();
        let observe = &mut |machine: &Machine, has_jumped| {
            self.instruments
                .follow(machine, has_jumped, looked_at.as_deref())
        };
        self.debugger
            .land(&mut self.machine, &mut self.timeline, stop, observe);
        (self.paused, self.preferences.is_debugging, self.heard) =
            (true, true, self.machine.line());
    }

    /// The first step of a machine that is running only stops it.
    fn is_stopped(&mut self) -> bool {
        let was_stopped = self.paused && self.preferences.is_debugging;
        if !was_stopped {
            self.go_to(self.timeline.position(&self.machine));
        }
        was_stopped
    }

    pub(super) fn step(&mut self, stride: Stride) {
        if self.is_stopped() {
            self.debugger.aim_step(&mut self.machine, stride);
            self.resume();
        }
    }

    pub(super) fn step_back(&mut self) {
        if self.is_stopped() {
            self.debugger
                .previous(&self.machine)
                .into_iter()
                .for_each(|stop| self.land(stop));
        }
    }

    pub(super) fn skip(&mut self, by: Time) {
        if self.is_stopped() {
            self.land(self.debugger.later(by));
        }
    }

    /// Footage is not in the journal, so the past before it cannot be gone back to.
    pub fn show(&mut self, path: &Path) -> Result<()> {
        let footage = footage::read(path)?;
        self.leave_halt();
        self.machine.show(footage).map_err(Error::new)?;
        self.timeline.forget_past(&self.machine);
        self.origin.changes.picture = Some(path.into());
        Ok(())
    }
}

impl super::Instruments {
    fn follow(&mut self, machine: &Machine, has_jumped: bool, cpu: Option<&str>) {
        if !has_jumped {
            return self.record(machine);
        }
        let past = self
            .raster
            .as_mut()
            .map(|raster| raster.take_fields())
            .unwrap_or_default();
        self.start_over(machine, cpu);
        self.raster
            .iter_mut()
            .for_each(|raster| raster.remember(past.clone()));
    }
}
