//! What can be chosen about a video file, apart from its format.

use crate::host::ffmpeg::Effort;
use crate::video::Size;

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// The size of the pictures, which must be even both ways. Their pixels have the shape of a tube's.
    pub size: Size,
    pub cadence: Cadence,
    /// This matters only to an MP4.
    pub effort: Effort,
}

/// How often a video has a new picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cadence {
    /// 59.94 times a second.
    #[default]
    EveryField,
    /// 29.97 times a second.
    EveryFrame,
}

impl Cadence {
    /// How many fields each picture lasts.
    pub fn fields(self) -> u64 {
        match self {
            Self::EveryField => 1,
            Self::EveryFrame => 2,
        }
    }
}
