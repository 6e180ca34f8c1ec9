//! A virtual television: real 65C02 firmware drives a µPD6144 on-screen display over simulated NTSC video.
//!
//! The product is the `overscan` program. As a library it offers three kinds of chip for an emulator of your own,
//! [`r65c02`], [`upd6144`] and [`uart`], and in `tv` a whole scene for a Bevy app. Each has a program in `examples/`.
//! With `default-features = false` there are only the chips, and no Bevy to build.

#![cfg_attr(
    not(feature = "app"),
    allow(
        dead_code,
        unused_imports,
        reason = "much of each chip is for the debugger"
    )
)]

mod api;
mod chips;
#[cfg(feature = "app")]
mod cli;
#[cfg(feature = "app")]
mod designer;
#[cfg(feature = "app")]
mod devices;
#[cfg(feature = "app")]
mod error;
#[cfg(feature = "app")]
mod host;
#[cfg(feature = "app")]
mod machine;
#[cfg(feature = "app")]
mod scene;
mod signal;
#[cfg(test)]
mod testing;
mod time;
#[cfg(feature = "app")]
mod ui;
#[cfg(feature = "app")]
mod video;
#[cfg(feature = "app")]
mod workbench;

pub use api::{Warning, uart, upd6144};
pub use chips::r65c02;
#[cfg(feature = "app")]
pub use {api::tv, error::Error};
/// For the program and its benchmark, and no part of the library's promise.
#[cfg(feature = "app")]
#[doc(hidden)]
pub use {cli::main, video::stages::stages};
