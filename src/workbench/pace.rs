//! Turns the wall clock into simulated time.

use crate::time::Time;
use std::time::Duration;

const SPEEDS: [f64; 7] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
/// Wall time that cannot be made up is let go. The machine then runs slow, but misses nothing.
const LONGEST_DEBT_S: f64 = 0.5;
const LARGEST_JITTER_S: f64 = 0.008;
/// The speed is averaged over this long.
const METER: Duration = Duration::from_secs(1);

pub struct Pace {
    speed: usize,
    /// Where the machine should be by now.
    target: Time,
    /// The usual length of a frame, and how far the wall clock is ahead of the frames, in seconds.
    frame_s: f64,
    lead_s: f64,
    /// Simulated time over real time, as last measured.
    pub measured_speed: f64,
    meter: (Duration, Time),
}

impl Default for Pace {
    fn default() -> Self {
        Self {
            speed: SPEEDS.len() / 2,
            target: Time::ZERO,
            frame_s: 0.0,
            lead_s: 0.0,
            measured_speed: 1.0,
            meter: Default::default(),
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

    /// For when the machine has jumped.
    pub fn start_from(&mut self, now: Time) {
        self.target = now;
    }

    /// Where a machine that is at `now` should run to, after a frame of this length.
    pub fn target(&mut self, now: Time, elapsed: Duration) -> Time {
        let elapsed = self.steady(elapsed.as_secs_f64());
        let simulated = |seconds| Time::from_seconds(seconds * self.speed());
        self.target = (self.target + simulated(elapsed)).min(now + simulated(LONGEST_DEBT_S));
        self.target
    }

    /// Frames reach the screen evenly, though they are not begun evenly. So each is taken to be of the usual length, and
    /// what that leaves over is made up slowly. A real stall is made up at once.
    fn steady(&mut self, elapsed_s: f64) -> f64 {
        if self.frame_s == 0.0 {
            self.frame_s = elapsed_s.min(0.1);
        }
        self.lead_s += elapsed_s - self.frame_s;
        if self.lead_s.abs() > LARGEST_JITTER_S {
            let step = (self.frame_s + std::mem::take(&mut self.lead_s)).max(0.0);
            self.frame_s += 0.25 * (elapsed_s.min(0.1) - self.frame_s);
            return step;
        }
        let correction = 0.02 * self.lead_s;
        let step = self.frame_s + correction;
        (self.lead_s, self.frame_s) = (self.lead_s - correction, self.frame_s + 0.01 * correction);
        step.max(0.0)
    }

    pub fn measure(&mut self, real: Duration, simulated: Time) {
        self.meter = (self.meter.0 + real, self.meter.1 + simulated);
        if self.meter.0 >= METER {
            let (real, simulated) = std::mem::take(&mut self.meter);
            self.measured_speed = simulated.as_seconds() / real.as_secs_f64();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::video::snow::hash;

    #[test]
    fn fields_are_shown_evenly_and_keep_time_though_frames_start_up_to_2_ms_late() {
        for hz in [60, 120, 144] {
            let (mut pace, mut shown) = (Pace::default(), vec![Time::ZERO]);
            let start = |frame: u32| {
                f64::from(frame) / f64::from(hz) + f64::from(hash(frame) % 2000) * 1e-6
            };
            for frame in 0..60 * hz {
                shown.push(pace.target(
                    shown[frame as usize],
                    Duration::from_secs_f64(start(frame + 1) - start(frame)),
                ));
            }
            assert!((shown[shown.len() - 1].as_seconds() - 60.0).abs() < 0.02);
            // A display at 60 Hz must repeat one field in a thousand, and need never drop one.
            let fields: Vec<_> = shown[20 * hz as usize..]
                .iter()
                .map(|time| time.0 / Time::FIELD.0)
                .collect();
            let frames_each: Vec<_> = fields
                .chunk_by(|a, b| a == b)
                .map(|run| run.len() as f64)
                .collect();
            let odd = frames_each
                .iter()
                .filter(|&&frames| (frames - f64::from(hz) / 59.94).abs() > 0.65)
                .count();
            let dropped = fields.array_windows().filter(|&&[a, b]| b > a + 1).count();
            assert!(
                odd <= 12 && dropped <= 4,
                "{hz} Hz: {odd} odd and {dropped} dropped"
            );
        }
    }
}
