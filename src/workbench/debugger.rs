//! Breakpoints and steps. The machine runs whole lines, and is taken back to whichever instruction hit one.

use super::timeline::Timeline;
use crate::machine::Machine;
use crate::machine::debug::{Access, Cpu, Expression, Goal, Symbols, Trap};
use crate::signal::Code;
use crate::time::Time;
use std::ops::RangeInclusive;

/// It is kept as it was typed, so that it follows its line or its label through a rebuild.
#[derive(Clone, Debug, PartialEq)]
pub struct Breakpoint {
    pub cpu: String,
    /// `file:line`, an address, or two addresses with `..` between them.
    pub place: String,
    pub access: Access,
    pub condition: String,
    pub is_enabled: bool,
}

impl Breakpoint {
    pub fn addresses(&self, symbols: &Symbols) -> Result<Vec<RangeInclusive<u16>>, String> {
        let line = self
            .place
            .rsplit_once(':')
            .and_then(|(file, line)| Some((file, line.trim().parse::<usize>().ok()?)));
        if let Some((name, line)) = line.filter(|_| !symbols.values.contains_key(&self.place)) {
            let starts = symbols.line_starts().filter(|(_, place)| {
                place.line == line && symbols.files[place.file].path.ends_with(name.trim())
            });
            let ranges: Vec<_> = starts.map(|(at, _)| at..=at).collect();
            return if ranges.is_empty() {
                Err(format!("{name} has no code at line {line}"))
            } else {
                Ok(ranges)
            };
        }
        let (first, last) = self
            .place
            .split_once("..")
            .unwrap_or((&self.place, &self.place));
        Ok(vec![
            Expression::address(first, symbols)?..=Expression::address(last, symbols)?,
        ])
    }

    pub fn traps(&self, number: usize, symbols: &Symbols) -> Result<Vec<Trap>, String> {
        let condition = Some(self.condition.trim()).filter(|text| !text.is_empty());
        let condition = condition
            .map(|text| Expression::parse(text, symbols))
            .transpose()?;
        let trap = |addresses| Trap {
            number,
            addresses,
            access: self.access,
            condition: condition.clone(),
        };
        Ok(self.addresses(symbols)?.into_iter().map(trap).collect())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    In,
    Over,
    Out,
}

/// Where the machine should be taken, and why.
pub struct Stop {
    pub time: Time,
    pub reason: String,
}

#[derive(Default)]
pub struct Debugger {
    /// The processor that is being looked at. With none, the first.
    pub cpu: Option<String>,
    pub breakpoints: Vec<Breakpoint>,
    /// The warnings that stop the machine.
    pub stop_on: Vec<Code>,
    /// Steps go by the instruction even in C.
    pub by_instruction: bool,
    /// Why it last stopped.
    pub reason: String,
    /// Warnings up to this time have been stopped at, or passed.
    warned_until: Time,
    /// The time that was last asked for. The machine stands at the start of the instruction that it falls in.
    aim: Time,
}

impl Debugger {
    pub fn cpu<'a>(&self, machine: &'a Machine) -> Option<Cpu<'a>> {
        machine
            .cpu(self.cpu.as_deref())
            .or_else(|_| machine.cpu(None))
            .ok()
    }

    /// Call when the breakpoints, the symbols or the machine have changed.
    pub fn arm(&self, machine: &mut Machine) {
        machine.use_hooks(|name, symbols, hooks| {
            let own = self
                .breakpoints
                .iter()
                .enumerate()
                .filter(|(_, breakpoint)| breakpoint.is_enabled && breakpoint.cpu == name);
            hooks.traps = own
                .flat_map(|(number, breakpoint)| {
                    breakpoint.traps(number, symbols).unwrap_or_default()
                })
                .collect();
        });
    }

    /// Call when the machine has gone back to power-on, or is another one.
    pub fn start_over(&mut self, machine: &mut Machine) {
        (self.warned_until, self.reason) = (machine.now(), String::new());
        machine.use_hooks(|_, _, hooks| (hooks.deaf_until, hooks.goal) = (Time::ZERO, None));
        self.arm(machine);
    }

    /// Call after every line that the machine runs by itself.
    pub fn check(&mut self, machine: &Machine) -> Option<Stop> {
        let hits = machine
            .cpus()
            .filter_map(|cpu| Some((cpu.hooks().hit?, cpu.name)));
        let hit = hits.min().map(|((time, number), cpu)| {
            let reason = match number.and_then(|number| self.breakpoints.get(number)) {
                Some(Breakpoint {
                    place,
                    access: Access::Execute,
                    ..
                }) => format!("Breakpoint at {place}"),
                Some(Breakpoint { place, access, .. }) => {
                    format!("About to {} {place}", format!("{access:?}").to_lowercase())
                }
                None => String::new(),
            };
            (Stop { time, reason }, Some(cpu), false)
        });
        let wanted = machine.warnings().take(if self.stop_on.is_empty() {
            0
        } else {
            usize::MAX
        });
        let warnings = wanted
            .filter(|(_, warning)| self.stop_on.contains(&warning.code))
            .filter_map(|(part, warning)| {
                // One from before it was asked for is no reason to go back.
                let is_new = |time: &Time| {
                    *time > self.warned_until && *time + Time::LINE * 2 >= machine.now()
                };
                let time = [warning.time, warning.latest].into_iter().find(is_new)?;
                Some((
                    Stop {
                        time,
                        reason: format!("{}: {}", warning.code, warning.message),
                    },
                    machine.cpu_of(part).map(|cpu| cpu.name),
                    true,
                ))
            });
        let (stop, cpu, is_warning) = hit
            .into_iter()
            .chain(warnings)
            .min_by_key(|found| found.0.time)?;
        self.cpu = cpu.map(Into::into).or(self.cpu.take());
        // An event is in the instruction whose cycle it starts, and not in the one before.
        Some(Stop {
            time: stop.time + Time(is_warning.into()),
            ..stop
        })
    }

    /// Stands the machine at the start of the instruction that is running at a time.
    pub fn land(
        &mut self,
        machine: &mut Machine,
        timeline: &mut Timeline,
        stop: Stop,
        observe: &mut dyn FnMut(&Machine, bool),
    ) {
        timeline.seek(machine, stop.time, observe);
        let has_gone_past = |cpu: &Cpu| !cpu.is_between_instructions() || cpu.time() > stop.time;
        if let Some(time) = self
            .cpu(machine)
            .filter(has_gone_past)
            .and_then(|cpu| cpu.hooks().trace.back().map(|moment| moment.time))
        {
            timeline.seek(machine, time, observe);
        }
        (self.aim, self.warned_until, self.reason) = (stop.time, stop.time, stop.reason);
        let position = timeline.position(machine);
        machine.use_hooks(|_, _, hooks| (hooks.deaf_until, hooks.goal) = (position, None));
    }

    /// Sets where the machine will stop when it next runs. In C, that is at the start of a line.
    pub fn aim_step(&self, machine: &mut Machine, stride: Stride) {
        let Some(cpu) = self.cpu(machine) else { return };
        let (depth, symbols) = (cpu.calls().frames.len(), cpu.symbols());
        let here = symbols
            .place(cpu.registers().pc)
            .filter(|place| place.is_c && !self.by_instruction && stride != Stride::Out);
        let addresses = here.map(|_| symbols.line_starts().map(|start| start.0).collect());
        let most_frames = [usize::MAX, depth, depth.saturating_sub(1)][stride as usize];
        let (name, goal) = (
            cpu.name.to_owned(),
            Goal {
                most_frames,
                addresses,
            },
        );
        machine.use_hooks(|cpu, _, hooks| hooks.goal = (cpu == name).then(|| goal.clone()));
    }

    /// The instruction before this one.
    pub fn previous(&self, machine: &Machine) -> Option<Stop> {
        self.cpu(machine)?.hooks().trace.back().map(|moment| Stop {
            time: moment.time,
            reason: String::new(),
        })
    }

    /// A scan line or a field on from where it stands, without drifting.
    pub fn later(&self, by: Time) -> Stop {
        Stop {
            time: self.aim + by,
            reason: String::new(),
        }
    }
}
