//! The memory editor.

use super::widgets::{ROW, font, hint};
use crate::machine::debug::Expression;
use crate::scene::scenario::Action;
use crate::ui::simulation::Controller;
use crate::ui::theme;
use bevy_egui::egui::{Align2, Key, Rect, ScrollArea, Sense, TextEdit, Ui, vec2};

#[derive(Default)]
pub struct State {
    place: String,
    selected: u16,
    bytes: String,
}

pub fn draw(ui: &mut Ui, controller: &mut Controller, state: &mut State) {
    let Some(cpu) = controller.debugger.cpu(&controller.machine) else {
        return;
    };
    let (mut area, mut poke) = (ScrollArea::vertical().auto_shrink(false), None);
    let digit = ui
        .painter()
        .layout_no_wrap("0".into(), font(), theme::TEXT)
        .size()
        .x;
    let columns: usize = if ui.available_width() > 73.0 * digit {
        16
    } else {
        8
    };
    let id = ui.id().with("bytes");
    ui.horizontal(|ui| {
        let field = ui.add(
            TextEdit::singleline(&mut state.place)
                .hint_text("Address or symbol")
                .font(font())
                .desired_width(130.0),
        );
        if let Some(address) = Expression::address(&state.place, cpu.symbols())
            .ok()
            .filter(|_| field.changed())
        {
            (state.selected, area) = (
                address,
                area.clone()
                    .vertical_scroll_offset((usize::from(address) / columns) as f32 * ROW),
            );
        }
        let field = ui.add(
            TextEdit::singleline(&mut state.bytes)
                .id(id)
                .hint_text("New bytes, Enter")
                .font(font())
                .desired_width(130.0),
        );
        let bytes = state
            .bytes
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .map(|word| u8::from_str_radix(word.trim_start_matches('$'), 16));
        match bytes.collect::<Result<Vec<_>, _>>() {
            Ok(bytes) if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) => {
                poke = Some(bytes)
            }
            Ok(_) => hint(
                ui,
                &format!(
                    "at ${:04X} {}",
                    state.selected,
                    cpu.symbols().label(state.selected).unwrap_or_default()
                ),
            ),
            Err(_) => _ = ui.colored_label(theme::ALARM, "such as 0A FF"),
        }
    });
    ui.spacing_mut().item_spacing.y = 0.0;
    area.show_rows(ui, ROW, 0x10000 / columns, |ui, rows| {
        for start in rows.map(|row| row * columns) {
            let (rect, response) =
                ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::CLICK);
            let at = |column: usize| rect.left_center() + vec2(column as f32 * digit, 0.0);
            ui.painter().text(
                at(0),
                Align2::LEFT_CENTER,
                format!("{start:04X}"),
                font(),
                theme::FAINT,
            );
            for (column, address) in (start..start + columns)
                .map(|address| address as u16)
                .enumerate()
            {
                let (byte, place) = (cpu.peek(address), at(6 + 3 * column));
                let cell = Rect::from_center_size(place + vec2(digit, 0.0), vec2(3.0 * digit, ROW));
                if response.clicked()
                    && response
                        .interact_pointer_pos()
                        .is_some_and(|pointer| cell.contains(pointer))
                {
                    state.selected = address;
                    ui.memory_mut(|memory| memory.request_focus(id));
                }
                if address == state.selected {
                    ui.painter()
                        .rect_filled(cell, 2.0, ui.visuals().selection.bg_fill);
                }
                let colour = if !cpu.is_memory(address) {
                    theme::LINK
                } else if byte == Some(0) {
                    theme::FAINT
                } else {
                    theme::TEXT
                };
                ui.painter().text(
                    place,
                    Align2::LEFT_CENTER,
                    byte.map_or("··".into(), |byte| format!("{byte:02X}")),
                    font(),
                    colour,
                );
                let character = byte.filter(u8::is_ascii_graphic).map_or('.', char::from);
                ui.painter().text(
                    at(7 + 3 * columns + column),
                    Align2::LEFT_CENTER,
                    character,
                    font(),
                    theme::FAINT,
                );
            }
        }
    });
    if let Some(bytes) = poke.filter(|bytes| !bytes.is_empty()) {
        controller.input(Action::Poke {
            cpu: Some(cpu.name.into()),
            at: format!("${:04X}", state.selected),
            bytes,
        });
        state.bytes.clear();
    }
}
