//! `overscan run`, which runs a scene with no window and writes the files that were asked for.

mod arguments;
mod exports;
mod results;
mod simulation;

pub use arguments::Arguments;

use super::outcome::Outcome;
use super::values::thread_count;
use super::{output, scenarios};
use crate::error::Result;
use crate::host::interrupt::Interrupt;
use crate::machine::Machine;
use crate::scene::player::Player;
use crate::scene::scenario::Scenario;
use crate::scene::{Changes, Scene};
use exports::Exports;
use simulation::Simulation;
use std::sync::Arc;
use std::time::Instant;

pub fn run(arguments: &Arguments, base: &Changes) -> Result<Outcome> {
    let Loaded { mut scene, script } = load(arguments, base)?;
    let player = match &script {
        Some(script) => Some(Player::new(script.clone(), &mut scene.machine)?),
        None => None,
    };
    results::check(arguments, &scene)?;

    let interrupt = Interrupt::catch();
    let ports = arguments.scene.open_ports(&scene)?;
    let threads = thread_count(arguments.threads);
    let exports = Exports::open(
        &arguments.exports,
        &arguments.scene.scene,
        &mut scene,
        arguments.end(),
        threads,
    )?;
    // The second thread goes to the video if there is one, and the next draws the moving picture.
    let busy_threads = if arguments.exports.video.is_some() {
        2
    } else {
        1
    };
    if threads > busy_threads {
        scene.machine.draw_ahead();
    }

    let started = Instant::now();
    let simulation = Simulation {
        arguments,
        machine: &mut scene.machine,
        player,
        ports,
        exports,
        interrupt,
        started,
    };
    let mut outcome = simulation.run()?;
    let wall_s = started.elapsed().as_secs_f64();

    let machine = &scene.machine;
    let warnings = output::warnings(machine.warnings(), Some(machine));
    if arguments.deny_warnings && has_unexpected_warning(machine, script.as_deref()) {
        outcome = outcome.max(Outcome::Failure);
    }
    results::write_files(arguments, &scene)?;
    if arguments.json {
        results::print_report(machine, wall_s, &warnings);
    } else {
        results::print_summary(&scene, wall_s);
    }
    Ok(outcome)
}

/// Everything that a run reads before it starts.
struct Loaded {
    scene: Scene,
    script: Option<Arc<Scenario>>,
}

/// The script's changes to the scene apply wherever the command line makes none of its own.
fn load(arguments: &Arguments, base: &Changes) -> Result<Loaded> {
    let script = match &arguments.script {
        Some(path) => Some(scenarios::read(path, base)?),
        None => None,
    };
    let mut changes = match &script {
        Some(script) => script.changes.clone(),
        None => base.clone(),
    };
    changes.tap = arguments.tap.clone();
    let scene = arguments.scene.open(changes)?;
    Ok(Loaded { scene, script })
}

fn has_unexpected_warning(machine: &Machine, script: Option<&Scenario>) -> bool {
    let mut warnings = machine.warnings();
    match script {
        Some(script) => warnings.any(|(part, warning)| !script.expects(part, warning)),
        None => warnings.next().is_some(),
    }
}
