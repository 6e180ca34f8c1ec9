//! Finds a break that begins in the middle of a character.
//!
//! The receiver ends that character with a framing error, and then waits for a new fall. It would never see that the
//! line has gone on to stay low for a whole character's time.

use crate::chips::serial::{Frame, Settings};
use crate::time::Time;

#[derive(Clone, Debug, Default)]
pub struct LateBreak {
    /// When the line fell, while it is low.
    low_since: Option<Time>,
    due: Option<Time>,
}

impl LateBreak {
    pub fn set_level(&mut self, now: Time, level: bool) {
        if level {
            *self = Self::default();
        } else if self.low_since.is_none() {
            self.low_since = Some(now);
        }
    }

    /// Starts timing if the line was low at the end of `frame`, and `frame` is not itself a break.
    pub fn follow(&mut self, frame: Frame, now: Time, settings: Settings) {
        if !frame.is_break
            && let Some(fall) = self.low_since
        {
            // Like a break from rest, this one is complete where the middle of a stop bit would be.
            let length = settings.character_time() - settings.rate.bit_time() / 2;
            self.due = Some(now.max(fall + length));
        }
    }

    /// When the line will have been low for long enough.
    pub fn due(&self) -> Time {
        self.due.unwrap_or(Time::NEVER)
    }

    pub fn cancel(&mut self) {
        self.due = None;
    }
}
