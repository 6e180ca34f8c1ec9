//! A bay at sundown, seen from a slow ship.
//!
//! Each row is shaded from the tables in `landscape`, as layers of colour over the sky. The water is the same landscape
//! again, mirrored and displaced by the waves.

mod boat;
mod landscape;

use crate::video::dimensions::{HEIGHT, PIXEL_ASPECT, WIDTH};
use crate::video::prefetch::prefetch;
use crate::video::rgb::{CODES_TO_WHITE, store_codes};
use crate::video::simd::*;
use fearless_simd::u8x16;
use landscape::{Colour, HORIZON, LANDSCAPE, PERIOD, RIDGES, WATER_ROWS, WAVE_UNIT};
use std::f64::consts::TAU;

const SUN_X: f32 = 470.0;
const SUN_Y: f32 = 196.0;
const SUN_RADIUS: f32 = 34.0;
const CLOUD_PIXELS_PER_SECOND: f64 = 14.0;
const WAVE_HZ: f64 = 0.35;

/// The sky's colours, from the top of the picture to the horizon.
const SKY: [Colour; 5] = [
    [0.10, 0.14, 0.36],
    [0.25, 0.21, 0.48],
    [0.56, 0.30, 0.50],
    [0.86, 0.44, 0.38],
    [0.94, 0.62, 0.34],
];
const GLOW: Colour = [1.0, 0.80, 0.44];
const SUN: Colour = [1.0, 0.97, 0.82];
const CLOUD_IN_SHADE: Colour = [0.30, 0.20, 0.38];
const CLOUD_IN_SUN: Colour = [0.98, 0.60, 0.46];
const DEEP_WATER: Colour = [0.05, 0.10, 0.24];

pub fn draw(seconds: f64, row: usize, pixels: &mut [u32; WIDTH]) {
    with_scratch(|scratch| vectorised!(simd => shade(simd, scratch, seconds, row, pixels)));
    boat::draw(seconds, row, pixels);

    let next_row_of_field = row + 2;
    if next_row_of_field < HEIGHT {
        prefetch_tables(seconds, next_row_of_field);
    }
}

fn prefetch_tables(seconds: f64, row: usize) {
    if row < HORIZON {
        prefetch(clouds_in_view(seconds, row));
    } else {
        let depth = row - HORIZON;
        prefetch(clouds_in_view(seconds, mirrored_row(depth)));
        prefetch(LANDSCAPE.swells[depth].as_flattened());
    }
}

/// The row of the sky that the water reflects, `depth` rows below the horizon.
#[inline(always)]
fn mirrored_row(depth: usize) -> usize {
    HORIZON - 1 - depth * 5 / 4
}

/// The densities of one row of clouds, with one more on the right for scrolling by a fraction of a pixel.
#[inline(always)]
fn clouds_in_view(seconds: f64, sky_row: usize) -> &'static [u8] {
    let scroll = CLOUD_PIXELS_PER_SECOND * seconds;
    &LANDSCAPE.clouds[sky_row][scroll as usize % PERIOD..][..=WIDTH]
}

/// Sky and water are compiled apart, so that neither's loops test which they are drawing.
#[inline(always)]
fn shade<S: Simd>(
    simd: S,
    scratch: &mut Scratch,
    seconds: f64,
    row: usize,
    pixels: &mut [u32; WIDTH],
) {
    if row < HORIZON {
        Row::<false>::new(seconds, row, 0).paint(simd, scratch, pixels);
    } else {
        let depth = row - HORIZON;
        Row::<true>::new(seconds, mirrored_row(depth), depth).paint(simd, scratch, pixels);
    }
}

/// One row of the sky or of the water, at one moment.
struct Row<const IS_WATER: bool> {
    seconds: f64,
    /// The row of the landscape that is seen, or mirrored.
    sky_row: usize,
    /// The rows below the horizon.
    depth: usize,
    /// The same, from 0 at the horizon to 1 at the bottom.
    nearness: f32,
    /// The rows by which a wave of unit height displaces the reflection.
    swell: f32,
}

impl<const IS_WATER: bool> Row<IS_WATER> {
    #[inline(always)]
    fn new(seconds: f64, sky_row: usize, depth: usize) -> Self {
        let nearness = depth as f32 / WATER_ROWS as f32;
        Self {
            seconds,
            sky_row,
            depth,
            nearness,
            swell: if IS_WATER { 3.0 + 44.0 * nearness } else { 0.0 },
        }
    }

    #[inline(always)]
    fn paint<S: Simd>(&self, simd: S, scratch: &mut Scratch, pixels: &mut [u32; WIDTH]) {
        let [cloud_plane, waves, glows, suns] = scratch;
        let sky = sky_codes(self.sky_row);
        let crests = self.crests();
        let clouds = self.clouds(cloud_plane);
        if IS_WATER {
            self.find_waves(waves);
        }
        self.find_sunlight(simd, waves, glows, suns);

        let has_sun = self.has_sun();
        for at in vectors(WIDTH) {
            let wave = load(simd, waves, at);
            let glow = load(simd, glows, at);
            let mut layers = Layers::new(simd, sky);
            // The glow's colour is needed at several depths, so its shares are gathered and it is added once.
            let mut glow_share = f32x16::splat(simd, -0.0);
            if IS_WATER {
                glow_share += layers.cover(load(simd, suns, at));
                let murk = wave.mul_add(-0.10, 0.24 + 0.42 * self.nearness);
                layers.add(DEEP_WATER, clip_to_unit(murk));
            }
            if IS_WATER || self.sky_row > HORIZON / 2 {
                // Haze lies in front of the ridges.
                glow_share += layers.cover(glow * 0.22);
                let y = self.displace(wave, self.sky_row as f32);
                layers.add_ridges(&crests, y, at);
            }
            if clouds.has_any(simd, at) {
                // A cloud's thin edges catch the light, and its thick middle does not.
                let cloud = clouds.opacity(simd, at);
                let light = 0.35 + 0.5 * self.sky_row as f32 / HORIZON as f32;
                layers.add(CLOUD_IN_SHADE, cloud * cloud * glow.mul_add(-0.8, 0.85));
                layers.add(CLOUD_IN_SUN, (cloud * (2.2 * light)).min(light));
            }
            if has_sun {
                layers.add(SUN, load(simd, suns, at));
            }
            layers.tint(GLOW, layers.clear.mul_add(glow, glow_share));
            store_codes(layers.codes, pixels, at);
        }
    }

    #[inline(always)]
    fn has_sun(&self) -> bool {
        !IS_WATER && (self.sky_row as f32 - SUN_Y).abs() < 1.1 * SUN_RADIUS
    }

    /// Moves a height up and down with the waves, if this row has any.
    #[inline(always)]
    fn displace<S: Simd>(&self, wave: f32x16<S>, y: f32) -> f32x16<S> {
        if IS_WATER {
            wave.mul_add(self.swell, y)
        } else {
            f32x16::splat(wave.simd, y)
        }
    }

    #[inline(always)]
    fn crests(&self) -> [ScrolledCrest; 3] {
        const TALLEST_WAVE: f32 = 2.3;
        let lowest_row_seen = self.sky_row as f32 + TALLEST_WAVE * self.swell;
        std::array::from_fn(|index| {
            let crest = &LANDSCAPE.crests[index];
            let scroll = RIDGES[index].pixels_per_second * self.seconds;
            ScrolledCrest {
                rows: &crest.rows[scroll as usize % PERIOD..][..=WIDTH],
                fraction: scroll.fract() as f32,
                may_show: lowest_row_seen > crest.summit,
            }
        })
    }

    #[inline(always)]
    fn clouds<'a>(&self, plane: &'a mut Plane) -> ScrolledClouds<'a> {
        let scroll = CLOUD_PIXELS_PER_SECOND * self.seconds;
        let bytes = clouds_in_view(self.seconds, self.sky_row);
        for (density, &byte) in plane.iter_mut().zip(bytes) {
            *density = byte.into();
        }
        let opacity_per_step = if IS_WATER { 0.3 / 255.0 } else { 1.0 / 255.0 };
        let right_weight = scroll.fract() as f32 * opacity_per_step;
        ScrolledClouds {
            bytes,
            densities: plane,
            left_weight: opacity_per_step - right_weight,
            right_weight,
        }
    }

    /// Mixes the row's two swells. Nearer rows turn later, so the waves seem to roll in.
    #[inline(always)]
    fn find_waves(&self, waves: &mut Plane) {
        let phase = (TAU * (WAVE_HZ * self.seconds).fract()) as f32 - 9.0 * self.nearness.sqrt();
        let (sin, cos) = phase.sin_cos();
        let [first, second] = &LANDSCAPE.swells[self.depth];
        for ((wave, &first), &second) in waves.iter_mut().zip(first).zip(second) {
            *wave = f32::from(first) * (cos * WAVE_UNIT) + f32::from(second) * (sin * WAVE_UNIT);
        }
    }

    /// Fills `glows` with the glow round the sun, and `suns` with its disc, or with its path on the water.
    ///
    /// A division takes so long that these have a pass of their own.
    #[inline(always)]
    fn find_sunlight<S: Simd>(&self, simd: S, waves: &Plane, glows: &mut Plane, suns: &mut Plane) {
        const RADIUS_SQUARED: f32 = SUN_RADIUS * SUN_RADIUS;
        let has_sun = self.has_sun();
        let mut x = (ramp(simd) - SUN_X) * PIXEL_ASPECT;
        for at in vectors(WIDTH) {
            let wave = load(simd, waves, at);
            let y = self.displace(wave, self.sky_row as f32 - SUN_Y);
            let distance_squared = x.mul_add(x, y * y);
            let glow = distance_squared.mul_add(0.16 / RADIUS_SQUARED, 1.0).recip();
            store(glow, glows, at);
            if IS_WATER {
                // The path widens towards the viewer, and only the higher waves in it glint.
                let width_squared = 500.0 + 5000.0 * self.nearness;
                let path = (x * x).mul_add(1.0 / width_squared, 1.0).recip();
                let glint = clip_to_unit(wave.mul_add(1.5, path - 1.0));
                store(glint * (path * 0.85), suns, at);
            } else if has_sun {
                let disc = distance_squared.mul_add(-7.0 / RADIUS_SQUARED, 7.5);
                store(clip_to_unit(disc), suns, at);
            }
            x += LANES as f32 * PIXEL_ASPECT;
        }
    }
}

/// The colour of the bare sky, in codes.
fn sky_codes(row: usize) -> Colour {
    let position = (row * (SKY.len() - 1)) as f32 / HORIZON as f32;
    let above = SKY[position as usize];
    let below = SKY[position as usize + 1];
    std::array::from_fn(|channel| {
        let level = above[channel] + (below[channel] - above[channel]) * position.fract();
        level * CODES_TO_WHITE
    })
}

/// The part of a ridge's crest that is in view, scrolled to a fraction of a pixel.
struct ScrolledCrest {
    rows: &'static [f32],
    fraction: f32,
    /// Whether any of the ridge can reach the row that is being drawn.
    may_show: bool,
}

impl ScrolledCrest {
    #[inline(always)]
    fn row<S: Simd>(&self, simd: S, x: usize) -> f32x16<S> {
        let left = load(simd, self.rows, x);
        let right = load(simd, self.rows, x + 1);
        (right - left).mul_add(self.fraction, left)
    }
}

/// The part of a row of clouds that is in view, scrolled to a fraction of a pixel.
struct ScrolledClouds<'a> {
    bytes: &'a [u8],
    /// The same values as `bytes`.
    densities: &'a Plane,
    left_weight: f32,
    right_weight: f32,
}

impl ScrolledClouds<'_> {
    #[inline(always)]
    fn has_any<S: Simd>(&self, simd: S, x: usize) -> bool {
        let bytes = u8x16::from_slice(simd, &self.bytes[x..x + LANES]);
        bytes.simd_ne(0).any_true() || self.bytes[x + LANES] != 0
    }

    #[inline(always)]
    fn opacity<S: Simd>(&self, simd: S, x: usize) -> f32x16<S> {
        let left = load(simd, self.densities, x);
        let right = load(simd, self.densities, x + 1);
        left.mul_add(self.left_weight, right * self.right_weight)
    }
}

/// Layers of colour over the sky, which are added from the nearest to the furthest.
struct Layers<S: Simd> {
    /// The colour of the bare sky, in codes.
    sky: Colour,
    codes: [f32x16<S>; 3],
    /// How much of what lies further away still shows through.
    clear: f32x16<S>,
}

impl<S: Simd> Layers<S> {
    #[inline(always)]
    fn new(simd: S, sky: Colour) -> Self {
        let [red, green, blue] = sky;
        Self {
            sky,
            codes: [
                f32x16::splat(simd, red),
                f32x16::splat(simd, green),
                f32x16::splat(simd, blue),
            ],
            clear: f32x16::splat(simd, 1.0),
        }
    }

    /// Hides what lies behind a layer of this opacity, and returns the share of the pixel that the layer gets.
    #[inline(always)]
    fn cover(&mut self, opacity: f32x16<S>) -> f32x16<S> {
        let share = self.clear * opacity;
        self.clear -= share;
        share
    }

    /// Gives a share of the pixel this colour in place of the sky's.
    #[inline(always)]
    fn tint(&mut self, colour: Colour, share: f32x16<S>) {
        for (channel, code) in self.codes.iter_mut().enumerate() {
            *code = share.mul_add(colour[channel] * CODES_TO_WHITE - self.sky[channel], *code);
        }
    }

    #[inline(always)]
    fn add(&mut self, colour: Colour, opacity: f32x16<S>) {
        let share = self.cover(opacity);
        self.tint(colour, share);
    }

    /// Adds each ridge wherever the row `y` is below its crest.
    #[inline(always)]
    fn add_ridges(&mut self, crests: &[ScrolledCrest; 3], y: f32x16<S>, x: usize) {
        const OPACITY_PER_ROW: f32 = 0.45;
        for index in (0..RIDGES.len()).rev() {
            if !crests[index].may_show {
                continue;
            }
            let below_crest = y - crests[index].row(y.simd, x);
            if below_crest.simd_gt(0.0).any_true() {
                self.add(
                    RIDGES[index].colour,
                    clip_to_unit(below_crest * OPACITY_PER_ROW),
                );
            }
        }
    }
}
