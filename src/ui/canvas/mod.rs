//! Paints an appliance on a grid of its own, so that one drawing serves at every size.
//!
//! A software renderer pays for every pixel of every shape. So a surface is one shaded shape and never a pile of
//! translucent ones, and only small things glow.

mod key;
mod legend;

pub use key::{Cap, KeyState};
pub use legend::Legend;

use bevy_egui::egui::epaint::{TessellationOptions, Tessellator};
use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{
    Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, TextureId, Vec2, pos2, vec2,
};
use std::f32::consts::TAU;

/// Lettering of fewer points than this would be only a smudge, so it is left out.
const SMALLEST_TEXT: f32 = 4.0;

/// A rectangle of a grid.
pub const fn area(left: f32, top: f32, right: f32, bottom: f32) -> Rect {
    Rect::from_min_max(pos2(left, top), pos2(right, bottom))
}

/// The colours of a surface that is lit from above.
#[derive(Clone, Copy)]
pub struct Shading {
    pub top: Color32,
    pub bottom: Color32,
}

impl Shading {
    pub const fn new(top: [u8; 3], bottom: [u8; 3]) -> Self {
        Self {
            top: Color32::from_rgb(top[0], top[1], top[2]),
            bottom: Color32::from_rgb(bottom[0], bottom[1], bottom[2]),
        }
    }

    pub fn reversed(self) -> Self {
        Self {
            top: self.bottom,
            bottom: self.top,
        }
    }
}

/// Every place and length that is given to a canvas is in units of its grid.
#[derive(Clone)]
pub struct Canvas {
    painter: Painter,
    origin: Pos2,
    /// How many points there are to a unit. The two differ for a surface that is seen at a slant.
    unit: Vec2,
}

impl Canvas {
    /// Lays a grid of this size over a part of the window.
    pub fn new(painter: &Painter, on_screen: Rect, grid: Vec2) -> Self {
        Self {
            painter: painter.clone(),
            origin: on_screen.min,
            unit: on_screen.size() / grid,
        }
    }

    /// The same canvas, on which nothing shows outside `window`.
    pub fn within(&self, window: Rect) -> Self {
        Self {
            painter: self.painter.with_clip_rect(self.on_screen(window)),
            ..*self
        }
    }

    pub fn painter(&self) -> &Painter {
        &self.painter
    }

    pub fn at(&self, place: Pos2) -> Pos2 {
        self.origin + place.to_vec2() * self.unit
    }

    pub fn on_screen(&self, area: Rect) -> Rect {
        Rect::from_min_max(self.at(area.min), self.at(area.max))
    }

    pub fn points(&self, length: f32) -> f32 {
        length * self.unit.y
    }

    fn rounded(&self, area: Rect, radius: f32, colour: Color32) -> Shape {
        Shape::rect_filled(self.on_screen(area), self.points(radius), colour)
    }

    fn convex(&self, corners: &[Pos2], colour: Color32) -> Shape {
        let corners = corners.iter().map(|&corner| self.at(corner)).collect();
        Shape::convex_polygon(corners, colour, Stroke::NONE)
    }

    pub fn fill(&self, area: Rect, radius: f32, colour: Color32) {
        self.painter.add(self.rounded(area, radius, colour));
    }

    pub fn shade(&self, area: Rect, radius: f32, shading: Shading) {
        self.add_shaded(self.rounded(area, radius, Color32::WHITE), shading);
    }

    /// The corners go clockwise round a convex shape.
    pub fn polygon(&self, corners: &[Pos2], colour: Color32) {
        self.painter.add(self.convex(corners, colour));
    }

    pub fn shade_polygon(&self, corners: &[Pos2], shading: Shading) {
        self.add_shaded(self.convex(corners, Color32::WHITE), shading);
    }

    /// egui fills a shape with one colour, so this colours the corners of the shape's triangles itself.
    fn add_shaded(&self, shape: Shape, shading: Shading) {
        let options = TessellationOptions {
            prerasterized_discs: false,
            ..TessellationOptions::default()
        };
        let bounds = shape.visual_bounding_rect();
        let mut mesh = Mesh::default();
        Tessellator::new(self.painter.pixels_per_point(), options, [1, 1], Vec::new())
            .tessellate_shape(shape, &mut mesh);
        for vertex in &mut mesh.vertices {
            let down = (vertex.pos.y - bounds.top()) / bounds.height();
            let colour = shading
                .top
                .lerp_to_gamma(shading.bottom, down.clamp(0.0, 1.0));
            // The transparent corners are the shape's smooth edge.
            vertex.color = colour.gamma_multiply_u8(vertex.color.a());
        }
        self.painter.add(mesh);
    }

    /// A cylinder that lies on its side. `shading` goes from its highlight to its underside.
    pub fn cylinder(&self, area: Rect, shading: Shading) {
        let (upper, lower) = area.split_top_bottom_at_fraction(0.26);
        self.shade(upper, 0.0, shading.reversed());
        self.shade(lower, 0.0, shading);
    }

    /// A line is never thinner than can be seen.
    pub fn line(&self, from: Pos2, to: Pos2, width: f32, colour: Color32) {
        let stroke = Stroke::new(self.points(width).max(0.6), colour);
        self.painter
            .line_segment([self.at(from), self.at(to)], stroke);
    }

    /// The angles are in radians, clockwise from the right.
    pub fn arc(&self, centre: Pos2, radius: f32, [start, end]: [f32; 2], stroke: Stroke) {
        const SEGMENTS: u8 = 20;
        let mut points = Vec::new();
        for index in 0..=SEGMENTS {
            let angle = start + (end - start) * f32::from(index) / f32::from(SEGMENTS);
            points.push(self.at(centre + Vec2::angled(angle) * radius));
        }
        let stroke = Stroke::new(self.points(stroke.width), stroke.color);
        self.painter.line(points, stroke);
    }

    pub fn disc(&self, centre: Pos2, radius: f32, colour: Color32) {
        let radii = self.unit * radius;
        if (radii.x - radii.y).abs() < 0.1 {
            self.painter.circle_filled(self.at(centre), radii.y, colour);
        } else {
            self.painter
                .add(Shape::ellipse_filled(self.at(centre), radii, colour));
        }
    }

    /// Light that is added to what lies under it, and fades to nothing at these radii.
    pub fn glow(&self, centre: Pos2, radii: Vec2, colour: Color32) {
        const SIDES: u32 = 12;
        let mut mesh = Mesh::default();
        mesh.colored_vertex(self.at(centre), colour.additive());
        for side in 0..SIDES {
            let direction = Vec2::angled(TAU * side as f32 / SIDES as f32);
            mesh.colored_vertex(self.at(centre + direction * radii), Color32::TRANSPARENT);
            mesh.add_triangle(0, 1 + side, 1 + (side + 1) % SIDES);
        }
        self.painter.add(mesh);
    }

    /// A round lamp of this colour.
    pub fn lamp(&self, centre: Pos2, radius: f32, colour: Color32, is_lit: bool) {
        self.disc(centre, radius * 1.3, Color32::from_gray(8));
        if is_lit {
            self.glow(centre, Vec2::splat(radius * 3.6), colour);
            self.disc(centre, radius, colour);
            self.disc(
                centre,
                radius * 0.45,
                colour.lerp_to_gamma(Color32::WHITE, 0.6),
            );
        } else {
            self.disc(centre, radius, colour.lerp_to_gamma(Color32::BLACK, 0.75));
        }
    }

    pub fn image(&self, texture: TextureId, area: Rect) {
        let whole = Rect::from_min_size(Pos2::ZERO, vec2(1.0, 1.0));
        self.painter
            .image(texture, self.on_screen(area), whole, Color32::WHITE);
    }

    pub fn text(&self, centre: Pos2, text: &str, size: f32, ink: Color32) {
        self.print(centre, f32::INFINITY, text, Lettering::plain(size, ink));
    }

    /// Text in the middle of an area. If it is too long, it is made smaller.
    pub fn text_in(&self, area: Rect, text: &str, size: f32, ink: Color32) {
        self.print(
            area.center(),
            area.width(),
            text,
            Lettering::plain(size, ink),
        );
    }

    /// Like [`text_in`](Self::text_in), against one side of the area.
    pub fn text_at(&self, area: Rect, anchor: Align2, text: &str, size: f32, ink: Color32) {
        let lettering = Lettering {
            anchor,
            ..Lettering::plain(size, ink)
        };
        self.print(anchor.pos_in_rect(&area), area.width(), text, lettering);
    }

    /// Like [`text_in`](Self::text_in), with space between the letters.
    pub fn badge(&self, area: Rect, text: &str, size: f32, ink: Color32) {
        let lettering = Lettering {
            spacing: 0.24,
            ..Lettering::plain(size, ink)
        };
        self.print(area.center(), area.width(), text, lettering);
    }

    fn print(&self, at: Pos2, width: f32, text: &str, lettering: Lettering) {
        let lay_out = |points: f32| {
            // Each size takes room in the font's texture, so a window that is being resized uses only a few.
            let points = (points * 2.0).floor().max(1.0) / 2.0;
            let format = TextFormat {
                extra_letter_spacing: lettering.spacing * points,
                ..TextFormat::simple(FontId::proportional(points), lettering.ink)
            };
            self.painter
                .layout_job(LayoutJob::single_section(text.into(), format))
        };
        let mut points = self.points(lettering.size);
        let mut galley = lay_out(points);
        let excess = galley.size().x / (width * self.unit.x);
        if excess > 1.0 {
            points /= excess;
            galley = lay_out(points);
        }
        if points >= SMALLEST_TEXT {
            let place = lettering.anchor.anchor_size(self.at(at), galley.size());
            self.painter.galley(place.min, galley, lettering.ink);
        }
    }
}

#[derive(Clone, Copy)]
struct Lettering {
    size: f32,
    ink: Color32,
    /// The space between two letters, as a share of their size.
    spacing: f32,
    /// Which point of the text goes at its place.
    anchor: Align2,
}

impl Lettering {
    fn plain(size: f32, ink: Color32) -> Self {
        Self {
            size,
            ink,
            spacing: 0.0,
            anchor: Align2::CENTER_CENTER,
        }
    }
}
