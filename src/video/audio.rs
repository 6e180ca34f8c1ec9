//! The form of the sound that travels beside each line of video.

/// Sound is sampled in step with the lines, so that it needs no clock of its own.
pub const SAMPLES_PER_LINE: usize = 3;
/// Samples a second, to the nearest hertz.
pub const SAMPLE_RATE: u32 = 47_203;

/// One line's samples, where full scale is 1.
pub type Sound = [f32; SAMPLES_PER_LINE];
