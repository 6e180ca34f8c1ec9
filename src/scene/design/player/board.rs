//! The scene of each appliance, fitted with a design's chip and colours.

use crate::chips::upd6144::Make;
use crate::error::Result;
use crate::scene::design::Design;
use crate::scene::design::appliance::Appliance;
use crate::scene::design::ink::Ink;
use crate::scene::{Origin, files};
use std::path::PathBuf;
use std::sync::Arc;

const PLAIN_RAM: &str = "Ram(at: 0x0000, size: 0x8000)";
/// A design may use any key of the remote, and the player has no date switch or title editor of its own.
const PLAYERS_REMOTE: &str =
    "Remote(controls: [Power, Record, Zoom, Focus, WhiteBalance, Fader, Playback])";

impl Design {
    /// Opens as the design's appliance, running the design as it is now, whatever is in its file.
    pub fn running(&self) -> Origin {
        let mut origin = Origin {
            path: path(self.appliance),
            changes: Default::default(),
        };
        origin.changes.design = Some(Arc::new(self.clone()));
        origin
    }
}

fn path(appliance: Appliance) -> PathBuf {
    files::built_in(match appliance {
        Appliance::Camcorder => "camcorder.ron",
        Appliance::Vtr => "player/vtr.ron",
        Appliance::Television => "tv.ron",
    })
}

/// An appliance's scene, before it is fitted.
pub fn text(appliance: Appliance) -> Result<String> {
    files::read_text(&path(appliance))
}

/// Gives a board's scene the design's chip and colours. The parts that change must each have a line to themselves.
pub fn fitted(board: &str, design: &Design, font_file: Option<&str>) -> String {
    let chip = chip_text(design.chip, font_file);
    let mut lines: Vec<String> = Vec::new();
    for line in board.lines() {
        if let Some((name, _)) = line.split_once("Upd6144(") {
            replace_part(&mut lines, name, &chip);
        } else if let Some((name, _)) = line.split_once("Ram(") {
            // What the built-in firmware keeps under a battery means nothing to the player.
            replace_part(&mut lines, name, PLAIN_RAM);
        } else if let Some((name, _)) = line.split_once("Remote(handset: false)") {
            replace_part(&mut lines, name, PLAYERS_REMOTE);
        } else if design.chip.mask_pulse && design.mask_colours != Ink::USUAL {
            lines.push(with_colours(line, design.mask_colours));
        } else {
            lines.push(line.to_owned());
        }
    }
    lines.join("\n") + "\n"
}

/// A comment above the old part would be wrong for the new one.
fn replace_part(lines: &mut Vec<String>, name: &str, part: &str) {
    lines.pop_if(|line| line.trim_start().starts_with("//"));
    lines.push(format!("{name}{part},"));
}

fn chip_text(make: Make, font_file: Option<&str>) -> String {
    let Make {
        oscillator_hz,
        double_speed,
        mask_pulse,
    } = make;
    let font = match font_file {
        Some(name) => format!(", font: {name:?}"),
        None => String::new(),
    };
    format!(
        "Upd6144(oscillator_hz: {oscillator_hz}, double_speed: {double_speed}, mask_pulse: {mask_pulse}{font})"
    )
}

/// Gives the keyer on a line its colours. Any other line stays as it is.
fn with_colours(line: &str, inks: [Ink; 4]) -> String {
    let colours = inks.map(|ink| {
        let [red, green, blue] = ink.rgb();
        format!("({red}, {green}, {blue})")
    });
    let start = format!(" Keyer(colours: ({}), ", colours.join(", "));
    line.replace(" Keyer(", &start).replace("), )", "))")
}
