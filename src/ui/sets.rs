//! Stands a scene's tubes side by side, with the remote beside them, and lets the mouse act on them.

use super::bindings::Action;
use super::cabinet::{self, Housing, Placement};
use super::input::Request;
use super::layout::{GAP, Panels};
use super::{remote, theme};
use crate::chips::upd6144::{COLUMNS, DISPLAY_OFF};
use crate::devices::remote::Key;
use crate::scene::scenario;
use bevy_egui::egui::{CursorIcon, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, pos2, vec2};

/// Any narrower, and its keys could not be read.
const NARROWEST_REMOTE: f32 = 84.0;
/// A monitor's height, beside a television's.
const SMALL: f32 = 0.56;
/// More would be too small to see.
const MOST_TUBES: usize = 4;

pub fn draw(
    ui: &mut Ui,
    mut room: Rect,
    panels: &mut Panels,
    key_under_pointer: &mut Option<Key>,
) -> Vec<Placement> {
    let (view, right) = (panels.view, room.right());
    let names: Vec<String> = panels
        .session
        .machine
        .tube_names()
        .into_iter()
        .take(MOST_TUBES)
        .map(Into::into)
        .collect();
    let remote_width = (room.height() * remote::ASPECT)
        .min(if names.len() > 1 { 0.11 } else { 0.17 } * room.width());
    let with_remote = view.show_remote
        && !view.full_screen
        && panels.session.machine.has_remote()
        && remote_width >= NARROWEST_REMOTE;
    if with_remote {
        room.max.x -= 1.12 * remote_width;
    }
    let placements = arrange(
        names,
        room,
        view.full_screen || panels.session.preferences.is_debugging,
        ui.ctx().zoom_factor(),
    );
    if with_remote {
        let left = placements
            .iter()
            .map(|placement| placement.cabinet.right())
            .fold(room.left(), f32::max);
        let centre = pos2((left + right + GAP) / 2.0, room.center().y);
        let place =
            Rect::from_center_size(centre, vec2(remote_width, remote_width / remote::ASPECT));
        remote::draw(ui, place, panels, key_under_pointer);
    }
    for placement in &placements {
        cabinet::draw_front(ui, placement, &panels.session.machine);
        follow_pointer(ui, placement, panels);
    }
    placements
}

/// They stand on one shelf, as large as they fit. The tube called `screen` is a television, and goes last.
fn arrange(mut names: Vec<String>, room: Rect, is_bare: bool, zoom: f32) -> Vec<Placement> {
    let has_television = names.first().is_some_and(|name| name == "screen");
    names.rotate_left(usize::from(has_television));
    let build = |name: &String| match name.as_str() {
        "screen" => (
            if is_bare {
                Housing::Bare
            } else {
                Housing::Television
            },
            1.0,
        ),
        _ => (
            if is_bare {
                Housing::Bare
            } else {
                Housing::Monitor
            },
            if has_television { SMALL } else { 1.0 },
        ),
    };
    let sizes: Vec<_> = names
        .iter()
        .map(build)
        .map(|(housing, scale)| housing.size() * scale)
        .collect();
    let whole = sizes.iter().fold(vec2(0.0, 0.0), |whole, size| {
        vec2(whole.x + size.x, whole.y.max(size.y))
    });
    let gaps = vec2(GAP * (names.len() as f32 - 1.0), 0.0);
    let unit = ((room.size() - gaps) / whole).min_elem().max(1.0);
    let mut corner = Rect::from_center_size(room.center(), whole * unit + gaps).left_bottom();
    let place = |(name, size): (String, bevy_egui::egui::Vec2)| {
        let cabinet = Rect::from_two_pos(corner, corner + vec2(size.x, -size.y) * unit);
        corner.x = cabinet.right() + GAP;
        Placement::new(build(&name).0, name, cabinet, zoom)
    };
    names.into_iter().zip(sizes).map(place).collect()
}

/// A click picks a character. While the debugger is open, that is outlined.
fn pick(
    ui: &Ui,
    placement: &Placement,
    Panels { session, view, .. }: &mut Panels,
    click: Option<Pos2>,
) {
    if click.is_none() && !(session.preferences.is_debugging && session.picked.is_some()) {
        return;
    }
    let mut found = None;
    for (name, mapping) in session.machine.overlays_on(&placement.name) {
        let Some(display) = session
            .machine
            .osd(Some(name))
            .ok()
            .filter(|display| display.is_shown())
        else {
            continue;
        };
        for (line, column) in display
            .page()
            .layout(display.options())
            .flat_map(|line| (0..COLUMNS).map(move |column| (line, column)))
        {
            let [left, top, right, bottom] = mapping.place(line.cell(column));
            let corners =
                [[left, top], [right, bottom]].map(|pixel| placement.point(pixel, view.crt_glass));
            let (cell, key) = (
                Rect::from_min_max(corners[0], corners[1]),
                (name.to_owned(), line.index, column),
            );
            if session.preferences.is_debugging && session.picked.as_ref() == Some(&key) {
                ui.painter_at(placement.tube).rect_stroke(
                    cell,
                    2.0,
                    Stroke::new(1.5, theme::ACCENT),
                    StrokeKind::Outside,
                );
            }
            if click.is_some_and(|click| cell.contains(click))
                && display.page().cells[line.index][column].code != DISPLAY_OFF
            {
                found.get_or_insert(key);
            }
        }
    }
    if let Some((_, line, column)) = found
        .as_ref()
        .filter(|_| !session.preferences.is_debugging && !view.full_screen)
    {
        session.news.push(Ok(format!(
            "Line {line}, column {column}. Debug shows which line of the firmware wrote it."
        )));
    }
    session.picked = found.or(session.picked.take());
}

/// A double click fills the screen, and a drag pulls the camera's subject along.
fn follow_pointer(ui: &Ui, placement: &Placement, panels: &mut Panels) {
    let response = ui.interact(
        placement.tube,
        ui.id().with(&placement.name),
        Sense::CLICK | Sense::DRAG,
    );
    if response.double_clicked() {
        panels.requests.push(Request::start(Action::FullScreen));
    }
    pick(
        ui,
        placement,
        panels,
        response
            .interact_pointer_pos()
            .filter(|_| response.clicked()),
    );
    let Ok(camera) = panels.session.machine.camera() else {
        return;
    };
    let response = response.on_hover_cursor(CursorIcon::Grab);
    let moved = response.drag_delta() / placement.tube.height() / camera.optics.magnification();
    if moved != vec2(0.0, 0.0) {
        let [x, y] = camera.reachable_aim();
        panels.session.input(scenario::Action::Aim {
            x: x - moved.x,
            y: y - moved.y,
        });
    }
}
