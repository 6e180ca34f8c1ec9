//! The dialog that says what each of a gamepad's controls does, and lets the user change that.

use super::bindings::{Action, Bindings, CONTROLS, PadTable};
use super::input::Pressed;
use super::theme;
use crate::workbench::Notifications;
use bevy_egui::egui::{ComboBox, Context, Frame, Grid, Modal, RichText, ScrollArea, Ui};

/// The space between the dialog and the window's edges.
const MARGIN: f32 = 40.0;
/// The height of all that lies above and below the table.
const TITLE_AND_BUTTONS: f32 = 100.0;

/// Draws the dialog, and returns whether it stays open. A change is saved at once.
pub fn draw(
    context: &Context,
    bindings: &mut Bindings,
    pressed: &Pressed,
    notifications: &mut Notifications,
) -> bool {
    let room = context.viewport_rect().shrink(MARGIN).size();
    let mut dialog = Dialog {
        bindings,
        pressed,
        is_changed: false,
        is_done: false,
    };
    let modal = Modal::new("rebinding".into()).frame(Frame::window(&context.global_style()));
    let response = modal.show(context, |ui| {
        ui.set_max_size(room);
        ui.label(RichText::new("Gamepad").size(16.0).color(theme::ACCENT));
        ui.colored_label(theme::FAINT, "Press a control to find its row.");
        ui.add_space(6.0);
        ScrollArea::both()
            .max_height(room.y - TITLE_AND_BUTTONS)
            .min_scrolled_height(room.y - TITLE_AND_BUTTONS)
            .min_scrolled_width(room.x)
            .show(ui, |ui| dialog.table(ui));
        ui.add_space(6.0);
        ui.horizontal(|ui| dialog.buttons(ui));
    });
    if dialog.is_changed {
        notifications.report_failure(dialog.bindings.save());
    }
    !dialog.is_done && !response.should_close()
}

/// The dialog, for one frame.
struct Dialog<'a> {
    bindings: &'a mut Bindings,
    pressed: &'a Pressed,
    is_changed: bool,
    is_done: bool,
}

impl Dialog<'_> {
    /// Lists the controls in two halves, side by side.
    fn table(&mut self, ui: &mut Ui) {
        let (left_half, right_half) = CONTROLS.split_at(CONTROLS.len().div_ceil(2));
        let grid = Grid::new("controls").striped(true).spacing([12.0, 6.0]);
        grid.show(ui, |ui| {
            for heading in ["Control", "Does", "With a camera"].repeat(2) {
                ui.colored_label(theme::FAINT, heading);
            }
            ui.end_row();
            for (row, (left_name, _)) in left_half.iter().enumerate() {
                self.control(ui, left_name);
                if let Some((right_name, _)) = right_half.get(row) {
                    self.control(ui, right_name);
                }
                ui.end_row();
            }
        });
    }

    fn control(&mut self, ui: &mut Ui, name: &str) {
        let colour = if self.pressed.controls.contains(&name) {
            theme::ACCENT
        } else {
            theme::TEXT
        };
        let label = match self.pressed.make {
            Some(make) => make.name_of(name),
            None => name.into(),
        };
        ui.colored_label(colour, label);
        self.choose_action(ui, name, PadTable::Usual);
        self.choose_action(ui, name, PadTable::WithCamera);
    }

    fn choose_action(&mut self, ui: &mut Ui, control: &str, table: PadTable) {
        let unbound = match table {
            PadTable::Usual => "Nothing",
            PadTable::WithCamera => "The same",
        };
        let bound = self.bindings.bound_to(control, table);
        let shown = match bound {
            Some(action) => RichText::new(action.name()),
            None => RichText::new(unbound).color(theme::FAINT),
        };
        let mut offer = |ui: &mut Ui, title: &str, action: Option<Action>| {
            if ui.selectable_label(action == bound, title).clicked() {
                self.bindings.bind(control, table, action);
                self.is_changed = true;
            }
        };
        ComboBox::from_id_salt((control, table))
            .width(130.0)
            .height(360.0)
            .selected_text(shown)
            .show_ui(ui, |ui| {
                offer(ui, unbound, None);
                for (name, action) in Action::all() {
                    offer(ui, name, Some(action));
                }
            });
    }

    fn buttons(&mut self, ui: &mut Ui) {
        self.is_done = ui.button("Done").clicked();
        if ui.button("Restore the defaults").clicked() {
            self.bindings.reset_gamepad();
            self.is_changed = true;
        }
    }
}
