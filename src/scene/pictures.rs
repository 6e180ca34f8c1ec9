//! Reads the pictures that users supply, and fits them into the television's frame.

use super::files::{self, MEGABYTE};
use crate::error::{Error, Result};
use crate::video::sources::Still;
use crate::video::{HEIGHT, Picture, Rgb, WIDTH};
use image::imageops::{self, FilterType};
use image::{
    DynamicImage, ImageDecoder, ImageError, ImageReader, ImageResult, Limits, Pixel, RgbaImage,
};
use std::io::Cursor;
use std::path::Path;

pub const LARGEST_FILE: u64 = 64 * MEGABYTE;
pub const LONGEST_SIDE: u32 = 12_000;
/// The formats that need no other program, as messages name them.
pub const FORMATS: &str = "PNG, JPEG, WebP, BMP or TIFF";

/// The width of one of the frame's pixels, where its height is 1.
const FRAME_PIXEL_ASPECT: f64 = 40.0 / 47.0;

/// Reads a picture in one of the [`FORMATS`], whatever the file is called.
pub fn read_rgba(path: &Path) -> Result<RgbaImage> {
    read_if_supported(path)?
        .ok_or_else(|| Error::in_file(path, format!("this is not a {FORMATS} picture")))
}

/// The same as [`read_rgba`], but a format that is unknown, or a rare variety of a known one, is not an error.
pub fn read_if_supported(path: &Path) -> Result<Option<RgbaImage>> {
    match decode(&files::read(path, LARGEST_FILE)?) {
        Ok(picture) => Ok(Some(picture.into_rgba8())),
        Err(ImageError::Unsupported(_)) => Ok(None),
        Err(ImageError::Limits(_)) => Err(too_large(path)),
        Err(error) => Err(Error::in_file(
            path,
            format!("the picture is damaged: {error}"),
        )),
    }
}

pub fn too_large(path: &Path) -> Error {
    let cause = format!("the picture is too large; the limit is {LONGEST_SIDE} pixels a side");
    Error::in_file(path, cause)
}

/// Decodes a picture, and turns it the way up that its camera noted.
fn decode(bytes: &[u8]) -> ImageResult<DynamicImage> {
    let mut limits = Limits::default();
    limits.max_image_width = Some(LONGEST_SIDE);
    limits.max_image_height = Some(LONGEST_SIDE);
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    reader.limits(limits.clone());

    let mut decoder = reader.into_decoder()?;
    limits.reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}

/// Fits a picture from a file that does not say what shape its pixels are.
pub fn fit_still(mut picture: RgbaImage) -> Still {
    put_on_black(&mut picture);
    // A frame that was exported from here already has the frame's own pixels, which are not square.
    let is_frame = picture.dimensions() == (WIDTH as u32, HEIGHT as u32);
    let pixel_aspect = if is_frame { FRAME_PIXEL_ASPECT } else { 1.0 };
    fit(&picture, Size::fitted(Size::of(&picture), pixel_aspect))
}

/// Darkens each pixel as far as it is transparent.
pub fn put_on_black(picture: &mut RgbaImage) {
    for pixel in picture.pixels_mut() {
        let alpha = u16::from(pixel.alpha());
        pixel.apply_without_alpha(|level| (u16::from(level) * alpha / 255) as u8);
    }
}

/// A picture's size in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    fn of(picture: &RgbaImage) -> Self {
        Self {
            width: picture.width(),
            height: picture.height(),
        }
    }

    /// The largest part of the 4:3 frame that has this picture's shape.
    ///
    /// `pixel_aspect` is the width of the picture's pixels, where their height is 1.
    pub fn fitted(self, pixel_aspect: f64) -> Self {
        let shape = f64::from(self.width) * pixel_aspect / f64::from(self.height);
        let times_as_wide_as_frame = shape * 0.75;
        let width = WIDTH as f64 * times_as_wide_as_frame.min(1.0);
        let height = HEIGHT as f64 / times_as_wide_as_frame.max(1.0);
        Self {
            width: width.round().max(1.0) as u32,
            height: height.round().max(1.0) as u32,
        }
    }
}

/// Scales a picture to a size from [`Size::fitted`], and puts it in the middle of a black frame.
pub fn fit(picture: &RgbaImage, size: Size) -> Still {
    let scaled = imageops::resize(picture, size.width, size.height, FilterType::CatmullRom);
    let left = (WIDTH as u32 - size.width) / 2;
    let top = (HEIGHT as u32 - size.height) / 2;
    let still = Still::from_fn(|x, y| {
        // A place above the picture or to its left wraps round, and so is outside it too.
        let x = (x as u32).wrapping_sub(left);
        let y = (y as u32).wrapping_sub(top);
        match scaled.get_pixel_checked(x, y) {
            Some(pixel) => Rgb::from_bytes(pixel.to_rgb().0),
            None => Rgb::BLACK,
        }
    });
    still.steadied()
}

pub fn to_image(picture: &Picture) -> RgbaImage {
    let width = picture.width() as u32;
    let height = picture.height() as u32;
    RgbaImage::from_raw(width, height, picture.rgba().into()).unwrap_or_default()
}
