//! The signal on an RGB link: packed pixels, the vector operations on them, and the lines that carry them.

use super::audio::Sound;
use super::dimensions::WIDTH;
use super::simd::*;
use crate::time::Time;

/// One gamma-corrected pixel: three 10-bit codes, red lowest.
///
/// Black is code 256 and white 766. The room beyond them holds what test signals have and screens do not, such as
/// blacker than black.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub u32);

const BLACK_CODE: u32 = 256;
const WHITE_CODE: u32 = 766;
/// The codes from black to white: two for each step of an 8-bit level.
pub const CODES_TO_WHITE: f32 = (WHITE_CODE - BLACK_CODE) as f32;

const CODE_MASK: u32 = 0x3FF;
const RED_SHIFT: u32 = 0;
const GREEN_SHIFT: u32 = 10;
const BLUE_SHIFT: u32 = 20;
const SHIFTS: [u32; 3] = [RED_SHIFT, GREEN_SHIFT, BLUE_SHIFT];

const fn pack(red: u32, green: u32, blue: u32) -> u32 {
    red | (green << GREEN_SHIFT) | (blue << BLUE_SHIFT)
}

impl Rgb {
    pub const BLACK: Self = Self::from_bytes([0; 3]);

    /// Packs levels in which black is 0 and white is 1.
    pub fn from_levels(levels: [f32; 3]) -> Self {
        let [red, green, blue] = levels.map(|level| {
            let code = (level * CODES_TO_WHITE + BLACK_CODE as f32 + 0.5) as i32;
            code.clamp(0, CODE_MASK as i32) as u32
        });
        Self(pack(red, green, blue))
    }

    /// Packs levels in which black is 0 and white is 255.
    pub const fn from_bytes([red, green, blue]: [u8; 3]) -> Self {
        const fn code(byte: u8) -> u32 {
            BLACK_CODE + 2 * byte as u32
        }
        Self(pack(code(red), code(green), code(blue)))
    }

    /// Red, green and blue, where black is 0 and white is 1.
    pub fn levels(self) -> [f32; 3] {
        SHIFTS.map(|shift| {
            let code = (self.0 >> shift) & CODE_MASK;
            (code as f32 - BLACK_CODE as f32) / CODES_TO_WHITE
        })
    }

    /// Goes `sixteenths` of the way to `other`.
    #[inline]
    pub fn mix(self, other: Self, sixteenths: u32) -> Self {
        // With green moved up out of the way, all three codes have room to be multiplied at once.
        const GREEN: u64 = pack(0, CODE_MASK, 0) as u64;
        const RED_AND_BLUE: u64 = pack(CODE_MASK, 0, CODE_MASK) as u64;
        const GREEN_MOVE: u32 = 30;
        let spread = |pixel: Self| {
            let bits = u64::from(pixel.0);
            (bits & !GREEN) | ((bits & GREEN) << GREEN_MOVE)
        };

        let own_share = spread(self) * u64::from(16 - sixteenths);
        let other_share = spread(other) * u64::from(sixteenths);
        let mixed = (own_share + other_share) >> 4;
        Self(((mixed & RED_AND_BLUE) | ((mixed >> GREEN_MOVE) & GREEN)) as u32)
    }
}

#[inline(always)]
pub fn load_pixels<S: Simd>(simd: S, pixels: &[u32], at: usize) -> u32x16<S> {
    u32x16::from_slice(simd, &pixels[at..at + LANES])
}

#[inline(always)]
pub fn store_pixels<S: Simd>(vector: u32x16<S>, pixels: &mut [u32], at: usize) {
    vector.store_slice(&mut pixels[at..at + LANES]);
}

/// Unpacks red, green and blue to codes above black. Kernels work in these, and fold the scale into their own constants.
#[inline(always)]
pub fn load_codes<S: Simd>(simd: S, pixels: &[u32], at: usize) -> [f32x16<S>; 3] {
    #[inline(always)]
    fn lowest_code<S: Simd>(bits: u32x16<S>) -> f32x16<S> {
        let code = (bits & CODE_MASK).bitcast::<i32x16<S>>();
        (code - BLACK_CODE as i32).to_float()
    }

    let packed = load_pixels(simd, pixels, at);
    [
        lowest_code(packed),
        lowest_code(packed >> GREEN_SHIFT),
        lowest_code(packed >> BLUE_SHIFT),
    ]
}

/// A weighted sum of the red, green and blue levels, times `gain`, plus `offset`.
///
/// Each code is masked where it lies and is never shifted down. Its weight is made smaller to match.
#[inline(always)]
pub fn weigh<S: Simd>(packed: u32x16<S>, weights: [f32; 3], gain: f32, offset: f32) -> f32x16<S> {
    let [red, green, blue] = weights;
    let gain = gain / CODES_TO_WHITE;
    let sum_for_black = (red + green + blue) * gain * BLACK_CODE as f32;
    let mut sum = f32x16::splat(packed.simd, offset - sum_for_black);
    for (weight, shift) in [(red, RED_SHIFT), (green, GREEN_SHIFT), (blue, BLUE_SHIFT)] {
        let masked = packed & (CODE_MASK << shift);
        let shifted_code: f32x16<S> = masked.bitcast::<i32x16<S>>().to_float();
        sum = shifted_code.mul_add(weight * gain / (1 << shift) as f32, sum);
    }
    sum
}

/// Rounds codes above black, clips them to the range from black to white, and packs them.
#[inline(always)]
pub fn store_codes<S: Simd>(codes: [f32x16<S>; 3], pixels: &mut [u32], at: usize) {
    /// Leaves the code in the lowest ten bits, and the bits of [`ROUNDING_BIAS`] in the highest nine.
    #[inline(always)]
    fn round_and_clip<S: Simd>(code: f32x16<S>) -> u32x16<S> {
        const BLACK: u32 = ROUNDING_BIAS.to_bits() + BLACK_CODE;
        const WHITE: u32 = ROUNDING_BIAS.to_bits() + WHITE_CODE;
        let rounded = (code + f32::from_bits(BLACK)).bitcast::<i32x16<S>>();
        rounded.max(BLACK as i32).min(WHITE as i32).bitcast()
    }

    // Shifting drops the bias from green and blue, so only red needs a mask.
    let red = round_and_clip(codes[0]) & CODE_MASK;
    let green = round_and_clip(codes[1]) << GREEN_SHIFT;
    let blue = round_and_clip(codes[2]) << BLUE_SHIFT;
    store_pixels(red | green | blue, pixels, at);
}

/// [`Rgb::mix`], for a vector.
#[inline(always)]
pub fn mix<S: Simd>(from: u32x16<S>, to: u32x16<S>, sixteenths: u32x16<S>) -> u32x16<S> {
    let mut mixed = u32x16::splat(from.simd, 0);
    for shift in SHIFTS {
        let from = (from >> shift) & CODE_MASK;
        let to = (to >> shift) & CODE_MASK;
        let code = ((from << 4) + (to - from) * sixteenths) >> 4;
        mixed |= code << shift;
    }
    mixed
}

/// The mean of two sets of packed pixels, rounded down.
#[inline(always)]
pub fn mean<S: Simd>(first: u32x16<S>, second: u32x16<S>) -> u32x16<S> {
    // Bits that both have count in full, and bits that one has count by half. Dropping each code's lowest bit before
    // the halving keeps that bit out of the code below.
    const LOWEST_BITS: u32 = pack(1, 1, 1);
    let shared = first & second;
    let unshared = (first ^ second) & !LOWEST_BITS;
    shared + (unshared >> 1)
}

const OPAQUE: u32 = 0xFF00_0000;

/// Converts to opaque 8-bit RGBA, red lowest.
#[inline(always)]
pub fn to_rgba<S: Simd>(simd: S, pixels: &[u32; WIDTH], out: &mut [u32]) {
    // Once black is taken off, a code that needs clipping has its top bit set. Only test signals have any, so the line
    // is converted without clipping, and converted again if that proves wrong.
    const TOP_BITS: u32 = pack(1 << 9, 1 << 9, 1 << 9);

    let out = &mut out[..WIDTH];
    let mut bits_seen = u32x16::splat(simd, 0);
    for x in vectors(WIDTH) {
        let codes = load_pixels(simd, pixels, x) - Rgb::BLACK.0;
        bits_seen |= codes;
        // Each shift halves a code and moves it to its byte.
        let red = (codes >> 1) & 0xFF;
        let green = (codes >> 3) & 0xFF00;
        let blue = (codes >> 5) & 0xFF_0000;
        store_pixels(red | green | blue | OPAQUE, out, x);
    }
    if (bits_seen & TOP_BITS).reduce_max() != 0 {
        for (out, &pixel) in out.iter_mut().zip(pixels) {
            *out = clip_to_rgba(pixel);
        }
    }
}

#[inline(always)]
fn clip_to_rgba(pixel: u32) -> u32 {
    let byte = |shift: u32| {
        let code = ((pixel >> shift) & CODE_MASK).clamp(BLACK_CODE, WHITE_CODE);
        (code - BLACK_CODE) >> 1
    };
    byte(RED_SHIFT) | (byte(GREEN_SHIFT) << 8) | (byte(BLUE_SHIFT) << 16) | OPAQUE
}

/// The active part of one scan line.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct RgbLine {
    /// Pixels, packed as in [`Rgb`]. They come first, so that no vector of them straddles two cache lines.
    pub pixels: [u32; WIDTH],
    /// The leading edge of the horizontal sync before the line.
    pub start: Time,
    /// The line's row in the frame. It may lie just outside.
    pub row: i32,
    /// Whether this is a normal-speed line, of which a field has only every other row.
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
    /// Only the first `count` of these are in use.
    lines: Vec<RgbLine>,
    count: usize,
    /// The sound that travels beside the lines.
    pub sound: Sound,
}

impl RgbLines {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Moves all but the first `count` lines to the end of `other`.
    pub fn move_rest(&mut self, count: usize, other: &mut Self) {
        for line in self.iter().skip(count) {
            other.push_copy(line);
        }
        self.count = self.count.min(count);
    }

    /// Adds a line, whose pixels are stale until the caller has written them.
    pub fn push(&mut self, start: Time, row: i32, interlaced: bool) -> &mut RgbLine {
        if self.count == self.lines.len() {
            self.lines.push(RgbLine::BLACK);
        }
        let line = &mut self.lines[self.count];
        self.count += 1;
        line.start = start;
        line.row = row;
        line.interlaced = interlaced;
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
