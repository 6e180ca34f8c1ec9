//! Everything that calls on the operating system: sound, serial ports, signals, other programs, and the files that are
//! written.

pub mod cc65;
pub mod export;
pub mod ffmpeg;
mod identity;
pub mod interrupt;
pub mod output;
pub mod port;
mod settings;
pub mod sound;
pub mod tape;
mod tape_format;
pub mod tbc;
pub mod vcd;
pub mod video;
