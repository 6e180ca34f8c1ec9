//! Tape to composite, with all that a spinning head adds.
//!
//! Luma and sync wander with the tape's speed. Chroma is put back on a steady subcarrier, as a real deck does it.

use super::{CHROMA, CHROMA_CODE, LUMA, LUMA_CODE, SPAN, Speed, Track, WINDOW};
use crate::video::HEIGHT;
use crate::video::encoder::blank_lines;
use crate::video::ntsc::{Line, PADDED_SAMPLES, low_pass};
use crate::video::simd::*;
use crate::video::snow::{hash, white_noise};
use std::sync::LazyLock;

/// Room either side for the filters and the time-base error.
const MARGIN: usize = 32;
/// The heads change over six and a half lines before vertical sync, and the new one is this many samples late.
const HEAD_SWITCH_ROW: i32 = 474;
const SKEW: f32 = 11.0;
/// No noise may pass for sync.
const LOWEST_IRE: f32 = -10.0;
/// On a good track at SP, in IRE.
const NOISE_IRE: f32 = 1.3;
/// At SP, one track in this many has a drop-out.
const TRACKS_PER_DROP_OUT: f32 = 9000.0;

/// Halfway between two luma samples, from the nearest outwards.
static LUMA_MIDPOINT: LazyLock<[f32; 6]> = LazyLock::new(|| {
    let half_band: [f32; 12] = low_pass(3.579_545e6);
    let taps: [f32; 6] = std::array::from_fn(|index| half_band[2 * index + 1]);
    taps.map(|tap| tap / (2.0 * taps.iter().sum::<f32>()))
});
/// From a sixteenth of the sample rate to a quarter, at which it runs.
static CHROMA_UP: LazyLock<[f32; 24]> =
    LazyLock::new(|| low_pass(4.0 * 0.447e6).map(|tap| 4.0 * tap));

/// How the tape is passing the heads.
#[derive(Clone, Copy, Debug)]
pub struct Transport {
    /// The speed that it was recorded at.
    pub speed: Speed,
    /// 1 is play, and 0 is still.
    pub pace: f32,
    /// How far the heads are off their tracks, from −1 to 1.
    pub tracking: f32,
    /// The field's place on the tape. Its flaws are always in the same places.
    pub place: u32,
}

impl Transport {
    /// How late a line is, in samples. Only sums and products are used, so every host agrees.
    fn time_base_error(&self, line: Line) -> f32 {
        let wander = |lines: u64, seed: u32| {
            let knot = |index: u64| hash(index as u32 ^ seed) as f32 / u32::MAX as f32 - 0.5;
            let along = (line.0 % lines) as f32 / lines as f32;
            knot(line.0 / lines) * (1.0 - along) + knot(line.0 / lines + 1) * along
        };
        let skew = line
            .row()
            .map_or(0, |row| (row - HEAD_SWITCH_ROW + 2).clamp(0, 6));
        self.speed.roughness() * (0.9 * wander(70, 0x51) + 0.45 * wander(3, 0xA7))
            + SKEW * skew as f32 / 6.0
    }

    /// How much of a row's signal is lost, from 0 to 1, as the heads stray off their track or cross to the next.
    fn loss(&self, row: i32, field: u64) -> f32 {
        let down = row as f32 / HEIGHT as f32;
        let band = |distance: f32, half_width: f32| {
            (1.4 - 1.4 * distance.abs() / half_width).clamp(0.0, 1.0)
        };
        let error = self.tracking.abs();
        let mistracking = (0.12 * error).max(band(down - 1.03 + 0.4 * error, 0.001 + 0.17 * error));
        let crossings = (self.pace - 1.0).abs().min(6.0);
        if crossings < 0.01 {
            return mistracking.max(if row >= HEAD_SWITCH_ROW { 0.25 } else { 0.0 });
        }
        let drift = (field % 1024) as f32 * 0.004 * self.pace.abs().min(1.0);
        mistracking.max(band(
            ((down * crossings + 0.68 + drift).fract() - 0.5) / crossings,
            0.02,
        ))
    }
}

#[derive(Clone)]
pub struct Player {
    /// I and Q of the line above. A deck adds each line's chroma to the last, to cancel crosstalk between tracks.
    above: [[f32; CHROMA]; 2],
}

impl Default for Player {
    fn default() -> Self {
        Self {
            above: [[0.0; _]; _],
        }
    }
}

impl Player {
    /// With no `track` on a line of the picture, the tape is blank there. Sync is the same whether or not a picture
    /// is wanted.
    pub fn play(
        &mut self,
        line: Line,
        track: Option<&Track>,
        wants_picture: bool,
        transport: &Transport,
        out: &mut [f32; PADDED_SAMPLES],
    ) {
        let row = line.row().filter(|_| wants_picture);
        with_scratch(
            |scratch| vectorised!(simd => self.assemble(simd, scratch, (line, row), track, transport, out)),
        );
    }

    #[inline(always)]
    fn assemble<S: Simd>(
        &mut self,
        simd: S,
        scratch: &mut Scratch,
        (line, row): (Line, Option<i32>),
        track: Option<&Track>,
        transport: &Transport,
        out: &mut [f32; PADDED_SAMPLES],
    ) {
        // Two lines of opposite polarity differ only in their bursts.
        let [blank, opposite] = blank_lines(line);
        let [luma @ .., noise, spare] = scratch;
        let luma = &mut luma.as_flattened_mut()[..PADDED_SAMPLES + 2 * MARGIN];
        luma[..MARGIN].fill(0.0);
        luma[MARGIN + PADDED_SAMPLES..].fill(0.0);
        for x in vectors(PADDED_SAMPLES) {
            let (blank, opposite) = (load(simd, blank, x), load(simd, opposite, x));
            store((blank + opposite) * 0.5, luma, MARGIN + x);
            store((blank - opposite) * 0.5, out, x);
        }

        if let Some(row) = row {
            let loss = if track.is_some() {
                transport.loss(row, line.field())
            } else {
                1.0
            };
            let (luma, bytes) = (
                &mut luma[MARGIN + WINDOW.start..][..SPAN],
                track.unwrap_or(&[128; _]),
            );
            let noise = &mut noise[..SPAN + LANES];
            white_noise(simd, hash(line.0 as u32 ^ 0x7A9E), noise);
            restore_luma(simd, &bytes[..LUMA], spare, luma);
            spoil(
                simd,
                luma,
                noise,
                loss,
                NOISE_IRE * transport.speed.roughness(),
            );
            drop_out(
                luma,
                hash(transport.place.wrapping_mul(512) ^ row as u32),
                transport.speed.roughness(),
            );
            let grain = 0.9 * transport.speed.roughness() + 9.0 * loss * (1.0 - loss);
            self.restore_chroma(
                simd,
                &bytes[LUMA..],
                noise,
                [line.polarity() * (1.0 - loss), grain],
                row < 0,
                &mut out[WINDOW],
            );
        }

        // Cubic interpolation, without fused operations: firmware can see this sync.
        let late = transport.time_base_error(line) + 8.0;
        let (whole, t) = (late as usize, 1.0 - (late - (late as usize) as f32));
        let weights = [
            t * (t * (2.0 - t) - 1.0),
            t * t * (3.0 * t - 5.0) + 2.0,
            t * (t * (4.0 - 3.0 * t) + 1.0),
            t * t * (t - 1.0),
        ];
        let from = MARGIN + 8 - whole - 2;
        for x in vectors(PADDED_SAMPLES) {
            let tap = |index: usize| load(simd, luma, from + x + index) * (0.5 * weights[index]);
            store(
                tap(0) + tap(1) + tap(2) + tap(3) + load(simd, out, x),
                out,
                x,
            );
        }
    }

    #[inline(always)]
    fn restore_chroma<S: Simd>(
        &mut self,
        simd: S,
        bytes: &[u8],
        noise: &[f32],
        [gain, grain]: [f32; 2],
        is_first: bool,
        out: &mut [f32],
    ) {
        let (Aligned(wide), taps) = (&mut Aligned([[0.0; SPAN / 4 + LANES]; 2]), *CHROMA_UP);
        for axis in 0..2 {
            let mut narrow = [0.0; CHROMA + LANES];
            let (bytes, noise) = (
                &bytes[axis * CHROMA..][..CHROMA],
                &noise[axis * CHROMA..][..CHROMA],
            );
            for (x, above) in self.above[axis].iter_mut().enumerate() {
                let level =
                    (f32::from(bytes[x]) - CHROMA_CODE.1) / CHROMA_CODE.0 + grain * noise[x];
                narrow[LANES / 2 + x] = gain
                    * if is_first {
                        level
                    } else {
                        0.5 * (level + *above)
                    };
                *above = level;
            }
            // Each of the four samples that one becomes meets every fourth tap.
            for x in vectors(CHROMA) {
                let mut phases = [f32x16::splat(simd, 0.0); 4];
                for index in 0..12 {
                    let level = load(simd, &narrow, LANES / 2 + x + index - 5);
                    for (phase, sum) in phases.iter_mut().enumerate() {
                        *sum = level.mul_add(
                            *taps.get((4 * index).abs_diff(20 + phase)).unwrap_or(&0.0),
                            *sum,
                        );
                    }
                }
                store_woven(phases, &mut wide[axis], 4 * x);
            }
        }
        for x in vectors(SPAN / 4) {
            let [i, q] = [load(simd, &wide[0], x), load(simd, &wide[1], x)];
            let [next_i, next_q] = [load(simd, &wide[0], x + 1), load(simd, &wide[1], x + 1)];
            store_woven([i, q, (i + next_i) * -0.5, (q + next_q) * -0.5], out, 4 * x);
        }
    }
}

#[inline(always)]
fn restore_luma<S: Simd>(simd: S, bytes: &[u8], spare: &mut Plane, luma: &mut [f32]) {
    let ([kept, _], taps) = (split_plane(spare), *LUMA_MIDPOINT);
    for (level, &byte) in kept[HALF_MARGIN..].iter_mut().zip(bytes) {
        *level = (f32::from(byte) - LUMA_CODE.1) * (1.0 / LUMA_CODE.0);
    }
    for x in vectors(LUMA) {
        let (mut sum, near) = (
            f32x16::splat(simd, 0.0),
            &kept[HALF_MARGIN + x - 5..][..LANES + 11],
        );
        for (index, &tap) in taps.iter().enumerate() {
            sum = (load(simd, near, 5 - index) + load(simd, near, 6 + index)).mul_add(tap, sum);
        }
        let (first, second) = load(simd, near, 5).interleave(sum);
        store(first, luma, 2 * x);
        store(second, luma, 2 * x + LANES);
    }
}

/// Adds grain. As the signal is lost, the FM demodulator gives streaks and then only noise.
#[inline(always)]
fn spoil<S: Simd>(simd: S, luma: &mut [f32], noise: &[f32], loss: f32, grain_ire: f32) {
    for x in vectors(SPAN) {
        let near = load(simd, noise, x) + load(simd, noise, x + 1) + load(simd, noise, x + 2);
        let mut level = near.mul_add(grain_ire * (0.58 + 3.0 * loss), load(simd, luma, x));
        if loss > 0.0 {
            let streak =
                (3..9).fold(near, |sum, offset| sum + load(simd, noise, x + offset)) * (1.0 / 3.0);
            let lost = unit(streak.abs().mul_add(2.0, 7.0 * loss - 6.0));
            level = (streak.mul_add(34.0, 44.0) - level).mul_add(lost, level);
        }
        store(level.max(LOWEST_IRE), luma, x);
    }
}

/// A flake of oxide leaves a white dash with a tail.
#[inline(always)]
fn drop_out(luma: &mut [f32], chance: u32, roughness: f32) {
    if (chance as f32) < u32::MAX as f32 * roughness * roughness / TRACKS_PER_DROP_OUT {
        let (start, length) = (
            hash(chance) as usize % SPAN,
            12 + hash(chance + 1) as usize % 70,
        );
        for (along, level) in luma[start..].iter_mut().take(length).enumerate() {
            *level += (100.0 - *level) * (1.0 - (along as f32 / length as f32).powi(2));
        }
    }
}
