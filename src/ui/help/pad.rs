//! A drawing of a gamepad, on which the controls that are held light up. Places are on the help's grid.

use crate::ui::bindings::Make;
use crate::ui::canvas::{Canvas, area};
use crate::ui::theme;
use bevy_egui::egui::epaint::{TessellationOptions, Tessellator};
use bevy_egui::egui::{Color32, Mesh, Pos2, Rect, Shape, Stroke, Vec2, pos2, vec2};
use std::f32::consts::TAU;

/// The pad is the same on both sides of this line.
pub const MIDDLE: f32 = 480.0;
const FACE_BUTTONS: Pos2 = pos2(598.0, 238.0);
const FACE_SPREAD: f32 = 28.0;
const FACE_RADIUS: f32 = 14.0;
/// The radius of a stick's well, and the reach of the D-pad's arms.
pub const FOUR_WAY_RADIUS: f32 = 30.0;

const BODY: Color32 = Color32::from_rgb(66, 70, 82);
const RIM: Color32 = Color32::from_rgb(104, 109, 124);
const CONTROL: Color32 = Color32::from_rgb(30, 32, 39);
const SHOULDER: Color32 = Color32::from_rgb(48, 51, 61);
const GREEN: Color32 = Color32::from_rgb(112, 208, 120);
const RED: Color32 = Color32::from_rgb(255, 116, 104);
const BLUE: Color32 = Color32::from_rgb(112, 170, 255);
const YELLOW: Color32 = Color32::from_rgb(250, 212, 84);
const PINK: Color32 = Color32::from_rgb(240, 150, 212);

pub const DIRECTIONS: [(&str, Vec2); 4] = [
    ("Up", Vec2::UP),
    ("Down", Vec2::DOWN),
    ("Left", Vec2::LEFT),
    ("Right", Vec2::RIGHT),
];

/// The middle of a button, a stick or the D-pad, which is named as in a bindings file.
pub fn place_of(control: &str, make: Make) -> Pos2 {
    let outer = pos2(362.0, 238.0);
    let inner = pos2(422.0, 308.0);
    // A PlayStation's two sticks are level with each other.
    let is_level = make == Make::PlayStation;
    match control {
        "LeftTrigger" => pos2(362.0, 128.0),
        "RightTrigger" => pos2(598.0, 128.0),
        "LeftBumper" => pos2(362.0, 163.0),
        "RightBumper" => pos2(598.0, 163.0),
        "Select" => pos2(444.0, 238.0),
        "Start" => pos2(516.0, 238.0),
        "North" => FACE_BUTTONS + FACE_SPREAD * Vec2::UP,
        "South" => FACE_BUTTONS + FACE_SPREAD * Vec2::DOWN,
        "West" => FACE_BUTTONS + FACE_SPREAD * Vec2::LEFT,
        "East" => FACE_BUTTONS + FACE_SPREAD * Vec2::RIGHT,
        "DPad" if is_level => outer,
        "DPad" => inner,
        "LeftStick" if is_level => inner,
        "LeftStick" => outer,
        "RightStick" => pos2(2.0 * MIDDLE - inner.x, inner.y),
        _ => pos2(MIDDLE, 204.0),
    }
}

pub fn draw(canvas: &Canvas, make: Make, held: &[&str]) {
    let pad = Pad { canvas, make, held };
    for name in ["LeftTrigger", "RightTrigger"] {
        pad.shoulder(name, vec2(54.0, 40.0));
    }
    for name in ["LeftBumper", "RightBumper"] {
        pad.shoulder(name, vec2(88.0, 26.0));
    }
    draw_body(canvas);
    for (name, radius) in [("Select", 9.0), ("Start", 9.0), ("Mode", 12.0)] {
        canvas.disc(place_of(name, make), radius, pad.colour_of(name, CONTROL));
    }
    for name in ["North", "South", "West", "East"] {
        pad.face_button(name);
    }
    pad.cross();
    pad.stick("LeftStick", "LeftThumb");
    pad.stick("RightStick", "RightThumb");
}

/// The shell and its two grips, made larger all round by `growth`. They are in the window's points.
fn body(canvas: &Canvas, growth: f32, colour: Color32) -> Vec<Shape> {
    let shell = canvas.on_screen(area(332.0, 174.0, 628.0, 352.0).expand(growth));
    let mut shapes = vec![Shape::rect_filled(shell, canvas.points(30.0), colour)];
    for side in [-1.0, 1.0] {
        let shoulder = canvas.at(pos2(MIDDLE + side * 118.0, 240.0));
        let tip = canvas.at(pos2(MIDDLE + side * 158.0, 388.0));
        let shoulder_radius = canvas.points(66.0 + growth);
        let tip_radius = canvas.points(40.0 + growth);
        shapes.push(Shape::circle_filled(shoulder, shoulder_radius, colour));
        shapes.push(Shape::circle_filled(tip, tip_radius, colour));

        // The grip's sides touch both circles.
        let axis = tip - shoulder;
        let spread = ((shoulder_radius - tip_radius) / axis.length()).acos();
        let right = Vec2::angled(axis.angle() - spread);
        let left = Vec2::angled(axis.angle() + spread);
        let corners = vec![
            shoulder + left * shoulder_radius,
            shoulder + right * shoulder_radius,
            tip + right * tip_radius,
            tip + left * tip_radius,
        ];
        shapes.push(Shape::convex_polygon(corners, colour, Stroke::NONE));
    }
    shapes
}

/// Smoothed edges would show as seams where the shapes overlap, so only the rim has them.
fn draw_body(canvas: &Canvas) {
    let painter = canvas.painter();
    painter.extend(body(canvas, 2.0, RIM));
    let options = TessellationOptions {
        feathering: false,
        prerasterized_discs: false,
        ..TessellationOptions::default()
    };
    let mut tessellator = Tessellator::new(painter.pixels_per_point(), options, [1, 1], Vec::new());
    let mut mesh = Mesh::default();
    for shape in body(canvas, 0.0, BODY) {
        tessellator.tessellate_shape(shape, &mut mesh);
    }
    painter.add(mesh);
}

struct Pad<'a> {
    canvas: &'a Canvas,
    make: Make,
    held: &'a [&'a str],
}

impl Pad<'_> {
    fn colour_of(&self, control: &str, usual: Color32) -> Color32 {
        if self.held.contains(&control) {
            theme::ACCENT
        } else {
            usual
        }
    }

    fn ink_of(&self, control: &str, usual: Color32) -> Color32 {
        if self.held.contains(&control) {
            Color32::BLACK
        } else {
            usual
        }
    }

    fn shoulder(&self, name: &str, size: Vec2) {
        let key = Rect::from_center_size(place_of(name, self.make), size);
        self.canvas.fill(key.expand(1.5), 12.0, RIM);
        self.canvas.fill(key, 11.0, self.colour_of(name, SHOULDER));
        let ink = self.ink_of(name, theme::TEXT);
        self.canvas
            .text_in(key, &self.make.name_of(name), 13.0, ink);
    }

    fn face_button(&self, name: &str) {
        let centre = place_of(name, self.make);
        self.canvas
            .disc(centre, FACE_RADIUS, self.colour_of(name, CONTROL));
        let legend = self.make.name_of(name);
        let colour = match legend.as_str() {
            _ if self.make == Make::Nintendo => theme::TEXT,
            "A" | "Triangle" => GREEN,
            "B" | "Circle" => RED,
            "X" | "Cross" => BLUE,
            "Square" => PINK,
            _ => YELLOW,
        };
        let ink = self.ink_of(name, colour);
        let stroke = |corners: &[[f32; 2]]| {
            for &[from, to] in corners.array_windows() {
                let [from, to] = [from, to].map(|corner| centre + Vec2::from(corner));
                self.canvas.line(from, to, 1.8, ink);
            }
        };
        match legend.as_str() {
            "Triangle" => stroke(&[[0.0, -8.0], [7.0, 5.0], [-7.0, 5.0], [0.0, -8.0]]),
            "Square" => stroke(&[
                [-6.0, -6.0],
                [6.0, -6.0],
                [6.0, 6.0],
                [-6.0, 6.0],
                [-6.0, -6.0],
            ]),
            "Circle" => self
                .canvas
                .arc(centre, 7.0, [0.0, TAU], Stroke::new(1.8, ink)),
            "Cross" => {
                stroke(&[[-6.0, -6.0], [6.0, 6.0]]);
                stroke(&[[-6.0, 6.0], [6.0, -6.0]]);
            }
            letter => self.canvas.text(centre, letter, 17.0, ink),
        }
    }

    fn cross(&self) {
        let centre = place_of("DPad", self.make);
        let side = 2.0 * FOUR_WAY_RADIUS / 3.0;
        for size in [vec2(side, 3.0 * side), vec2(3.0 * side, side)] {
            self.canvas
                .fill(Rect::from_center_size(centre, size), 3.0, CONTROL);
        }
        for (direction, towards) in DIRECTIONS {
            let colour = self.colour_of(&format!("DPad{direction}"), SHOULDER);
            let arm = Rect::from_center_size(centre + towards * side, Vec2::splat(side - 6.0));
            self.canvas.fill(arm, 2.0, colour);
        }
    }

    fn stick(&self, name: &str, button: &str) {
        let well = place_of(name, self.make);
        self.canvas.disc(well, FOUR_WAY_RADIUS, CONTROL);
        let mut cap = well;
        let mut rim = RIM;
        for (direction, towards) in DIRECTIONS {
            if self.held.contains(&format!("{name}{direction}").as_str()) {
                cap += towards * 8.0;
                rim = theme::ACCENT;
            }
        }
        self.canvas.disc(cap, 21.0, rim);
        self.canvas
            .disc(cap, 18.5, self.colour_of(button, SHOULDER));
    }
}
