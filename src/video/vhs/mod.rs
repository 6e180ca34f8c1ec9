//! VHS: what a tape keeps of a composite signal, and what playing it adds.
//!
//! ```text
//!             ┌─ low-pass ─────────────── luma, 7.16 MHz ──────┐
//! composite ──┤                                                ├── jitter, noise, drop-outs ──▶ composite
//!             └─ band-pass, mix down ──── I and Q, 0.89 MHz ───┘
//! ```
//!
//! A tape cannot hold frequencies as high as the subcarrier, so a deck records luma and chroma apart, and moves chroma
//! down below the luma. That is called colour-under. Here it is kept as its two components, I and Q, at the sample rates
//! in the diagram. Sync and burst are not kept, but made anew on playback.

mod character;
mod fade;
mod flaws;
mod format;
mod playback;
mod record;
mod sound;
mod thumbnail;
mod transport;

pub use character::Character;
pub use fade::JOIN_FIELDS;
pub use format::{Field, Speed, Track};
pub use playback::Player;
pub use record::record;
pub use sound::SoundHead;
pub use thumbnail::thumbnail;
pub use transport::Transport;

#[cfg(test)]
mod tests;
