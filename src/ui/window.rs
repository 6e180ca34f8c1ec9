//! The host's window: opening it, its title, and full screen.

use super::designer::Designer;
use super::schedule::Step;
use super::simulation::Simulation;
use super::view::View;
use super::workspace::Workspace;
use crate::error::{Error, Result};
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::window::{WindowMode, WindowResizeConstraints};
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (set_mode, set_title).in_set(Step::Present));
}

/// An app that has a window. Bevy panics when it finds no display or no graphics driver; here that becomes an error.
pub fn new_app(subject: &str) -> Result<App> {
    let window = Window {
        title: title(subject),
        name: Some("overscan".into()),
        resolution: (1280, 720).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: 640.0,
            min_height: 420.0,
            ..default()
        },
        ..default()
    };
    let plugins = DefaultPlugins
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
