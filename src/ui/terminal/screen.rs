//! Draws a terminal's glass, as text or as hexadecimal.

use super::{COLUMNS, ROWS};
use crate::devices::terminal::Terminal;
use crate::ui::theme;
use bevy_egui::egui::{
    Align2, Color32, FontId, Frame, Rect, RichText, ScrollArea, Stroke, StrokeKind, Ui, vec2,
};

const PHOSPHOR: Color32 = Color32::from_rgb(150, 232, 168);
const ANSI: [[u8; 3]; 8] = [
    [40, 44, 52],
    [236, 106, 94],
    [120, 214, 130],
    [232, 200, 100],
    [104, 160, 244],
    [210, 130, 230],
    [96, 206, 220],
    [214, 216, 222],
];
const MARGIN: f32 = 10.0;
/// A cell's width and height, where the font's size is 1.
const CELL: [f32; 2] = [0.602, 1.25];
const SMALLEST_TYPE: f32 = 13.0;
const HEX_ROW: usize = 16;

fn colour(colour: vt100::Color) -> Option<Color32> {
    let [red, green, blue] = match colour {
        vt100::Color::Default => return None,
        vt100::Color::Idx(index) => ANSI[usize::from(index % 8)],
        vt100::Color::Rgb(red, green, blue) => [red, green, blue],
    };
    Some(Color32::from_rgb(red, green, blue))
}

/// The type is as large as lets the whole screen fit. Where that would be too small, rows go off the top instead.
pub fn draw(ui: &Ui, rect: Rect, screen: &vt100::Screen, has_focus: bool) {
    let painter = ui.painter_at(rect);
    let rim = Stroke::new(
        1.0,
        if has_focus {
            theme::ACCENT.gamma_multiply(0.5)
        } else {
            Color32::from_gray(44)
        },
    );
    painter.rect(rect, 6.0, theme::SCREEN, rim, StrokeKind::Inside);
    let text = rect.shrink(MARGIN);
    let fitting = text.size() / vec2(COLUMNS.into(), ROWS.into()) / vec2(CELL[0], CELL[1]);
    let size = (fitting.x.min(fitting.y.max(SMALLEST_TYPE)) * 2.0)
        .floor()
        .max(8.0)
        / 2.0;
    let cell_size = vec2(CELL[0], CELL[1]) * size;
    let top = (screen.cursor_position().0 + 1)
        .saturating_sub(((text.height() / cell_size.y) as u16).max(1));
    let place = |row: u16, column: u16| {
        Rect::from_min_size(
            text.min + cell_size * vec2(column.into(), (row - top).into()),
            cell_size,
        )
    };

    for (row, column) in (top..ROWS).flat_map(|row| (0..COLUMNS).map(move |column| (row, column))) {
        let (Some(cell), place) = (screen.cell(row, column), place(row, column)) else {
            continue;
        };
        let (mut ink, mut paper) = (
            colour(cell.fgcolor()).unwrap_or(PHOSPHOR),
            colour(cell.bgcolor()),
        );
        if cell.bold() {
            ink = ink.lerp_to_gamma(Color32::WHITE, 0.55);
        }
        if cell.inverse() {
            (ink, paper) = (paper.unwrap_or(theme::SCREEN), Some(ink));
        }
        paper.map(|paper| painter.rect_filled(place, 0.0, paper));
        if cell.underline() {
            painter.hline(place.x_range(), place.bottom() - 1.0, Stroke::new(1.0, ink));
        }
        if !cell.contents().trim().is_empty() {
            painter.text(
                place.left_center(),
                Align2::LEFT_CENTER,
                cell.contents(),
                FontId::monospace(size),
                ink,
            );
        }
    }
    if !screen.hide_cursor() && screen.scrollback() == 0 {
        let (row, column) = screen.cursor_position();
        let fill = PHOSPHOR.gamma_multiply(if has_focus { 0.7 } else { 0.0 });
        painter.rect(
            place(row, column.min(COLUMNS - 1)).shrink(0.5),
            0.0,
            fill,
            Stroke::new(1.0, PHOSPHOR),
            StrokeKind::Inside,
        );
    }
}

/// Every byte after the first `skipped`.
pub fn draw_hex(ui: &mut Ui, name: &str, terminal: &Terminal, skipped: usize) {
    let bytes = terminal.received_after(skipped);
    let first = terminal.received_count() - bytes.len();
    Frame::new()
        .fill(theme::SCREEN)
        .corner_radius(6)
        .inner_margin(MARGIN)
        .show(ui, |ui| {
            let font = FontId::monospace(
                (ui.available_width() / 76.0 / CELL[0])
                    .clamp(6.0, 15.0)
                    .floor(),
            );
            let height = ui.fonts_mut(|fonts| fonts.row_height(&font));
            let area = ScrollArea::vertical()
                .id_salt(name)
                .auto_shrink(false)
                .stick_to_bottom(true);
            area.show_rows(ui, height, bytes.len().div_ceil(HEX_ROW), |ui, rows| {
                for (row, bytes) in bytes
                    .chunks(HEX_ROW)
                    .enumerate()
                    .skip(rows.start)
                    .take(rows.len())
                {
                    let hex: String = bytes.iter().map(|byte| format!("{byte:02X} ")).collect();
                    let text: String = bytes
                        .iter()
                        .map(|&byte| {
                            if (b' '..=b'~').contains(&byte) {
                                byte.into()
                            } else {
                                '·'
                            }
                        })
                        .collect();
                    ui.label(
                        RichText::new(format!("{:06X}  {hex:48} {text}", first + row * HEX_ROW))
                            .font(font.clone())
                            .color(PHOSPHOR),
                    );
                }
            });
        });
}
