//! Stands a scene's tubes side by side, with the remote beside them, and lets the mouse act on them.

use super::bindings::Action;
use super::cabinet::{self, Housing, Placement};
use super::input::Request;
use super::instruments::PickedCell;
use super::panels::Panels;
use super::remote;
use super::theme::{self, GAP};
use crate::devices::remote::Key;
use crate::machine::parts;
use crate::machine::parts::camera;
use crate::machine::parts::keyers;
use crate::machine::parts::tube;
use crate::machine::tools::displays;
use crate::scene::scenario;
use bevy_egui::egui::{
    CursorIcon, Pos2, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2, pos2, vec2,
};

/// The tube that has this name is a television. Any other is a monitor.
const TELEVISION: &str = "screen";
/// A monitor's height, as a fraction of that of a television beside it.
const MONITOR_SCALE: f32 = 0.56;
/// More tubes than this would be too small to see.
const MOST_TUBES: usize = 4;
/// The keys of a remote that was any narrower could not be read.
const NARROWEST_REMOTE: f32 = 84.0;
/// The most of the room's width that the remote takes, beside one tube and beside several.
const REMOTE_SHARE_WITH_ONE_TUBE: f32 = 0.17;
const REMOTE_SHARE_WITH_MORE_TUBES: f32 = 0.11;
/// The remote and its margins, in widths of the remote.
const REMOTE_WITH_MARGINS: f32 = 1.12;

/// Draws the fronts of the cabinets and the remote, and returns where the tubes go.
pub fn draw(
    ui: &mut Ui,
    room: Rect,
    panels: &mut Panels,
    key_under_pointer: &mut Option<Key>,
) -> Vec<Placement> {
    let is_bare = panels.view.full_screen || panels.controller.settings.is_debugging;
    let sets = sets_on_show(panels, is_bare);
    let remote_width = remote_width(panels, room, sets.len());
    let mut shelf = room;
    if let Some(width) = remote_width {
        shelf.max.x -= REMOTE_WITH_MARGINS * width;
    }
    let placements = arrange(sets, shelf, ui.ctx().zoom_factor());

    if let Some(width) = remote_width {
        let last_cabinet = placements.last().map(|placement| placement.cabinet);
        let left = last_cabinet.map_or(room.left(), |cabinet| cabinet.right());
        let centre = pos2((left + room.right() + GAP) / 2.0, room.center().y);
        let body = Rect::from_center_size(centre, vec2(width, width / remote::ASPECT));
        remote::draw(ui, body, panels, key_under_pointer);
    }
    for placement in &placements {
        cabinet::draw_front(ui, placement, &panels.controller.machine);
        follow_pointer(ui, placement, panels);
    }
    placements
}

/// How wide the remote is, if it is shown.
fn remote_width(panels: &Panels, room: Rect, tubes: usize) -> Option<f32> {
    let view = panels.view;
    if !view.show_remote
        || view.full_screen
        || !parts::remote::is_present(&panels.controller.machine)
    {
        return None;
    }
    let share = if tubes > 1 {
        REMOTE_SHARE_WITH_MORE_TUBES
    } else {
        REMOTE_SHARE_WITH_ONE_TUBE
    };
    let width = (room.height() * remote::ASPECT).min(share * room.width());
    if width < NARROWEST_REMOTE {
        return None;
    }
    Some(width)
}

/// A tube in its housing.
struct Set {
    name: String,
    housing: Housing,
    /// Its size in relation to the other sets.
    size: Vec2,
}

/// The sets from left to right. A television goes last.
fn sets_on_show(panels: &Panels, is_bare: bool) -> Vec<Set> {
    let mut names = tube::names(&panels.controller.machine);
    names.truncate(MOST_TUBES);
    let has_television = names.first().is_some_and(|name| *name == TELEVISION);
    if has_television {
        names.rotate_left(1);
    }
    let mut sets = Vec::new();
    for name in names {
        let housing = match name {
            _ if is_bare => Housing::Bare,
            TELEVISION => Housing::Television,
            _ => Housing::Monitor,
        };
        let is_small = has_television && name != TELEVISION;
        let scale = if is_small { MONITOR_SCALE } else { 1.0 };
        sets.push(Set {
            name: name.into(),
            housing,
            size: housing.size() * scale,
        });
    }
    sets
}

/// Stands the sets on one shelf, as large as they fit.
fn arrange(sets: Vec<Set>, room: Rect, zoom: f32) -> Vec<Placement> {
    let mut total = Vec2::ZERO;
    for set in &sets {
        total.x += set.size.x;
        total.y = total.y.max(set.size.y);
    }
    let gaps = vec2(GAP * (sets.len() as f32 - 1.0), 0.0);
    let unit = ((room.size() - gaps) / total).min_elem().max(1.0);
    let mut corner = Rect::from_center_size(room.center(), total * unit + gaps).left_bottom();

    let mut placements = Vec::new();
    for set in sets {
        let cabinet = Rect::from_two_pos(corner, corner + vec2(set.size.x, -set.size.y) * unit);
        corner.x = cabinet.right() + GAP;
        placements.push(Placement::new(set.housing, set.name, cabinet, zoom));
    }
    placements
}

/// A click picks a character, a double click fills the screen, and a drag pulls the camera's subject along.
fn follow_pointer(ui: &Ui, placement: &Placement, panels: &mut Panels) {
    let id = ui.id().with(&placement.name);
    let response = ui.interact(placement.tube, id, Sense::CLICK | Sense::DRAG);
    if response.double_clicked() {
        panels.requests.push(Request::start(Action::FullScreen));
    }
    if panels.controller.settings.is_debugging {
        outline_picked(ui, placement, panels);
    }
    if response.clicked()
        && let Some(pointer) = response.interact_pointer_pos()
    {
        pick(placement, panels, pointer);
    }
    drag_subject(response, placement, panels);
}

/// A character cell of a display, and where a tube shows it.
struct CellOnTube {
    cell: PickedCell,
    area: Rect,
    is_blank: bool,
}

fn cells_on(placement: &Placement, panels: &Panels) -> Vec<CellOnTube> {
    let machine = &panels.controller.machine;
    let point = |pixel| placement.point(pixel, panels.view.crt_glass);
    let mut cells = Vec::new();
    for keyer in keyers::feeding(machine, &placement.name) {
        let Some(mapping) = keyer.mapping else {
            continue;
        };
        let display = match displays::find(machine, Some(keyer.display)) {
            Ok(display) if display.is_shown() => display,
            _ => continue,
        };
        for (line, row) in displays::cells(display).into_iter().enumerate() {
            for (column, cell) in row.into_iter().enumerate() {
                // A cell may have no place in the overlay.
                if cell.scans.is_empty() {
                    continue;
                }
                let edges = [
                    cell.dots.start,
                    cell.scans.start,
                    cell.dots.end,
                    cell.scans.end,
                ];
                let [left, top, right, bottom] = mapping.place(edges);
                cells.push(CellOnTube {
                    cell: PickedCell {
                        display: keyer.display.to_owned(),
                        line,
                        column,
                    },
                    area: Rect::from_min_max(point([left, top]), point([right, bottom])),
                    is_blank: cell.is_clear,
                });
            }
        }
    }
    cells
}

fn outline_picked(ui: &Ui, placement: &Placement, panels: &Panels) {
    let Some(picked) = &panels.controller.instruments.picked else {
        return;
    };
    let stroke = Stroke::new(1.5, theme::ACCENT);
    for shown in cells_on(placement, panels) {
        if shown.cell == *picked {
            let painter = ui.painter_at(placement.tube);
            painter.rect_stroke(shown.area, 2.0, stroke, StrokeKind::Outside);
        }
    }
}

fn pick(placement: &Placement, panels: &mut Panels, pointer: Pos2) {
    let is_hit = |shown: &CellOnTube| shown.area.contains(pointer) && !shown.is_blank;
    let Some(CellOnTube { cell, .. }) = cells_on(placement, panels).into_iter().find(is_hit) else {
        return;
    };
    let controller = &mut *panels.controller;
    if !controller.settings.is_debugging && !panels.view.full_screen {
        controller.notifications.inform(format!(
            "Line {}, column {}. Debug shows which line of the firmware wrote it.",
            cell.line, cell.column
        ));
    }
    controller.instruments.picked = Some(cell);
}

fn drag_subject(response: Response, placement: &Placement, panels: &mut Panels) {
    let Ok(camera) = camera::first(&panels.controller.machine) else {
        return;
    };
    let response = response.on_hover_cursor(CursorIcon::Grab);
    let moved = response.drag_delta() / placement.tube.height() / camera.optics.magnification();
    if moved != Vec2::ZERO {
        let [x, y] = camera.reachable_aim();
        panels.controller.input(scenario::Action::Aim {
            x: x - moved.x,
            y: y - moved.y,
        });
    }
}
