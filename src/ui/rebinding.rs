//! The screen that says what each of a gamepad's controls does, and changes it.

use super::bindings::{Action, Bindings, CONTROLS};
use super::theme;
use crate::workbench::Notifications;
use bevy_egui::egui::{ComboBox, Context, Frame, Grid, Modal, RichText, ScrollArea, Ui};

/// `held` names the controls that are being pressed. Returns whether it stays open. A change is saved at once.
pub fn draw(
    context: &Context,
    bindings: &mut Bindings,
    held: &[&str],
    notifications: &mut Notifications,
) -> bool {
    let room = context.viewport_rect().shrink(40.0).size();
    let modal = Modal::new("rebinding".into())
        .frame(Frame::window(&context.global_style()))
        .show(context, |ui| {
            ui.set_max_size(room);
            ui.label(RichText::new("Gamepad").size(16.0).color(theme::ACCENT));
            ui.colored_label(theme::FAINT, "Press a control to find its row.");
            ui.add_space(6.0);
            let area = ScrollArea::both()
                .max_height(room.y - 100.0)
                .min_scrolled_height(room.y - 100.0)
                .min_scrolled_width(room.x);
            let mut is_changed = area.show(ui, |ui| table(ui, bindings, held)).inner;
            ui.add_space(6.0);
            let is_done = ui.horizontal(|ui| {
                let is_done = ui.button("Done").clicked();
                if ui.button("Restore the defaults").clicked() {
                    bindings.reset_gamepad();
                    is_changed = true;
                }
                is_done
            });
            if is_changed {
                notifications.report_failure(bindings.save());
            }
            is_done.inner
        });
    !modal.inner && !modal.should_close()
}

/// Two controls to a row. Returns whether anything was changed.
fn table(ui: &mut Ui, bindings: &mut Bindings, held: &[&str]) -> bool {
    let (mut is_changed, half) = (false, CONTROLS.len().div_ceil(2));
    Grid::new("controls")
        .striped(true)
        .spacing([12.0, 6.0])
        .show(ui, |ui| {
            for heading in ["Control", "Does", "With a camera"].repeat(2) {
                ui.colored_label(theme::FAINT, heading);
            }
            ui.end_row();
            for row in 0..half {
                for &(name, _) in CONTROLS.iter().skip(row).step_by(half) {
                    ui.colored_label(
                        if held.contains(&name) {
                            theme::ACCENT
                        } else {
                            theme::TEXT
                        },
                        name,
                    );
                    for (with_camera, unbound) in [(false, "Nothing"), (true, "The same")] {
                        let bound = bindings.bound_to(name, with_camera);
                        let text = bound
                            .map_or(RichText::new(unbound).color(theme::FAINT), |action| {
                                action.name().into()
                            });
                        ComboBox::from_id_salt((name, with_camera))
                            .width(130.0)
                            .height(360.0)
                            .selected_text(text)
                            .show_ui(ui, |ui| {
                                for (title, action) in [(unbound, None)]
                                    .into_iter()
                                    .chain(Action::all().map(|(name, action)| (name, Some(action))))
                                {
                                    if ui.selectable_label(action == bound, title).clicked() {
                                        bindings.bind(name, with_camera, action);
                                        is_changed = true;
                                    }
                                }
                            });
                    }
                }
                ui.end_row();
            }
        });
    is_changed
}
