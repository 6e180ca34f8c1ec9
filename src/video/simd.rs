//! The few vector idioms that the kernels share. The instruction set is chosen at run time.
//!
//! A kernel is a function that is generic over `S: Simd` and is called through [`vectorised`]. The kernel and all that
//! it calls are `#[inline(always)]`, because only inlined code is compiled for the chosen instruction set. That is also
//! why kernels spell out their vector work in loops, and do not pass it to `map` in a closure.

pub use fearless_simd::{f32x16, i32x16, prelude::*, u32x16};

use std::cell::RefCell;

/// The samples in a vector.
pub const LANES: usize = 16;

/// Adding 2²³ to a small float leaves the number, rounded to a whole one, in the sum's lowest bits. Unlike a cast, that
/// vectorises.
pub const ROUNDING_BIAS: f32 = (1 << 23) as f32;

/// Starts on a cache line, since a vector that straddles two takes twice as long to load.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// A line has at most this many even samples, and as many odd ones.
pub const HALF: usize = 384;
/// The room either side of a line's even or odd samples, for a filter to read.
pub const HALF_MARGIN: usize = 16;
/// One value for each sample of a line, with room to spare.
pub type Plane = [f32; 2 * (HALF + 2 * HALF_MARGIN)];
/// A kernel's working space. The planes hold whatever the last kernel left in them.
pub type Scratch = [Plane; 4];

/// Lends out this thread's working space. Clearing a kernel's own arrays for every line would cost a tenth of its time.
pub fn with_scratch(kernel: impl FnOnce(&mut Scratch)) {
    thread_local! {
        static SCRATCH: RefCell<Aligned<Scratch>> = const { RefCell::new(Aligned([[0.0; _]; _])) };
    }
    SCRATCH.with_borrow_mut(|Aligned(scratch)| kernel(scratch));
}

/// A line whose even and odd samples are kept apart. Each half's first sample is at [`HALF_MARGIN`].
pub struct Halves<'a> {
    pub even: &'a mut [f32],
    pub odd: &'a mut [f32],
}

/// Divides a plane into room for a line's even samples and for its odd ones, and clears the margins.
#[inline(always)]
pub fn split_plane(plane: &mut Plane) -> Halves<'_> {
    let (even, odd) = plane.split_at_mut(HALF + 2 * HALF_MARGIN);
    for half in [&mut *even, &mut *odd] {
        half[..HALF_MARGIN].fill(0.0);
        half[HALF_MARGIN + HALF..].fill(0.0);
    }
    Halves { even, odd }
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

/// Stores the first lane of each of four vectors, then the second lane of each, and so on.
#[inline(always)]
pub fn store_woven<S: Simd>(phases: [f32x16<S>; 4], values: &mut [f32], at: usize) {
    let (early_even, late_even) = phases[0].interleave(phases[2]);
    let (early_odd, late_odd) = phases[1].interleave(phases[3]);
    let (first, second) = early_even.interleave(early_odd);
    let (third, fourth) = late_even.interleave(late_odd);
    store(first, values, at);
    store(second, values, at + LANES);
    store(third, values, at + 2 * LANES);
    store(fourth, values, at + 3 * LANES);
}

/// Where each vector starts, in a line of `length` samples.
#[inline(always)]
pub fn vectors(length: usize) -> impl Iterator<Item = usize> {
    (0..length / LANES).map(|index| index * LANES)
}

/// The vector 0, 1, 2 and so on.
#[inline(always)]
pub fn ramp<S: Simd>(simd: S) -> f32x16<S> {
    f32x16::from_fn(simd, |lane| lane as f32)
}

/// One cycle of the subcarrier, repeated across a vector.
#[inline(always)]
pub fn cycle<S: Simd>(simd: S, samples: [f32; 4]) -> f32x16<S> {
    load(simd, [samples; LANES / 4].as_flattened(), 0)
}

/// A symmetric filter: a weighted sum of the samples round `at`.
///
/// `taps[0]` weighs the middle sample. Each later tap weighs two samples, one on either side, and `spacing` further out.
#[inline(always)]
pub fn filter<S: Simd, const N: usize>(
    simd: S,
    values: &[f32],
    at: usize,
    spacing: usize,
    taps: &[f32; N],
) -> f32x16<S> {
    // Taking the window first leaves one bounds check in place of one for each tap.
    let reach = (N - 1) * spacing;
    let window = &values[at - reach..at + reach + LANES];
    let mut sum = load(simd, window, reach) * taps[0];
    for (index, &tap) in taps.iter().enumerate().skip(1) {
        let offset = index * spacing;
        let pair = load(simd, window, reach - offset) + load(simd, window, reach + offset);
        sum = pair.mul_add(tap, sum);
    }
    sum
}

/// The same as [`filter`] with a spacing of 1, but worked out only at every other sample.
///
/// The signal has been dealt into two. `own` has the samples at which the result is wanted, and `between[at]` is the
/// sample that follows `own[at]`.
#[inline(always)]
pub fn filter_half<S: Simd, const N: usize>(
    simd: S,
    own: &[f32],
    between: &[f32],
    at: usize,
    taps: &[f32; N],
) -> f32x16<S> {
    let reach = N / 2;
    let own = &own[at - reach..at + reach + LANES];
    let between = &between[at - reach..at + reach + LANES];
    let mut sum = load(simd, own, reach) * taps[0];
    for (index, &tap) in taps.iter().enumerate().skip(1) {
        let values = if index % 2 == 0 { own } else { between };
        let before = load(simd, values, reach - index.div_ceil(2));
        let after = load(simd, values, reach + index / 2);
        sum = (before + after).mul_add(tap, sum);
    }
    sum
}

/// Clips to the range from 0 to 1. Floats sort as their bits do, and comparing those leaves the multipliers free.
#[inline(always)]
pub fn clip_to_unit<S: Simd>(value: f32x16<S>) -> f32x16<S> {
    const ONE: i32 = 1_f32.to_bits() as i32;
    value.bitcast::<i32x16<S>>().max(0).min(ONE).bitcast()
}
