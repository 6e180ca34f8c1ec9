//! Composite to tape: splits luma from chroma, limits the bandwidth of each, and keeps few samples.

use super::{CHROMA, CHROMA_CODE, LUMA, LUMA_CODE, Speed, Track, WINDOW};
use crate::video::ntsc::{Line, PADDED_SAMPLES, low_pass};
use crate::video::simd::*;
use std::sync::LazyLock;

/// About the subcarrier, for the even or the odd samples.
const BAND_PASS: [f32; 3] = [6.0 / 16.0, -4.0 / 16.0, 1.0 / 16.0];

struct Filters {
    luma: [f32; 14],
    /// It runs at a quarter of the sample rate.
    chroma: [f32; 16],
}

/// A filter is designed by where it is 6 dB down, which is this much above where it is 3 dB down.
static FILTERS: LazyLock<[Filters; 3]> = LazyLock::new(|| {
    Speed::ALL
        .map(Speed::bandwidths_hz)
        .map(|[luma, chroma]| Filters {
            luma: low_pass(luma + 0.24e6),
            chroma: low_pass(4.0 * (chroma + 0.055e6)),
        })
});

pub fn record(line: Line, samples: &[f32; PADDED_SAMPLES], speed: Speed, track: &mut Track) {
    let filters = &FILTERS[speed as usize];
    with_scratch(
        |scratch| vectorised!(simd => split(simd, scratch, samples, line.polarity(), filters, track)),
    );
}

#[inline(always)]
fn split<S: Simd>(
    simd: S,
    [luma, i, q, halves]: &mut Scratch,
    samples: &[f32; PADDED_SAMPLES],
    polarity: f32,
    filters: &Filters,
    track: &mut Track,
) {
    // Only every other sample of luma is kept, so its filter is run on the even and the odd samples apart.
    let [even, odd] = split_plane(halves);
    for ((even, odd), pair) in even[HALF_MARGIN..]
        .iter_mut()
        .zip(&mut odd[HALF_MARGIN..])
        .zip(samples[WINDOW].as_chunks().0)
    {
        [*even, *odd] = *pair;
    }
    let taps = filters.luma;
    for x in vectors(LUMA) {
        store(
            filter_half(simd, even, odd, HALF_MARGIN + x, &taps),
            luma,
            x,
        );
        // Each cycle of the subcarrier is +I, +Q, −I, −Q.
        store(filter(simd, even, HALF_MARGIN + x, 1, &BAND_PASS), i, x);
        store(filter(simd, odd, HALF_MARGIN + x, 1, &BAND_PASS), q, x);
    }
    let (luma_bytes, chroma_bytes) = track.split_at_mut(LUMA);
    for (byte, level) in luma_bytes.iter_mut().zip(luma) {
        *byte = code(*level, LUMA_CODE);
    }
    for (bytes, chroma) in chroma_bytes.chunks_exact_mut(CHROMA).zip([i, q]) {
        let Aligned([even, odd, narrow]) = &mut Aligned([[0.0; 2 * CHROMA + HALF_MARGIN]; 3]);
        let (mixed, taps) = (
            even[HALF_MARGIN / 2..]
                .iter_mut()
                .zip(&mut odd[HALF_MARGIN / 2..]),
            filters.chroma,
        );
        for ((even, odd), [a, b, c, d]) in mixed.zip(chroma[..LUMA].as_chunks().0) {
            [*even, *odd] = [a - b, c - d];
        }
        for x in vectors(2 * CHROMA) {
            store(
                filter_half(simd, even, odd, HALF_MARGIN / 2 + x, &taps) * (0.5 * polarity),
                narrow,
                x,
            );
        }
        for (byte, [level, _]) in bytes.iter_mut().zip(narrow.as_chunks().0) {
            *byte = code(*level, CHROMA_CODE);
        }
    }
}

/// Adding 2²³ leaves a small number, rounded, in a float's lowest bits. Unlike a cast, that vectorises.
#[inline(always)]
fn code(level: f32, (scale, offset): (f32, f32)) -> u8 {
    ((level * scale + offset).clamp(0.0, 255.0) + 8_388_608.0).to_bits() as u8
}
