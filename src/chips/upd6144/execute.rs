//! The serial interface: bits are clocked into a shift register, and a strobe carries out the command there.

use super::Upd6144;
use super::command::Command;
use super::history::Strobe;
use super::page::{Address, Cell, LINES};
use super::pins::Pins;
use crate::signal::{IS_CHECKED, Site, Warnings};
use crate::time::Time;

/// A character write that waits for HSYNC. Its code is whatever the shift register holds by then.
#[derive(Clone, Copy, Debug)]
pub(super) struct PendingWrite {
    address: Address,
    attribute: Cell,
}

impl Upd6144 {
    /// Shifts in the level of DATA, at a rise of CLK.
    pub(super) fn clock_in(&mut self, now: Time, warnings: &mut Warnings) {
        if self.pending_write.is_some() {
            warnings.raise("osd-write-sync", now, || {
                "CLK rose while a character was waiting for HSYNC, which corrupts it; with D_SYNC and the display on, \
                 an HSYNC must pass between a character's strobe and the next clock"
                    .into()
            });
        }
        let bit = u8::from(self.pins.contains(Pins::DATA));
        self.shift = if self.options.assumed.msb_first {
            (self.shift << 1) | bit
        } else {
            (self.shift >> 1) | (bit << 7)
        };
    }

    /// Obeys the shift register, at a rise of STB. The register keeps its byte, so a bare strobe repeats the command.
    pub(super) fn strobe(&mut self, now: Time, warnings: &mut Warnings) {
        if self.pending_write.is_some() {
            warnings.raise("osd-write-sync", now, || {
                "STB rose while a character was waiting for HSYNC, which can lose it; with D_SYNC and the display on, \
                 an HSYNC must pass between a character's strobe and the next strobe"
                    .into()
            });
        }
        let decoded = Command::decode(self.bank_1, self.shift);
        let command = self.admit(decoded, now, warnings);
        if IS_CHECKED {
            self.record_strobe(command, now);
        }
        if let Some(command) = command {
            self.execute(command);
        }
    }

    /// Moves on to the next cell if the strobe carried a character, at a fall of STB.
    pub(super) fn end_strobe(&mut self) {
        if self.increment_due {
            self.increment_due = false;
            self.address = self.address.next();
        }
    }

    /// Stores the character that is waiting for HSYNC, if there is one.
    pub(super) fn finish_pending_write(&mut self) {
        if let Some(write) = self.pending_write.take() {
            self.store(write.address, write.attribute);
        }
    }

    fn record_strobe(&mut self, command: Option<Command>, time: Time) {
        let cell = match command {
            Some(Command::Character(_)) => Some(self.address),
            _ => None,
        };
        self.history.record(Strobe {
            time,
            byte: self.shift,
            command,
            cell,
            site: Site::default(),
        });
    }

    fn execute(&mut self, command: Command) {
        match command {
            Command::Character(_) => self.write_character(),
            Command::Attribute { blink, colour } => {
                self.attribute.colour = colour & self.options.colour_mask();
                self.attribute.blink = blink;
            }
            Command::LineAddress(line) => self.address.line = line,
            Command::ColumnAddress(column) => self.address.column = column,
            Command::Background { bs, colour } => {
                self.page.bs = bs;
                self.page.background_colour = colour & self.options.colour_mask();
            }
            Command::Display {
                d_sync,
                smoothing,
                on,
            } => {
                self.d_sync = d_sync;
                self.page.smoothing = smoothing;
                self.page.display_on = on;
            }
            Command::BlinkAndOscillator { bl, osc } => {
                let runs = osc == self.options.assumed.osc_one_runs;
                if self.page.oscillator_runs && !runs {
                    self.freeze_outputs();
                }
                self.page.bl = bl;
                self.page.oscillator_runs = runs;
            }
            Command::Format { bank_1, reset } => {
                self.bank_1 = bank_1;
                if reset {
                    self.page.test_mode = false;
                    self.page.sizes = [0; LINES];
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
            self.pending_write = Some(PendingWrite {
                address: self.address,
                attribute: self.attribute,
            });
        } else {
            self.disturb_scan();
            self.store(self.address, self.attribute);
        }
    }

    /// Puts the shift register's six low bits into video RAM. Lines 6 and 7 store nothing.
    fn store(&mut self, address: Address, attribute: Cell) {
        if let Some(line) = self.page.cells.get_mut(usize::from(address.line)) {
            line[usize::from(address.column)] = Cell {
                code: self.shift & 0x3F,
                ..attribute
            };
        }
    }
}
