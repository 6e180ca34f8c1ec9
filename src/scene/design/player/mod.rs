//! Runs a design on its appliance, with no assembler.
//!
//! The player is 65C02 firmware, in `assets/firmware/player/`. Its committed ROM ends with a mark, and a design's
//! tables take the place of that. An exported project links the same sources with the same tables.

pub mod board;
mod drawing;
mod image;
mod live;
pub mod tables;
pub mod values;

pub use image::{RomUse, image_path};
pub use live::{shown_page, update};
