//! The strip along the top: the simulation's own controls, its clock, and any warnings.

use super::bindings::{Action, Bindings};
use super::input::Request;
use super::layout::Panels;
use super::session::Session;
use super::theme;
use crate::scene::{Origin, files, scenario};
use crate::time::Time;
use bevy_egui::egui::{Align, Button, Layout, RichText, Ui, vec2};

/// Narrower than this, the instruments go into the View menu too.
const ROOMY: f32 = 1080.0;

pub fn draw(
    ui: &mut Ui,
    Panels {
        session,
        view,
        bindings,
        requests,
    }: &mut Panels,
) {
    let (has_tube, is_roomy) = (
        session.machine.tube(None).is_ok(),
        ui.available_width() > ROOMY,
    );
    let mut button =
        |ui: &mut Ui, widget: Button, action| button(ui, widget, action, bindings, requests);
    ui.horizontal(|ui| {
        scenes(ui, session);
        let pause =
            Button::new(if session.paused { "Resume" } else { "Pause" }).selected(session.paused);
        button(ui, pause.min_size(vec2(70.0, 0.0)), Action::PauseMachine);
        button(ui, Button::new("Reset"), Action::Reset);
        button(ui, Button::new("−"), Action::Slower);
        ui.label(format!("{}×", session.pace.speed()));
        button(ui, Button::new("+"), Action::Faster);
        ui.separator();
        let recording = session
            .recorder
            .as_ref()
            .map(|recorder| format!("Stop {}", minutes(recorder.length)));
        let (instruments, has_terminal) = (
            &session.instruments,
            has_tube && !session.instruments.terminals.is_empty(),
        );
        let toggles = [
            ("CRT", Action::CrtGlass, view.crt_glass, has_tube),
            (
                "Remote",
                Action::ShowRemote,
                view.show_remote,
                has_tube && session.machine.has_remote(),
            ),
            ("Full screen", Action::FullScreen, view.full_screen, true),
            ("Gamepad…", Action::ShowRebinding, false, true),
            ("Screenshot", Action::Screenshot, false, has_tube),
            (
                recording.as_deref().unwrap_or("Record a video"),
                Action::RecordVideo,
                recording.is_some(),
                has_tube,
            ),
            (
                "Terminal",
                Action::ShowTerminal,
                view.show_terminals,
                has_terminal,
            ),
            (
                "Scope",
                Action::ShowScope,
                instruments.scope.is_some(),
                true,
            ),
            (
                "Meters",
                Action::ShowMeters,
                instruments.meters.is_some(),
                has_tube,
            ),
            (
                "Debug",
                Action::ShowDebugger,
                session.preferences.is_debugging,
                true,
            ),
            ("Design", Action::ShowDesigner, false, true),
            ("Help", Action::Help, view.show_help, true),
        ];
        let mut draw_all = |ui: &mut Ui, toggles: &[(&str, Action, bool, bool)]| {
            for &(name, action, is_on, _) in toggles.iter().filter(|toggle| toggle.3) {
                button(ui, Button::new(name).selected(is_on), action);
            }
        };
        let (folded, open) = toggles.split_at(if is_roomy {
            6 - usize::from(recording.is_some())
        } else {
            toggles.len()
        });
        ui.menu_button("View", |ui| draw_all(ui, folded));
        draw_all(ui, open);
        cables(ui, session);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            status(ui, session)
        });
    });
}

pub fn button(
    ui: &mut Ui,
    button: Button,
    action: Action,
    bindings: &Bindings,
    requests: &mut Vec<Request>,
) {
    let mut response = ui.add(button);
    if let Some(key) = bindings.keys_for(action).next() {
        response = response.on_hover_text(format!("Key: {key}"));
    }
    if response.clicked() {
        requests.push(Request::start(action));
    }
}

/// The scene picker.
fn scenes(ui: &mut Ui, session: &mut Session) {
    let can_change = session.can_change_scene();
    let menu = |ui: &mut Ui| {
        let own = Some(&session.first)
            .filter(|first| !files::is_built_in(&first.path) || first.changes.firmware.is_some());
        let own = own.map(|first| (format!("Yours ({})", first.path.display()), first.clone()));
        let built_in = files::SCENES
            .iter()
            .map(|&(name, title)| (title.into(), Origin::built_in(name)));
        let mut outcome = Ok(());
        for (title, origin) in own.into_iter().chain(built_in) {
            if ui.button(title).clicked() {
                outcome = session.open(&origin);
            }
        }
        ui.separator();
        if ui.button("Play the demo").clicked() {
            outcome = session.start_demo();
        }
        session.news.extend(outcome.err().map(Err));
    };
    ui.add_enabled_ui(can_change, |ui| ui.menu_button("Scene", menu));
}

fn minutes(time: Time) -> String {
    let seconds = time.as_ns() / 1_000_000_000;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

fn cables(ui: &mut Ui, session: &mut Session) {
    let cables: Vec<_> = session
        .machine
        .cables()
        .map(|(ends, is_plugged_in)| (ends.clone(), is_plugged_in))
        .collect();
    if cables.is_empty() {
        return;
    }
    let colour = if cables.iter().all(|cable| cable.1) {
        theme::TEXT
    } else {
        theme::ALARM
    };
    ui.menu_button(RichText::new("Cables").color(colour), |ui| {
        for ([a, b], mut is_plugged_in) in cables {
            if ui
                .checkbox(&mut is_plugged_in, format!("{a} to {b}"))
                .changed()
            {
                session.input(if is_plugged_in {
                    scenario::Action::Plug(a)
                } else {
                    scenario::Action::Unplug(a)
                });
            }
        }
    });
}

fn status(ui: &mut Ui, session: &Session) {
    let pace = match session.pace.measured_speed {
        _ if session.paused => "paused".into(),
        speed => format!("{speed:.2}×"),
    };
    ui.label(
        RichText::new(format!("{}  ·  {pace}", minutes(session.machine.now()))).color(theme::FAINT),
    );

    let count = session.machine.warnings().count();
    if count > 0 {
        let title = format!("{count} warning{}", if count == 1 { "" } else { "s" });
        ui.menu_button(RichText::new(title).color(theme::ACCENT), |ui| {
            ui.set_width(520.0);
            for (part, warning) in session.machine.warnings() {
                ui.label(session.machine.describe(part, warning));
            }
        });
    }
}
