//! The NEC µPD6144 on-screen display, by its pins. `examples/upd6144.rs` draws a word with it.
//!
//! Give it each change of a pin in time order, your raster's syncs among them. Each fall of HSYNC finishes a [`Scan`].

use super::{Warning, listed, time_from};
use crate::chips::upd6144::{self as chip, Assumed, Font, Pins};
use crate::signal::Warnings;
use crate::signal::{self, Dot};
use crate::time::{Clock, Time};
use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

/// What is fixed when the chip is made and soldered in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The sheet allows 4 to 7 MHz. The default is 7.
    pub oscillator_hz: NonZero<u32>,
    /// Every vertical count doubles, for a raster of 525 lines a field.
    pub double_speed: bool,
    /// The red output becomes a pulse that covers chosen text lines.
    pub mask_pulse: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            oscillator_hz: const { NonZero::new(7_000_000).unwrap() },
            double_speed: false,
            mask_pulse: false,
        }
    }
}

/// An input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pin {
    /// A command's bits, D7 first. It starts low, as do CLK and STB.
    Data,
    /// Its rise takes in a bit.
    Clk,
    /// Its rise carries out the command.
    Stb,
    /// Low during sync. It starts high, as do VSYNC and HOLD.
    Hsync,
    /// Low during sync.
    Vsync,
    /// Low stops the oscillator.
    Hold,
}

/// The outputs along one scan line.
#[derive(Clone, Copy, Debug)]
pub struct Scan<'a>(&'a signal::Scan);

impl Scan<'_> {
    /// The scan line's number, counted from the first after VSYNC. `None` during VSYNC.
    pub fn line(&self) -> Option<usize> {
        self.0.y
    }

    /// The levels of V_R, V_G, V_B and V_BLK, in that order, for each oscillator period from HSYNC's rise.
    ///
    /// V_BLK is high where the three colours replace the picture.
    pub fn dots(&self) -> impl ExactSizeIterator<Item = [bool; 4]> {
        self.0.dots.iter().map(|dot| {
            [
                dot.contains(Dot::V_R),
                dot.contains(Dot::V_G),
                dot.contains(Dot::V_B),
                dot.contains(Dot::V_BLK),
            ]
        })
    }
}

/// The chip. It is plain data, so a clone is a snapshot.
#[derive(Clone, Debug)]
pub struct Upd6144 {
    chip: chip::Upd6144,
    now: Time,
    warnings: Warnings,
}

impl Upd6144 {
    /// A chip at power-on, with Overscan's own font.
    ///
    /// Like the real chip, it starts in test mode and ignores other commands until a format reset (`0xFD`).
    pub fn new(options: Options) -> Self {
        let mut chip = chip::Upd6144::new(chip::Options {
            oscillator: Clock::from_hz(options.oscillator_hz.get()),
            double_speed: options.double_speed,
            mask_pulse: options.mask_pulse,
            font: Font::built_in(),
            assumed: Assumed::default(),
        });
        chip.record_until(Time::NEVER);
        Self {
            chip,
            now: Time::ZERO,
            warnings: Warnings::default(),
        }
    }

    /// Replaces the character ROM. A glyph is nine rows of six dots, with bit 0 on the left. The last glyph is never shown.
    pub fn set_font(&mut self, glyphs: &[[u8; 9]; 64]) {
        let mut font = Font::default();
        for (code, rows) in glyphs.iter().enumerate() {
            let six_dots_wide = rows.map(|row| row & 0x3F);
            font.set_dots(code as u8, six_dots_wide);
        }
        self.chip.set_font(Arc::new(font));
    }

    /// Changes a pin at `now`, the time since power-on. A time before the previous call's counts as that call's.
    pub fn set_pin(&mut self, now: Duration, pin: Pin, is_high: bool) {
        let changed = match pin {
            Pin::Data => Pins::DATA,
            Pin::Clk => Pins::CLK,
            Pin::Stb => Pins::STB,
            Pin::Hsync => Pins::HSYNC,
            Pin::Vsync => Pins::VSYNC,
            Pin::Hold => Pins::HOLD,
        };
        let mut pins = self.chip.pins();
        pins.set(changed, is_high);
        self.now = time_from(now, self.now);
        self.chip.set_pins(self.now, pins, &mut self.warnings);
    }

    /// The scan line that the last fall of HSYNC finished.
    pub fn scan(&self) -> Scan<'_> {
        Scan(self.chip.last_scan())
    }

    /// The six lines of sixteen characters, which are all spaces while the display is off.
    pub fn text(&self) -> [String; 6] {
        self.chip.text()
    }

    /// The rules of the data sheet that have been broken so far.
    pub fn warnings(&self) -> Vec<Warning> {
        listed(&self.warnings)
    }
}
