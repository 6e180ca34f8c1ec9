//! The questions that the designer asks before it uses a file or puts a design away.

use super::command::FileCommand;
use crate::ui::chooser::Chooser;
use std::path::PathBuf;

/// Something that puts the open design away.
#[derive(Clone)]
pub enum Leaving {
    Quit,
    New,
    Open(PathBuf),
    /// Starts a design from what the machine's display of this name shows.
    Capture(String),
}

pub enum Question {
    /// Whether to save the changes before leaving.
    Unsaved(Leaving),
    Path(PathQuestion),
}

/// Asks which file a command should use.
pub struct PathQuestion {
    pub command: FileCommand,
    pub chooser: Chooser,
    /// Why the last answer was not accepted.
    pub objection: Option<String>,
    /// The answer that the user has been warned would replace a file.
    pub warned_about: Option<String>,
    /// What to do once the command has succeeded.
    pub then: Option<Leaving>,
}

impl PathQuestion {
    pub fn new(command: FileCommand, suggestion: String) -> Self {
        Self {
            command,
            chooser: Chooser::new(suggestion),
            objection: None,
            warned_about: None,
            then: None,
        }
    }

    /// Whether accepting the present text means agreeing to replace a file.
    pub fn confirms_replacing(&self) -> bool {
        self.warned_about.as_ref() == Some(&self.chooser.text)
    }
}
