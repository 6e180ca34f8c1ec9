//! The kinds of signal that pass from one stage to the next.

use crate::video::RgbLines;
use crate::video::deflection::Raster;
use crate::video::keyer::Overlay;
use crate::video::ntsc::{Composite, SVideo};
use crate::video::separator::Pulse;
use std::any::Any;

/// What a video link carries during one line.
pub trait Signal: Any + Default + Send + Sync {
    /// Names the kind of signal, for matching outputs with inputs and for errors.
    const KIND: &str;
    /// A signal with no sync is only pictures and sound, so it is not made unless those are wanted.
    const CARRIES_SYNC: bool = true;
}

/// The output of a stage that ends the chain.
impl Signal for () {
    const KIND: &str = "nothing";
}

impl Signal for RgbLines {
    const KIND: &str = "RGB";
    const CARRIES_SYNC: bool = false;
}

impl Signal for Composite {
    const KIND: &str = "composite video";
}

impl Signal for SVideo {
    const KIND: &str = "S-Video";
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
