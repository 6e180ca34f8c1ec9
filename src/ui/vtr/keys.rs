//! The deck's keys, and its tracking knob.

use super::{LETTERING, Vtr};
use crate::devices::remote::Key;
use crate::machine::parts::button::Switch;
use crate::machine::parts::remote::{Control, Receiver};
use crate::ui::canvas::{Canvas, Cap, KeyState, Legend, Shading, area};
use crate::ui::hand::{Hand, Touch};
use crate::ui::setup::{self, Adjustment};
use crate::ui::theme;
use bevy_egui::egui::{Color32, CursorIcon, Pos2, Rect, Sense, Ui, Vec2, pos2, vec2};
use std::f32::consts::FRAC_PI_2;

/// A key that every deck has a place for.
struct Usual {
    /// A `Button` part takes this place if it has this label.
    label: &'static str,
    /// What the key sends if no part takes its place.
    key: Option<Key>,
    place: Rect,
    symbol: Option<Legend<'static>>,
}

const fn transport(label: &'static str, key: Key, left: f32, symbol: Legend<'static>) -> Usual {
    Usual {
        label,
        key: Some(key),
        place: area(left, 201.0, left + 86.0, 236.0),
        symbol: Some(symbol),
    }
}

#[rustfmt::skip]
const USUAL: [Usual; 8] = [
    Usual { label: "POWER", key: None,             place: area(18.0, 118.0, 88.0, 145.0), symbol: None },
    Usual { label: "EJECT", key: Some(Key::Eject), place: area(18.0, 158.0, 88.0, 185.0), symbol: None },
    transport("REW",   Key::Rewind,      434.0, Legend::DoubleArrow(Vec2::LEFT)),
    transport("PLAY",  Key::Play,        526.0, Legend::Arrow(Vec2::RIGHT)),
    transport("FF",    Key::FastForward, 618.0, Legend::DoubleArrow(Vec2::RIGHT)),
    transport("STOP",  Key::Stop,        710.0, Legend::Square),
    transport("PAUSE", Key::Pause,       802.0, Legend::TwoBars),
    transport("REC",   Key::Record,      896.0, Legend::Dot),
];

/// Buttons with other labels go in a row that starts here.
const FIRST_OTHER: Rect = area(18.0, 207.0, 78.0, 234.0);
const OTHER_PITCH: f32 = 66.6;
const MOST_OTHERS: usize = 6;

const SETUP: Rect = area(922.0, 128.0, 982.0, 155.0);
const KNOB: Pos2 = pos2(876.0, 143.0);
const KNOB_RADIUS: f32 = 21.0;
/// The knob turns this many radians to each side of upright.
const KNOB_SWING: f32 = 2.2;
/// A drag of this many points turns the knob from its centre to one end.
const KNOB_DRAG: f32 = 80.0;

const SMALL_CAP: Cap = Cap {
    legend_size: 0.56,
    ..Cap::GREY
};

/// A `Button` part, and where it is on the deck.
struct Fitted<'a> {
    name: &'a str,
    switch: &'a Switch,
    place: Rect,
    symbol: Option<Legend<'static>>,
}

/// What the keys of one deck are joined to.
pub struct Keys<'a> {
    buttons: Vec<Fitted<'a>>,
    receiver: Option<Receiver<'a>>,
}

impl<'a> Keys<'a> {
    /// Fits as many of the buttons as there are places for.
    pub fn new(
        parts: impl Iterator<Item = (&'a str, &'a Switch)>,
        receiver: Option<Receiver<'a>>,
    ) -> Self {
        let mut buttons: Vec<Fitted> = Vec::new();
        let mut others = 0;
        for (name, switch) in parts {
            let usual = USUAL.iter().find(|usual| {
                let is_free = buttons.iter().all(|button| button.place != usual.place);
                is_free && usual.label.eq_ignore_ascii_case(&switch.label)
            });
            let place = match usual {
                Some(usual) => usual.place,
                None if others == MOST_OTHERS => continue,
                None => {
                    others += 1;
                    FIRST_OTHER.translate(vec2(OTHER_PITCH * (others - 1) as f32, 0.0))
                }
            };
            buttons.push(Fitted {
                name,
                switch,
                place,
                symbol: usual.and_then(|usual| usual.symbol),
            });
        }
        Self { buttons, receiver }
    }

    pub fn has_button(&self, name: &str) -> bool {
        self.buttons.iter().any(|button| button.name == name)
    }

    /// The receiver through which a key is sent, for a deck that has no buttons of its own.
    fn receiver_of(&self, key: Key) -> Option<Receiver<'a>> {
        let receiver = self.receiver?;
        let control = match key {
            Key::Record => Control::Record,
            _ => Control::Playback,
        };
        let is_offered = receiver.controls.contains(&control) && receiver.module.passes(key);
        (is_offered && self.buttons.is_empty()).then_some(receiver)
    }
}

pub fn draw(ui: &Ui, canvas: &Canvas, vtr: &Vtr, hand: &mut Hand) {
    for button in &vtr.keys.buttons {
        let on_screen = canvas.on_screen(button.place);
        let state = hand.feel_button(ui, on_screen, button.name, button.switch);
        draw_key(
            canvas,
            button.place,
            &button.switch.label,
            button.symbol,
            state,
        );
    }
    for usual in &USUAL {
        if let Some(key) = usual.key
            && let Some(receiver) = vtr.keys.receiver_of(key)
        {
            let id = ui.id().with((vtr.name, usual.label));
            let response = ui.interact(canvas.on_screen(usual.place), id, Sense::CLICK);
            let is_sent = receiver.module.sending(vtr.machine.now()) == Some(key);
            let receiver = receiver.name.into();
            hand.feel(&response, Touch::Keypad { receiver, key });
            let state = KeyState::of(&response, is_sent);
            draw_key(canvas, usual.place, usual.label, usual.symbol, state);
        }
    }
    tracking_knob(ui, canvas, vtr, hand);
    setup_key(ui, canvas, vtr, hand);
}

fn draw_key(canvas: &Canvas, place: Rect, label: &str, symbol: Option<Legend>, state: KeyState) {
    let Some(symbol) = symbol else {
        canvas.key(place, SMALL_CAP, Legend::Text(label), state);
        return;
    };
    let face = canvas.key(place, Cap::GREY, Legend::Text(""), state);
    let (left, right) = face.shrink(4.0).split_left_right_at_fraction(0.36);
    let ink = Cap::GREY.ink_when(state);
    canvas.legend(left, symbol, 12.5, ink);
    canvas.text_in(right, label, 15.5, ink);
}

fn tracking_knob(ui: &Ui, canvas: &Canvas, vtr: &Vtr, hand: &mut Hand) {
    let pointing = |tracking: f32| Vec2::angled(KNOB_SWING * tracking - FRAC_PI_2);
    for mark in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        canvas.disc(KNOB + pointing(mark) * (KNOB_RADIUS + 7.0), 1.7, LETTERING);
    }
    let knob = Rect::from_center_size(KNOB, Vec2::splat(2.0 * KNOB_RADIUS));
    canvas.disc(
        KNOB + vec2(0.0, 1.5),
        KNOB_RADIUS + 2.0,
        Color32::from_gray(8),
    );
    let aluminium = Shading::new([222, 224, 230], [84, 86, 94]);
    canvas.shade(knob, KNOB_RADIUS, aluminium);
    canvas.shade(
        knob.shrink(4.0),
        KNOB_RADIUS,
        Shading::new([138, 141, 150], [190, 193, 200]),
    );
    let index = pointing(vtr.deck.tracking);
    canvas.line(
        KNOB + index * 5.0,
        KNOB + index * KNOB_RADIUS,
        3.4,
        Color32::from_gray(14),
    );
    canvas.text(KNOB + vec2(0.0, 37.0), "TRACKING", 15.0, LETTERING);

    let id = ui.id().with((vtr.name, "tracking"));
    let response = ui
        .interact(
            canvas.on_screen(knob.expand(8.0)),
            id,
            Sense::CLICK | Sense::DRAG,
        )
        .on_hover_cursor(CursorIcon::ResizeHorizontal)
        .on_hover_text("Drag it to move the heads across their tracks. A double click centres it.");
    let drag = response.drag_delta();
    let tracking = if response.double_clicked() {
        Some(0.0)
    } else if drag != Vec2::ZERO {
        Some((vtr.deck.tracking + (drag.x - drag.y) / KNOB_DRAG).clamp(-1.0, 1.0))
    } else {
        None
    };
    let adjustment = Adjustment {
        tracking,
        ..Adjustment::default()
    };
    adjustment.apply(vtr.name, hand);
}

fn setup_key(ui: &Ui, canvas: &Canvas, vtr: &Vtr, hand: &mut Hand) {
    let id = ui.id().with((vtr.name, "setup"));
    let response = ui
        .interact(canvas.on_screen(SETUP), id, Sense::CLICK)
        .on_hover_text("Sets the speed, the wear and the halo, and protects the cassette");
    let state = KeyState::of(&response, false);
    canvas.key(SETUP, SMALL_CAP, Legend::Text("SETUP"), state);
    theme::lasting_popup(&response, |ui| setup::deck(ui, vtr.name, vtr.deck, hand));
}
