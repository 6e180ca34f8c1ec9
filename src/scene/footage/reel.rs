//! Plays a clip in a loop, and gives the frame and the sound for any time, although the clip can only be read forwards.

use super::sound::DecodedSound;
use crate::error::{Error, Result};
use crate::host::output;
use crate::time::Time;
use crate::video::ntsc::Line;
use crate::video::sound::{SAMPLES_PER_LINE, Sound};
use crate::video::sources::{Footage, Still};
use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The latest frames are kept, because one thread may be drawing the next field while another finishes this one. Going
/// back to a frame that has not been kept means reading the clip again from its start.
const KEPT_FRAMES: usize = 3;

/// So many frames in so many seconds.
#[derive(Clone, Copy, Debug)]
pub struct Rate {
    pub frames: u64,
    pub seconds: u64,
}

impl Rate {
    pub const NTSC_FRAMES: Self = Self {
        frames: 30_000,
        seconds: 1001,
    };
    pub const NTSC_FIELDS: Self = Self {
        frames: 60_000,
        seconds: 1001,
    };

    /// Whether so many pictures a second are nearer to NTSC's fields than to its frames.
    pub fn needs_every_field(per_second: f64) -> bool {
        per_second > 45.0
    }

    /// The frame that is showing at a time.
    ///
    /// This is worked out in ticks. At NTSC's own rates a frame starts exactly on a field, and a time that had been rounded
    /// to nanoseconds would often fall in the frame before.
    pub fn frame_at(self, time: Time) -> u64 {
        let scaled_time = u128::from(time.0) * u128::from(self.frames);
        (scaled_time / self.ticks()) as u64
    }

    /// The line in which a frame starts.
    fn line_of(self, frame: u64) -> Line {
        Line(self.time_of(frame).0 / Time::LINE.0)
    }

    /// When a frame starts.
    pub fn time_of(self, frame: u64) -> Time {
        let ticks = u128::from(frame).saturating_mul(self.ticks()) / u128::from(self.frames);
        Time(ticks.try_into().unwrap_or(u64::MAX))
    }

    pub fn per_second(self) -> f64 {
        self.frames as f64 / self.seconds as f64
    }

    /// How long `frames` frames last.
    fn ticks(self) -> u128 {
        u128::from(self.seconds) * u128::from(Time::from_ms(1000).0)
    }
}

/// Moving pictures that are read in order. A new clip stands before its first frame.
pub trait Clip: Send {
    fn rate(&self) -> Rate;
    /// How long the clip should last, which a damaged one may not. Call this once a frame has been read.
    fn stated_length(&self) -> Option<Time> {
        None
    }
    /// Goes back to before the first frame.
    fn rewind(&mut self) -> Result<()>;
    /// Moves on to the next frame, and returns whether there is one.
    fn advance(&mut self) -> Result<bool>;
    /// The frame that the clip has moved to. This is the slow part, which is left out for frames that are passed over.
    fn picture(&mut self) -> Result<Arc<Still>>;
    /// Whether all the frames so far are known to be alike.
    fn is_motionless(&self) -> bool {
        false
    }
    /// A new reader of the clip's sound, if it has any.
    fn sound(&self) -> Option<DecodedSound> {
        None
    }
}

pub fn first_picture(path: &Path, clip: &mut impl Clip) -> Result<Arc<Still>> {
    if !clip.advance()? {
        return Err(Error::in_file(path, "it has no whole frame"));
    }
    clip.picture()
}

pub struct Reel<C> {
    rate: Rate,
    player: Mutex<Player<C>>,
    sound: Option<Mutex<SoundPlayer>>,
}

impl<C: Clip> Reel<C> {
    /// Reads the first frame at once, so that a clip that cannot be played at all is refused.
    pub fn new(path: &Path, mut clip: C) -> Result<Self> {
        let first = first_picture(path, &mut clip)?;
        let sound = clip.sound().map(|decoded| SoundPlayer {
            decoded,
            failed_at: u64::MAX,
        });
        Ok(Self {
            rate: clip.rate(),
            sound: sound.map(Mutex::new),
            player: Mutex::new(Player {
                clip,
                position: Some(0),
                frames_seen: 1,
                length: None,
                is_motionless: false,
                first,
                recent: VecDeque::new(),
            }),
        })
    }
}

impl<C: Clip> Footage for Reel<C> {
    fn frame(&self, time: Time) -> Arc<Still> {
        lock(&self.player).picture(self.rate.frame_at(time))
    }

    /// The sound starts again whenever the pictures do, so that it keeps step through any number of loops.
    fn sound(&self, line: Line) -> Option<Sound> {
        let sound = self.sound.as_ref()?;
        let elapsed = self.rate.frame_at(line.start());
        let index = lock(&self.player).index(elapsed);
        let loop_start = self.rate.line_of(elapsed - index);
        let first_sample = (line.0 - loop_start.0) * SAMPLES_PER_LINE as u64;
        Some(lock(sound).play(first_sample))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct SoundPlayer {
    decoded: DecodedSound,
    /// From this sample on, the sound could not be read.
    failed_at: u64,
}

impl SoundPlayer {
    fn play(&mut self, first_sample: u64) -> Sound {
        let mut sound = Sound::default();
        if first_sample < self.failed_at
            && let Err(error) = self.decoded.read(first_sample, &mut sound)
        {
            output::message(format_args!("note: {error}"));
            self.failed_at = first_sample;
        }
        sound
    }
}

struct KeptFrame {
    index: u64,
    picture: Arc<Still>,
}

struct Player<C> {
    clip: C,
    /// The frame that the clip is at, unless it has run off its end.
    position: Option<u64>,
    /// The clip is known to have at least this many frames.
    frames_seen: u64,
    /// The number of frames, which is known once the end has been met.
    length: Option<u64>,
    /// A clip in which nothing moves need never be read again.
    is_motionless: bool,
    first: Arc<Still>,
    recent: VecDeque<KeptFrame>,
}

impl<C: Clip> Player<C> {
    /// Which of the clip's frames is showing. `elapsed` counts frames since power-on, and so may be beyond its end.
    fn index(&mut self, elapsed: u64) -> u64 {
        if self.length.is_none() && elapsed >= self.frames_seen {
            match self.go_to(elapsed) {
                Ok(true) => {}
                Ok(false) => self.end_clip(elapsed),
                Err(error) => self.cut_short(elapsed, &error),
            }
        }
        match self.length {
            Some(length) => elapsed % length,
            None => elapsed,
        }
    }

    fn picture(&mut self, elapsed: u64) -> Arc<Still> {
        // Each turn that finds no picture makes the known length shorter, and the first frame is always at hand.
        loop {
            let index = self.index(elapsed);
            if index == 0 || self.is_motionless {
                return self.first.clone();
            }
            if let Some(kept) = self.recent.iter().find(|kept| kept.index == index) {
                return kept.picture.clone();
            }
            match self.read(index) {
                Ok(Some(picture)) => self.keep(index, picture),
                Ok(None) => self.end_clip(index),
                Err(error) => self.cut_short(index, &error),
            }
        }
    }

    /// Moves the clip to a frame and gives its picture, unless the clip ends first.
    fn read(&mut self, index: u64) -> Result<Option<Arc<Still>>> {
        if !self.go_to(index)? {
            return Ok(None);
        }
        self.clip.picture().map(Some)
    }

    /// Moves the clip to a frame, and returns whether it has that frame.
    fn go_to(&mut self, index: u64) -> Result<bool> {
        if self.position.is_none_or(|position| position > index) {
            self.position = None;
            self.clip.rewind()?;
        }
        while self.position != Some(index) {
            if !self.clip.advance()? {
                return Ok(false);
            }
            self.position = Some(self.frames_read());
        }
        self.frames_seen = self.frames_seen.max(index + 1);
        Ok(true)
    }

    fn frames_read(&self) -> u64 {
        self.position.map_or(0, |position| position + 1)
    }

    fn keep(&mut self, index: u64, picture: Arc<Still>) {
        if self.recent.len() == KEPT_FRAMES {
            self.recent.pop_front();
        }
        self.recent.push_back(KeptFrame { index, picture });
    }

    /// Notes the clip's length, after a failure to read the frame `missing`.
    fn end_clip(&mut self, missing: u64) {
        self.length = Some(self.frames_read().clamp(1, missing));
        self.is_motionless = self.clip.is_motionless();
        self.position = None;
    }

    fn cut_short(&mut self, missing: u64, error: &Error) {
        output::message(format_args!(
            "note: {error}; the frames before that go round"
        ));
        self.end_clip(missing);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::video::Rgb;
    use proptest::prelude::*;

    /// A clip whose frames are numbered by their level.
    struct Counter {
        pictures: Vec<Arc<Still>>,
        frames_read: usize,
    }

    impl Clip for Counter {
        fn rate(&self) -> Rate {
            Rate::NTSC_FIELDS
        }

        fn rewind(&mut self) -> Result<()> {
            self.frames_read = 0;
            Ok(())
        }

        fn advance(&mut self) -> Result<bool> {
            self.frames_read += 1;
            Ok(self.frames_read <= self.pictures.len())
        }

        fn picture(&mut self) -> Result<Arc<Still>> {
            Ok(self.pictures[self.frames_read - 1].clone())
        }
    }

    fn grey(level: u64) -> Rgb {
        Rgb::from_bytes([level as u8; 3])
    }

    static PICTURES: std::sync::LazyLock<Vec<Arc<Still>>> = std::sync::LazyLock::new(|| {
        (0..7)
            .map(|level| Arc::new(Still::from_fn(|_, _| grey(level))))
            .collect()
    });

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn a_field_has_the_same_frame_whichever_fields_were_asked_for_before(
            length in 1..=7usize,
            fields in prop::collection::vec(0..30u64, 1..20),
        ) {
            let clip = Counter { pictures: PICTURES[..length].to_vec(), frames_read: 0 };
            let reel = Reel::new(Path::new("counter"), clip).unwrap();
            for field in fields {
                let picture = reel.frame(Time::FIELD * field);
                prop_assert_eq!(Rgb(picture.row(0)[0]), grey(field % length as u64));
            }
        }

        #[test]
        fn ntsc_footage_keeps_step_with_the_fields_for_a_day(field in 0..5_200_000u64) {
            let time = Time::FIELD * field;
            prop_assert_eq!(Rate::NTSC_FIELDS.frame_at(time), field);
            prop_assert_eq!(Rate::NTSC_FRAMES.frame_at(time), field / 2);
        }
    }
}
