//! Turns a page into the output pins' levels along one scan line.

use super::assumed::Background;
use super::font::DISPLAY_OFF;
use super::page::{CELL_WIDTH, Page, TextLine};
use super::{Dot, Options};

/// A stretch of one scan line to draw into.
pub struct Span<'a> {
    /// The scan line, counted from VSYNC's trailing edge. `None` during VSYNC.
    pub y: Option<usize>,
    /// The oscillator period of `dots[0]`.
    pub x: usize,
    pub dots: &'a mut [Dot],
}

impl Span<'_> {
    /// Paints a row of half-dots, whose bit 0 is one half-dot left of the cell at `column`.
    fn paint(&mut self, line: &TextLine, column: usize, mut half_dots: u16, dot: Dot) {
        while half_dots != 0 {
            let first = half_dots.trailing_zeros();
            let end = first + (half_dots >> first).trailing_ones();
            half_dots &= u16::MAX << end;
            let [from, to] = [first, end].map(|bit| {
                let x = line.left + (column * CELL_WIDTH + bit as usize) * line.half_dot_width;
                x.saturating_sub(line.half_dot_width + self.x)
                    .min(self.dots.len())
            });
            self.dots[from..to].fill(dot);
        }
    }
}

/// Draws `span` as it is in the given field of the blink cycle.
pub fn render(page: &Page, options: &Options, field: u8, mut span: Span) {
    if !page.is_shown() {
        return span.dots.fill(Dot::empty());
    }
    let line = span.y.and_then(|y| page.line_at(options, y));
    let mask_pulse = if line.is_some_and(|line| line.mask_pulse) {
        Dot::V_R
    } else {
        Dot::empty()
    };
    let colour_pins = if options.mask_pulse {
        Dot::V_G | Dot::V_B
    } else {
        !Dot::V_BLK
    };
    let ink = |colour| Dot::from_bits_retain(colour) & colour_pins | Dot::V_BLK | mask_pulse;
    let background = options.assumed.backgrounds[usize::from(page.bs)];
    span.dots.fill(if background == Background::Solid {
        ink(page.background_colour)
    } else {
        mask_pulse
    });

    let (Some(line), Some(y)) = (line, span.y) else {
        return;
    };
    let row = (y - line.top) / line.half_dot_height;
    let blink_lit = field < options.assumed.lit_fields[usize::from(page.bl)];
    let cells = page.cells[line.index]
        .iter()
        .enumerate()
        .filter(|(_, cell)| cell.code != DISPLAY_OFF);
    let lit = cells.clone().filter(|(_, cell)| blink_lit || !cell.blink);

    // Backgrounds go first, since a fringe reaches into the next cell and must lie under its character.
    match background {
        Background::Square => {
            for (column, _) in cells {
                span.paint(
                    &line,
                    column,
                    ((1 << CELL_WIDTH) - 1) << 1,
                    ink(page.background_colour),
                );
            }
        }
        Background::Fringe => {
            for (column, cell) in lit.clone() {
                span.paint(
                    &line,
                    column,
                    options.font.fringe(cell.code, page.smoothing, row),
                    ink(0),
                );
            }
        }
        Background::None | Background::Solid => {}
    }
    for (column, cell) in lit {
        span.paint(
            &line,
            column,
            options.font.glyph(cell.code, page.smoothing)[row] << 1,
            ink(cell.colour),
        );
    }
}
