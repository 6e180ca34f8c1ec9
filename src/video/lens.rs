//! A camera's lens and sensor: framing, defocus, gain, and the noise that comes with gain.

use super::dimensions::WIDTH;
use super::noise::{hash, white_noise};
use super::ntsc::Line;
use super::rgb::{CODES_TO_WHITE, load_codes, store_codes};
use super::simd::*;
use super::sources::{Programme, View};

/// Across the picture, defocus is passes of a three-tap filter, with the taps this far apart.
const SPACINGS: [usize; 4] = [1, 2, 4, 8];
/// The room either side of a line for those taps.
const MARGIN: usize = 16;
/// A side tap above this would make a pass ring instead of blurring.
const STRONGEST_SIDE_TAP: f32 = 0.25;
/// A side tap below this makes no visible difference.
const WEAKEST_SIDE_TAP: f32 = 0.01;
/// A field's lines are two rows apart, and a row is taller than a pixel is wide.
const LINES_PER_PIXEL: f32 = 0.425;

/// Keeps the sensor's noise unlike the other noise on the same line.
const NOISE_SALT: u32 = 0xCCD;
/// The three colours share most of their noise. Each adds this much of its own, read from further along the line.
const COLOUR_NOISE: f32 = 0.6;
const COLOUR_NOISE_OFFSET: usize = 11;
/// Brings the sum of the shared noise and a colour's own back to an RMS level of 1.
const NOISE_NORMALISER: f32 = 0.86;

/// How one field is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shot {
    pub view: View,
    /// The standard deviation of the blur, in pixels.
    pub blur: f32,
    /// The gains of red, green and blue.
    pub gain: [f32; 3],
    /// The RMS level of the noise, where white is 1.
    pub noise: f32,
}

impl Shot {
    fn changes_pixels(&self) -> bool {
        self.blur > 0.0 || self.gain != [1.0; 3] || self.noise > 0.0
    }

    /// The share of itself that each running mean must keep from line to line, for two of them to give this blur.
    fn persistence(&self) -> f32 {
        if self.blur > 0.0 {
            // A mean that keeps p has a variance of p / (1 − p)². This is that equation, solved for p.
            let variance = (LINES_PER_PIXEL * self.blur).powi(2) / 2.0;
            1.0 + (1.0 - (1.0 + 4.0 * variance).sqrt()) / (2.0 * variance)
        } else {
            0.0
        }
    }
}

/// Down the picture, defocus is two running means of the lines so far, one after the other.
type RunningMeans = [[f32; WIDTH]; 2];

#[derive(Clone)]
pub struct Sensor {
    /// The means for red, green and blue.
    means: Box<[RunningMeans; 3]>,
}

impl Default for Sensor {
    fn default() -> Self {
        Self {
            means: Box::new([[[0.0; _]; _]; _]),
        }
    }
}

impl Sensor {
    /// Takes one row of `subject`. Rows must come in order, starting from above the top of the picture.
    pub fn expose(
        &mut self,
        subject: &Programme,
        shot: &Shot,
        line: Line,
        row: i32,
        pixels: &mut [u32; WIDTH],
    ) {
        // The running means make the picture lag, so the subject is read that far ahead.
        let persistence = shot.persistence();
        let lag_rows = 4.0 * persistence / (1.0 - persistence);
        subject.draw_view(
            line.field(),
            shot.view,
            row.max(0) as f32 + lag_rows,
            pixels,
        );
        if !shot.changes_pixels() {
            return;
        }

        // Above the picture the means start afresh, so that nothing is carried over from the last field.
        let persistence = if row < 0 { 0.0 } else { persistence };
        let seed = hash(line.0 as u32 ^ NOISE_SALT);
        with_scratch(|scratch| {
            vectorised!(simd => self.develop(simd, scratch, shot, persistence, seed, pixels));
        });
    }

    /// Applies the blur, the gain and the noise.
    #[inline(always)]
    fn develop<S: Simd>(
        &mut self,
        simd: S,
        scratch: &mut Scratch,
        shot: &Shot,
        persistence: f32,
        seed: u32,
        pixels: &mut [u32; WIDTH],
    ) {
        let [red, green, blue, spare] = scratch;
        let mut planes = [red, green, blue];
        let mut spare = spare;
        if shot.blur > 0.0 {
            for x in vectors(WIDTH) {
                for (channel, code) in load_codes(simd, pixels, x).into_iter().enumerate() {
                    store(code, planes[channel], MARGIN + x);
                }
            }
            for (plane, means) in planes.iter_mut().zip(self.means.iter_mut()) {
                blur_across(simd, plane, &mut spare, shot.blur);
                blur_down(simd, plane, means, persistence);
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
                    let own = load(simd, noise, x + COLOUR_NOISE_OFFSET * (channel + 1));
                    let speckle = own.mul_add(COLOUR_NOISE, load(simd, noise, x));
                    *code = speckle.mul_add(NOISE_NORMALISER * CODES_TO_WHITE * shot.noise, *code);
                }
            }
            store_codes(codes, pixels, x);
        }
    }
}

/// Blurs a line with ever wider passes, until their variances add up to the square of `blur`.
///
/// Each pass writes to the spare plane, and the two planes then change places.
#[inline(always)]
fn blur_across<'a, S: Simd>(
    simd: S,
    plane: &mut &'a mut Plane,
    spare: &mut &'a mut Plane,
    blur: f32,
) {
    let mut variance_left = blur * blur;
    for spacing in SPACINGS {
        let variance_per_tap = (2 * spacing * spacing) as f32;
        let side_tap = (variance_left / variance_per_tap).min(STRONGEST_SIDE_TAP);
        if side_tap < WEAKEST_SIDE_TAP {
            return;
        }
        variance_left -= side_tap * variance_per_tap;

        // The edge pixels carry on into the margins, so that the blur does not darken the sides.
        let first = plane[MARGIN];
        let last = plane[MARGIN + WIDTH - 1];
        plane[..MARGIN].fill(first);
        plane[MARGIN + WIDTH..].fill(last);

        let taps = [1.0 - 2.0 * side_tap, side_tap];
        for x in vectors(WIDTH) {
            let blurred = filter(simd, *plane, MARGIN + x, spacing, &taps);
            store(blurred, *spare, MARGIN + x);
        }
        std::mem::swap(plane, spare);
    }
}

#[inline(always)]
fn blur_down<S: Simd>(simd: S, plane: &mut Plane, means: &mut RunningMeans, persistence: f32) {
    for x in vectors(WIDTH) {
        let mut code = load(simd, plane, MARGIN + x);
        for mean in means.iter_mut() {
            code = (load(simd, mean, x) - code).mul_add(persistence, code);
            store(code, mean, x);
        }
        store(code, plane, MARGIN + x);
    }
}
