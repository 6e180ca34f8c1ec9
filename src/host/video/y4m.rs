//! Writes uncompressed video as YUV4MPEG2.
//!
//! Each frame is progressive, in 4:2:0 at Rec. 601's levels. Its pixels are 40 wide to 47 high, which makes a
//! tube's picture 4:3.

use super::settings::Settings;
use crate::video::{Picture, Size};
use std::io::{self, Write};

type Rgba = [u8; 4];

/// How much red, green and blue add to one component, in 256ths.
struct Weights {
    red: i32,
    green: i32,
    blue: i32,
}

const LUMA: Weights = Weights {
    red: 66,
    green: 129,
    blue: 25,
};
const BLUE_DIFFERENCE: Weights = Weights {
    red: -38,
    green: -74,
    blue: 112,
};
const RED_DIFFERENCE: Weights = Weights {
    red: 112,
    green: -94,
    blue: -18,
};
const BLACK: i32 = 16;
const NO_COLOUR: i32 = 128;

impl Weights {
    fn apply(&self, &[red, green, blue, _]: &Rgba) -> i32 {
        self.red * i32::from(red) + self.green * i32::from(green) + self.blue * i32::from(blue)
    }
}

pub struct Y4m<W> {
    out: W,
    /// One frame's planes, which are kept to save allocating them again.
    planes: Vec<u8>,
}

impl<W: Write> Y4m<W> {
    pub fn new(mut out: W, settings: Settings) -> io::Result<Self> {
        let Size { width, height } = settings.size;
        let frames = 60_000 / settings.cadence.fields();
        writeln!(
            out,
            "YUV4MPEG2 W{width} H{height} F{frames}:1001 Ip A40:47 C420jpeg"
        )?;
        Ok(Self {
            out,
            planes: Vec::new(),
        })
    }

    pub fn write(&mut self, picture: &Picture) -> io::Result<()> {
        let (pixels, _) = picture.rgba().as_chunks::<4>();
        self.planes.clear();
        self.planes.extend(pixels.iter().map(luma));
        self.add_chroma_plane(pixels, picture.width(), &BLUE_DIFFERENCE);
        self.add_chroma_plane(pixels, picture.width(), &RED_DIFFERENCE);
        self.out.write_all(b"FRAME\n")?;
        self.out.write_all(&self.planes)?;
        self.out.flush()
    }

    fn add_chroma_plane(&mut self, pixels: &[Rgba], width: usize, weights: &Weights) {
        for two_rows in pixels.chunks_exact(2 * width) {
            let (upper_row, lower_row) = two_rows.split_at(width);
            let (upper_pairs, _) = upper_row.as_chunks::<2>();
            let (lower_pairs, _) = lower_row.as_chunks::<2>();
            let blocks = upper_pairs.iter().zip(lower_pairs);
            self.planes
                .extend(blocks.map(|(upper, lower)| chroma(weights, upper, lower)));
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn luma(pixel: &Rgba) -> u8 {
    let rounded = (LUMA.apply(pixel) + 128) >> 8;
    (BLACK + rounded) as u8
}

/// One colour difference, averaged over a block of two pixels by two.
fn chroma(weights: &Weights, upper: &[Rgba; 2], lower: &[Rgba; 2]) -> u8 {
    let block = upper.iter().chain(lower);
    let sum: i32 = block.map(|pixel| weights.apply(pixel)).sum();
    let rounded_mean = (sum + 512) >> 10;
    (NO_COLOUR + rounded_mean) as u8
}
