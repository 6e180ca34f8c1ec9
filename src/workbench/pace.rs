//! Turns the wall clock into simulated time.

use crate::time::Time;
use std::time::Duration;

const SPEEDS: [f64; 7] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
/// Wall time that cannot be made up is let go. The machine then runs slow, but misses nothing.
const LONGEST_DEBT_S: f64 = 0.5;
/// The measured speed is averaged over this long.
const MEASURING_TIME: Duration = Duration::from_secs(1);

/// A frame that is further than this from its usual time has stalled.
const LARGEST_JITTER_S: f64 = 0.008;
/// A frame that is longer than this says nothing about the usual length of a frame.
const LONGEST_FRAME_S: f64 = 0.1;
/// After a stall, the usual length of a frame moves this far towards the length of the last one.
const STALL_WEIGHT: f64 = 0.25;
/// Each frame makes up this much of the wall clock's lead.
const CATCH_UP: f64 = 0.02;
/// The usual length of a frame takes on this much of what is made up.
const DRIFT_WEIGHT: f64 = 0.01;

pub struct Pace {
    /// An index into [`SPEEDS`].
    speed: usize,
    /// Where the machine should have got to.
    target: Time,
    frames: FrameClock,
    /// Simulated time over real time, as last measured.
    pub measured_speed: f64,
    /// How much of each kind of time has passed since the last measurement.
    real_time: Duration,
    simulated_time: Time,
}

impl Default for Pace {
    fn default() -> Self {
        Self {
            speed: SPEEDS.len() / 2,
            target: Time::ZERO,
            frames: FrameClock::default(),
            measured_speed: 1.0,
            real_time: Duration::ZERO,
            simulated_time: Time::ZERO,
        }
    }
}

impl Pace {
    pub fn speed(&self) -> f64 {
        SPEEDS[self.speed]
    }

    /// Sound is made and played only at this speed.
    pub fn is_real_time(&self) -> bool {
        self.speed() == 1.0
    }

    pub fn slow_down(&mut self) {
        self.speed = self.speed.saturating_sub(1);
    }

    pub fn speed_up(&mut self) {
        self.speed = (self.speed + 1).min(SPEEDS.len() - 1);
    }

    /// Call when the machine has jumped in time, or has stood still.
    pub fn start_from(&mut self, now: Time) {
        self.target = now;
    }

    /// Where a machine that is at `now` should run to, after a frame of this length.
    pub fn target(&mut self, now: Time, elapsed: Duration) -> Time {
        let frame_s = self.frames.steady(elapsed.as_secs_f64());
        let wanted = self.target + Time::from_seconds(frame_s * self.speed());
        let furthest = now + Time::from_seconds(LONGEST_DEBT_S * self.speed());
        self.target = wanted.min(furthest);
        self.target
    }

    /// Call after each frame, with how much of each kind of time it took.
    pub fn measure(&mut self, real: Duration, simulated: Time) {
        self.real_time += real;
        self.simulated_time += simulated;
        if self.real_time >= MEASURING_TIME {
            self.measured_speed = self.simulated_time.as_seconds() / self.real_time.as_secs_f64();
            self.real_time = Duration::ZERO;
            self.simulated_time = Time::ZERO;
        }
    }
}

/// Takes the jitter out of the lengths of frames.
///
/// Frames reach the screen evenly, though they are not begun evenly. So each is taken to be of the usual length, and
/// what that leaves over is made up slowly. A real stall is made up at once.
#[derive(Default)]
struct FrameClock {
    usual_frame_s: f64,
    /// How far the wall clock is ahead of the frames.
    lead_s: f64,
}

impl FrameClock {
    /// How long a frame counts for, in seconds.
    fn steady(&mut self, elapsed_s: f64) -> f64 {
        let plausible_s = elapsed_s.min(LONGEST_FRAME_S);
        if self.usual_frame_s == 0.0 {
            self.usual_frame_s = plausible_s;
        }
        self.lead_s += elapsed_s - self.usual_frame_s;

        let has_stalled = self.lead_s.abs() > LARGEST_JITTER_S;
        let made_up_s = if has_stalled {
            self.lead_s
        } else {
            CATCH_UP * self.lead_s
        };
        let frame_s = self.usual_frame_s + made_up_s;
        self.lead_s -= made_up_s;
        if has_stalled {
            self.usual_frame_s += STALL_WEIGHT * (plausible_s - self.usual_frame_s);
        } else {
            self.usual_frame_s += DRIFT_WEIGHT * made_up_s;
        }
        frame_s.max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::video::snow::hash;

    /// The simulated time that each frame of one minute shows, on a display with this refresh rate.
    fn times_shown(hz: u32) -> Vec<Time> {
        let start_s = |frame: u32| {
            let lateness_s = f64::from(hash(frame) % 2000) * 1e-6;
            f64::from(frame) / f64::from(hz) + lateness_s
        };
        let mut pace = Pace::default();
        let mut now = Time::ZERO;
        let mut times = Vec::new();
        for frame in 0..60 * hz {
            let elapsed = Duration::from_secs_f64(start_s(frame + 1) - start_s(frame));
            now = pace.target(now, elapsed);
            times.push(now);
        }
        times
    }

    #[test]
    fn fields_are_shown_evenly_and_keep_time_though_frames_start_up_to_2_ms_late() {
        for hz in [60, 120, 144] {
            let times = times_shown(hz);
            assert!((times.last().unwrap().as_seconds() - 60.0).abs() < 0.02);

            let settled = &times[20 * hz as usize..];
            let fields: Vec<_> = settled.iter().map(|time| time.0 / Time::FIELD.0).collect();
            // A display at 60 Hz must repeat one field in a thousand, and need never drop one.
            let frames_per_field = f64::from(hz) / 59.94;
            let odd = fields
                .chunk_by(PartialEq::eq)
                .filter(|run| (run.len() as f64 - frames_per_field).abs() > 0.65)
                .count();
            let dropped = fields
                .array_windows()
                .filter(|&&[field, next]| next > field + 1)
                .count();
            assert!(odd <= 12, "{hz} Hz: {odd} odd");
            assert!(dropped <= 4, "{hz} Hz: {dropped} dropped");
        }
    }
}
