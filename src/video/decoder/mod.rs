//! Composite to RGB. It is given samples and the deflection's sweeps, and finds black level and colour phase itself.

mod separation;

pub use separation::Filter;

use super::deflection::{Raster, Sweep};
use super::ntsc::*;
use super::rgb::{CODES_TO_WHITE, load_codes, store_codes};
use super::simd::*;
use super::{HEIGHT, RgbLine, RgbLines, WIDTH};
use crate::time::Time;
use separation::{GUARD, separate};
use std::sync::LazyLock;

/// Samples are kept for the sweep that just ended, which may have begun two lines ago, and the two lines above it.
const HISTORY: usize = 4608;
/// Room either side of the picture for the filters.
const MARGIN: usize = 16;
const SPAN: usize = WIDTH + 2 * MARGIN;
/// The burst's flat middle: six cycles.
const BURST_GATE: std::ops::Range<usize> = BURST.start + 6..BURST.end - 6;
/// Burst and black level are averaged over this many lines. No older line has any effect, so pictures may be skipped.
const MEMORY: usize = 8;
/// A weaker burst than this turns colour off.
const COLOUR_KILLER_IRE: f32 = 4.0;

/// Follows the demodulators. Even and odd taps sum to a half each, which cancels their output at twice the subcarrier.
static CHROMA_FILTER: LazyLock<[f32; 6]> = LazyLock::new(|| {
    let taps: [f32; 6] = low_pass(1.3e6);
    let odd = 2.0 * (taps[1] + taps[3] + taps[5]);
    std::array::from_fn(|index| taps[index] * 0.5 / if index % 2 == 1 { odd } else { 1.0 - odd })
});

/// The knobs. 128 is the middle of each, where the picture is as transmitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Controls {
    /// Moves black by up to a quarter of the range.
    pub brightness: u8,
    /// Gain, from 0.4 to 1.6.
    pub contrast: u8,
    /// Saturation, from 0 to 2.
    pub colour: u8,
    /// Hue, by up to 45 degrees.
    pub tint: u8,
    pub filter: Filter,
}

impl Default for Controls {
    fn default() -> Self {
        Self {
            brightness: 128,
            contrast: 128,
            colour: 128,
            tint: 128,
            filter: Filter::Comb,
        }
    }
}

/// What one back porch shows.
#[derive(Clone, Copy, Debug, Default)]
struct Porch {
    blanking: f32,
    /// The burst, against the local oscillator's cosine and sine.
    burst: [f32; 2],
}

/// How to turn one line into RGB codes.
#[derive(Clone, Debug)]
struct Settings {
    luma_gain: f32,
    luma_offset: f32,
    /// One cycle of each demodulator's carrier, with the chroma gain in it.
    carriers: [[f32; 4]; 2],
}

impl Controls {
    /// The gain, and the codes that are added after it.
    fn gain_and_lift(self) -> (f32, f32) {
        (
            1.0 + 0.6 * knob(self.contrast),
            0.25 * CODES_TO_WHITE * knob(self.brightness),
        )
    }
}

fn knob(setting: u8) -> f32 {
    (f32::from(setting) - 128.0) / 128.0
}

/// The latest samples, by their numbers. The first line's worth is repeated at the end, so that a line can be read
/// without wrapping.
#[derive(Clone, Debug)]
struct History(Box<[f32; HISTORY + LINE_SAMPLES]>);

impl Default for History {
    fn default() -> Self {
        Self(Box::new([0.0; _]))
    }
}

impl History {
    fn remember(&mut self, line: Line, samples: &Samples) {
        let at = (line.first_sample() % HISTORY as u64) as usize;
        let end = at + LINE_SAMPLES;
        self.0[at..end].copy_from_slice(&samples[..LINE_SAMPLES]);
        if end > HISTORY {
            self.0.copy_within(HISTORY..end, 0);
        } else if at < LINE_SAMPLES {
            self.0.copy_within(at..LINE_SAMPLES, HISTORY + at);
        }
    }

    fn recall(&self, sample: usize) -> &[f32] {
        &self.0[sample % HISTORY..][..LINE_SAMPLES]
    }

    /// The mean of the samples in the burst's gate at each phase of the local oscillator.
    fn gate(&self, sweep: usize) -> [f32; 4] {
        let (from, mut sums) = (sweep + BURST_GATE.start, [0.0; 4]);
        for cycle in self.recall(from)[..BURST_GATE.len()].as_chunks::<4>().0 {
            sums = std::array::from_fn(|phase| sums[phase] + cycle[phase]);
        }
        sums.rotate_right(from % 4);
        sums.map(|sum| sum * (4.0 / BURST_GATE.len() as f32))
    }
}

/// What a decoder is given in one line.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    Composite(&'a Samples),
    SVideo(&'a SVideo),
    Rgb(&'a RgbLines),
}

#[derive(Clone, Debug, Default)]
pub struct Decoder {
    pub controls: Controls,
    /// 0 for composite, 1 for S-Video and 2 for RGB. The board chooses what to give it by this.
    pub input: u8,
    video: History,
    chroma: History,
    porches: [Porch; MEMORY],
    /// A sweep that waits for the line below it.
    waiting: Option<(Sweep, Settings)>,
}

impl Decoder {
    /// Takes in one line's signal, and decodes the sweeps that ended during it.
    pub fn decode(&mut self, line: Line, input: Input, raster: &Raster, out: &mut RgbLines) {
        let is_apart = matches!(input, Input::SVideo(_));
        match input {
            Input::Composite(samples) => self.video.remember(line, samples),
            Input::SVideo(video) => {
                self.video.remember(line, &video.luma.samples);
                self.chroma.remember(line, &video.chroma.samples);
            }
            Input::Rgb(lines) => return lines.iter().for_each(|line| self.adjust(line, out)),
        }
        let first_sample = |sweep: Sweep| {
            ((sweep.start + Time::SAMPLE / 2).0 / Time::SAMPLE.0 % HISTORY as u64) as usize
        };
        for &sweep in &raster.sweeps {
            let first = first_sample(sweep);
            let levels = self.video.gate(first);
            let burst = if is_apart {
                self.chroma.gate(first)
            } else {
                levels
            };
            self.porches.rotate_left(1);
            self.porches[MEMORY - 1] = Porch {
                blanking: levels.iter().sum::<f32>() / 4.0,
                burst: [(burst[0] - burst[2]) / 2.0, (burst[1] - burst[3]) / 2.0],
            };
            // The row below the last lets a line doubler finish the field.
            let mut ready = (0..=HEIGHT as i32)
                .contains(&sweep.row)
                .then(|| (sweep, self.settings(raster.locked, first + ACTIVE_START)));
            if self.controls.filter == Filter::Adaptive && !is_apart {
                ready = std::mem::replace(&mut self.waiting, ready)
                    .filter(|above| above.0.start + Time::LINE * 2 > sweep.start);
            }
            let Some((sweep, settings)) = ready else {
                continue;
            };
            let from = first_sample(sweep) + ACTIVE_START - MARGIN - GUARD;
            let lines = [HISTORY - LINE_SAMPLES, 0, LINE_SAMPLES]
                .map(|offset| self.video.recall(from + offset));
            let (apart, filter) = (
                is_apart.then(|| self.chroma.recall(from + GUARD)),
                self.controls.filter,
            );
            let pixels = &mut out.push(sweep.start, sweep.row, true).pixels;
            with_scratch(
                |[chroma, ..]| vectorised!(simd => demodulate(simd, chroma, lines, filter, apart, &settings, pixels)),
            );
        }
    }

    /// RGB meets only the brightness and contrast controls.
    fn adjust(&self, line: &RgbLine, out: &mut RgbLines) {
        #[inline(always)]
        fn amplify<S: Simd>(
            simd: S,
            (gain, lift): (f32, f32),
            from: &[u32; WIDTH],
            to: &mut [u32; WIDTH],
        ) {
            for x in vectors(WIDTH) {
                let [r, g, b] = load_codes(simd, from, x);
                store_codes(
                    [
                        r.mul_add(gain, lift),
                        g.mul_add(gain, lift),
                        b.mul_add(gain, lift),
                    ],
                    to,
                    x,
                );
            }
        }
        // The last row is given twice, so that a line doubler can finish the field.
        let below = (line.row == HEIGHT as i32 - 2 && line.interlaced)
            .then_some((line.start + Time::LINE, HEIGHT as i32));
        for (start, row) in [(line.start, line.row)]
            .into_iter()
            .chain(below)
            .filter(|_| line.row >= 0)
        {
            let pixels = &mut out.push(start, row, line.interlaced).pixels;
            vectorised!(simd => amplify(simd, self.controls.gain_and_lift(), &line.pixels, pixels));
        }
    }

    fn settings(&self, locked: bool, first_sample: usize) -> Settings {
        let mean =
            |part: fn(&Porch) -> f32| self.porches.iter().map(part).sum::<f32>() / MEMORY as f32;
        let (Controls { colour, tint, .. }, (gain, lift)) =
            (self.controls, self.controls.gain_and_lift());

        // Without lock the porch is not where it was looked for, so neither clamp nor colour is trusted.
        let blanking = if locked {
            mean(|porch| porch.blanking)
        } else {
            0.0
        };
        let (cosine, sine) = (mean(|porch| porch.burst[0]), mean(|porch| porch.burst[1]));
        let burst = (cosine * cosine + sine * sine).sqrt();
        let colour_gain = if locked && burst > COLOUR_KILLER_IRE {
            (1.0 + knob(colour)) * BURST_IRE / burst
        } else {
            0.0
        };
        let luma_gain = gain * CODES_TO_WHITE / (WHITE_IRE - BLACK_IRE);

        // I lags the burst by 57 degrees, and Q lags I by 90.
        let (lag_sin, lag_cos) = (90.0 - IQ_DEGREES + 45.0 * knob(tint))
            .to_radians()
            .sin_cos();
        let [sin, cos] = [
            sine * lag_cos + cosine * lag_sin,
            cosine * lag_cos - sine * lag_sin,
        ]
        .map(|part| part / burst.max(1e-6));
        let carriers = [[cos, sin, -cos, -sin], [-sin, cos, sin, -cos]].map(|cycle| {
            std::array::from_fn(|index| {
                2.0 * luma_gain * colour_gain * cycle[(first_sample + index) % 4]
            })
        });
        Settings {
            luma_gain,
            luma_offset: lift - (blanking + BLACK_IRE) * luma_gain,
            carriers,
        }
    }
}

/// `apart` is chroma that came by a wire of its own.
#[inline(always)]
fn demodulate<S: Simd>(
    simd: S,
    scratch: &mut [f32],
    lines: [&[f32]; 3],
    kind: Filter,
    apart: Option<&[f32]>,
    settings: &Settings,
    pixels: &mut [u32; WIDTH],
) {
    let Some(chroma) = scratch.first_chunk_mut::<SPAN>() else {
        return;
    };
    match apart {
        Some(apart) => chroma.copy_from_slice(&apart[..SPAN]),
        None => separate(simd, kind, lines, chroma),
    }
    // A carrier two samples on is its own negative. So the even taps of both demodulators' filters share one sum, and the
    // odd taps another, and the carriers can be applied afterwards, together with the matrix.
    let [i, q] = settings.carriers;
    let mut weights = [[f32x16::splat(simd, 0.0); 2]; 3];
    for (weights, [_, from_i, from_q]) in weights.iter_mut().zip(TO_RGB) {
        let at = |phase: usize| from_i * i[phase % 4] + from_q * q[phase % 4];
        *weights = [
            cycle(simd, [at(0), at(1), at(2), at(3)]),
            cycle(simd, [at(1), at(2), at(3), at(4)]),
        ];
    }
    let (taps, in_luma, video) = (
        *CHROMA_FILTER,
        f32::from(apart.is_none()),
        &lines[1][GUARD + MARGIN..][..WIDTH],
    );
    for x in vectors(WIDTH) {
        let near = &chroma[MARGIN + x - 5..][..LANES + 10];
        let even = filter(simd, near, 5, 2, &[taps[0], -taps[2], taps[4]]);
        let odd = (load(simd, near, 6) - load(simd, near, 4)) * taps[1];
        let odd = (load(simd, near, 2) - load(simd, near, 8)).mul_add(taps[3], odd);
        let odd = (load(simd, near, 10) - load(simd, near, 0)).mul_add(taps[5], odd);
        let luma = load(simd, near, 5)
            .mul_add(-in_luma, load(simd, video, x))
            .mul_add(settings.luma_gain, settings.luma_offset);
        let mut rgb = [luma; 3];
        for (level, [from_even, from_odd]) in rgb.iter_mut().zip(weights) {
            *level = even.mul_add(from_even, odd.mul_add(from_odd, luma));
        }
        store_codes(rgb, pixels, x);
    }
}
