//! What the chip has been told, for a debugger. Nothing here changes what the chip does.

use super::Upd6144;
use super::command::Command;
use super::page::{Address, COLUMNS, LINES};
use crate::signal::Site;
use crate::time::Time;
use std::collections::VecDeque;
use std::fmt;

const KEPT_STROBES: usize = 1024;

/// One rise of STB, and what came of it.
#[derive(Clone, Copy, Debug)]
pub struct Strobe {
    pub time: Time,
    pub byte: u8,
    /// `None` if the byte is unassigned, or was ignored.
    pub command: Option<Command>,
    /// The line and column that a character went to.
    pub cell: Option<Address>,
    /// Where the firmware was. A chip cannot know that, so the board fills it in.
    pub site: Site,
}

#[derive(Clone, Debug, Default)]
pub(super) struct History {
    strobes: VecDeque<Strobe>,
    /// How many of the latest strobes have no site yet.
    without_site: usize,
    /// The strobe that last wrote each cell.
    writers: [[Option<Strobe>; COLUMNS]; LINES],
}

impl History {
    pub fn record(&mut self, strobe: Strobe) {
        if self.strobes.len() == KEPT_STROBES {
            self.strobes.pop_front();
        }
        self.strobes.push_back(strobe);
        self.without_site = (self.without_site + 1).min(KEPT_STROBES);
    }
}

impl Upd6144 {
    /// The latest strobes, oldest first.
    pub fn strobes(&self) -> &VecDeque<Strobe> {
        &self.history.strobes
    }

    /// The strobe that last wrote a cell.
    pub fn writer(&self, line: usize, column: usize) -> Option<&Strobe> {
        self.history.writers[line][column].as_ref()
    }

    /// Gives each new strobe the site that `site_at` finds for its time.
    pub fn attribute_strobes(&mut self, site_at: impl Fn(Time) -> Site) {
        let history = &mut self.history;
        let first_new = history.strobes.len() - history.without_site;
        history.without_site = 0;
        for strobe in history.strobes.range_mut(first_new..) {
            strobe.site = site_at(strobe.time);
            if let Some(Address { line, column }) = strobe.cell
                && let Some(line) = history.writers.get_mut(usize::from(line))
            {
                line[usize::from(column)] = Some(*strobe);
            }
        }
    }
}

impl fmt::Display for Strobe {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.command {
            Some(command) => write!(f, "${:02X} {command}", self.byte)?,
            None => write!(f, "${:02X} ignored", self.byte)?,
        }
        if let Some(Address { line, column }) = self.cell {
            write!(f, " at {line},{column}")?;
        }
        Ok(())
    }
}
