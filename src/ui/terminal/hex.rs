//! Draws what a terminal has received as a hexadecimal dump.

use super::screen::{CELL, MARGIN, PHOSPHOR};
use crate::devices::terminal::Terminal;
use crate::ui::theme;
use bevy_egui::egui::{FontId, Frame, RichText, ScrollArea, Ui};

const BYTES_PER_ROW: usize = 16;
/// A row's width in characters, with room for the scroll bar.
const ROW_WIDTH: f32 = 76.0;

/// Lists every byte after the first `skipped`.
pub fn draw(ui: &mut Ui, name: &str, terminal: &Terminal, skipped: usize) {
    let bytes = terminal.received_after(skipped);
    let first_offset = terminal.received_count() - bytes.len();
    let frame = Frame::new()
        .fill(theme::SCREEN)
        .corner_radius(6)
        .inner_margin(MARGIN);
    frame.show(ui, |ui| {
        let fitting_size = ui.available_width() / ROW_WIDTH / CELL.x;
        let font = FontId::monospace(fitting_size.clamp(6.0, 15.0).floor());
        let row_height = ui.fonts_mut(|fonts| fonts.row_height(&font));
        let row_count = bytes.len().div_ceil(BYTES_PER_ROW);
        let area = ScrollArea::vertical()
            .id_salt(name)
            .auto_shrink(false)
            .stick_to_bottom(true);
        area.show_rows(ui, row_height, row_count, |ui, visible_rows| {
            let rows = bytes.chunks(BYTES_PER_ROW).enumerate();
            for (index, row) in rows.skip(visible_rows.start).take(visible_rows.len()) {
                let text = format_row(first_offset + index * BYTES_PER_ROW, row);
                ui.label(RichText::new(text).font(font.clone()).color(PHOSPHOR));
            }
        });
    });
}

fn format_row(offset: usize, bytes: &[u8]) -> String {
    let mut hex = String::new();
    let mut text = String::new();
    for &byte in bytes {
        hex += &format!("{byte:02X} ");
        let is_printable = (b' '..=b'~').contains(&byte);
        text.push(if is_printable { byte.into() } else { '·' });
    }
    format!("{offset:06X}  {hex:48} {text}")
}
