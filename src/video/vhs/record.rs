//! Composite video to tape: splits luma from chroma, limits the bandwidth of each, and keeps few samples.

use super::format::{CHROMA_BYTES, Coding, LUMA_BYTES, Speed, Track, WINDOW};
use crate::video::ntsc::{CHROMA_BAND_PASS, Line, Samples, low_pass};
use crate::video::simd::*;
use std::sync::LazyLock;

/// A filter is designed by where it is 6 dB down, which is this much above where it is 3 dB down.
const LUMA_ROLL_OFF_HZ: f64 = 0.24e6;
const CHROMA_ROLL_OFF_HZ: f64 = 0.055e6;

struct Filters {
    luma: [f32; 14],
    /// This filter runs at a quarter of the sample rate: once for each cycle of the subcarrier.
    chroma: [f32; 16],
}

/// The filters for each speed.
static FILTERS: LazyLock<[Filters; 3]> = LazyLock::new(|| {
    Speed::ALL.map(|speed| Filters {
        luma: low_pass(speed.luma_bandwidth_hz() + LUMA_ROLL_OFF_HZ),
        chroma: low_pass(4.0 * (speed.chroma_bandwidth_hz() + CHROMA_ROLL_OFF_HZ)),
    })
});

/// Records one line.
pub fn record(line: Line, samples: &Samples, speed: Speed, track: &mut Track) {
    let filters = &FILTERS[speed as usize];
    with_scratch(|scratch| {
        vectorised!(simd => write_track(simd, scratch, samples, line.polarity(), filters, track));
    });
}

#[inline(always)]
fn write_track<S: Simd>(
    simd: S,
    scratch: &mut Scratch,
    samples: &Samples,
    polarity: f32,
    filters: &Filters,
    track: &mut Track,
) {
    let [luma, i, q, spare] = scratch;

    // Only every other sample of luma is kept, so its filter is run on the even and the odd samples apart.
    let Halves { even, odd } = split_plane(spare);
    let (pairs, _) = samples[WINDOW].as_chunks::<2>();
    let halves = even[HALF_MARGIN..].iter_mut().zip(&mut odd[HALF_MARGIN..]);
    for ((even, odd), &[first, second]) in halves.zip(pairs) {
        *even = first;
        *odd = second;
    }

    let luma_taps = filters.luma;
    for x in vectors(LUMA_BYTES) {
        let at = HALF_MARGIN + x;
        store(filter_half(simd, even, odd, at, &luma_taps), luma, x);
        // Each cycle of the subcarrier is +I, +Q, −I, −Q, so the even samples have I and the odd ones Q.
        store(filter(simd, even, at, 1, &CHROMA_BAND_PASS), i, x);
        store(filter(simd, odd, at, 1, &CHROMA_BAND_PASS), q, x);
    }

    let (luma_bytes, chroma_bytes) = track.split_at_mut(LUMA_BYTES);
    for (byte, level) in luma_bytes.iter_mut().zip(luma) {
        *byte = Coding::LUMA.to_byte(*level);
    }
    for (bytes, modulated) in chroma_bytes.chunks_exact_mut(CHROMA_BYTES).zip([i, q]) {
        write_chroma(simd, modulated, polarity, filters.chroma, bytes);
    }
}

/// Writes one of I and Q, given the samples in which its sign alternates.
#[inline(always)]
fn write_chroma<S: Simd>(
    simd: S,
    modulated: &Plane,
    polarity: f32,
    taps: [f32; 16],
    bytes: &mut [u8],
) {
    const MARGIN: usize = 8;
    let Aligned([even, odd, narrow]) = &mut Aligned([[0.0; 2 * CHROMA_BYTES + 2 * MARGIN]; 3]);

    // A cycle's first sample less its second takes the carrier off. The results are dealt into even and odd cycles.
    let (cycle_pairs, _) = modulated[..LUMA_BYTES].as_chunks::<4>();
    let halves = even[MARGIN..].iter_mut().zip(&mut odd[MARGIN..]);
    for ((even, odd), samples) in halves.zip(cycle_pairs) {
        *even = samples[0] - samples[1];
        *odd = samples[2] - samples[3];
    }
    for x in vectors(2 * CHROMA_BYTES) {
        let filtered = filter_half(simd, even, odd, MARGIN + x, &taps);
        store(filtered * (0.5 * polarity), narrow, x);
    }

    let (pairs, _) = narrow.as_chunks::<2>();
    for (byte, &[kept, _dropped]) in bytes.iter_mut().zip(pairs) {
        *byte = Coding::CHROMA.to_byte(kept);
    }
}
