//! `ExpectSound`, which measures the speaker's level and pitch.

use super::verdict::Verdict;
use crate::scene::scenario::Sound;
use crate::time::Time;
use crate::video::sound::SAMPLE_RATE;

/// Sound is judged over this long.
pub const WINDOW: Time = Time::from_ms(100);
/// Counting cycles over [`WINDOW`] finds a pitch no more closely than this.
const PITCH_RESOLUTION_HZ: f32 = 10.0;
/// The share by which a pitch may be wrong, beyond that resolution.
const PITCH_TOLERANCE: f32 = 0.02;

pub fn judge(samples: &[f32], expected: &Sound) -> Verdict {
    let level = rms_level(samples);
    let [least, most] = expected.level;
    if !(least..=most).contains(&level) {
        return Verdict::Unmet(format!(
            "the sound's level is {level:.4}, not {least} to {most}"
        ));
    }
    if let Some(expected_hz) = expected.hz {
        let hz = pitch_hz(samples);
        if (hz - expected_hz as f32).abs() > PITCH_RESOLUTION_HZ + PITCH_TOLERANCE * hz {
            return Verdict::Unmet(format!(
                "the sound's pitch is {hz:.0} Hz, not {expected_hz}"
            ));
        }
    }
    Verdict::Met
}

fn rms_level(samples: &[f32]) -> f32 {
    let energy: f32 = samples.iter().map(|sample| sample * sample).sum();
    (energy / samples.len() as f32).sqrt()
}

/// Counts how often the sound rises through zero.
fn pitch_hz(samples: &[f32]) -> f32 {
    let rises = samples
        .array_windows()
        .filter(|[before, after]| *before <= 0.0 && *after > 0.0)
        .count();
    rises as f32 * SAMPLE_RATE as f32 / samples.len() as f32
}
