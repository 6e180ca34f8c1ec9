//! Lays the designer's panels out in the window.

use super::desk::{Desk, Mode};
use super::widgets::compact;
use super::{canvas, dialog, dots, findings, keys, menus, settings, tools, view_bar};
use crate::ui::simulation::Controller;
use crate::ui::theme::{self, frame};
use bevy_egui::egui::{CentralPanel, Panel, ScrollArea, Ui};

/// Each side panel takes this share of the window's width, within the two limits.
const SIDE_SHARE: f32 = 0.2;
const NARROWEST_SIDE: f32 = 190.0;
const WIDEST_SIDE: f32 = 256.0;
/// The part of a side panel's width that its margins and scroll bar take.
const SIDE_TRIM: f32 = 22.0;
const FINDINGS_HEIGHT: f32 = 86.0;
/// The share of the middle that the picture keeps while the dot editor is open.
const PICTURE_SHARE_OVER_DOTS: f32 = 0.42;

/// Draws one frame of the designer, and acts on what the user has done.
pub fn show(ui: &mut Ui, desk: &mut Desk, controller: &mut Controller) {
    keys::obey(ui, desk, controller);
    Panel::top("design menus")
        .frame(frame(6))
        .show(ui, |ui| menus::show(ui, desk, controller));

    let width = (SIDE_SHARE * ui.available_width()).clamp(NARROWEST_SIDE, WIDEST_SIDE);
    let left = Panel::left("design settings");
    side_panel(ui, left, width, |ui| settings::show(ui, desk));
    let right = Panel::right("design tools");
    side_panel(ui, right, width, |ui| tools::show(ui, desk));

    // The panels above may have edited the design, and those below show the result.
    desk.stage.refresh(&desk.editor, desk.overscan_percent);
    Panel::top("design views")
        .frame(frame(5))
        .show(ui, |ui| view_bar::show(ui, desk));
    Panel::bottom("design findings")
        .frame(frame(6))
        .resizable(false)
        .exact_size(FINDINGS_HEIGHT)
        .show(ui, |ui| findings::show(ui, desk));
    CentralPanel::default()
        .frame(frame(8).fill(theme::ROOM))
        .show(ui, |ui| middle(ui, desk));

    dialog::show(ui.ctx(), desk, controller);
    settle_edits(ui, desk);
    controller
        .notifications
        .extend(desk.notifications.drain(..));
}

fn side_panel(ui: &mut Ui, panel: Panel, width: f32, contents: impl FnOnce(&mut Ui)) {
    let panel = panel.frame(frame(4)).resizable(false).exact_size(width);
    panel.show(ui, |ui| {
        compact(ui);
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(width - SIDE_TRIM);
            contents(ui);
        });
    });
}

fn middle(ui: &mut Ui, desk: &mut Desk) {
    let room = ui.available_rect_before_wrap();
    if desk.mode == Mode::DrawGlyphs {
        let (upper, lower) = room.split_top_bottom_at_fraction(PICTURE_SHARE_OVER_DOTS);
        dots::show(ui, desk, lower);
        canvas::show(ui, desk, upper);
    } else {
        canvas::show(ui, desk, room);
    }
}

/// Once no drag is in progress, ends the step to undo and writes the recovery file.
fn settle_edits(ui: &Ui, desk: &mut Desk) {
    if ui.input(|input| input.pointer.any_down()) {
        return;
    }
    // All that is typed into one text box is one step.
    if !ui.ctx().text_edit_focused() {
        desk.editor.end_gesture();
    }
    if !desk.has_quit {
        let saved = desk.store.autosave(desk.editor.design());
        desk.report(saved);
    }
}
