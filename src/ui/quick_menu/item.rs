//! One row of the quick menu, and what choosing it does.

use crate::devices::remote::Key;
use crate::scene::scenario;
use crate::ui::bindings::{Action, Listener};
use crate::ui::recent::UserFile;
use crate::workbench::{Answer, Departure, KeptTape};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Page {
    #[default]
    Top,
    Tape,
    Cassettes,
    Camcorder,
    Television,
    Numbers,
    Buttons,
    Setup,
    View,
    Scenes,
    RecentFiles,
    Simulator,
    Steps,
}

/// A key, a button or a request is held for as long as the control that chose it.
#[derive(Clone)]
pub enum Command {
    Open(Page),
    Request(Action),
    /// A key of the remote, which every set sees.
    Key(Key),
    /// One of the camcorder's own buttons.
    Keypad(Key),
    /// Opens the camcorder's title, and gives it the arrows.
    EditTitle,
    Input(scenario::Action),
    Load(Arc<KeptTape>),
    LoadBlank,
    SaveTapes,
    OpenFile(UserFile),
    Depart(Departure),
    Confirm(Answer),
    Cancel,
}

#[derive(Clone)]
pub enum Effect {
    /// OK does this.
    Single(Command),
    /// Left and right do these.
    Range { less: Command, more: Command },
}

#[derive(Clone)]
pub struct Item {
    pub title: String,
    /// The present state of what the row changes.
    pub value: String,
    pub effect: Effect,
    pub closes_menu: bool,
}

impl Item {
    pub fn new(title: impl Into<String>, command: Command) -> Self {
        Self {
            title: title.into(),
            value: String::new(),
            effect: Effect::Single(command),
            closes_menu: false,
        }
    }

    pub fn range(title: &str, less: Command, more: Command) -> Self {
        Self {
            title: title.into(),
            value: String::new(),
            effect: Effect::Range { less, more },
            closes_menu: false,
        }
    }

    pub fn request(action: Action) -> Self {
        Self::new(action.title(Listener::Television), Command::Request(action))
    }

    pub fn key(key: Key) -> Self {
        let title = Action::Remote(key).title(Listener::Television);
        Self::new(title, Command::Key(key))
    }

    pub fn showing(mut self, value: impl Into<String>) -> Self {
        self.value = value.into();
        self
    }

    pub fn switched(self, is_on: bool) -> Self {
        self.showing(if is_on { "On" } else { "Off" })
    }

    pub fn closing(mut self) -> Self {
        self.closes_menu = true;
        self
    }
}
