//! The line doubler: two double-speed lines for each one that comes in, so that every field has all 525.
//!
//! The new line is the mean of its neighbours, since plain repetition would make still pictures bob by a row each field.
//! The motion-adaptive doubler takes the new line from the field before instead, wherever nothing has moved. That is
//! called weaving, and it keeps a still picture's full vertical detail.

use super::dimensions::{HEIGHT, WIDTH};
use super::rgb::{
    CODES_TO_WHITE, RgbLine, RgbLines, load_codes, load_pixels, mean, store_codes, store_pixels,
};
use super::simd::*;
use crate::time::Time;

/// A pixel that has changed by less than this since the last frame is still.
const STILL: f32 = 0.015 * CODES_TO_WHITE;
/// A pixel that has changed by more than this is moving.
const MOVING: f32 = 0.06 * CODES_TO_WHITE;

#[derive(Clone, Debug)]
pub struct Doubler {
    pub is_adaptive: bool,
    /// The line that came in last.
    above: Box<RgbLine>,
    /// The last two fields, by row. They are kept only while the doubler is adaptive.
    frame: Vec<RgbLine>,
    /// How much each pixel of the line above had moved, from 0 to 1.
    motion: Box<[f32; WIDTH]>,
}

impl Default for Doubler {
    fn default() -> Self {
        Self {
            is_adaptive: false,
            above: Box::new(RgbLine::BLACK),
            frame: Vec::new(),
            motion: Box::new([1.0; _]),
        }
    }
}

impl Doubler {
    /// A copy for a snapshot. It leaves out the frame, which is a megabyte and comes back in two fields.
    pub fn without_frame(&self) -> Self {
        Self {
            is_adaptive: self.is_adaptive,
            above: self.above.clone(),
            frame: Vec::new(),
            motion: self.motion.clone(),
        }
    }

    /// Adds to `out` a new line for the row above `line`, and then `line` itself.
    pub fn double(&mut self, line: &RgbLine, out: &mut RgbLines) {
        let between = &mut out.push(line.start, line.row - 1, false).pixels;
        self.interpolate(line, between);
        if self.is_adaptive && (0..=HEIGHT as i32).contains(&line.row) {
            self.weave(line, between);
        }
        let copy = out.push(line.start + Time::LINE / 2, line.row, false);
        copy.pixels = line.pixels;
    }

    #[inline]
    fn interpolate(&mut self, line: &RgbLine, between: &mut [u32; WIDTH]) {
        // The picture's first and last rows have only one neighbour.
        if is_top_of_field(line) {
            self.above.pixels = line.pixels;
        }
        if line.row < HEIGHT as i32 {
            vectorised!(simd => average(simd, &mut self.above.pixels, &line.pixels, between));
        } else {
            *between = self.above.pixels;
            self.above.pixels = line.pixels;
        }
    }

    fn weave(&mut self, line: &RgbLine, between: &mut [u32; WIDTH]) {
        self.frame.resize(HEIGHT + 1, RgbLine::BLACK);
        let row = line.row as usize;
        let last_field = &self.frame[row.saturating_sub(1)];
        let last_frame = &self.frame[row];
        // A line from longer ago, or from never, says nothing of the present.
        let is_fresh =
            |old: &RgbLine| old.start > Time::ZERO && line.start < old.start + Time::FIELD * 3;
        if is_fresh(last_field) && is_fresh(last_frame) {
            let lines = WeavingLines {
                now: line,
                last_field,
                last_frame,
            };
            vectorised!(simd => weave_where_still(simd, lines, &mut self.motion, between));
        }
        self.frame[row].clone_from(line);
    }
}

#[inline(always)]
fn is_top_of_field(line: &RgbLine) -> bool {
    line.row < 2
}

/// Writes the mean of two lines to `out`, and leaves `below` in `above` for the next line.
#[inline(always)]
fn average<S: Simd>(
    simd: S,
    above: &mut [u32; WIDTH],
    below: &[u32; WIDTH],
    out: &mut [u32; WIDTH],
) {
    for x in vectors(WIDTH) {
        let upper = load_pixels(simd, above, x);
        let lower = load_pixels(simd, below, x);
        store_pixels(mean(upper, lower), out, x);
        store_pixels(lower, above, x);
    }
}

#[derive(Clone, Copy)]
struct WeavingLines<'a> {
    now: &'a RgbLine,
    /// The missing row above `now`, as the last field had it.
    last_field: &'a RgbLine,
    /// The same row as `now`, two fields ago.
    last_frame: &'a RgbLine,
}

/// Moves the interpolated line `between` towards the last field's, as far as the lines above and below it are still.
#[inline(always)]
fn weave_where_still<S: Simd>(
    simd: S,
    lines: WeavingLines,
    motion: &mut [f32; WIDTH],
    between: &mut [u32; WIDTH],
) {
    let is_top = is_top_of_field(lines.now);
    for x in vectors(WIDTH) {
        let now = load_codes(simd, &lines.now.pixels, x);
        let before = load_codes(simd, &lines.last_frame.pixels, x);
        let red_change = (now[0] - before[0]).abs();
        let green_change = (now[1] - before[1]).abs();
        let blue_change = (now[2] - before[2]).abs();
        let change = red_change.max(green_change).max(blue_change);

        let motion_below = clip_to_unit((change - STILL) * (1.0 / (MOVING - STILL)));
        let motion_nearby = if is_top {
            motion_below
        } else {
            motion_below.max(load(simd, motion, x))
        };
        store(motion_below, motion, x);

        let mut codes = load_codes(simd, &lines.last_field.pixels, x);
        let interpolated = load_codes(simd, between, x);
        for (code, interpolated) in codes.iter_mut().zip(interpolated) {
            *code = (interpolated - *code).mul_add(motion_nearby, *code);
        }
        store_codes(codes, between, x);
    }
}
