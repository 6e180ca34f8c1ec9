//! The window. It owns a [`Session`], feeds it the user's keys, and shows what its tube and speaker put out.

mod bindings;
mod cabinet;
mod designer;
mod help;
mod input;
mod layout;
mod meters;
mod rack;
mod rebinding;
mod remote;
mod rest;
mod scope;
mod session;
mod sets;
mod terminal;
mod theme;
mod toolbar;
mod view;
mod workbench;

pub use bindings::Bindings;
pub use designer::Desk;
pub use workbench::check_layout;

use crate::error::{Error, Result};
use crate::host::port::HostPort;
use crate::scene::Scene;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::window::WindowResizeConstraints;
use bevy_egui::EguiPlugin;
use session::Session;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

#[derive(Default, clap::Args)]
pub struct Options {
    /// Read the keyboard's and gamepad's bindings from this RON file
    #[arg(long, value_name = "FILE")]
    bindings: Option<PathBuf>,
    /// Play a tour of the studio until a control is touched
    #[arg(long, conflicts_with = "attach")]
    demo: bool,
    /// Start with the debugger open, and stopped at reset
    #[arg(long, conflicts_with = "demo")]
    debug: bool,
    /// Start in full screen
    #[arg(long)]
    full_screen: bool,
    /// Show the plain picture, without the CRT's glass
    #[arg(long)]
    no_crt: bool,
    /// Do not open a sound device
    #[arg(long)]
    no_sound: bool,
}

/// The order of a frame's work.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    ReadInput,
    Obey,
    Simulate,
    Present,
}

/// Everything that needs no window.
fn controls(app: &mut App) {
    app.configure_sets(
        Update,
        (Step::ReadInput, Step::Obey, Step::Simulate, Step::Present).chain(),
    );
    app.add_plugins((input::plugin, session::plugin));
}

/// Runs until the window is closed. With a desk, it starts in the designer.
pub fn open(
    scene: Scene,
    ports: Vec<HostPort>,
    options: &Options,
    desk: Option<Desk>,
) -> Result<()> {
    let bindings = Bindings::read(options.bindings.as_deref())?;
    let mut session = Session::new(scene, ports);
    options.demo.then(|| session.start_demo()).transpose()?;
    options.debug.then(|| session.go_to_first_instruction());
    session.preferences.is_designing = desk.is_some();
    let mut app = start(view::title(&session))?;
    app.insert_resource(designer::Designer(desk));
    app.insert_resource(bindings)
        .insert_resource(session)
        .insert_resource(view::View::new(options))
        .add_plugins((
            EguiPlugin::default(),
            controls,
            view::plugin,
            cabinet::plugin,
            layout::plugin,
            designer::plugin,
            rest::plugin,
        ));
    if !options.no_sound {
        app.add_plugins(session::sound);
    }
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(Error::new(
            "the window closed after a fault in the graphics system",
        )),
    }
}

/// Bevy panics when it finds no display or no graphics driver. Here that becomes an error.
fn start(title: String) -> Result<App> {
    let window = Window {
        title,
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

    started.map_err(|panic| {
        let message = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        let cause = match message.unwrap_or_default() {
            message if message.contains("event loop") => "there is no display",
            message if message.contains("GPU") => {
                "there is no graphics driver (Mesa's software Vulkan driver will do)"
            }
            message => message,
        };
        Error::new(format!(
            "no window can be opened, because {cause}; use `overscan run` to run without one"
        ))
    })
}

#[cfg(test)]
mod tests;
