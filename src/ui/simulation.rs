//! Keeps the controller running against the wall clock.

use super::instruments::Instruments;
use super::schedule::Step;
use super::workspace::Workspace;
use crate::host::output;
use bevy::prelude::*;

/// A controller whose observer is the window's instruments.
pub type Controller = crate::workbench::Controller<Instruments>;

/// The controller, as a resource.
#[derive(Resource, Deref, DerefMut)]
pub struct Simulation(pub Controller);

pub fn plugin(app: &mut App) {
    app.init_resource::<Workspace>();
    app.add_systems(
        Update,
        (take_up_saved_files, advance, refresh_instruments)
            .chain()
            .in_set(Step::Simulate),
    );
    app.add_systems(
        Last,
        finish_files
            .after(bevy::window::ExitSystems)
            .run_if(on_message::<AppExit>),
    );
}

fn take_up_saved_files(mut simulation: ResMut<Simulation>) {
    simulation.poll();
}

fn advance(time: Res<Time<Real>>, workspace: Res<Workspace>, mut simulation: ResMut<Simulation>) {
    if !workspace.holds_machine() {
        simulation.advance(time.delta());
    }
}

fn refresh_instruments(mut simulation: ResMut<Simulation>) {
    let Controller {
        machine,
        instruments,
        ..
    } = &mut simulation.0;
    if let Some(scope) = &mut instruments.scope {
        scope.refresh(machine.now());
    }
    instruments.warning_log.print_new(machine);
}

/// Closing the window must not spoil a video.
fn finish_files(mut simulation: ResMut<Simulation>) {
    match simulation.finish_video() {
        Some(Ok(text)) => output::message(text),
        Some(Err(error)) => output::message(format_args!("error: {error}")),
        None => {}
    }
}
