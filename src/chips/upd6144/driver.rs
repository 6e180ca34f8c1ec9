//! A bench rig for a lone chip: it sends bytes with the sheet's timing and supplies the syncs.

use super::Upd6144;
use super::beam::{BLINK_FIELDS, Beam};
use super::options::Options;
use super::pins::Pins;
use super::timing::PinTimes;
use crate::signal::Dot;
use crate::signal::Warnings;
use crate::time::Time;

/// The time between the edges of a command.
const STEP: Time = Time::from_ns(1000);
const VSYNC_TIME: Time = Time(3 * Time::LINE.0);
const HSYNC_TIME: Time = Time::from_ns(4700);
/// The shortest HSYNC that the sheet allows.
const DOUBLE_SPEED_HSYNC_TIME: Time = Time::from_ns(4000);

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
        let mut levels = self.chip.pins;
        levels.set(pins, level);
        self.chip.set_pins(self.now, levels, &mut self.warnings);
        self.now += wait;
    }

    /// Sets every pin at a capture's own time. The capture's first levels do not count as edges.
    pub fn replay(&mut self, time: Time, pins: Pins, is_first: bool) {
        if is_first {
            self.chip.times = PinTimes::default();
            self.chip.beam = Beam::default();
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
            self.drive(Pins::DATA, (byte >> bit) & 1 != 0, STEP);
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
            if let Some(byte) = byte {
                self.shift(byte);
            }
            self.strobe();
        }
    }

    /// Scans the field that follows the given number of VSYNCs, on the raster that the chip was made for.
    pub fn scan_field(&mut self, vsyncs: u64) -> Vec<Vec<Dot>> {
        self.drive(Pins::HSYNC, false, Time::ZERO);
        // The syncs that went with the strobes made no raster, so the chip measures a real one in an extra field
        // first. Each of the two fields starts with a VSYNC, so the blink count starts two early.
        let blink_fields = u64::from(BLINK_FIELDS);
        let two_fields_earlier = (vsyncs % blink_fields + blink_fields - 2) % blink_fields;
        self.chip.beam.start_over(two_fields_earlier as u8);
        self.vsync();
        self.scan_lines();
        self.vsync();
        let rows = self.scan_lines();
        // The chip checks a field as it ends.
        self.vsync();
        rows
    }

    fn hsync_time(&self) -> Time {
        if self.chip.options.double_speed {
            DOUBLE_SPEED_HSYNC_TIME
        } else {
            HSYNC_TIME
        }
    }

    fn vsync(&mut self) {
        self.drive(Pins::VSYNC, false, VSYNC_TIME);
        self.drive(Pins::VSYNC, true, self.hsync_time());
    }

    /// Scans the lines between two VSYNCs, and returns their dots.
    fn scan_lines(&mut self) -> Vec<Vec<Dot>> {
        let line_time = Time::LINE / self.chip.options.vertical_scale() as u64;
        let lines = (Time::FIELD - VSYNC_TIME).0.div_ceil(line_time.0);
        let mut rows = Vec::new();
        for _ in 0..lines {
            self.drive(Pins::HSYNC, true, line_time - self.hsync_time());
            self.drive(Pins::HSYNC, false, self.hsync_time());
            rows.push(self.chip.last_scan().dots.clone());
        }
        rows
    }
}
