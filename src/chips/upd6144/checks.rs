//! Checks commands and fields against the data sheet. Nothing here changes what the chip does, except that it decides
//! which commands test mode lets through.

use super::Upd6144;
use super::beam::Raster;
use super::command::Command;
use super::options::RATED_HZ;
use super::page::{CELL_WIDTH, COLUMNS, LINES, TextLine};
use crate::signal::Warnings;
use crate::time::Time;

impl Upd6144 {
    /// Returns the command if the chip will obey it. `command` is `None` for an unassigned code.
    pub(super) fn admit(
        &self,
        command: Option<Command>,
        now: Time,
        warnings: &mut Warnings,
    ) -> Option<Command> {
        let byte = self.shift;
        let bank = u8::from(self.bank_1);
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
            // The sheet does not say what such a code does. Its two low bits are taken as the colour.
            Some(command) if self.checks_colours && !command.exists_with(&self.options) => {
                warnings.raise("osd-bad-command", now, || {
                    format!("${byte:02X} is not a command with the mask-pulse option, whose colours are 0 to 3")
                });
            }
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
            warnings.raise("osd-oscillator-stopped", now, || {
                "a field was scanned with the display on and the oscillator stopped; start it with $F1".into()
            });
            return;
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
        if let Some(raster) = self.beam.raster() {
            self.check_on_screen(raster, now, warnings);
        }
    }

    /// Warns of the first cell that has a lit dot beyond the raster.
    fn check_on_screen(&self, raster: Raster, now: Time, warnings: &mut Warnings) {
        for line in self.page.layout(&self.options) {
            for column in 0..COLUMNS {
                if self.is_beyond(raster, &line, column) {
                    warnings.raise("osd-off-screen", now, || {
                        format!(
                            "line {}, column {column} has dots beyond the raster of {} periods by {} lines",
                            line.index, raster.width, raster.height
                        )
                    });
                    return;
                }
            }
        }
    }

    fn is_beyond(&self, raster: Raster, line: &TextLine, column: usize) -> bool {
        let code = self.page.cells[line.index][column].code;
        let glyph = self.options.font.glyph(code, false);
        let Some(last_row) = glyph.iter().rposition(|&row| row != 0) else {
            return false;
        };
        let lit_columns = glyph.iter().fold(0, |all, row| all | row);
        let last_column = column * CELL_WIDTH + lit_columns.ilog2() as usize;
        let right = line.left + (last_column + 1) * line.half_dot_width;
        let bottom = line.top + (last_row + 1) * line.half_dot_height;
        right > raster.width || bottom > raster.height
    }
}
