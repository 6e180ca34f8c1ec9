//! Takes the files that are dropped on the machine's view.

use super::recent::{Kind, Recent};
use super::schedule::Step;
use super::simulation::{Controller, Simulation};
use super::view::View;
use super::workspace::Workspace;
use crate::scene::footage;
use crate::workbench::Notification;
use bevy::prelude::*;
use std::path::Path;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, take_dropped_files.in_set(Step::Obey));
}

fn take_dropped_files(
    mut drops: MessageReader<FileDragAndDrop>,
    workspace: Res<Workspace>,
    mut view: ResMut<View>,
    mut recent: ResMut<Recent>,
    mut simulation: ResMut<Simulation>,
) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop
            && !workspace.is_designing
        {
            let notification = take_file(path_buf, &mut simulation, &mut view);
            if notification.is_ok() && footage::is_footage(path_buf) {
                recent.add(Kind::Footage, path_buf);
            }
            simulation.notifications.push(notification);
        }
    }
}

/// A picture or a video goes before the camera, or on the air. Anything else is sent from the terminal that has the
/// keyboard, or else from the first.
fn take_file(path: &Path, controller: &mut Controller, view: &mut View) -> Notification {
    let terminals = &controller.instruments.terminals;
    let focused = terminals.iter().find(|terminal| terminal.has_focus);
    if let Some(terminal) = focused.or(terminals.first())
        && !footage::is_footage(path)
    {
        view.show_terminals = true;
        let upload = terminal.upload(path)?;
        controller.input(upload);
        return Ok(format!("Sending {}", path.display()));
    }
    controller.show(path)?;
    Ok(format!("Showing {}", path.display()))
}
