//! The overlay that shows the bindings in force.

use super::bindings::Action::{self, *};
use super::bindings::Bindings;
use super::input::Request;
use super::panels::Panels;
use super::theme;
use crate::devices::remote::Key;
use crate::machine::Machine;
use bevy_egui::egui::{Context, Frame, Grid, Modal, RichText, ScrollArea, Ui};

type Rows = &'static [(&'static str, &'static [Action])];

const TELEVISION: Rows = &[
    ("Power", &[Remote(Key::Power)]),
    (
        "Channel",
        &[Remote(Key::ChannelUp), Remote(Key::ChannelDown)],
    ),
    (
        "Channel by number",
        &[Remote(Key::Digit0), Remote(Key::Digit9)],
    ),
    ("Volume", &[Remote(Key::VolumeDown), Remote(Key::VolumeUp)]),
    ("Mute", &[Remote(Key::Mute)]),
    ("Menu", &[Remote(Key::Menu)]),
    (
        "Move, or change channel",
        &[Remote(Key::Up), Remote(Key::Down)],
    ),
    (
        "Adjust, or change volume",
        &[Remote(Key::Left), Remote(Key::Right)],
    ),
    ("OK", &[Remote(Key::Ok)]),
    ("Back", &[Remote(Key::Back)]),
    ("Channel and time", &[Remote(Key::Info)]),
    ("Sleep timer", &[Remote(Key::Sleep)]),
];

const CAMERA: Rows = &[
    ("Record, or stand by", &[Remote(Key::Record)]),
    ("Zoom", &[Remote(Key::ZoomOut), Remote(Key::ZoomIn)]),
    ("Pan", &[Pan(-1, 0), Pan(1, 0)]),
    ("Tilt", &[Pan(0, -1), Pan(0, 1)]),
    ("Play, stop", &[Remote(Key::Play), Remote(Key::Stop)]),
    (
        "Rewind, fast forward",
        &[Remote(Key::Rewind), Remote(Key::FastForward)],
    ),
    ("Still, eject", &[Remote(Key::Pause), Remote(Key::Eject)]),
];

/// The keys that are a television's, where there is one.
const CAMCORDER: Rows = &[
    ("Title, then date", &[Remote(Key::Menu)]),
    ("Show the date", &[Remote(Key::Info)]),
    ("Auto or manual focus", &[Remote(Key::Ok)]),
    ("Focus", &[Remote(Key::Left), Remote(Key::Right)]),
    (
        "White: auto, indoor, outdoor",
        &[
            Remote(Key::Digit1),
            Remote(Key::Digit2),
            Remote(Key::Digit3),
        ],
    ),
    ("Fader", &[Remote(Key::Mute)]),
];

const WINDOW: Rows = &[
    ("Pause the machine", &[PauseMachine]),
    ("Slower, faster", &[Slower, Faster]),
    ("Reset", &[Reset]),
    ("CRT glass", &[CrtGlass]),
    (
        "Remote, terminal, scope, meters",
        &[ShowRemote, ShowTerminal, ShowScope, ShowMeters],
    ),
    ("Debugger", &[ShowDebugger]),
    (
        "Step in, over, out, back",
        &[StepIn, StepOver, StepOut, StepBack],
    ),
    ("Full screen", &[FullScreen]),
    ("Screenshot, video", &[Screenshot, RecordVideo]),
    ("This help", &[Help]),
];

const HINT: &str = "South, East, West and North are A, B, X and Y on an Xbox pad. The mouse presses the remote's keys.\n\
                    Drop a picture or a video on the window to show it, or any other file to send it from the terminal.";

pub fn draw(context: &Context, panels: &mut Panels) {
    let room = context.viewport_rect().shrink(40.0).size();
    let frame = Frame::window(&context.global_style());
    let modal = Modal::new("help".into()).frame(frame).show(context, |ui| {
        ui.set_max_size(room);
        ScrollArea::both()
            .min_scrolled_height(room.y)
            .min_scrolled_width(room.x)
            .show(ui, |ui| {
                table(ui, panels.bindings, &panels.controller.machine);
                ui.add_space(8.0);
                ui.label(RichText::new(HINT).color(theme::FAINT));
            });
    });
    if modal.backdrop_response.clicked() {
        panels.requests.push(Request::start(Help));
    }
}

fn table(ui: &mut Ui, bindings: &Bindings, machine: &Machine) {
    let has_camera = machine.camera().is_ok();
    let appliances = match has_camera {
        false => [&[], TELEVISION],
        true => [
            CAMERA,
            if machine.tube(Some("screen")).is_ok() {
                TELEVISION
            } else {
                CAMCORDER
            },
        ],
    };
    Grid::new("bindings")
        .min_row_height(18.0)
        .striped(true)
        .spacing([28.0, 5.0])
        .show(ui, |ui| {
            for heading in ["To do this", "Keyboard", "Gamepad"] {
                ui.label(RichText::new(heading).size(16.0).color(theme::ACCENT));
            }
            ui.end_row();
            for (purpose, actions) in appliances.into_iter().flatten().chain(WINDOW) {
                let separator = if actions[0] == Remote(Key::Digit0) {
                    " to "
                } else {
                    "  /  "
                };
                ui.label(RichText::new(*purpose).color(theme::FAINT));
                ui.label(describe(
                    actions
                        .iter()
                        .map(|&action| bindings.keys_for(action).collect()),
                    separator,
                ));
                ui.label(describe(
                    actions
                        .iter()
                        .map(|&action| bindings.controls_for(action, has_camera).collect()),
                    separator,
                ));
                ui.end_row();
            }
        });
}

/// Lists the first binding of each action, then the second of each, and so on.
fn describe<'a>(bindings: impl Iterator<Item = Vec<&'a str>>, separator: &str) -> String {
    let bindings: Vec<_> = bindings.collect();
    let rank = |rank| {
        bindings
            .iter()
            .filter_map(|names| names.get(rank).copied())
            .collect::<Vec<_>>()
    };
    (0..)
        .map(rank)
        .take_while(|names| !names.is_empty())
        .map(|names| names.join(separator))
        .collect::<Vec<_>>()
        .join("  or  ")
}
