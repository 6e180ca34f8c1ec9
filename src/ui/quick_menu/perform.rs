//! Carries out what is chosen in the quick menu.

use super::item::Command;
use crate::devices::remote::Key;
use crate::error::Result;
use crate::ui::camcorder::Camcorder;
use crate::ui::files::OpenFile;
use crate::ui::input::Request;
use crate::ui::sets;
use crate::ui::simulation::{Controller, Simulation};
use crate::ui::view::View;
use crate::workbench::Departure;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

/// Everything that a command can change.
#[derive(SystemParam)]
pub struct Performer<'w, 's> {
    pub simulation: ResMut<'w, Simulation>,
    pub view: ResMut<'w, View>,
    opens: MessageWriter<'w, OpenFile>,
    /// The menu is itself worked by requests, so its own wait here until it has read those.
    pub requests: Local<'s, Vec<Request>>,
}

impl Performer<'_, '_> {
    pub fn start(&mut self, command: &Command) {
        let outcome = self.try_start(command);
        self.simulation.notifications.report_failure(outcome);
    }

    fn try_start(&mut self, command: &Command) -> Result<()> {
        let controller = &mut self.simulation.0;
        match command {
            // The menu turns its own pages.
            Command::Open(_) => {}
            Command::Request(action) => self.requests.push(Request::start(*action)),
            Command::Key(key) => controller.press_key(*key),
            Command::Keypad(key) => press_keypad(controller, *key),
            Command::EditTitle => {
                give_camcorder_the_remote(controller, &mut self.view);
                press_keypad(controller, Key::Menu);
            }
            Command::Input(action) => controller.input(action.clone()),
            Command::Load(tape) => controller.load_cassette(tape),
            Command::LoadBlank => controller.load_blank_cassette()?,
            Command::SaveTapes => controller.save_tapes()?,
            Command::OpenFile(file) => {
                self.opens.write(OpenFile(file.clone()));
            }
            Command::Depart(Departure::Scene(origin)) => controller.open(origin)?,
            Command::Depart(Departure::Demo) => controller.start_demo()?,
            Command::Depart(Departure::Close) => controller.close(),
            Command::Confirm(answer) => controller.confirm_departure(*answer)?,
            Command::Cancel => controller.cancel_departure(),
        }
        Ok(())
    }

    /// Lets go of whatever the command holds.
    pub fn end(&mut self, command: &Command) {
        match *command {
            Command::Request(action) => self.requests.push(Request::end(action)),
            // Every receiver lets go of a key, however it was pressed.
            Command::Key(key) | Command::Keypad(key) => self.simulation.release_key(key),
            Command::EditTitle => self.simulation.release_key(Key::Menu),
            _ => {}
        }
    }
}

fn press_keypad(controller: &mut Controller, key: Key) {
    if let Some(camcorder) = Camcorder::find(&controller.machine) {
        let receiver = camcorder.receiver.name.to_owned();
        controller.press_keypad(&receiver, key);
    }
}

/// A camcorder that shares the remote with other sets gets the arrows only while it is shown alone.
fn give_camcorder_the_remote(controller: &mut Controller, view: &mut View) {
    let machine = &controller.machine;
    let camcorder = Camcorder::find(machine);
    if camcorder.is_none_or(|camcorder| camcorder.receiver.module.passes(Key::Up)) {
        return;
    }
    view.alone = sets::next_alone(machine, None);
    while view.alone.is_some() && sets::sole_receiver(machine, view.alone).is_none() {
        view.alone = sets::next_alone(machine, view.alone);
    }
    let advice = "The arrows now work the camcorder. \"One set alone\" brings back the other sets.";
    controller.notifications.inform(advice);
}
