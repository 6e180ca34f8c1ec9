//! Lays the designer's panels out in the window.

use super::desk::{Desk, Mode};
use super::stage::Motion;
use super::widgets::compact;
use super::{
    canvas, dialog, dots, findings, keys, menus, settings, tools, triggers, trying, view_bar,
};
use crate::ui::panels::Panels;
use crate::ui::theme::{self, frame};
use bevy_egui::egui::style::ScrollStyle;
use bevy_egui::egui::{CentralPanel, Panel, Rect, ScrollArea, Ui, pos2};

/// The side panels are as wide as their contents need, whatever the size of the window.
const SETTINGS_WIDTH: f32 = 240.0;
const TOOLS_WIDTH: f32 = 256.0;
const FINDINGS_HEIGHT: f32 = 86.0;
const FOOT_HEIGHT: f32 = 60.0;
const LEGEND_HEIGHT: f32 = 46.0;
/// In a strip that is narrower than this, a VTR's keys take a third line.
const NARROW_LEGEND_WIDTH: f32 = 640.0;
const NARROW_LEGEND_HEIGHT: f32 = 60.0;
/// The share of the middle that the picture keeps while the dot editor is open.
const PICTURE_SHARE_OVER_DOTS: f32 = 0.42;

/// Draws one frame of the designer, and acts on what the user has done.
pub fn show(ui: &mut Ui, desk: &mut Desk, panels: &mut Panels) {
    keys::obey(ui, desk, panels.controller);
    desk.review.refresh(desk.editor.design());
    Panel::top("design menus")
        .frame(frame(6))
        .show(ui, |ui| menus::show(ui, desk, panels.controller));

    let left = Panel::left("design settings").exact_size(SETTINGS_WIDTH);
    side_panel(ui, left, |ui| settings::show(ui, desk));
    if desk.mode != Mode::Triggers {
        let right = Panel::right("design tools").exact_size(TOOLS_WIDTH);
        side_panel(ui, right, |ui| tools::show(ui, desk));
    }

    // The panels above may have edited the design, and those below show the result.
    desk.review.refresh(desk.editor.design());
    let motion = if desk.shows_trial() || desk.mode == Mode::Triggers {
        Motion::Still
    } else {
        Motion::Moving
    };
    desk.stage
        .refresh(&desk.editor, desk.overscan_percent, motion);
    match desk.mode {
        Mode::Triggers => middle(ui, |ui| triggers::show(ui, desk)),
        _ if desk.shows_trial() => show_trial(ui, desk, panels),
        _ => show_preview(ui, desk),
    }

    dialog::show(ui.ctx(), desk, panels.controller);
    settle_edits(ui, desk);
    let notifications = &mut panels.controller.notifications;
    notifications.extend(desk.notifications.drain(..));
}

/// The strip between the side panels that is just above the findings.
pub fn foot_of_the_picture(window: Rect) -> Rect {
    let bottom = window.bottom() - FINDINGS_HEIGHT;
    Rect::from_min_max(
        pos2(window.left() + SETTINGS_WIDTH, bottom - FOOT_HEIGHT),
        pos2(window.right() - TOOLS_WIDTH, bottom),
    )
}

/// What is too long for a side panel scrolls, with a bar that is always seen.
fn side_panel(ui: &mut Ui, panel: Panel, contents: impl FnOnce(&mut Ui)) {
    panel.frame(frame(4)).resizable(false).show(ui, |ui| {
        compact(ui);
        ui.spacing_mut().scroll = ScrollStyle::solid();
        ScrollArea::vertical().auto_shrink(false).show(ui, contents);
    });
}

fn middle(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let frame = frame(8).fill(theme::ROOM);
    CentralPanel::default().frame(frame).show(ui, contents);
}

fn strip(ui: &mut Ui, height: f32, contents: impl FnOnce(&mut Ui)) {
    Panel::bottom("design strip")
        .frame(frame(6))
        .resizable(false)
        .exact_size(height)
        .show(ui, contents);
}

fn show_preview(ui: &mut Ui, desk: &mut Desk) {
    Panel::top("design views")
        .frame(frame(5))
        .show(ui, |ui| view_bar::show(ui, desk));
    strip(ui, FINDINGS_HEIGHT, |ui| findings::show(ui, desk));
    middle(ui, |ui| {
        let room = ui.available_rect_before_wrap();
        if desk.mode == Mode::DrawGlyphs {
            let (upper, lower) = room.split_top_bottom_at_fraction(PICTURE_SHARE_OVER_DOTS);
            dots::show(ui, desk, lower);
            canvas::show(ui, desk, upper);
        } else {
            canvas::show(ui, desk, room);
        }
    });
}

fn show_trial(ui: &mut Ui, desk: &mut Desk, panels: &mut Panels) {
    Panel::top("design trial")
        .frame(frame(5))
        .show(ui, |ui| trying::bar(ui, desk));
    let legend_height = if ui.available_width() < NARROW_LEGEND_WIDTH {
        NARROW_LEGEND_HEIGHT
    } else {
        LEGEND_HEIGHT
    };
    strip(ui, legend_height, |ui| {
        trying::legend(ui, desk, panels.bindings)
    });
    middle(ui, |ui| trying::show(ui, desk, panels));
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

#[cfg(test)]
mod tests {
    use super::super::desk::{SettingsTab, ToolsTab};
    use super::*;
    use crate::designer::selection::Place;
    use crate::scene::files::{built_in, built_in_overlays};
    use bevy_egui::egui::{Context, RawInput, UiBuilder};

    /// What a panel's margins and its scroll bar take from its width.
    const TRIM: f32 = 32.0;
    const NARROWEST_WINDOW: f32 = 1024.0;

    #[track_caller]
    fn assert_fits(context: &Context, width: f32, mut contents: impl FnMut(&mut Ui)) {
        let room = Rect::from_min_max(pos2(0.0, 0.0), pos2(width - TRIM, 2000.0));
        let mut needed = 0.0;
        let _ = context.run_ui(RawInput::default(), |ui| {
            ui.scope_builder(UiBuilder::new().max_rect(room), |ui| {
                compact(ui);
                contents(ui);
                needed = ui.min_rect().width();
            });
        });
        assert!(needed <= room.width() + 0.5, "{needed} in {}", room.width());
    }

    /// The start of each line and of each field.
    fn places(desk: &Desk) -> Vec<Place> {
        let page = desk.editor.page();
        let lines = (0..page.lines.len()).map(|line| Place::new(line, 0));
        let fields = page
            .fields
            .iter()
            .map(|field| Place::new(field.line, field.column));
        lines.chain(fields).collect()
    }

    #[test]
    fn no_panel_is_too_narrow_for_an_example_and_looking_changes_nothing() {
        let context = Context::default();
        theme::apply(&context);
        for file in built_in_overlays() {
            let desk = &mut Desk::open(&built_in(file), None).unwrap();
            let design = desk.editor.design().clone();
            let middle = NARROWEST_WINDOW - SETTINGS_WIDTH;
            assert_fits(&context, middle, |ui| triggers::show(ui, desk));
            for page in 0..design.pages.len() {
                desk.editor.selection.page = page;
                for tab in [
                    SettingsTab::Page,
                    SettingsTab::Design,
                    SettingsTab::Variables,
                ] {
                    desk.settings_tab = tab;
                    assert_fits(&context, SETTINGS_WIDTH, |ui| settings::show(ui, desk));
                }
                for place in places(desk) {
                    desk.editor.select(place);
                    for tab in [
                        ToolsTab::Symbols,
                        ToolsTab::Field,
                        ToolsTab::Line,
                        ToolsTab::Menu,
                    ] {
                        desk.tools_tab = tab;
                        assert_fits(&context, TOOLS_WIDTH, |ui| tools::show(ui, desk));
                    }
                }
            }
            assert!(*desk.editor.design() == design, "{file}");
        }
    }
}
