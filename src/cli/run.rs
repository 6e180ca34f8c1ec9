//! `overscan run`.

use super::exports::{self, Exports};
use super::{Outcome, SceneArguments, output};
use crate::designer::Design;
use crate::devices::terminal::to_text;
use crate::error::{Error, Result};
use crate::host::export;
use crate::host::port::HostPort;
use crate::machine::{Demand, Machine};
use crate::scene::Changes;
use crate::scene::document::Document;
use crate::scene::player::{Player, Status};
use crate::scene::scenario::Scenario;
use crate::time::Time;
use serde_json::json;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A year. Simulated time itself runs out after nine.
const LONGEST_S: f64 = 365.0 * 86_400.0;
/// With no length and no script.
const DEFAULT_FIELDS: u64 = 60;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneArguments,
    /// Simulated length in fields [default: 60; the script's length; with --attach, until Ctrl-C]
    #[arg(long, value_name = "N", conflicts_with = "seconds", value_parser = clap::value_parser!(u64).range(..=(LONGEST_S * 60.0) as u64))]
    fields: Option<u64>,
    /// Simulated length in seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<Time>,
    /// Play a scenario's steps from reset; given a length, the run then goes on to it
    #[arg(long, value_name = "SCENARIO")]
    script: Option<PathBuf>,
    /// Write the last picture
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// The video part whose picture is taken [default: screen, or else the first tube]
    #[arg(long, value_name = "NAME")]
    tap: Option<String>,
    /// Render every field, as the window does
    #[arg(long)]
    render_all: bool,
    /// Threads to use at most. A second one codes the video, or else draws the moving picture
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<usize>>,
    /// Keep to the wall clock
    #[arg(long)]
    realtime: bool,
    /// Write a RAM's or ROM's bytes at the end
    #[arg(long, value_name = "PART=FILE", value_parser = super::assignment::<PathBuf>)]
    dump: Vec<(String, PathBuf)>,
    /// Write what the first µPD6144 shows at the end as an overlay design
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,
    #[command(flatten)]
    exports: exports::Arguments,
    /// Print a report as JSON
    #[arg(long)]
    json: bool,
    /// Exit with status 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
}

fn seconds(text: &str) -> std::result::Result<Time, String> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.0..=LONGEST_S).contains(seconds));
    seconds
        .map(Time::from_seconds)
        .ok_or_else(|| format!("it must be a number from 0 to {LONGEST_S}"))
}

pub fn run(mut arguments: Arguments) -> Result<Outcome> {
    let script = arguments
        .script
        .as_ref()
        .map(|path| Scenario::parse(Document::read(path)?))
        .transpose()?
        .map(Arc::new);
    if let Some(Changes {
        firmware,
        picture,
        tape,
        channel,
        ..
    }) = script.as_ref().map(|script| script.changes.clone())
    {
        let given = arguments.scene;
        let (firmware, picture) = (given.firmware.or(firmware), given.picture.or(picture));
        arguments.scene = SceneArguments {
            firmware,
            picture,
            tape: given.tape.or(tape),
            channel: given.channel.or(channel),
            ..given
        };
    }
    let mut scene = arguments.scene.open(arguments.tap.clone())?;
    let lacking = |cause| Error::in_file(&arguments.scene.scene, cause);
    let player = script
        .as_ref()
        .map(|script| Player::new(script.clone(), &mut scene.machine))
        .transpose()?;
    for (part, path) in &arguments.dump {
        scene.machine.memory(part).map_err(lacking)?;
        export::check_writable(path)?;
    }
    [&arguments.png, &arguments.design]
        .into_iter()
        .flatten()
        .try_for_each(|path| export::check_writable(path))?;
    arguments
        .design
        .as_ref()
        .map(|_| scene.machine.osd(None))
        .transpose()
        .map_err(lacking)?;
    if arguments.png.is_some() || arguments.exports.video.is_some() {
        scene.machine.tube(scene.tap.as_deref()).map_err(lacking)?;
    }
    let end = arguments
        .seconds
        .or(arguments.fields.map(|fields| Time::FIELD * fields))
        .unwrap_or(match player {
            Some(_) => Time::ZERO,
            None if scene.hosts.is_empty() => Time::FIELD * DEFAULT_FIELDS,
            None => Time::NEVER,
        });
    let interrupted = watch_for_signals();
    let ports = arguments.scene.open_ports(&scene)?;
    let threads = arguments
        .threads
        .or(std::thread::available_parallelism().ok())
        .map_or(1, NonZero::get);
    let exports = Exports::open(
        &arguments.exports,
        &arguments.scene.scene,
        &mut scene.machine,
        scene.tap.clone(),
        (end, threads > 1),
    )?;
    if threads > 1 + usize::from(arguments.exports.video.is_some()) {
        scene.machine.draw_ahead();
    }

    let machine = &mut scene.machine;
    let mut run = Run {
        arguments: &arguments,
        machine,
        ports,
        exports,
        interrupted,
        started: Instant::now(),
    };
    let (outcome, wall_s) = (run.simulate(player, end), run.finish());
    let (mut outcome, wall_s) = (outcome?, wall_s?);

    let warnings = output::warnings(machine.warnings(), Some(machine));
    if arguments.deny_warnings && super::has_unexpected_warning(machine, script.as_deref()) {
        outcome = outcome.max(Outcome::Failure);
    }
    if let Some(path) = &arguments.png {
        export::write_png(
            path,
            machine
                .tube(scene.tap.as_deref())
                .map_err(lacking)?
                .picture(),
        )?;
    }
    for (part, path) in &arguments.dump {
        export::write(path, machine.memory(part).map_err(lacking)?)?;
    }
    if let Some(path) = &arguments.design {
        export::replace(
            path,
            Design::capture(machine.osd(None).map_err(lacking)?)
                .to_ron(path)
                .as_bytes(),
        )?;
    }
    let (fields, simulated_s) = (machine.line().field(), machine.now().as_seconds());
    if arguments.json {
        let parts = machine.report();
        let report = json!({"fields": fields, "simulated_s": simulated_s, "wall_s": wall_s, "parts": parts, "warnings": warnings});
        output::result(format_args!("{report:#}"));
    } else {
        print_terminals(machine);
        output::result(format_args!(
            "{}: {fields} fields, {simulated_s:.3} s simulated in {wall_s:.3} s",
            scene.name
        ));
    }
    Ok(outcome)
}

fn print_terminals(machine: &Machine) {
    for name in machine.terminal_names() {
        let text = machine
            .terminal(Some(&name))
            .map(|terminal| to_text(terminal.received_after(0)))
            .unwrap_or_default();
        text.lines()
            .for_each(|line| output::result(format_args!("{name} | {}", line.replace('\r', ""))));
    }
}

/// Ctrl-C, or a polite kill, ends the run in good order.
fn watch_for_signals() -> Arc<AtomicBool> {
    let interrupted = Arc::<AtomicBool>::default();
    #[cfg(unix)]
    let signals = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
    #[cfg(not(unix))]
    let signals = [SIGINT, SIGTERM];
    for signal in signals {
        _ = flag::register(signal, interrupted.clone());
    }
    interrupted
}

/// A machine, and all that must be seen to between its lines.
struct Run<'a> {
    arguments: &'a Arguments,
    machine: &'a mut Machine,
    ports: Vec<HostPort>,
    exports: Exports,
    interrupted: Arc<AtomicBool>,
    started: Instant,
}

impl Run<'_> {
    /// Runs the script and then the rest of the length.
    fn simulate(&mut self, mut player: Option<Player>, end: Time) -> Result<Outcome> {
        let arguments = self.arguments;
        let wanted = self
            .exports
            .demand()
            .with(player.as_ref().map(Player::demand).unwrap_or_default());
        let mut demand = if arguments.render_all {
            Demand::ALL
        } else {
            wanted
        };
        let mut pictures_from = match arguments.png {
            None => Time::NEVER,
            // It may end at any moment.
            Some(_) if player.is_some() || end == Time::NEVER => Time::ZERO,
            Some(_) => Machine::warm_up_for(end),
        };
        self.machine.set_demand(demand);
        while !self.interrupted.load(Ordering::Relaxed) {
            let now = self.machine.now();
            match player.as_mut().map(|player| player.poll(self.machine)) {
                Some(Status::Playing) => {}
                Some(Status::Failed(failure)) => {
                    output::message(format_args!("failed: {failure}"));
                    return Ok(Outcome::Failure);
                }
                Some(Status::Passed) | None if now >= end => return Ok(Outcome::Success),
                Some(Status::Passed) | None => player = None,
            }
            if now >= pictures_from {
                (demand.pictures, pictures_from) = (true, Time::NEVER);
                self.machine.set_demand(demand);
            }
            // Unless something follows every line, many can run at once.
            let limit = if self.ports.is_empty() && !arguments.realtime {
                self.exports.next_look(self.machine)
            } else {
                now
            };
            let limit = limit.min(pictures_from);
            match &player {
                Some(player) => player.run(self.machine, limit),
                None => self.machine.run_until(limit.min(end).max(now + Time::LINE)),
            }
            self.attend()?;
        }
        Ok(if end == Time::NEVER {
            Outcome::Success
        } else {
            Outcome::Interrupted
        })
    }

    fn attend(&mut self) -> Result<()> {
        for port in &mut self.ports {
            let bytes = port.serve(self.machine);
            if !bytes.is_empty() {
                _ = self
                    .machine
                    .use_terminal(Some(&port.terminal), |terminal| terminal.send(&bytes));
            }
        }
        if self.arguments.realtime {
            let lead = Duration::from_nanos(self.machine.now().as_ns())
                .saturating_sub(self.started.elapsed());
            if lead > Duration::from_millis(1) {
                std::thread::sleep(lead);
            }
        }
        self.exports.record(self.machine)
    }

    /// Returns how many seconds it took.
    fn finish(mut self) -> Result<f64> {
        for port in &mut self.ports {
            port.exchange(self.machine);
            output::notes(port.loss().as_slice());
        }
        self.exports.finish(self.machine)?;
        Ok(self.started.elapsed().as_secs_f64())
    }
}
