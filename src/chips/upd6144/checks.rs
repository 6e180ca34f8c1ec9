//! Holds the firmware to the data sheet. Nothing here changes what the chip does, except that it decides which
//! commands test mode lets through.

use super::command::Command;
use super::page::{CELL_WIDTH, LINES};
use super::{Pins, RATED_HZ, Upd6144};
use crate::signal::{Code, Warnings};
use crate::time::Time;

#[derive(Clone, Copy, Debug)]
enum Event {
    DataChange,
    ClkRise,
    ClkFall,
    StbRise,
    StbFall,
    HsyncFall,
    HsyncRise,
    VsyncFall,
    VsyncRise,
}

use Event::*;

/// The sheet's minimum times, in nanoseconds, from one event to another.
const MINIMUMS: [(Event, Event, u64, Code, &str); 10] = [
    (
        DataChange,
        ClkRise,
        200,
        "osd-setup-time",
        "DATA was steady before CLK rose for",
    ),
    (
        ClkRise,
        DataChange,
        200,
        "osd-hold-time",
        "DATA was held after CLK rose for",
    ),
    (ClkFall, ClkRise, 700, "osd-clock-width", "CLK was low for"),
    (ClkRise, ClkFall, 700, "osd-clock-width", "CLK was high for"),
    (
        ClkRise,
        ClkRise,
        1600,
        "osd-clock-cycle",
        "a cycle of CLK took",
    ),
    (
        ClkRise,
        StbRise,
        400,
        "osd-clock-to-strobe",
        "STB rose after the last clock by",
    ),
    (
        StbRise,
        StbFall,
        1000,
        "osd-strobe-width",
        "STB was high for",
    ),
    (
        StbRise,
        ClkRise,
        4000,
        "osd-strobe-to-clock",
        "CLK rose after the strobe by",
    ),
    (
        HsyncFall,
        HsyncRise,
        4000,
        "osd-sync-width",
        "HSYNC was low for",
    ),
    (
        VsyncFall,
        VsyncRise,
        4000,
        "osd-sync-width",
        "VSYNC was low for",
    ),
];

/// When each pin last moved.
#[derive(Clone, Debug, Default)]
pub(super) struct PinTimes {
    last: [Option<Time>; 9],
    clocks_since_strobe: u8,
}

impl PinTimes {
    pub fn check(&mut self, now: Time, rose: Pins, fell: Pins, warnings: &mut Warnings) {
        // Each call is compiled for its own event. Those at one instant count in this order, so DATA written together
        // with CLK has no set-up time.
        macro_rules! record {
            ($($event:ident: $edges:expr, $pin:ident;)+) => { $(if $edges.contains(Pins::$pin) { self.record($event, now, warnings) })+ };
        }
        record! {
            DataChange: rose | fell, DATA;
            ClkRise: rose, CLK;
            ClkFall: fell, CLK;
            StbRise: rose, STB;
            StbFall: fell, STB;
            HsyncFall: fell, HSYNC;
            HsyncRise: rose, HSYNC;
            VsyncFall: fell, VSYNC;
            VsyncRise: rose, VSYNC;
        }
    }

    #[inline(always)]
    fn record(&mut self, event: Event, now: Time, warnings: &mut Warnings) {
        for &(from, to, minimum_ns, code, what) in &MINIMUMS {
            if to as usize == event as usize
                && let Some(then) = self.last[from as usize]
                && now.since(then) < Time::from_ns(minimum_ns)
            {
                let ns = now.since(then).as_ns();
                warnings.raise(code, now, || {
                    format!("{what} {ns} ns; the sheet asks for at least {minimum_ns} ns")
                });
            }
        }
        self.last[event as usize] = Some(now);
        match event {
            ClkRise => self.clocks_since_strobe = self.clocks_since_strobe.saturating_add(1),
            StbRise => {
                if let clocks @ 1..=7 = std::mem::take(&mut self.clocks_since_strobe) {
                    warnings.raise("osd-bit-count", now, || {
                        format!("a strobe came after {clocks} clocks; a command has 8")
                    });
                }
            }
            _ => {}
        }
    }
}

impl Upd6144 {
    /// The command, if the chip will obey it.
    pub(super) fn admit(
        &self,
        command: Option<Command>,
        now: Time,
        warnings: &mut Warnings,
    ) -> Option<Command> {
        let (byte, bank) = (self.shift, u8::from(self.bank_1));
        match command {
            Some(Command::Format { .. } | Command::TestMode { enter: false }) => {}
            _ if self.page.test_mode => {
                warnings.raise("osd-no-format-reset", now, || {
                    format!(
                        "${byte:02X} was ignored, because the chip is in test mode; send a format reset ($FD) first"
                    )
                });
                return None;
            }
            None => warnings.raise("osd-bad-command", now, || {
                format!("${byte:02X} is not a command in bank {bank}")
            }),
            Some(Command::LineAddress(line) | Command::Size { line, .. })
                if usize::from(line) >= LINES =>
            {
                warnings.raise("osd-bad-command", now, || {
                    format!("${byte:02X} names line {line}; the lines are 0 to 5")
                });
            }
            Some(_) => {}
        }
        command
    }

    /// Checks the field that is ending.
    pub(super) fn check_field(&self, now: Time, warnings: &mut Warnings) {
        if !self.page.is_shown() {
            return;
        }
        if !self.page.oscillator_runs {
            return warnings.raise("osd-oscillator-stopped", now, || {
                "a field was scanned with the display on and the oscillator stopped; start it with $F1".into()
            });
        }
        let hz = self.options.oscillator.hz();
        if !RATED_HZ.contains(&(hz as u32)) {
            warnings.raise("osd-oscillator-range", now, || {
                format!("the oscillator runs at {hz} Hz; the sheet allows 4 to 7 MHz")
            });
        }
        if self.page.h == 0 {
            warnings.raise("osd-horizontal-zero", now, || {
                "the display is on with a horizontal position of 0, which the sheet forbids; use 1 to 31".into()
            });
        }
        if let Some((width, height)) = self.beam.raster()
            && let Some((line, column)) = self.first_cell_beyond(width, height)
        {
            warnings.raise("osd-off-screen", now, || {
                format!("line {line}, column {column} has dots beyond the raster of {width} periods by {height} lines")
            });
        }
    }

    fn first_cell_beyond(&self, width: usize, height: usize) -> Option<(usize, usize)> {
        self.page.layout(&self.options).find_map(|line| {
            let column =
                self.page.cells[line.index]
                    .iter()
                    .enumerate()
                    .position(|(column, cell)| {
                        let glyph = self.options.font.glyph(cell.code, false);
                        let Some(last_row) = glyph.iter().rposition(|&row| row != 0) else {
                            return false;
                        };
                        let right = column * CELL_WIDTH
                            + glyph.iter().fold(0, |all, row| all | row).ilog2() as usize
                            + 1;
                        line.left + right * line.half_dot_width > width
                            || line.top + (last_row + 1) * line.half_dot_height > height
                    });
            column.map(|column| (line.index, column))
        })
    }
}
