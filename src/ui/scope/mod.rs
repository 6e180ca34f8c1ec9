//! The scope, which shows pins against time and decodes the protocols on them.

mod axis;
mod channels;
mod instrument;
mod lane;
pub mod panel;
mod plot;
mod trace;

pub use instrument::Scope;
