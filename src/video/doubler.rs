//! The line doubler: two double-speed lines for each one that comes in, so that every field has all 525.
//!
//! The new line is the mean of its neighbours, since plain repetition would make still pictures bob by a row each field.
//! The motion-adaptive doubler takes it from the field before instead, wherever nothing has moved.

use super::rgb::{CODES_TO_WHITE, load_codes, load_pixels, mean, store_codes};
use super::simd::*;
use super::{HEIGHT, RgbLine, RgbLines, WIDTH};
use crate::time::Time;

/// A pixel that has changed by less than the first of these since the last frame is still; by the second, it moves.
const STILL: f32 = 0.015 * CODES_TO_WHITE;
const MOVING: f32 = 0.06 * CODES_TO_WHITE;

#[derive(Clone, Debug)]
pub struct Doubler {
    pub is_adaptive: bool,
    above: Box<RgbLine>,
    /// While it is adaptive: the last two fields, and how far the line above had moved, from 0 to 1.
    frame: Vec<RgbLine>,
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
    /// The frame is a megabyte, and comes back in two fields, so a snapshot leaves it out.
    pub fn without_frame(&self) -> Self {
        Self {
            above: self.above.clone(),
            frame: Vec::new(),
            motion: self.motion.clone(),
            ..*self
        }
    }

    pub fn double(&mut self, line: &RgbLine, out: &mut RgbLines) {
        // The picture's first and last rows have only one neighbour.
        if line.row < 2 {
            self.above.pixels = line.pixels;
        }
        let between = &mut out.push(line.start, line.row - 1, false).pixels;
        if line.row < HEIGHT as i32 {
            vectorised!(simd => interpolate(simd, &mut self.above.pixels, &line.pixels, between));
        } else {
            *between = std::mem::replace(&mut self.above.pixels, line.pixels);
        }
        if let Some(row) = usize::try_from(line.row)
            .ok()
            .filter(|&row| self.is_adaptive && row <= HEIGHT)
        {
            self.frame.resize(HEIGHT + 1, RgbLine::BLACK);
            let (woven, before) = (&self.frame[row.saturating_sub(1)], &self.frame[row]);
            // A line from longer ago, or from never, says nothing of the present.
            let is_fresh =
                |old: &RgbLine| old.start > Time::ZERO && line.start < old.start + Time::FIELD * 3;
            if is_fresh(woven) && is_fresh(before) {
                vectorised!(simd => weave(simd, [&line.pixels, &before.pixels, &woven.pixels], row < 2, &mut self.motion, between));
            }
            self.frame[row].clone_from(line);
        }
        out.push(line.start + Time::LINE / 2, line.row, false)
            .pixels = line.pixels;
    }
}

/// It also leaves `below` in `above`, for the next line.
#[inline(always)]
fn interpolate<S: Simd>(
    simd: S,
    above: &mut [u32; WIDTH],
    below: &[u32; WIDTH],
    out: &mut [u32; WIDTH],
) {
    for x in vectors(WIDTH) {
        let pixels = load_pixels(simd, below, x);
        mean(load_pixels(simd, above, x), pixels).store_slice(&mut out[x..x + LANES]);
        pixels.store_slice(&mut above[x..x + LANES]);
    }
}

#[inline(always)]
fn weave<S: Simd>(
    simd: S,
    [now, before, woven]: [&[u32; WIDTH]; 3],
    is_first: bool,
    motion: &mut [f32; WIDTH],
    between: &mut [u32; WIDTH],
) {
    for x in vectors(WIDTH) {
        let (now, before) = (load_codes(simd, now, x), load_codes(simd, before, x));
        let change = (now[0] - before[0])
            .abs()
            .max((now[1] - before[1]).abs())
            .max((now[2] - before[2]).abs());
        let here = unit((change - STILL) * (1.0 / (MOVING - STILL)));
        let moved = if is_first {
            here
        } else {
            here.max(load(simd, motion, x))
        };
        store(here, motion, x);
        let (mut mixed, guessed) = (load_codes(simd, woven, x), load_codes(simd, between, x));
        for (level, guess) in mixed.iter_mut().zip(guessed) {
            *level = (guess - *level).mul_add(moved, *level);
        }
        store_codes(mixed, between, x);
    }
}
