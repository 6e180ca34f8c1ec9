//! The tuned kernels against the plainest way of working out the same thing.

use super::{Receiver, transmit};
use crate::time::Time;
use crate::video::decoder::{Controls, Filter};
use crate::video::deflection::ScanRate;
use crate::video::ntsc::{ACTIVE, Line, TO_RGB, TO_YIQ, low_pass};
use crate::video::rgb::to_rgba;
use crate::video::separator::Separator;
use crate::video::simd::vectorised;
use crate::video::snow::{hash, snow};
use crate::video::sources::{Programme, Still};
use crate::video::{Rgb, WIDTH, vhs};
use proptest::prelude::*;
use std::sync::Arc;

/// One of 255 codes, in IRE.
const CODE_IRE: f32 = 92.5 / 255.0;

/// A symmetric filter, from half of it.
fn convolve(signal: &[f32], taps: &[f32], spacing: isize) -> Vec<f32> {
    let reach = taps.len() as isize - 1;
    let term = |x: usize, k: isize| {
        x.checked_add_signed(k * spacing)
            .and_then(|at| signal.get(at))
            .unwrap_or(&0.0)
            * taps[k.unsigned_abs()]
    };
    (0..signal.len())
        .map(|x| (-reach..=reach).map(|k| term(x, k)).sum())
        .collect()
}

/// The I and Q carriers at a sample of a line.
fn carriers(line: Line, x: usize) -> [f32; 2] {
    [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]][(line.first_sample() as usize + x) % 4]
}

fn pixel(seed: u32, x: usize, y: usize) -> Rgb {
    let [r, g, b, _] = hash(seed ^ (y * WIDTH + x / (1 + seed as usize % 9)) as u32).to_le_bytes();
    Rgb::from_bytes([r, g, b])
}

fn confetti(seed: u32) -> Programme {
    Programme::Still(Arc::new(Still::from_fn(|x, y| pixel(seed, x, y))))
}

/// The picture's part of one line, as 8-bit levels.
fn decode(programme: &Programme, line: Line, filter: Filter) -> Vec<[f32; 3]> {
    let [above, here] = [line.0 - 1, line.0].map(|line| transmit(programme, Line(line)));
    let chroma = match filter {
        Filter::Notch => convolve(&here, &[6.0 / 16.0, -4.0 / 16.0, 1.0 / 16.0], 2),
        _ => convolve(
            &Vec::from_iter(
                here.iter()
                    .zip(above)
                    .map(|(here, above)| (here - above) / 2.0),
            ),
            &[0.5, -0.25],
            2,
        ),
    };
    let taps: [f32; 6] = low_pass(1.3e6);
    let odd = 2.0 * (taps[1] + taps[3] + taps[5]);
    let taps =
        Vec::from_iter((0..6).map(|k| taps[k] * 0.5 / if k % 2 == 1 { odd } else { 1.0 - odd }));
    let [i, q] = [0, 1].map(|axis| {
        convolve(
            &Vec::from_iter((0..910).map(|x| 2.0 * chroma[x] * carriers(line, x)[axis])),
            &taps,
            1,
        )
    });
    let rgb = |x: usize| {
        TO_RGB.map(|[_, a, b]| {
            ((here[x] - chroma[x] - 7.5 + a * i[x] + b * q[x]) / CODE_IRE).clamp(0.0, 255.0)
        })
    };
    ACTIVE.map(rgb).collect()
}

proptest! {
    #![proptest_config(crate::testing::seeded(6))]

    #[test]
    fn the_encoder_is_within_a_code(seed: u32, line in (30..250u64).prop_map(Line)) {
        let (row, tuned) = (line.row().unwrap() as usize, transmit(&confetti(seed), line));
        let [y, i, q] = TO_YIQ.map(|weights| {
            let level = |x: usize| weights.iter().zip(pixel(seed, x - ACTIVE.start, row).levels()).map(|(a, b)| 92.5 * a * b).sum();
            Vec::from_iter((0..940).map(|x| if ACTIVE.contains(&x) { level(x) } else { 0.0 }))
        });
        let i = convolve(&i, &low_pass::<6>(2.1e6), 1);
        let q = convolve(&convolve(&q, &[0.25, 0.1875, 0.125, 0.0625], 1), &low_pass::<6>(2.46e6), 4);
        for x in ACTIVE {
            let plain = 7.5 + y[x] + i[x] * carriers(line, x)[0] + q[x] * carriers(line, x)[1];
            prop_assert!((tuned[x] - plain).abs() < 0.1 * CODE_IRE, "sample {x}");
        }
    }

    #[test]
    fn the_decoder_doubler_and_tube_are_within_a_code(seed: u32, line in (30..250u64).prop_map(Line)) {
        for filter in [Filter::Notch, Filter::Comb] {
            let (programme, row) = (confetti(seed), line.row().unwrap() as usize);
            let mut receiver = Receiver::new(ScanRate::Double, Controls { filter, ..Controls::default() });
            let picture = receiver.watch(4, |line| transmit(&programme, line));
            let [here, below] = [525, 526].map(|later| decode(&programme, Line(line.0 + later), filter));
            for (x, gun) in (0..WIDTH - 8).flat_map(|x| (0..3).map(move |gun| (x, gun))) {
                for (y, plain) in [(row, here[x][gun]), (row + 1, (here[x][gun] + below[x][gun]) / 2.0)] {
                    prop_assert!(picture.rgb(x, y)[gun].abs_diff(plain as u8) <= 1, "{filter:?} at {x}, {y}");
                }
            }
        }
    }

    #[test]
    fn the_tapes_luma_is_within_a_code(seed: u32, line in (30..250u64).prop_map(Line)) {
        let (mut samples, mut track) = (transmit(&confetti(seed), line), [0; _]);
        vhs::record(line, &samples, vhs::Speed::Sp, &mut track);
        samples[..144].fill(0.0);
        for (byte, level) in track.iter().zip(convolve(&samples, &low_pass::<14>(2.64e6), 1)[144..].iter().step_by(2)) {
            prop_assert!(byte.abs_diff((level * 1.7 + 34.5) as u8) <= 1);
        }
    }

    #[test]
    fn the_tapes_chroma_is_within_a_code(seed: u32, line in (30..250u64).prop_map(Line)) {
        let (samples, mut track) = (transmit(&confetti(seed), line), [0; _]);
        vhs::record(line, &samples, vhs::Speed::Sp, &mut track);
        let chroma = convolve(&samples[144..], &[6.0 / 16.0, -4.0 / 16.0, 1.0 / 16.0], 2);
        let taps = low_pass::<16>(4.0 * 0.375e6);
        for (axis, bytes) in track[384..].chunks(48).enumerate() {
            let mixed = Vec::from_iter(chroma.chunks(4).map(|cycle| (cycle[axis] - cycle[axis + 2]) / 2.0 * line.polarity()));
            for (byte, level) in bytes.iter().zip(convolve(&mixed, &taps, 1).iter().step_by(4)) {
                prop_assert!(byte.abs_diff((level * 2.0 + 128.5) as u8) <= 1);
            }
        }

        // Playing the same line with and without its colour leaves out the noise.
        let mut grey = track;
        grey[384..].fill(128);
        let [with, without] = [track, grey].map(|track| {
            let (mut out, transport) = ([0.0; _], vhs::Transport { speed: vhs::Speed::Sp, pace: 1.0, tracking: 0.0, place: 0 });
            vhs::Player::default().play(line, Some(&track), true, &transport, &mut out);
            out
        });
        for (axis, bytes) in track[384..].chunks(48).enumerate() {
            // It is averaged with the line above, which had none.
            let sparse = Vec::from_iter(bytes.iter().flat_map(|&byte| [(f32::from(byte) - 128.0) / 4.0, 0.0, 0.0, 0.0]));
            for (cycle, level) in convolve(&sparse, &low_pass::<24>(4.0 * 0.447e6), 1).into_iter().enumerate() {
                let x = 144 + 4 * cycle + axis;
                prop_assert!((with[x] - without[x] - 4.0 * level * line.polarity()).abs() < 0.1 * CODE_IRE, "sample {x}");
            }
        }
    }

    #[test]
    fn the_tube_clips_what_is_beyond_black_and_white(seed: u32, x in 0..WIDTH) {
        for wild in [Rgb::from_bytes([255, 0, 128]), Rgb(hash(seed) >> 2), Rgb::from_levels([0.5, -0.01, 0.5]), Rgb::from_levels([0.0, 0.0, 1.01])] {
            let (mut pixels, mut out) = (std::array::from_fn(|x| pixel(seed, x, 0).0), [0; WIDTH]);
            pixels[x] = wild.0;
            vectorised!(simd => to_rgba(simd, &pixels, &mut out));
            for (pixel, out) in pixels.into_iter().zip(out) {
                let [r, g, b] = Rgb(pixel).levels().map(|level| (level * 255.0 + 0.25) as u8);
                prop_assert_eq!(out.to_le_bytes(), [r, g, b, 255]);
            }
        }
    }

    #[test]
    fn the_separator_finds_the_same_pulses(first in 0..1000u64) {
        let (mut separator, mut pulses, mut tuned, mut signal) = (Separator::default(), Vec::new(), Vec::new(), vec![0.0; 3]);
        for line in (0..40).map(Line) {
            let (mut samples, mut noise) = (transmit(&Programme::Bars, Line(first + line.0)), [0.0; _]);
            snow(line, &mut noise);
            samples.iter_mut().zip(noise).for_each(|(sample, noise)| *sample += 0.3 * (noise - 42.0));
            samples[..910].rotate_left(first as usize % 40);
            separator.separate(line, &samples, &mut pulses);
            tuned.extend(pulses.iter().map(|pulse| (pulse.start.0 + 3 * Time::SAMPLE.0 / 2) as f32 / Time::SAMPLE.0 as f32));
            signal.extend(&samples[..910]);
        }
        let is_low: Vec<_> = signal.windows(4).map(|cycle| cycle.iter().sum::<f32>() < -80.0).collect();
        let starts = (10..is_low.len() - 30).filter(|&at| !is_low[at - 1] && is_low[at..at + 23].iter().all(|&low| low));
        prop_assert!(starts.clone().count() > 20);
        for start in starts.take_while(|&start| start < 39 * 910) {
            prop_assert!(tuned.iter().any(|found| (found - start as f32 + 0.5).abs() <= 0.51), "{start}");
        }
    }

    #[test]
    fn packed_pixels_mix_as_their_levels_do(a: u32, b: u32, sixteenths in 0..=16u32) {
        let mixed = Rgb(a >> 2).mix(Rgb(b >> 2), sixteenths).0;
        for shift in [0, 10, 20] {
            let [a, b, mixed] = [a >> 2, b >> 2, mixed].map(|pixel| pixel >> shift & 0x3FF);
            prop_assert_eq!(mixed, (a * (16 - sixteenths) + b * sixteenths) / 16);
        }
    }
}
