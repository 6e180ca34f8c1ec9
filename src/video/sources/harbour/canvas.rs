//! Flat shapes, drawn a row at a time at any scale.

use crate::video::rgb::{load_pixels, mix};
use crate::video::simd::*;
use crate::video::sources::{PIXEL_ASPECT, View};
use crate::video::{HEIGHT, Rgb, WIDTH};

pub type Point = [f32; 2];

#[derive(Clone, Copy, Debug)]
enum Outline {
    /// Convex. Each side has the heights of its two ends, and its place at the first and its slope.
    Quad {
        from: [f32; 4],
        to: [f32; 4],
        x: [f32; 4],
        slope: [f32; 4],
    },
    Ellipse {
        centre: Point,
        radii: Point,
    },
}

#[derive(Clone, Copy, Debug)]
struct Shape {
    outline: Outline,
    /// Its top and bottom, and its colour at each.
    extent: [f32; 2],
    colours: [[f32; 3]; 2],
    opacity: f32,
}

/// Shapes from back to front. They are given in the world's units, and kept in pixels and rows.
#[derive(Clone, Debug, Default)]
pub struct Canvas {
    view: View,
    shapes: Vec<Shape>,
    /// The shapes that reach each band of rows. The first and last bands go on for ever.
    bands: Vec<Vec<u16>>,
    /// Of the shapes that follow.
    pub opacity: f32,
}

impl Canvas {
    pub fn start(&mut self, view: View) {
        (self.view, self.opacity) = (view, 1.0);
        self.shapes.clear();
        self.bands.resize(band(f32::MAX) + 1, Vec::new());
        self.bands.iter_mut().for_each(Vec::clear);
    }

    fn scale(&self) -> Point {
        let rows = HEIGHT as f32 * self.view.magnification;
        [rows / PIXEL_ASPECT, rows]
    }

    pub fn project(&self, [x, y]: Point) -> Point {
        let ([across, down], [centre_x, centre_y]) = (self.scale(), self.view.centre);
        [
            (x - centre_x) * across + WIDTH as f32 / 2.0,
            (y - centre_y) * down + HEIGHT as f32 / 2.0,
        ]
    }

    pub fn quad(&mut self, corners: [Point; 4], colours: [u32; 2]) {
        let corners = corners.map(|corner| self.project(corner));
        let range = |axis: usize| {
            corners
                .iter()
                .fold([f32::MAX, f32::MIN], |[low, high], corner| {
                    [low.min(corner[axis]), high.max(corner[axis])]
                })
        };
        let [(x, from), (next_x, to)] = [0, 1].map(|step| {
            let corner = |index: usize| corners[(index + step) % 4];
            (
                std::array::from_fn::<_, 4, _>(|index| corner(index)[0]),
                std::array::from_fn::<_, 4, _>(|index| corner(index)[1]),
            )
        });
        let slope = std::array::from_fn(|side| (next_x[side] - x[side]) / (to[side] - from[side]));
        self.add(
            Outline::Quad { from, to, x, slope },
            range(0),
            range(1),
            colours,
        );
    }

    pub fn ellipse(&mut self, centre: Point, [across, down]: Point, colours: [u32; 2]) {
        let ([x, y], radii) = (
            self.project(centre),
            [across * self.scale()[0], down * self.scale()[1]],
        );
        self.add(
            Outline::Ellipse {
                centre: [x, y],
                radii,
            },
            [x - radii[0], x + radii[0]],
            [y - radii[1], y + radii[1]],
            colours,
        );
    }

    pub fn disc(&mut self, centre: Point, radius: f32, colour: u32) {
        self.ellipse(centre, [radius; 2], [colour; 2]);
    }

    /// Stands on `foot`, and is as wide as `widths` at its top and its bottom.
    pub fn tower(&mut self, [x, y]: Point, [top, bottom]: Point, height: f32, colours: [u32; 2]) {
        self.quad(
            [
                [x - top / 2.0, y - height],
                [x + top / 2.0, y - height],
                [x + bottom / 2.0, y],
                [x - bottom / 2.0, y],
            ],
            colours,
        );
    }

    pub fn block(&mut self, foot: Point, [width, height]: Point, colour: u32) {
        self.tower(foot, [width; 2], height, [colour; 2]);
    }

    pub fn triangle(&mut self, [a, b, c]: [Point; 3], colours: [u32; 2]) {
        self.quad([a, b, c, c], colours);
    }

    pub fn stroke(&mut self, from: Point, to: Point, width: f32, colour: u32) {
        let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
        let [x, y] = [-dy, dx].map(|part| part * width / 2.0 / dx.hypot(dy));
        self.quad(
            [
                [from[0] + x, from[1] + y],
                [to[0] + x, to[1] + y],
                [to[0] - x, to[1] - y],
                [from[0] - x, from[1] - y],
            ],
            [colour; 2],
        );
    }

    /// The colours are at its top and its bottom, as `0xRRGGBB`.
    fn add(
        &mut self,
        outline: Outline,
        [left, right]: [f32; 2],
        extent: [f32; 2],
        colours: [u32; 2],
    ) {
        // Ripples may carry a reflection in from just outside.
        if right > -60.0 && left < WIDTH as f32 + 60.0 {
            let colours = colours
                .map(|colour| [16, 8, 0].map(|shift| (colour >> shift & 0xFF) as f32 / 255.0));
            self.bands[band(extent[0] - 1.0)..=band(extent[1] + 1.0)]
                .iter_mut()
                .for_each(|band| band.push(self.shapes.len() as u16));
            self.shapes.push(Shape {
                outline,
                extent,
                colours,
                opacity: self.opacity,
            });
        }
    }

    /// Draws over `pixels`, `shift` to the right. A row gathers from one row either side, as a camera's does, which
    /// keeps thin lines from flickering between the fields.
    #[inline(always)]
    pub fn draw<S: Simd>(&self, simd: S, row: f32, shift: f32, pixels: &mut [u32; WIDTH]) {
        for &index in &self.bands[band(row)] {
            let Shape {
                ref outline,
                extent: [top, bottom],
                colours: [above, below],
                opacity,
            } = self.shapes[usize::from(index)];
            if top >= row + 1.0 || bottom <= row - 1.0 {
                continue;
            }
            let [from, to] = [greater(top, row - 1.0), lesser(bottom, row + 1.0)];
            let down = lesser(greater((row - top) / (bottom - top), 0.0), 1.0);
            let colour = Rgb::from_levels(
                [0, 1, 2].map(|gun| above[gun] + (below[gun] - above[gun]) * down),
            );
            let ([a, b], [c, d]) = (outline.span(from + 0.001), outline.span(to - 0.001));
            let edges = [
                lesser(a, c) + shift,
                greater(a, c) + shift,
                lesser(b, d) + shift,
                greater(b, d) + shift,
            ];
            paint(simd, pixels, edges, colour, opacity * (to - from) * 8.0);
        }
    }
}

#[inline(always)]
fn band(row: f32) -> usize {
    (row as usize).min(HEIGHT) / 4
}

/// Unlike `min` and `max`, these are one instruction each.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

impl Outline {
    /// Its left and right edges at a height within it.
    #[inline(always)]
    fn span(&self, y: f32) -> [f32; 2] {
        match self {
            Self::Ellipse { centre, radii } => {
                let half =
                    radii[0] * greater(1.0 - ((y - centre[1]) / radii[1]).powi(2), 0.0).sqrt();
                [centre[0] - half, centre[0] + half]
            }
            Self::Quad { from, to, x, slope } => {
                let mut span = [f32::MAX, f32::MIN];
                for side in 0..4 {
                    let crossing = if (from[side] <= y) != (to[side] <= y) {
                        x[side] + slope[side] * (y - from[side])
                    } else {
                        f32::NAN
                    };
                    span = [lesser(crossing, span[0]), greater(crossing, span[1])];
                }
                if span[0] <= span[1] { span } else { [x[0]; 2] }
            }
        }
    }
}

/// Fades in between the first two edges, and out between the last two.
#[inline(always)]
fn paint<S: Simd>(
    simd: S,
    pixels: &mut [u32; WIDTH],
    [start, full, fading, end]: [f32; 4],
    colour: Rgb,
    sixteenths: f32,
) {
    let pixel = |x: f32| (x as i32).clamp(0, WIDTH as i32) as usize;
    let (rise, fall) = (1.0 / (full - start + 1.0), 1.0 / (end - fading + 1.0));
    let solid = if sixteenths >= 15.5 {
        pixel(full + 1.0)..pixel(fading)
    } else {
        0..0
    };
    for at in (pixel(start) / LANES..pixel(end + 1.0).div_ceil(LANES)).map(|vector| vector * LANES)
    {
        let mut painted = u32x16::splat(simd, colour.0);
        if at < solid.start || at + LANES > solid.end {
            let x = ramp(simd) + at as i32 as f32;
            let coverage =
                ((x + (1.0 - start)) * rise).min(1.0) + ((-x + end) * fall).min(1.0) - 1.0;
            let amount = coverage
                .max(0.0)
                .mul_add(sixteenths, 0.5)
                .to_int::<i32x16<S>>()
                .bitcast();
            painted = mix(load_pixels(simd, pixels, at), painted, amount);
        }
        painted.store_slice(&mut pixels[at..at + LANES]);
    }
}
