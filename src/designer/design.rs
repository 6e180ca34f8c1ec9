//! What a design holds, and the rules that keep it to what the chip can show.

use super::Field;
use crate::chips::upd6144::{
    self, Background, COLUMNS, Cell, DISPLAY_OFF, Font, LINES, Make, Upd6144,
};
use serde::Deserialize;
use std::path::PathBuf;
use std::sync::Arc;

pub const EMPTY: Cell = Cell {
    code: DISPLAY_OFF,
    colour: 0,
    blink: false,
};
/// So many of the fullest pages still fit a 16 KB ROM.
pub const MOST_PAGES: usize = 48;

#[derive(Clone, Debug, PartialEq)]
pub struct Design {
    /// The comments that its file starts with.
    pub heading: String,
    pub name: String,
    /// Whose video chain it is seen through. With none, the built-in scene that suits the chip.
    pub scene: Option<PathBuf>,
    pub chip: Make,
    /// The picture that the font was read from, and the font as it was there.
    pub font_file: Option<PathBuf>,
    pub base_font: Arc<Font>,
    pub font: Arc<Font>,
    /// There is at least one.
    pub pages: Vec<Page>,
}

/// In the order of BL2 and BL1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Blink {
    Never,
    Short,
    Long,
    Even,
}

impl Blink {
    pub const ALL: [Self; 4] = [Self::Never, Self::Short, Self::Long, Self::Even];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub name: String,
    pub h: u8,
    pub v: u8,
    pub background: Background,
    pub background_colour: u8,
    pub smoothing: bool,
    pub blink: Blink,
    pub lines: [Line; LINES],
    /// They cover the text under them.
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub cells: [Cell; COLUMNS],
    /// From 1 to 4.
    pub size: u8,
    pub is_masked: bool,
}

impl Default for Line {
    fn default() -> Self {
        Self {
            cells: [EMPTY; _],
            size: 1,
            is_masked: false,
        }
    }
}

/// An empty cell has no colour, so that equal pages compare equal.
pub fn tidy(cell: Cell) -> Cell {
    if cell.code == DISPLAY_OFF {
        EMPTY
    } else {
        cell
    }
}

impl Page {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            h: 3,
            v: 5,
            background: Background::Fringe,
            background_colour: 0,
            smoothing: true,
            blink: Blink::Even,
            lines: Default::default(),
            fields: Vec::new(),
        }
    }

    /// Video RAM, with each live field's sample in it.
    pub fn cells(&self, font: &Font) -> [[Cell; COLUMNS]; LINES] {
        let mut cells = self.lines.map(|line| line.cells);
        for field in &self.fields {
            let codes = field.shows.sample_codes(font).unwrap_or_default();
            for (cell, code) in cells[field.line].iter_mut().skip(field.column).zip(codes) {
                *cell = tidy(Cell {
                    code,
                    colour: field.colour,
                    blink: field.blink,
                });
            }
        }
        cells
    }

    pub fn field_at(&self, line: usize, column: usize) -> Option<usize> {
        self.fields
            .iter()
            .position(|field| field.line == line && field.columns().contains(&column))
    }

    /// Checks a field, by itself and against those before it.
    pub fn check_field(&self, index: usize, font: &Font) -> Result<(), String> {
        let field = &self.fields[index];
        let is_rival = |other: &&Field| {
            other.line == field.line
                && other.column < field.columns().end
                && field.column < other.columns().end
        };
        field
            .check(font)
            .and_then(|()| match self.fields[..index].iter().find(is_rival) {
                Some(other) => Err(format!("it overlaps `{}`", other.name)),
                None => Ok(()),
            })
            .map_err(|cause| format!("field `{}`: {cause}", field.name))
    }
}

impl Design {
    /// One empty page, for the camcorder's chip.
    pub fn new(name: &str) -> Self {
        let font = Font::built_in();
        Self {
            heading: String::new(),
            name: name.into(),
            scene: None,
            chip: Make {
                oscillator_hz: Self::usual_hz(false),
                double_speed: false,
                mask_pulse: false,
            },
            font_file: None,
            base_font: font.clone(),
            font,
            pages: vec![Page::new("main")],
        }
    }

    /// The oscillators of the built-in camcorder and television.
    pub fn usual_hz(double_speed: bool) -> u32 {
        if double_speed { 7_000_000 } else { 4_300_000 }
    }

    /// What a chip holds now.
    pub fn capture(display: &Upd6144) -> Self {
        let (options, shown) = (display.options(), display.page());
        let mut page = Page {
            h: shown.h.max(1),
            v: shown.v,
            background: options.assumed.backgrounds[usize::from(shown.bs)],
            background_colour: shown.background_colour,
            smoothing: shown.smoothing,
            blink: Blink::ALL[usize::from(shown.bl)],
            ..Page::new("captured")
        };
        for (line, (cells, s)) in page
            .lines
            .iter_mut()
            .zip(shown.cells.into_iter().zip(shown.sizes))
        {
            let is_masked = options.mask_pulse && s & 2 != 0;
            let cells = cells.map(|cell| {
                if display.is_shown() {
                    tidy(cell)
                } else {
                    EMPTY
                }
            });
            *line = Line {
                cells,
                size: 1 + s - 2 * u8::from(is_masked),
                is_masked,
            };
        }
        let oscillator_hz = (options.oscillator.hz() as u32)
            .clamp(*upd6144::RATED_HZ.start(), *upd6144::RATED_HZ.end());
        let chip = Make {
            oscillator_hz,
            double_speed: options.double_speed,
            mask_pulse: options.mask_pulse,
        };
        Self {
            chip,
            font: options.font.clone(),
            pages: vec![page],
            ..Self::new("Captured")
        }
    }

    pub fn colour_names(&self) -> &'static [&'static str] {
        upd6144::colour_names(self.chip.mask_pulse)
    }

    pub fn white(&self) -> u8 {
        self.colour_names().len() as u8 - 1
    }

    /// Why the chip cannot give a line this size, if it cannot.
    pub fn bars_size(&self, size: u8) -> Option<&'static str> {
        match size {
            1 | 2 => None,
            3 | 4 => self
                .chip
                .mask_pulse
                .then_some("the mask-pulse option uses the bit that chooses sizes 3 and 4"),
            _ => Some("the sizes are 1 to 4"),
        }
    }

    pub fn bars_masking(&self) -> Option<&'static str> {
        (!self.chip.mask_pulse)
            .then_some("only a chip with the mask-pulse option can keep a line off the tape")
    }

    /// Changes the option, and with it whatever the new chip could not show.
    pub fn set_mask_pulse(&mut self, mask_pulse: bool) {
        if std::mem::replace(&mut self.chip.mask_pulse, mask_pulse) == mask_pulse {
            return;
        }
        let nearest: &[u8] = if mask_pulse {
            &[0, 1, 3, 3, 2, 2, 2, 3]
        } else {
            &[0, 3, 6, 7]
        };
        let convert = |colour: &mut u8| *colour = nearest[usize::from(*colour)];
        for page in &mut self.pages {
            convert(&mut page.background_colour);
            page.fields
                .iter_mut()
                .for_each(|field| convert(&mut field.colour));
            for line in &mut page.lines {
                line.cells
                    .iter_mut()
                    .for_each(|cell| convert(&mut cell.colour));
                (line.size, line.is_masked) = (line.size.min(2), false);
            }
        }
    }

    /// What an edit could break.
    pub fn check(&self) -> Result<(), String> {
        if !(1..=MOST_PAGES).contains(&self.pages.len()) {
            return Err(format!("a design has from 1 to {MOST_PAGES} pages"));
        }
        let check = |page: &Page| {
            (0..page.fields.len()).try_for_each(|index| page.check_field(index, &self.font))
        };
        self.pages.iter().try_for_each(check)
    }
}
