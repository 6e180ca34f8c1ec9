//! The measurements, colours and motions that all of the harbour shares. A colour is written `0xRRGGBB`.

use std::f32::consts::TAU;

/// How far the world reaches from its centre, across and down.
pub const REACH: [f32; 2] = [1.6, 0.66];
pub const WATERLINE: f32 = 0.2;
/// Every motion comes round within this time, so the clock can wrap and stay precise.
pub const PERIOD_SECONDS: f64 = 600.0;

pub const WHITE: u32 = 0xF4F0E6;
pub const INK: u32 = 0x30364A;
pub const WOOD: u32 = 0x5C4030;
pub const RED: u32 = 0xDC4438;
pub const YELLOW: u32 = 0xF2C230;
pub const BLUE: u32 = 0x2E86C8;
pub const GREEN: u32 = 0x3CA860;
pub const BRIGHT: [u32; 5] = [RED, YELLOW, BLUE, WHITE, GREEN];

/// A number from 0 to 1 that is always the same for one seed.
pub fn chance(seed: u32) -> f32 {
    crate::video::noise::hash_fraction(seed + 1)
}

pub fn pick(colours: &[u32], seed: u32) -> u32 {
    colours[seed as usize % colours.len()]
}

/// The same colour in shadow: a quarter darker, and a little bluer.
pub fn shaded(colour: u32) -> u32 {
    let quarter = (colour >> 2) & 0x3F3F3F;
    colour - quarter + 0x000008
}

/// The x of something that sets out from `start`, and crosses the world `crossings` times in each period.
pub fn drift(start: f32, crossings: f32, time: f32) -> f32 {
    /// The course is wider than the world, so that things come round out of sight.
    const COURSE: f32 = 4.0;
    let from_left = start + COURSE / 2.0 + COURSE * crossings * time / PERIOD_SECONDS as f32;
    from_left.rem_euclid(COURSE) - COURSE / 2.0
}

/// Swings between −1 and 1, once in every `period` seconds.
pub fn sway(time: f32, period: f32, phase: f32) -> f32 {
    (time * TAU / period + phase).sin()
}
