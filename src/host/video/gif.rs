//! Writes an animated GIF. To keep the file small, it has half the size and a quarter of the fields.

use super::settings::{Cadence, Settings};
use crate::video::{HEIGHT, Picture, Size, WIDTH};
use gif::{Encoder, EncodingError, Frame, Repeat};
use std::io::Write;

/// A tube's picture has this many rows in a GIF. The pixels of a GIF are square, so this makes the picture 4:3.
const TUBE_ROWS: usize = WIDTH / 2 * 3 / 4;
const FIELDS_PER_FRAME: u64 = 4;
/// How fast the palette is chosen, from 1, which is the best, to 30.
const PALETTE_SPEED: i32 = 10;

pub struct Gif<W: Write> {
    encoder: Encoder<W>,
    size: Size,
    cadence: Cadence,
    /// How many fields have been offered, including those that were left out.
    fields: u64,
}

impl<W: Write> Gif<W> {
    pub fn new(out: W, settings: Settings) -> Result<Self, EncodingError> {
        let size = Size {
            width: settings.size.width / 2,
            height: settings.size.height * TUBE_ROWS / HEIGHT,
        };
        let mut encoder = Encoder::new(out, size.width as u16, size.height as u16, &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self {
            encoder,
            size,
            cadence: settings.cadence,
            fields: 0,
        })
    }

    pub fn write(&mut self, picture: &Picture) -> Result<(), EncodingError> {
        let field = self.fields;
        self.fields += self.cadence.fields();
        if !field.is_multiple_of(FIELDS_PER_FRAME) {
            return Ok(());
        }
        let rgb = shrink(picture, self.size);
        let Size { width, height } = self.size;
        let mut frame = Frame::from_rgb_speed(width as u16, height as u16, &rgb, PALETTE_SPEED);
        // Delays are whole hundredths of a second, so they vary to keep time.
        frame.delay = (hundredths(field + FIELDS_PER_FRAME) - hundredths(field)) as u16;
        self.encoder.write_frame(&frame)?;
        self.encoder.get_mut().flush()?;
        Ok(())
    }

    pub fn finish(self) -> Result<(), EncodingError> {
        let mut out = self.encoder.into_inner()?;
        out.flush()?;
        Ok(())
    }
}

/// Returns the RGB bytes of the smaller picture. Each of its pixels is the mean of a block of two by two.
fn shrink(picture: &Picture, size: Size) -> Vec<u8> {
    let mut rgb = Vec::with_capacity(3 * size.width * size.height);
    for y in 0..size.height {
        let top = (y * HEIGHT / TUBE_ROWS).min(picture.height() - 2);
        for x in 0..size.width {
            let left = 2 * x;
            rgb.extend(picture.mean(left..left + 2, top..top + 2));
        }
    }
    rgb
}

/// How long some fields last, to the nearest hundredth of a second. One field lasts 1001/600 hundredths.
fn hundredths(fields: u64) -> u64 {
    (fields * 1001 + 300) / 600
}
