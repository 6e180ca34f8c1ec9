//! `overscan test`.

use super::{Outcome, junit, output};
use crate::error::{Error, Result};
use crate::host::export;
use crate::scene::document::Document;
use crate::scene::player::{Player, Status};
use crate::scene::scenario::Scenario;
use crate::time::Time;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Instant;

#[derive(clap::Args)]
pub struct Arguments {
    /// Scenario files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Fail a scenario that raises any warning
    #[arg(long)]
    deny_warnings: bool,
    /// Write the reference pictures that are missing or do not match
    #[arg(long)]
    update: bool,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Scenarios to run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<usize>>,
}

pub(super) struct Verdict {
    pub path: PathBuf,
    pub outcome: Outcome,
    /// For standard error. Why it failed comes last.
    pub messages: Vec<String>,
    pub seconds: f64,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let mut files = Vec::new();
    for path in &arguments.paths {
        let before = files.len();
        if path.is_dir() {
            search(path, &mut files)?
        } else {
            files.push(path.clone())
        }
        if files.len() == before {
            return Err(Error::in_file(path, "there is no scenario in this folder"));
        }
    }
    arguments
        .junit
        .as_deref()
        .map(export::check_writable)
        .transpose()?;

    // They run in any order, and are reported in name order.
    let (senders, receivers): (Vec<_>, Vec<_>) = files.iter().map(|_| mpsc::channel()).unzip();
    let queue = Mutex::new(files.iter().zip(senders));
    let threads = arguments
        .threads
        .or(std::thread::available_parallelism().ok())
        .map_or(1, NonZero::get);
    let verdicts: Vec<Verdict> = std::thread::scope(|scope| {
        for _ in 0..threads.min(files.len()) {
            scope.spawn(|| {
                while let Some((path, sender)) =
                    queue.lock().ok().and_then(|mut queue| queue.next())
                {
                    _ = sender.send(judge(path, arguments));
                }
            });
        }
        let report = |verdict: &Verdict| {
            verdict.messages.iter().for_each(output::message);
            let word = if verdict.outcome == Outcome::Success {
                "ok    "
            } else {
                "FAILED"
            };
            output::result(format_args!("{word} {}", verdict.path.display()));
        };
        receivers
            .iter()
            .flat_map(mpsc::Receiver::recv)
            .inspect(report)
            .collect()
    });
    let passed = verdicts
        .iter()
        .filter(|verdict| verdict.outcome == Outcome::Success)
        .count();
    output::result(format_args!(
        "{passed} passed, {} failed",
        verdicts.len() - passed
    ));
    arguments
        .junit
        .as_ref()
        .map(|path| export::write(path, junit::report(&verdicts).as_bytes()))
        .transpose()?;
    Ok(verdicts
        .iter()
        .map(|verdict| verdict.outcome)
        .max()
        .unwrap_or(Outcome::Success))
}

/// Finds scenarios in name order. A RON file too broken to tell is counted as one, so that it cannot be missed.
fn search(folder: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    let entries = folder
        .read_dir()
        .and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|error| Error::io(folder, "read", &error))?;
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let path = entry.path();
        // Links to folders are not followed, since they may make a loop.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, files)?;
        } else if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
            && Document::read(&path)
                .and_then(|document| document.is_a("Scenario", "steps"))
                .unwrap_or(true)
        {
            files.push(path);
        }
    }
    Ok(())
}

fn judge(path: &Path, arguments: &Arguments) -> Verdict {
    let (started, mut messages) = (Instant::now(), Vec::new());
    let outcome = play(path, arguments, &mut messages).unwrap_or_else(|error| {
        messages.push(format!("error: {error}"));
        Outcome::BadInput
    });
    Verdict {
        path: path.into(),
        outcome,
        messages,
        seconds: started.elapsed().as_secs_f64(),
    }
}

fn play(path: &Path, arguments: &Arguments, messages: &mut Vec<String>) -> Result<Outcome> {
    let scenario = Arc::new(Scenario::parse(Document::read(path)?)?);
    let mut scene = scenario.scene()?;
    messages.extend(scene.notes.iter().map(|note| format!("note: {note}")));
    let machine = &mut scene.machine;
    let mut player = Player::new(scenario.clone(), machine)?;
    player.updates = arguments.update;
    machine.set_demand(player.demand());
    let failure = loop {
        match player.poll(machine) {
            Status::Playing => player.run(machine, Time::NEVER),
            Status::Passed => break None,
            Status::Failed(failure) => break Some(format!("failed: {failure}")),
        }
    };
    let unexpected = machine
        .warnings()
        .filter(|(part, warning)| !scenario.expects(part, warning));
    let warnings: Vec<_> = unexpected
        .map(|(part, warning)| format!("warning: {}", machine.describe(part, warning)))
        .collect();
    let has_failed = failure.is_some() || arguments.deny_warnings && !warnings.is_empty();
    messages.extend(warnings.into_iter().chain(failure));
    Ok(if has_failed {
        Outcome::Failure
    } else {
        Outcome::Success
    })
}
