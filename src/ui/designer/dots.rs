//! The dot editor: one glyph, or the selected cells as they stand together on the page.

use super::Desk;
use super::widgets::paint_rows;
use crate::chips::upd6144::{Background, Cell, Font};
use crate::ui::theme;
use bevy_egui::egui::{
    Align2, Color32, CursorIcon, FontId, PointerButton, Rect, Sense, Stroke, Ui, Vec2, vec2,
};
use std::sync::Arc;

const CELL: Vec2 = vec2(Font::COLUMNS as f32, Font::ROWS as f32);
const HINT: &str =
    "Select cells above, or pick a symbol. The left button draws, and the right one rubs out.";

impl Desk {
    pub(super) fn dot_editor(&mut self, ui: &mut Ui, room: Rect) {
        let (page, font, selection) = (
            self.editor.page(),
            &self.editor.design().font,
            self.editor.selection,
        );
        let shown = page.cells(font);
        let cells: Vec<Vec<Cell>> = match self.glyph {
            Some(code) => vec![vec![Cell {
                code,
                ..self.editor.pen
            }]],
            None => selection
                .span(0)
                .map(|line| shown[line][selection.span(1)].to_vec())
                .collect(),
        };
        ui.painter().text(
            room.center_bottom(),
            Align2::CENTER_BOTTOM,
            HINT,
            FontId::proportional(12.0),
            theme::FAINT,
        );
        let (room, dots) = (
            room.with_max_y(room.bottom() - 14.0).shrink(8.0),
            CELL * vec2(cells[0].len() as f32, cells.len() as f32),
        );
        let half_dot = (room.size() / dots / 2.0).min_elem().floor().max(1.0);
        let size = dots * 2.0 * half_dot;
        let rect = Rect::from_min_size((room.center() - size / 2.0).round(), size);

        let painter = ui.painter_at(rect.expand(half_dot));
        let is_filled = matches!(page.background, Background::Square | Background::Solid);
        painter.rect_filled(
            rect,
            0.0,
            if is_filled {
                self.shade(page.background_colour)
            } else {
                Color32::from_gray(76)
            },
        );
        let placed = cells.iter().enumerate().flat_map(|(y, line)| {
            line.iter()
                .enumerate()
                .map(move |(x, cell)| (vec2(x as f32, y as f32), cell))
        });
        let placed = placed.map(|(place, cell)| (rect.min + place * CELL * 2.0 * half_dot, cell));
        for (corner, cell) in placed
            .clone()
            .filter(|_| page.background == Background::Fringe)
        {
            let fringe = (0..2 * Font::ROWS).map(|row| font.fringe(cell.code, page.smoothing, row));
            paint_rows(
                &painter,
                corner - vec2(half_dot, 0.0),
                half_dot,
                fringe,
                Color32::BLACK,
            );
        }
        for (corner, cell) in placed {
            // What smoothing adds is fainter, so that the dots themselves can be told.
            let ink = self.shade(cell.colour);
            paint_rows(
                &painter,
                corner,
                half_dot,
                *font.glyph(cell.code, page.smoothing),
                ink.lerp_to_gamma(Color32::GRAY, 0.45),
            );
            paint_rows(
                &painter,
                corner,
                half_dot,
                *font.glyph(cell.code, false),
                ink,
            );
        }
        for (axis, period) in [Font::COLUMNS, Font::ROWS].into_iter().enumerate() {
            for index in
                (0..=dots[axis] as usize).filter(|index| half_dot > 2.0 || index % period == 0)
            {
                let colour = if index % period == 0 {
                    theme::ACCENT
                } else {
                    Color32::GRAY.gamma_multiply(0.7)
                };
                let (at, stroke) = (
                    rect.min[axis] + index as f32 * 2.0 * half_dot,
                    Stroke::new(1.0, colour),
                );
                if axis == 0 {
                    painter.vline(at, rect.y_range(), stroke)
                } else {
                    painter.hline(rect.x_range(), at, stroke)
                };
            }
        }

        let response = ui
            .interact(rect, ui.id().with("dots"), Sense::CLICK | Sense::DRAG)
            .on_hover_cursor(CursorIcon::Crosshair);
        let Some(to) = response.interact_pointer_pos() else {
            return;
        };
        let rubs_out = ui.input(|input| input.pointer.secondary_down())
            || response.secondary_clicked()
            || response.drag_stopped_by(PointerButton::Secondary);
        // A quick stroke leaves no gaps.
        let from = if response.drag_started() {
            ui.input(|input| input.pointer.press_origin()).unwrap_or(to)
        } else {
            to - response.drag_delta()
        };
        let steps = (from.distance(to) / half_dot) as usize + 1;
        for point in (0..=steps)
            .map(|step| from.lerp(to, step as f32 / steps as f32))
            .filter(|&point| rect.shrink(0.1).contains(point))
        {
            let dot = (point - rect.min) / (2.0 * half_dot);
            self.draw_dot([dot.x as usize, dot.y as usize], !rubs_out);
        }
    }

    fn draw_dot(&mut self, [x, y]: [usize; 2], is_lit: bool) {
        let ([top, left], dot, glyph) = (
            self.editor.selection.corner(),
            [x % Font::COLUMNS, y % Font::ROWS],
            self.glyph,
        );
        self.attempt(|editor| match glyph {
            Some(code) => editor.edit(|design, _| {
                Arc::make_mut(&mut design.font).set_dot(code, dot, is_lit);
                Ok(())
            }),
            None => editor.paint(
                [top + y / Font::ROWS, left + x / Font::COLUMNS],
                dot,
                is_lit,
            ),
        });
    }
}
