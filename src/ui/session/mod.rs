//! Keeps a machine running against the wall clock, together with everything that must follow it line by line.

mod pace;
mod recorder;
mod systems;
mod travel;

pub use systems::{plugin, sound};

use super::bindings::Action;
use super::input::Request;
use super::meters::Meters;
use super::scope::Scope;
use super::terminal::TerminalPanel;
use crate::devices::remote::Key;
use crate::error::{Error, Result};
use crate::host::port::HostPort;
use crate::host::{export, output};
use crate::machine::{Demand, Machine};
use crate::scene::document::Document;
use crate::scene::player::{Player, Status};
use crate::scene::scenario::{self, Scenario};
use crate::scene::{Origin, Scene, files, firmware};
use crate::time::Time as Simulated;
use crate::video::ntsc::Line;
use crate::workbench::debugger::{Debugger, Stride};
use crate::workbench::raster::Raster;
use crate::workbench::reload::Reloader;
use crate::workbench::script;
use crate::workbench::timeline::Timeline;
use bevy::prelude::*;
use pace::Pace;
use recorder::Recorder;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// A frame simulates for this long at most, so that the window stays responsive.
const BUDGET: Duration = Duration::from_millis(80);

/// What follows the machine, and must start again when it jumps in time.
#[derive(Default)]
pub struct Instruments {
    pub terminals: Vec<TerminalPanel>,
    /// These three, while their panels are open.
    pub meters: Option<Meters>,
    pub scope: Option<Scope>,
    pub raster: Option<Raster>,
}

/// The user's choices, which outlast a scene.
#[derive(Default)]
pub struct Preferences {
    pub is_debugging: bool,
    /// The designer has the window, and the machine stands still.
    pub is_designing: bool,
    /// The gamepad does nothing but show which control is which.
    pub is_rebinding: bool,
    /// Nobody can see the window, and the machine stands still.
    pub is_hidden: bool,
    pub starts_afresh_on_reload: bool,
}

#[derive(Resource)]
pub struct Session {
    pub machine: Machine,
    pub name: String,
    pub origin: Origin,
    /// The scene that the window opened with.
    pub first: Origin,
    pub instruments: Instruments,
    pub preferences: Preferences,
    pub timeline: Timeline,
    pub debugger: Debugger,
    pub reloader: Reloader,
    /// Why the saved files are not what is running.
    pub reload_error: Option<Error>,
    /// A display, and the line and column of it that was clicked.
    pub picked: Option<(String, usize, usize)>,
    pub recorder: Option<Recorder>,
    /// While the tour plays.
    pub demo: Option<Player>,
    pub paused: bool,
    pub pace: Pace,
    /// What the user has yet to be told.
    pub news: Vec<Result<String>>,
    /// The warnings that have been printed, by part and code.
    pub printed: Vec<(String, &'static str)>,
    ports: Vec<HostPort>,
    /// Those whose symbols have not been asked for yet.
    built_in_images: Vec<(String, PathBuf)>,
    /// How far the speaker has been heard.
    heard: Line,
}

impl Session {
    pub fn new(scene: Scene, ports: Vec<HostPort>) -> Self {
        let Scene {
            mut machine,
            name,
            origin,
            files,
            built_in_images,
            ..
        } = scene;
        machine.draw_ahead();
        let mut terminals: Vec<_> = machine
            .terminal_names()
            .into_iter()
            .map(TerminalPanel::new)
            .collect();
        terminals
            .iter_mut()
            .take(1)
            .for_each(|first| first.wants_focus = true);
        Self {
            timeline: Timeline::new(&machine),
            reloader: Reloader::new(files),
            instruments: Instruments {
                terminals,
                ..default()
            },
            first: origin.clone(),
            machine,
            name,
            origin,
            ports,
            built_in_images,
            preferences: default(),
            debugger: default(),
            reload_error: None,
            picked: None,
            recorder: None,
            demo: None,
            paused: false,
            pace: default(),
            news: Vec::new(),
            printed: Vec::new(),
            heard: default(),
        }
    }

    /// A host's port belongs to one scene.
    pub fn can_change_scene(&self) -> bool {
        self.ports.is_empty()
    }

    /// Whether anything outside the window depends on the machine's running.
    pub fn has_audience(&self) -> bool {
        !self.ports.is_empty() || self.recorder.is_some()
    }

    /// If the scene cannot be opened, the one that is running stays.
    pub fn open(&mut self, origin: &Origin) -> Result<()> {
        let scene = origin.open()?;
        self.stop_recording();
        let old = std::mem::replace(self, Self::new(scene, Vec::new()));
        (self.first, self.news, self.preferences) = (old.first, old.news, old.preferences);
        Ok(())
    }

    /// Takes up the scene as it has been saved, keeping everything that the user has set up round it.
    fn reload(&mut self) {
        let inputs = if self.preferences.starts_afresh_on_reload || !self.timeline.is_whole {
            &[]
        } else {
            self.timeline.past()
        };
        let Some(result) = self.reloader.poll(&self.origin, inputs) else {
            return;
        };
        let (mut scene, timeline) = match result {
            Ok(reloaded) => reloaded,
            Err(error) => {
                output::message(format_args!("error: {error}"));
                return self.reload_error = Some(error);
            }
        };
        self.news.push(Ok(std::mem::take(&mut scene.notes)
            .into_iter()
            .fold("Reloaded".into(), |text, note| format!("{text}\n{note}"))));
        let mut old = std::mem::replace(self, Self::new(scene, Vec::new()));
        self.instruments
            .terminals
            .iter_mut()
            .for_each(|terminal| terminal.wants_focus = false);
        if let Some(scope) = old.instruments.scope.take_if(|scope| {
            scope
                .pins
                .iter()
                .all(|pin| self.machine.pin_names().contains(pin))
        }) {
            self.instruments.scope = Some(scope);
        }
        (self.first, self.news, self.preferences, self.ports) =
            (old.first, old.news, old.preferences, old.ports);
        (self.debugger, self.reloader, self.recorder, self.pace) =
            (old.debugger, old.reloader, old.recorder, old.pace);
        (self.timeline, self.instruments.meters) = (timeline, old.instruments.meters);
        self.start_over();
    }

    /// Call when the machine is another one, or has been reset.
    fn start_over(&mut self) {
        (self.paused, self.demo, self.heard) = (false, None, self.machine.line());
        self.pace.start_from(self.machine.now());
        self.instruments
            .start_over(&self.machine, self.debugger.cpu.as_deref());
        self.ports.iter_mut().for_each(HostPort::start_over);
        self.debugger.start_over(&mut self.machine);
    }

    /// Built-in firmware has none until they are wanted.
    pub fn fetch_symbols(&mut self) {
        for (part, image) in std::mem::take(&mut self.built_in_images) {
            match firmware::symbols_of_built_in(&image) {
                Ok(symbols) => self.machine.add_symbols(&part, symbols),
                Err(error) => self.news.push(Err(Error::new(format!(
                    "There is no source for {}: {}",
                    image.display(),
                    error.cause()
                )))),
            }
            self.debugger.arm(&mut self.machine);
        }
    }

    pub fn start_demo(&mut self) -> Result<()> {
        if !self.can_change_scene() {
            return Err(Error::new(
                "the demo changes the scene, so it cannot play while a port is attached",
            ));
        }
        let tour = Scenario::parse(Document::read(&files::built_in("tour.ron"))?)?;
        let recorder = self.recorder.take();
        self.open(&Origin::built_in("studio"))?;
        (self.demo, self.recorder) = (Some(Player::new(tour.into(), &mut self.machine)?), recorder);
        Ok(())
    }

    /// Does something to the machine on the user's behalf, which ends the demo.
    pub fn input(&mut self, action: scenario::Action) {
        self.stop_demo();
        let (is_edit, position) = (action.is_edit(), self.timeline.position(&self.machine));
        // A key that was down at the moment gone back to is no longer under any finger.
        let is_rewound = self.timeline.frontier > position + Simulated::LINE * 2;
        let stuck = self
            .held_key()
            .filter(|_| is_rewound && !is_edit)
            .map(scenario::Action::KeyUp);
        for action in stuck.into_iter().chain([action]) {
            self.news.extend(
                self.timeline
                    .input(&mut self.machine, action)
                    .err()
                    .map(|cause| Err(Error::new(cause))),
            );
        }
        if is_edit && self.paused {
            self.go_to(position);
        }
    }

    fn held_key(&self) -> Option<Key> {
        let mut released = Vec::new();
        self.timeline
            .past()
            .iter()
            .rev()
            .find_map(|input| match input.1 {
                scenario::Action::KeyUp(key) => (released.push(key), None).1,
                scenario::Action::KeyDown(key) => {
                    Some(Some(key).filter(|key| !released.contains(key)))
                }
                _ => None,
            })?
    }

    /// What the tour did is not in the journal, so the past before this cannot be gone back to.
    fn stop_demo(&mut self) {
        if let Some(demo) = self.demo.take() {
            demo.held_key()
                .inspect(|&key| self.machine.set_key(key, false));
            self.timeline.forget_past(&self.machine);
            self.timeline.is_whole = false;
        }
    }

    fn stop_recording(&mut self) {
        self.news.extend(self.recorder.take().map(Recorder::finish));
    }

    fn save_scenario(&self) -> Result<String> {
        if !self.timeline.is_whole || self.demo.is_some() {
            return Err(Error::new(
                "not all that was done is remembered; reset, and do it again",
            ));
        }
        let path = export::free_name("ron");
        export::write(
            &path,
            script::write(&self.origin, self.timeline.past(), &self.machine).as_bytes(),
        )?;
        Ok(export::saved(&path))
    }

    fn obey(&mut self, Request { action, down }: Request) -> Result<()> {
        match action {
            Action::Remote(key) if down && !self.paused => {
                self.input(scenario::Action::KeyDown(key))
            }
            Action::Remote(key) if !down && self.held_key() == Some(key) => {
                self.input(scenario::Action::KeyUp(key))
            }
            _ if !down => {}
            Action::PauseMachine if self.paused => self.resume(),
            Action::PauseMachine => self.pause(),
            Action::Slower => self.pace.slow_down(),
            Action::Faster => self.pace.speed_up(),
            Action::ShowScope => {
                self.instruments.scope = self
                    .instruments
                    .scope
                    .is_none()
                    .then(|| Scope::new(&self.machine))
            }
            Action::ShowMeters => {
                self.instruments.meters = self
                    .instruments
                    .meters
                    .is_none()
                    .then(|| Meters::new(&self.machine))
                    .flatten();
                _ = self.machine.set_tap(None);
            }
            Action::ShowDebugger => {
                self.preferences.is_debugging ^= true;
                self.paused.then(|| self.pause());
            }
            Action::ShowDesigner => self.preferences.is_designing = true,
            Action::ShowRebinding => self.preferences.is_rebinding ^= true,
            Action::StepIn => self.step(Stride::In),
            Action::StepOver => self.step(Stride::Over),
            Action::StepOut => self.step(Stride::Out),
            Action::StepBack => self.step_back(),
            Action::StepLine => self.skip(Simulated::LINE),
            Action::StepField => self.skip(Simulated::FIELD),
            Action::SaveScenario => self.news.push(self.save_scenario()),
            Action::Demo if self.demo.is_some() => self.stop_demo(),
            Action::Demo => self.start_demo()?,
            Action::RecordVideo if self.recorder.is_some() => self.stop_recording(),
            Action::RecordVideo => self.recorder = Some(Recorder::start(&self.machine)?),
            Action::Reset => {
                self.timeline.reset(&mut self.machine);
                self.start_over();
            }
            _ => {}
        }
        Ok(())
    }

    fn run_line(&mut self) {
        self.timeline.run_line(&mut self.machine);
        self.instruments.record(&self.machine);
        // The host has already had its say in the past.
        let is_present = self.machine.now() >= self.timeline.frontier;
        for port in self.ports.iter_mut().filter(|_| is_present) {
            let bytes = port.serve(&self.machine);
            if !bytes.is_empty() {
                _ = self.timeline.input(
                    &mut self.machine,
                    scenario::Action::Send {
                        to: Some(port.terminal.clone()),
                        bytes,
                    },
                );
            }
        }
        if let Some(Err(error)) = self
            .recorder
            .as_mut()
            .map(|recorder| recorder.record(&self.machine))
        {
            self.stop_recording();
            self.news.push(Err(error));
        }
        if let Some(stop) = self.debugger.check(&self.machine) {
            self.land(stop);
        }
    }

    fn advance(&mut self, elapsed: Duration) -> Result<()> {
        let (started, from) = (Instant::now(), self.machine.now());
        let target = self.pace.target(from, elapsed);

        // When the host is behind, only the pictures that this frame will show are made. A video needs them all.
        let warm_up = if self.recorder.is_some() {
            Simulated::FIELD
        } else {
            target - Machine::warm_up_for(target)
        };
        let (mut end, mut is_late) = (target, false);
        while self.machine.now() < end && !self.paused {
            let now = self.machine.now();
            if !is_late && started.elapsed() > BUDGET {
                (end, is_late) = (end.min(now + warm_up), true);
            }
            let demand = Demand {
                pictures: now + warm_up >= end,
                sound: self.pace.speed() == 1.0,
            };
            self.machine.set_demand(if self.recorder.is_some() {
                Demand::ALL
            } else {
                demand
            });
            while self.machine.now() < end.min(now + Simulated::FIELD / 2) && !self.paused {
                if self
                    .demo
                    .as_mut()
                    .is_some_and(|demo| !matches!(demo.poll(&mut self.machine), Status::Playing))
                {
                    return self.start_demo();
                }
                self.run_line();
            }
        }
        self.pace.measure(elapsed, self.machine.now().since(from));
        Ok(())
    }
}

impl Instruments {
    fn start_over(&mut self, machine: &Machine, cpu: Option<&str>) {
        self.terminals
            .iter_mut()
            .for_each(TerminalPanel::start_over);
        self.scope
            .iter_mut()
            .for_each(|scope| scope.watch(machine, scope.pins.clone()));
        self.raster = self
            .raster
            .take()
            .and_then(|_| Raster::new(machine, machine.cpu(cpu).ok()?.name));
    }

    fn record(&mut self, machine: &Machine) {
        self.scope
            .iter_mut()
            .for_each(|scope| scope.record(machine));
        self.raster
            .iter_mut()
            .for_each(|raster| raster.record(machine));
        self.meters
            .iter_mut()
            .for_each(|meters| meters.record(machine));
    }
}
