//! Tape to composite video, with all that a spinning head adds.
//!
//! Luma and sync wander with the tape's speed. Chroma is put back on a steady subcarrier, as a real deck does it. So the
//! two are built apart, and added only after luma has been delayed.

use super::fade::Fade;
use super::flaws::with_flaws;
use super::format::{CHROMA_BYTES, Coding, LUMA_BYTES, SPAN, Track, WINDOW};
use super::transport::Transport;
use crate::video::blanking::blank_line;
use crate::video::noise::{hash, white_noise};
use crate::video::ntsc::{Line, PADDED_SAMPLES, Samples, WHITE_IRE, low_pass};
use crate::video::simd::*;
use std::sync::LazyLock;

/// The room either side of the luma, for the filters and the time-base error.
const MARGIN: usize = 32;
/// Noise is clipped at this level, so that none passes for sync.
const LOWEST_IRE: f32 = -10.0;
/// The noise on a good track at SP.
const LUMA_NOISE_IRE: f32 = 1.3;
const CHROMA_NOISE_IRE: f32 = 0.9;
/// Keeps the tape's noise unlike the other noise on the same line.
const NOISE_SALT: u32 = 0x7A9E;
/// What the heads are taken to read where nothing is recorded. It has no colour, and noise covers its luma.
const BLANK_TRACK: Track = [128; _];

/// At SP, one track in this many has a drop-out.
const TRACKS_PER_DROP_OUT: f32 = 9000.0;
/// A worn-out tape sheds its oxide, and has this many times as many again.
const DROP_OUTS_OF_WEAR: f32 = 10.0;
/// A drop-out's length, in samples, is the first of these and a random part of the second.
const SHORTEST_DROP_OUT: usize = 12;
const DROP_OUT_SPREAD: usize = 70;

/// Finds the level halfway between two samples of luma. The taps run from the nearest pair outwards.
static LUMA_MIDPOINT: LazyLock<[f32; 6]> = LazyLock::new(|| {
    let half_band: [f32; 12] = low_pass(3.579_545e6);
    let odd_taps: [f32; 6] = std::array::from_fn(|index| half_band[2 * index + 1]);
    let gain = 2.0 * odd_taps.iter().sum::<f32>();
    odd_taps.map(|tap| tap / gain)
});
/// Brings chroma from a sixteenth of the sample rate up to a quarter, at which this filter runs.
static CHROMA_UPSAMPLER: LazyLock<[f32; 24]> =
    LazyLock::new(|| low_pass(4.0 * 0.447e6).map(|tap| 4.0 * tap));

/// One line of the picture, as the heads find it.
#[derive(Clone, Copy)]
struct Reading<'a> {
    line: Line,
    row: i32,
    track: &'a Track,
    /// How much of the signal is lost, from 0 to 1.
    loss: f32,
    transport: &'a Transport,
}

/// One line of I or of Q, as it is on the tape, in IRE.
type ChromaLevels = [f32; CHROMA_BYTES];

#[derive(Clone)]
pub struct Player {
    /// I and Q of the line above. A deck adds each line's chroma to the last, to cancel crosstalk between tracks.
    above: [ChromaLevels; 2],
}

impl Default for Player {
    fn default() -> Self {
        Self {
            above: [[0.0; _]; _],
        }
    }
}

impl Player {
    /// Plays one line. With no `track` on a line of the picture, the tape is blank there.
    ///
    /// Sync is the same whether or not a picture is wanted.
    pub fn play(
        &mut self,
        line: Line,
        track: Option<&Track>,
        wants_picture: bool,
        transport: &Transport,
        out: &mut Samples,
    ) {
        let row = if wants_picture { line.row() } else { None };
        let flawed_track;
        let mut track = track;
        if transport.has_flaws()
            && let (Some(row), Some(recorded)) = (row, track)
        {
            let fade = Fade::of(line, row, transport);
            flawed_track = with_flaws(recorded, line, transport.character, fade);
            track = Some(&flawed_track);
        }
        let reading = row.map(|row| Reading {
            line,
            row,
            track: track.unwrap_or(&BLANK_TRACK),
            loss: match track {
                Some(_) => transport.loss(row),
                None => 1.0,
            },
            transport,
        });
        let lateness = transport.time_base_error(line);
        with_scratch(|scratch| {
            vectorised!(simd => self.assemble(simd, scratch, line, reading, lateness, out));
        });
    }

    /// Builds sync and luma in the scratch space, and burst and chroma in `out`, and then adds the two.
    #[inline(always)]
    fn assemble<S: Simd>(
        &mut self,
        simd: S,
        scratch: &mut Scratch,
        line: Line,
        reading: Option<Reading>,
        lateness: f32,
        out: &mut Samples,
    ) {
        let [luma @ .., noise, spare] = scratch;
        let luma = &mut luma.as_flattened_mut()[..PADDED_SAMPLES + 2 * MARGIN];
        luma[..MARGIN].fill(0.0);
        luma[MARGIN + PADDED_SAMPLES..].fill(0.0);

        let blank = blank_line(line);
        for x in vectors(PADDED_SAMPLES) {
            let normal = load(simd, blank.samples, x);
            let inverted = load(simd, blank.with_inverted_burst, x);
            store((normal + inverted) * 0.5, luma, MARGIN + x);
            store((normal - inverted) * 0.5, out, x);
        }

        if let Some(reading) = reading {
            let noise = &mut noise[..SPAN + LANES];
            let salt = NOISE_SALT ^ reading.transport.character.salt();
            white_noise(simd, hash(line.0 as u32 ^ salt), noise);
            let picture = &mut luma[MARGIN + WINDOW.start..][..SPAN];
            restore_luma(simd, &reading.track[..LUMA_BYTES], spare, picture);
            add_noise(simd, reading, noise, picture);
            add_drop_out(reading, picture);
            self.restore_chroma(simd, reading, noise, &mut out[WINDOW]);
        }

        add_delayed(simd, luma, lateness, out);
    }

    /// Brings I and Q up to one sample of each in every cycle, and puts them on the subcarrier.
    #[inline(always)]
    fn restore_chroma<S: Simd>(
        &mut self,
        simd: S,
        reading: Reading,
        noise: &[f32],
        out: &mut [f32],
    ) {
        const CYCLES: usize = SPAN / 4;
        let Aligned(wide) = &mut Aligned([[0.0; CYCLES + LANES]; 2]);
        let taps = *CHROMA_UPSAMPLER;
        for (axis, wide) in wide.iter_mut().enumerate() {
            let bytes = &reading.track[LUMA_BYTES + axis * CHROMA_BYTES..][..CHROMA_BYTES];
            let noise = &noise[axis * CHROMA_BYTES..][..CHROMA_BYTES];
            let mut narrow = [0.0; CHROMA_BYTES + LANES];
            let levels = &mut narrow[LANES / 2..][..CHROMA_BYTES];
            read_chroma(reading, bytes, noise, &mut self.above[axis], levels);
            upsample_chroma(simd, &narrow, &taps, wide);
        }

        // A cycle is +I, +Q, −I, −Q. Its second half lies midway to the next cycle, so it takes the mean of the two.
        let [wide_i, wide_q] = wide;
        for x in vectors(CYCLES) {
            let i = load(simd, wide_i, x);
            let q = load(simd, wide_q, x);
            let minus_i = (i + load(simd, wide_i, x + 1)) * -0.5;
            let minus_q = (q + load(simd, wide_q, x + 1)) * -0.5;
            store_woven([i, q, minus_i, minus_q], out, 4 * x);
        }
    }
}

/// Reads one of I and Q with its noise, and averages it with the line above, whose place it then takes.
#[inline(always)]
fn read_chroma(
    reading: Reading,
    bytes: &[u8],
    noise: &[f32],
    above: &mut ChromaLevels,
    out: &mut [f32],
) {
    // Colour fades as the signal is lost, and is noisiest when it is half gone.
    let loss = reading.loss;
    let gain = reading.line.polarity() * (1.0 - loss);
    let roughness = reading.transport.roughness();
    let noise_ire = CHROMA_NOISE_IRE * roughness + 9.0 * loss * (1.0 - loss);
    let is_first_track = reading.row < 0;
    for (x, above) in above.iter_mut().enumerate() {
        let level = Coding::CHROMA.to_ire(bytes[x]) + noise_ire * noise[x];
        let averaged = if is_first_track {
            level
        } else {
            0.5 * (level + *above)
        };
        out[x] = gain * averaged;
        *above = level;
    }
}

/// Makes four samples of each one in `narrow`, which has half a vector of margin on either side.
///
/// This is the same as putting three zeros after each sample and filtering. The zeros add nothing, so each of the four
/// phases meets only every fourth tap.
#[inline(always)]
fn upsample_chroma<S: Simd>(simd: S, narrow: &[f32], taps: &[f32; 24], wide: &mut [f32]) {
    const SAMPLES_BEFORE: usize = 5;
    const SAMPLES_READ: usize = 12;
    for x in vectors(CHROMA_BYTES) {
        let mut phases = [f32x16::splat(simd, 0.0); 4];
        for index in 0..SAMPLES_READ {
            let level = load(simd, narrow, LANES / 2 + x + index - SAMPLES_BEFORE);
            for (phase, sum) in phases.iter_mut().enumerate() {
                let distance = (4 * index).abs_diff(4 * SAMPLES_BEFORE + phase);
                let tap = taps.get(distance).copied().unwrap_or(0.0);
                *sum = level.mul_add(tap, *sum);
            }
        }
        store_woven(phases, wide, 4 * x);
    }
}

/// Brings luma back to the full sample rate, by interpolating a sample after each one that was kept.
#[inline(always)]
fn restore_luma<S: Simd>(simd: S, bytes: &[u8], spare: &mut Plane, luma: &mut [f32]) {
    const BEFORE: usize = 5;
    const AFTER: usize = 6;
    let kept = split_plane(spare).even;
    let taps = *LUMA_MIDPOINT;
    for (level, &byte) in kept[HALF_MARGIN..].iter_mut().zip(bytes) {
        *level = Coding::LUMA.to_ire(byte);
    }
    for x in vectors(LUMA_BYTES) {
        let near = &kept[HALF_MARGIN + x - BEFORE..][..BEFORE + LANES + AFTER];
        let mut midpoint = f32x16::splat(simd, 0.0);
        for (index, &tap) in taps.iter().enumerate() {
            let pair = load(simd, near, BEFORE - index) + load(simd, near, BEFORE + 1 + index);
            midpoint = pair.mul_add(tap, midpoint);
        }
        let (first, second) = load(simd, near, BEFORE).interleave(midpoint);
        store(first, luma, 2 * x);
        store(second, luma, 2 * x + LANES);
    }
}

/// Adds grain to the luma. As the signal is lost, the deck's FM demodulator gives streaks and then only noise.
#[inline(always)]
fn add_noise<S: Simd>(simd: S, reading: Reading, noise: &[f32], luma: &mut [f32]) {
    /// Brings the sum of three samples of noise back to an RMS level of 1.
    const GRAIN_NORMALISER: f32 = 0.58;
    const STREAK_MEAN_IRE: f32 = 44.0;
    const STREAK_RMS_IRE: f32 = 34.0;

    let loss = reading.loss;
    let grain_ire = LUMA_NOISE_IRE * reading.transport.roughness();
    let grain_gain = grain_ire * (GRAIN_NORMALISER + 3.0 * loss);
    for x in vectors(SPAN) {
        // Summing neighbours stretches noise along the line: three samples for grain, and nine for a streak.
        let grain = load(simd, noise, x) + load(simd, noise, x + 1) + load(simd, noise, x + 2);
        let mut level = grain.mul_add(grain_gain, load(simd, luma, x));
        if loss > 0.0 {
            let mut sum = grain;
            for offset in 3..9 {
                sum += load(simd, noise, x + offset);
            }
            let streak = sum * (1.0 / 3.0);
            // At a small loss only the strongest streaks break through, and at a total loss all of them do.
            let covered = clip_to_unit(streak.abs().mul_add(2.0, 7.0 * loss - 6.0));
            let streak_ire = streak.mul_add(STREAK_RMS_IRE, STREAK_MEAN_IRE);
            level = (streak_ire - level).mul_add(covered, level);
        }
        store(level.max(LOWEST_IRE), luma, x);
    }
}

/// Where the tape has lost a flake of oxide, the picture has a white dash with a tail.
#[inline(always)]
fn add_drop_out(reading: Reading, luma: &mut [f32]) {
    let transport = reading.transport;
    let roughness = transport.roughness();
    let spot = transport.place.wrapping_mul(512) ^ reading.row as u32;
    let chance = hash(spot ^ transport.character.salt());
    let shedding = 1.0 + DROP_OUTS_OF_WEAR * transport.character.wear;
    let threshold = u32::MAX as f32 * roughness * roughness * shedding / TRACKS_PER_DROP_OUT;
    if chance as f32 >= threshold {
        return;
    }
    let start = hash(chance) as usize % SPAN;
    let length = SHORTEST_DROP_OUT + hash(chance + 1) as usize % DROP_OUT_SPREAD;
    for (along, level) in luma[start..].iter_mut().take(length).enumerate() {
        let whiteness = 1.0 - (along as f32 / length as f32).powi(2);
        *level += (WHITE_IRE - *level) * whiteness;
    }
}

/// Adds `luma` to `out`, delayed by `lateness` samples, which need not be whole.
///
/// The interpolation is a Catmull-Rom cubic. Firmware can see this sync, so there are no fused operations, whose rounding
/// differs between instruction sets.
#[inline(always)]
fn add_delayed<S: Simd>(simd: S, luma: &[f32], lateness: f32, out: &mut Samples) {
    /// Keeps the delay positive, so that a cast rounds it down.
    const BIAS: usize = 8;
    let delay = lateness + BIAS as f32;
    let whole_delay = delay as usize;
    // This is how far each sample of the result lies from the second of its four neighbours towards the third.
    let t = 1.0 - (delay - whole_delay as f32);
    let weights = [
        0.5 * (t * (t * (2.0 - t) - 1.0)),
        0.5 * (t * t * (3.0 * t - 5.0) + 2.0),
        0.5 * (t * (t * (4.0 - 3.0 * t) + 1.0)),
        0.5 * (t * t * (t - 1.0)),
    ];
    let first_neighbour = MARGIN + BIAS - whole_delay - 2;
    for x in vectors(PADDED_SAMPLES) {
        let at = first_neighbour + x;
        let delayed = load(simd, luma, at) * weights[0]
            + load(simd, luma, at + 1) * weights[1]
            + load(simd, luma, at + 2) * weights[2]
            + load(simd, luma, at + 3) * weights[3];
        store(delayed + load(simd, out, x), out, x);
    }
}
