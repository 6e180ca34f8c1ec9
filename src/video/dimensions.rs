//! The size and shape of the active picture, which is the part of a frame that a viewer sees.

/// The samples in one line of the picture.
pub const WIDTH: usize = 752;
/// The rows in a frame. Each of its two fields has every other row.
pub const HEIGHT: usize = 480;

/// A pixel's width, where its height is 1. Pixels are not square, since the whole picture is 4:3.
pub const PIXEL_ASPECT: f32 = HEIGHT as f32 * 4.0 / 3.0 / WIDTH as f32;
