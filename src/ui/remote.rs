//! The on-screen remote. A key lights while its code is really being sent.
//!
//! Places and sizes are in units of a grid that covers the remote's body.

use super::bindings::Action;
use super::canvas::{Canvas, Legend};
use super::input::Request;
use super::panels::Panels;
use super::theme;
use crate::devices::remote::Key;
use crate::machine::parts::remote;
use bevy_egui::egui::epaint::Shadow;
use bevy_egui::egui::{Color32, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, pos2, vec2};

const GRID: Vec2 = vec2(100.0, 350.0);
/// The body's width divided by its height.
pub const ASPECT: f32 = GRID.x / GRID.y;

const BODY: Color32 = Color32::from_rgb(31, 32, 37);
const EDGE: Color32 = Color32::from_rgb(62, 64, 73);
/// The hollow that the arrow keys sit in.
const WELL: Color32 = Color32::from_rgb(23, 24, 28);
const UNLIT_LAMP: Color32 = Color32::from_rgb(66, 30, 30);
const CAP: Color32 = Color32::from_rgb(56, 58, 67);
const POWER_CAP: Color32 = Color32::from_rgb(186, 54, 48);

// The sizes of the keys.
const PILL: Vec2 = vec2(24.0, 13.0);
const SHORT: Vec2 = vec2(18.0, 13.0);
const LONG: Vec2 = vec2(38.0, 13.0);
const ROCKER: Vec2 = vec2(34.0, 16.0);
const ROUND: Vec2 = Vec2::splat(19.0);
const BIG_ROUND: Vec2 = Vec2::splat(21.85);

/// What is printed on a key, and how large.
#[derive(Clone, Copy)]
struct Print {
    legend: Legend<'static>,
    size: f32,
}

const fn text(text: &'static str, size: f32) -> Print {
    Print {
        legend: Legend::Text(text),
        size,
    }
}

const fn sign(legend: Legend<'static>) -> Print {
    Print { legend, size: 5.6 }
}

const fn digit(digit: &'static str) -> Print {
    text(digit, 8.5)
}

const fn word(word: &'static str) -> Print {
    text(word, 5.6)
}

struct Button {
    key: Key,
    centre: Pos2,
    size: Vec2,
    print: Print,
}

const fn button(key: Key, x: f32, y: f32, size: Vec2, print: Print) -> Button {
    Button {
        key,
        centre: pos2(x, y),
        size,
        print,
    }
}

#[rustfmt::skip]
const BUTTONS: &[Button] = &[
    button(Key::Power,       21.0,  28.0, ROUND,     sign(Legend::Standby)),
    button(Key::Sleep,       79.0,  28.0, PILL,      word("SLEEP")),
    button(Key::Digit1,      21.0,  56.0, PILL,      digit("1")),
    button(Key::Digit2,      50.0,  56.0, PILL,      digit("2")),
    button(Key::Digit3,      79.0,  56.0, PILL,      digit("3")),
    button(Key::Digit4,      21.0,  75.0, PILL,      digit("4")),
    button(Key::Digit5,      50.0,  75.0, PILL,      digit("5")),
    button(Key::Digit6,      79.0,  75.0, PILL,      digit("6")),
    button(Key::Digit7,      21.0,  94.0, PILL,      digit("7")),
    button(Key::Digit8,      50.0,  94.0, PILL,      digit("8")),
    button(Key::Digit9,      79.0,  94.0, PILL,      digit("9")),
    button(Key::Info,        21.0, 113.0, PILL,      word("INFO")),
    button(Key::Digit0,      50.0, 113.0, PILL,      digit("0")),
    button(Key::Mute,        79.0, 113.0, PILL,      word("MUTE")),
    button(Key::Menu,        21.0, 134.0, PILL,      word("MENU")),
    button(Key::Back,        79.0, 134.0, PILL,      word("BACK")),
    button(Key::Up,          50.0, 156.0, ROUND,     sign(Legend::Arrow(Vec2::UP))),
    button(Key::Left,        26.0, 180.0, ROUND,     sign(Legend::Arrow(Vec2::LEFT))),
    button(Key::Ok,          50.0, 180.0, BIG_ROUND, text("OK", 7.0)),
    button(Key::Right,       74.0, 180.0, ROUND,     sign(Legend::Arrow(Vec2::RIGHT))),
    button(Key::Down,        50.0, 204.0, ROUND,     sign(Legend::Arrow(Vec2::DOWN))),
    button(Key::VolumeUp,    26.0, 233.0, ROCKER,    text("VOL +", 6.4)),
    button(Key::VolumeDown,  26.0, 253.0, ROCKER,    text("VOL −", 6.4)),
    button(Key::ChannelUp,   74.0, 233.0, ROCKER,    text("CH +", 6.4)),
    button(Key::ChannelDown, 74.0, 253.0, ROCKER,    text("CH −", 6.4)),
    button(Key::Rewind,      21.0, 281.0, PILL,      sign(Legend::DoubleArrow(Vec2::LEFT))),
    button(Key::Play,        50.0, 281.0, PILL,      sign(Legend::Arrow(Vec2::RIGHT))),
    button(Key::FastForward, 79.0, 281.0, PILL,      sign(Legend::DoubleArrow(Vec2::RIGHT))),
    button(Key::Record,      18.0, 300.0, SHORT,     sign(Legend::Dot)),
    button(Key::Stop,        39.3, 300.0, SHORT,     sign(Legend::Square)),
    button(Key::Pause,       60.7, 300.0, SHORT,     sign(Legend::TwoBars)),
    button(Key::Eject,       82.0, 300.0, SHORT,     sign(Legend::Eject)),
    button(Key::ZoomOut,     29.0, 319.0, LONG,      word("WIDE")),
    button(Key::ZoomIn,      71.0, 319.0, LONG,      word("TELE")),
];

/// Draws the remote in `body`, and asks for the key that the pointer holds down. `held` remembers that key between frames.
pub fn draw(ui: &mut Ui, body: Rect, panels: &mut Panels, held: &mut Option<Key>) {
    let canvas = Canvas::new(ui.painter(), body, GRID);
    let sending = remote::key_being_sent(&panels.controller.machine);
    draw_body(&canvas, body);
    let lamp = if sending.is_some() {
        theme::ALARM
    } else {
        UNLIT_LAMP
    };
    canvas.disc(pos2(50.0, 12.0), 2.0, lamp);

    let mut pressed = None;
    for button in BUTTONS {
        let key = button.key;
        let cap = canvas.on_screen(button.cap());
        let mut response = ui.interact(cap, ui.id().with(key.name()), Sense::CLICK);
        if let Some(name) = panels.bindings.keys_for(Action::Remote(key)).next() {
            response = response.on_hover_text(format!("Key: {name}"));
        }
        // A quick click may start and end within one frame.
        let is_quick_click = response.clicked() && *held != Some(key);
        if response.is_pointer_button_down_on() || is_quick_click {
            pressed = Some(key);
        }

        let colour = if key == Key::Power { POWER_CAP } else { CAP };
        if sending == Some(key) {
            button.draw(&canvas, theme::ACCENT, Color32::BLACK);
        } else if response.hovered() {
            let lighter = colour.lerp_to_gamma(Color32::WHITE, 0.14);
            button.draw(&canvas, lighter, Color32::WHITE);
        } else {
            button.draw(&canvas, colour, theme::TEXT);
        }
    }

    if pressed != *held {
        if let Some(key) = *held {
            panels.requests.push(Request::end(Action::Remote(key)));
        }
        if let Some(key) = pressed {
            panels.requests.push(Request::start(Action::Remote(key)));
        }
        *held = pressed;
    }
}

fn draw_body(canvas: &Canvas, body: Rect) {
    let radius = canvas.points(16.0);
    let shadow = Shadow {
        offset: [0, 6],
        blur: 24,
        spread: 0,
        color: Color32::from_black_alpha(170),
    };
    let painter = canvas.painter();
    painter.add(shadow.as_shape(body, radius));
    painter.rect(
        body,
        radius,
        BODY,
        Stroke::new(1.0, EDGE),
        StrokeKind::Inside,
    );
    canvas.disc(pos2(50.0, 180.0), 37.0, WELL);
    canvas.text(pos2(50.0, 338.0), "O V E R S C A N", 6.0, theme::FAINT);
}

impl Button {
    fn cap(&self) -> Rect {
        Rect::from_center_size(self.centre, self.size)
    }

    fn draw(&self, canvas: &Canvas, fill: Color32, ink: Color32) {
        let is_round = self.size.x == self.size.y;
        let radius = if is_round { self.size.y / 2.0 } else { 4.5 };
        let shadow = self.cap().translate(vec2(0.0, 1.2));
        canvas.fill(shadow, radius, Color32::from_black_alpha(150));
        canvas.fill(self.cap(), radius, fill);
        canvas.legend(self.cap(), self.print.legend, self.print.size, ink);
    }
}
