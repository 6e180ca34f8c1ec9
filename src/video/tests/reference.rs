//! The tuned kernels against the plainest way of working out the same thing.

use super::bench::{Receiver, still, transmit, with_filter};
use crate::time::Time;
use crate::video::decoder::Filter;
use crate::video::deflection::ScanRate;
use crate::video::noise::hash;
use crate::video::ntsc::{
    ACTIVE, BLACK_IRE, FRAME_LINES, LINE_SAMPLES, Line, Samples, TO_RGB, TO_YIQ, low_pass,
};
use crate::video::rgb::to_rgba;
use crate::video::separator::Separator;
use crate::video::simd::vectorised;
use crate::video::snow::{MEAN_IRE, snow};
use crate::video::sources::Programme;
use crate::video::{Rgb, WIDTH, vhs};
use proptest::prelude::*;

const BLACK_TO_WHITE_IRE: f32 = 92.5;
/// One step of an 8-bit level.
const CODE_IRE: f32 = BLACK_TO_WHITE_IRE / 255.0;
const NARROW_BAND_PASS: [f32; 3] = [6.0 / 16.0, -4.0 / 16.0, 1.0 / 16.0];
const WIDE_BAND_PASS: [f32; 2] = [0.5, -0.25];

/// The first sample that a tape keeps, and the bytes of luma and of each of I and Q in a track.
const TAPE_START: usize = 144;
const TRACK_LUMA: usize = 384;
const TRACK_CHROMA: usize = 48;

/// Applies a symmetric filter, given half of it. The signal is zero beyond its ends.
fn convolve(signal: &[f32], taps: &[f32], spacing: isize) -> Vec<f32> {
    let reach = taps.len() as isize - 1;
    let mut filtered = vec![0.0; signal.len()];
    for (x, sum) in filtered.iter_mut().enumerate() {
        for distance in -reach..=reach {
            if let Some(at) = x.checked_add_signed(distance * spacing)
                && let Some(sample) = signal.get(at)
            {
                *sum += sample * taps[distance.unsigned_abs()];
            }
        }
    }
    filtered
}

fn i_carrier(line: Line, x: usize) -> f32 {
    const CYCLE: [f32; 4] = [1.0, 0.0, -1.0, 0.0];
    CYCLE[(line.first_sample() as usize + x) % 4]
}

/// The Q carrier is a quarter cycle behind the I carrier.
fn q_carrier(line: Line, x: usize) -> f32 {
    i_carrier(line, x + 3)
}

/// Random colours, in runs of a length that the seed chooses.
fn confetti_levels(seed: u32, x: usize, y: usize) -> [u8; 3] {
    let run_length = 1 + seed as usize % 9;
    let [red, green, blue, _] = hash(seed ^ (y * WIDTH + x / run_length) as u32).to_le_bytes();
    [red, green, blue]
}

fn confetti(seed: u32) -> Programme {
    still(|x, y| confetti_levels(seed, x, y))
}

/// One of Y, I and Q for a row of confetti, in IRE, at each sample of a line and a little beyond.
fn confetti_component(seed: u32, row: usize, weights: [f32; 3]) -> Vec<f32> {
    let mut component = vec![0.0; 940];
    for (x, sum) in component[ACTIVE].iter_mut().enumerate() {
        for (weight, level) in weights.iter().zip(confetti_levels(seed, x, row)) {
            *sum += weight * f32::from(level) * CODE_IRE;
        }
    }
    component
}

fn plain_chroma(here: &Samples, above: &Samples, filter: Filter) -> Vec<f32> {
    if filter == Filter::Notch {
        return convolve(here, &NARROW_BAND_PASS, 2);
    }
    let combed: Vec<f32> = (0..here.len())
        .map(|x| (here[x] - above[x]) / 2.0)
        .collect();
    convolve(&combed, &WIDE_BAND_PASS, 2)
}

fn plain_demodulate(chroma: &[f32], carrier: impl Fn(usize) -> f32) -> Vec<f32> {
    let mut taps: [f32; 6] = low_pass(1.3e6);
    let odd_sum = 2.0 * (taps[1] + taps[3] + taps[5]);
    for (index, tap) in taps.iter_mut().enumerate() {
        let sum = if index % 2 == 1 {
            odd_sum
        } else {
            1.0 - odd_sum
        };
        *tap *= 0.5 / sum;
    }
    let product: Vec<f32> = (0..LINE_SAMPLES)
        .map(|x| 2.0 * chroma[x] * carrier(x))
        .collect();
    convolve(&product, &taps, 1)
}

/// The picture's part of one line, as 8-bit levels.
fn plain_decode(programme: &Programme, line: Line, filter: Filter) -> Vec<[f32; 3]> {
    let above = transmit(programme, Line(line.0 - 1));
    let here = transmit(programme, line);
    let chroma = plain_chroma(&here, &above, filter);
    let i = plain_demodulate(&chroma, |x| i_carrier(line, x));
    let q = plain_demodulate(&chroma, |x| q_carrier(line, x));
    let pixel = |x: usize| {
        let luma = here[x] - chroma[x] - BLACK_IRE;
        TO_RGB.map(|[_, from_i, from_q]| {
            let ire = luma + from_i * i[x] + from_q * q[x];
            (ire / CODE_IRE).clamp(0.0, 255.0)
        })
    };
    ACTIVE.map(pixel).collect()
}

fn record(line: Line, samples: &Samples) -> vhs::Track {
    let mut track = [0; _];
    vhs::record(line, samples, vhs::Speed::Sp, &mut track);
    track
}

fn play(line: Line, track: &vhs::Track) -> Samples {
    let transport = vhs::Transport::playing(vhs::Speed::Sp, 0);
    let mut out = [0.0; _];
    vhs::Player::default().play(line, Some(track), true, &transport, &mut out);
    out
}

/// A line of bars with noise, turned so that sync falls at another place in a vector.
fn noisy_bars(line: Line, lines_ahead: u64) -> Samples {
    let mut samples = transmit(&Programme::Bars, Line(line.0 + lines_ahead));
    let mut noise = [0.0; _];
    snow(line, &mut noise);
    for (sample, noise) in samples.iter_mut().zip(noise) {
        *sample += 0.3 * (noise - MEAN_IRE);
    }
    samples[..LINE_SAMPLES].rotate_left(lines_ahead as usize % 40);
    samples
}

/// The samples at which the mean of a cycle goes below −20 IRE, and stays there for longer than a spike.
fn plain_pulse_starts(signal: &[f32]) -> Vec<usize> {
    let is_low: Vec<bool> = signal
        .windows(4)
        .map(|cycle| cycle.iter().sum::<f32>() < -80.0)
        .collect();
    (10..is_low.len() - 30)
        .filter(|&at| !is_low[at - 1] && !is_low[at..at + 23].contains(&false))
        .collect()
}

fn picture_line() -> impl Strategy<Value = Line> {
    (30..250u64).prop_map(Line)
}

proptest! {
    #![proptest_config(crate::testing::seeded(6))]

    #[test]
    fn the_encoder_is_within_a_code(seed: u32, line in picture_line()) {
        let row = line.row().unwrap() as usize;
        let [y, i, q] = TO_YIQ.map(|weights| confetti_component(seed, row, weights));
        let i = convolve(&i, &low_pass::<6>(2.1e6), 1);
        let q = convolve(&q, &[0.25, 0.1875, 0.125, 0.0625], 1);
        let q = convolve(&q, &low_pass::<6>(2.46e6), 4);

        let tuned = transmit(&confetti(seed), line);
        for x in ACTIVE {
            let plain = BLACK_IRE + y[x] + i[x] * i_carrier(line, x) + q[x] * q_carrier(line, x);
            prop_assert!((tuned[x] - plain).abs() < 0.1 * CODE_IRE, "sample {x}");
        }
    }

    #[test]
    fn the_decoder_doubler_and_tube_are_within_a_code(seed: u32, line in picture_line()) {
        let programme = confetti(seed);
        let row = line.row().unwrap() as usize;
        for filter in [Filter::Notch, Filter::Comb] {
            let mut receiver = Receiver::new(ScanRate::Double, with_filter(filter));
            let picture = receiver.watch_programme(4, &programme);
            let here = plain_decode(&programme, Line(line.0 + FRAME_LINES), filter);
            let below = plain_decode(&programme, Line(line.0 + FRAME_LINES + 1), filter);
            for x in 0..WIDTH - 8 {
                for channel in 0..3 {
                    let decoded = here[x][channel];
                    let doubled = (decoded + below[x][channel]) / 2.0;
                    for (y, plain) in [(row, decoded), (row + 1, doubled)] {
                        let tuned = picture.rgb(x, y)[channel];
                        prop_assert!(tuned.abs_diff(plain as u8) <= 1, "{filter:?} at {x}, {y}");
                    }
                }
            }
        }
    }

    #[test]
    fn the_tapes_luma_is_within_a_code(seed: u32, line in picture_line()) {
        let mut samples = transmit(&confetti(seed), line);
        let track = record(line, &samples);

        samples[..TAPE_START].fill(0.0);
        let filtered = convolve(&samples, &low_pass::<14>(2.64e6), 1);
        let kept = filtered[TAPE_START..].iter().step_by(2);
        for (byte, level) in track.iter().zip(kept) {
            prop_assert!(byte.abs_diff((level * 1.7 + 34.5) as u8) <= 1);
        }
    }

    #[test]
    fn the_tapes_recorded_chroma_is_within_a_code(seed: u32, line in picture_line()) {
        let samples = transmit(&confetti(seed), line);
        let track = record(line, &samples);

        let chroma = convolve(&samples[TAPE_START..], &NARROW_BAND_PASS, 2);
        for (axis, bytes) in track[TRACK_LUMA..].chunks(TRACK_CHROMA).enumerate() {
            let demodulated: Vec<f32> = chroma
                .chunks(4)
                .map(|cycle| (cycle[axis] - cycle[axis + 2]) / 2.0 * line.polarity())
                .collect();
            let filtered = convolve(&demodulated, &low_pass::<16>(4.0 * 0.375e6), 1);
            for (byte, level) in bytes.iter().zip(filtered.iter().step_by(4)) {
                prop_assert!(byte.abs_diff((level * 2.0 + 128.5) as u8) <= 1);
            }
        }
    }

    #[test]
    fn the_tapes_played_chroma_is_within_a_code(seed: u32, line in picture_line()) {
        // The same line without its colour has the same noise, so the difference of the two has none.
        let track = record(line, &transmit(&confetti(seed), line));
        let mut grey_track = track;
        grey_track[TRACK_LUMA..].fill(128);
        let coloured = play(line, &track);
        let grey = play(line, &grey_track);

        for (axis, bytes) in track[TRACK_LUMA..].chunks(TRACK_CHROMA).enumerate() {
            let mut sparse = Vec::new();
            for &byte in bytes {
                // Chroma is averaged with the line above, which had none.
                let level = (f32::from(byte) - 128.0) / 2.0;
                sparse.extend([level / 2.0, 0.0, 0.0, 0.0]);
            }
            let filtered = convolve(&sparse, &low_pass::<24>(4.0 * 0.447e6), 1);
            for (cycle, level) in filtered.into_iter().enumerate() {
                let x = TAPE_START + 4 * cycle + axis;
                let plain = 4.0 * level * line.polarity();
                prop_assert!((coloured[x] - grey[x] - plain).abs() < 0.1 * CODE_IRE, "sample {x}");
            }
        }
    }

    #[test]
    fn the_tube_clips_what_is_beyond_black_and_white(seed: u32, x in 0..WIDTH) {
        let odd_pixels = [
            Rgb::from_bytes([255, 0, 128]),
            Rgb(hash(seed) >> 2),
            Rgb::from_levels([0.5, -0.01, 0.5]),
            Rgb::from_levels([0.0, 0.0, 1.01]),
        ];
        for odd_pixel in odd_pixels {
            let mut pixels = std::array::from_fn(|x| Rgb::from_bytes(confetti_levels(seed, x, 0)).0);
            pixels[x] = odd_pixel.0;
            let mut out = [0; WIDTH];
            vectorised!(simd => to_rgba(simd, &pixels, &mut out));
            for (pixel, out) in pixels.into_iter().zip(out) {
                let levels = Rgb(pixel).levels();
                let [red, green, blue] = levels.map(|level| (level * 255.0 + 0.25) as u8);
                prop_assert_eq!(out.to_le_bytes(), [red, green, blue, 255]);
            }
        }
    }

    #[test]
    fn the_separator_finds_the_same_pulses(lines_ahead in 0..1000u64) {
        const LINES: u64 = 40;
        const FILTER_DELAY: f32 = 1.5;
        let mut separator = Separator::default();
        let mut pulses = Vec::new();
        let mut tuned_starts = Vec::new();
        // The separator starts with a history of zeros.
        let mut signal = vec![0.0; 3];
        for line in (0..LINES).map(Line) {
            let samples = noisy_bars(line, lines_ahead);
            separator.separate(line, &samples, &mut pulses);
            for pulse in &pulses {
                tuned_starts.push(pulse.start.0 as f32 / Time::SAMPLE.0 as f32 + FILTER_DELAY);
            }
            signal.extend(&samples[..LINE_SAMPLES]);
        }

        let mut plain_starts = plain_pulse_starts(&signal);
        prop_assert!(plain_starts.len() > 20);
        // A pulse that starts in the last line may not have ended.
        plain_starts.retain(|&start| start < (LINES as usize - 1) * LINE_SAMPLES);
        for start in plain_starts {
            let crossing = start as f32 - 0.5;
            let is_found = tuned_starts.iter().any(|tuned| (tuned - crossing).abs() <= 0.51);
            prop_assert!(is_found, "{start}");
        }
    }

    #[test]
    fn packed_pixels_mix_as_their_levels_do(
        from in 0..1u32 << 30,
        to in 0..1u32 << 30,
        sixteenths in 0..=16u32,
    ) {
        let Rgb(mixed) = Rgb(from).mix(Rgb(to), sixteenths);
        for shift in [0, 10, 20] {
            let code = |pixel: u32| (pixel >> shift) & 0x3FF;
            let plain = (code(from) * (16 - sixteenths) + code(to) * sixteenths) / 16;
            prop_assert_eq!(code(mixed), plain);
        }
    }
}
