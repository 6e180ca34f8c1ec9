//! The mechanism: what the tape is doing, and where it is. It moves once a field.

/// How long things take, in fields.
const LOADING: u32 = 90;
const THREADING: u32 = 60;
/// With the heads already spinning. It also gives a camera time to have a picture ready.
const CHANGING: u32 = 12;
/// Times normal speed.
const WINDING_PACE: f64 = 20.0;
/// The end is near within a tenth of the tape, or this many fields if that is less.
const NEAR_END: f64 = 3600.0;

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
    /// With no picture. `true` is forward.
    Wind(bool),
    /// With a picture, at this many times normal speed.
    Search(Dial, f64),
    /// Winding to a field.
    Cue(f64),
    Cued,
    Eject,
}

#[derive(Clone, Debug)]
pub struct Transport {
    pub mode: Mode,
    /// In fields from the start. A field's own number is the whole part.
    pub position: f64,
    /// The cassette's, in fields. `None` if there is none inside.
    pub length: Option<u32>,
    /// The tape is round the spinning heads.
    pub standby: bool,
    /// What it is changing to, and in how many fields.
    next: Option<(Mode, u32)>,
    loading: u32,
}

impl Transport {
    /// Ready to go, if it has a cassette.
    pub fn new(length: Option<u32>) -> Self {
        Self {
            mode: Mode::Stop,
            position: 0.0,
            length,
            standby: length.is_some(),
            next: None,
            loading: 0,
        }
    }

    pub fn load(&mut self, length: u32, position: f64) {
        *self = Self {
            position,
            loading: LOADING,
            standby: false,
            ..Self::new(Some(length))
        };
    }

    /// In a word, for reports.
    pub fn describe(&self) -> &'static str {
        match self.mode {
            _ if self.length.is_none() => "empty",
            _ if self.loading > 0 => "loading",
            Mode::Stop => "stop",
            Mode::Play => "play",
            Mode::Record => "record",
            Mode::Wind(true) => "fast-forward",
            Mode::Wind(false) => "rewind",
            Mode::Search(_, 0.0) | Mode::Cued => "still",
            Mode::Search(..) => "search",
            Mode::Cue(_) => "cue",
            Mode::Eject => "eject",
        }
    }

    pub fn has_cassette(&self) -> bool {
        self.length.is_some() && self.loading == 0
    }

    pub fn is_changing(&self) -> bool {
        self.next.is_some()
    }

    /// Whether it is recording, or is about to.
    pub fn wants_signal(&self) -> bool {
        self.mode == Mode::Record || matches!(self.next, Some((Mode::Record, _)))
    }

    pub fn is_at_end(&self) -> bool {
        self.left().is_some_and(|left| left <= 0.0)
    }

    pub fn is_near_end(&self) -> bool {
        self.left()
            .zip(self.length)
            .is_some_and(|(left, length)| left < NEAR_END.min(f64::from(length) / 10.0))
    }

    fn left(&self) -> Option<f64> {
        self.length.map(|length| f64::from(length) - self.position)
    }

    /// Times normal speed, if the heads are reading.
    pub fn pace(&self) -> Option<f64> {
        match self.mode {
            Mode::Play => Some(1.0),
            Mode::Search(_, pace) => Some(pace),
            Mode::Cued => Some(0.0),
            _ => None,
        }
    }

    pub fn request(&mut self, mode: Mode) {
        let keeps_reading = self.pace().is_some() && matches!(mode, Mode::Play | Mode::Search(..));
        match mode {
            _ if self.length.is_none() || self.mode == Mode::Eject => {}
            Mode::Eject => {
                (self.mode, self.standby, self.next) = (mode, false, Some((Mode::Stop, THREADING)))
            }
            _ if mode == self.mode || mode == Mode::Stop || keeps_reading => {
                (self.mode, self.next) = (mode, None)
            }
            _ if self.next.is_some_and(|next| next.0 == mode) => {}
            _ => {
                (self.mode, self.next) = (
                    Mode::Stop,
                    Some((mode, if self.standby { CHANGING } else { THREADING })),
                )
            }
        }
    }

    /// Moves on to the start of `field`.
    pub fn step(&mut self, field: u64) {
        let Some(length) = self.length.map(f64::from) else {
            return;
        };
        let motion = match self.mode {
            Mode::Record => 1.0,
            Mode::Wind(forward) => {
                if forward {
                    WINDING_PACE
                } else {
                    -WINDING_PACE
                }
            }
            Mode::Cue(target) => {
                (target.min(length) - self.position).clamp(-WINDING_PACE, WINDING_PACE)
            }
            _ => self.pace().unwrap_or(0.0),
        };
        self.position = (self.position + motion).clamp(0.0, length);

        self.loading = self.loading.saturating_sub(1);
        if let Some((mode, fields)) = self.next.as_mut().filter(|_| self.loading == 0) {
            *fields = fields.saturating_sub(1);
            // Recording starts where first fields will go on even places.
            if *fields == 0 && (*mode != Mode::Record || self.position as u64 % 2 == field % 2) {
                self.length.take_if(|_| self.mode == Mode::Eject);
                (self.mode, self.standby, self.next) = (*mode, self.length.is_some(), None);
            }
        }
        if matches!(self.mode, Mode::Play | Mode::Record) {
            // The servo locks the tape's frames to the signal's.
            let place = self.position as u64;
            self.position = if place % 2 == field % 2 {
                place
            } else {
                place.saturating_sub(1)
            } as f64;
        }
        self.mode = match self.mode {
            Mode::Cue(target) if (target.min(length) - self.position).abs() < 0.01 => Mode::Cued,
            Mode::Play | Mode::Record if self.position >= length => Mode::Stop,
            Mode::Wind(_) | Mode::Search(..)
                if motion < 0.0 && self.position == 0.0
                    || motion > 0.0 && self.position == length =>
            {
                Mode::Stop
            }
            mode => mode,
        };
    }
}
