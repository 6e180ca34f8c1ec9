//! Ends the program with its files finished, however it is asked to end.

use super::schedule::Step;
use super::simulation::Simulation;
use crate::host::{interrupt, output};
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    interrupt::catch();
    app.add_systems(Update, exit_when_asked.after(Step::Obey));
}

fn exit_when_asked(simulation: Res<Simulation>, mut exit: MessageWriter<AppExit>) {
    if simulation.is_closed() || interrupt::is_requested() {
        exit.write(AppExit::Success);
    }
}

/// macOS's Quit runs no further frame, but Bevy always clears its world before the process ends. So the files are
/// finished here rather than in a system.
impl Drop for Simulation {
    fn drop(&mut self) {
        self.stop_recording();
        self.save_batteries();
        // After a signal or a Quit, nobody could be asked whether they want the recording.
        let outcome = self.save_tapes();
        self.notifications.report_failure(outcome);
        for notification in self.notifications.take() {
            match notification {
                Ok(text) => output::message(text),
                Err(error) => output::message(format_args!("error: {error}")),
            }
        }
    }
}
