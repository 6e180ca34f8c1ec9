//! The NEC µPD6144 on-screen display, by its pins. `examples/upd6144.rs` draws a word with it.
//!
//! Give it each change of a pin in time order, your raster's syncs among them. Each fall of HSYNC finishes a [`Scan`].

use super::{Warning, listed, time_from};
use crate::chips::upd6144::{self as chip, Assumed, Font, Pins};
use crate::signal::Warnings;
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
pub struct Scan<'a>(&'a chip::Scan);

impl Scan<'_> {
    /// Counted from the first after VSYNC. `None` during VSYNC.
    pub fn line(&self) -> Option<usize> {
        self.0.y
    }

    /// For each oscillator period from HSYNC's rise: V_R, V_G and V_B, and then V_BLK, which says that they replace the picture.
    pub fn dots(&self) -> impl ExactSizeIterator<Item = [bool; 4]> {
        self.0.dots.iter().map(|dot| {
            [
                chip::Dot::V_R,
                chip::Dot::V_G,
                chip::Dot::V_B,
                chip::Dot::V_BLK,
            ]
            .map(|pin| dot.contains(pin))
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
    /// At power-on, with Overscan's own font. Like the real one, it ignores all else until a format reset (`0xFD`).
    pub fn new(
        Options {
            oscillator_hz,
            double_speed,
            mask_pulse,
        }: Options,
    ) -> Self {
        let (oscillator, font, assumed) = (
            Clock::from_hz(oscillator_hz.get()),
            Font::built_in(),
            Assumed::default(),
        );
        let mut chip = chip::Upd6144::new(chip::Options {
            oscillator,
            double_speed,
            mask_pulse,
            font,
            assumed,
        });
        chip.record_until(Time::NEVER);
        Self {
            chip,
            now: Time::ZERO,
            warnings: Warnings::default(),
        }
    }

    /// Replaces the character ROM. A glyph is nine rows of six dots, with bit 0 on the left. The last is never shown.
    pub fn set_font(&mut self, glyphs: &[[u8; 9]; 64]) {
        let mut font = Font::default();
        (0..)
            .zip(glyphs)
            .for_each(|(code, rows)| font.set_dots(code, rows.map(|row| row & 0x3F)));
        self.chip.set_font(Arc::new(font));
    }

    /// `now` is the time since power-on. One that is before the last counts as the last.
    pub fn set_pin(&mut self, now: Duration, pin: Pin, is_high: bool) {
        let mut pins = self.chip.pins();
        pins.set(
            [
                Pins::DATA,
                Pins::CLK,
                Pins::STB,
                Pins::HSYNC,
                Pins::VSYNC,
                Pins::HOLD,
            ][pin as usize],
            is_high,
        );
        self.now = time_from(now, self.now);
        self.chip.set_pins(self.now, pins, &mut self.warnings);
    }

    /// The one that the last fall of HSYNC finished.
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
