//! The fluorescent display. Every segment is drawn: a lit one glows, and an unlit one shows faintly behind the filter.

use crate::devices::deck::Deck;
use crate::devices::deck::transport::Mode;
use crate::machine::parts::panel::{Legends, Panel, Segments};
use crate::ui::canvas::{Canvas, Legend, Shading};
use crate::video::vhs::Speed;
use bevy_egui::egui::{Color32, Painter, Pos2, Rect, Vec2, pos2, vec2};

pub const GRID: Vec2 = vec2(400.0, 76.0);

const FILTER: Shading = Shading::new([3, 6, 7], [8, 15, 17]);
const UNLIT: Color32 = Color32::from_rgb(18, 34, 35);
const GREEN: Color32 = Color32::from_rgb(128, 255, 226);
const RED: Color32 = Color32::from_rgb(255, 104, 72);

/// The digits stand on this line.
const BASELINE: f32 = 68.0;
/// These are in heights of a digit.
const DIGIT_WIDTH: f32 = 0.52;
const DIGIT_PITCH: f32 = 0.76;
const COLON_PITCH: f32 = 0.22;
const STROKE: f32 = 0.125;
const SLANT: f32 = 0.1;

/// The ends of each segment, across and down a digit.
const SEGMENTS: [(Segments, Vec2, Vec2); 7] = [
    (Segments::A, vec2(0.0, 0.0), vec2(1.0, 0.0)),
    (Segments::B, vec2(1.0, 0.0), vec2(1.0, 0.5)),
    (Segments::C, vec2(1.0, 0.5), vec2(1.0, 1.0)),
    (Segments::D, vec2(0.0, 1.0), vec2(1.0, 1.0)),
    (Segments::E, vec2(0.0, 0.5), vec2(0.0, 1.0)),
    (Segments::F, vec2(0.0, 0.0), vec2(0.0, 0.5)),
    (Segments::G, vec2(0.0, 0.5), vec2(1.0, 0.5)),
];

/// The signs along the top, each with the place of its centre.
const SIGNS: [(Legends, f32, Legend); 12] = [
    (Legends::TAPE, 28.0, Legend::Text("TAPE")),
    (Legends::REC, 68.0, Legend::Text("REC")),
    (Legends::REW, 106.0, Legend::DoubleArrow(Vec2::LEFT)),
    (Legends::PLAY, 131.0, Legend::Arrow(Vec2::RIGHT)),
    (Legends::FF, 156.0, Legend::DoubleArrow(Vec2::RIGHT)),
    (Legends::STOP, 183.0, Legend::Square),
    (Legends::PAUSE, 205.0, Legend::TwoBars),
    (Legends::EJECT, 227.0, Legend::Eject),
    (Legends::SP, 262.0, Legend::Text("SP")),
    (Legends::LP, 287.0, Legend::Text("LP")),
    (Legends::EP, 312.0, Legend::Text("EP")),
    (Legends::TIMER, 362.0, Legend::Text("TIMER")),
];

/// What is lit.
pub struct Lit {
    channel: Vec<Segments>,
    counter: Vec<Segments>,
    clock: Vec<Segments>,
    legends: Legends,
}

impl Lit {
    pub fn of_panel(panel: &Panel) -> Self {
        Self {
            channel: panel.channel().into(),
            counter: panel.counter().into(),
            clock: panel.clock().into(),
            legends: panel.legends(),
        }
    }

    /// With no panel for firmware to light, the mechanism shows its own time code and mode.
    pub fn of_deck(deck: &Deck) -> Self {
        // The display has room for H:MM:SS of the time code's HH:MM:SS;FF.
        let time_code = deck.time_code().to_string();
        let digits = time_code.chars().filter(char::is_ascii_digit);
        let mut counter: Vec<_> = digits.skip(1).take(5).map(Segments::spelling).collect();
        counter[0] |= Segments::COLON;
        counter[2] |= Segments::COLON;

        let mut legends = match deck.speed {
            Speed::Sp => Legends::SP,
            Speed::Lp => Legends::LP,
            Speed::Ep => Legends::EP,
        };
        if deck.transport.has_cassette() {
            legends |= Legends::TAPE | signs_of(deck);
        }
        Self {
            channel: vec![Segments::empty(); 2],
            counter,
            clock: vec![Segments::empty(); 4],
            legends,
        }
    }
}

fn signs_of(deck: &Deck) -> Legends {
    match deck.transport.mode {
        Mode::Stop => Legends::STOP,
        Mode::Play => Legends::PLAY,
        Mode::Record => Legends::REC,
        Mode::Cue { target } if target < deck.transport.position => Legends::REW,
        Mode::Rewind => Legends::REW,
        Mode::FastForward | Mode::Cue { .. } => Legends::FF,
        Mode::Search { pace: 0.0, .. } | Mode::Cued => Legends::PAUSE,
        Mode::Search { pace: ..0.0, .. } => Legends::PLAY | Legends::REW,
        Mode::Search { .. } => Legends::PLAY | Legends::FF,
        Mode::Eject => Legends::EJECT,
    }
}

pub fn draw(painter: &Painter, on_screen: Rect, lit: &Lit) {
    let canvas = Canvas::new(painter, on_screen, GRID);
    let glass = Rect::from_min_size(Pos2::ZERO, GRID);
    canvas.shade(glass, 4.0, FILTER);
    canvas.line(
        glass.left_bottom(),
        glass.right_bottom(),
        1.4,
        Color32::from_gray(78),
    );

    for (sign, x, legend) in SIGNS {
        let place = Rect::from_center_size(pos2(x, 14.0), vec2(56.0, 18.0));
        let is_warning = (Legends::REC | Legends::TIMER).contains(sign);
        let mut colour = if is_warning { RED } else { GREEN };
        if lit.legends.contains(sign) {
            canvas.glow(place.center(), vec2(24.0, 14.0), halo_of(colour));
        } else {
            colour = UNLIT;
        }
        let size = if let Legend::Text(_) = legend {
            16.0
        } else {
            12.0
        };
        canvas.legend(place, legend, size, colour);
    }
    draw_digits(&canvas, 16.0, 26.0, &lit.channel, &[]);
    draw_digits(&canvas, 98.0, 36.0, &lit.counter, &[0, 2]);
    draw_digits(&canvas, 300.0, 26.0, &lit.clock, &[1]);
}

fn halo_of(colour: Color32) -> Color32 {
    colour.gamma_multiply(0.42)
}

/// `colons` are the digits that have a colon after them.
fn draw_digits(canvas: &Canvas, mut left: f32, height: f32, digits: &[Segments], colons: &[usize]) {
    for (index, &lit) in digits.iter().enumerate() {
        let digit = Digit {
            canvas,
            corner: pos2(left, BASELINE - height),
            height,
        };
        for (segment, from, to) in SEGMENTS {
            digit.draw_segment(from, to, lit.contains(segment));
        }
        left += DIGIT_PITCH * height;
        if colons.contains(&index) {
            digit.draw_colon(lit.contains(Segments::COLON));
            left += COLON_PITCH * height;
        }
    }
}

struct Digit<'a> {
    canvas: &'a Canvas,
    corner: Pos2,
    height: f32,
}

impl Digit<'_> {
    /// Where a point of an upright digit, one unit high, is on the display.
    fn at(&self, upright: Vec2) -> Pos2 {
        let leaning = upright + vec2(SLANT * (1.0 - upright.y), 0.0);
        self.corner + leaning * self.height
    }

    /// A segment is a bar with pointed ends, which stop just short of its neighbours'.
    fn draw_segment(&self, from: Vec2, to: Vec2, is_lit: bool) {
        let box_size = vec2(DIGIT_WIDTH, 1.0);
        let along = (to - from).normalized() * STROKE / 2.0;
        let start = from * box_size + 0.3 * along;
        let end = to * box_size - 0.3 * along;
        let side = along.rot90();
        let corners = [
            start,
            start + along + side,
            end - along + side,
            end,
            end - along - side,
            start + along - side,
        ];
        if is_lit {
            let radii = ((end - start).abs() / 2.0 + Vec2::splat(2.0 * STROKE)) * self.height;
            self.canvas
                .glow(self.at((start + end) / 2.0), radii, halo_of(GREEN));
        }
        let colour = if is_lit { GREEN } else { UNLIT };
        self.canvas
            .polygon(&corners.map(|corner| self.at(corner)), colour);
    }

    fn draw_colon(&self, is_lit: bool) {
        let x = (DIGIT_WIDTH + DIGIT_PITCH + COLON_PITCH) / 2.0;
        let colour = if is_lit { GREEN } else { UNLIT };
        for y in [0.3, 0.72] {
            self.canvas
                .disc(self.at(vec2(x, y)), 0.55 * STROKE * self.height, colour);
        }
    }
}
