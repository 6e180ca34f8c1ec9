//! What the chip has been told, for a debugger. Nothing here changes what it does.

use super::page::{COLUMNS, LINES};
use super::{Command, Upd6144};
use crate::signal::Site;
use crate::time::Time;
use std::collections::VecDeque;

const KEPT_STROBES: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub struct Strobe {
    pub time: Time,
    pub byte: u8,
    /// `None` if it is unassigned, or was ignored.
    pub command: Option<Command>,
    /// The line and column that a character went to.
    pub cell: Option<[u8; 2]>,
    /// A chip cannot know it, so the board fills it in.
    pub site: Site,
}

#[derive(Clone, Debug, Default)]
pub(super) struct History {
    strobes: VecDeque<Strobe>,
    /// How many of the latest have no site yet.
    unblamed: usize,
    writers: [[Option<Strobe>; COLUMNS]; LINES],
}

impl History {
    pub fn record(&mut self, strobe: Strobe) {
        if self.strobes.len() == KEPT_STROBES {
            self.strobes.pop_front();
        }
        self.strobes.push_back(strobe);
        self.unblamed = (self.unblamed + 1).min(KEPT_STROBES);
    }
}

impl Upd6144 {
    /// The latest, oldest first.
    pub fn strobes(&self) -> &VecDeque<Strobe> {
        &self.history.strobes
    }

    /// The strobe that last wrote a cell.
    pub fn writer(&self, line: usize, column: usize) -> Option<&Strobe> {
        self.history.writers[line][column].as_ref()
    }

    /// Gives each new strobe the site that `site_at` finds for its time.
    pub fn blame(&mut self, site_at: impl Fn(Time) -> Site) {
        let History {
            strobes,
            unblamed,
            writers,
        } = &mut self.history;
        for strobe in strobes.range_mut(strobes.len() - std::mem::take(unblamed)..) {
            strobe.site = site_at(strobe.time);
            if let Some([line, column]) = strobe.cell
                && let Some(line) = writers.get_mut(usize::from(line))
            {
                line[usize::from(column)] = Some(*strobe);
            }
        }
    }
}

impl std::fmt::Display for Strobe {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "${:02X} {}",
            self.byte,
            self.command
                .map_or("ignored".into(), |command| command.to_string())
        )?;
        self.cell
            .iter()
            .try_for_each(|[line, column]| write!(f, " at {line},{column}"))
    }
}
