//! What sharpening, wear and a fading signal do to a track before it is played.
//!
//! The work is done at the tape's own low sample rates. That is cheap, and it keeps the noise below the subcarrier, where
//! a receiver cannot take it for colour. Plain playback of a new tape does not come here at all.

use super::character::Character;
use super::fade::Fade;
use super::format::{CHROMA_BYTES, Coding, LUMA_BYTES, SPAN, Track};
use crate::video::noise::{hash, hash_fraction, white_noise};
use crate::video::ntsc::Line;
use crate::video::simd::*;

const NOISE_SALT: u32 = 0xF1A3_0000;
/// The room either side of the luma, for the filters.
const MARGIN: usize = LANES;

/// The taps of the two filters below start this many samples ahead of the one that they work out.
const TAPS_AHEAD: usize = 3;
/// What full sharpening adds. The deck's filter lags, so an edge overshoots more after it than before, and then rings.
const HALO: [f32; 10] = [
    -0.04, -0.14, 0.02, 0.62, 0.14, -0.34, -0.32, -0.06, 0.08, 0.04,
];
/// What full wear adds. It softens an edge, and trails it to the right.
const SMEAR: [f32; 10] = [0.0, 0.0, 0.16, -0.62, 0.22, 0.10, 0.06, 0.04, 0.02, 0.02];

/// These are the flaws of a worn-out tape.
const MOTTLE_IRE: f32 = 1.6;
const LOST_SATURATION: f32 = 0.22;
/// The share of each sample of chroma that bleeds into the next.
const CHROMA_BLEED: f32 = 0.35;
const BLOTCH_IRE: f32 = 1.6;
const HUE_ERROR_RADIANS: f32 = 0.12;

/// With no signal, the demodulator gives noise round this level.
const GREY_IRE: f32 = 36.0;
const SNOW_IRE: f32 = 13.0;
/// A line with no signal has this many streaks.
const MOST_STREAKS: f32 = 13.0;
const SHARE_OF_DARK_STREAKS: f32 = 0.2;
/// A streak's length, in samples of luma, is the first of these and a random part of the second.
const SHORTEST_STREAK: f32 = 5.0;
const STREAK_SPREAD: f32 = 55.0;
const RAINBOW_IRE: f32 = 9.0;

/// A track in IRE.
struct Levels {
    luma: [f32; MARGIN + LUMA_BYTES + MARGIN],
    i: [f32; CHROMA_BYTES],
    q: [f32; CHROMA_BYTES],
}

/// Noise for each sample of luma, with some to spare for filtering it.
type Noise = [f32; LUMA_BYTES + LANES];

/// The track as the heads read it.
pub fn with_flaws(track: &Track, line: Line, character: Character, fade: Fade) -> Track {
    if !character.shapes_edges() && fade == Fade::default() {
        return *track;
    }
    let mut out = [0; _];
    vectorised!(simd => add_flaws(simd, track, line, character, fade, &mut out));
    out
}

#[inline(always)]
fn add_flaws<S: Simd>(
    simd: S,
    track: &Track,
    line: Line,
    character: Character,
    fade: Fade,
    out: &mut Track,
) {
    let seed = hash(line.0 as u32 ^ NOISE_SALT ^ character.salt());
    let mut noise: Noise = [0.0; _];
    if character.is_worn() || fade.depth > 0.0 {
        white_noise(simd, seed, &mut noise);
    }

    let mut levels = Levels::read(track);
    if character.shapes_edges() {
        levels.shape_edges(simd, character);
    }
    if character.is_worn() {
        levels.add_snow(simd, &noise, 1.0, 0.0, character.wear * MOTTLE_IRE);
        levels.wear_chroma(&noise, character.wear);
    }
    if fade.rainbow > 0.0 {
        levels.add_rainbow(line, fade.rainbow);
    }
    if fade.shift != 0.0 {
        levels.tear(fade.shift);
    }
    if fade.depth > 0.0 {
        levels.fade(simd, &noise, seed, fade.depth);
    }
    levels.write(out);
}

impl Levels {
    #[inline(always)]
    fn read(track: &Track) -> Self {
        let mut levels = Self {
            luma: [0.0; _],
            i: [0.0; _],
            q: [0.0; _],
        };
        for (level, &byte) in levels.luma[MARGIN..].iter_mut().zip(&track[..LUMA_BYTES]) {
            *level = Coding::LUMA.to_ire(byte);
        }
        for x in 0..CHROMA_BYTES {
            levels.i[x] = Coding::CHROMA.to_ire(track[LUMA_BYTES + x]);
            levels.q[x] = Coding::CHROMA.to_ire(track[LUMA_BYTES + CHROMA_BYTES + x]);
        }
        levels
    }

    #[inline(always)]
    fn write(&self, track: &mut Track) {
        for (byte, &level) in track[..LUMA_BYTES].iter_mut().zip(&self.luma[MARGIN..]) {
            *byte = Coding::LUMA.to_byte(level);
        }
        for x in 0..CHROMA_BYTES {
            track[LUMA_BYTES + x] = Coding::CHROMA.to_byte(self.i[x]);
            track[LUMA_BYTES + CHROMA_BYTES + x] = Coding::CHROMA.to_byte(self.q[x]);
        }
    }

    /// Sharpens and smears the luma. Each filter's taps add up to zero, so flat areas keep their level.
    #[inline(always)]
    fn shape_edges<S: Simd>(&mut self, simd: S, character: Character) {
        let taps: [f32; HALO.len()] =
            std::array::from_fn(|tap| character.halo * HALO[tap] + character.wear * SMEAR[tap]);
        let original = self.luma;
        for x in vectors(LUMA_BYTES) {
            let at = MARGIN + x;
            let mut sum = load(simd, &original, at);
            for (age, &tap) in taps.iter().enumerate() {
                sum = load(simd, &original, at + TAPS_AHEAD - age).mul_add(tap, sum);
            }
            store(sum, &mut self.luma, at);
        }
    }

    /// Scales the luma by `gain`, lifts it, and adds noise that is stretched along the line.
    #[inline(always)]
    fn add_snow<S: Simd>(&mut self, simd: S, noise: &Noise, gain: f32, lift: f32, rms_ire: f32) {
        /// The squares of this filter's seven taps add up to 1, so the noise keeps its level.
        const STRETCH: [f32; 4] = [0.603, 0.452, 0.302, 0.151];
        for x in vectors(LUMA_BYTES) {
            let snow = filter(simd, noise, x + STRETCH.len(), 1, &STRETCH);
            let level = load(simd, &self.luma, MARGIN + x) * gain + lift;
            store(snow.mul_add(rms_ire, level), &mut self.luma, MARGIN + x);
        }
    }

    /// Worn colour is paler and blotchy. It bleeds to the right, and its hue differs from line to line.
    #[inline(always)]
    fn wear_chroma(&mut self, noise: &Noise, wear: f32) {
        let gain = 1.0 - wear * LOST_SATURATION;
        let bleed = wear * CHROMA_BLEED;
        let blotch = wear * BLOTCH_IRE / 2.0;
        // The angle is small enough to stand for its own sine.
        let turn = wear * HUE_ERROR_RADIANS * noise[LUMA_BYTES + LANES - 1];
        let (noise_i, noise_q) = noise.split_at(LUMA_BYTES / 2);
        let blotches = |noise: &[f32], x: usize| blotch * noise[x..x + 4].iter().sum::<f32>();

        let old_i = self.i;
        let old_q = self.q;
        for x in 1..CHROMA_BYTES {
            let i = gain * (old_i[x] + bleed * (old_i[x - 1] - old_i[x]));
            let q = gain * (old_q[x] + bleed * (old_q[x - 1] - old_q[x]));
            self.i[x] = i - turn * q + blotches(noise_i, x);
            self.q[x] = q + turn * i + blotches(noise_q, x);
        }
    }

    /// The subcarriers of two recordings beat together, in stripes of every hue that wriggle down the picture.
    fn add_rainbow(&mut self, line: Line, strength: f32) {
        const RADIANS_PER_SAMPLE: f32 = 0.9;
        let wriggle = 2.0 * ((line.0 % 4096) as f32 * 0.023).sin();
        for x in 0..CHROMA_BYTES {
            let (sine, cosine) = (x as f32 * RADIANS_PER_SAMPLE + wriggle).sin_cos();
            self.i[x] += strength * RAINBOW_IRE * cosine;
            self.q[x] += strength * RAINBOW_IRE * sine;
        }
    }

    /// Moves the line to the right by `shift` samples of the full rate.
    #[inline(always)]
    fn tear(&mut self, shift: f32) {
        let chroma_shift = shift * CHROMA_BYTES as f32 / SPAN as f32;
        slide(&mut self.luma, shift * LUMA_BYTES as f32 / SPAN as f32);
        slide(&mut self.i, chroma_shift);
        slide(&mut self.q, chroma_shift);
    }

    /// Colour is recorded as it is, so it fades with the signal and the deck soon switches it off. Luma is frequency
    /// modulated, so it holds for longer, then breaks into streaks, and at last leaves only grey noise.
    #[inline(always)]
    fn fade<S: Simd>(&mut self, simd: S, noise: &Noise, seed: u32, depth: f32) {
        let colour = 1.0 - smooth_step(0.1, 0.45, depth);
        for level in self.i.iter_mut().chain(&mut self.q) {
            *level *= colour;
        }

        let lost = smooth_step(0.4, 0.9, depth);
        let grey = GREY_IRE * (0.8 + 0.4 * hash_fraction(seed));
        self.add_snow(
            simd,
            noise,
            1.0 - lost,
            lost * grey,
            SNOW_IRE * depth * depth,
        );

        let streaks = MOST_STREAKS * depth.powi(3) + hash_fraction(!seed);
        for streak in 0..streaks as u32 {
            self.add_streak(hash(seed.wrapping_add(streak + 1)));
        }
    }

    /// When noise swamps the carrier, the demodulator slips a cycle and gives a spike. De-emphasis draws out its tail.
    #[inline(always)]
    fn add_streak(&mut self, luck: u32) {
        /// The deck's output filter rounds the streak's start over this many samples.
        const RISE: f32 = 3.0;
        let random = |index: u32| hash_fraction(luck ^ index);
        let start = luck as usize % (MARGIN + LUMA_BYTES);
        let length = SHORTEST_STREAK + STREAK_SPREAD * random(1).powi(3);
        let peak_ire = if random(2) < SHARE_OF_DARK_STREAKS {
            5.0
        } else {
            80.0 + 30.0 * random(3)
        };
        let streak = self.luma[start..].iter_mut().take(length as usize);
        for (along, level) in streak.enumerate() {
            let along = (along + 1) as f32;
            let cover = smooth_step(0.0, RISE, along) * (1.0 - (along / length).powi(2));
            *level += (peak_ire - *level) * cover;
        }
    }
}

/// Moves `levels` to the right by a distance that need not be whole. Zeros come in at the edge.
#[inline(always)]
fn slide<const N: usize>(levels: &mut [f32; N], distance: f32) {
    let distance = distance.clamp(1.0 - N as f32, N as f32 - 1.0);
    let whole = distance.floor();
    let fraction = distance - whole;
    let padded = [[0.0; N], *levels, [0.0; N]];
    let source = &padded.as_flattened()[(N as f32 - whole) as usize - 1..][..=N];
    for (level, &[further, nearer]) in levels.iter_mut().zip(source.array_windows()) {
        *level = nearer + (further - nearer) * fraction;
    }
}

/// Rises smoothly from 0 at `from` to 1 at `to`.
#[inline(always)]
fn smooth_step(from: f32, to: f32, value: f32) -> f32 {
    let along = ((value - from) / (to - from)).clamp(0.0, 1.0);
    along * along * (3.0 - 2.0 * along)
}
