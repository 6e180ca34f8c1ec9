//! One small plugin for each kind of part: its description in a scene, and the glue from its chip to the machine.

mod acia;
mod ahead;
mod arbiter;
mod battery;
mod camera;
mod cpu;
mod deck;
mod display;
mod keyers;
mod memory;
mod oscillator;
mod osd;
mod ports;
mod receiver;
mod remote;
mod sender;
mod speaker;
mod station;
mod terminal;
mod tuner;
mod uart;
mod via;

pub use acia::Mc6850;
pub use arbiter::Arbiter;
pub use battery::Battery;
pub use camera::{Camera, checked_light};
pub use cpu::{R65C02, R65C102, R65C112};
pub use deck::Deck;
pub use display::{LineDoubler, Tube};
pub use keyers::{CompositeKeyer, Keyer};
pub use memory::{Ram, Rom};
pub use oscillator::Oscillator;
pub use osd::Upd6144;
pub use ports::{InputPort, Latch};
pub use receiver::{Decoder, Deflection, SyncSeparator};
pub use remote::Remote;
pub use sender::Sender;
pub use speaker::Speaker;
pub use station::{CompositeFile, Encoder, SVideoEncoder, Source};
pub use terminal::{FASTEST_BAUD, Terminal};
pub use tuner::Tuner;
pub use uart::{St16c450, St16c2550};
pub use via::R6522;

use super::Fault;
use super::chain::Signal;
use crate::video::RgbLines;
use crate::video::deflection::Raster;
use crate::video::keyer::Overlay;
use crate::video::ntsc::{Composite, SVideo};
use crate::video::separator::Pulse;

/// Far above any of these chips' ratings, and low enough that a run still ends.
const FASTEST_CLOCK_HZ: u32 = 50_000_000;

/// The usual baud-rate crystal.
const BAUD_CRYSTAL_HZ: u32 = 1_843_200;

pub const RGB: &str = "RGB";
pub const S_VIDEO: &str = "S-Video";
pub const COMPOSITE: &str = "composite video";

impl Signal for RgbLines {
    const KIND: &str = RGB;
    const CARRIES_SYNC: bool = false;
}

impl Signal for Composite {
    const KIND: &str = COMPOSITE;
}

impl Signal for SVideo {
    const KIND: &str = S_VIDEO;
}

impl Signal for Vec<Pulse> {
    const KIND: &str = "separated sync";
}

impl Signal for Raster {
    const KIND: &str = "a raster";
}

impl Signal for Overlay {
    const KIND: &str = "an overlay";
    const CARRIES_SYNC: bool = false;
}

fn checked_hz(field: &'static str, hz: u32) -> Result<u32, Fault> {
    match hz {
        1..=FASTEST_CLOCK_HZ => Ok(hz),
        _ => Err(Fault::new(
            field,
            format!("`{field}` is {hz}; it must be from 1 to {FASTEST_CLOCK_HZ}"),
        )),
    }
}
