//! A design: the pages of a µPD6144, what they show of an appliance, and how its keys move between them.
//!
//! A design is also a scene. It is compiled into tables, and one 65C02 program, the player, runs those.

pub mod appliance;
pub mod behaviour;
pub mod date;
pub mod field;
mod file;
pub mod ink;
pub mod page;
pub mod place;
pub mod player;
mod references;
mod rules;
pub mod source;
pub mod spelling;
pub mod stream;
mod transitions;

use crate::chips::upd6144::{self, COLUMNS, Cell, Font, Make, RATED_HZ, Upd6144};
use crate::error::{Error, Result};
use appliance::Appliance;
use behaviour::Cursor;
use ink::Ink;
use jiff::civil::DateTime;
use page::{Blink, EMPTY, Line, Page, normalised};
use source::{Range, Source, Variable};
use std::path::PathBuf;
use std::sync::Arc;

pub const MOST_PAGES: usize = 48;
pub const MOST_VARIABLES: usize = 64;

/// The oscillators of the built-in camcorder and television.
const CAMCORDER_HZ: u32 = 4_300_000;
const TELEVISION_HZ: u32 = 7_000_000;

const LARGEST_MASK_PULSE_SIZE: u8 = 2;

/// An overlay: a chip, its font, and the pages that it shows.
#[derive(Clone, Debug, PartialEq)]
pub struct Design {
    /// The comments at the top of the design's file, which saving keeps.
    pub heading: String,
    pub name: String,
    /// The scene through whose video chain the design is seen. With none, it is the built-in scene
    /// that suits the chip.
    pub scene: Option<PathBuf>,
    /// What the design runs on. Change it with [`set_appliance`](Self::set_appliance).
    pub appliance: Appliance,
    pub chip: Make,
    /// The four colours of a mask-pulse chip, which all differ.
    pub mask_colours: [Ink; 4],
    /// The date and time at power-on.
    pub date: DateTime,
    pub variables: Vec<Variable>,
    /// The picture that the font was read from, unless it is the built-in font.
    pub font_file: Option<PathBuf>,
    /// The font before the design's changes to it. Only those changes are saved.
    pub base_font: Arc<Font>,
    pub font: Arc<Font>,
    /// There is always at least one. The first is shown at power-on.
    pub pages: Vec<Page>,
}

impl Design {
    /// A design for the camcorder's chip, with one empty page.
    pub fn new(name: &str) -> Self {
        Self {
            heading: String::new(),
            name: name.into(),
            scene: None,
            appliance: Appliance::Camcorder,
            chip: Make {
                oscillator_hz: CAMCORDER_HZ,
                double_speed: false,
                mask_pulse: false,
            },
            mask_colours: Ink::USUAL,
            date: date::USUAL_START,
            variables: Vec::new(),
            font_file: None,
            base_font: Font::built_in(),
            font: Font::built_in(),
            pages: vec![Page::new("main")],
        }
    }

    /// The oscillator of the built-in board that has this kind of chip.
    pub fn usual_hz(double_speed: bool) -> u32 {
        if double_speed {
            TELEVISION_HZ
        } else {
            CAMCORDER_HZ
        }
    }

    /// A design whose one page is what a running chip shows.
    pub fn capture(display: &Upd6144) -> Self {
        let options = display.options();
        let hz = options.oscillator.hz() as u32;
        Self {
            appliance: Appliance::usual(options.double_speed),
            chip: Make {
                oscillator_hz: hz.clamp(*RATED_HZ.start(), *RATED_HZ.end()),
                double_speed: options.double_speed,
                mask_pulse: options.mask_pulse,
            },
            font: options.font.clone(),
            pages: vec![capture_page(display)],
            ..Self::new("Captured")
        }
    }

    /// The names of the chip's colours, in the order of their numbers.
    pub fn colour_names(&self) -> Vec<&'static str> {
        if self.chip.mask_pulse {
            self.mask_colours.map(Ink::name).into()
        } else {
            upd6144::COLOURS.into()
        }
    }

    pub fn colour_name(&self, colour: u8) -> &'static str {
        self.colour_names()[usize::from(colour)]
    }

    /// The usual colour for text is the chip's last. That is white, unless the design has chosen other
    /// mask-pulse colours.
    pub fn white(&self) -> u8 {
        self.colour_names().len() as u8 - 1
    }

    pub fn page_index(&self, name: &str) -> Option<usize> {
        self.pages.iter().position(|page| page.name == name)
    }

    /// Every source that the design can use: its appliance's, and then its own variables.
    pub fn sources(&self) -> Vec<Source> {
        let mut sources = Source::BUILT_IN.to_vec();
        sources.retain(|source| source.is_on(self.appliance));
        sources.extend(self.variables.iter().map(Variable::source));
        sources
    }

    /// The values that a source can have. A variable that the design lacks has only 0.
    pub fn range(&self, source: &Source) -> Range {
        source.range(&self.variables).unwrap_or(Range::new(0, 0))
    }

    /// Every character that a field or a cursor can show, whether or not it does in the still picture.
    pub fn live_characters(&self) -> String {
        let mut characters = String::new();
        for page in &self.pages {
            for field in &page.fields {
                characters += &field.shows.alphabet();
            }
            if page.is_menu() {
                characters.push(page.cursor.character);
            }
        }
        characters
    }

    /// Why the chip cannot give a line this size, or `None` if it can.
    pub fn why_not_size(&self, size: u8) -> Option<&'static str> {
        match size {
            3 | 4 if self.chip.mask_pulse => {
                Some("the mask-pulse option uses the bit that chooses sizes 3 and 4")
            }
            1..=4 => None,
            _ => Some("the sizes are 1 to 4"),
        }
    }

    /// Why the chip cannot mask a line, or `None` if it can.
    pub fn why_not_masked(&self) -> Option<&'static str> {
        if self.chip.mask_pulse {
            None
        } else {
            Some("only a chip with the mask-pulse option can keep a line off the tape")
        }
    }

    /// Changes the mask-pulse option, and with it whatever the new chip could not show.
    pub fn set_mask_pulse(&mut self, mask_pulse: bool) {
        if self.chip.mask_pulse == mask_pulse {
            return;
        }
        self.chip.mask_pulse = mask_pulse;
        let nearest = if mask_pulse {
            ink::ordinary_to_mask_pulse(self.mask_colours)
        } else {
            ink::mask_pulse_to_ordinary(self.mask_colours)
        };
        let convert = |colour: &mut u8| *colour = nearest[usize::from(*colour)];
        for page in &mut self.pages {
            convert(&mut page.background_colour);
            if page.cursor.colour != Cursor::USUAL_COLOUR {
                convert(&mut page.cursor.colour);
            }
            for field in &mut page.fields {
                convert(&mut field.colour);
            }
            for line in &mut page.lines {
                for cell in &mut line.cells {
                    convert(&mut cell.colour);
                }
                line.size = line.size.min(LARGEST_MASK_PULSE_SIZE);
                line.is_masked = false;
            }
        }
    }

    /// Checks the rules that an edit could break. Whether the design fits its ROM is not one of them.
    pub fn check(&self) -> Result<()> {
        if !(1..=MOST_PAGES).contains(&self.pages.len()) {
            return Err(Error::new(format!(
                "a design has from 1 to {MOST_PAGES} pages"
            )));
        }
        self.check_appliance()?;
        self.check_mask_colours()?;
        date::check(self.date)?;
        for index in 0..self.variables.len() {
            self.check_variable(index)?;
        }
        for page in &self.pages {
            for index in 0..page.fields.len() {
                page.check_field(index, &self.font)?;
            }
            self.check_behaviour(page)?;
        }
        Ok(())
    }
}

fn capture_page(display: &Upd6144) -> Page {
    let shown = display.page();
    Page {
        h: shown.h.max(*Page::H_RANGE.start()),
        v: shown.v,
        background: display.options().assumed.backgrounds[usize::from(shown.bs)],
        background_colour: visible_colour(display, shown.background_colour),
        smoothing: shown.smoothing,
        blink: Blink::ALL[usize::from(shown.bl)],
        lines: std::array::from_fn(|index| capture_line(display, index)),
        ..Page::new("captured")
    }
}

fn capture_line(display: &Upd6144, index: usize) -> Line {
    let mut size_bits = display.page().sizes[index];
    let is_masked = display.options().mask_pulse && size_bits & Line::MASK_BIT != 0;
    if is_masked {
        size_bits &= !Line::MASK_BIT;
    }
    let cells = if display.is_shown() {
        display.page().cells[index].map(|cell| {
            let colour = visible_colour(display, cell.colour);
            normalised(Cell { colour, ..cell })
        })
    } else {
        [EMPTY; COLUMNS]
    };
    Line {
        cells,
        size: size_bits + 1,
        is_masked,
        ..Line::default()
    }
}

/// Video RAM holds three bits of colour, which are random at power-on. A mask-pulse chip shows only
/// the lower two.
fn visible_colour(display: &Upd6144, colour: u8) -> u8 {
    colour % display.options().colour_names().len() as u8
}
