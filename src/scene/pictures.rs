//! Pictures that users supply.

use super::files::{self, MEGABYTE};
use crate::error::{Error, Result};
use crate::video::sources::Still;
use crate::video::{HEIGHT, Picture, Rgb, WIDTH};
use image::imageops::FilterType;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Limits, Pixel, RgbaImage};
use std::io::Cursor;
use std::path::Path;

pub const LARGEST_FILE: u64 = 64 * MEGABYTE;
const LONGEST_SIDE: u32 = 12_000;

fn decode(path: &Path) -> Result<DynamicImage> {
    let bytes = files::read(path, LARGEST_FILE)?;
    let mut limits = Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(LONGEST_SIDE), Some(LONGEST_SIDE));
    let decoded = || {
        let mut reader = ImageReader::new(Cursor::new(&*bytes)).with_guessed_format()?;
        reader.limits(limits.clone());
        let mut decoder = reader.into_decoder()?;
        limits.clone().reserve(decoder.total_bytes())?;
        let orientation = decoder.orientation()?;
        let mut picture = DynamicImage::from_decoder(decoder)?;
        picture.apply_orientation(orientation);
        Ok(picture)
    };
    decoded().map_err(|error| match error {
        ImageError::Unsupported(_) => Error::in_file(path, "this is not a PNG or JPEG picture"),
        ImageError::Limits(_) => Error::in_file(
            path,
            format!("the picture is too large; the limit is {LONGEST_SIDE} pixels a side"),
        ),
        other => Error::in_file(path, format!("the picture is damaged: {other}")),
    })
}

pub fn read_rgba(path: &Path) -> Result<RgbaImage> {
    decode(path).map(DynamicImage::into_rgba8)
}

/// Fits the whole picture into the 4:3 frame, on black.
pub fn read_still(path: &Path) -> Result<Still> {
    let mut picture = read_rgba(path)?;
    for pixel in picture.pixels_mut() {
        let alpha = u16::from(pixel[3]);
        pixel.apply_without_alpha(|level| (u16::from(level) * alpha / 255) as u8);
    }
    // A frame that was exported from here already has the frame's own pixels, which are not square.
    let is_frame = picture.dimensions() == (WIDTH as u32, HEIGHT as u32);
    Ok(fit(&picture, if is_frame { 40.0 / 47.0 } else { 1.0 }))
}

/// `pixel_aspect` is a pixel's width, where its height is 1.
pub fn fit(picture: &RgbaImage, pixel_aspect: f64) -> Still {
    let shape = f64::from(picture.width()) * pixel_aspect / f64::from(picture.height()) * 0.75;
    let [width, height] = [
        WIDTH as f64 * shape.min(1.0),
        HEIGHT as f64 / shape.max(1.0),
    ]
    .map(|side| side.round().max(1.0) as u32);
    let fitted = image::imageops::resize(picture, width, height, FilterType::CatmullRom);
    let (left, top) = ((WIDTH as u32 - width) / 2, (HEIGHT as u32 - height) / 2);
    let still = Still::from_fn(|x, y| {
        let pixel =
            fitted.get_pixel_checked((x as u32).wrapping_sub(left), (y as u32).wrapping_sub(top));
        pixel.map_or(Rgb::BLACK, |pixel| Rgb::from_bytes(pixel.to_rgb().0))
    });
    still.steadied()
}

pub fn to_image(picture: &Picture) -> RgbaImage {
    RgbaImage::from_raw(
        picture.width() as u32,
        picture.height() as u32,
        picture.rgba().into(),
    )
    .unwrap_or_default()
}
