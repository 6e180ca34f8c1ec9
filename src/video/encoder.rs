//! RGB to composite: sync, burst, set-up and quadrature-modulated chroma.

use super::ntsc::*;
use super::rgb::{load_pixels, weigh};
use super::simd::*;
use super::{Rgb, RgbLine, WIDTH};
use crate::time::Time;
use std::f32::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

/// SMPTE 170M's I channel: under 2 dB down at 1.3 MHz, and 20 dB down at 3.6 MHz.
static I_FILTER: LazyLock<[f32; 6]> = LazyLock::new(|| low_pass(2.1e6));
/// Its Q channel: under 2 dB down at 0.4 MHz, under 6 dB at 0.5 MHz, and over 6 dB at 0.6 MHz.
/// Its taps are four samples apart, after [`Q_SMOOTHING`] has taken out what they would let through.
static Q_FILTER: LazyLock<[f32; 6]> = LazyLock::new(|| low_pass(4.0 * 0.615e6));
const Q_SMOOTHING: [f32; 4] = [4.0 / 16.0, 3.0 / 16.0, 2.0 / 16.0, 1.0 / 16.0];

/// What starts a half line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pulse {
    Equalising,
    Broad,
    /// Line sync at the start of a line, and nothing in the middle of one.
    Ordinary,
}

impl Pulse {
    const ALL: [Self; 3] = [Self::Equalising, Self::Broad, Self::Ordinary];

    fn at(half_line: u32) -> Self {
        match half_line % FRAME_LINES as u32 / BROAD_PULSE_HALF_LINE {
            0 | 2 => Self::Equalising,
            1 => Self::Broad,
            _ => Self::Ordinary,
        }
    }

    fn width_samples(self) -> f32 {
        let ns = [2300, 27_100, 4700][self as usize];
        Time::from_ns(ns).0 as f32 / Time::SAMPLE.0 as f32
    }
}

/// Every kind of line with no picture, by its first pulse, its second pulse and its subcarrier's polarity.
static BLANK_LINES: LazyLock<[[[[f32; PADDED_SAMPLES]; 2]; 3]; 3]> = LazyLock::new(|| {
    Pulse::ALL.map(|first| {
        Pulse::ALL.map(|second| [1.0, -1.0].map(|polarity| blank_line(first, second, polarity)))
    })
});

fn blank_line(first: Pulse, second: Pulse, polarity: f32) -> [f32; PADDED_SAMPLES] {
    // Raised-cosine edges, `rise` samples from 10% to 90%.
    let gate = |t: f32, width: f32, rise: f32| {
        let step = |t: f32| 0.5 + 0.5 * (PI * (0.59 * t / rise).clamp(-0.5, 0.5)).sin();
        step(t) - step(t - width)
    };
    std::array::from_fn(|sample| {
        let t = sample as f32 - SYNC_EDGE;
        let mut level = SYNC_IRE * gate(t, first.width_samples(), 2.0);
        if second != Pulse::Ordinary {
            level += SYNC_IRE * gate(t - LINE_SAMPLES as f32 / 2.0, second.width_samples(), 2.0);
        }
        if first == Pulse::Ordinary {
            let envelope = gate(t - BURST.start as f32, BURST.len() as f32, 4.3);
            level -= polarity * BURST_IRE * envelope * (FRAC_PI_2 * (t % 4.0)).sin();
        }
        level
    })
}

/// A line with no picture, and the same with its burst inverted.
pub fn blank_lines(line: Line) -> [&'static [f32; PADDED_SAMPLES]; 2] {
    let [first, second] = [0, 1].map(|half| Pulse::at(line.half_line() + half) as usize);
    let [positive, negative] = &BLANK_LINES[first][second];
    if line.polarity() > 0.0 {
        [positive, negative]
    } else {
        [negative, positive]
    }
}

/// Encodes one line. With no `picture` its active part stays at blanking level, which leaves sync as it is.
pub fn encode(line: Line, picture: Option<&RgbLine>, out: &mut Samples) {
    let blank = blank_lines(line)[0];
    let Some(picture) = picture else {
        return *out = *blank;
    };
    out[..ACTIVE.start].copy_from_slice(&blank[..ACTIVE.start]);
    out[ACTIVE.end..].copy_from_slice(&blank[ACTIVE.end..]);
    with_scratch(
        |scratch| vectorised!(simd => modulate(simd, scratch, &picture.pixels, line.polarity(), &mut out[ACTIVE], None)),
    );
}

/// The same for S-Video, where burst and chroma have a wire of their own.
pub fn encode_apart(
    line: Line,
    picture: Option<&RgbLine>,
    luma: &mut Samples,
    chroma: &mut Samples,
) {
    // Two lines of opposite polarity differ only in their bursts.
    let [blank, opposite] = blank_lines(line);
    *luma = std::array::from_fn(|x| 0.5 * (blank[x] + opposite[x]));
    *chroma = std::array::from_fn(|x| 0.5 * (blank[x] - opposite[x]));
    if let Some(picture) = picture {
        let (luma, chroma) = (&mut luma[ACTIVE], Some(&mut chroma[ACTIVE]));
        with_scratch(
            |scratch| vectorised!(simd => modulate(simd, scratch, &picture.pixels, line.polarity(), luma, chroma)),
        );
    }
}

/// The subcarrier takes I from the even samples and Q from the odd, so each is filtered only there.
#[inline(always)]
fn modulate<S: Simd>(
    simd: S,
    [y, i, q, smooth_q]: &mut Scratch,
    pixels: &[u32; WIDTH],
    polarity: f32,
    out: &mut [f32],
    mut apart: Option<&mut [f32]>,
) {
    let gain = WHITE_IRE - BLACK_IRE;
    let (y, i, q, [smooth_q, _]) = (
        split_plane(y),
        split_plane(i),
        split_plane(q),
        split_plane(smooth_q),
    );
    for x in vectors(HALF) {
        let is_whole = 2 * (x + LANES) <= WIDTH;
        let next = if is_whole {
            load_pixels(simd, pixels, 2 * x + LANES)
        } else {
            u32x16::splat(simd, Rgb::BLACK.0)
        };
        let (even, odd) = load_pixels(simd, pixels, 2 * x).deinterleave(next);
        for (side, pixels) in [(0, even), (1, odd)] {
            store(
                weigh(pixels, TO_YIQ[0], gain, BLACK_IRE),
                &mut *y[side],
                HALF_MARGIN + x,
            );
            store(
                weigh(pixels, TO_YIQ[1], gain, 0.0),
                &mut *i[side],
                HALF_MARGIN + x,
            );
            store(
                weigh(pixels, TO_YIQ[2], gain, 0.0),
                &mut *q[side],
                HALF_MARGIN + x,
            );
        }
    }
    for x in vectors(HALF + LANES).map(|x| HALF_MARGIN - LANES / 2 + x) {
        store(
            filter_half(simd, q[1], &q[0][1..], x, &Q_SMOOTHING),
            smooth_q,
            x,
        );
    }
    let (i_taps, q_taps) = (*I_FILTER, *Q_FILTER);
    let carrier = cycle(simd, [polarity, -polarity, polarity, -polarity]);
    // With both filters in one pass, their taps would not fit in AVX2's registers.
    let [narrow_i, _] = q;
    for x in vectors(HALF) {
        store(
            filter_half(simd, i[0], i[1], HALF_MARGIN + x, &i_taps),
            narrow_i,
            x,
        );
    }
    for x in vectors(HALF) {
        let luma = [
            load(simd, y[0], HALF_MARGIN + x),
            load(simd, y[1], HALF_MARGIN + x),
        ];
        let chroma = [
            load(simd, narrow_i, x),
            filter(simd, smooth_q, HALF_MARGIN + x, 2, &q_taps),
        ];
        match &mut apart {
            Some(apart) => {
                store_halves(luma, out, x);
                store_halves([chroma[0] * carrier, chroma[1] * carrier], apart, x);
            }
            None => store_halves(
                [
                    chroma[0].mul_add(carrier, luma[0]),
                    chroma[1].mul_add(carrier, luma[1]),
                ],
                out,
                x,
            ),
        }
    }
}

#[inline(always)]
fn store_halves<S: Simd>([even, odd]: [f32x16<S>; 2], line: &mut [f32], at: usize) {
    let (first, second) = even.interleave(odd);
    store(first, line, 2 * at);
    if 2 * (at + LANES) <= WIDTH {
        store(second, line, 2 * at + LANES);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn loss_db(taps: &[f32], mhz: f32) -> f32 {
        let omega = 2.0 * PI * mhz / 14.318_18;
        let sides: f32 = taps
            .iter()
            .enumerate()
            .skip(1)
            .map(|(k, tap)| 2.0 * tap * (omega * k as f32).cos())
            .sum();
        -20.0 * (taps[0] + sides).abs().log10()
    }

    #[test]
    fn i_and_q_have_the_bandwidths_of_smpte_170m() {
        let (i, q) = (
            |mhz| loss_db(&*I_FILTER, mhz),
            |mhz| loss_db(&*Q_FILTER, 4.0 * mhz) + loss_db(&Q_SMOOTHING, mhz),
        );
        assert!(i(1.3) < 2.0 && i(3.6) >= 20.0, "{} {}", i(1.3), i(3.6));
        assert!((10..72).all(|tenths| q(tenths as f32 / 10.0) > 20.0));
        assert!(
            q(0.4) < 2.0 && q(0.5) < 6.0 && q(0.6) >= 6.0,
            "{} {} {}",
            q(0.4),
            q(0.5),
            q(0.6)
        );
    }
}
