//! Turns one line's luma and chroma into RGB.
//!
//! Multiplying chroma by a carrier that is in phase with the I axis, and smoothing the product, leaves I. A carrier a
//! quarter cycle later leaves Q. Luma is the signal less its chroma, and a matrix then gives red, green and blue.

use super::controls::Controls;
use super::porch::Porch;
use super::separation::{Filter, GUARD, Lines, separate};
use crate::video::dimensions::WIDTH;
use crate::video::ntsc::{BLACK_IRE, BURST_IRE, IQ_DEGREES, TO_RGB, WHITE_IRE, low_pass};
use crate::video::rgb::{CODES_TO_WHITE, store_codes};
use crate::video::simd::*;
use std::sync::LazyLock;

/// The room either side of the picture for the filters.
pub const MARGIN: usize = 16;
const SPAN: usize = WIDTH + 2 * MARGIN;
/// A weaker burst than this turns colour off, so that a monochrome picture has no coloured noise.
const COLOUR_KILLER_IRE: f32 = 4.0;
/// Keeps the burst's phase finite when there is no burst at all.
const TINY_BURST_IRE: f32 = 1e-6;

/// The samples on either side that [`CHROMA_FILTER`] reads.
const REACH: usize = 5;
/// Smooths what the demodulators give.
///
/// Its even taps sum to a half, and so do its odd ones. That cancels the ripple at twice the subcarrier's frequency.
static CHROMA_FILTER: LazyLock<[f32; REACH + 1]> = LazyLock::new(|| {
    let taps: [f32; REACH + 1] = low_pass(1.3e6);
    let odd_sum = 2.0 * (taps[1] + taps[3] + taps[5]);
    let even_sum = 1.0 - odd_sum;
    std::array::from_fn(|index| {
        let sum = if index % 2 == 1 { odd_sum } else { even_sum };
        taps[index] * 0.5 / sum
    })
});

/// How to turn one line into RGB codes.
#[derive(Clone, Debug)]
pub struct Settings {
    luma_gain: f32,
    luma_offset: f32,
    /// One cycle of each demodulator's carrier, from the picture's first sample, with the chroma gain in it.
    i_carrier: [f32; 4],
    q_carrier: [f32; 4],
}

impl Settings {
    /// `picture_start` is the place of the picture's first sample, which gives the local oscillator's phase there.
    pub fn new(controls: Controls, porch: Porch, is_locked: bool, picture_start: usize) -> Self {
        let cosine = porch.burst_cosine;
        let sine = porch.burst_sine;
        let burst_ire = (cosine * cosine + sine * sine).sqrt();

        // Without lock the porch is not where it was looked for, so neither its level nor its burst is trusted.
        let blanking = if is_locked { porch.blanking } else { 0.0 };
        let colour_gain = if is_locked && burst_ire > COLOUR_KILLER_IRE {
            controls.saturation() * BURST_IRE / burst_ire
        } else {
            0.0
        };
        let luma_gain = controls.gain() * CODES_TO_WHITE / (WHITE_IRE - BLACK_IRE);

        // I lags the burst by 57 degrees, and Q lags I by 90.
        let lag_degrees = 90.0 - IQ_DEGREES + controls.hue_degrees();
        let (lag_sin, lag_cos) = lag_degrees.to_radians().sin_cos();
        let burst_size = burst_ire.max(TINY_BURST_IRE);
        let sin = (sine * lag_cos + cosine * lag_sin) / burst_size;
        let cos = (cosine * lag_cos - sine * lag_sin) / burst_size;

        // Demodulating halves a signal, which the factor of two makes good.
        let carrier_gain = 2.0 * luma_gain * colour_gain;
        let carrier = |cycle: [f32; 4]| {
            std::array::from_fn(|index| carrier_gain * cycle[(picture_start + index) % 4])
        };
        Self {
            luma_gain,
            luma_offset: controls.lift() - (blanking + BLACK_IRE) * luma_gain,
            i_carrier: carrier([cos, sin, -cos, -sin]),
            q_carrier: carrier([-sin, cos, sin, -cos]),
        }
    }
}

/// Where a line's chroma is to be found.
#[derive(Clone, Copy)]
pub enum Chroma<'a> {
    /// It is mixed with the luma, and this filter takes it out.
    InVideo(Filter),
    /// It came by a wire of its own. These samples start [`MARGIN`] before the picture.
    Apart(&'a [f32]),
}

/// How much each of the chroma filter's two sums adds to one of red, green and blue, at each sample.
#[derive(Clone, Copy)]
struct Weights<S: Simd> {
    even: f32x16<S>,
    odd: f32x16<S>,
}

/// Decodes the middle one of `lines`, which each start [`MARGIN`] and [`GUARD`] before the picture.
///
/// A carrier two samples on is its own negative. So the even taps of both demodulators' filters can share one sum, and
/// the odd taps another, and the carriers can be applied afterwards, together with the matrix.
#[inline(always)]
pub fn demodulate<S: Simd>(
    simd: S,
    scratch: &mut Plane,
    lines: Lines,
    source: Chroma,
    settings: &Settings,
    pixels: &mut [u32; WIDTH],
) {
    let Some(chroma) = scratch.first_chunk_mut::<SPAN>() else {
        return;
    };
    let chroma_in_video: f32 = match source {
        Chroma::InVideo(filter) => {
            separate(simd, filter, lines, chroma);
            1.0
        }
        Chroma::Apart(samples) => {
            chroma.copy_from_slice(&samples[..SPAN]);
            0.0
        }
    };

    let weights = [
        weights(simd, settings, TO_RGB[0]),
        weights(simd, settings, TO_RGB[1]),
        weights(simd, settings, TO_RGB[2]),
    ];
    let taps = *CHROMA_FILTER;
    let video = &lines.here[GUARD + MARGIN..][..WIDTH];
    for x in vectors(WIDTH) {
        let near = &chroma[MARGIN + x - REACH..][..LANES + 2 * REACH];
        let even = filter(simd, near, REACH, 2, &[taps[0], -taps[2], taps[4]]);
        let one_away = load(simd, near, REACH + 1) - load(simd, near, REACH - 1);
        let three_away = load(simd, near, REACH - 3) - load(simd, near, REACH + 3);
        let five_away = load(simd, near, REACH + 5) - load(simd, near, 0);
        let odd = five_away.mul_add(taps[5], three_away.mul_add(taps[3], one_away * taps[1]));

        let luma_ire = load(simd, near, REACH).mul_add(-chroma_in_video, load(simd, video, x));
        let luma = luma_ire.mul_add(settings.luma_gain, settings.luma_offset);
        let mut codes = [luma; 3];
        for (code, weights) in codes.iter_mut().zip(weights) {
            *code = even.mul_add(weights.even, odd.mul_add(weights.odd, luma));
        }
        store_codes(codes, pixels, x);
    }
}

/// Combines both carriers with one row of the matrix.
#[inline(always)]
fn weights<S: Simd>(simd: S, settings: &Settings, from_yiq: [f32; 3]) -> Weights<S> {
    let [_, from_i, from_q] = from_yiq;
    let at = |phase: usize| from_i * settings.i_carrier[phase] + from_q * settings.q_carrier[phase];
    Weights {
        even: cycle(simd, [at(0), at(1), at(2), at(3)]),
        odd: cycle(simd, [at(1), at(2), at(3), at(0)]),
    }
}
