//! The overlay designer, without its panels.
//!
//! A [`Design`] is a list of pages for a µPD6144. Each page becomes a [`stream`] of the chip's
//! commands, and the [`preview`] and every export are made from that stream alone. So the preview
//! cannot show anything that exported firmware would not.

pub mod area;
mod design;
pub mod editor;
mod field;
mod file;
pub mod judge;
mod lettering;
pub mod names;
mod page;
pub mod preview;
pub mod project;
pub mod selection;
pub mod sheet;
pub mod source;
mod spelling;
pub mod store;
pub mod stream;

pub use design::Design;
pub use field::Shows;
pub use page::{Blink, EMPTY, Page};

#[cfg(test)]
mod tests;
