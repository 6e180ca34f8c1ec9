//! Works the camcorder: starts it recording, and then holds one frame after another in front of it.

use super::board;
use super::options::Options;
use super::overlay::Overlay;
use crate::devices::deck::{Condition, Deck, Tape};
use crate::devices::remote::Key;
use crate::error::Result;
use crate::host::video::Cadence;
use crate::machine::parts::{footage, remote, speaker, tube};
use crate::machine::{Demand, Machine};
use crate::scene::design::player;
use crate::scene::design::source::Range;
use crate::scene::footage::{Frame, Take};
use crate::scene::{Changes, Scene};
use crate::time::Time;
use crate::video::Picture;
use crate::video::ntsc::Line;
use crate::video::sound::{SAMPLES_PER_LINE, Sound};
use crate::video::sources::{Footage, Programme, Still};
use crate::video::vhs::Field;
use jiff::ToSpan;
use std::sync::Arc;

/// The fields after power-on at which Record is pressed and let go, and at which the film starts. By then the deck is
/// recording, the design has turned to its page for that, and the monitor has locked.
const PRESS_FIELD: u64 = 34;
const RELEASE_FIELD: u64 = 40;
const START_FIELD: u64 = 72;
/// The camcorder's clock ticks so many times before the film starts.
const TICKS_BEFORE_START: i64 = 1;

/// One frame gives way to the next this many lines into a field, in vertical blanking. The monitor has finished the last
/// field by then, although it lags, and the camera has not started the new one.
const BOUNDARY_LINE: u64 = 10;

fn boundary_before(field: u64) -> Line {
    Line(Line::first_of(field).0 + BOUNDARY_LINE)
}

pub struct Camcorder {
    machine: Machine,
    cadence: Cadence,
}

impl Camcorder {
    /// Switches on a camcorder that is looking at the take's first picture, and runs it up to the film's start.
    pub fn roll(overlay: Overlay, options: &Options, take: &Take) -> Result<Self> {
        let mut design = overlay.design.clone();
        let power_on = design.date - TICKS_BEFORE_START.seconds();
        if Range::YEARS.contains(power_on.year() as u16) {
            design.date = power_on;
        }
        let changes = Changes {
            design: Some(Arc::new(design)),
            ..Changes::default()
        };
        let mut machine = Scene::build(&board::document(options, take.cadence), &changes)?.machine;
        machine.update(None, |deck: &mut Deck| {
            deck.exchange_tape(Arc::new(UnkeptTape))
        })?;
        footage::show(&mut machine, Programme::Still(take.picture.clone()))?;

        machine.run_until(Line::first_of(PRESS_FIELD).start());
        machine.set_demand(Demand::ALL);
        remote::set_key(&mut machine, Key::Record, true);
        machine.run_until(Line::first_of(RELEASE_FIELD).start());
        remote::set_key(&mut machine, Key::Record, false);
        machine.run_until(boundary_before(START_FIELD).start());

        if let Some(page) = player::shown_page(&machine) {
            overlay.check_title_on(page)?;
        }
        Ok(Self {
            machine,
            cadence: take.cadence,
        })
    }

    fn end_of_next_frame(&self) -> Line {
        boundary_before(self.machine.line().field() + self.cadence.fields())
    }

    /// A field is not a whole number of lines, so this varies.
    pub fn samples_in_next_frame(&self) -> usize {
        let lines = self.end_of_next_frame().0 - self.machine.line().0;
        lines as usize * SAMPLES_PER_LINE
    }

    /// Films one frame, and returns its sound as the last tape gives it back.
    pub fn film(&mut self, frame: Frame) -> Result<Vec<f32>> {
        let first_line = self.machine.line();
        let subject = Subject { frame, first_line };
        footage::show(&mut self.machine, Programme::Footage(Arc::new(subject)))?;
        self.machine.run_until(self.end_of_next_frame().start());
        speaker::sound_since(&self.machine, first_line)
    }

    /// The latest frame, as the last tape gives it back.
    pub fn picture(&self) -> Result<&Picture> {
        Ok(tube::find(&self.machine, None)?.picture())
    }

    /// What the parts have found wrong, such as a design's text that runs off the picture.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let warnings = self.machine.warnings();
        warnings.map(|(part, warning)| format!("{part}: {warning}"))
    }
}

/// What is in front of the camera for one frame.
struct Subject {
    frame: Frame,
    first_line: Line,
}

impl Footage for Subject {
    fn frame(&self, _: Time) -> Arc<Still> {
        self.frame.picture.clone()
    }

    fn sound(&self, line: Line) -> Option<Sound> {
        let (lines, _) = self.frame.sound.as_chunks();
        let index = line.0.checked_sub(self.first_line.0)?;
        lines.get(index as usize).copied()
    }
}

/// The film is taken from the deck's output while it records, so keeping the tape would only fill the disk.
struct UnkeptTape;

impl Tape for UnkeptTape {
    /// Eight hours, which is the longest cassette.
    fn length(&self) -> u32 {
        (Time::from_ms(8 * 3600 * 1000).0 / Time::FIELD.0) as u32
    }

    fn is_writable(&self) -> bool {
        true
    }

    fn read(&self, _: u32, _: &mut Field) -> Condition {
        Condition::Blank
    }

    fn write(&self, _: u32, _: &Field) -> Result<()> {
        Ok(())
    }
}
