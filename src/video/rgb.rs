//! The signal on an RGB link.

use super::WIDTH;
use super::simd::*;
use super::sound::Sound;
use crate::time::Time;

/// One gamma-corrected pixel: three 10-bit levels, red lowest.
///
/// Black is code 256 and white 766. The room beyond them holds what test signals have and screens do not, such as
/// blacker than black.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub u32);

const BLACK_CODE: u32 = 256;
const WHITE_CODE: u32 = 766;
pub const CODES_TO_WHITE: f32 = (WHITE_CODE - BLACK_CODE) as f32;
const FIELD: u32 = 0x3FF;

impl Rgb {
    pub const BLACK: Self = Self::from_bytes([0; 3]);

    /// From levels where black is 0 and white is 1.
    pub fn from_levels(levels: [f32; 3]) -> Self {
        let [r, g, b] = levels.map(|level| {
            ((level * CODES_TO_WHITE + BLACK_CODE as f32 + 0.5) as i32).clamp(0, FIELD as i32)
                as u32
        });
        Self(r | g << 10 | b << 20)
    }

    pub const fn from_bytes([r, g, b]: [u8; 3]) -> Self {
        Self(
            (BLACK_CODE + 2 * r as u32)
                | (BLACK_CODE + 2 * g as u32) << 10
                | (BLACK_CODE + 2 * b as u32) << 20,
        )
    }

    /// Red, green and blue, where black is 0 and white is 1.
    pub fn levels(self) -> [f32; 3] {
        [0, 10, 20]
            .map(|shift| ((self.0 >> shift & FIELD) as f32 - BLACK_CODE as f32) / CODES_TO_WHITE)
    }

    /// Goes `sixteenths` of the way to `other`.
    #[inline]
    pub fn mix(self, other: Self, sixteenths: u32) -> Self {
        // With green moved up out of the way, all three have room to be multiplied at once.
        const GREEN: u64 = (FIELD as u64) << 10;
        let spread = |pixel: Self| u64::from(pixel.0) & !GREEN | (u64::from(pixel.0) & GREEN) << 30;
        let mixed = (spread(self) * u64::from(16 - sixteenths)
            + spread(other) * u64::from(sixteenths))
            >> 4;
        Self((mixed & u64::from(FIELD << 20 | FIELD) | mixed >> 30 & GREEN) as u32)
    }
}

#[inline(always)]
pub fn load_pixels<S: Simd>(simd: S, pixels: &[u32], at: usize) -> u32x16<S> {
    u32x16::from_slice(simd, &pixels[at..at + LANES])
}

/// Unpacks to codes above black. Kernels work in these, and fold the scale into their own constants.
#[inline(always)]
pub fn load_codes<S: Simd>(simd: S, pixels: &[u32], at: usize) -> [f32x16<S>; 3] {
    #[inline(always)]
    fn code<S: Simd>(field: u32x16<S>) -> f32x16<S> {
        ((field & FIELD).bitcast::<i32x16<S>>() - BLACK_CODE as i32).to_float()
    }
    let packed = load_pixels(simd, pixels, at);
    [code(packed), code(packed >> 10), code(packed >> 20)]
}

/// A weighted sum of the three levels, times `gain`, plus `offset`. The weights take up the shifts of unpacking.
#[inline(always)]
pub fn weigh<S: Simd>(packed: u32x16<S>, [r, g, b]: [f32; 3], gain: f32, offset: f32) -> f32x16<S> {
    let gain = gain / CODES_TO_WHITE;
    let mut sum = f32x16::splat(packed.simd, offset - (r + g + b) * gain * BLACK_CODE as f32);
    for (weight, shift) in [(r, 0), (g, 10), (b, 20)] {
        let field: f32x16<S> = (packed & FIELD << shift).bitcast::<i32x16<S>>().to_float();
        sum = field.mul_add(weight * gain / (1 << shift) as f32, sum);
    }
    sum
}

/// Rounds codes above black, clips them to the range from black to white, and packs them.
#[inline(always)]
pub fn store_codes<S: Simd>([r, g, b]: [f32x16<S>; 3], pixels: &mut [u32], at: usize) {
    // Adding 2²³ leaves a small number, rounded, in a float's lowest bits.
    const BIAS: f32 = (1 << 23) as f32;
    #[inline(always)]
    fn field<S: Simd>(code: f32x16<S>) -> u32x16<S> {
        let [black, white] = [BIAS.to_bits() + BLACK_CODE, BIAS.to_bits() + WHITE_CODE];
        (code + f32::from_bits(black))
            .bitcast::<i32x16<S>>()
            .max(black as i32)
            .min(white as i32)
            .bitcast()
    }
    (field(r) & FIELD | field(g) << 10 | field(b) << 20).store_slice(&mut pixels[at..at + LANES]);
}

/// [`Rgb::mix`], for a vector.
#[inline(always)]
pub fn mix<S: Simd>(from: u32x16<S>, to: u32x16<S>, sixteenths: u32x16<S>) -> u32x16<S> {
    let mut mixed = from >> 30;
    for shift in [0, 10, 20] {
        let (from, to) = (from >> shift & FIELD, to >> shift & FIELD);
        mixed |= ((from << 4) + (to - from) * sixteenths) >> 4 << shift;
    }
    mixed
}

/// The mean of two sets of packed pixels, rounded down.
#[inline(always)]
pub fn mean<S: Simd>(a: u32x16<S>, b: u32x16<S>) -> u32x16<S> {
    const LOWEST_BITS: u32 = 1 | 1 << 10 | 1 << 20;
    (a & b) + (((a ^ b) & !LOWEST_BITS) >> 1)
}

/// Converts to opaque 8-bit RGBA, red lowest.
#[inline(always)]
pub fn to_rgba<S: Simd>(simd: S, pixels: &[u32; WIDTH], out: &mut [u32]) {
    const OPAQUE: u32 = 0xFF00_0000;
    // Once black is taken off, a level that needs clipping has its top bit set. Only test signals have any.
    const TOP_BITS: u32 = 1 << 9 | 1 << 19 | 1 << 29;
    let (mut all, out) = (u32x16::splat(simd, 0), &mut out[..WIDTH]);
    for x in vectors(WIDTH) {
        let codes = load_pixels(simd, pixels, x) - Rgb::BLACK.0;
        all |= codes;
        (codes >> 1 & 0xFF | codes >> 3 & 0xFF00 | codes >> 5 & 0xFF_0000 | OPAQUE)
            .store_slice(&mut out[x..x + LANES]);
    }
    if (all & TOP_BITS).reduce_max() != 0 {
        for (out, pixel) in out.iter_mut().zip(pixels) {
            let byte = |shift: u32| {
                ((pixel >> shift & FIELD).clamp(BLACK_CODE, WHITE_CODE) - BLACK_CODE) >> 1
            };
            *out = byte(0) | byte(10) << 8 | byte(20) << 16 | OPAQUE;
        }
    }
}

/// The active part of one scan line.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct RgbLine {
    /// Packed as in [`Rgb`]. They come first, so that no vector of them straddles two cache lines.
    pub pixels: [u32; WIDTH],
    /// The leading edge of the horizontal sync before it.
    pub start: Time,
    /// Its row in the frame. It may lie just outside.
    pub row: i32,
    /// Whether it is a normal-speed line, of which a field has only every other row.
    pub interlaced: bool,
}

impl RgbLine {
    pub const BLACK: Self = Self {
        start: Time::ZERO,
        row: 0,
        interlaced: true,
        pixels: [Rgb::BLACK.0; WIDTH],
    };
}

/// The lines that a stage finished during one NTSC line. Their storage is used again and again.
#[derive(Clone, Debug, Default)]
pub struct RgbLines {
    lines: Vec<RgbLine>,
    count: usize,
    /// The sound that travels beside them.
    pub sound: Sound,
}

impl RgbLines {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Moves all but the first `count` lines to the end of `other`.
    pub fn move_rest(&mut self, count: usize, other: &mut Self) {
        self.iter()
            .skip(count)
            .for_each(|line| _ = other.push_copy(line));
        self.count = self.count.min(count);
    }

    /// Adds a line, whose pixels are stale until the caller has written them.
    pub fn push(&mut self, start: Time, row: i32, interlaced: bool) -> &mut RgbLine {
        if self.count == self.lines.len() {
            self.lines.push(RgbLine::BLACK);
        }
        self.count += 1;
        let line = &mut self.lines[self.count - 1];
        (line.start, line.row, line.interlaced) = (start, row, interlaced);
        line
    }

    pub fn push_copy(&mut self, line: &RgbLine) -> &mut RgbLine {
        let copy = self.push(line.start, line.row, line.interlaced);
        copy.pixels = line.pixels;
        copy
    }

    pub fn iter(&self) -> impl Iterator<Item = &RgbLine> {
        self.lines[..self.count].iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut RgbLine> {
        self.lines[..self.count].iter_mut()
    }
}
