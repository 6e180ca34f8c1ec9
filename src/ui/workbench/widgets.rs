//! What the debugger's panels share.

use super::{State, Tab};
use crate::machine::debug::Cpu;
use crate::ui::theme;
use bevy_egui::egui::{
    Color32, CursorIcon, FontId, Label, Response, RichText, Sense, TextStyle, Ui, vec2,
};

/// The height of a row of a list.
pub const ROW: f32 = 16.0;

pub fn font() -> FontId {
    FontId::monospace(12.0)
}

pub fn compact(ui: &mut Ui) {
    let style = ui.style_mut();
    (
        style.spacing.interact_size.y,
        style.spacing.button_padding,
        style.spacing.item_spacing,
    ) = (ROW, vec2(6.0, 2.0), vec2(8.0, 4.0));
    for text in [TextStyle::Body, TextStyle::Button] {
        style.text_styles.insert(text, FontId::proportional(13.0));
    }
    style.text_styles.insert(TextStyle::Monospace, font());
}

pub fn hint(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).color(theme::FAINT));
}

/// One line of a list, in one colour, cut off at the edge.
pub fn row(ui: &mut Ui, text: impl Into<String>, colour: Color32) -> Response {
    ui.add(
        Label::new(RichText::new(text).monospace().color(colour))
            .truncate()
            .sense(Sense::click()),
    )
}

/// An address by its routine and its source. A click shows it.
pub fn link(ui: &mut Ui, cpu: Cpu, address: u16, state: &mut State) -> bool {
    let symbols = cpu.symbols();
    let text = format!(
        "{}  {}",
        symbols.routine(address),
        symbols.source(address).unwrap_or_default()
    );
    let is_clicked = row(ui, text, theme::LINK)
        .on_hover_cursor(CursorIcon::PointingHand)
        .clicked();
    if is_clicked {
        state.code.reveal(address);
        state.wanted = Some(if symbols.place(address).is_some() {
            Tab::Source
        } else {
            Tab::Disassembly
        });
    }
    is_clicked
}
