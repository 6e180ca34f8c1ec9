//! The two video formats that need no other program.

use crate::video::{HEIGHT, Picture, WIDTH};
use std::fs::File;
use std::io::{self, BufWriter, Write};

/// Every field, in 4:2:0 at Rec. 601's levels. Its pixels are 40 wide to 47 high, which makes the picture 4:3.
pub struct Y4m {
    out: Box<dyn Write + Send + Sync>,
    planes: Vec<u8>,
}

impl Y4m {
    pub fn new(mut out: Box<dyn Write + Send + Sync>) -> io::Result<Self> {
        writeln!(
            out,
            "YUV4MPEG2 W{WIDTH} H{HEIGHT} F60000:1001 Ip A40:47 C420jpeg"
        )?;
        Ok(Self {
            out,
            planes: Vec::new(),
        })
    }

    pub fn write(&mut self, picture: &Picture) -> io::Result<()> {
        let pixels = picture.rgba().as_chunks::<4>().0;
        let weigh = |[r, g, b]: [i32; 3], pixel: &[u8; 4]| {
            r * i32::from(pixel[0]) + g * i32::from(pixel[1]) + b * i32::from(pixel[2])
        };
        self.planes.clear();
        self.planes.extend(
            pixels
                .iter()
                .map(|pixel| (16 + ((weigh([66, 129, 25], pixel) + 128) >> 8)) as u8),
        );
        for weights in [[-38, -74, 112], [112, -94, -18]] {
            for (above, below) in pixels
                .chunks_exact(2 * WIDTH)
                .map(|rows| rows.split_at(WIDTH))
            {
                let blocks = above
                    .as_chunks::<2>()
                    .0
                    .iter()
                    .zip(below.as_chunks::<2>().0);
                let sums = blocks.map(|(above, below)| {
                    above
                        .iter()
                        .chain(below)
                        .map(|pixel| weigh(weights, pixel))
                        .sum::<i32>()
                });
                self.planes
                    .extend(sums.map(|sum| (128 + ((sum + 512) >> 10)) as u8));
            }
        }
        self.out.write_all(b"FRAME\n")?;
        self.out.write_all(&self.planes)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Half the size and a quarter of the fields, to keep it small.
pub struct Gif {
    encoder: gif::Encoder<BufWriter<File>>,
    fields: u64,
}

impl Gif {
    const SIZE: [usize; 2] = [WIDTH / 2, WIDTH * 3 / 8];
    const FIELDS_PER_FRAME: u64 = 4;

    pub fn new(out: BufWriter<File>) -> Result<Self, gif::EncodingError> {
        let mut encoder = gif::Encoder::new(out, Self::SIZE[0] as u16, Self::SIZE[1] as u16, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Self { encoder, fields: 0 })
    }

    pub fn write(&mut self, picture: &Picture) -> Result<(), gif::EncodingError> {
        self.fields += 1;
        if self.fields % Self::FIELDS_PER_FRAME != 1 {
            return Ok(());
        }
        let [width, height] = Self::SIZE;
        let tops = (0..height).map(|y| y * HEIGHT / height);
        let rgb: Vec<_> = tops
            .flat_map(|top| {
                (0..width).flat_map(move |x| picture.mean(2 * x..2 * x + 2, top..top + 2))
            })
            .collect();
        let mut frame = gif::Frame::from_rgb_speed(width as u16, height as u16, &rgb, 10);
        // Delays are whole hundredths of a second, so they vary to keep time.
        let hundredths = |fields: u64| (fields * 1001 + 300) / 600;
        frame.delay = (hundredths(self.fields - 1 + Self::FIELDS_PER_FRAME)
            - hundredths(self.fields - 1)) as u16;
        self.encoder.write_frame(&frame)
    }

    pub fn finish(self) -> Result<(), gif::EncodingError> {
        Ok(self.encoder.into_inner()?.flush()?)
    }
}
