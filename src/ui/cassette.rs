//! A video cassette, as the deck and the shelf show it. Places are in millimetres.

use super::canvas::{Canvas, Shading, area};
use crate::devices::deck::reels::Reels;
use bevy_egui::egui::{Color32, Painter, Pos2, Rect, TextureId, Vec2, pos2, vec2};
use std::f32::consts::TAU;

const FACE: Vec2 = vec2(187.0, 103.0);
const SPINE: Vec2 = vec2(187.0, 25.0);
/// The width of the face divided by its height.
pub const ASPECT: f32 = FACE.x / FACE.y;

const HUB_RADIUS: f32 = 12.0;
const FULL_RADIUS: f32 = 38.0;
/// A longer title would be too small to read.
const LONGEST_TITLE: usize = 28;

const SHELL: Shading = Shading::new([44, 45, 51], [62, 64, 72]);
const PAPER: Color32 = Color32::from_rgb(232, 226, 208);
const PEN: Color32 = Color32::from_rgb(20, 26, 64);
const STRIPE: Color32 = Color32::from_rgb(214, 84, 52);
const FLANGE: Color32 = Color32::from_rgb(128, 132, 140);
const TAPE: Color32 = Color32::from_rgb(58, 38, 28);
const HUB: Color32 = Color32::from_rgb(226, 226, 222);

#[derive(Clone, Copy, Default)]
pub struct Cassette<'a> {
    pub title: &'a str,
    pub thumbnail: Option<TextureId>,
    /// How much of the tape is on the take-up reel, from 0 to 1.
    pub wound: f32,
    /// How many times the supply reel and the take-up reel have turned, clockwise.
    pub turns: [f32; 2],
}

/// What is stuck on a cassette.
#[derive(Default)]
pub struct Label {
    pub title: String,
    pub thumbnail: Option<TextureId>,
}

impl Label {
    pub fn on_cassette(&self) -> Cassette<'_> {
        Cassette {
            title: &self.title,
            thumbnail: self.thumbnail,
            ..Cassette::default()
        }
    }
}

/// Draws the face that has the windows. A rectangle that is too low for [`ASPECT`] shows it lying down.
pub fn draw(painter: &Painter, on_screen: Rect, cassette: &Cassette) {
    let canvas = Canvas::new(painter, on_screen, FACE);
    canvas.shade(Rect::from_min_size(Pos2::ZERO, FACE), 4.0, SHELL);
    // This is the hinge of the flap that guards the tape.
    canvas.line(
        pos2(0.0, 11.0),
        pos2(FACE.x, 11.0),
        1.0,
        Color32::from_gray(12),
    );

    let reels = Reels::at(cassette.wound.into(), 1.0);
    let [supply_turns, take_up_turns] = cassette.turns;
    let left = canvas.within(area(6.0, 17.0, 59.0, 77.0));
    draw_reel(&left, pos2(43.0, 47.0), reels.supply.radius, supply_turns);
    let right = canvas.within(area(128.0, 17.0, 181.0, 77.0));
    draw_reel(
        &right,
        pos2(144.0, 47.0),
        reels.take_up.radius,
        take_up_turns,
    );

    canvas.fill(area(61.0, 17.0, 126.0, 77.0), 2.0, PAPER);
    canvas.fill(area(61.0, 70.0, 126.0, 74.0), 0.0, STRIPE);
    match cassette.thumbnail {
        Some(texture) => canvas.image(texture, area(62.5, 20.0, 124.5, 66.5)),
        None => {
            for y in [32.0, 44.0, 56.0] {
                canvas.line(pos2(67.0, y), pos2(120.0, y), 0.8, Color32::from_gray(160));
            }
        }
    }
    if !cassette.title.is_empty() {
        draw_title(&canvas, area(6.0, 81.0, 181.0, 99.0), cassette.title);
    }
}

/// Draws the long edge that faces out of a deck.
pub fn draw_spine(painter: &Painter, on_screen: Rect, title: &str) {
    let canvas = Canvas::new(painter, on_screen, SPINE);
    let shell = Shading::new([24, 25, 29], [10, 10, 12]);
    canvas.shade(Rect::from_min_size(Pos2::ZERO, SPINE), 1.5, shell);
    // The edge between the face and the spine catches the light.
    canvas.line(
        pos2(1.0, 0.0),
        pos2(SPINE.x - 1.0, 0.0),
        1.0,
        Color32::from_gray(128),
    );
    draw_title(&canvas, area(20.0, 4.0, 167.0, 21.0), title);
}

fn draw_title(canvas: &Canvas, label: Rect, title: &str) {
    let mut shown: String = title.chars().take(LONGEST_TITLE).collect();
    if shown.len() < title.len() {
        shown.push('…');
    }
    canvas.fill(label, 1.5, PAPER);
    let (stripe, paper) = label.split_left_right_at_x(label.left() + 5.0);
    canvas.fill(stripe, 0.0, STRIPE);
    canvas.text_in(paper.shrink(2.0), &shown, 0.8 * label.height(), PEN);
}

/// Fills the canvas's window with a reel. `radius` is that of its tape, as a share of a full reel's.
fn draw_reel(canvas: &Canvas, centre: Pos2, radius: f32, turns: f32) {
    let round_reel = Rect::from_center_size(centre, Vec2::splat(2.0 * FULL_RADIUS));
    canvas.fill(round_reel, 0.0, Color32::from_gray(10));
    canvas.disc(centre, FULL_RADIUS, FLANGE);
    canvas.disc(centre, radius * FULL_RADIUS, TAPE);
    canvas.disc(centre, HUB_RADIUS, HUB);
    for spoke in 0..3_u8 {
        let outwards = Vec2::angled(TAU * (turns + f32::from(spoke) / 3.0));
        canvas.disc(centre + outwards * 7.5, 3.0, Color32::from_gray(40));
        // These are the ribs of the clear upper flange.
        let from = centre + outwards * (HUB_RADIUS + 2.0);
        let to = centre + outwards * (FULL_RADIUS - 2.0);
        canvas.line(from, to, 2.6, Color32::from_white_alpha(110));
    }
}
