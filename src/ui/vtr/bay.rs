//! The cassette's way in and out: the slot in the front, and the window in the top.

use super::{BROW, Vtr};
use crate::devices::deck::Deck;
use crate::devices::deck::reels::Reels;
use crate::scene::scenario::Action;
use crate::ui::canvas::{Canvas, Shading, area};
use crate::ui::cassette::{self, Cassette, Label};
use crate::ui::hand::Hand;
use bevy_egui::egui::{Color32, CursorIcon, Rect, Sense, Ui, vec2};

const WINDOW: Rect = area(104.0, 6.0, 412.0, 99.0);
/// The face of a cassette that is all the way in.
const SEATED: Rect = area(108.0, 7.0, 408.0, 98.0);
const SLOT: Rect = area(104.0, 115.0, 412.0, 161.0);
const SPINE_HEIGHT: f32 = 40.0;
/// How far an ejected cassette has come towards the room.
const EJECTED: f32 = 38.0;

pub fn draw(ui: &Ui, canvas: &Canvas, vtr: &Vtr, label: &Label, hand: &mut Hand) {
    let cassette = cassette_in(vtr.deck, label);
    let depth = vtr.deck.transport.cassette_depth();
    let face = SEATED.translate(vec2(0.0, (1.0 - depth) * EJECTED));

    canvas.fill(WINDOW.expand(2.5), 5.0, Color32::from_gray(7));
    let window = canvas.within(WINDOW);
    cassette::draw(window.painter(), canvas.on_screen(face), &cassette);

    canvas.fill(SLOT, 3.0, Color32::from_gray(5));
    if face.bottom() > BROW {
        // The slot is lower than the window, so the part that has come through it is seen lower down.
        let outside = face.translate(vec2(0.0, SLOT.top() + 3.0 - BROW));
        let below_lintel = canvas.within(outside.with_min_y(SLOT.top() + 3.0));
        // The spine has the title, and a second one just above it would look like another cassette.
        let untitled = Cassette {
            title: "",
            ..cassette
        };
        cassette::draw(below_lintel.painter(), canvas.on_screen(outside), &untitled);
        let spine = Rect::from_min_size(outside.left_bottom(), vec2(face.width(), SPINE_HEIGHT));
        cassette::draw_spine(canvas.painter(), canvas.on_screen(spine), &label.title);
    } else {
        let flap = SLOT.shrink(3.0);
        canvas.shade(flap, 1.0, Shading::new([20, 21, 24], [44, 45, 51]));
        canvas.badge(flap, "CASSETTE IN", 14.0, Color32::from_gray(150));
    }
    follow_pointer(ui, canvas, vtr, hand);
}

fn cassette_in<'a>(deck: &Deck, label: &'a Label) -> Cassette<'a> {
    let length = f64::from(deck.cassette.tape.length());
    let reels = Reels::at(deck.transport.position, length);
    Cassette {
        wound: (deck.transport.position / length) as f32,
        turns: [reels.supply, reels.take_up].map(|reel| reel.turns.fract() as f32),
        ..label.on_cassette()
    }
}

/// A click pushes the cassette in. Ejecting this way works even if no firmware will.
fn follow_pointer(ui: &Ui, canvas: &Canvas, vtr: &Vtr, hand: &mut Hand) {
    let part = Some(vtr.name.into());
    let (place, hint, action) = if vtr.deck.transport.length.is_some() {
        (SLOT, "Ejects the cassette", Action::EjectCassette { part })
    } else {
        let insert = Action::InsertCassette {
            part,
            write_protect: vtr.deck.cassette.is_protected,
        };
        let cassette = SLOT.with_max_y(SLOT.bottom() + EJECTED - 6.0);
        (cassette, "Pushes the cassette in", insert)
    };
    let id = ui.id().with((vtr.name, "slot"));
    let response = ui
        .interact(canvas.on_screen(place), id, Sense::CLICK)
        .on_hover_cursor(CursorIcon::PointingHand)
        .on_hover_text(hint);
    if response.clicked() {
        hand.input(action);
    }
}
