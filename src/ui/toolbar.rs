//! The strip along the top: the simulation's own controls, its clock, and any warnings.

use super::bindings::Action;
use super::panels::Panels;
use super::simulation::Controller;
use super::theme;
use super::workspace::Workspace;
use crate::machine::Machine;
use crate::machine::parts::remote;
use crate::machine::parts::tube;
use crate::machine::tools::cables;
use crate::machine::tools::firmware;
use crate::scene::{Origin, files, inputs, scenario};
use crate::time::Time;
use bevy::prelude::Resource;
use bevy_egui::egui::{Align, Button, Layout, RichText, Ui, vec2};

/// In a window narrower than this, every switch goes into the View menu.
const ROOMY: f32 = 1080.0;

/// The scene that the window opened with, which the Scene menu offers beside the built-in ones.
#[derive(Resource)]
pub struct FirstScene(pub Origin);

impl FirstScene {
    fn is_users_own(&self) -> bool {
        let Self(origin) = self;
        !files::is_built_in(&origin.path) || origin.changes.firmware.is_some()
    }
}

/// A button that asks for an action, and is lit while what it controls is on.
struct Switch {
    label: String,
    action: Action,
    is_on: bool,
}

impl Switch {
    fn new(label: impl Into<String>, action: Action, is_on: bool) -> Self {
        Self {
            label: label.into(),
            action,
            is_on,
        }
    }
}

pub fn draw(ui: &mut Ui, panels: &mut Panels, first_scene: &FirstScene, workspace: &mut Workspace) {
    let mut in_menu = view_switches(panels);
    let mut on_bar = tool_switches(panels);
    if ui.available_width() <= ROOMY {
        in_menu.append(&mut on_bar);
    }
    ui.horizontal(|ui| {
        ui.menu_button("Scene", |ui| {
            ui.add_enabled_ui(panels.controller.can_change_scene(), |ui| {
                scene_choices(ui, panels.controller, first_scene);
            });
            ui.separator();
            media_choices(ui, panels.controller, workspace);
        });
        transport(ui, panels);
        ui.separator();
        ui.menu_button("View", |ui| draw_switches(ui, panels, in_menu));
        draw_switches(ui, panels, on_bar);
        cable_menu(ui, panels.controller);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            clock(ui, panels.controller);
            warnings(ui, &panels.controller.machine);
        });
    });
}

fn scene_choices(ui: &mut Ui, controller: &mut Controller, first_scene: &FirstScene) {
    let mut outcome = Ok(());
    if first_scene.is_users_own() {
        let FirstScene(origin) = first_scene;
        let title = format!("Yours ({})", origin.path.display());
        if ui.button(title).clicked() {
            outcome = controller.open(origin);
        }
    }
    for &(name, title) in files::SCENES.iter() {
        if ui.button(title).clicked() {
            outcome = controller.open(&Origin::built_in(name));
        }
    }
    ui.separator();
    if ui.button("Play the demo").clicked() {
        outcome = controller.start_demo();
    }
    controller.notifications.report_failure(outcome);
}

/// The ways in for the user's footage, and out for their recordings.
fn media_choices(ui: &mut Ui, controller: &mut Controller, workspace: &mut Workspace) {
    let can_show = inputs::can_show_footage(&controller.machine);
    if ui
        .add_enabled(can_show, Button::new("Show your own footage…"))
        .clicked()
    {
        workspace.is_choosing_footage = true;
    }
    let save = Button::new("Save the recording as a tape");
    if ui
        .add_enabled(controller.has_unsaved_recording(), save)
        .clicked()
    {
        let outcome = controller.save_tapes();
        controller.notifications.report_failure(outcome);
    }
}

/// Pause, reset and the speed.
fn transport(ui: &mut Ui, panels: &mut Panels) {
    let is_paused = panels.controller.is_paused();
    let pause = Button::new(if is_paused { "Resume" } else { "Pause" })
        .selected(is_paused)
        .min_size(vec2(70.0, 0.0));
    panels.button(ui, pause, Action::PauseMachine);
    panels.button(ui, Button::new("Reset"), Action::Reset);
    panels.button(ui, Button::new("−"), Action::Slower);
    ui.label(format!("{}×", panels.controller.pace.speed()));
    panels.button(ui, Button::new("+"), Action::Faster);
}

/// The switches that are always in the View menu.
fn view_switches(panels: &Panels) -> Vec<Switch> {
    let view = panels.view;
    let machine = &panels.controller.machine;
    let has_tube = tube::find(machine, None).is_ok();
    let mut switches = Vec::new();
    let mut add = |label: &str, action, is_on| switches.push(Switch::new(label, action, is_on));
    if has_tube {
        add("CRT", Action::CrtGlass, view.crt_glass);
    }
    if has_tube && remote::is_present(machine) {
        add("Remote", Action::ShowRemote, view.show_remote);
    }
    add("Full screen", Action::FullScreen, view.full_screen);
    add("Gamepad…", Action::ShowRebinding, false);
    if has_tube {
        add("Screenshot", Action::Screenshot, false);
    }
    if has_tube && panels.controller.recording_length().is_none() {
        add("Record a video", Action::RecordVideo, false);
    }
    switches
}

/// The switches that are on the bar itself, if there is room.
fn tool_switches(panels: &Panels) -> Vec<Switch> {
    let view = panels.view;
    let controller = &*panels.controller;
    let instruments = &controller.instruments;
    let has_tube = tube::find(&controller.machine, None).is_ok();
    let is_debugging = controller.settings.is_debugging;
    let mut switches = Vec::new();
    let mut add = |label: &str, action, is_on| switches.push(Switch::new(label, action, is_on));
    if let Some(length) = controller.recording_length() {
        let label = format!("Stop {}", minutes(length));
        add(&label, Action::RecordVideo, true);
    }
    if has_tube && !instruments.terminals.is_empty() {
        add("Terminal", Action::ShowTerminal, view.show_terminals);
    }
    add("Scope", Action::ShowScope, instruments.scope.is_some());
    if has_tube {
        add("Meters", Action::ShowMeters, instruments.meters.is_some());
    }
    add("Debug", Action::ShowDebugger, is_debugging);
    add("Design", Action::ShowDesigner, false);
    add("Help", Action::Help, view.show_help);
    switches
}

fn draw_switches(ui: &mut Ui, panels: &mut Panels, switches: Vec<Switch>) {
    for switch in switches {
        let button = Button::new(switch.label).selected(switch.is_on);
        panels.button(ui, button, switch.action);
    }
}

/// A menu that plugs and unplugs the serial cables. Its title is red while any is unplugged.
fn cable_menu(ui: &mut Ui, controller: &mut Controller) {
    let cables = cables::list(&controller.machine);
    if cables.is_empty() {
        return;
    }
    let colour = if cables.iter().all(|cable| cable.is_plugged_in) {
        theme::TEXT
    } else {
        theme::ALARM
    };
    let mut input = None;
    ui.menu_button(RichText::new("Cables").color(colour), |ui| {
        for cable in cables {
            let [from, to] = cable.ports;
            let mut is_plugged_in = cable.is_plugged_in;
            let checkbox = ui.checkbox(&mut is_plugged_in, format!("{from} to {to}"));
            if checkbox.changed() && is_plugged_in {
                input = Some(scenario::Action::Plug(from));
            } else if checkbox.changed() {
                input = Some(scenario::Action::Unplug(from));
            }
        }
    });
    if let Some(action) = input {
        controller.input(action);
    }
}

fn clock(ui: &mut Ui, controller: &Controller) {
    let pace = if controller.is_paused() {
        "paused".into()
    } else {
        format!("{:.2}×", controller.pace.measured_speed)
    };
    let text = format!("{}  ·  {pace}", minutes(controller.machine.now()));
    ui.colored_label(theme::FAINT, text);
}

fn warnings(ui: &mut Ui, machine: &Machine) {
    let title = match machine.warnings().count() {
        0 => return,
        1 => "1 warning".into(),
        count => format!("{count} warnings"),
    };
    ui.menu_button(RichText::new(title).color(theme::ACCENT), |ui| {
        ui.set_width(520.0);
        for (part, warning) in machine.warnings() {
            ui.label(firmware::describe_warning(machine, part, warning));
        }
    });
}

fn minutes(time: Time) -> String {
    let seconds = time.as_ns() / 1_000_000_000;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}
