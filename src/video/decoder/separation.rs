//! Three ways of finding the chroma in composite video. The subcarrier inverts from line to line, so the difference
//! of two like lines is chroma, and their sum is luminance.

use crate::video::simd::*;
use serde::Deserialize;

/// Each line that is given starts this much before the chroma that is wanted, for the filters.
pub const GUARD: usize = 4;

/// Band-pass filters about the subcarrier, with taps two samples apart. After a comb, a wide one is enough.
const NARROW: [f32; 3] = [6.0 / 16.0, -4.0 / 16.0, 1.0 / 16.0];
const WIDE: [f32; 2] = [0.5, -0.25];
/// Lines that differ by less than the first of these, in IRE, are alike; by more than the second, nothing alike.
const ALIKE_IRE: f32 = 3.0;
const UNLIKE_IRE: f32 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Filter {
    /// Whatever is near the subcarrier's frequency.
    Notch,
    /// With the line above.
    #[default]
    Comb,
    /// With whichever of the lines above and below is more alike, or by the notch if neither is. It takes a line longer.
    Adaptive,
}

impl Filter {
    pub const ALL: [Self; 3] = [Self::Notch, Self::Comb, Self::Adaptive];
}

#[inline(always)]
pub fn separate<S: Simd, const N: usize>(
    simd: S,
    kind: Filter,
    [above, here, below]: [&[f32]; 3],
    chroma: &mut [f32; N],
) {
    match kind {
        Filter::Notch => {
            for x in vectors(N) {
                store(filter(simd, here, GUARD + x, 2, &NARROW), chroma, x);
            }
        }
        Filter::Comb => {
            let (here, above) = (&here[..N + 2 * GUARD], &above[..N + 2 * GUARD]);
            for x in vectors(N) {
                let (here, above) = (
                    &here[GUARD + x - 2..][..LANES + 4],
                    &above[GUARD + x - 2..][..LANES + 4],
                );
                let sides = load(simd, here, 0) - load(simd, above, 0)
                    + (load(simd, here, 4) - load(simd, above, 4));
                let middle = load(simd, here, 2) - load(simd, above, 2);
                store(
                    middle.mul_add(0.5 * WIDE[0], sides * (0.5 * WIDE[1])),
                    chroma,
                    x,
                );
            }
        }
        Filter::Adaptive => adapt(simd, here, [above, below], chroma),
    }
}

#[inline(always)]
fn adapt<S: Simd, const N: usize>(
    simd: S,
    here: &[f32],
    neighbours: [&[f32]; 2],
    chroma: &mut [f32; N],
) {
    // For each neighbour: the comb's output, how its luminance differs, and what the comb leaves near the subcarrier.
    let Aligned([combed, steps, residues]) = &mut Aligned([[[0.0; N]; 2]; 3]);
    for x in vectors(N) {
        let (narrow, wide) = (
            filter(simd, here, GUARD + x, 2, &NARROW),
            filter(simd, here, GUARD + x, 2, &WIDE),
        );
        store(narrow, chroma, x);
        for (side, other) in neighbours.into_iter().enumerate() {
            let other_wide = filter(simd, other, GUARD + x, 2, &WIDE);
            store((wide - other_wide) * 0.5, &mut combed[side], x);
            store(
                (load(simd, here, GUARD + x) - wide - load(simd, other, GUARD + x) + other_wide)
                    .abs(),
                &mut steps[side],
                x,
            );
            store(
                (narrow + filter(simd, other, GUARD + x, 2, &NARROW)).abs(),
                &mut residues[side],
                x,
            );
        }
    }
    // The ends are margin, and keep the notch.
    const CYCLE: [f32; 3] = [0.25, 0.25, 0.125];
    for x in vectors(N - LANES).map(|x| x + LANES / 2) {
        let [up, down] = [
            filter(simd, &steps[0], x, 1, &CYCLE),
            filter(simd, &steps[1], x, 1, &CYCLE),
        ];
        let [above, below] = [
            up + filter(simd, &residues[0], x, 1, &CYCLE),
            down + filter(simd, &residues[1], x, 1, &CYCLE),
        ];
        let [above, below] = [
            above.mul_add(above, ALIKE_IRE),
            below.mul_add(below, ALIKE_IRE),
        ];
        let from_above = load(simd, &combed[0], x);
        let comb =
            (load(simd, &combed[1], x) - from_above).mul_add(above / (above + below), from_above);
        let unlike = unit((up.min(down) - ALIKE_IRE) * (1.0 / (UNLIKE_IRE - ALIKE_IRE)));
        store(
            (load(simd, chroma, x) - comb).mul_add(unlike, comb),
            chroma,
            x,
        );
    }
}
