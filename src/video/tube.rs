//! The picture tube: gathers lines into pictures.

use super::ntsc::{Line, TO_YIQ};
use super::rgb::{CODES_TO_WHITE, load_pixels, store_codes, to_rgba, weigh};
use super::simd::*;
use super::{HEIGHT, Picture, RgbLine, RgbLines, WIDTH};

use std::sync::atomic::{AtomicU64, Ordering};

/// Numbers every picture of every tube, so that none is taken for another after a rewind or a change of scene.
static PICTURES: AtomicU64 = AtomicU64::new(1);

#[derive(Clone, Debug)]
pub struct Tube {
    /// Whether the high voltage is on. Without it the tube is dark.
    pub lit: bool,
    /// It has one white phosphor.
    pub is_monochrome: bool,
    drawing: Picture,
    shown: Picture,
    pictures: u64,
    /// The last row of the field being drawn. `None` until a field has been seen from its top.
    last_row: Option<usize>,
    interlaced: bool,
    expected: Line,
}

impl Default for Tube {
    fn default() -> Self {
        let black = || Picture::black(WIDTH, HEIGHT);
        Self {
            lit: true,
            is_monochrome: false,
            drawing: black(),
            shown: black(),
            pictures: 0,
            last_row: None,
            interlaced: false,
            expected: Line(0),
        }
    }
}

impl Tube {
    /// The last whole field, woven with the one before if they are interlaced.
    pub fn picture(&self) -> &Picture {
        &self.shown
    }

    /// Its pictures are megabytes, and come back within a few fields, so a snapshot leaves them out.
    pub fn without_pictures(&self) -> Self {
        Self {
            drawing: Picture::black(WIDTH, 0),
            shown: Picture::black(WIDTH, 0),
            ..*self
        }
    }

    /// Until it has drawn a field from the top it goes on showing what it did, unless it had shown nothing yet.
    pub fn take_state(&mut self, saved: &Self) {
        if saved.pictures == 0 {
            *self = Self {
                pictures: PICTURES.fetch_add(1, Ordering::Relaxed),
                ..Self::default()
            };
        }
        (self.lit, self.is_monochrome, self.last_row) = (saved.lit, saved.is_monochrome, None);
    }

    /// Changes whenever [`picture`](Self::picture) does.
    pub fn serial(&self) -> u64 {
        self.pictures
    }

    pub fn is_interlaced(&self) -> bool {
        self.interlaced
    }

    /// Draws what came during `now`. If lines were skipped before it, the field being drawn is given up.
    pub fn draw(&mut self, now: Line, lines: &RgbLines) {
        if std::mem::replace(&mut self.expected, Line(now.0 + 1)) != now {
            self.last_row = None;
        }
        lines.iter().for_each(|line| self.draw_line(line));
    }

    fn draw_line(&mut self, line: &RgbLine) {
        let Some(row) = usize::try_from(line.row).ok().filter(|&row| row < HEIGHT) else {
            return;
        };
        if self.last_row.is_some_and(|last| row <= last) {
            self.finish_field(); // Retrace came early.
        }
        self.interlaced = line.interlaced;
        if self.last_row.is_none() && row >= self.row_step() {
            return;
        }
        let pixels = if self.lit {
            &line.pixels
        } else {
            &RgbLine::BLACK.pixels
        };
        // An interlaced field waits in the top half.
        let out = self.drawing.row_mut(row / self.row_step());
        vectorised!(simd => convert(simd, pixels, self.is_monochrome, out));
        self.last_row = Some(row);
        if row + self.row_step() >= HEIGHT {
            self.finish_field();
        }
    }

    fn row_step(&self) -> usize {
        if self.interlaced { 2 } else { 1 }
    }

    fn finish_field(&mut self) {
        let Some(last_row) = self.last_row.take() else {
            return;
        };
        for row in last_row + self.row_step()..HEIGHT {
            let picture = if self.interlaced {
                &mut self.shown
            } else {
                &mut self.drawing
            };
            picture
                .row_mut(row)
                .fill(u32::from_ne_bytes([0, 0, 0, 255]));
        }
        if self.interlaced {
            for row in (last_row % 2..=last_row).step_by(2) {
                self.shown
                    .row_mut(row)
                    .copy_from_slice(self.drawing.row_mut(row / 2));
            }
        } else {
            std::mem::swap(&mut self.drawing, &mut self.shown);
        }
        self.pictures = PICTURES.fetch_add(1, Ordering::Relaxed);
    }
}

#[inline(always)]
fn convert<S: Simd>(simd: S, pixels: &[u32; WIDTH], is_monochrome: bool, out: &mut [u32]) {
    if !is_monochrome {
        return to_rgba(simd, pixels, out);
    }
    let mut grey = [0; WIDTH];
    for x in vectors(WIDTH) {
        store_codes(
            [weigh(load_pixels(simd, pixels, x), TO_YIQ[0], CODES_TO_WHITE, 0.0); 3],
            &mut grey,
            x,
        );
    }
    to_rgba(simd, &grey, out);
}
