//! The pictures, what is drawn over them, and what the mouse does on them.

use super::{Desk, Mode};
use crate::chips::upd6144::{COLUMNS, LINES};
use crate::designer::editor::{Place, Selection};
use crate::designer::judge::{self, ACTION_SAFE, Flaw, TITLE_SAFE};
use crate::scene::rig::View;
use crate::ui::theme;
use bevy_egui::egui::{
    Align2, Color32, CursorIcon, FontId, Painter, PointerButton, Pos2, Rect, Response, Sense,
    Shape, Stroke, StrokeKind, Ui, Vec2, pos2, vec2,
};

const GAP: f32 = 8.0;
const CAPTION: f32 = 18.0;

#[derive(Clone, Copy)]
pub enum Drag {
    Selecting,
    /// What is selected, from the cell where it was picked up to the one under the pointer.
    Carrying {
        from: Place,
        to: Place,
    },
    Page {
        pointer: Pos2,
        position: [u8; 2],
    },
}

/// Where one view is in the window.
struct Frame {
    rect: Rect,
    /// Points for each of the picture's pixels.
    scale: Vec2,
    cells: [[Rect; COLUMNS]; LINES],
    /// One step of the page's position.
    step: Vec2,
}

impl Frame {
    fn place(&self, [left, top, right, bottom]: [f32; 4]) -> Rect {
        Rect::from_min_max(
            self.rect.min + vec2(left, top) * self.scale,
            self.rect.min + vec2(right, bottom) * self.scale,
        )
    }

    fn nearest(&self, pointer: Pos2) -> Place {
        let line = self
            .cells
            .iter()
            .position(|line| pointer.y < line[0].bottom())
            .unwrap_or(LINES - 1);
        [
            line,
            self.cells[line]
                .iter()
                .position(|cell| pointer.x < cell.right())
                .unwrap_or(COLUMNS - 1),
        ]
    }

    /// A rectangle for each line, since their sizes differ.
    fn outline(&self, selection: Selection) -> impl Iterator<Item = Rect> {
        let (first, last) = selection.span(1).into_inner();
        selection
            .span(0)
            .map(move |line| self.cells[line][first].union(self.cells[line][last]))
    }
}

impl Desk {
    /// Tiles the views, as large as they fit.
    pub(super) fn pictures(&mut self, ui: &mut Ui, room: Rect) {
        if let Some(Err(error)) = &self.stage.preview {
            ui.colored_label(theme::ALARM, error.to_string());
        }
        let (views, caption) = (
            self.stage.views.clone(),
            if self.stage.is_side_by_side {
                CAPTION
            } else {
                0.0
            },
        );
        let width_for = |across: usize| {
            let tile = (room.size() + Vec2::splat(GAP))
                / vec2(across as f32, views.len().div_ceil(across) as f32);
            (tile.x - GAP)
                .min((tile.y - GAP - caption) * 4.0 / 3.0)
                .max(1.0)
        };
        let Some(across) = (1..=views.len()).max_by(|&a, &b| width_for(a).total_cmp(&width_for(b)))
        else {
            return;
        };
        let size = width_for(across) * vec2(1.0, 0.75);
        let pitch = size + vec2(GAP, GAP + caption);
        let whole =
            pitch * vec2(across as f32, views.len().div_ceil(across) as f32) - Vec2::splat(GAP);
        for (index, &view) in views.iter().enumerate() {
            let corner = room.center() - whole / 2.0
                + pitch * vec2((index % across) as f32, (index / across) as f32);
            let rect = Rect::from_min_size(corner.round(), size.round());
            if self.stage.is_side_by_side {
                let font = FontId::proportional(12.0);
                ui.painter().text(
                    rect.left_bottom() + vec2(0.0, 2.0),
                    Align2::LEFT_TOP,
                    view.title(),
                    font,
                    theme::FAINT,
                );
            }
            self.picture(ui, view, rect);
        }
    }

    fn picture(&mut self, ui: &Ui, view: View, rect: Rect) {
        let (Some(preview), Some(texture)) =
            (self.stage.preview(), self.stage.textures[view as usize])
        else {
            return;
        };
        let mut frame = Frame {
            rect,
            scale: rect.size() / texture.size,
            cells: [[rect; _]; _],
            step: Vec2::ZERO,
        };
        frame.cells = preview
            .cells(view)
            .map(|line| line.map(|cell| frame.place(cell)));
        let options = preview.chip().options();
        let step = [
            0,
            0,
            options.assumed.h_step.into(),
            if options.double_speed { 18 } else { 9 },
        ];
        frame.step = frame.place(preview.mapping(view).place(step)).size();

        let painter = ui.painter_at(rect);
        if view == View::Pins {
            chequer(&painter, rect);
        }
        painter.image(
            texture.id,
            rect,
            Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
            Color32::WHITE,
        );
        let response = ui.interact(rect, ui.id().with(view.title()), Sense::CLICK | Sense::DRAG);
        if self.shows_guides && view != View::Pins {
            self.guides(&painter, &frame);
        }
        if !self.stage.is_side_by_side || response.hovered() || view == self.stage.view {
            self.marks(&painter, &frame);
        }
        self.follow_pointer(ui, &response, &frame);
    }

    fn guides(&self, painter: &Painter, frame: &Frame) {
        let seen = frame.place(judge::area(1.0 - f32::from(self.overscan_percent) / 100.0));
        let (whole, shade) = (frame.rect, Color32::from_black_alpha(190));
        let (above, below) = (
            whole.with_max_y(seen.top()),
            whole.with_min_y(seen.bottom()),
        );
        let middle = Rect::from_x_y_ranges(whole.x_range(), seen.y_range());
        for lost in [
            above,
            below,
            middle.with_max_x(seen.left()),
            middle.with_min_x(seen.right()),
        ] {
            painter.rect_filled(lost, 0.0, shade);
        }
        for (share, name) in [(ACTION_SAFE, "action safe"), (TITLE_SAFE, "title safe")] {
            let (area, colour) = (
                frame.place(judge::area(share)),
                Color32::from_white_alpha(200),
            );
            painter.rect_stroke(
                area,
                0.0,
                Stroke::new(1.0, Color32::from_black_alpha(120)),
                StrokeKind::Middle,
            );
            let corners = [
                area.left_top(),
                area.right_top(),
                area.right_bottom(),
                area.left_bottom(),
                area.left_top(),
            ];
            painter.extend(Shape::dashed_line(
                &corners,
                Stroke::new(1.0, colour),
                4.0,
                4.0,
            ));
            if whole.width() > 400.0 {
                painter.text(
                    area.right_bottom() - vec2(4.0, 2.0),
                    Align2::RIGHT_BOTTOM,
                    name,
                    FontId::proportional(11.0),
                    colour,
                );
            }
        }
    }

    /// The cells, the live fields, the flaws and the selection.
    fn marks(&self, painter: &Painter, frame: &Frame) {
        let outline = |rect, width, colour| {
            _ = painter.rect_stroke(rect, 1.0, Stroke::new(width, colour), StrokeKind::Middle)
        };
        if self.shows_guides || self.mode == Mode::MovePage {
            for cell in frame.cells.as_flattened() {
                for corner in [cell.left_top(), cell.right_bottom()] {
                    painter.rect_filled(
                        Rect::from_center_size(corner.round(), Vec2::splat(2.0)),
                        0.0,
                        Color32::from_white_alpha(90),
                    );
                }
            }
            for field in &self.editor.page().fields {
                let cells = &frame.cells[field.line][field.columns()];
                outline(
                    cells[0].union(cells[cells.len() - 1]).shrink(1.0),
                    1.0,
                    theme::LINK,
                );
            }
            for finding in &self.stage.findings {
                let cell = frame.cells[finding.line][finding.column];
                let colour = if finding.flaw == Flaw::Cropped {
                    theme::ALARM
                } else {
                    theme::FLAG
                };
                painter.rect_filled(
                    cell.with_min_y(cell.bottom() - 3.0).shrink2(vec2(1.0, 0.0)),
                    0.0,
                    colour,
                );
            }
        }
        let mut selection = self.editor.selection;
        if let Some(Drag::Carrying { from, to }) = self.drag {
            for place in [&mut selection.anchor, &mut selection.cursor] {
                *place = [(0, LINES), (1, COLUMNS)].map(|(axis, size)| {
                    (place[axis] + to[axis])
                        .saturating_sub(from[axis])
                        .min(size - 1)
                });
            }
        }
        for rect in frame
            .outline(selection)
            .filter(|_| self.mode != Mode::MovePage)
        {
            outline(rect, 5.0, Color32::from_black_alpha(230));
            outline(rect, 2.0, theme::ACCENT);
        }
    }

    fn follow_pointer(&mut self, ui: &Ui, response: &Response, frame: &Frame) {
        let hovered = response.hover_pos().map(|pointer| frame.nearest(pointer));
        let selection = self.editor.selection;
        let can_carry = |place| selection.contains(place) && selection.anchor != selection.cursor;
        if let Some(place) = hovered {
            ui.ctx()
                .set_cursor_icon(if self.mode == Mode::MovePage || can_carry(place) {
                    CursorIcon::Move
                } else {
                    CursorIcon::Text
                });
        }
        let Some(pointer) = response.interact_pointer_pos() else {
            return;
        };
        let (place, start) = (
            frame.nearest(pointer),
            ui.input(|input| input.pointer.press_origin())
                .unwrap_or(pointer),
        );
        self.glyph = None;
        if response.clicked() && self.mode != Mode::MovePage {
            if ui.input(|input| input.modifiers.shift) {
                self.editor.selection.cursor = place
            } else {
                self.editor.select(place)
            }
        } else if response.drag_started() {
            let (page, from) = (self.editor.page(), frame.nearest(start));
            self.drag = Some(
                if self.mode == Mode::MovePage || !response.drag_started_by(PointerButton::Primary)
                {
                    Drag::Page {
                        pointer: start,
                        position: [page.h, page.v],
                    }
                } else if can_carry(from) {
                    Drag::Carrying { from, to: from }
                } else if page.field_at(from[0], from[1]).is_some() {
                    self.editor.select(from);
                    Drag::Carrying { from, to: from }
                } else {
                    self.editor.select(from);
                    Drag::Selecting
                },
            );
        }
        match &mut self.drag {
            Some(Drag::Selecting) => self.editor.selection.cursor = place,
            Some(Drag::Carrying { to, .. }) => *to = place,
            &mut Some(Drag::Page {
                pointer: start,
                position: [h, v],
            }) => {
                let to = (vec2(h.into(), v.into()) + (pointer - start) / frame.step)
                    .round()
                    .clamp(vec2(1.0, 0.0), Vec2::splat(31.0));
                self.attempt(|editor| {
                    editor.edit_page(|page, _| (page.h, page.v) = ((to.x as u8).max(1), to.y as u8))
                });
            }
            None => {}
        }
        if let Some(Drag::Carrying { from, to }) = self.drag.take_if(|_| response.drag_stopped()) {
            self.attempt(|editor| {
                editor.shift([0, 1].map(|axis| to[axis] as isize - from[axis] as isize))
            });
        }
    }
}

fn chequer(painter: &Painter, rect: Rect) {
    const SIDE: f32 = 16.0;
    painter.rect_filled(rect, 0.0, Color32::from_gray(70));
    for y in 0..=(rect.height() / SIDE) as usize {
        for x in (y % 2..=(rect.width() / SIDE) as usize).step_by(2) {
            let square = Rect::from_min_size(
                rect.min + SIDE * vec2(x as f32, y as f32),
                Vec2::splat(SIDE),
            );
            painter.rect_filled(square, 0.0, Color32::from_gray(84));
        }
    }
}
