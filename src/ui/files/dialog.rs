//! Asks which file to open.

use super::Opener;
use crate::ui::chooser::{Choice, Chooser};
use crate::ui::recent::UserFile;
use bevy::prelude::*;
use bevy_egui::EguiContexts;

/// Shows the dialog while the workspace asks for a file. One that cannot be opened leaves the dialog open, with the reason.
pub fn ask_for_file(
    mut contexts: EguiContexts,
    mut opener: Opener,
    mut open_dialog: Local<Option<Chooser>>,
) -> Result {
    if opener.simulation.pending_departure().is_some() {
        opener.workspace.wanted_file = None;
    }
    let Some(kind) = opener.workspace.wanted_file else {
        *open_dialog = None;
        return Ok(());
    };
    let chooser = open_dialog.get_or_insert_with(|| Chooser::to_open(kind.title(), kind.files()));
    match chooser.show(contexts.ctx_mut()?) {
        Choice::Pending => return Ok(()),
        Choice::Cancelled => {}
        Choice::Picked(path) => {
            let file = UserFile { kind, path };
            if let Err(error) = opener.open(&file) {
                chooser.object(&file.path, error);
                return Ok(());
            }
        }
    }
    opener.workspace.wanted_file = None;
    *open_dialog = None;
    Ok(())
}
