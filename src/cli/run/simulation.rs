//! The loop of `overscan run`: it runs the machine, and between lines serves the script, the ports and the files.

use super::arguments::Arguments;
use super::exports::Exports;
use crate::cli::outcome::Outcome;
use crate::cli::output;
use crate::error::Result;
use crate::host::interrupt::Interrupt;
use crate::host::port::HostPort;
use crate::machine::{Demand, Machine};
use crate::scene::player::{Player, Status};
use crate::time::Time;
use std::time::{Duration, Instant};

/// A run that keeps to the wall clock sleeps once it is this far ahead.
const SHORTEST_SLEEP: Duration = Duration::from_millis(1);

pub struct Simulation<'a> {
    pub arguments: &'a Arguments,
    pub machine: &'a mut Machine,
    /// The script's player, until the script has passed.
    pub player: Option<Player>,
    pub ports: Vec<HostPort>,
    pub exports: Exports,
    pub interrupt: Interrupt,
    pub started: Instant,
}

impl Simulation<'_> {
    /// Runs the script and then the rest of the length. The streamed files are finished even after an error.
    pub fn run(mut self) -> Result<Outcome> {
        let simulated = self.simulate();
        let finished = self.finish();
        let outcome = simulated?;
        finished?;
        Ok(outcome)
    }

    fn simulate(&mut self) -> Result<Outcome> {
        let end = self.arguments.end();
        let mut demand = self.initial_demand();
        let mut pictures_from = self.when_png_needs_pictures();
        self.machine.set_demand(demand);

        while !self.interrupt.is_requested() {
            if let Some(player) = &mut self.player {
                match player.poll(self.machine) {
                    Status::Playing => {}
                    Status::Passed => self.player = None,
                    Status::Failed(failure) => {
                        output::message(format_args!("failed: {failure}"));
                        return Ok(Outcome::Failure);
                    }
                }
            }
            let now = self.machine.now();
            if self.player.is_none() && now >= end {
                return Ok(Outcome::Success);
            }
            if now >= pictures_from {
                demand.pictures = true;
                self.machine.set_demand(demand);
                pictures_from = Time::NEVER;
            }
            let limit = self.next_look().min(pictures_from);
            match &self.player {
                Some(player) => player.run(self.machine, limit),
                None => self.machine.run_until(limit.min(end).max(now + Time::LINE)),
            }
            self.serve_ports();
            if self.arguments.realtime {
                self.wait_for_wall_clock();
            }
            self.exports.record(self.machine)?;
        }

        // Ctrl-C is the usual end of a run that has no length.
        if end == Time::NEVER {
            Ok(Outcome::Success)
        } else {
            Ok(Outcome::Interrupted)
        }
    }

    fn initial_demand(&self) -> Demand {
        if self.arguments.render_all {
            return Demand::ALL;
        }
        match &self.player {
            Some(player) => self.exports.demand().with(player.demand()),
            None => self.exports.demand(),
        }
    }

    /// When pictures must start to be made, for the last one to be whole.
    fn when_png_needs_pictures(&self) -> Time {
        let end = self.arguments.end();
        if self.arguments.png.is_none() {
            Time::NEVER
        } else if self.player.is_some() || end == Time::NEVER {
            // Such a run may end at any moment.
            Time::ZERO
        } else {
            Machine::warm_up_for(end)
        }
    }

    /// Unless something follows every line, many lines can run at once.
    fn next_look(&self) -> Time {
        if self.ports.is_empty() && !self.arguments.realtime {
            self.exports.next_look(self.machine)
        } else {
            self.machine.now()
        }
    }

    fn serve_ports(&mut self) {
        for port in &mut self.ports {
            let bytes = port.serve(self.machine);
            if !bytes.is_empty() {
                // A port gives bytes only if its terminal exists, so this cannot fail.
                self.machine
                    .use_terminal(Some(&port.terminal), |terminal| terminal.send(&bytes))
                    .ok();
            }
        }
    }

    fn wait_for_wall_clock(&self) {
        let simulated = Duration::from_nanos(self.machine.now().as_ns());
        let lead = simulated.saturating_sub(self.started.elapsed());
        if lead > SHORTEST_SLEEP {
            std::thread::sleep(lead);
        }
    }

    /// Gives the host the last of what the firmware sent, and closes the streamed files.
    fn finish(mut self) -> Result<()> {
        for port in &mut self.ports {
            port.exchange(self.machine);
            if let Some(loss) = port.loss() {
                output::note(loss);
            }
        }
        self.exports.finish(self.machine)
    }
}
