//! A bench rig for a lone chip: it sends bytes with the sheet's timing and supplies the syncs.

use super::{Dot, Options, Pins, Upd6144};
use crate::signal::Warnings;
use crate::time::Time;

const STEP: Time = Time::from_ns(1000);
const VSYNC_LINES: u64 = 3;

pub struct Driver {
    pub chip: Upd6144,
    pub warnings: Warnings,
    now: Time,
}

impl Driver {
    pub fn new(options: Options) -> Self {
        let mut chip = Upd6144::new(options);
        chip.record_until(Time::NEVER);
        Self {
            chip,
            warnings: Warnings::default(),
            now: Time::ZERO,
        }
    }

    /// Sets `pins` to `level`, and waits.
    pub fn drive(&mut self, pins: Pins, level: bool, wait: Time) {
        let pins = if level {
            self.chip.pins | pins
        } else {
            self.chip.pins - pins
        };
        self.chip.set_pins(self.now, pins, &mut self.warnings);
        self.now += wait;
    }

    /// Sets every pin at a capture's own time. Its first levels are no edges.
    pub fn replay(&mut self, time: Time, pins: Pins, is_first: bool) {
        if is_first {
            (self.chip.times, self.chip.beam) = Default::default();
            self.chip.start_with(pins);
        }
        self.chip.set_pins(time, pins, &mut self.warnings);
        self.now = time;
    }

    /// Ends a replay, wherever it stopped.
    pub fn rest(&mut self) {
        self.now += Time::LINE;
        self.chip.record_until(Time::NEVER);
        self.drive(Pins::IDLE, true, Time::LINE);
    }

    /// Clocks a byte into the shift register, D7 first.
    pub fn shift(&mut self, byte: u8) {
        for bit in (0..8).rev() {
            self.drive(Pins::DATA, byte >> bit & 1 != 0, STEP);
            self.drive(Pins::CLK, true, STEP);
            self.drive(Pins::CLK, false, Time::ZERO);
        }
    }

    /// Strobes during an HSYNC, so that write synchronisation has nothing to wait for.
    pub fn strobe(&mut self) {
        self.drive(Pins::HSYNC, false, STEP);
        self.drive(Pins::STB, true, STEP);
        self.drive(Pins::STB, false, STEP * 3);
        self.drive(Pins::HSYNC, true, STEP);
    }

    /// Gives one strobe for each item, after shifting in its byte if it has one.
    pub fn send(&mut self, strobes: impl IntoIterator<Item = Option<u8>>) {
        for byte in strobes {
            byte.inspect(|&byte| self.shift(byte));
            self.strobe();
        }
    }

    /// Scans the field that follows the given number of VSYNCs, on the raster that the chip was made for.
    pub fn scan_field(&mut self, vsyncs: u64) -> Vec<Vec<Dot>> {
        let speed = if self.chip.options.double_speed { 2 } else { 1 };
        let (line, hsync) = (
            Time::LINE / speed,
            Time::from_ns(if speed == 2 { 4000 } else { 4700 }),
        );
        let lines = (Time::FIELD - Time::LINE * VSYNC_LINES).0.div_ceil(line.0);
        self.drive(Pins::HSYNC, false, Time::ZERO);
        // The syncs that went with the strobes made no raster. The chip measures a real one in the field before.
        self.chip.beam.start_over(((vsyncs % 64 + 62) % 64) as u8);
        let mut rows = Vec::new();
        for _ in 0..2 {
            self.drive(Pins::VSYNC, false, Time::LINE * VSYNC_LINES);
            self.drive(Pins::VSYNC, true, hsync);
            rows.clear();
            for _ in 0..lines {
                self.drive(Pins::HSYNC, true, line - hsync);
                self.drive(Pins::HSYNC, false, hsync);
                rows.push(self.chip.last_scan().dots.clone());
            }
        }
        self.drive(Pins::VSYNC, false, Time::LINE * VSYNC_LINES);
        self.drive(Pins::VSYNC, true, hsync);
        rows
    }
}
