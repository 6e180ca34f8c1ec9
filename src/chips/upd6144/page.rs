//! Video RAM and the display registers, and the layout that follows from them.

use super::Options;
use super::font::Font;

pub const LINES: usize = 6;
pub const COLUMNS: usize = 16;
/// A cell's size in half-dots.
pub const CELL_WIDTH: usize = 2 * Font::COLUMNS;
pub const CELL_HEIGHT: usize = 2 * Font::ROWS;

/// One word of video RAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub code: u8,
    /// R, G and B in bits 2, 1 and 0.
    pub colour: u8,
    pub blink: bool,
}

/// Everything that decides the picture.
#[derive(Clone, Debug, Default)]
pub struct Page {
    pub cells: [[Cell; COLUMNS]; LINES],
    /// S5 and S4 for each line. With the mask-pulse option, S5 is MP.
    pub sizes: [u8; LINES],
    pub h: u8,
    pub v: u8,
    pub bs: u8,
    pub background_colour: u8,
    pub bl: u8,
    pub smoothing: bool,
    pub display_on: bool,
    pub oscillator_runs: bool,
    pub test_mode: bool,
}

/// Where one text line lies on the raster, in oscillator periods and scan lines.
#[derive(Clone, Copy, Debug)]
pub struct TextLine {
    pub index: usize,
    pub left: usize,
    pub top: usize,
    pub half_dot_width: usize,
    pub half_dot_height: usize,
    pub mask_pulse: bool,
}

impl TextLine {
    pub fn bottom(&self) -> usize {
        self.top + CELL_HEIGHT * self.half_dot_height
    }

    /// A cell's left, top, right and bottom.
    pub fn cell(&self, column: usize) -> [usize; 4] {
        let edge = |column| self.left + column * CELL_WIDTH * self.half_dot_width;
        [edge(column), self.top, edge(column + 1), self.bottom()]
    }

    pub fn right(&self) -> usize {
        self.left + COLUMNS * CELL_WIDTH * self.half_dot_width
    }
}

impl Page {
    pub fn at_power_on() -> Self {
        // Any rubbish will do, so long as it is the same each time.
        let mut state = 0x6144_u32;
        let mut scrambled = || {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let [_, blink, colour, code] = state.to_le_bytes();
            Cell {
                code: code >> 2,
                colour: colour >> 5,
                blink: blink > 127,
            }
        };
        Self {
            cells: [[(); COLUMNS]; LINES].map(|line| line.map(|()| scrambled())),
            test_mode: true,
            ..Self::default()
        }
    }

    pub fn is_shown(&self) -> bool {
        self.display_on && !self.test_mode
    }

    pub fn describe_size(&self, options: &Options, line: usize) -> String {
        match self.sizes[line] {
            s @ 2.. if options.mask_pulse => format!("size {}, MP", s - 1),
            s => format!("size {}", s + 1),
        }
    }

    /// The text lines from the top down. They stack with no gap.
    pub fn layout(&self, options: &Options) -> impl Iterator<Item = TextLine> {
        let assumed = &options.assumed;
        let scale = if options.double_speed { 2 } else { 1 };
        let left =
            usize::from(assumed.h_offset) + usize::from(assumed.h_step) * usize::from(self.h);
        let mut top = scale * (usize::from(assumed.v_offset) + 9 * usize::from(self.v));
        self.sizes.iter().enumerate().map(move |(index, &s)| {
            let size = usize::from(if options.mask_pulse { s & 1 } else { s });
            let line = TextLine {
                index,
                left,
                top,
                half_dot_width: assumed.half_dot_periods[size].into(),
                half_dot_height: scale * (size + 1),
                mask_pulse: options.mask_pulse && s & 2 != 0,
            };
            top = line.bottom();
            line
        })
    }

    /// The text line that scan line `y` crosses.
    pub fn line_at(&self, options: &Options, y: usize) -> Option<TextLine> {
        self.layout(options)
            .find(|line| (line.top..line.bottom()).contains(&y))
    }
}
