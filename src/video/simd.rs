//! The few vector idioms that the kernels share. The instruction set is chosen at run time.

pub use fearless_simd::{f32x16, i32x16, prelude::*, u32x16};

use std::cell::RefCell;

pub const LANES: usize = 16;

/// Starts on a cache line, since a vector that straddles two takes twice as long to load.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// A line with room to spare.
pub type Plane = [f32; 2 * (HALF + 2 * HALF_MARGIN)];
/// A line has at most this many even samples, and as many odd ones.
pub const HALF: usize = 384;
/// Room either side of those, for a filter.
pub const HALF_MARGIN: usize = 16;
/// These hold whatever the last kernel left in them.
pub type Scratch = [Plane; 4];

/// Clearing a kernel's arrays for every line would cost a tenth of its time.
pub fn with_scratch(kernel: impl FnOnce(&mut Scratch)) {
    thread_local!(static SCRATCH: RefCell<Aligned<Scratch>> = const { RefCell::new(Aligned([[0.0; _]; _])) });
    SCRATCH.with_borrow_mut(|scratch| kernel(&mut scratch.0));
}

/// Room for a line's even samples and for its odd ones, with nothing in the margins.
#[inline(always)]
pub fn split_plane(plane: &mut Plane) -> [&mut [f32]; 2] {
    let (even, odd) = plane.split_at_mut(HALF + 2 * HALF_MARGIN);
    for half in [&mut *even, &mut *odd] {
        half[..HALF_MARGIN].fill(0.0);
        half[HALF_MARGIN + HALF..].fill(0.0);
    }
    [even, odd]
}

/// Runs an `#[inline(always)]` kernel, compiled for the best instruction set that this processor has.
macro_rules! vectorised {
    ($simd:ident => $kernel:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $kernel)
    };
}
pub(crate) use vectorised;

#[inline(always)]
pub fn load<S: Simd>(simd: S, values: &[f32], at: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[at..at + LANES])
}

#[inline(always)]
pub fn store<S: Simd>(vector: f32x16<S>, values: &mut [f32], at: usize) {
    vector.store_slice(&mut values[at..at + LANES]);
}

/// Stores a lane of each vector in turn.
#[inline(always)]
pub fn store_woven<S: Simd>([a, b, c, d]: [f32x16<S>; 4], values: &mut [f32], at: usize) {
    let (even, odd) = (a.interleave(c), b.interleave(d));
    let ((a, b), (c, d)) = (even.0.interleave(odd.0), even.1.interleave(odd.1));
    for (index, vector) in [a, b, c, d].into_iter().enumerate() {
        store(vector, values, at + index * LANES);
    }
}

/// Where each vector of a line `length` long starts.
#[inline(always)]
pub fn vectors(length: usize) -> impl Iterator<Item = usize> {
    (0..length / LANES).map(|index| index * LANES)
}

/// 0, 1, 2 and so on.
#[inline(always)]
pub fn ramp<S: Simd>(simd: S) -> f32x16<S> {
    f32x16::from_fn(simd, |lane| lane as f32)
}

/// One cycle of the subcarrier, repeated across a vector.
#[inline(always)]
pub fn cycle<S: Simd>(simd: S, samples: [f32; 4]) -> f32x16<S> {
    load(simd, [samples; LANES / 4].as_flattened(), 0)
}

/// A symmetric filter centred on `at`, with `taps[0]` in the middle and the rest `spacing` samples apart.
#[inline(always)]
pub fn filter<S: Simd, const N: usize>(
    simd: S,
    values: &[f32],
    at: usize,
    spacing: usize,
    taps: &[f32; N],
) -> f32x16<S> {
    let reach = (N - 1) * spacing;
    let window = &values[at - reach..at + reach + LANES];
    let mut sum = load(simd, window, reach) * taps[0];
    for (index, &tap) in taps.iter().enumerate().skip(1) {
        let offset = index * spacing;
        sum = (load(simd, window, reach - offset) + load(simd, window, reach + offset))
            .mul_add(tap, sum);
    }
    sum
}

/// The same filter at every other sample, of a signal that has been dealt into two. `between[at]` follows `own[at]`.
#[inline(always)]
pub fn filter_half<S: Simd, const N: usize>(
    simd: S,
    own: &[f32],
    between: &[f32],
    at: usize,
    taps: &[f32; N],
) -> f32x16<S> {
    let reach = N / 2;
    let (own, between) = (
        &own[at - reach..at + reach + LANES],
        &between[at - reach..at + reach + LANES],
    );
    let mut sum = load(simd, own, reach) * taps[0];
    for (index, &tap) in taps.iter().enumerate().skip(1) {
        let values = if index % 2 == 0 { own } else { between };
        sum = (load(simd, values, reach - index.div_ceil(2))
            + load(simd, values, reach + index / 2))
        .mul_add(tap, sum);
    }
    sum
}

/// Clips to the range from 0 to 1. Floats sort as their bits do, and comparing those leaves the multipliers free.
#[inline(always)]
pub fn unit<S: Simd>(value: f32x16<S>) -> f32x16<S> {
    value
        .bitcast::<i32x16<S>>()
        .max(0)
        .min(1f32.to_bits() as i32)
        .bitcast()
}
