use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};
use std::ops::Range;

/// A finished picture: 8-bit RGBA, row by row from the top.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    blocks: Vec<Block>,
}

/// Pixels that fill a cache line. Rows are quicker to write when they start on one.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(64))]
struct Block([u32; 16]);

impl Picture {
    pub fn black(width: usize, height: usize) -> Self {
        let black = Block([u32::from_ne_bytes([0, 0, 0, 255]); _]);
        Self {
            width,
            height,
            blocks: vec![black; (width * height).div_ceil(black.0.len())],
        }
    }

    /// From four bytes a pixel.
    pub fn from_rgba(width: usize, bytes: &[u8]) -> Self {
        let mut picture = Self::black(width, bytes.len() / (4 * width));
        cast_slice_mut(&mut picture.blocks)[..bytes.len()].copy_from_slice(bytes);
        picture
    }

    /// In pixels. A television picture's pixels are not square: the whole is always 4:3.
    pub fn width(&self) -> usize {
        self.width
    }

    /// In rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Four bytes a pixel: red, green, blue and alpha.
    pub fn rgba(&self) -> &[u8] {
        &cast_slice(&self.blocks)[..4 * self.width * self.height]
    }

    /// Red, green and blue at one place.
    pub fn rgb(&self, x: usize, y: usize) -> [u8; 3] {
        let [r, g, b, _] = self.row(y)[x].to_ne_bytes();
        [r, g, b]
    }

    /// The mean colour of a patch.
    pub fn mean(&self, columns: Range<usize>, rows: Range<usize>) -> [u8; 3] {
        let count = columns.len() * rows.len();
        let pixels = rows.flat_map(|y| columns.clone().map(move |x| self.rgb(x, y)));
        [0, 1, 2].map(|channel| {
            ((pixels
                .clone()
                .map(|rgb| usize::from(rgb[channel]))
                .sum::<usize>()
                + count / 2)
                / count) as u8
        })
    }

    fn row(&self, y: usize) -> &[u32] {
        &cast_slice(&self.blocks)[y * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [u32] {
        &mut cast_slice_mut(&mut self.blocks)[y * self.width..][..self.width]
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Picture({} × {})", self.width(), self.height())
    }
}
