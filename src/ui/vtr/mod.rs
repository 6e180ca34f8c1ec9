//! The video tape recorder, seen from the front and a little above, so that the reels show through its sloping top.
//!
//! Every deck is drawn as one. If its board has a `FrontPanel` and `Button` parts, they are its display and its keys.
//! Places are in units of a grid that covers the case.

mod bay;
pub mod display;
mod keys;
mod meters;

use super::canvas::{Canvas, Shading, area};
use super::cassette::Label;
use super::hand::Hand;
use crate::devices::deck::Deck;
use crate::machine::Machine;
use crate::machine::parts::camera::CameraHead;
use crate::machine::parts::panel::Panel;
use crate::machine::parts::{button, deck, remote};
use crate::machine::tools::{cables, wiring};
use bevy_egui::egui::{Color32, Rect, Ui, Vec2, pos2, vec2};
use display::Lit;
use keys::Keys;

const GRID: Vec2 = vec2(1000.0, 254.0);
/// The case's size, in heights of a television's tube. It is as wide as the television.
pub const SIZE: Vec2 = vec2(1.78, 1.78 * GRID.y / GRID.x);
/// More decks than this would be too small to work.
const MOST_DECKS: usize = 4;

/// The edge where the top meets the front.
const BROW: f32 = 104.0;
const FRONT: Rect = area(0.0, BROW, GRID.x, 247.0);
const DISPLAY: Rect = area(432.0, 113.0, 832.0, 189.0);
const LETTERING: Color32 = Color32::from_gray(206);

/// A deck, with whatever its board has for showing and working it.
pub struct Vtr<'a> {
    machine: &'a Machine,
    pub name: &'a str,
    deck: &'a Deck,
    /// The name of the part that is its display.
    panel: Option<&'a str>,
    keys: Keys<'a>,
}

/// The decks that are drawn, in the scene's order.
pub fn all(machine: &Machine) -> Vec<Vtr<'_>> {
    // A camcorder's buttons are not its deck's, and of two decks on one board the first has them.
    let mut spoken_for: Vec<&str> = machine
        .chips::<CameraHead>()
        .filter_map(|camera| cables::processor_beyond(machine, camera.name))
        .collect();
    let mut vtrs = Vec::new();
    for (name, deck) in deck::all(machine).take(MOST_DECKS) {
        let processor = cables::processor_beyond(machine, name);
        let processor = processor.filter(|processor| !spoken_for.contains(processor));
        spoken_for.extend(processor);
        let is_its_own =
            |part: &str| processor.is_some() && wiring::processor_of(machine, part) == processor;

        let mut panels = machine.chips::<Panel>().map(|panel| panel.name);
        let buttons = button::all(machine).filter(|(name, _)| is_its_own(name));
        vtrs.push(Vtr {
            machine,
            name,
            deck,
            panel: panels.find(|name| is_its_own(name)),
            keys: Keys::new(buttons, remote::receiver_for(machine, name)),
        });
    }
    vtrs
}

impl Vtr<'_> {
    /// Whether this button or display is on the deck's front.
    pub fn has_part(&self, name: &str) -> bool {
        self.panel == Some(name) || self.keys.has_button(name)
    }

    /// `label` is that of the cassette.
    pub fn draw(&self, ui: &Ui, place: Rect, label: &Label, hand: &mut Hand) {
        let canvas = Canvas::new(ui.painter(), place, GRID);
        draw_case(&canvas);
        meters::draw(ui, &canvas, self);
        let lit = match self
            .panel
            .map(|name| self.machine.chip::<Panel>(Some(name)))
        {
            Some(Ok(panel)) => Lit::of_panel(panel),
            _ => Lit::of_deck(self.deck),
        };
        display::draw(ui.painter(), canvas.on_screen(DISPLAY), &lit);
        keys::draw(ui, &canvas, self, hand);
        bay::draw(ui, &canvas, self, label, hand);
    }
}

fn draw_case(canvas: &Canvas) {
    for left in [50.0, 860.0] {
        let foot = area(left, FRONT.bottom() - 2.0, left + 90.0, GRID.y);
        canvas.shade(foot, 2.0, Shading::new([40, 36, 28], [150, 132, 92]));
    }
    let top = [
        pos2(20.0, 0.0),
        pos2(980.0, 0.0),
        pos2(GRID.x, BROW + 1.0),
        pos2(0.0, BROW + 1.0),
    ];
    canvas.shade_polygon(&top, Shading::new([50, 52, 58], [76, 79, 87]));
    canvas.shade(FRONT, 3.0, Shading::new([46, 47, 53], [28, 29, 33]));
    canvas.line(
        FRONT.left_top(),
        FRONT.right_top(),
        2.0,
        Color32::from_gray(140),
    );

    canvas.badge(
        area(432.0, 16.0, 700.0, 46.0),
        "OVERSCAN",
        27.0,
        Color32::from_gray(240),
    );
    let gold = Color32::from_rgb(224, 188, 112);
    canvas.text(
        pos2(566.0, 56.0),
        "THREE SPEED  ·  PICTURE SEARCH",
        14.0,
        gold,
    );
    for slot in 0..3_u8 {
        let y = 74.0 + 8.0 * f32::from(slot);
        canvas.line(pos2(446.0, y), pos2(686.0, y), 3.0, Color32::from_gray(26));
    }
}
