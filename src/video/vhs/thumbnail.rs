//! A small picture of a field, taken straight from its tracks, for a cassette's label.

use super::format::{CHROMA_BYTES, Coding, Field, LUMA_BYTES, Track};
use crate::video::dimensions::HEIGHT;
use crate::video::ntsc::{BLACK_IRE, TO_RGB, WHITE_IRE};
use crate::video::picture::Picture;

/// Each pixel is the mean of this many bytes of luma.
const LUMA_PER_PIXEL: usize = 3;
const THUMBNAIL_WIDTH: usize = LUMA_BYTES / LUMA_PER_PIXEL;
const THUMBNAIL_HEIGHT: usize = THUMBNAIL_WIDTH * 3 / 4;

/// The picture's pixels are square.
pub fn thumbnail(field: &Field) -> Picture {
    let mut picture = Picture::black(THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT);
    for y in 0..THUMBNAIL_HEIGHT {
        let track = field.track((y * HEIGHT / THUMBNAIL_HEIGHT) as i32);
        for (x, pixel) in picture.row_mut(y).iter_mut().enumerate() {
            let [red, green, blue] = colour(track, x);
            *pixel = u32::from_ne_bytes([red, green, blue, u8::MAX]);
        }
    }
    picture
}

fn colour(track: &Track, x: usize) -> [u8; 3] {
    let luma_bytes = &track[x * LUMA_PER_PIXEL..][..LUMA_PER_PIXEL];
    let luma_sum: f32 = luma_bytes
        .iter()
        .map(|&byte| Coding::LUMA.to_ire(byte))
        .sum();
    let luma = luma_sum / LUMA_PER_PIXEL as f32 - BLACK_IRE;
    let i_at = LUMA_BYTES + x * CHROMA_BYTES / THUMBNAIL_WIDTH;
    let i = Coding::CHROMA.to_ire(track[i_at]);
    let q = Coding::CHROMA.to_ire(track[i_at + CHROMA_BYTES]);
    TO_RGB.map(|[of_luma, of_i, of_q]| {
        let ire = of_luma * luma + of_i * i + of_q * q;
        (255.0 * ire / (WHITE_IRE - BLACK_IRE)) as u8
    })
}
