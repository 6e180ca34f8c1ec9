//! The mechanism: what the tape is doing, and where it is. It moves once a field.

use super::reels::Reels;
use super::timecode::TimeCode;

/// The fields that it takes to draw a cassette in.
const LOADING_FIELDS: u32 = 90;
/// The fields that it takes to wrap the tape round the heads, or to unwrap it.
const THREADING_FIELDS: u32 = 60;
/// An eject takes as long as threading. The cassette is on its way out for this many fields at the end.
const LIFTING_FIELDS: u32 = 30;
/// The fields that a change of mode takes with the heads already spinning. They also give a camera time to have a
/// picture ready.
const CHANGING_FIELDS: u32 = 12;
/// Winding goes at this many times normal speed.
const WINDING_PACE: f64 = 20.0;
/// The end is near within a tenth of the tape, or within this many fields if that is less.
const NEAR_END_FIELDS: f64 = 3600.0;

/// The control with which a search was asked for. They differ only in the status that they show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dial {
    Jog,
    Variable,
    Shuttle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Stop,
    Play,
    Record,
    /// Winding forwards, with no picture.
    FastForward,
    /// Winding backwards, with no picture.
    Rewind,
    /// Moving with a picture, at `pace` times normal speed.
    Search {
        dial: Dial,
        pace: f64,
    },
    /// Winding to a position.
    Cue {
        target: f64,
    },
    /// Showing a still picture at the position that was cued.
    Cued,
    Eject,
}

/// What the mechanism's moving parts are doing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    /// Nothing moves, except perhaps the head drum.
    Resting,
    /// The carriage draws the cassette in, and lowers it on to the reel tables.
    Loading,
    /// Two guides pull the tape out of the cassette, and wrap it round the drum.
    Threading,
    /// The cam that works the brakes and the pinch roller turns to its next position.
    Shifting,
    /// The capstan drives the tape at this many times normal speed, or holds it still.
    Running {
        pace: f32,
    },
    /// The reels drive the tape at this many times normal speed.
    Winding {
        pace: f32,
    },
    Unthreading,
    /// The carriage lifts the cassette, and pushes it out.
    Ejecting,
}

impl Activity {
    /// The activity in a word, for the inspector.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Resting => "resting",
            Self::Loading => "loading",
            Self::Threading => "threading",
            Self::Shifting => "shifting",
            Self::Running { .. } => "running",
            Self::Winding { .. } => "winding",
            Self::Unthreading => "unthreading",
            Self::Ejecting => "ejecting",
        }
    }
}

/// A change of mode that the mechanism is working on.
#[derive(Clone, Copy, Debug)]
struct Change {
    mode: Mode,
    fields_left: u32,
}

#[derive(Clone, Debug)]
pub struct Transport {
    pub mode: Mode,
    /// The fields from the start of the tape. The whole part is the number of the field at the heads.
    pub position: f64,
    /// The length of the cassette in fields, if there is one inside.
    pub length: Option<u32>,
    /// Whether the tape is round the spinning heads.
    pub standby: bool,
    change: Option<Change>,
    loading_fields_left: u32,
}

impl Transport {
    /// A transport that is ready to go, if it has a cassette.
    pub fn new(length: Option<u32>) -> Self {
        Self {
            mode: Mode::Stop,
            position: 0.0,
            length,
            standby: length.is_some(),
            change: None,
            loading_fields_left: 0,
        }
    }

    /// Starts to draw in a cassette that is wound to `position`.
    pub fn load(&mut self, length: u32, position: f64) {
        *self = Self {
            position,
            loading_fields_left: LOADING_FIELDS,
            standby: false,
            ..Self::new(Some(length))
        };
    }

    /// What the transport is doing, in a word, for reports.
    pub fn describe(&self) -> &'static str {
        if self.length.is_none() {
            return "empty";
        }
        if self.is_loading() {
            return "loading";
        }
        match self.mode {
            Mode::Stop => "stop",
            Mode::Play => "play",
            Mode::Record => "record",
            Mode::FastForward => "fast-forward",
            Mode::Rewind => "rewind",
            Mode::Search { pace: 0.0, .. } | Mode::Cued => "still",
            Mode::Search { .. } => "search",
            Mode::Cue { .. } => "cue",
            Mode::Eject => "eject",
        }
    }

    pub fn activity(&self) -> Activity {
        let Some(length) = self.length else {
            return Activity::Resting;
        };
        if self.is_loading() {
            return Activity::Loading;
        }
        let pace = self.motion(length.into()) as f32;
        match self.mode {
            Mode::Eject if self.cassette_depth() < 1.0 => Activity::Ejecting,
            Mode::Eject => Activity::Unthreading,
            Mode::Stop if !self.is_changing() => Activity::Resting,
            Mode::Stop if self.standby => Activity::Shifting,
            Mode::Stop => Activity::Threading,
            Mode::Play | Mode::Record | Mode::Search { .. } | Mode::Cued => {
                Activity::Running { pace }
            }
            Mode::FastForward | Mode::Rewind | Mode::Cue { .. } => Activity::Winding { pace },
        }
    }

    /// How far in the cassette is, from 0 where it sticks out of the slot to 1 where it is seated.
    pub fn cassette_depth(&self) -> f32 {
        if self.length.is_none() {
            return 0.0;
        }
        if self.is_loading() {
            return 1.0 - self.loading_fields_left as f32 / LOADING_FIELDS as f32;
        }
        match self.change {
            Some(change) if self.mode == Mode::Eject => {
                (change.fields_left as f32 / LIFTING_FIELDS as f32).min(1.0)
            }
            _ => 1.0,
        }
    }

    /// The reels of the cassette, if there is one inside.
    pub fn reels(&self) -> Option<Reels> {
        Some(Reels::at(self.position, self.length?.into()))
    }

    pub fn time_code(&self) -> TimeCode {
        TimeCode::of_frame(self.position as u32 / 2)
    }

    /// The tape that is left. With no cassette there is none.
    pub fn remaining(&self) -> TimeCode {
        let length = self.length.unwrap_or(0);
        TimeCode::of_frame(length.saturating_sub(self.position as u32) / 2)
    }

    fn is_loading(&self) -> bool {
        self.loading_fields_left > 0
    }

    /// Whether a cassette is all the way in.
    pub fn has_cassette(&self) -> bool {
        self.length.is_some() && !self.is_loading()
    }

    pub fn is_changing(&self) -> bool {
        self.change.is_some()
    }

    fn is_changing_to(&self, mode: Mode) -> bool {
        self.change.is_some_and(|change| change.mode == mode)
    }

    /// Whether the transport is recording, or is about to.
    pub fn wants_signal(&self) -> bool {
        self.mode == Mode::Record || self.is_changing_to(Mode::Record)
    }

    pub fn is_at_end(&self) -> bool {
        self.length
            .is_some_and(|length| self.position >= f64::from(length))
    }

    pub fn is_near_end(&self) -> bool {
        let Some(length) = self.length.map(f64::from) else {
            return false;
        };
        length - self.position < NEAR_END_FIELDS.min(length / 10.0)
    }

    /// How many times normal speed the tape is moving at, if the heads are reading it.
    pub fn pace(&self) -> Option<f64> {
        match self.mode {
            Mode::Play => Some(1.0),
            Mode::Search { pace, .. } => Some(pace),
            Mode::Cued => Some(0.0),
            _ => None,
        }
    }

    /// Asks for a mode. Most changes take some fields, during which the tape stands still.
    pub fn request(&mut self, mode: Mode) {
        if self.length.is_none() || self.mode == Mode::Eject {
            return;
        }
        let keeps_reading =
            self.pace().is_some() && matches!(mode, Mode::Play | Mode::Search { .. });
        if mode == Mode::Eject {
            self.mode = Mode::Eject;
            self.standby = false;
            self.change = Some(Change {
                mode: Mode::Stop,
                fields_left: THREADING_FIELDS,
            });
        } else if mode == self.mode || mode == Mode::Stop || keeps_reading {
            self.mode = mode;
            self.change = None;
        } else if !self.is_changing_to(mode) {
            let fields_left = if self.standby {
                CHANGING_FIELDS
            } else {
                THREADING_FIELDS
            };
            self.mode = Mode::Stop;
            self.change = Some(Change { mode, fields_left });
        }
    }

    /// Moves the tape by whole frames, and shows a still picture there.
    pub fn step_frames(&mut self, frames: i32) {
        let Some(length) = self.length else { return };
        if self.is_loading() || self.mode == Mode::Eject {
            return;
        }
        self.request(Mode::Search {
            dial: Dial::Jog,
            pace: 0.0,
        });
        self.position = (self.position + 2.0 * f64::from(frames)).clamp(0.0, length.into());
    }

    /// Moves on to the start of `field`.
    pub fn step(&mut self, field: u64) {
        let Some(length) = self.length.map(f64::from) else {
            return;
        };
        let motion = self.motion(length);
        self.position = (self.position + motion).clamp(0.0, length);

        self.loading_fields_left = self.loading_fields_left.saturating_sub(1);
        if !self.is_loading() {
            self.step_change(field);
        }
        if matches!(self.mode, Mode::Play | Mode::Record) {
            self.lock_to_frame(field);
        }
        self.stop_on_arrival(motion, length);
    }

    /// How many fields of tape pass the heads in one field of time.
    fn motion(&self, length: f64) -> f64 {
        match self.mode {
            Mode::Stop | Mode::Cued | Mode::Eject => 0.0,
            Mode::Play | Mode::Record => 1.0,
            Mode::FastForward => WINDING_PACE,
            Mode::Rewind => -WINDING_PACE,
            Mode::Search { pace, .. } => pace,
            Mode::Cue { target } => {
                let distance = target.min(length) - self.position;
                distance.clamp(-WINDING_PACE, WINDING_PACE)
            }
        }
    }

    /// Whether the field at the heads and the signal's are both first fields of their frames, or both second.
    fn is_in_frame_with(&self, field: u64) -> bool {
        self.position as u64 % 2 == field % 2
    }

    fn step_change(&mut self, field: u64) {
        let Some(change) = &mut self.change else {
            return;
        };
        change.fields_left = change.fields_left.saturating_sub(1);
        let Change { mode, fields_left } = *change;
        // Recording starts where first fields will go on even places.
        let must_wait = mode == Mode::Record && !self.is_in_frame_with(field);
        if fields_left > 0 || must_wait {
            return;
        }
        if self.mode == Mode::Eject {
            self.length = None;
        }
        self.mode = mode;
        self.standby = self.length.is_some();
        self.change = None;
    }

    /// The servo locks the tape's frames to the signal's.
    fn lock_to_frame(&mut self, field: u64) {
        let mut place = self.position as u64;
        if !self.is_in_frame_with(field) {
            place = place.saturating_sub(1);
        }
        self.position = place as f64;
    }

    /// Ends a cue at its target, and any other motion at the end of the tape.
    fn stop_on_arrival(&mut self, motion: f64, length: f64) {
        let has_hit_start = motion < 0.0 && self.position == 0.0;
        let has_hit_end = motion > 0.0 && self.position == length;
        match self.mode {
            Mode::Cue { target } if (target.min(length) - self.position).abs() < 0.01 => {
                self.mode = Mode::Cued;
            }
            Mode::Play | Mode::Record if self.position >= length => self.mode = Mode::Stop,
            Mode::FastForward | Mode::Rewind | Mode::Search { .. }
                if has_hit_start || has_hit_end =>
            {
                self.mode = Mode::Stop;
            }
            _ => {}
        }
    }
}
