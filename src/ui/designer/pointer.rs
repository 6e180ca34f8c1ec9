//! What the mouse does on a picture: it selects cells, carries them, or moves the page.

use super::desk::{Desk, Drag, Mode, ToolsTab};
use super::placement::Placement;
use crate::designer::Page;
use crate::designer::selection::{Offset, Place};
use bevy_egui::egui::{CursorIcon, Event, PointerButton, Pos2, Response, Ui, Vec2, vec2};
use std::ops::RangeInclusive;

pub fn follow(ui: &Ui, desk: &mut Desk, response: &Response, placement: &Placement) {
    if let Some(pointer) = response.hover_pos() {
        let icon = cursor_icon(desk, placement.nearest_cell(pointer));
        ui.ctx().set_cursor_icon(icon);
    }
    let Some(pointer) = response.interact_pointer_pos() else {
        return;
    };
    let pointer = release_position(ui).unwrap_or(pointer);
    // Working on the page takes the dot editor back to the selected cells.
    desk.glyph = None;
    if response.clicked() && desk.mode != Mode::MovePage {
        click(ui, desk, placement.nearest_cell(pointer));
    } else if response.drag_started() {
        let pressed_at = ui.input(|input| input.pointer.press_origin());
        let drag = start_drag(desk, response, placement, pressed_at.unwrap_or(pointer));
        desk.drag = Some(drag);
    }
    continue_drag(desk, placement, pointer);
    if response.drag_stopped() {
        finish_drag(desk);
    }
}

/// Where a button was let go in this frame. In a slow frame, the pointer has since moved on.
fn release_position(ui: &Ui) -> Option<Pos2> {
    ui.input(|input| {
        input.events.iter().find_map(|event| match event {
            Event::PointerButton {
                pos,
                pressed: false,
                ..
            } => Some(*pos),
            _ => None,
        })
    })
}

fn cursor_icon(desk: &Desk, place: Place) -> CursorIcon {
    if desk.mode == Mode::MovePage || can_carry_selection(desk, place) {
        CursorIcon::Move
    } else {
        CursorIcon::Text
    }
}

/// A drag from a single selected cell starts a new selection instead.
fn can_carry_selection(desk: &Desk, place: Place) -> bool {
    let selection = desk.editor.selection;
    selection.contains(place) && !selection.is_one_cell()
}

fn click(ui: &Ui, desk: &mut Desk, place: Place) {
    if ui.input(|input| input.modifiers.shift) {
        desk.editor.selection.cursor = place;
    } else {
        desk.editor.select(place);
        if desk.editor.selected_field().is_some() {
            desk.tools_tab = ToolsTab::Field;
        }
    }
}

fn start_drag(desk: &mut Desk, response: &Response, placement: &Placement, pointer: Pos2) -> Drag {
    if desk.mode == Mode::MovePage || !response.drag_started_by(PointerButton::Primary) {
        let page = desk.editor.page();
        let position = vec2(page.h.into(), page.v.into());
        return Drag::Page { pointer, position };
    }
    let from = placement.nearest_cell(pointer);
    if can_carry_selection(desk, from) {
        return Drag::Carrying { from, to: from };
    }
    desk.editor.select(from);
    if desk.editor.page().field_at(from).is_some() {
        Drag::Carrying { from, to: from }
    } else {
        Drag::Selecting
    }
}

fn continue_drag(desk: &mut Desk, placement: &Placement, pointer: Pos2) {
    let to = placement.nearest_cell(pointer);
    match desk.drag {
        Some(Drag::Selecting) => desk.editor.selection.cursor = to,
        Some(Drag::Carrying { from, .. }) => desk.drag = Some(Drag::Carrying { from, to }),
        Some(Drag::Page {
            pointer: start,
            position,
        }) => move_page(desk, position + (pointer - start) / placement.position_step),
        None => {}
    }
}

fn move_page(desk: &mut Desk, position: Vec2) {
    desk.attempt(|editor| {
        editor.edit_page(|page, _| {
            page.h = nearest_in(Page::H_RANGE, position.x);
            page.v = nearest_in(Page::V_RANGE, position.y);
        })
    });
}

fn nearest_in(range: RangeInclusive<u8>, value: f32) -> u8 {
    (value.round() as u8).clamp(*range.start(), *range.end())
}

fn finish_drag(desk: &mut Desk) {
    if let Some(Drag::Carrying { from, to }) = desk.drag.take() {
        desk.attempt(|editor| editor.move_selection(Offset::between(from, to)));
    }
}
