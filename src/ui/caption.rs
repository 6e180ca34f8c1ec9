//! Shows what the demo is saying, in a strip of its own so that it covers nothing.

use super::canvas::{Canvas, area};
use super::theme;
use bevy_egui::egui::{Color32, Frame, Panel, Ui};

/// The window is this many times as wide as a caption's letters are high.
const WIDTH_IN_LETTERS: f32 = 52.0;
const HEIGHT_IN_LETTERS: f32 = 2.7;
const INVITATION: &str = "Touch any control to take over";

/// Cuts the strip from the foot of `ui`.
pub fn draw(ui: &mut Ui, caption: &str) {
    let letter = ui.ctx().viewport_rect().width() / WIDTH_IN_LETTERS;
    Panel::bottom("caption")
        .frame(Frame::new().fill(Color32::BLACK))
        .show_separator_line(false)
        .resizable(false)
        .exact_size(HEIGHT_IN_LETTERS * letter)
        .show(ui, |ui| {
            let (_, strip) = ui.allocate_space(ui.available_size());
            let canvas = Canvas::new(ui.painter(), strip, strip.size());
            let line = |y: f32| area(letter, y * letter, strip.width() - letter, y * letter);
            canvas.text_in(line(0.9), caption, letter, Color32::WHITE);
            canvas.text_in(line(2.1), INVITATION, 0.6 * letter, theme::FAINT);
        });
}
