//! Changes what is running: another scene, a new build of the same one, or the demo.

use super::Controller;
use crate::error::{Error, Result};
use crate::host::output;
use crate::scene::document::Document;
use crate::scene::player::Player;
use crate::scene::scenario::Scenario;
use crate::scene::{Origin, Scene, files, firmware};
use crate::workbench::debugger::Debugger;
use crate::workbench::observer::Observer;
use crate::workbench::pace::Pace;
use crate::workbench::source::Source;
use crate::workbench::timeline::Timeline;

impl<O: Observer> Controller<O> {
    pub fn scene_name(&self) -> &str {
        &self.source.name
    }

    /// A host's port belongs to one scene.
    pub fn can_change_scene(&self) -> bool {
        self.connections.ports.is_empty()
    }

    /// Changes to another scene. If it cannot be opened, the one that is running stays.
    pub fn open(&mut self, origin: &Origin) -> Result<()> {
        let scene = origin.open()?;
        self.stop_recording();
        self.change_scene(scene);
        Ok(())
    }

    fn change_scene(&mut self, scene: Scene) {
        self.source = Source::new(&scene);
        self.machine = scene.machine;
        self.machine.draw_ahead();
        self.timeline = Timeline::new(&self.machine);
        self.debugger = Debugger::default();
        self.raster = None;
        self.pace = Pace::default();
        self.instruments.after_open(&self.machine);
        self.start_over();
    }

    /// Takes up files that have been saved. Call it often, whether or not the machine is paused.
    pub fn poll(&mut self) {
        self.poll_reloader();
        if self.settings.is_debugging {
            self.fetch_symbols();
        }
    }

    /// Whether a file has changed, and the scene has not been built from it yet.
    pub fn is_reloading(&self) -> bool {
        self.source.reloader.is_busy()
    }

    /// Why the saved files are not what is running.
    pub fn reload_error(&self) -> Option<&Error> {
        self.source.reload_error.as_ref()
    }

    fn poll_reloader(&mut self) {
        let replays = self.timeline.is_whole() && !self.settings.starts_afresh_on_reload;
        let inputs = if replays { self.timeline.past() } else { &[] };
        match self.source.reloader.poll(&self.source.origin, inputs) {
            Some(Ok((scene, timeline))) => self.take_up(scene, timeline),
            Some(Err(error)) => {
                output::message(format_args!("error: {error}"));
                self.source.reload_error = Some(error);
            }
            None => {}
        }
    }

    /// Runs a new build of the scene, keeping everything that the user has set up round it.
    fn take_up(&mut self, scene: Scene, timeline: Timeline) {
        let mut text = String::from("Reloaded");
        for note in &scene.notes {
            text += &format!("\n{note}");
        }
        self.notifications.inform(text);

        self.source.update(&scene);
        self.source.origin = scene.origin;
        self.machine = scene.machine;
        self.machine.draw_ahead();
        self.timeline = timeline;
        self.raster = None;
        self.instruments.after_reload(&self.machine);
        self.start_over();
    }

    /// Built-in firmware has no symbols until they are wanted, because it must be assembled to get them.
    fn fetch_symbols(&mut self) {
        for (part, image) in std::mem::take(&mut self.source.images_without_symbols) {
            match firmware::symbols_of_built_in(&image) {
                Ok(symbols) => self.machine.add_symbols(&part, symbols),
                Err(error) => self.notifications.report(Error::new(format!(
                    "There is no source for {}: {}",
                    image.display(),
                    error.cause()
                ))),
            }
            self.debugger.arm(&mut self.machine);
        }
    }

    pub fn is_playing_demo(&self) -> bool {
        self.demo.is_some()
    }

    /// What the tour is saying.
    pub fn demo_caption(&self) -> Option<&str> {
        self.demo.as_ref()?.caption.as_deref()
    }

    /// Opens the studio and plays a tour of it. A video that is being recorded goes on.
    pub fn start_demo(&mut self) -> Result<()> {
        if !self.can_change_scene() {
            return Err(Error::new(
                "the demo changes the scene, so it cannot play while a port is attached",
            ));
        }
        let tour = Scenario::parse(Document::read(&files::built_in("tour.ron"))?)?;
        self.change_scene(Origin::built_in("studio").open()?);
        self.demo = Some(Player::new(tour.into(), &mut self.machine)?);
        Ok(())
    }

    /// What the tour did is not in the journal, so the past before this cannot be gone back to.
    pub fn stop_demo(&mut self) {
        let Some(demo) = self.demo.take() else {
            return;
        };
        if let Some(key) = demo.held_key() {
            self.machine.set_key(key, false);
        }
        self.timeline.forget_past(&self.machine);
        self.timeline.mark_incomplete();
    }
}
