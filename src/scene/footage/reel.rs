//! Plays a clip in a loop, and gives the frame for any time, although the clip can only be read forwards.

use crate::error::{Error, Result};
use crate::host::output;
use crate::time::Time;
use crate::video::sources::{Footage, Still};
use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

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

    /// The frame that is showing at a time.
    ///
    /// This is worked out in ticks. At NTSC's own rates a frame starts exactly on a field, and a time that had been rounded
    /// to nanoseconds would often fall in the frame before.
    fn frame_at(self, time: Time) -> u64 {
        let ticks_per_second = u128::from(Time::from_ms(1000).0);
        let scaled_time = u128::from(time.0) * u128::from(self.frames);
        (scaled_time / (u128::from(self.seconds) * ticks_per_second)) as u64
    }
}

/// Moving pictures that are read in order. A new clip stands before its first frame.
pub trait Clip: Send {
    fn rate(&self) -> Rate;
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
}

impl<C: Clip> Reel<C> {
    /// Reads the first frame at once, so that a clip that cannot be played at all is refused.
    pub fn new(path: &Path, mut clip: C) -> Result<Self> {
        let first = first_picture(path, &mut clip)?;
        Ok(Self {
            rate: clip.rate(),
            player: Mutex::new(Player {
                clip,
                position: Some(0),
                length: None,
                first,
                recent: VecDeque::new(),
            }),
        })
    }
}

impl<C: Clip> Footage for Reel<C> {
    fn frame(&self, time: Time) -> Arc<Still> {
        let mut player = self.player.lock().unwrap_or_else(PoisonError::into_inner);
        player.picture(self.rate.frame_at(time))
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
    /// The number of frames, which is known once the end has been met.
    length: Option<u64>,
    first: Arc<Still>,
    recent: VecDeque<KeptFrame>,
}

impl<C: Clip> Player<C> {
    /// `elapsed` counts frames since power-on, and so may be beyond the clip's end.
    fn picture(&mut self, elapsed: u64) -> Arc<Still> {
        // Each turn that finds no picture makes the known length shorter, and the first frame is always at hand.
        loop {
            let index = match self.length {
                Some(length) => elapsed % length,
                None => elapsed,
            };
            if index == 0 {
                return self.first.clone();
            }
            if let Some(kept) = self.recent.iter().find(|kept| kept.index == index) {
                return kept.picture.clone();
            }
            match self.read(index) {
                Ok(Some(picture)) => self.keep(index, picture),
                Ok(None) => self.end_clip(index),
                Err(error) => {
                    output::message(format_args!(
                        "note: {error}; the frames before that go round"
                    ));
                    self.end_clip(index);
                }
            }
        }
    }

    /// Moves the clip to a frame and gives its picture, unless the clip ends first.
    fn read(&mut self, index: u64) -> Result<Option<Arc<Still>>> {
        if self.position.is_none_or(|position| position > index) {
            self.position = None;
            self.clip.rewind()?;
        }
        while self.position != Some(index) {
            if !self.clip.advance()? {
                return Ok(None);
            }
            self.position = Some(self.frames_read());
        }
        self.clip.picture().map(Some)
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
        // A clip in which nothing moves need never be read again.
        let length = if self.clip.is_motionless() {
            1
        } else {
            self.frames_read().clamp(1, missing)
        };
        self.length = Some(length);
        self.position = None;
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
