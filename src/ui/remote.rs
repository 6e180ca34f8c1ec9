//! The on-screen remote. A key lights while its code is really being sent.
//!
//! Places and sizes are in units of a grid that covers the remote's body.

use super::bindings::Action;
use super::input::Request;
use super::panels::Panels;
use super::theme;
use crate::devices::remote::Key;
use crate::machine::parts::remote;
use bevy_egui::egui::epaint::Shadow;
use bevy_egui::egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, vec2,
};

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

/// What is printed on a key.
#[derive(Clone, Copy)]
enum Legend {
    Text {
        text: &'static str,
        size: f32,
    },
    /// An arrowhead that points this way.
    Arrow(Vec2),
    DoubleArrow(Vec2),
    Square,
    TwoBars,
    Dot,
    Standby,
    Eject,
}

const fn text(text: &'static str, size: f32) -> Legend {
    Legend::Text { text, size }
}

const fn digit(digit: &'static str) -> Legend {
    text(digit, 8.5)
}

const fn word(word: &'static str) -> Legend {
    text(word, 5.6)
}

struct Button {
    key: Key,
    centre: Vec2,
    size: Vec2,
    legend: Legend,
}

const fn button(key: Key, x: f32, y: f32, size: Vec2, legend: Legend) -> Button {
    Button {
        key,
        centre: vec2(x, y),
        size,
        legend,
    }
}

#[rustfmt::skip]
const BUTTONS: &[Button] = &[
    button(Key::Power,       21.0,  28.0, ROUND,     Legend::Standby),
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
    button(Key::Up,          50.0, 156.0, ROUND,     Legend::Arrow(Vec2::UP)),
    button(Key::Left,        26.0, 180.0, ROUND,     Legend::Arrow(Vec2::LEFT)),
    button(Key::Ok,          50.0, 180.0, BIG_ROUND, text("OK", 7.0)),
    button(Key::Right,       74.0, 180.0, ROUND,     Legend::Arrow(Vec2::RIGHT)),
    button(Key::Down,        50.0, 204.0, ROUND,     Legend::Arrow(Vec2::DOWN)),
    button(Key::VolumeUp,    26.0, 233.0, ROCKER,    text("VOL +", 6.4)),
    button(Key::VolumeDown,  26.0, 253.0, ROCKER,    text("VOL −", 6.4)),
    button(Key::ChannelUp,   74.0, 233.0, ROCKER,    text("CH +", 6.4)),
    button(Key::ChannelDown, 74.0, 253.0, ROCKER,    text("CH −", 6.4)),
    button(Key::Rewind,      21.0, 281.0, PILL,      Legend::DoubleArrow(Vec2::LEFT)),
    button(Key::Play,        50.0, 281.0, PILL,      Legend::Arrow(Vec2::RIGHT)),
    button(Key::FastForward, 79.0, 281.0, PILL,      Legend::DoubleArrow(Vec2::RIGHT)),
    button(Key::Record,      18.0, 300.0, SHORT,     Legend::Dot),
    button(Key::Stop,        39.3, 300.0, SHORT,     Legend::Square),
    button(Key::Pause,       60.7, 300.0, SHORT,     Legend::TwoBars),
    button(Key::Eject,       82.0, 300.0, SHORT,     Legend::Eject),
    button(Key::ZoomOut,     29.0, 319.0, LONG,      word("WIDE")),
    button(Key::ZoomIn,      71.0, 319.0, LONG,      word("TELE")),
];

/// Draws the remote in `body`, and asks for the key that the pointer holds down. `held` remembers that key between frames.
pub fn draw(ui: &mut Ui, body: Rect, panels: &mut Panels, held: &mut Option<Key>) {
    let canvas = Canvas {
        painter: ui.painter().clone(),
        body,
        unit: body.width() / GRID.x,
    };
    let sending = remote::key_being_sent(&panels.controller.machine);
    canvas.draw_body();
    canvas.draw_lamp(if sending.is_some() {
        theme::ALARM
    } else {
        UNLIT_LAMP
    });

    let mut pressed = None;
    for button in BUTTONS {
        let key = button.key;
        let cap = canvas.rect(button.centre, button.size);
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
            canvas.draw_button(button, theme::ACCENT, Color32::BLACK);
        } else if response.hovered() {
            let lighter = colour.lerp_to_gamma(Color32::WHITE, 0.14);
            canvas.draw_button(button, lighter, Color32::WHITE);
        } else {
            canvas.draw_button(button, colour, theme::TEXT);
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

/// Paints in units of the grid.
struct Canvas {
    painter: Painter,
    body: Rect,
    /// How many points there are to a unit.
    unit: f32,
}

impl Canvas {
    fn at(&self, place: Vec2) -> Pos2 {
        self.body.min + place * self.unit
    }

    fn rect(&self, centre: Vec2, size: Vec2) -> Rect {
        Rect::from_center_size(self.at(centre), size * self.unit)
    }

    fn draw_body(&self) {
        let radius = 16.0 * self.unit;
        let shadow = Shadow {
            offset: [0, 6],
            blur: 24,
            spread: 0,
            color: Color32::from_black_alpha(170),
        };
        self.painter.add(shadow.as_shape(self.body, radius));
        let edge = Stroke::new(1.0, EDGE);
        self.painter
            .rect(self.body, radius, BODY, edge, StrokeKind::Inside);
        self.disc(vec2(50.0, 180.0), 37.0, WELL);
        self.text(vec2(50.0, 338.0), "O V E R S C A N", 6.0, theme::FAINT);
    }

    fn draw_lamp(&self, colour: Color32) {
        self.disc(vec2(50.0, 12.0), 2.0, colour);
    }

    fn draw_button(&self, button: &Button, fill: Color32, ink: Color32) {
        let cap = self.rect(button.centre, button.size);
        let is_round = button.size.x == button.size.y;
        let radius = if is_round {
            cap.height() / 2.0
        } else {
            4.5 * self.unit
        };
        let shadow = cap.translate(vec2(0.0, 1.2 * self.unit));
        self.painter
            .rect_filled(shadow, radius, Color32::from_black_alpha(150));
        self.painter.rect_filled(cap, radius, fill);
        self.draw_legend(button.legend, button.centre, ink);
    }

    fn draw_legend(&self, legend: Legend, centre: Vec2, ink: Color32) {
        match legend {
            Legend::Text { text, size } => self.text(centre, text, size, ink),
            Legend::Arrow(direction) => self.arrowhead(centre, direction, ink),
            Legend::DoubleArrow(direction) => {
                self.arrowhead(centre - direction * 2.3, direction, ink);
                self.arrowhead(centre + direction * 2.3, direction, ink);
            }
            Legend::Square => self.bar(centre, vec2(5.0, 5.0), ink),
            Legend::TwoBars => {
                self.bar(centre - vec2(1.6, 0.0), vec2(1.8, 5.0), ink);
                self.bar(centre + vec2(1.6, 0.0), vec2(1.8, 5.0), ink);
            }
            Legend::Dot => self.disc(centre, 2.8, theme::ALARM),
            Legend::Eject => {
                self.arrowhead(centre - vec2(0.0, 1.0), Vec2::UP, ink);
                self.bar(centre + vec2(0.0, 2.6), vec2(5.8, 1.2), ink);
            }
            Legend::Standby => {
                self.open_ring(centre, ink);
                self.bar(centre - vec2(0.0, 2.8), vec2(1.1, 5.0), ink);
            }
        }
    }

    fn text(&self, centre: Vec2, text: &str, size: f32, ink: Color32) {
        let font = FontId::proportional(size * self.unit);
        self.painter
            .text(self.at(centre), Align2::CENTER_CENTER, text, font, ink);
    }

    fn disc(&self, centre: Vec2, radius: f32, colour: Color32) {
        self.painter
            .circle_filled(self.at(centre), radius * self.unit, colour);
    }

    fn bar(&self, centre: Vec2, size: Vec2, ink: Color32) {
        self.painter.rect_filled(self.rect(centre, size), 0.0, ink);
    }

    fn arrowhead(&self, centre: Vec2, direction: Vec2, ink: Color32) {
        let tip = centre + direction * 2.8;
        let base = centre - direction * 2.0;
        let sideways = direction.rot90() * 2.9;
        let corners = vec![
            self.at(tip),
            self.at(base - sideways),
            self.at(base + sideways),
        ];
        self.painter
            .add(Shape::convex_polygon(corners, ink, Stroke::NONE));
    }

    /// The ring of the standby symbol, which is open at the top.
    fn open_ring(&self, centre: Vec2, ink: Color32) {
        const START_RADIANS: f32 = -0.95;
        const SWEEP_RADIANS: f32 = 5.04;
        const SEGMENTS: u8 = 20;

        let mut points = Vec::new();
        for index in 0..=SEGMENTS {
            let angle = START_RADIANS + SWEEP_RADIANS * f32::from(index) / f32::from(SEGMENTS);
            points.push(self.at(centre + Vec2::angled(angle) * 4.2));
        }
        self.painter.line(points, Stroke::new(1.1 * self.unit, ink));
    }
}
