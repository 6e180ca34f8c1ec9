//! Opens a scene again when any file that went into it is saved.

use super::timeline::Timeline;
use crate::error::{Error, Result};
use crate::machine::{Demand, Machine};
use crate::scene::scenario::Action;
use crate::scene::{Origin, Scene, files};
use crate::time::Time;
use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

/// Files are looked at by name, so it does not matter how an editor saves them.
const POLL: Duration = Duration::from_millis(25);
/// In a replay, no pause is longer than this, and it ends this long after the last input.
const LONGEST_PAUSE: Time = Time::from_ms(2000);
const SETTLING: Time = Time::from_ms(200);

type Stamp = Option<(SystemTime, u64)>;
pub type Reloaded = Result<(Scene, Timeline)>;

fn stamps(paths: &[PathBuf]) -> Vec<Stamp> {
    paths
        .iter()
        .map(|path| {
            path.metadata()
                .and_then(|file| Ok((file.modified()?, file.len())))
                .ok()
        })
        .collect()
}

pub struct Reloader {
    paths: Vec<PathBuf>,
    /// As they were when last built, and when last looked at.
    built: Vec<Stamp>,
    seen: Vec<Stamp>,
    looked: Instant,
    work: Option<JoinHandle<(Reloaded, Vec<PathBuf>)>>,
}

impl Reloader {
    pub fn new(paths: Vec<PathBuf>) -> Self {
        Self {
            built: stamps(&paths),
            seen: Vec::new(),
            paths,
            looked: Instant::now(),
            work: None,
        }
    }

    /// Whether it has seen a change that it has not finished with.
    pub fn is_busy(&self) -> bool {
        self.work.is_some() || self.seen != self.built
    }

    /// Call often. The scene is built, and `inputs` are replayed, on another thread.
    pub fn poll(&mut self, origin: &Origin, inputs: &[(Time, Action)]) -> Option<Reloaded> {
        if let Some(work) = self.work.take_if(|work| work.is_finished()) {
            let (result, paths) = work
                .join()
                .unwrap_or_else(|_| (Err(Error::new("reloading failed")), Vec::new()));
            // A failed build did not get as far as every file, so none is ever dropped.
            let new: Vec<_> = paths
                .into_iter()
                .filter(|path| !self.paths.contains(path))
                .collect();
            self.built.extend(stamps(&new));
            self.paths.extend(new);
            return Some(result);
        }
        if self.work.is_none() && self.looked.elapsed() >= POLL {
            let before = std::mem::replace(&mut self.seen, stamps(&self.paths));
            self.looked = Instant::now();
            // A file that is still being written is left until it has stopped changing.
            if self.seen != self.built && self.seen == before {
                self.built = before;
                let (origin, inputs) = (origin.clone(), inputs.to_vec());
                self.work = Some(std::thread::spawn(move || {
                    files::dependencies_of(|| origin.open().map(|scene| replay(scene, inputs)))
                }));
            }
        }
        None
    }
}

/// With no inputs, the scene stays at power-on. Edits are left out, since the addresses may have moved.
fn replay(mut scene: Scene, inputs: Vec<(Time, Action)>) -> (Scene, Timeline) {
    let (machine, mut last) = (&mut scene.machine, Time::ZERO);
    let mut timeline = Timeline::new(machine);
    let wait = |timeline: &mut Timeline, machine: &mut Machine, pause: Time| {
        let end = machine.now() + pause;
        while machine.now() < end {
            timeline.run_line(machine);
        }
    };
    let mut held = None;
    for (time, action) in inputs.into_iter().filter(|input| !input.1.is_edit()) {
        let pause = time - std::mem::replace(&mut last, time);
        wait(
            &mut timeline,
            machine,
            if held.is_some() {
                pause
            } else {
                pause.min(LONGEST_PAUSE)
            },
        );
        match action {
            Action::KeyDown(key) => held = Some(key),
            Action::KeyUp(key) => held = held.filter(|&held| held != key),
            _ => {}
        }
        _ = timeline.input(machine, action);
    }
    if !timeline.past().is_empty() {
        wait(&mut timeline, machine, Machine::warm_up_for(SETTLING));
        machine.set_demand(Demand {
            pictures: true,
            sound: false,
        });
        wait(
            &mut timeline,
            machine,
            SETTLING - Machine::warm_up_for(SETTLING),
        );
    }
    (scene, timeline)
}
