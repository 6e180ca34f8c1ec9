//! What a run's video shows: which tubes, and the script's captions.

use crate::cli::output;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::parts::tube;
use crate::scene::Scene;
use crate::scene::scenario::{Action, Scenario};
use crate::video::montage::{self, MOST_LINES, Montage};
use crate::video::{Picture, Size};
use std::collections::BTreeSet;

/// With more, a frame would be too large for most players.
const MOST_TUBES: usize = 9;

#[derive(clap::Args)]
#[group(id = "filming")]
pub struct Arguments {
    /// Show every tube in the video, side by side
    #[arg(long, requires = "video", conflicts_with = "tap")]
    all_tubes: bool,
    /// Leave the script's captions out of the video
    #[arg(long, requires = "video")]
    no_captions: bool,
}

pub struct Filming {
    /// The tubes' names, in the order of the montage's places. `None` is the scene's first tube.
    tubes: Vec<Option<String>>,
    montage: Montage,
    has_captions: bool,
}

impl Filming {
    pub fn new(arguments: &Arguments, scene: &Scene, script: Option<&Scenario>) -> Result<Self> {
        let has_captions = !arguments.no_captions;
        let captions = match script {
            Some(script) if has_captions => captions_of(script),
            _ => Vec::new(),
        };
        note_losses(&captions);
        if !arguments.all_tubes {
            return Ok(Self {
                tubes: vec![scene.tap.clone()],
                montage: Montage::of_one_tube(),
                has_captions,
            });
        }

        let mut names = tube::names(&scene.machine);
        if !(1..=MOST_TUBES).contains(&names.len()) {
            let count = names.len();
            return Err(Error::new(format!(
                "--all-tubes shows from 1 to {MOST_TUBES} tubes, and the scene has {count}"
            )));
        }
        // As in the window, the signal goes from left to right and ends at the television.
        if names[0] == tube::MAIN_TUBE {
            names.rotate_left(1);
        }
        let labels: Vec<String> = names.iter().map(|name| label_of(name)).collect();
        let labels: Vec<&str> = labels.iter().map(String::as_str).collect();
        Ok(Self {
            tubes: names.iter().map(|&name| Some(name.into())).collect(),
            montage: Montage::side_by_side(&labels, &captions),
            has_captions,
        })
    }

    pub fn size(&self) -> Size {
        self.montage.size()
    }

    /// The frame for the field that has just ended.
    pub fn frame<'a>(&'a mut self, machine: &'a Machine, caption: &str) -> Result<&'a Picture> {
        let mut pictures = Vec::new();
        for name in &self.tubes {
            pictures.push(tube::find(machine, name.as_deref())?.picture());
        }
        let caption = if self.has_captions { caption } else { "" };
        Ok(self.montage.compose(&pictures, caption))
    }
}

fn label_of(name: &str) -> String {
    match name {
        tube::MAIN_TUBE => "TELEVISION".into(),
        _ => name.to_uppercase(),
    }
}

fn captions_of(script: &Scenario) -> Vec<&str> {
    let mut captions = Vec::new();
    for step in &script.steps {
        if let Action::Say(text) = &step.action {
            captions.push(text.as_str());
        }
    }
    captions
}

/// Tells the user of anything in the captions that the video will not show.
fn note_losses(captions: &[&str]) {
    let mut lacking = BTreeSet::new();
    for caption in captions {
        lacking.extend(caption.chars().filter(|&c| !montage::can_write(c)));
        if montage::is_too_long(caption) {
            let start: String = caption.chars().take(24).collect();
            output::note(format_args!(
                "the video has room for only {MOST_LINES} lines of the caption that starts {start:?}"
            ));
        }
    }
    if !lacking.is_empty() {
        let lacking: String = lacking.into_iter().collect();
        output::note(format_args!(
            "the video's captions have a question mark in place of each of these characters: {lacking}"
        ));
    }
}
