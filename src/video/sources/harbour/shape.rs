//! One flat shape, and how it is painted across a row. Places are in pixels and rows.

use crate::video::dimensions::WIDTH;
use crate::video::rgb::{Rgb, load_pixels, mix, store_pixels};
use crate::video::simd::*;

/// A place across and down, or a width and a height.
pub type Point = [f32; 2];

/// The stretch that something covers along one axis.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: f32,
    pub end: f32,
}

impl Span {
    /// Holds nothing, and grows to hold the first place that is added.
    pub const EMPTY: Self = Self {
        start: f32::MAX,
        end: f32::MIN,
    };

    pub fn around(centre: f32, radius: f32) -> Self {
        Self {
            start: centre - radius,
            end: centre + radius,
        }
    }

    /// Grows to hold `place`. A NaN changes nothing.
    #[inline(always)]
    pub fn include(&mut self, place: f32) {
        self.start = lesser(place, self.start);
        self.end = greater(place, self.end);
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Outline {
    /// A convex shape. Each array has one value for each side, so that all four are worked on at once.
    Quad {
        start_x: [f32; 4],
        start_y: [f32; 4],
        end_y: [f32; 4],
        /// The pixels across for each row down.
        slope: [f32; 4],
    },
    Ellipse {
        centre: Point,
        radii: Point,
    },
}

impl Outline {
    pub fn quad(corners: [Point; 4]) -> Self {
        let start_x = corners.map(|[x, _]| x);
        let start_y = corners.map(|[_, y]| y);
        let end_x: [f32; 4] = std::array::from_fn(|side| start_x[(side + 1) % 4]);
        let end_y: [f32; 4] = std::array::from_fn(|side| start_y[(side + 1) % 4]);
        let slope = std::array::from_fn(|side| {
            (end_x[side] - start_x[side]) / (end_y[side] - start_y[side])
        });
        Self::Quad {
            start_x,
            start_y,
            end_y,
            slope,
        }
    }

    /// The left and right edges at a height within the outline.
    #[inline(always)]
    fn span_at(&self, y: f32) -> Span {
        match *self {
            Self::Ellipse { centre, radii } => {
                let from_middle = (y - centre[1]) / radii[1];
                let half_width = radii[0] * greater(1.0 - from_middle.powi(2), 0.0).sqrt();
                Span::around(centre[0], half_width)
            }
            Self::Quad {
                start_x,
                start_y,
                end_y,
                slope,
            } => {
                let mut span = Span::EMPTY;
                for side in 0..4 {
                    // A NaN for a side that is missed saves a branch.
                    let is_crossed = (start_y[side] <= y) != (end_y[side] <= y);
                    let crossing = if is_crossed {
                        start_x[side] + slope[side] * (y - start_y[side])
                    } else {
                        f32::NAN
                    };
                    span.include(crossing);
                }
                if span.start <= span.end {
                    span
                } else {
                    Span::around(start_x[0], 0.0)
                }
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub outline: Outline,
    /// The rows from the shape's top to its bottom.
    pub rows: Span,
    pub top_colour: [f32; 3],
    pub bottom_colour: [f32; 3],
    pub opacity: f32,
}

impl Shape {
    /// Draws one row of the shape over `pixels`, `shift` to the right.
    ///
    /// A row gathers from one row either side, as a camera's does, which keeps thin lines from flickering between the
    /// fields.
    #[inline(always)]
    pub fn draw<S: Simd>(&self, simd: S, row: f32, shift: f32, pixels: &mut [u32; WIDTH]) {
        /// The outline is measured just inside its ends, where it still has a width.
        const INSET: f32 = 0.001;
        if self.rows.start >= row + 1.0 || self.rows.end <= row - 1.0 {
            return;
        }
        let top = greater(self.rows.start, row - 1.0);
        let bottom = lesser(self.rows.end, row + 1.0);
        let upper = self.outline.span_at(top + INSET);
        let lower = self.outline.span_at(bottom - INSET);
        let left_edge = Span {
            start: lesser(upper.start, lower.start) + shift,
            end: greater(upper.start, lower.start) + shift,
        };
        let right_edge = Span {
            start: lesser(upper.end, lower.end) + shift,
            end: greater(upper.end, lower.end) + shift,
        };
        // A shape that fills both of the rows that are gathered covers all sixteen sixteenths.
        let sixteenths = self.opacity * (bottom - top) * 8.0;
        paint(
            simd,
            pixels,
            left_edge,
            right_edge,
            self.colour_at(row),
            sixteenths,
        );
    }

    #[inline(always)]
    fn colour_at(&self, row: f32) -> Rgb {
        let down = (row - self.rows.start) / (self.rows.end - self.rows.start);
        let down = lesser(greater(down, 0.0), 1.0);
        let top = self.top_colour;
        let bottom = self.bottom_colour;
        Rgb::from_levels(std::array::from_fn(|channel| {
            top[channel] + (bottom[channel] - top[channel]) * down
        }))
    }
}

/// Unlike `min`, this is one instruction.
#[inline(always)]
fn lesser(first: f32, second: f32) -> f32 {
    if first < second { first } else { second }
}

/// Unlike `max`, this is one instruction.
#[inline(always)]
fn greater(first: f32, second: f32) -> f32 {
    if first > second { first } else { second }
}

/// Paints a stretch of a row, fading in across its left edge and out across its right.
#[inline(always)]
fn paint<S: Simd>(
    simd: S,
    pixels: &mut [u32; WIDTH],
    left_edge: Span,
    right_edge: Span,
    colour: Rgb,
    sixteenths: f32,
) {
    let pixel = |x: f32| (x as i32).clamp(0, WIDTH as i32) as usize;
    let rise = 1.0 / (left_edge.end - left_edge.start + 1.0);
    let fall = 1.0 / (right_edge.end - right_edge.start + 1.0);
    let is_opaque = sixteenths >= 15.5;
    let solid = if is_opaque {
        pixel(left_edge.end + 1.0)..pixel(right_edge.start)
    } else {
        0..0
    };

    let first_vector = pixel(left_edge.start) / LANES;
    let end_vector = pixel(right_edge.end + 1.0).div_ceil(LANES);
    for vector in first_vector..end_vector {
        let at = vector * LANES;
        let mut painted = u32x16::splat(simd, colour.0);
        if at < solid.start || at + LANES > solid.end {
            let x = ramp(simd) + at as i32 as f32;
            let inside_left = ((x + (1.0 - left_edge.start)) * rise).min(1.0);
            let inside_right = ((-x + right_edge.end) * fall).min(1.0);
            let coverage = (inside_left + inside_right - 1.0).max(0.0);
            let amount: i32x16<S> = coverage.mul_add(sixteenths, 0.5).to_int();
            painted = mix(load_pixels(simd, pixels, at), painted, amount.bitcast());
        }
        store_pixels(painted, pixels, at);
    }
}
