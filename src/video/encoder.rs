//! RGB to composite video.
//!
//! Each pixel becomes Y, I and Q. The eye sees less detail in colour than in brightness, so I and Q are filtered to
//! narrow bands. They then modulate the subcarrier, which is added to Y and set into a line that has sync and burst.

use super::blanking::blank_line;
use super::dimensions::WIDTH;
use super::ntsc::{ACTIVE, BLACK_IRE, Line, Samples, TO_YIQ, WHITE_IRE, low_pass};
use super::rgb::{Rgb, RgbLine, load_pixels, weigh};
use super::simd::*;
use std::sync::LazyLock;

/// SMPTE 170M's I channel: under 2 dB down at 1.3 MHz, and 20 dB down at 3.6 MHz.
static I_FILTER: LazyLock<[f32; 6]> = LazyLock::new(|| low_pass(2.1e6));
/// SMPTE 170M's Q channel: under 2 dB down at 0.4 MHz, under 6 dB at 0.5 MHz, and over 6 dB at 0.6 MHz.
///
/// Its taps are four samples apart, so it runs after [`Q_SMOOTHING`] has taken out what they would let through.
static Q_FILTER: LazyLock<[f32; 6]> = LazyLock::new(|| low_pass(4.0 * 0.615e6));
const Q_SMOOTHING: [f32; 4] = [4.0 / 16.0, 3.0 / 16.0, 2.0 / 16.0, 1.0 / 16.0];

/// Encodes one line. With no `picture` its active part stays at blanking level, which leaves sync as it is.
pub fn encode(line: Line, picture: Option<&RgbLine>, out: &mut Samples) {
    let blank = blank_line(line).samples;
    let Some(picture) = picture else {
        *out = *blank;
        return;
    };
    out[..ACTIVE.start].copy_from_slice(&blank[..ACTIVE.start]);
    out[ACTIVE.end..].copy_from_slice(&blank[ACTIVE.end..]);
    let output = Output::Composite(&mut out[ACTIVE]);
    with_scratch(|scratch| {
        vectorised!(simd => modulate(simd, scratch, &picture.pixels, line.polarity(), output));
    });
}

/// Encodes one line as S-Video, where burst and chroma have a wire of their own.
pub fn encode_apart(
    line: Line,
    picture: Option<&RgbLine>,
    luma: &mut Samples,
    chroma: &mut Samples,
) {
    let blank = blank_line(line);
    *luma = std::array::from_fn(|x| 0.5 * (blank.samples[x] + blank.with_inverted_burst[x]));
    *chroma = std::array::from_fn(|x| 0.5 * (blank.samples[x] - blank.with_inverted_burst[x]));
    let Some(picture) = picture else { return };
    let output = Output::SVideo {
        luma: &mut luma[ACTIVE],
        chroma: &mut chroma[ACTIVE],
    };
    with_scratch(|scratch| {
        vectorised!(simd => modulate(simd, scratch, &picture.pixels, line.polarity(), output));
    });
}

/// Where the active part of a line is written.
enum Output<'a> {
    Composite(&'a mut [f32]),
    SVideo {
        luma: &'a mut [f32],
        chroma: &'a mut [f32],
    },
}

/// The subcarrier takes I from the even samples and Q from the odd, so each is filtered only there.
#[inline(always)]
fn modulate<S: Simd>(
    simd: S,
    scratch: &mut Scratch,
    pixels: &[u32; WIDTH],
    polarity: f32,
    mut output: Output,
) {
    let [y, i, q, spare] = scratch;
    let mut y = split_plane(y);
    let mut i = split_plane(i);
    let mut q = split_plane(q);
    let smooth_q = split_plane(spare).even;
    convert_to_yiq(simd, pixels, &mut y, &mut i, &mut q);

    // The smoothing spreads Q beyond the picture, so it runs for half a vector more on either side.
    for x in vectors(HALF + LANES) {
        let at = HALF_MARGIN - LANES / 2 + x;
        let smoothed = filter_half(simd, q.odd, &q.even[1..], at, &Q_SMOOTHING);
        store(smoothed, smooth_q, at);
    }

    let i_taps = *I_FILTER;
    let q_taps = *Q_FILTER;
    let carrier = cycle(simd, [polarity, -polarity, polarity, -polarity]);

    // With both filters in one pass, their taps would not fit in AVX2's registers. Q's first plane is free for the result.
    let narrow_i = q.even;
    for x in vectors(HALF) {
        let filtered = filter_half(simd, i.even, i.odd, HALF_MARGIN + x, &i_taps);
        store(filtered, narrow_i, x);
    }

    for x in vectors(HALF) {
        let even_luma = load(simd, y.even, HALF_MARGIN + x);
        let odd_luma = load(simd, y.odd, HALF_MARGIN + x);
        let i = load(simd, narrow_i, x);
        let q = filter(simd, smooth_q, HALF_MARGIN + x, 2, &q_taps);
        match &mut output {
            Output::Composite(samples) => {
                let even = i.mul_add(carrier, even_luma);
                let odd = q.mul_add(carrier, odd_luma);
                store_interleaved(even, odd, samples, x);
            }
            Output::SVideo { luma, chroma } => {
                store_interleaved(even_luma, odd_luma, luma, x);
                store_interleaved(i * carrier, q * carrier, chroma, x);
            }
        }
    }
}

/// Converts a line to Y, I and Q in IRE, and deals each into its even and odd samples.
#[inline(always)]
fn convert_to_yiq<S: Simd>(
    simd: S,
    pixels: &[u32; WIDTH],
    y: &mut Halves,
    i: &mut Halves,
    q: &mut Halves,
) {
    const GAIN: f32 = WHITE_IRE - BLACK_IRE;
    let [to_y, to_i, to_q] = TO_YIQ;
    for x in vectors(HALF) {
        let first = load_pixels(simd, pixels, 2 * x);
        let second = if has_two_vectors(x) {
            load_pixels(simd, pixels, 2 * x + LANES)
        } else {
            u32x16::splat(simd, Rgb::BLACK.0)
        };
        let (even, odd) = first.deinterleave(second);
        let at = HALF_MARGIN + x;
        store(weigh(even, to_y, GAIN, BLACK_IRE), y.even, at);
        store(weigh(even, to_i, GAIN, 0.0), i.even, at);
        store(weigh(even, to_q, GAIN, 0.0), q.even, at);
        store(weigh(odd, to_y, GAIN, BLACK_IRE), y.odd, at);
        store(weigh(odd, to_i, GAIN, 0.0), i.odd, at);
        store(weigh(odd, to_q, GAIN, 0.0), q.odd, at);
    }
}

/// A vector of even samples and one of odd make two vectors of the line, except at its end, where there is only one.
#[inline(always)]
fn has_two_vectors(pair: usize) -> bool {
    2 * (pair + LANES) <= WIDTH
}

/// Puts even and odd samples back in order. `pair` counts the pairs of samples before them.
#[inline(always)]
fn store_interleaved<S: Simd>(even: f32x16<S>, odd: f32x16<S>, line: &mut [f32], pair: usize) {
    let (first, second) = even.interleave(odd);
    store(first, line, 2 * pair);
    if has_two_vectors(pair) {
        store(second, line, 2 * pair + LANES);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f32::consts::TAU;

    const SAMPLE_MHZ: f32 = 14.318_18;

    /// How much a symmetric filter weakens one frequency.
    fn loss_db(taps: &[f32], mhz: f32) -> f32 {
        let radians_per_sample = TAU * mhz / SAMPLE_MHZ;
        let mut gain = taps[0];
        for (distance, tap) in taps.iter().enumerate().skip(1) {
            gain += 2.0 * tap * (radians_per_sample * distance as f32).cos();
        }
        -20.0 * gain.abs().log10()
    }

    #[test]
    fn i_has_the_bandwidth_of_smpte_170m() {
        assert!(loss_db(&*I_FILTER, 1.3) < 2.0);
        assert!(loss_db(&*I_FILTER, 3.6) >= 20.0);
    }

    #[test]
    fn q_has_the_bandwidth_of_smpte_170m() {
        let q_loss_db = |mhz| loss_db(&*Q_FILTER, 4.0 * mhz) + loss_db(&Q_SMOOTHING, mhz);
        assert!(q_loss_db(0.4) < 2.0);
        assert!(q_loss_db(0.5) < 6.0);
        assert!(q_loss_db(0.6) >= 6.0);
        for tenths in 10..72 {
            let mhz = tenths as f32 / 10.0;
            assert!(q_loss_db(mhz) > 20.0, "at {mhz} MHz");
        }
    }
}
