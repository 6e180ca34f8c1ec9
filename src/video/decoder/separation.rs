//! Three ways of finding the chroma in composite video.
//!
//! The simplest takes whatever is near the subcarrier's frequency, and so mistakes fine stripes for colour. A comb filter
//! does better. The subcarrier inverts from line to line, so the difference of two like lines is their chroma, and their
//! sum is their luma. Where the lines are not alike, a comb leaves a row of dots, which the adaptive filter avoids.

use crate::video::ntsc::CHROMA_BAND_PASS as NARROW;
use crate::video::simd::*;
use serde::Deserialize;

/// Each line that is given starts this many samples before the chroma that is wanted, for the filters.
pub const GUARD: usize = 4;

/// A band-pass filter about the subcarrier, with taps two samples apart. After a comb, this wide one is enough.
const WIDE: [f32; 2] = [0.5, -0.25];
/// A filter that averages over one cycle of the subcarrier.
const CYCLE_MEAN: [f32; 3] = [0.25, 0.25, 0.125];
/// Lines that differ by less than this are alike.
const ALIKE_IRE: f32 = 3.0;
/// Lines that differ by more than this are nothing alike.
const UNLIKE_IRE: f32 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Filter {
    /// Takes whatever is near the subcarrier's frequency.
    Notch,
    /// Combs with the line above.
    #[default]
    Comb,
    /// Combs with whichever of the lines above and below is more alike, and uses the notch if neither is. It takes a line
    /// longer.
    Adaptive,
}

impl Filter {
    pub const ALL: [Self; 3] = [Self::Notch, Self::Comb, Self::Adaptive];
}

/// A line of composite video, and its neighbours in the same field.
#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub above: &'a [f32],
    pub here: &'a [f32],
    pub below: &'a [f32],
}

/// Writes the chroma of the middle one of `lines`.
#[inline(always)]
pub fn separate<S: Simd, const N: usize>(
    simd: S,
    kind: Filter,
    lines: Lines,
    chroma: &mut [f32; N],
) {
    match kind {
        Filter::Notch => notch(simd, lines, chroma),
        Filter::Comb => comb(simd, lines, chroma),
        Filter::Adaptive => adaptive_comb(simd, lines, chroma),
    }
}

#[inline(always)]
fn notch<S: Simd, const N: usize>(simd: S, lines: Lines, chroma: &mut [f32; N]) {
    for x in vectors(N) {
        store(filter(simd, lines.here, GUARD + x, 2, &NARROW), chroma, x);
    }
}

/// Passes half the difference of two lines through the wide filter.
#[inline(always)]
fn comb<S: Simd, const N: usize>(simd: S, lines: Lines, chroma: &mut [f32; N]) {
    let here = &lines.here[..N + 2 * GUARD];
    let above = &lines.above[..N + 2 * GUARD];
    for x in vectors(N) {
        let here = &here[GUARD + x - 2..][..LANES + 4];
        let above = &above[GUARD + x - 2..][..LANES + 4];
        let left = load(simd, here, 0) - load(simd, above, 0);
        let right = load(simd, here, 4) - load(simd, above, 4);
        let middle = load(simd, here, 2) - load(simd, above, 2);
        let sides = (left + right) * (0.5 * WIDE[1]);
        store(middle.mul_add(0.5 * WIDE[0], sides), chroma, x);
    }
}

/// How a line compares with one of its neighbours, at each sample.
struct Comparison<const N: usize> {
    /// The chroma that a comb with this neighbour gives.
    combed: [f32; N],
    /// How much the two lines' luma differs.
    luma_step: [f32; N],
    /// What fails to cancel near the subcarrier when the lines are added, as where their colours differ.
    residue: [f32; N],
}

impl<const N: usize> Comparison<N> {
    const EMPTY: Self = Self {
        combed: [0.0; N],
        luma_step: [0.0; N],
        residue: [0.0; N],
    };
}

#[inline(always)]
fn adaptive_comb<S: Simd, const N: usize>(simd: S, lines: Lines, chroma: &mut [f32; N]) {
    let Aligned([above, below]) = &mut Aligned([Comparison::<N>::EMPTY; 2]);
    for x in vectors(N) {
        let at = GUARD + x;
        let narrow = filter(simd, lines.here, at, 2, &NARROW);
        let wide = filter(simd, lines.here, at, 2, &WIDE);
        store(narrow, chroma, x);
        for (other, comparison) in [(lines.above, &mut *above), (lines.below, &mut *below)] {
            let other_wide = filter(simd, other, at, 2, &WIDE);
            store((wide - other_wide) * 0.5, &mut comparison.combed, x);
            let luma = load(simd, lines.here, at) - wide;
            let luma_step = luma - load(simd, other, at) + other_wide;
            store(luma_step.abs(), &mut comparison.luma_step, x);
            let residue = narrow + filter(simd, other, at, 2, &NARROW);
            store(residue.abs(), &mut comparison.residue, x);
        }
    }

    // Half a vector at each end is only margin, and keeps the notch's result.
    for x in vectors(N - LANES) {
        let at = x + LANES / 2;
        let step_up = filter(simd, &above.luma_step, at, 1, &CYCLE_MEAN);
        let step_down = filter(simd, &below.luma_step, at, 1, &CYCLE_MEAN);
        let mismatch_up = step_up + filter(simd, &above.residue, at, 1, &CYCLE_MEAN);
        let mismatch_down = step_down + filter(simd, &below.residue, at, 1, &CYCLE_MEAN);

        // The worse that one neighbour matches, the more is taken from the other.
        let penalty_up = mismatch_up.mul_add(mismatch_up, ALIKE_IRE);
        let penalty_down = mismatch_down.mul_add(mismatch_down, ALIKE_IRE);
        let share_from_below = penalty_up / (penalty_up + penalty_down);
        let from_above = load(simd, &above.combed, at);
        let from_below = load(simd, &below.combed, at);
        let combed = (from_below - from_above).mul_add(share_from_below, from_above);

        // Where even the better neighbour is unlike this line, the notch takes over.
        let excess = step_up.min(step_down) - ALIKE_IRE;
        let share_from_notch = clip_to_unit(excess * (1.0 / (UNLIKE_IRE - ALIKE_IRE)));
        let from_notch = load(simd, chroma, at);
        store(
            (from_notch - combed).mul_add(share_from_notch, combed),
            chroma,
            at,
        );
    }
}
