//! The systems that feed a trial with keys, edits and time.

use super::desk::Designer;
use crate::ui::bindings::Action;
use crate::ui::input::{Panning, Request};
use crate::ui::schedule::Step;
use crate::ui::workspace::{TrialControls, Workspace};
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, announce_trial.before(Step::ReadInput));
    app.add_systems(Update, operate_trial.in_set(Step::Obey));
    app.add_systems(Update, run_trial.in_set(Step::Simulate));
}

/// Tells the systems that read the keyboard and the gamepads who they are for.
fn announce_trial(mut designer: ResMut<Designer>, mut workspace: ResMut<Workspace>) {
    // A trial ends when the designer gives up the window.
    if !workspace.is_designing
        && let Some(desk) = &mut designer.desk
    {
        desk.trial = None;
    }
    workspace.trial = match &designer.desk {
        Some(desk) if desk.trial.is_some() => Some(TrialControls {
            has_keyboard: desk.is_operated_by_keyboard(),
            has_camera: desk.editor.design().appliance.has_camera(),
        }),
        _ => None,
    };
}

fn operate_trial(
    mut requests: MessageReader<Request>,
    panning: Res<Panning>,
    mut designer: ResMut<Designer>,
) {
    let Some(trial) = designer.desk.as_mut().and_then(|desk| desk.trial.as_mut()) else {
        requests.clear();
        return;
    };
    for request in requests.read() {
        match request.action {
            Action::Remote(key) if request.down => trial.press_key(key),
            Action::Remote(key) => trial.controller.release_key(key),
            _ => {}
        }
    }
    if panning.is_changed() {
        trial.controller.pan(panning.rate());
    }
}

fn run_trial(time: Res<Time<Real>>, workspace: Res<Workspace>, mut designer: ResMut<Designer>) {
    let Some(desk) = &mut designer.desk else {
        return;
    };
    let Some(trial) = &mut desk.trial else {
        return;
    };
    if workspace.is_hidden {
        return;
    }
    let design = desk.editor.design();
    trial.follow(design, desk.stage.footage.as_ref());
    // The panels go to the page that the user has gone to, so that they edit what is on the screen.
    if let Some(page) = trial.advance(time.delta())
        && page < design.pages.len()
    {
        desk.editor.selection.page = page;
    }
    desk.notifications
        .extend(trial.controller.notifications.take());
}
