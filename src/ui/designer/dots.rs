//! The dot editor, which enlarges one glyph, or the selected cells as they stand on the page.

use super::colours::shade;
use super::desk::Desk;
use super::widgets::paint_rows;
use crate::chips::upd6144::{Background, Cell, Font};
use crate::designer::selection::Place;
use crate::ui::theme;
use bevy_egui::egui::{
    Align2, Color32, CursorIcon, FontId, Painter, PointerButton, Pos2, Rect, Response, Sense,
    Stroke, Ui, Vec2, vec2,
};

const HINT: &str =
    "Select cells above, or pick a symbol. The left button draws, and the right one rubs out.";
const HINT_HEIGHT: f32 = 14.0;
const MARGIN: f32 = 8.0;
const DOTS_PER_CELL: Vec2 = vec2(Font::COLUMNS as f32, Font::ROWS as f32);
/// Lines are drawn between the dots only if a half-dot is larger than this.
const SMALLEST_RULED_HALF_DOT: f32 = 2.0;

/// The cells that are being edited, and where they are in the window.
struct Grid {
    rows: Vec<Vec<Cell>>,
    rect: Rect,
    /// The side of a half-dot, which is a whole number of points.
    half_dot: f32,
}

pub fn show(ui: &mut Ui, desk: &mut Desk, room: Rect) {
    ui.painter().text(
        room.center_bottom(),
        Align2::CENTER_BOTTOM,
        HINT,
        FontId::proportional(12.0),
        theme::FAINT,
    );
    let room = room.with_max_y(room.bottom() - HINT_HEIGHT).shrink(MARGIN);
    let grid = Grid::fit(edited_cells(desk), room);

    // A fringe reaches half a dot beyond its cell.
    let painter = ui.painter_at(grid.rect.expand(grid.half_dot));
    paint_background(&painter, &grid, desk);
    paint_glyphs(&painter, &grid, desk);
    paint_rules(&painter, &grid);

    let response = ui
        .interact(grid.rect, ui.id().with("dots"), Sense::CLICK | Sense::DRAG)
        .on_hover_cursor(CursorIcon::Crosshair);
    follow_pointer(ui, desk, &response, &grid);
}

fn edited_cells(desk: &Desk) -> Vec<Vec<Cell>> {
    let editor = &desk.editor;
    if let Some(code) = desk.glyph {
        return vec![vec![Cell { code, ..editor.pen }]];
    }
    let shown = editor.page().cells(&editor.design().font);
    let selected_part = |line: usize| shown[line][editor.selection.columns()].to_vec();
    editor.selection.lines().map(selected_part).collect()
}

impl Grid {
    /// Makes the cells as large as they fit, in the middle of `room`.
    fn fit(rows: Vec<Vec<Cell>>, room: Rect) -> Self {
        let dots = DOTS_PER_CELL * vec2(rows[0].len() as f32, rows.len() as f32);
        let half_dot = (room.size() / dots / 2.0).min_elem().floor().max(1.0);
        let size = dots * 2.0 * half_dot;
        Self {
            rows,
            rect: Rect::from_min_size((room.center() - size / 2.0).round(), size),
            half_dot,
        }
    }

    /// The side of a dot.
    fn dot(&self) -> f32 {
        2.0 * self.half_dot
    }

    /// Each cell, after its top left corner.
    fn placed_cells(&self) -> Vec<(Pos2, Cell)> {
        let mut placed = Vec::new();
        for (y, row) in self.rows.iter().enumerate() {
            for (x, &cell) in row.iter().enumerate() {
                let offset = vec2(x as f32, y as f32) * DOTS_PER_CELL * self.dot();
                placed.push((self.rect.min + offset, cell));
            }
        }
        placed
    }

    /// The stroke of the line that comes before a dot, if it has one. A cell's edge always does.
    fn rule(&self, dot: usize, dots_per_cell: usize) -> Option<Stroke> {
        if dot.is_multiple_of(dots_per_cell) {
            Some(Stroke::new(1.0, theme::ACCENT))
        } else if self.half_dot > SMALLEST_RULED_HALF_DOT {
            Some(Stroke::new(1.0, Color32::GRAY.gamma_multiply(0.7)))
        } else {
            None
        }
    }
}

fn paint_background(painter: &Painter, grid: &Grid, desk: &Desk) {
    let page = desk.editor.page();
    let fill = if page.has_filled_background() {
        shade(desk, page.background_colour)
    } else {
        Color32::from_gray(76)
    };
    painter.rect_filled(grid.rect, 0.0, fill);
    if page.background != Background::Fringe {
        return;
    }
    let font = &desk.editor.design().font;
    for (corner, cell) in grid.placed_cells() {
        let fringe = (0..2 * Font::ROWS).map(|row| font.fringe(cell.code, page.smoothing, row));
        let corner = corner - vec2(grid.half_dot, 0.0);
        paint_rows(painter, corner, grid.half_dot, fringe, Color32::BLACK);
    }
}

fn paint_glyphs(painter: &Painter, grid: &Grid, desk: &Desk) {
    let font = &desk.editor.design().font;
    for (corner, cell) in grid.placed_cells() {
        let ink = shade(desk, cell.colour);
        // What smoothing adds is fainter, so that the dots themselves stand out from it.
        let faint_ink = ink.lerp_to_gamma(Color32::GRAY, 0.45);
        let smoothed = *font.glyph(cell.code, desk.editor.page().smoothing);
        let plain = *font.glyph(cell.code, false);
        paint_rows(painter, corner, grid.half_dot, smoothed, faint_ink);
        paint_rows(painter, corner, grid.half_dot, plain, ink);
    }
}

fn paint_rules(painter: &Painter, grid: &Grid) {
    let rect = grid.rect;
    for column in 0..=grid.rows[0].len() * Font::COLUMNS {
        if let Some(stroke) = grid.rule(column, Font::COLUMNS) {
            let x = rect.left() + column as f32 * grid.dot();
            painter.vline(x, rect.y_range(), stroke);
        }
    }
    for row in 0..=grid.rows.len() * Font::ROWS {
        if let Some(stroke) = grid.rule(row, Font::ROWS) {
            let y = rect.top() + row as f32 * grid.dot();
            painter.hline(rect.x_range(), y, stroke);
        }
    }
}

/// Draws every dot that the pointer has crossed in this frame, so that a quick stroke has no gaps.
fn follow_pointer(ui: &Ui, desk: &mut Desk, response: &Response, grid: &Grid) {
    let Some(to) = response.interact_pointer_pos() else {
        return;
    };
    let from = if response.drag_started() {
        ui.input(|input| input.pointer.press_origin()).unwrap_or(to)
    } else {
        to - response.drag_delta()
    };
    let rubs_out = ui.input(|input| input.pointer.secondary_down())
        || response.secondary_clicked()
        || response.drag_stopped_by(PointerButton::Secondary);

    // A point exactly on the right or bottom edge would be in a dot beyond the grid.
    let inside = grid.rect.shrink(0.1);
    let steps = (from.distance(to) / grid.half_dot) as usize + 1;
    for step in 0..=steps {
        let point = from.lerp(to, step as f32 / steps as f32);
        if inside.contains(point) {
            let dot = (point - grid.rect.min) / grid.dot();
            set_dot(desk, dot.x as usize, dot.y as usize, !rubs_out);
        }
    }
}

/// `x` and `y` count dots from the grid's top left corner.
fn set_dot(desk: &mut Desk, x: usize, y: usize, is_lit: bool) {
    let dot = [x % Font::COLUMNS, y % Font::ROWS];
    if let Some(code) = desk.glyph {
        desk.attempt(|editor| editor.paint_glyph(code, dot, is_lit));
        return;
    }
    let corner = desk.editor.selection.corner();
    let place = Place {
        line: corner.line + y / Font::ROWS,
        column: corner.column + x / Font::COLUMNS,
    };
    desk.attempt(|editor| editor.paint(place, dot, is_lit));
}
