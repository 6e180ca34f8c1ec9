//! A camera's lens and sensor: framing, defocus, gain, and the noise that comes with gain.

use super::WIDTH;
use super::ntsc::Line;
use super::rgb::{CODES_TO_WHITE, load_codes, store_codes};
use super::simd::*;
use super::snow::{hash, white_noise};
use super::sources::{Programme, View};

/// Defocus is passes of a three-tap filter, with the taps this far apart.
const SPACINGS: [usize; 4] = [1, 2, 4, 8];
const MARGIN: usize = 16;

/// How one field is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shot {
    pub view: View,
    /// The standard deviation of the blur, in pixels.
    pub blur: f32,
    /// For red, green and blue.
    pub gain: [f32; 3],
    /// RMS, where white is 1.
    pub noise: f32,
}

#[derive(Clone)]
pub struct Sensor {
    /// Down the picture, the blur is two running means of the rows so far.
    means: Box<[[[f32; WIDTH]; 2]; 3]>,
}

impl Default for Sensor {
    fn default() -> Self {
        Self {
            means: Box::new([[[0.0; _]; _]; _]),
        }
    }
}

impl Sensor {
    /// Rows come in order, from above the top of the picture.
    pub fn expose(
        &mut self,
        subject: &Programme,
        shot: &Shot,
        line: Line,
        row: i32,
        pixels: &mut [u32; WIDTH],
    ) {
        // Each mean keeps this much of itself. That makes the picture lag, so the subject is read ahead.
        let variance = (0.425 * shot.blur).powi(2) / 2.0;
        let keep = if shot.blur > 0.0 {
            1.0 + (1.0 - (1.0 + 4.0 * variance).sqrt()) / (2.0 * variance)
        } else {
            0.0
        };
        subject.draw_view(
            line.field(),
            shot.view,
            row.max(0) as f32 + 4.0 * keep / (1.0 - keep),
            pixels,
        );
        if shot.blur > 0.0 || shot.gain != [1.0; 3] || shot.noise > 0.0 {
            let settings = (
                shot,
                if row < 0 { 0.0 } else { keep },
                hash(line.0 as u32 ^ 0xCCD),
            );
            with_scratch(
                |scratch| vectorised!(simd => self.develop(simd, scratch, settings, pixels)),
            );
        }
    }

    #[inline(always)]
    fn develop<S: Simd>(
        &mut self,
        simd: S,
        [red, green, blue, spare]: &mut Scratch,
        (shot, keep, seed): (&Shot, f32, u32),
        pixels: &mut [u32; WIDTH],
    ) {
        let (mut planes, mut spare) = ([red, green, blue], spare);
        if shot.blur > 0.0 {
            for x in vectors(WIDTH) {
                for (channel, code) in load_codes(simd, pixels, x).into_iter().enumerate() {
                    store(code, planes[channel], MARGIN + x);
                }
            }
            for (plane, means) in planes.iter_mut().zip(self.means.iter_mut()) {
                blur_across(simd, plane, &mut spare, shot.blur);
                blur_down(simd, plane, means, keep);
            }
        }

        let noise = &mut spare[..WIDTH + 3 * LANES];
        if shot.noise > 0.0 {
            white_noise(simd, seed, noise);
        }
        for x in vectors(WIDTH) {
            let mut codes = load_codes(simd, pixels, x);
            for (channel, code) in codes.iter_mut().enumerate() {
                if shot.blur > 0.0 {
                    *code = load(simd, planes[channel], MARGIN + x);
                }
                *code *= shot.gain[channel];
                if shot.noise > 0.0 {
                    let speckle = load(simd, noise, x + 11 * (channel + 1))
                        .mul_add(0.6, load(simd, noise, x));
                    *code = speckle.mul_add(0.86 * CODES_TO_WHITE * shot.noise, *code);
                }
            }
            store_codes(codes, pixels, x);
        }
    }
}

/// Each pass writes to the spare plane, and the two then change places.
#[inline(always)]
fn blur_across<'a, S: Simd>(
    simd: S,
    plane: &mut &'a mut Plane,
    spare: &mut &'a mut Plane,
    blur: f32,
) {
    let mut variance = blur * blur;
    for spacing in SPACINGS {
        let side = (variance / (2 * spacing * spacing) as f32).min(0.25);
        if side < 0.01 {
            return;
        }
        variance -= side * (2 * spacing * spacing) as f32;
        let [first, last] = [plane[MARGIN], plane[MARGIN + WIDTH - 1]];
        plane[..MARGIN].fill(first);
        plane[MARGIN + WIDTH..].fill(last);
        for x in vectors(WIDTH) {
            store(
                filter(simd, *plane, MARGIN + x, spacing, &[1.0 - 2.0 * side, side]),
                *spare,
                MARGIN + x,
            );
        }
        std::mem::swap(plane, spare);
    }
}

#[inline(always)]
fn blur_down<S: Simd>(simd: S, plane: &mut Plane, means: &mut [[f32; WIDTH]; 2], keep: f32) {
    for x in vectors(WIDTH) {
        let mut code = load(simd, plane, MARGIN + x);
        for mean in means.iter_mut() {
            code = (load(simd, mean, x) - code).mul_add(keep, code);
            store(code, mean, x);
        }
        store(code, plane, MARGIN + x);
    }
}
