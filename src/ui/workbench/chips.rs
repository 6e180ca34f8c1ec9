//! The panel that shows the state of one part.

use super::widgets::property;
use crate::machine::Machine;
use crate::machine::tools::displays;
use crate::machine::tools::inspector;
use bevy_egui::egui::{ComboBox, Ui};

#[derive(Default)]
pub struct Chips {
    /// The name of the part that the user has chosen.
    chosen: Option<String>,
}

impl Chips {
    pub fn draw(&mut self, ui: &mut Ui, machine: &Machine) {
        let Some(part) = self.part_to_show(machine) else {
            return;
        };
        ComboBox::from_id_salt("part")
            .height(400.0)
            .selected_text(part)
            .show_ui(ui, |ui| {
                for name in inspector::inspectable(machine) {
                    ui.selectable_value(&mut self.chosen, Some(name.into()), name);
                }
            });
        ui.spacing_mut().item_spacing.y = 1.0;
        for (name, value) in inspector::inspect(machine, part).0 {
            property(ui, &name, &value);
        }
    }

    /// The chosen part if the scene has it, or else the first display, or else any part.
    fn part_to_show<'a>(&self, machine: &'a Machine) -> Option<&'a str> {
        let parts = inspector::inspectable(machine);
        let is_chosen = |&name: &&str| self.chosen.as_deref() == Some(name);
        let chosen = parts.iter().copied().find(is_chosen);
        let first_display = displays::all(machine).next().map(|display| display.name);
        chosen.or(first_display).or(parts.first().copied())
    }
}
