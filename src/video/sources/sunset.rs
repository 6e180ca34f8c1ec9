//! A bay at sundown, seen from a slow ship.
//!
//! Each row is shaded from a few tables of noise: the clouds, three ridges and two phases of the waves. The water
//! is the same landscape again, mirrored and displaced by the waves.

use super::PIXEL_ASPECT;
use super::texture::fractal;
use crate::video::rgb::{CODES_TO_WHITE, store_codes};
use crate::video::simd::*;
use crate::video::{HEIGHT, Rgb, WIDTH};
use fearless_simd::u8x16;
use std::f64::consts::TAU;
use std::sync::LazyLock;

type Colour = [f32; 3];

const HORIZON: usize = 300;
const SUN_X: f32 = 470.0;
const SUN_Y: f32 = 196.0;
const SUN_RADIUS: f32 = 34.0;
/// The clouds and ridges repeat after this many pixels.
const PERIOD: usize = 1536;
const STRIP: usize = PERIOD + WIDTH + 1;

const WAVE_UNIT: f32 = 1.0 / 80.0;

/// The sky from the top of the picture to the horizon.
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
const BOAT: Rgb = Rgb::from_bytes([24, 18, 40]);
const SAIL: Rgb = Rgb::from_bytes([74, 48, 78]);

struct Ridge {
    /// Its mean height above the horizon, and how far it strays, in rows.
    height: f32,
    relief: f32,
    peaks: u32,
    pixels_per_second: f64,
    colour: Colour,
}

/// From the furthest to the nearest.
const RIDGES: [Ridge; 3] = [
    Ridge {
        height: 58.0,
        relief: 34.0,
        peaks: 9,
        pixels_per_second: 2.0,
        colour: [0.56, 0.33, 0.46],
    },
    Ridge {
        height: 30.0,
        relief: 30.0,
        peaks: 7,
        pixels_per_second: 4.5,
        colour: [0.33, 0.21, 0.39],
    },
    Ridge {
        height: 2.0,
        relief: 36.0,
        peaks: 5,
        pixels_per_second: 9.0,
        colour: [0.13, 0.11, 0.25],
    },
];

struct Tables {
    /// Density from 0 to 255, for each row of the sky. Small numbers keep the tables in the cache.
    clouds: Vec<[u8; STRIP]>,
    /// The row of each ridge's crest.
    crests: [Vec<f32>; 3],
    summits: [f32; 3],
    /// Two independent swells for each row of the water, drawn in perspective. Turning between them makes it move.
    waves: Vec<[[i8; WIDTH]; 2]>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let cloud_row = |row: usize| {
        let down = row as f32 / HORIZON as f32;
        let noise = fractal(PERIOD, PERIOD, 5, 4.0 * down + 7.0 * down * down, 3, 5);
        let density = |noise: &f32| {
            (255.0 * ((noise - 0.12) * 1.3).clamp(0.0, 1.0) * (1.0 - down.powi(3)) + 0.5) as u8
        };
        let row: Vec<_> = noise.iter().map(density).collect();
        std::array::from_fn(|x| row[x % PERIOD])
    };
    let crests: [Vec<f32>; 3] = std::array::from_fn(|index| {
        let Ridge {
            height,
            relief,
            peaks,
            ..
        } = RIDGES[index];
        fractal(STRIP, PERIOD, peaks, 0.0, 21 + index as u32, 6)
            .iter()
            .map(|noise| HORIZON as f32 - height - relief * noise)
            .collect()
    });
    let swell = |row: usize, seed| {
        let noise = fractal(
            WIDTH,
            WIDTH,
            9,
            34.0 * (1.0 + row as f32 / 50.0).ln(),
            seed,
            3,
        );
        std::array::from_fn(|x| (noise[x] / WAVE_UNIT) as i8)
    };
    Tables {
        clouds: (0..HORIZON).map(cloud_row).collect(),
        summits: crests
            .each_ref()
            .map(|crest| crest.iter().copied().fold(f32::MAX, f32::min)),
        crests,
        waves: (0..HEIGHT - HORIZON)
            .map(|row| [5, 6].map(|seed| swell(row, seed)))
            .collect(),
    }
});

pub fn draw(seconds: f64, row: usize, pixels: &mut [u32; WIDTH]) {
    with_scratch(|scratch| vectorised!(simd => shade(simd, scratch, seconds, row, pixels)));
    draw_boat(seconds, row, pixels);
}

/// A strip of a table, scrolled to a fraction of a pixel.
#[derive(Clone, Copy)]
struct Scrolled<'a> {
    values: &'a [f32],
    fraction: f32,
}

impl<'a> Scrolled<'a> {
    fn new(strip: &'a [f32], pixels: f64) -> Self {
        Self {
            values: &strip[pixels as usize % PERIOD..][..=WIDTH],
            fraction: pixels.fract() as f32,
        }
    }

    #[inline(always)]
    fn at<S: Simd>(self, simd: S, x: usize) -> f32x16<S> {
        let left = load(simd, self.values, x);
        (load(simd, self.values, x + 1) - left).mul_add(self.fraction, left)
    }
}

/// Layers of colour over the sky, added from the nearest to the furthest.
struct Layers<S: Simd> {
    /// In codes.
    sky: Colour,
    codes: [f32x16<S>; 3],
    /// How much still shows through.
    clear: f32x16<S>,
}

impl<S: Simd> Layers<S> {
    /// Returns the share of the pixel that a layer of this opacity gets.
    #[inline(always)]
    fn cover(&mut self, opacity: f32x16<S>) -> f32x16<S> {
        let share = self.clear * opacity;
        self.clear -= share;
        share
    }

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
}

fn sky(row: usize) -> Colour {
    let position = (row * (SKY.len() - 1)) as f32 / HORIZON as f32;
    let (from, to) = (SKY[position as usize], SKY[position as usize + 1]);
    std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * position.fract())
}

#[inline(always)]
fn shade<S: Simd>(
    simd: S,
    scratch: &mut Scratch,
    seconds: f64,
    row: usize,
    pixels: &mut [u32; WIDTH],
) {
    match row.checked_sub(HORIZON) {
        Some(depth) => paint::<S, true>(
            simd,
            scratch,
            seconds,
            HORIZON - 1 - depth * 5 / 4,
            depth,
            pixels,
        ),
        None => paint::<S, false>(simd, scratch, seconds, row, 0, pixels),
    }
}

/// `sky_row` is the row of the landscape that is seen, or mirrored.
#[inline(always)]
fn paint<S: Simd, const IS_WATER: bool>(
    simd: S,
    [clouds, waves, glows, suns]: &mut Scratch,
    seconds: f64,
    sky_row: usize,
    depth: usize,
    pixels: &mut [u32; WIDTH],
) {
    let (tables, sky, nearness) = (
        &*TABLES,
        sky(sky_row).map(|level| level * CODES_TO_WHITE),
        depth as f32 / (HEIGHT - HORIZON) as f32,
    );
    let crests: [_; 3] = std::array::from_fn(|index| {
        Scrolled::new(
            &tables.crests[index],
            RIDGES[index].pixels_per_second * seconds,
        )
    });
    let (drift, density) = (
        14.0 * seconds,
        if IS_WATER { 0.3 / 255.0 } else { 1.0 / 255.0 },
    );
    let (strip, right) = (
        &tables.clouds[sky_row][drift as usize % PERIOD..][..=WIDTH],
        drift.fract() as f32 * density,
    );
    clouds
        .iter_mut()
        .zip(strip)
        .for_each(|(cloud, &density)| *cloud = density.into());
    if IS_WATER {
        let (sin, cos) =
            ((TAU * (0.35 * seconds).fract()) as f32 - 9.0 * nearness.sqrt()).sin_cos();
        let [first, second] = &tables.waves[depth];
        for ((wave, &first), &second) in waves.iter_mut().zip(first).zip(second) {
            *wave = f32::from(first) * (cos * WAVE_UNIT) + f32::from(second) * (sin * WAVE_UNIT);
        }
    }
    let swell = if IS_WATER { 3.0 + 44.0 * nearness } else { 0.0 };
    let has_sun = !IS_WATER && (sky_row as f32 - SUN_Y).abs() < 1.1 * SUN_RADIUS;
    let has_ridge = tables
        .summits
        .map(|summit| sky_row as f32 + 2.3 * swell > summit);
    // A division takes so long that these have a pass of their own. `suns` has the disc, or its path on the water.
    let mut x = (ramp(simd) - SUN_X) * PIXEL_ASPECT;
    for at in vectors(WIDTH) {
        let y = if IS_WATER {
            load(simd, waves, at).mul_add(swell, sky_row as f32 - SUN_Y)
        } else {
            f32x16::splat(simd, sky_row as f32 - SUN_Y)
        };
        let from_sun = x.mul_add(x, y * y);
        store(
            from_sun
                .mul_add(0.16 / (SUN_RADIUS * SUN_RADIUS), 1.0)
                .recip(),
            glows,
            at,
        );
        if IS_WATER {
            let path = (x * x)
                .mul_add(1.0 / (500.0 + 5000.0 * nearness), 1.0)
                .recip();
            store(
                unit(load(simd, waves, at).mul_add(1.5, path - 1.0)) * (path * 0.85),
                suns,
                at,
            );
        } else if has_sun {
            store(
                unit(from_sun.mul_add(-7.0 / (SUN_RADIUS * SUN_RADIUS), 7.5)),
                suns,
                at,
            );
        }
        x += LANES as f32 * PIXEL_ASPECT;
    }
    for at in vectors(WIDTH) {
        let (wave, glow) = (load(simd, waves, at), load(simd, glows, at));
        let y = if IS_WATER {
            wave.mul_add(swell, sky_row as f32)
        } else {
            f32x16::splat(simd, sky_row as f32)
        };
        let codes = [
            f32x16::splat(simd, sky[0]),
            f32x16::splat(simd, sky[1]),
            f32x16::splat(simd, sky[2]),
        ];
        let (mut layers, mut glowing) = (
            Layers {
                sky,
                codes,
                clear: f32x16::splat(simd, 1.0),
            },
            f32x16::splat(simd, -0.0),
        );
        if IS_WATER {
            glowing += layers.cover(load(simd, suns, at));
            layers.add(
                DEEP_WATER,
                unit(wave.mul_add(-0.10, 0.24 + 0.42 * nearness)),
            );
        }
        if sky_row > HORIZON / 2 || IS_WATER {
            glowing += layers.cover(glow * 0.22);
            for index in (0..RIDGES.len()).rev() {
                if has_ridge[index] {
                    let below_crest = y - crests[index].at(simd, at);
                    if below_crest.simd_gt(0.0).any_true() {
                        layers.add(RIDGES[index].colour, unit(below_crest * 0.45));
                    }
                }
            }
        }
        // A cloud's thin edges catch the light, and its thick middle does not.
        if u8x16::from_slice(simd, &strip[at..at + LANES])
            .simd_ne(0)
            .any_true()
            || strip[at + LANES] != 0
        {
            let cloud =
                load(simd, clouds, at).mul_add(density - right, load(simd, clouds, at + 1) * right);
            let lit = 0.35 + 0.5 * sky_row as f32 / HORIZON as f32;
            layers.add(CLOUD_IN_SHADE, cloud * cloud * glow.mul_add(-0.8, 0.85));
            layers.add(CLOUD_IN_SUN, (cloud * (2.2 * lit)).min(lit));
        }
        if has_sun {
            layers.add(SUN, load(simd, suns, at));
        }
        layers.tint(GLOW, layers.clear.mul_add(glow, glowing));
        store_codes(layers.codes, pixels, at);
    }
}

/// A sloop that crosses the bay, and its reflection.
fn draw_boat(seconds: f64, row: usize, pixels: &mut [u32; WIDTH]) {
    const WATERLINE: f32 = 352.0;
    const MAST: f32 = 84.0;
    if (WATERLINE - row as f32).abs() > MAST + 1.0 {
        return;
    }
    let bob = (TAU * (0.3 * seconds).fract()).sin() as f32;
    let above_water = WATERLINE + bob - row as f32;
    let height = above_water.abs();
    let mut mast_x =
        ((290.0 + 11.0 * seconds) % (WIDTH as f64 + 200.0)) as f32 - 100.0 + 0.03 * bob * height;
    let mut opacity = 1.0;
    if above_water < 0.0 {
        mast_x += 0.07 * height * (TAU * (0.8 * seconds + 0.11 * row as f64).fract()).sin() as f32;
        opacity = 0.6 * (1.0 - height / MAST);
    }

    let mut span = |from: f32, to: f32, colour: Rgb| {
        let (from, to) = (mast_x + from, mast_x + to);
        let end = (to.ceil() as usize).min(WIDTH);
        let start = (from as usize).min(end);
        let run = &mut pixels[start..end];
        let cover =
            |x: usize| ((to.min(x as f32 + 1.0) - from.max(x as f32)) * opacity * 16.0) as u32;
        // Only its ends are partly covered.
        if let [first, middle @ .., last] = run {
            middle
                .iter_mut()
                .for_each(|pixel| *pixel = Rgb(*pixel).mix(colour, (opacity * 16.0) as u32).0);
            *first = Rgb(*first).mix(colour, cover(start)).0;
            *last = Rgb(*last).mix(colour, cover(end - 1)).0;
        } else if let [only] = run {
            *only = Rgb(*only).mix(colour, cover(start)).0;
        }
    };
    if height < 9.0 {
        span(-34.0 - 0.6 * height, 28.0 + 1.7 * height, BOAT);
    } else if height < MAST {
        let width = (MAST - height) / (MAST - 14.0);
        if height > 14.0 {
            span(-36.0 * width.powf(0.8), -1.5, SAIL);
            span(3.0, 3.0 + 42.0 * (width - 0.14).max(0.0), SAIL);
        }
        span(-1.0, 1.0, BOAT);
    }
}
