//! A list of flat shapes, which can be drawn a row at a time at any scale. A colour is written `0xRRGGBB`.

use super::shape::{Outline, Point, Shape, Span};
use crate::video::dimensions::{HEIGHT, PIXEL_ASPECT, WIDTH};
use crate::video::simd::Simd;
use crate::video::sources::view::View;

/// The most pixels by which a row may be drawn to one side, as ripples move a reflection.
pub const WIDEST_SHIFT: f32 = 60.0;
/// Shapes are sorted into bands of this many rows, so that a row looks only at those near it.
const BAND_ROWS: usize = 4;
const BANDS: usize = HEIGHT / BAND_ROWS + 1;

/// The colours at a shape's top and bottom.
#[derive(Clone, Copy)]
pub struct Fill {
    top: u32,
    bottom: u32,
}

pub const fn gradient(top: u32, bottom: u32) -> Fill {
    Fill { top, bottom }
}

pub const fn solid(colour: u32) -> Fill {
    gradient(colour, colour)
}

/// Shapes from back to front. They are given in the world's units, and kept in pixels and rows.
#[derive(Clone, Debug, Default)]
pub struct Canvas {
    view: View,
    shapes: Vec<Shape>,
    /// The indices of the shapes that reach each band of rows. The first and last bands go on for ever.
    bands: Vec<Vec<u16>>,
    /// The opacity of the shapes that are added next.
    pub opacity: f32,
}

impl Canvas {
    /// Clears the canvas for a new view.
    pub fn start(&mut self, view: View) {
        self.view = view;
        self.opacity = 1.0;
        self.shapes.clear();
        self.bands.resize(BANDS, Vec::new());
        for band in &mut self.bands {
            band.clear();
        }
    }

    /// The pixels across, and the rows down, in one unit of the world.
    fn scale(&self) -> Point {
        let rows = HEIGHT as f32 * self.view.magnification;
        [rows / PIXEL_ASPECT, rows]
    }

    /// Where a place in the world falls in the picture.
    pub fn project(&self, [x, y]: Point) -> Point {
        let [across, down] = self.scale();
        let [centre_x, centre_y] = self.view.centre;
        [
            (x - centre_x) * across + WIDTH as f32 / 2.0,
            (y - centre_y) * down + HEIGHT as f32 / 2.0,
        ]
    }

    /// Adds a convex shape with four corners.
    pub fn quad(&mut self, corners: [Point; 4], fill: Fill) {
        let corners = corners.map(|corner| self.project(corner));
        let mut columns = Span::EMPTY;
        let mut rows = Span::EMPTY;
        for [x, y] in corners {
            columns.include(x);
            rows.include(y);
        }
        self.add(Outline::quad(corners), columns, rows, fill);
    }

    pub fn ellipse(&mut self, centre: Point, radii: Point, fill: Fill) {
        let [across, down] = self.scale();
        let centre = self.project(centre);
        let radii = [radii[0] * across, radii[1] * down];
        let columns = Span::around(centre[0], radii[0]);
        let rows = Span::around(centre[1], radii[1]);
        self.add(Outline::Ellipse { centre, radii }, columns, rows, fill);
    }

    pub fn disc(&mut self, centre: Point, radius: f32, colour: u32) {
        self.ellipse(centre, [radius, radius], solid(colour));
    }

    /// Adds an upright shape with sloping sides. `foot` is the middle of its base, and `widths` are its top's and its base's.
    pub fn tower(&mut self, foot: Point, widths: [f32; 2], height: f32, fill: Fill) {
        let [x, y] = foot;
        let [top, base] = widths;
        let corners = [
            [x - top / 2.0, y - height],
            [x + top / 2.0, y - height],
            [x + base / 2.0, y],
            [x - base / 2.0, y],
        ];
        self.quad(corners, fill);
    }

    /// Adds a rectangle. `foot` is the middle of its base.
    pub fn block(&mut self, foot: Point, [width, height]: Point, colour: u32) {
        self.tower(foot, [width, width], height, solid(colour));
    }

    pub fn triangle(&mut self, [first, second, third]: [Point; 3], fill: Fill) {
        self.quad([first, second, third, third], fill);
    }

    /// Adds a straight line.
    pub fn stroke(&mut self, from: Point, to: Point, width: f32, colour: u32) {
        let across = to[0] - from[0];
        let down = to[1] - from[1];
        let length = across.hypot(down);
        // This is half the width, at a right angle to the line.
        let x = -down * width / 2.0 / length;
        let y = across * width / 2.0 / length;
        let corners = [
            [from[0] + x, from[1] + y],
            [to[0] + x, to[1] + y],
            [to[0] - x, to[1] - y],
            [from[0] - x, from[1] - y],
        ];
        self.quad(corners, solid(colour));
    }

    fn add(&mut self, outline: Outline, columns: Span, rows: Span, fill: Fill) {
        let may_show = columns.end > -WIDEST_SHIFT && columns.start < WIDTH as f32 + WIDEST_SHIFT;
        if !may_show {
            return;
        }
        let index = self.shapes.len() as u16;
        for band in &mut self.bands[band_of(rows.start - 1.0)..=band_of(rows.end + 1.0)] {
            band.push(index);
        }
        self.shapes.push(Shape {
            outline,
            rows,
            top_colour: levels(fill.top),
            bottom_colour: levels(fill.bottom),
            opacity: self.opacity,
        });
    }

    /// Draws one row over `pixels`, `shift` to the right.
    #[inline(always)]
    pub fn draw<S: Simd>(&self, simd: S, row: f32, shift: f32, pixels: &mut [u32; WIDTH]) {
        for &index in &self.bands[band_of(row)] {
            self.shapes[usize::from(index)].draw(simd, row, shift, pixels);
        }
    }
}

#[inline(always)]
fn band_of(row: f32) -> usize {
    (row as usize).min(HEIGHT) / BAND_ROWS
}

fn levels(colour: u32) -> [f32; 3] {
    let [_, red, green, blue] = colour.to_be_bytes();
    [red, green, blue].map(|byte| f32::from(byte) / 255.0)
}
