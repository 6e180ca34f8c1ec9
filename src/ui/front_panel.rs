//! A plain strip for the `Button` and `FrontPanel` parts that are on no deck's front.

use super::canvas::{Canvas, Cap, Legend};
use super::hand::Hand;
use super::theme;
use super::vtr::{Vtr, display};
use crate::machine::Machine;
use crate::machine::parts::button::{self, Switch};
use crate::machine::parts::panel::Panel;
use bevy_egui::egui::{self, Align, Layout, Rect, ScrollArea, Ui, vec2};

const ROW_HEIGHT: f32 = 40.0;
const BUTTON_HEIGHT: f32 = 28.0;
/// A button is as wide as its label needs, within reason.
const WIDTH_PER_LETTER: f32 = 9.0;
const FEWEST_LETTERS: usize = 3;
const MOST_LETTERS: usize = 24;

/// Cuts the strip from the foot of `ui`, unless these decks show all that would be on it.
pub fn draw(ui: &mut Ui, machine: &Machine, vtrs: &[Vtr], hand: &mut Hand) {
    let is_loose = |name: &str| !vtrs.iter().any(|vtr| vtr.has_part(name));
    let buttons: Vec<_> = button::all(machine)
        .filter(|(name, _)| is_loose(name))
        .collect();
    let displays: Vec<_> = machine
        .chips::<Panel>()
        .filter(|panel| is_loose(panel.name))
        .collect();
    if buttons.is_empty() && displays.is_empty() {
        return;
    }
    let contents = |ui: &mut Ui| {
        for panel in displays {
            let size = display::GRID * ROW_HEIGHT / display::GRID.y;
            let (_, place) = ui.allocate_space(size);
            display::draw(ui.painter(), place, &display::Lit::of_panel(panel.item));
        }
        for (name, switch) in buttons {
            draw_button(ui, name, switch, hand);
        }
    };
    egui::Panel::bottom("front panel")
        .frame(theme::frame(4))
        .show_separator_line(false)
        .show(ui, |ui| {
            let rows = Layout::left_to_right(Align::Center).with_main_wrap(true);
            let first_row = vec2(ui.available_width(), ROW_HEIGHT);
            ScrollArea::vertical()
                .max_height(3.5 * ROW_HEIGHT)
                .min_scrolled_height(3.5 * ROW_HEIGHT)
                .show(ui, |ui| {
                    ui.allocate_ui_with_layout(first_row, rows, contents)
                });
        });
}

fn draw_button(ui: &mut Ui, name: &str, switch: &Switch, hand: &mut Hand) {
    let letters = switch
        .label
        .chars()
        .count()
        .clamp(FEWEST_LETTERS, MOST_LETTERS);
    let width = WIDTH_PER_LETTER * (letters + 1) as f32;
    let (_, room) = ui.allocate_space(vec2(width, ROW_HEIGHT));
    let place = Rect::from_center_size(room.center(), vec2(width - 4.0, BUTTON_HEIGHT));
    let state = hand.feel_button(ui, place, name, switch);
    let canvas = Canvas::new(ui.painter(), place, place.size());
    let whole = Rect::from_min_size(egui::Pos2::ZERO, place.size());
    canvas.key(whole, Cap::GREY, Legend::Text(&switch.label), state);
}
