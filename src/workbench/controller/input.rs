//! Acts on the machine for the user, and saves what was done as a scenario.

use super::Controller;
use crate::devices::remote::Key;
use crate::error::{Error, Result};
use crate::host::export;
use crate::scene::footage;
use crate::scene::scenario::Action;
use crate::time::Time;
use crate::workbench::observer::Observer;
use crate::workbench::script;
use std::path::Path;

impl<O: Observer> Controller<O> {
    /// Does something to the machine on the user's behalf, which ends the demo.
    pub fn input(&mut self, action: Action) {
        self.stop_demo();
        let is_edit = action.is_edit();
        let position = self.position();

        // A key that was down at the moment gone back to is not under any finger.
        let is_rewound = self.timeline.frontier() > position + Time::LINE * 2;
        if is_rewound
            && !is_edit
            && let Some(key) = self.timeline.held_key()
        {
            self.journal(Action::KeyUp(key));
        }
        self.journal(action);
        if is_edit && self.is_paused {
            self.go_to(position);
        }
    }

    fn journal(&mut self, action: Action) {
        let outcome = self.timeline.input(&mut self.machine, action);
        self.notifications.report_failure(outcome);
    }

    /// A paused machine ignores the remote.
    pub fn press_key(&mut self, key: Key) {
        if !self.is_paused {
            self.input(Action::KeyDown(key));
        }
    }

    pub fn release_key(&mut self, key: Key) {
        if self.timeline.held_key() == Some(key) {
            self.input(Action::KeyUp(key));
        }
    }

    /// Puts a picture or a video before the camera, or else on the air.
    ///
    /// Footage is not in the journal, so the past before it cannot be gone back to.
    pub fn show(&mut self, path: &Path) -> Result<()> {
        let footage = footage::read(path)?;
        self.leave_halt();
        self.machine.show(footage)?;
        self.timeline.forget_past(&self.machine);
        self.source.origin.changes.picture = Some(path.into());
        Ok(())
    }

    /// The text of a scenario that does all that was done since power-on, and expects what the displays show.
    pub fn scenario(&self) -> Result<String> {
        if !self.timeline.is_whole() || self.demo.is_some() {
            return Err(Error::new(
                "not all that was done is remembered; reset, and do it again",
            ));
        }
        let inputs = self.timeline.past();
        Ok(script::write(&self.source.origin, inputs, &self.machine))
    }

    /// Writes the scenario to a new file in the current folder, and returns what to tell the user.
    pub fn save_scenario(&self) -> Result<String> {
        let text = self.scenario()?;
        let path = export::free_name("ron");
        export::write(&path, text.as_bytes())?;
        Ok(export::saved(&path))
    }
}
