//! The NEC µPD6144 on-screen display: 6 lines of 16 characters, drawn in step with a television's syncs.
//!
//! ```text
//!            ┌─────────┐
//!   DATA ──▶ │         │──▶ V_R (or MP)
//!    CLK ──▶ │         │──▶ V_G
//!    STB ──▶ │ µPD6144 │──▶ V_B
//!  HSYNC ──▶o│         │──▶ V_BLK
//!  VSYNC ──▶o│         │
//!   HOLD ──▶o│         │◀─▶ OSC
//!            └─────────┘
//! ```
//!
//! [`Upd6144::set_pins`] is the only way in. The outputs come out a scan line at a time, as a [`Scan`].

mod assumed;
mod beam;
mod checks;
mod command;
mod driver;
mod font;
mod history;
mod page;
mod render;

pub use assumed::{Assumed, Background};
pub use beam::Scan;
pub use command::{COLOURS, Command};
pub use driver::Driver;
use font::CHARACTERS;
pub use font::{DISPLAY_OFF, Font};

pub use history::Strobe;
pub use page::{COLUMNS, Cell, LINES, Page};

use super::Inspection;
use crate::signal::{IS_CHECKED, Site, Warnings};
use crate::time::{Clock, Time};
use beam::Beam;
use bitflags::bitflags;
use checks::PinTimes;
use history::History;
use std::ops::RangeInclusive;
use std::sync::Arc;

bitflags! {
    /// The input pins that are high.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Pins: u8 {
        const DATA = 0x01;
        const CLK = 0x02;
        const STB = 0x04;
        const HSYNC = 0x08;
        const VSYNC = 0x10;
        const HOLD = 0x20;
    }

    /// The output pins that are high during one oscillator period.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Dot: u8 {
        const V_B = 0x01;
        const V_G = 0x02;
        /// With the mask-pulse option, this pin is MP.
        const V_R = 0x04;
        const V_BLK = 0x08;
    }
}

impl Pins {
    /// No sync, no hold and nothing being sent.
    pub const IDLE: Self = Self::HSYNC.union(Self::VSYNC).union(Self::HOLD);
}

/// What is fixed when the chip is made and soldered in.
#[derive(Clone, Debug)]
pub struct Options {
    pub oscillator: Clock,
    /// Mask option: every vertical count doubles, for a raster of 525 lines a field.
    pub double_speed: bool,
    /// Mask option: V_R becomes a pulse that covers chosen text lines.
    pub mask_pulse: bool,
    pub font: Arc<Font>,
    pub assumed: Assumed,
}

pub const RATED_HZ: RangeInclusive<u32> = 4_000_000..=7_000_000;

/// Those of the [`Options`] that a design chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Make {
    pub oscillator_hz: u32,
    pub double_speed: bool,
    pub mask_pulse: bool,
}

/// By their codes. With the mask-pulse option the colours are the board's, and these are the usual ones.
pub fn colour_names(mask_pulse: bool) -> &'static [&'static str] {
    if mask_pulse {
        &["black", "grey", "yellow", "white"]
    } else {
        &COLOURS
    }
}

impl Options {
    pub fn colour_names(&self) -> &'static [&'static str] {
        colour_names(self.mask_pulse)
    }

    pub fn colour_name(&self, colour: u8) -> &'static str {
        self.colour_names()[usize::from(colour) % self.colour_names().len()]
    }
}

/// Where a character goes in video RAM.
#[derive(Clone, Copy, Debug, Default)]
struct Address {
    line: u8,
    column: u8,
}

#[derive(Clone, Debug)]
pub struct Upd6144 {
    options: Options,
    pins: Pins,
    shift: u8,
    bank_1: bool,
    address: Address,
    /// The colour and blink that the next characters are given.
    attribute: Cell,
    /// The strobe now high carried a character, so its fall moves the address on.
    increment_due: bool,
    /// A character write that waits for HSYNC.
    waiting: Option<(Address, Cell)>,
    d_sync: bool,
    page: Page,
    beam: Beam,
    times: PinTimes,
    history: History,
}

impl Upd6144 {
    /// A chip at power-on: in test mode, with rubbish in its video RAM.
    pub fn new(options: Options) -> Self {
        Self {
            options,
            pins: Pins::IDLE,
            shift: 0,
            bank_1: false,
            address: Address::default(),
            attribute: Cell::default(),
            increment_due: false,
            waiting: None,
            d_sync: false,
            page: Page::at_power_on(),
            beam: Beam::default(),
            times: PinTimes::default(),
            history: History::default(),
        }
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// As if the chip had been made again with another character ROM.
    pub fn set_font(&mut self, font: Arc<Font>) {
        self.options.font = font;
    }

    /// Says where the pins stood as the power came on. That is no edge.
    pub fn start_with(&mut self, pins: Pins) {
        self.pins = pins;
    }

    pub fn pins(&self) -> Pins {
        self.pins
    }

    /// Whether CK_OUT has a clock on it.
    pub fn is_oscillating(&self) -> bool {
        self.page.oscillator_runs && self.pins.contains(Pins::HOLD)
    }

    pub fn is_in_bank_1(&self) -> bool {
        self.bank_1
    }

    pub fn page(&self) -> &Page {
        &self.page
    }

    pub fn is_shown(&self) -> bool {
        self.page.is_shown() && self.is_oscillating()
    }

    pub fn inspect(&self, out: &mut Inspection) {
        let (
            Self {
                page,
                address,
                attribute,
                ..
            },
            assumed,
        ) = (self, &self.options.assumed);
        let on_or_off = |is_on| if is_on { "on" } else { "off" };
        out.add(
            "Display",
            format!(
                "{}, smoothing {}, D_SYNC {}",
                on_or_off(page.display_on),
                on_or_off(page.smoothing),
                on_or_off(self.d_sync)
            ),
        )
        .add("Test mode", on_or_off(page.test_mode))
        .add(
            "Oscillator",
            format!(
                "{}, {} Hz",
                on_or_off(page.oscillator_runs),
                self.options.oscillator.hz()
            ),
        )
        .add("Position", format!("H {}, V {}", page.h, page.v))
        .add(
            "Background",
            format!(
                "{:?}, {}",
                assumed.backgrounds[usize::from(page.bs)],
                self.options.colour_name(page.background_colour)
            ),
        )
        .add(
            "Blink",
            format!(
                "lit for {} fields in 64",
                assumed.lit_fields[usize::from(page.bl)]
            ),
        )
        .add(
            "Address",
            format!("line {}, column {}", address.line, address.column),
        )
        .add(
            "Attribute",
            format!(
                "{}, blink {}",
                self.options.colour_name(attribute.colour),
                on_or_off(attribute.blink)
            ),
        )
        .register(
            "Shift register",
            self.shift,
            format!("bank {}", u8::from(self.bank_1)),
        );
        for (line, text) in self.text().iter().enumerate() {
            out.add(
                format!("Line {line}"),
                format!("|{text}| {}", page.describe_size(&self.options, line)),
            );
        }
    }

    /// The six text lines as they are displayed, whatever the phase of the blink.
    pub fn text(&self) -> [String; LINES] {
        let shown = self.is_shown();
        let character = |cell: &Cell| {
            if shown {
                self.options.font.character(cell.code)
            } else {
                ' '
            }
        };
        self.page
            .cells
            .each_ref()
            .map(|line| line.iter().map(character).collect())
    }

    /// Sets every input at once. Calls come in time order.
    pub fn set_pins(&mut self, now: Time, pins: Pins, warnings: &mut Warnings) {
        let (rose, fell) = (pins - self.pins, self.pins - pins);
        if IS_CHECKED {
            self.times.check(now, rose, fell, warnings);
        }
        if fell.contains(Pins::HSYNC) {
            self.end_scan(now);
        } else if rose.contains(Pins::STB) || (rose | fell).intersects(Pins::HOLD | Pins::VSYNC) {
            self.draw_until(now);
        }
        self.pins = pins;

        if fell.contains(Pins::VSYNC) {
            if IS_CHECKED {
                self.check_field(now, warnings);
            }
            self.beam.end_field();
        }
        if rose.contains(Pins::HSYNC) {
            self.start_scan(now);
        }
        if rose.contains(Pins::CLK) {
            self.clock_in(now, warnings);
        }
        if rose.contains(Pins::STB) {
            self.execute(now, warnings);
        }
        if fell.contains(Pins::STB) && std::mem::take(&mut self.increment_due) {
            self.increment_address();
        }
        if let Some((address, attribute)) = self.waiting.take_if(|_| !pins.contains(Pins::HSYNC)) {
            self.store(address, attribute);
        }
    }

    fn clock_in(&mut self, now: Time, warnings: &mut Warnings) {
        if self.waiting.is_some() {
            warnings.raise("osd-write-sync", now, || {
                "CLK rose while a character was waiting for HSYNC, which corrupts it; with D_SYNC and the display on, \
                 an HSYNC must pass between a character's strobe and the next clock"
                    .into()
            });
        }
        let bit = u8::from(self.pins.contains(Pins::DATA));
        self.shift = if self.options.assumed.msb_first {
            self.shift << 1 | bit
        } else {
            self.shift >> 1 | bit << 7
        };
    }

    /// Obeys the shift register. It keeps its byte, so a bare strobe repeats the command.
    fn execute(&mut self, now: Time, warnings: &mut Warnings) {
        let command = Command::decode(self.bank_1, self.shift);
        let command = self.admit(command, now, warnings);
        if IS_CHECKED {
            let cell = matches!(command, Some(Command::Character(_)))
                .then_some([self.address.line, self.address.column]);
            self.history.record(Strobe {
                time: now,
                byte: self.shift,
                command,
                cell,
                site: Site::default(),
            });
            warnings.ask_for_blame();
        }
        let Some(command) = command else { return };
        let Options {
            mask_pulse,
            assumed,
            ..
        } = self.options;
        let colours = if mask_pulse { 0b011 } else { 0b111 };
        match command {
            Command::Character(_) => self.write_character(),
            Command::Attribute { blink, colour } => {
                self.attribute = Cell {
                    code: 0,
                    colour: colour & colours,
                    blink,
                }
            }
            Command::LineAddress(line) => self.address.line = line,
            Command::ColumnAddress(column) => self.address.column = column,
            Command::Background { bs, colour } => {
                (self.page.bs, self.page.background_colour) = (bs, colour & colours)
            }
            Command::Display {
                d_sync,
                smoothing,
                on,
            } => {
                (self.d_sync, self.page.smoothing, self.page.display_on) = (d_sync, smoothing, on);
            }
            Command::BlinkAndOscillator { bl, osc } => {
                let runs = osc == assumed.osc_one_runs;
                if self.page.oscillator_runs && !runs {
                    self.freeze_outputs();
                }
                (self.page.bl, self.page.oscillator_runs) = (bl, runs);
            }
            Command::Format { bank_1, reset } => {
                self.bank_1 = bank_1;
                if reset {
                    (self.page.test_mode, self.page.sizes) = (false, [0; LINES]);
                }
            }
            Command::VerticalPosition(v) => self.page.v = v,
            Command::HorizontalPosition(h) => self.page.h = h,
            Command::Size { line, s } => {
                if let Some(size) = self.page.sizes.get_mut(usize::from(line)) {
                    *size = s;
                }
            }
            Command::TestMode { enter } => self.page.test_mode = enter,
        }
    }

    fn write_character(&mut self) {
        self.increment_due = true;
        if self.d_sync && self.page.display_on {
            self.waiting = Some((self.address, self.attribute));
        } else {
            self.disturb_scan();
            self.store(self.address, self.attribute);
        }
    }

    fn store(&mut self, address: Address, attribute: Cell) {
        if let Some(line) = self.page.cells.get_mut(usize::from(address.line)) {
            line[usize::from(address.column)] = Cell {
                code: self.shift & 0x3F,
                ..attribute
            };
        }
    }

    fn increment_address(&mut self) {
        let Address { line, column } = &mut self.address;
        *column = (*column + 1) % COLUMNS as u8;
        if *column == 0 {
            *line = if usize::from(*line) == LINES - 1 {
                0
            } else {
                (*line + 1) % 8
            };
        }
    }
}

#[cfg(test)]
mod tests;
