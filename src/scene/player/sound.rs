//! `ExpectSound`, which measures the speaker's level and pitch.

use super::verdict::{Verdict, can_never_fail, can_never_pass};
use crate::error::{Error, Result};
use crate::scene::scenario::Sound;
use crate::time::Time;
use crate::video::sound::SAMPLE_RATE;

/// Sound is judged over this long.
pub const WINDOW: Time = Time::from_ms(100);
/// Counting cycles over [`WINDOW`] finds a pitch no more closely than this.
const PITCH_RESOLUTION_HZ: f32 = 10.0;
/// The share by which a pitch may be wrong, beyond that resolution.
const PITCH_TOLERANCE: f32 = 0.02;
const FULL_SCALE: f32 = 1.0;
/// Sampled sound can rise through zero at every other sample at most.
const HIGHEST_PITCH_HZ: f32 = SAMPLE_RATE as f32 / 2.0;

/// Checks that some sound would meet the expectation, and that some other would not.
pub fn check(expected: &Sound) -> Result<()> {
    let [least, most] = expected.level;
    if least.is_nan() || most.is_nan() {
        return Err(Error::new("`level` must be two numbers"));
    }
    if least > most {
        return Err(can_never_pass(format!(
            "`level` is (least, most), but {least} is more than {most}"
        )));
    }
    if most < 0.0 || least > FULL_SCALE {
        return Err(can_never_pass(
            "a level is from 0 to 1, as a share of full scale",
        ));
    }
    let Some(hz) = expected.hz else {
        if least <= 0.0 && most >= FULL_SCALE {
            return Err(can_never_fail("every level is from 0 to 1"));
        }
        return Ok(());
    };
    if hz as f32 > HIGHEST_PITCH_HZ && !is_near(HIGHEST_PITCH_HZ, hz) {
        return Err(can_never_pass(format!(
            "the highest pitch that the speaker can play is {HIGHEST_PITCH_HZ} Hz"
        )));
    }
    if most == 0.0 && !is_near(0.0, hz) {
        return Err(can_never_pass(
            "a level of 0 is silence, which has no pitch",
        ));
    }
    Ok(())
}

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
        if !is_near(hz, expected_hz) {
            return Verdict::Unmet(format!(
                "the sound's pitch is {hz:.0} Hz, not {expected_hz}"
            ));
        }
    }
    Verdict::Met
}

fn is_near(hz: f32, expected_hz: u32) -> bool {
    (hz - expected_hz as f32).abs() <= PITCH_RESOLUTION_HZ + PITCH_TOLERANCE * hz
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
