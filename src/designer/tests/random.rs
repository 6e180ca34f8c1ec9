//! Makes random designs from a seed.

use crate::chips::upd6144::{Assumed, Cell, DISPLAY_OFF, LINES, Make};
use crate::scene::design::Design;
use crate::scene::design::appliance::Appliance;
use crate::scene::design::field::{Field, Shows};
use crate::scene::design::page::{Blink, EMPTY, Line, Page, normalised};
use crate::video::snow::hash;
use proptest::prelude::*;
use std::ops::Range;
use std::sync::Arc;

pub const SEEDS: Range<u32> = 0..1 << 31;

/// This many cells of size 1 are on the raster wherever a random page is.
const SAFE_COLUMNS: usize = 12;

/// Each of these tries to escape from an identifier, a string or a comment.
const AWKWARD_NAMES: [&str; 12] = [
    "main",
    "Main!",
    "",
    "9",
    "a */ }",
    "x\n.error \"no\"\n",
    "end\\",
    "??/",
    "録画",
    "\"; rts",
    "osd",
    "a\u{1b}[2J\r",
];

/// A smaller seed is no simpler a design, so there is no point in shrinking.
pub fn config() -> ProptestConfig {
    ProptestConfig {
        max_shrink_iters: 0,
        ..crate::testing::seeded(16)
    }
}

pub struct Dice {
    state: u32,
}

impl Dice {
    pub fn new(seed: u32) -> Self {
        Self { state: seed }
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.state = hash(self.state + 1) >> 1;
        self.state as usize % limit
    }

    pub fn byte_below(&mut self, limit: usize) -> u8 {
        self.below(limit) as u8
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn toss(&mut self) -> bool {
        self.one_in(2)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn colour(&mut self, design: &Design) -> u8 {
        self.byte_below(design.colour_names().len())
    }

    fn name(&mut self) -> String {
        let name = self.pick(&AWKWARD_NAMES);
        let repeats = if self.one_in(8) { 31 } else { 1 };
        name.repeat(repeats)
    }

    /// A design that lies wholly on the raster.
    pub fn design(&mut self) -> Design {
        let chip = self.chip();
        let mut design = Design {
            chip,
            appliance: Appliance::usual(chip.double_speed),
            pages: Vec::new(),
            ..Design::new(&self.name())
        };
        let font = Arc::make_mut(&mut design.font);
        let redrawn = self.byte_below(64);
        font.set_dots(redrawn, std::array::from_fn(|_| self.byte_below(64)));
        let mut characters = font.characters();
        characters.swap(self.below(63), self.below(63));
        font.set_characters(characters).unwrap();

        for _ in 0..=self.below(3) {
            let page = self.page(&design);
            design.pages.push(page);
        }
        design
    }

    fn chip(&mut self) -> Make {
        let double_speed = self.toss();
        let mask_pulse = self.toss();
        let oscillator_hz = if double_speed {
            7_000_000
        } else {
            4_000_000 + self.below(3_000_001) as u32
        };
        Make {
            oscillator_hz,
            double_speed,
            mask_pulse,
        }
    }

    fn page(&mut self, design: &Design) -> Page {
        let mut page = Page {
            h: 1 + self.byte_below(3),
            v: self.byte_below(3),
            background: self.pick(&Assumed::default().backgrounds),
            background_colour: self.colour(design),
            smoothing: self.toss(),
            blink: self.pick(&Blink::ALL),
            ..Page::new(self.name())
        };
        for index in 0..LINES {
            let line = self.line(design, index);
            let field = self.field(design, index);
            if field.columns().end <= SAFE_COLUMNS / usize::from(line.size) {
                page.fields.push(field);
            }
            page.lines[index] = line;
        }
        page
    }

    fn line(&mut self, design: &Design, index: usize) -> Line {
        let mask_pulse = design.chip.mask_pulse;
        let largest_size = if mask_pulse || index > 0 { 2 } else { 4 };
        let mut line = Line {
            size: 1 + self.byte_below(largest_size),
            is_masked: mask_pulse && self.toss(),
            ..Line::default()
        };
        // Half of the cells repeat the one before, so that the stream has bare strobes.
        let mut latest = EMPTY;
        for cell in &mut line.cells[..SAFE_COLUMNS / usize::from(line.size)] {
            if self.toss() {
                latest = self.cell(design);
            }
            *cell = latest;
        }
        line
    }

    fn cell(&mut self, design: &Design) -> Cell {
        let code = if self.one_in(4) {
            DISPLAY_OFF
        } else {
            self.byte_below(64)
        };
        normalised(Cell {
            code,
            colour: self.colour(design),
            blink: self.toss(),
        })
    }

    fn field(&mut self, design: &Design, line: usize) -> Field {
        let name = self.name();
        let colour = self.colour(design);
        let mut shows = self.kind_of_field();
        self.change_sample(&mut shows);
        Field {
            name,
            line,
            column: self.below(3),
            colour,
            blink: self.toss(),
            shows,
            source: None,
            when: None,
        }
    }

    fn kind_of_field(&mut self) -> Shows {
        match self.below(4) {
            0 => Shows::Counter {
                digits: 1 + self.byte_below(5),
                zeros: self.toss(),
                sample: 0,
            },
            1 => Shows::Clock {
                sample: self.pick(&["0:00", "00:00", "0:00:00", "00:00:00"]).into(),
            },
            2 => Shows::Bar {
                cells: 1 + self.byte_below(7),
                sample: 0,
            },
            _ => {
                let words = &["A B", "▶", "", "%/!?"][..1 + self.below(4)];
                Shows::Choice {
                    words: words.iter().map(|&word| word.into()).collect(),
                    sample: 0,
                }
            }
        }
    }

    /// Gives a field a new sample, which may be too large for it.
    pub fn change_sample(&mut self, shows: &mut Shows) {
        match shows {
            Shows::Counter { sample, .. } => *sample = (self.below(65536) >> self.below(17)) as u16,
            Shows::Clock { sample } => {
                let redraw = |character| match character {
                    ':' => ':',
                    _ => char::from(b'0' + self.byte_below(10)),
                };
                *sample = sample.chars().map(redraw).collect();
            }
            Shows::Bar { sample, .. } => *sample = self.byte_below(16),
            Shows::Choice { sample, .. } => *sample = self.byte_below(6),
            Shows::Date { .. } | Shows::Battery { .. } => {}
        }
    }
}
