//! How far a film has got, and how long the rest will take.

use crate::time::Time;
use std::fmt;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub filmed: Time,
    /// Some files do not say how long they are.
    pub whole: Option<Time>,
    /// The real time that it has taken so far.
    pub elapsed: Duration,
}

impl Progress {
    /// From 0 to 1.
    pub fn share(&self) -> Option<f64> {
        let whole = self.whole?.max(self.filmed);
        (self.filmed > Time::ZERO).then(|| self.filmed.as_seconds() / whole.as_seconds())
    }
}

/// For example, `0:20 of 1:00, 0:18 left`.
impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let filmed = clock(self.filmed);
        let (Some(whole), Some(share)) = (self.whole, self.share()) else {
            return write!(f, "{filmed} filmed");
        };
        let left = Time::from_seconds(self.elapsed.as_secs_f64() * (1.0 - share) / share);
        write!(f, "{filmed} of {}, {} left", clock(whole), clock(left))
    }
}

/// A length to the nearest second, such as `0:07` or `1:02:03`.
pub fn clock(time: Time) -> String {
    let whole_seconds = time.as_seconds().round() as u64;
    let hours = whole_seconds / 3600;
    let minutes = whole_seconds / 60 % 60;
    let seconds = whole_seconds % 60;
    if hours > 0 {
        format!("{hours}:{minutes:02}:{seconds:02}")
    } else {
        format!("{minutes}:{seconds:02}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_assumes_that_the_rest_goes_at_the_same_pace() {
        let mut progress = Progress {
            filmed: Time::from_ms(20 * 60_000),
            whole: Some(Time::from_ms(80 * 60_000)),
            elapsed: Duration::from_secs(425),
        };
        assert_eq!(progress.to_string(), "20:00 of 1:20:00, 21:15 left");

        progress.whole = None;
        assert_eq!(progress.to_string(), "20:00 filmed");
    }
}
