//! The asynchronous serial shifter that every UART and serial peripheral shares.
//!
//! ```text
//! ────┐     ┌─────┬─────┬─ ─ ┬─────┬──────┬──────────
//!     │start│ D0  │ D1  │    │ Dn  │parity│ stop
//!     └─────┴─────┴─────┴─ ─ ┴─────┴──────┘
//! ```
//!
//! The two halves exchange only timed edges, and the receiver samples them with its own clock. A wrong rate or
//! format therefore gives the garbage that it would on a bench. Both halves sleep until their next event.

mod duplex;
mod format;
mod rate;
mod receiver;
mod settings;
mod transmitter;

pub use duplex::Duplex;
pub use format::{Format, Parity};
pub use rate::Rate;
pub use receiver::{Frame, Receiver, StartRule};
pub use settings::Settings;
pub use transmitter::Transmitter;

#[cfg(test)]
mod pairs;
#[cfg(test)]
mod tests;
