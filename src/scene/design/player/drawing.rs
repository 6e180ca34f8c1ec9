//! Compiles a page's text and fields into the instructions that the player's `draw.s` carries out.

use super::values::{self, LOW_CHARGE, SECOND, TAPE_LEFT, TAPE_USED, Test};
use crate::chips::upd6144::{COLUMNS, Cell, DISPLAY_OFF};
use crate::scene::design::Design;
use crate::scene::design::behaviour::Condition;
use crate::scene::design::date::{self, HALVES_OF_THE_DAY, Piece};
use crate::scene::design::field::{self, BAR_CELLS, BATTERY_CELLS, BATTERY_ENDS, Field, Shows};
use crate::scene::design::page::Page;
use crate::scene::design::source::{Range, Source};
use crate::scene::design::stream::attribute;

// The instructions, as `tables.inc` describes them.
const FINISH: u8 = 0x40;
const MOVE: u8 = 0x42;
const ONLY_IF: u8 = 0x44;
const LOAD: u8 = 0x46;
const ADD: u8 = 0x48;
const DIVIDE: u8 = 0x4A;
const REMAINDER: u8 = 0x4C;
const DIGITS: u8 = 0x4E;
const CHOICE: u8 = 0x50;
const GAUGE: u8 = 0x52;

/// The shares of the cassette that have been used and that are left.
const SHARE: Range = Range::new(0, 255);
/// The cells of a battery gauge share this much of the charge, above [`LOW_CHARGE`].
const GAUGED_CHARGE: u16 = 90;

pub fn instructions(design: &Design, page: &Page) -> Vec<u8> {
    let mut drawing = Drawing {
        design,
        bytes: Vec::new(),
    };
    for (index, line) in page.lines.iter().enumerate() {
        drawing.only_if(line.when.as_ref(), |drawing| drawing.line(page, index));
    }
    drawing.bytes.push(FINISH);
    drawing.bytes
}

/// A cell's number, counted in reading order.
pub fn cell_number(line: usize, column: usize) -> u8 {
    (line * COLUMNS + column) as u8
}

/// A character that a gauge's cell shows from a value up.
struct Level {
    from: u16,
    character: char,
}

struct Drawing<'a> {
    design: &'a Design,
    bytes: Vec<u8>,
}

impl Drawing<'_> {
    fn only_if(&mut self, condition: Option<&Condition>, draw: impl FnOnce(&mut Self)) {
        let before = std::mem::take(&mut self.bytes);
        draw(self);
        let drawn = std::mem::replace(&mut self.bytes, before);
        if let Some(condition) = condition
            && !drawn.is_empty()
        {
            self.bytes.push(ONLY_IF);
            self.bytes.extend(Test::of(self.design, condition).bytes());
            self.bytes.extend((drawn.len() as u16).to_le_bytes());
        }
        self.bytes.extend(drawn);
    }

    /// The fields come after the text, so that they cover it.
    fn line(&mut self, page: &Page, index: usize) {
        let line = &page.lines[index];
        let mut column = 0;
        for run in line.cells_when.chunk_by(PartialEq::eq) {
            let cells = &line.cells[column..column + run.len()];
            self.only_if(run[0].as_ref(), |drawing| {
                drawing.cells(cell_number(index, column), cells);
            });
            column += run.len();
        }
        for field in page.fields.iter().filter(|field| field.line == index) {
            self.only_if(field.when.as_ref(), |drawing| drawing.field(field));
        }
    }

    fn cells(&mut self, first_number: u8, cells: &[Cell]) {
        let is_drawn = |cell: &Cell| cell.code != DISPLAY_OFF;
        let (Some(first), Some(last)) = (
            cells.iter().position(is_drawn),
            cells.iter().rposition(is_drawn),
        ) else {
            return;
        };
        self.bytes.extend([MOVE, first_number + first as u8]);
        let mut latest_pen = None;
        for cell in &cells[first..=last] {
            let pen = attribute(cell.colour, cell.blink);
            if is_drawn(cell) && latest_pen != Some(pen) {
                self.bytes.push(pen);
                latest_pen = Some(pen);
            }
            self.bytes.push(cell.code);
        }
    }

    fn field(&mut self, field: &Field) {
        self.bytes.push(MOVE);
        self.bytes.push(cell_number(field.line, field.column));
        self.bytes.push(attribute(field.colour, field.blink));
        match (&field.shows, &field.source) {
            (Shows::Date { format }, _) => self.date(format),
            (Shows::Battery { cells }, _) => self.battery(*cells),
            (shows, None) => {
                let sample = shows.sample_codes(&self.design.font);
                self.bytes.extend(sample.unwrap_or_default());
            }
            (Shows::Counter { digits, zeros, .. }, Some(source)) => {
                self.load(source);
                self.digits(*digits, *zeros);
            }
            (Shows::Clock { sample }, Some(source)) => self.clock(sample, source),
            (Shows::Bar { cells, .. }, Some(source)) => self.bar(*cells, source),
            (Shows::Choice { words, .. }, Some(source)) => {
                let Range { min, step, .. } = self.design.range(source);
                self.load(source);
                self.add(min.wrapping_neg());
                self.divide(step);
                self.choice(words);
            }
        }
    }

    /// The value counts the clock's last number, except that a time in minutes is never taken for seconds.
    fn clock(&mut self, form: &str, source: &Source) {
        let mut widths: Vec<u8> = form.split(':').map(|part| part.len() as u8).collect();
        let is_in_minutes = matches!(source, Source::Time | Source::MinutesRemaining);
        let has_spare_seconds = is_in_minutes && widths.len() == 3;
        if has_spare_seconds {
            widths.pop();
        }
        for (index, &width) in widths.iter().enumerate() {
            let later_numbers = widths.len() - 1 - index;
            self.load(source);
            self.divide(60_u16.pow(later_numbers as u32));
            if index > 0 {
                self.text(":");
                self.with_word(REMAINDER, 60);
            }
            self.digits(width, true);
        }
        if has_spare_seconds && *source == Source::Time {
            self.text(":");
            self.date_piece(Piece::Second);
        } else if has_spare_seconds {
            self.text(":00");
        }
    }

    /// The source's range is spread over the bar, and each value lights the nearest number of half cells.
    fn bar(&mut self, cells: u8, source: &Source) {
        let (value, range) = match source {
            Source::TapeCounter => (TAPE_USED, SHARE),
            Source::TapeRemaining | Source::MinutesRemaining => (TAPE_LEFT, SHARE),
            _ => (
                values::number(self.design, source),
                self.design.range(source),
            ),
        };
        let span = u32::from(range.max - range.min);
        let halves = 2 * u32::from(cells);
        let least_to_light = |half: u32| {
            let above_min = ((2 * half - 1) * span).div_ceil(2 * halves);
            range.min + above_min as u16
        };

        self.bytes.extend([LOAD, value]);
        let [empty, half, full] = BAR_CELLS;
        for cell in 0..u32::from(cells) {
            let half_full = Level {
                from: least_to_light(2 * cell + 1),
                character: half,
            };
            let quite_full = Level {
                from: least_to_light(2 * cell + 2),
                character: full,
            };
            self.gauge(empty, &[half_full, quite_full]);
        }
    }

    /// It empties from its tip, and its last cell goes when the battery is low.
    fn battery(&mut self, cells: u8) {
        let [tip, end] = BATTERY_ENDS;
        let [empty, full] = BATTERY_CELLS;
        self.text(&tip.to_string());
        self.load(&Source::Battery);
        for cell in (0..u16::from(cells)).rev() {
            let level = Level {
                from: LOW_CHARGE + cell * GAUGED_CHARGE / u16::from(cells),
                character: full,
            };
            self.gauge(empty, &[level]);
        }
        self.text(&end.to_string());
    }

    fn date(&mut self, format: &str) {
        for piece in date::pieces(format) {
            self.date_piece(piece);
        }
    }

    fn date_piece(&mut self, piece: Piece) {
        match piece {
            Piece::Year => self.number(&Source::Year, 4, true),
            Piece::ShortYear => self.number(&Source::Year, 2, true),
            Piece::Month { zeros } => self.number(&Source::Month, 2, zeros),
            Piece::Day { zeros } => self.number(&Source::Day, 2, zeros),
            Piece::Hour => self.number(&Source::Hour, 2, true),
            Piece::Minute => self.number(&Source::Minute, 2, true),
            Piece::Second => {
                self.bytes.extend([LOAD, SECOND]);
                self.digits(2, true);
            }
            Piece::MonthName => {
                self.load(&Source::Month);
                self.add(1_u16.wrapping_neg());
                self.choice(Source::Month.words());
            }
            Piece::ClockHour => {
                self.load(&Source::Hour);
                self.add(11);
                self.with_word(REMAINDER, 12);
                self.add(1);
                self.digits(2, false);
            }
            Piece::HalfOfTheDay => {
                self.load(&Source::Hour);
                self.divide(12);
                self.choice(&HALVES_OF_THE_DAY);
            }
            Piece::Character(character) => self.text(&character.to_string()),
        }
    }

    fn number(&mut self, source: &Source, digits: u8, zeros: bool) {
        self.load(source);
        self.digits(digits, zeros);
    }

    fn load(&mut self, source: &Source) {
        let value = values::number(self.design, source);
        self.bytes.extend([LOAD, value]);
    }

    fn add(&mut self, addend: u16) {
        if addend != 0 {
            self.with_word(ADD, addend);
        }
    }

    fn divide(&mut self, divisor: u16) {
        if divisor != 1 {
            self.with_word(DIVIDE, divisor);
        }
    }

    fn with_word(&mut self, instruction: u8, word: u16) {
        self.bytes.push(instruction);
        self.bytes.extend(word.to_le_bytes());
    }

    fn digits(&mut self, count: u8, zeros: bool) {
        self.bytes.extend([DIGITS, count]);
        self.text(if zeros { "0" } else { " " });
    }

    fn choice(&mut self, words: &[impl AsRef<str>]) {
        let lengths = words.iter().map(|word| word.as_ref().chars().count());
        let width = lengths.max().unwrap_or(0);
        self.bytes.extend([CHOICE, width as u8, words.len() as u8]);
        for word in words {
            self.text(&format!("{:width$}", word.as_ref()));
        }
    }

    fn gauge(&mut self, lowest: char, levels: &[Level]) {
        self.bytes.push(GAUGE);
        self.text(&lowest.to_string());
        self.bytes.push(levels.len() as u8);
        for level in levels {
            self.bytes.extend(level.from.to_le_bytes());
            self.text(&level.character.to_string());
        }
    }

    /// [`Design::check`] sees that the font has every character that a field can show.
    fn text(&mut self, text: &str) {
        let codes = field::codes(text, &self.design.font);
        self.bytes.extend(codes.unwrap_or_default());
    }
}
