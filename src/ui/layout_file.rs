//! The format of the file that remembers where the debugger's panels are.

use crate::error::Result;
use crate::scene::document::Document;
use serde::{Deserialize, Serialize};

/// The layout file.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layout {
    pub version: u32,
    pub panes: Pane,
}

/// A part of the dock. In a split, `share` is the fraction of the room that the first pane has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pane {
    Beside {
        share: f32,
        first: Box<Pane>,
        second: Box<Pane>,
    },
    Above {
        share: f32,
        first: Box<Pane>,
        second: Box<Pane>,
    },
    Tabs {
        names: Vec<String>,
        /// The index of the tab that is showing.
        front: usize,
    },
}

pub fn check_layout(document: &Document) -> Result<()> {
    document.parse_all::<Layout>()?;
    Ok(())
}
