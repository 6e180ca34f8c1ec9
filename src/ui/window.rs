//! The host's window: opening it, its title, and full screen.

use super::designer::Designer;
use super::schedule::Step;
use super::simulation::Simulation;
use super::view::View;
use super::workspace::Workspace;
use crate::error::{Error, Result};
use bevy::app::TerminalCtrlCHandlerPlugin;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::window::{Monitor, WindowMode, WindowResizeConstraints};
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

/// The size of a window that has never been resized, in logical pixels.
pub const USUAL_SIZE: [u32; 2] = [1280, 720];
pub const SMALLEST: UVec2 = UVec2::new(640, 420);
/// A graphics driver refuses to draw a window that is much larger.
const LARGEST: UVec2 = UVec2::splat(4096);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, fit_to_monitor.in_set(Step::Present));
    app.add_systems(Update, (set_mode, set_title).in_set(Step::Present));
}

/// An app that has a window. Bevy panics when it finds no display or no graphics driver; here that becomes an error.
pub fn new_app(subject: &str, size: [u32; 2]) -> Result<App> {
    let size = UVec2::from(size).clamp(SMALLEST, LARGEST);
    let window = Window {
        title: title(subject),
        name: Some("overscan".into()),
        resolution: (size.x, size.y).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: SMALLEST.x as f32,
            min_height: SMALLEST.y as f32,
            ..default()
        },
        ..default()
    };
    let plugins = DefaultPlugins
        .build()
        // `closing` catches Ctrl-C. Bevy's own handler would end the app as if it had failed.
        .disable::<TerminalCtrlCHandlerPlugin>()
        .set(WindowPlugin {
            primary_window: Some(window),
            close_when_requested: false,
            ..default()
        })
        .set(LogPlugin {
            level: Level::ERROR,
            ..default()
        });

    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let started = panic::catch_unwind(AssertUnwindSafe(|| {
        let mut app = App::new();
        app.add_plugins(plugins);
        app
    }));
    panic::set_hook(usual_hook);
    started.map_err(|payload| explain_panic(&*payload))
}

fn explain_panic(payload: &(dyn Any + Send)) -> Error {
    let message = match payload.downcast_ref::<String>() {
        Some(message) => message.as_str(),
        None => payload.downcast_ref::<&str>().copied().unwrap_or_default(),
    };
    let cause = if message.contains("event loop") {
        "there is no display"
    } else if message.contains("GPU") {
        "there is no graphics driver (Mesa's software Vulkan driver will do)"
    } else {
        message
    };
    Error::new(format!(
        "no window can be opened, because {cause}; use `overscan run` to run without one"
    ))
}

fn title(subject: &str) -> String {
    format!("{subject} - Overscan")
}

fn set_title(
    simulation: Res<Simulation>,
    workspace: Res<Workspace>,
    designer: Res<Designer>,
    mut window: Single<&mut Window>,
) {
    let wanted = match &designer.desk {
        Some(desk) if workspace.is_designing => title(&desk.title()),
        _ => title(simulation.scene_name()),
    };
    if window.title != wanted {
        window.title = wanted;
    }
}

fn set_mode(view: Res<View>, mut window: Single<&mut Window>) {
    let wanted = if view.full_screen {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    if window.mode != wanted {
        window.mode = wanted;
    }
}

/// The size may have been remembered from a larger monitor than any that is there now. This runs until the monitors are
/// known.
fn fit_to_monitor(
    monitors: Query<&Monitor>,
    mut window: Single<&mut Window>,
    mut is_done: Local<bool>,
) {
    if *is_done || monitors.is_empty() {
        return;
    }
    *is_done = true;
    let mut room = SMALLEST.as_vec2();
    for monitor in &monitors {
        room = room.max(monitor.physical_size().as_vec2() / monitor.scale_factor as f32);
    }
    let size = window.size().min(room);
    if size != window.size() {
        window.resolution.set(size.x, size.y);
    }
}
