//! What a stage of the video chain is, and what it is given for each line.

use super::signals::Signal;
use crate::machine::bus::Bus;
use crate::machine::chip::Logic;
use crate::machine::schedule::Phase;
use crate::machine::wire::Socket;
use crate::signal::Edge;
use crate::video::ntsc::Line;
use std::any::Any;
use std::ops::Range;

/// What is wanted besides sync, which is always made. Firmware cannot tell the difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Demand {
    pub pictures: bool,
    pub sound: bool,
}

impl Demand {
    pub const ALL: Self = Self {
        pictures: true,
        sound: true,
    };

    /// Everything that either demand wants.
    pub fn with(self, other: Self) -> Self {
        Self {
            pictures: self.pictures || other.pictures,
            sound: self.sound || other.sound,
        }
    }
}

/// One of a stage's video inputs.
#[derive(Clone, Copy)]
pub struct Input {
    pub name: &'static str,
    pub kind: &'static str,
    pub is_optional: bool,
}

impl Input {
    pub const fn required<S: Signal>(name: &'static str) -> Self {
        Self {
            name,
            kind: S::KIND,
            is_optional: false,
        }
    }

    pub const fn optional<S: Signal>(name: &'static str) -> Self {
        Self {
            is_optional: true,
            ..Self::required::<S>(name)
        }
    }
}

/// Which of its inputs a stage needs in a line.
pub enum Reads {
    Inputs(Range<usize>),
    /// The stage's output is this input unchanged, so the stage need not run. If nothing is linked
    /// to that input, the stage runs with no input.
    PassThrough(usize),
}

/// A chip in the video chain.
pub trait Stage: Logic {
    type Output: Signal;
    const VIDEO_INPUTS: &[Input];
    /// If the stage is an end of the chain, the phase in which it pulls.
    const PULLS_IN: Option<Phase> = None;
    /// For a stage whose state can depend on the picture, as a recording deck's does: says whether
    /// it does now. The stage is then pulled, and pictures and sound are made though nobody watches.
    const NEEDS_PICTURE: Option<fn(&Self) -> bool> = None;
    /// For a stage that switches between inputs: says which it needs in this line. Any other stage
    /// needs them all.
    const SWITCH: Option<fn(&Self) -> Reads> = None;

    /// Makes one line. `out` still holds the output of the last line that the stage ran.
    fn run(&mut self, context: Context, out: &mut Self::Output);
}

/// A stage's latest output.
pub(super) struct Output {
    pub signal: Box<dyn Any + Send + Sync>,
    /// The stage whose `signal` is the output: this one, unless it is passing an input through.
    pub holder: usize,
    /// The line that the output belongs to.
    pub line: Option<Line>,
}

/// What a stage is given for one line.
pub struct Context<'a> {
    pub line: Line,
    pub demand: Demand,
    /// For each input, the index in `outputs` of the stage that feeds it.
    pub(super) feeders: &'a [Option<usize>],
    pub(super) outputs: &'a [Output],
    pub(super) bus: &'a mut Bus,
    pub(super) socket: Socket,
}

impl<'a> Context<'a> {
    /// The signal at an input, if the input is linked and takes that kind of signal.
    pub fn optional_input<S: Signal>(&self, input: usize) -> Option<&'a S> {
        let feeder = (*self.feeders.get(input)?)?;
        let holder = self.outputs[feeder].holder;
        self.outputs[holder].signal.downcast_ref()
    }

    pub fn input<S: Signal>(&self, input: usize) -> &'a S {
        self.optional_input(input)
            .expect("the builder checks each link's kind, and that none is missing")
    }

    /// Sets one of the stage's output pins.
    pub fn drive(&mut self, bit: u8, edge: Edge) {
        self.bus.drive_pin(self.socket, bit, edge);
    }
}
