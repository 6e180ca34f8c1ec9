//! ffmpeg, as an optional child process. Nothing starts it until a file needs it.

mod encoder;
mod messages;
mod process;

pub use encoder::{Effort, H264Encoder, can_write_mp4};
pub use process::{Ffmpeg, file_argument};
