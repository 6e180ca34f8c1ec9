//! The overlay that shows the bindings in force.

use super::bindings::Action::{self, *};
use super::bindings::Bindings;
use super::input::Request;
use super::panels::Panels;
use super::theme;
use crate::devices::remote::Key;
use crate::machine::Machine;
use crate::machine::parts::camera;
use crate::machine::parts::tube;
use bevy_egui::egui::{Context, Frame, Grid, Modal, RichText, ScrollArea, Ui};

/// The space between the overlay and the window's edges.
const MARGIN: f32 = 40.0;

/// A row of the table: something to do, and the actions that do it.
struct Row {
    purpose: &'static str,
    actions: &'static [Action],
    /// What is written between the bindings of the actions.
    separator: &'static str,
}

const fn row(purpose: &'static str, actions: &'static [Action]) -> Row {
    Row {
        purpose,
        actions,
        separator: "  /  ",
    }
}

/// A row whose two actions are the ends of a range.
const fn range(purpose: &'static str, ends: &'static [Action; 2]) -> Row {
    Row {
        separator: " to ",
        ..row(purpose, ends)
    }
}

#[rustfmt::skip]
const TELEVISION: &[Row] = &[
    row("Power", &[Remote(Key::Power)]),
    row("Channel", &[Remote(Key::ChannelUp), Remote(Key::ChannelDown)]),
    range("Channel by number", &[Remote(Key::Digit0), Remote(Key::Digit9)]),
    row("Volume", &[Remote(Key::VolumeDown), Remote(Key::VolumeUp)]),
    row("Mute", &[Remote(Key::Mute)]),
    row("Menu", &[Remote(Key::Menu)]),
    row("Move, or change channel", &[Remote(Key::Up), Remote(Key::Down)]),
    row("Adjust, or change volume", &[Remote(Key::Left), Remote(Key::Right)]),
    row("OK", &[Remote(Key::Ok)]),
    row("Back", &[Remote(Key::Back)]),
    row("Channel and time", &[Remote(Key::Info)]),
    row("Sleep timer", &[Remote(Key::Sleep)]),
];

#[rustfmt::skip]
const CAMERA: &[Row] = &[
    row("Record, or stand by", &[Remote(Key::Record)]),
    row("Zoom", &[Remote(Key::ZoomOut), Remote(Key::ZoomIn)]),
    row("Pan", &[Action::PAN_LEFT, Action::PAN_RIGHT]),
    row("Tilt", &[Action::PAN_UP, Action::PAN_DOWN]),
    row("Play, stop", &[Remote(Key::Play), Remote(Key::Stop)]),
    row("Rewind, fast forward", &[Remote(Key::Rewind), Remote(Key::FastForward)]),
    row("Still, eject", &[Remote(Key::Pause), Remote(Key::Eject)]),
];

/// The camcorder has these keys only in a scene with no television, which would otherwise take them.
#[rustfmt::skip]
const CAMCORDER: &[Row] = &[
    row("Title, then date", &[Remote(Key::Menu)]),
    row("Show the date", &[Remote(Key::Info)]),
    row("Auto or manual focus", &[Remote(Key::Ok)]),
    row("Focus", &[Remote(Key::Left), Remote(Key::Right)]),
    row("White: auto, indoor, outdoor", &[Remote(Key::Digit1), Remote(Key::Digit2), Remote(Key::Digit3)]),
    row("Fader", &[Remote(Key::Mute)]),
];

#[rustfmt::skip]
const WINDOW: &[Row] = &[
    row("Pause the machine", &[PauseMachine]),
    row("Slower, faster", &[Slower, Faster]),
    row("Reset", &[Reset]),
    row("CRT glass", &[CrtGlass]),
    row("Remote, terminal, scope, meters", &[ShowRemote, ShowTerminal, ShowScope, ShowMeters]),
    row("Debugger", &[ShowDebugger]),
    row("Step in, over, out, back", &[StepIn, StepOver, StepOut, StepBack]),
    row("Full screen, one set alone", &[FullScreen, ShowAlone]),
    row("Screenshot, video", &[Screenshot, RecordVideo]),
    row("This help", &[Help]),
];

const HINT: &str = "South, East, West and North are A, B, X and Y on an Xbox pad. The mouse presses the remote's keys.\n\
                    Drop a picture or a video on the window to show it, or any other file to send it from the terminal.";

pub fn draw(context: &Context, panels: &mut Panels) {
    let room = context.viewport_rect().shrink(MARGIN).size();
    let frame = Frame::window(&context.global_style());
    let modal = Modal::new("help".into()).frame(frame).show(context, |ui| {
        ui.set_max_size(room);
        ScrollArea::both()
            .min_scrolled_height(room.y)
            .min_scrolled_width(room.x)
            .show(ui, |ui| {
                table(ui, panels.bindings, &panels.controller.machine);
                ui.add_space(8.0);
                ui.colored_label(theme::FAINT, HINT);
            });
    });
    if modal.backdrop_response.clicked() {
        panels.requests.push(Request::start(Help));
    }
}

/// The groups of rows that apply to a scene.
fn sections(machine: &Machine) -> &'static [&'static [Row]] {
    if camera::first(machine).is_err() {
        &[TELEVISION, WINDOW]
    } else if tube::find(machine, Some("screen")).is_ok() {
        &[CAMERA, TELEVISION, WINDOW]
    } else {
        &[CAMERA, CAMCORDER, WINDOW]
    }
}

fn table(ui: &mut Ui, bindings: &Bindings, machine: &Machine) {
    let has_camera = camera::first(machine).is_ok();
    let grid = Grid::new("bindings")
        .min_row_height(18.0)
        .striped(true)
        .spacing([28.0, 5.0]);
    grid.show(ui, |ui| {
        for heading in ["To do this", "Keyboard", "Gamepad"] {
            ui.label(RichText::new(heading).size(16.0).color(theme::ACCENT));
        }
        ui.end_row();
        for row in sections(machine).iter().copied().flatten() {
            ui.colored_label(theme::FAINT, row.purpose);
            ui.label(row.describe(|action| bindings.keys_for(action).collect()));
            ui.label(row.describe(|action| bindings.controls_for(action, has_camera).collect()));
            ui.end_row();
        }
    });
}

impl Row {
    /// Lists the first binding of each action, then the second of each, and so on.
    fn describe<'a>(&self, names_for: impl Fn(Action) -> Vec<&'a str>) -> String {
        let mut alternatives: Vec<Vec<&str>> = Vec::new();
        for &action in self.actions {
            for (rank, name) in names_for(action).into_iter().enumerate() {
                match alternatives.get_mut(rank) {
                    Some(names) => names.push(name),
                    None => alternatives.push(vec![name]),
                }
            }
        }
        let texts: Vec<_> = alternatives
            .iter()
            .map(|names| names.join(self.separator))
            .collect();
        texts.join("  or  ")
    }
}
