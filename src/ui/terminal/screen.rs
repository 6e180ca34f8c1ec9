//! Draws a terminal's screen of text.

use crate::ui::theme;
use bevy_egui::egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2, vec2,
};
use std::num::NonZero;

const COLUMNS: u16 = 80;
const ROWS: u16 = 24;
const SCROLLBACK_ROWS: usize = 2000;

pub const PHOSPHOR: Color32 = Color32::from_rgb(150, 232, 168);
/// Black, red, green, yellow, blue, magenta, cyan and white.
const ANSI_COLOURS: [Color32; 8] = [
    Color32::from_rgb(40, 44, 52),
    Color32::from_rgb(236, 106, 94),
    Color32::from_rgb(120, 214, 130),
    Color32::from_rgb(232, 200, 100),
    Color32::from_rgb(104, 160, 244),
    Color32::from_rgb(210, 130, 230),
    Color32::from_rgb(96, 206, 220),
    Color32::from_rgb(214, 216, 222),
];
/// The space between the text and the screen's rim.
pub const MARGIN: f32 = 10.0;
/// A character cell's size in a font of size 1.
pub const CELL: Vec2 = vec2(0.602, 1.25);
/// The font is not made smaller than this to fit more rows. Rows go off the top instead.
const SMALLEST_FONT_FOR_ROWS: f32 = 13.0;
const SMALLEST_FONT: f32 = 4.0;

/// An empty screen, which interprets the bytes that it is given.
pub fn blank() -> vt100::Parser {
    let rows = const { NonZero::new(ROWS).unwrap() };
    let columns = const { NonZero::new(COLUMNS).unwrap() };
    vt100::Parser::new(rows, columns, SCROLLBACK_ROWS)
}

pub fn draw(ui: &Ui, rect: Rect, screen: &vt100::Screen, has_focus: bool) {
    let painter = ui.painter_at(rect);
    let rim = if has_focus {
        theme::ACCENT.gamma_multiply(0.5)
    } else {
        Color32::from_gray(44)
    };
    painter.rect(
        rect,
        6.0,
        theme::SCREEN,
        Stroke::new(1.0, rim),
        StrokeKind::Inside,
    );

    let (cursor_row, cursor_column) = screen.cursor_position();
    let grid = CellGrid::fit(rect.shrink(MARGIN), cursor_row);
    for row in grid.top_row..ROWS {
        for column in 0..COLUMNS {
            if let Some(cell) = screen.cell(row, column) {
                draw_cell(&painter, cell, grid.place(row, column), grid.font_size);
            }
        }
    }

    if !screen.hide_cursor() && screen.scrollback() == 0 {
        let place = grid.place(cursor_row, cursor_column.min(COLUMNS - 1));
        let fill = if has_focus {
            PHOSPHOR.gamma_multiply(0.7)
        } else {
            Color32::TRANSPARENT
        };
        let outline = Stroke::new(1.0, PHOSPHOR);
        painter.rect(place.shrink(0.5), 0.0, fill, outline, StrokeKind::Inside);
    }
}

/// Where the cells are in the window.
struct CellGrid {
    corner: Pos2,
    font_size: f32,
    /// The first row that is shown.
    top_row: u16,
}

impl CellGrid {
    /// Chooses the largest font that lets the whole screen fit. Where the rows do not all fit, the cursor's stays in view.
    fn fit(room: Rect, cursor_row: u16) -> Self {
        let fitting = room.size() / vec2(COLUMNS.into(), ROWS.into()) / CELL;
        let exact_size = fitting.x.min(fitting.y.max(SMALLEST_FONT_FOR_ROWS));
        let to_half_a_point = (exact_size * 2.0).floor() / 2.0;
        let font_size = to_half_a_point.max(SMALLEST_FONT);

        let visible_rows = (room.height() / (CELL.y * font_size)) as u16;
        Self {
            corner: room.min,
            font_size,
            top_row: (cursor_row + 1).saturating_sub(visible_rows.max(1)),
        }
    }

    fn place(&self, row: u16, column: u16) -> Rect {
        let size = CELL * self.font_size;
        let offset = vec2(column.into(), (row - self.top_row).into()) * size;
        Rect::from_min_size(self.corner + offset, size)
    }
}

/// Returns `None` for the terminal's default colour.
fn to_egui(colour: vt100::Color) -> Option<Color32> {
    match colour {
        vt100::Color::Default => None,
        vt100::Color::Idx(index) => Some(ANSI_COLOURS[usize::from(index) % ANSI_COLOURS.len()]),
        vt100::Color::Rgb(red, green, blue) => Some(Color32::from_rgb(red, green, blue)),
    }
}

fn draw_cell(painter: &Painter, cell: &vt100::Cell, place: Rect, font_size: f32) {
    let mut ink = to_egui(cell.fgcolor()).unwrap_or(PHOSPHOR);
    let mut paper = to_egui(cell.bgcolor());
    if cell.bold() {
        ink = ink.lerp_to_gamma(Color32::WHITE, 0.55);
    }
    if cell.inverse() {
        let background = paper.unwrap_or(theme::SCREEN);
        paper = Some(ink);
        ink = background;
    }

    if let Some(paper) = paper {
        painter.rect_filled(place, 0.0, paper);
    }
    if cell.underline() {
        painter.hline(place.x_range(), place.bottom() - 1.0, Stroke::new(1.0, ink));
    }
    if !cell.contents().trim().is_empty() {
        let font = FontId::monospace(font_size);
        painter.text(
            place.left_center(),
            Align2::LEFT_CENTER,
            cell.contents(),
            font,
            ink,
        );
    }
}
