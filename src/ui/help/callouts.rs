//! The names and meanings that stand round the drawing of the gamepad, each with a line to its control.

use super::Situation;
use super::pad::{FOUR_WAY_RADIUS, MIDDLE, place_of};
use crate::ui::bindings::{Action, Bindings, FOUR_WAYS, Make};
use crate::ui::canvas::{Canvas, area};
use crate::ui::theme;
use bevy_egui::egui::{Align2, Color32, Pos2, pos2, vec2};

/// How far from the middle of the pad the lines end and the writing starts.
const REACH: f32 = 212.0;
const TEXT_WIDTH: f32 = 244.0;
const LINE_PITCH: f32 = 19.0;
const LEADER: Color32 = Color32::from_rgb(150, 154, 168);

/// A button, the height of its name, and the offset from its middle to where its line starts.
#[rustfmt::skip]
const BUTTONS: [(&str, f32, [f32; 2]); 10] = [
    ("Select",        72.0, [0.0, -9.0]),
    ("Start",         72.0, [0.0, -9.0]),
    ("LeftTrigger",  117.0, [-28.0, -11.0]),
    ("RightTrigger", 117.0, [28.0, -11.0]),
    ("LeftBumper",   160.0, [-45.0, -3.0]),
    ("RightBumper",  160.0, [45.0, -3.0]),
    ("North",        210.0, [14.0, 0.0]),
    ("East",         246.0, [12.0, 8.0]),
    ("South",        289.0, [0.0, 14.0]),
    ("West",         332.0, [4.0, 14.0]),
];
/// The height of the name of a stick or a D-pad that is low on the pad.
const LOW_NAME: f32 = 382.0;

pub fn draw(canvas: &Canvas, make: Make, bindings: &Bindings, situation: Situation) {
    let meanings = Meanings {
        bindings,
        situation,
    };
    for (control, height, offset) in BUTTONS {
        let start = place_of(control, make) + vec2(offset[0], offset[1]);
        let lines = Vec::from_iter(meanings.of(control));
        let name = make.name_of(control);
        match &lines[..] {
            // The four are so close that a name on a line of its own could belong to either neighbour.
            [meaning] if matches!(control, "North" | "East" | "South" | "West") => {
                callout(canvas, start, height, None, &[format!("{name}: {meaning}")]);
            }
            _ => callout(canvas, start, height, Some(&name), &lines),
        }
    }
    for (prefix, title) in FOUR_WAYS {
        let centre = place_of(prefix, make);
        let lines = meanings.of_four_way(prefix, make);
        if (centre.x - MIDDLE).abs() > 100.0 {
            let start = centre - vec2(FOUR_WAY_RADIUS, 0.0);
            callout(canvas, start, centre.y, Some(title), &lines);
        } else {
            let start = centre + vec2(0.0, FOUR_WAY_RADIUS);
            callout(canvas, start, LOW_NAME, Some(title), &lines);
        }
    }
    // The system usually keeps this button for itself, so it has no place of its own.
    if let Some(meaning) = meanings.of("Mode") {
        let text = format!("{} button: {meaning}", make.name_of("Mode"));
        canvas.text(pos2(MIDDLE, 490.0), &text, 16.0, theme::TEXT);
    }
}

/// Draws a line up or down from `start` and then outwards, and writes at its end. A control that does nothing has none.
fn callout(canvas: &Canvas, start: Pos2, height: f32, name: Option<&str>, lines: &[String]) {
    if lines.is_empty() {
        return;
    }
    let side = (start.x - MIDDLE).signum();
    let corner = pos2(start.x, height);
    let end = pos2(MIDDLE + side * REACH, height);
    canvas.line(start, corner, 1.0, LEADER);
    canvas.line(corner, end, 1.0, LEADER);
    canvas.disc(start, 2.2, LEADER);

    let (left, anchor) = if side < 0.0 {
        (end.x - 8.0 - TEXT_WIDTH, Align2::RIGHT_CENTER)
    } else {
        (end.x + 8.0, Align2::LEFT_CENTER)
    };
    let mut room = area(left, height, left + TEXT_WIDTH, height);
    if let Some(name) = name {
        canvas.text_at(room, anchor, name, 14.0, theme::ACCENT);
        room = room.translate(vec2(0.0, LINE_PITCH));
    }
    for line in lines {
        canvas.text_at(room, anchor, line, 16.0, Color32::WHITE);
        room = room.translate(vec2(0.0, LINE_PITCH));
    }
}

struct Meanings<'a> {
    bindings: &'a Bindings,
    situation: Situation,
}

impl Meanings<'_> {
    fn action(&self, control: &str) -> Option<Action> {
        let mut bindings = self.bindings.gamepad(self.situation.has_camera);
        Some(bindings.find(|binding| binding.name == control)?.action)
    }

    fn of(&self, control: &str) -> Option<String> {
        if control == "Start" && self.bindings.start_opens_menu(self.situation.has_camera) {
            return Some("Power, or hold for the quick menu".into());
        }
        Some(self.action(control)?.title(self.situation.listener))
    }

    /// A line for each axis or each direction, and one for a stick's button.
    fn of_four_way(&self, prefix: &str, make: Make) -> Vec<String> {
        let listener = self.situation.listener;
        let mut lines = Vec::new();
        for ends in [["Up", "Down"], ["Left", "Right"]] {
            let actions = ends.map(|end| self.action(&format!("{prefix}{end}")));
            if let [Some(first), Some(second)] = actions
                && let Some(title) = first.title_with(second, listener)
            {
                lines.push(format!("{}, {}: {title}", ends[0], ends[1].to_lowercase()));
                continue;
            }
            for (end, action) in ends.into_iter().zip(actions) {
                if let Some(action) = action {
                    lines.push(format!("{end}: {}", action.title(listener)));
                }
            }
        }
        if let Some(side) = prefix.strip_suffix("Stick") {
            let button = format!("{side}Thumb");
            let name = match make {
                Make::PlayStation => format!("Press ({})", make.name_of(&button)),
                Make::Xbox | Make::Nintendo => "Press".into(),
            };
            lines.extend(self.of(&button).map(|meaning| format!("{name}: {meaning}")));
        }
        lines
    }
}
