//! What the user chooses about a film.

use crate::error::Result;
use crate::scene::design::date;
use crate::scene::pictures::Fit;
use crate::video::vhs::Speed;
use jiff::civil::DateTime;
use std::ops::RangeInclusive;
use std::path::PathBuf;

#[derive(Clone, Debug)]
pub struct Options {
    /// The date and time of the first frame. With none, it is the design's own.
    pub date: Option<DateTime>,
    /// Whether the built-in design shows the date. A design from a file decides that for itself.
    pub shows_date: bool,
    /// Whether it shows the time above the date.
    pub shows_time: bool,
    /// A blank title is the same as none.
    pub title: String,
    pub design: Option<PathBuf>,
    pub speed: Speed,
    /// The camcorder's own tape is the first generation, and each further one is a copy of the last.
    pub generations: u8,
    /// How worn every generation's tape is, from 0 to 1.
    pub wear: f32,
    pub fit: Fit,
    /// Allows the film to replace a picture or a video that is not an earlier film.
    pub overwrite: bool,
}

impl Options {
    pub const GENERATIONS: RangeInclusive<u8> = 1..=10;

    /// Reads a date as the user typed it. One that has no time is shown without one.
    pub fn set_date(&mut self, text: &str) -> Result<()> {
        self.date = Some(date::parse(text)?);
        self.shows_time = text.trim().contains([' ', 'T']);
        Ok(())
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            date: None,
            shows_date: true,
            shows_time: true,
            title: String::new(),
            design: None,
            speed: Speed::Sp,
            generations: 1,
            wear: 0.0,
            fit: Fit::Fill,
            overwrite: false,
        }
    }
}
