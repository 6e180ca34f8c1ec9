//! Streams a tube's pictures, and a speaker's sound, to files.

mod background;
mod file;
mod gif;
mod mp4;
mod settings;
mod wav;
mod y4m;

pub use background::VideoWriter;
pub use file::VideoFile;
pub use settings::{Cadence, Settings};
pub use wav::WavFile;
