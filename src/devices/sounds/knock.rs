//! One part striking another. The blow is a burst of noise, and each part then rings at its own frequencies.

use super::SAMPLE_SECONDS;
use super::rush::{Band, Rush};
use std::f32::consts::TAU;

/// A knock is dropped after this many times its slowest decay, when it is 70 dB down.
const DECAYS_HEARD: f32 = 8.0;

/// One of the ways in which a part rings.
pub struct Ring {
    hz: f32,
    level: f32,
    /// The time in which the level falls by a factor of e.
    decay_s: f32,
}

pub const fn ring(hz: f32, level: f32, decay_s: f32) -> Ring {
    Ring { hz, level, decay_s }
}

pub struct Knock {
    pub rings: &'static [Ring],
    pub blow: Band,
    pub blow_decay_s: f32,
}

/// A knock that is sounding, or is about to.
struct Struck {
    knock: &'static Knock,
    force: f32,
    /// The samples since the blow. Before the blow, this is negative.
    age: i32,
    lifetime: i32,
    blow: Rush,
}

#[derive(Default)]
pub struct Knocks(Vec<Struck>);

impl Knocks {
    /// A `force` of 1 gives the knock's own levels.
    pub fn strike(&mut self, knock: &'static Knock, after_s: f32, force: f32) {
        let mut slowest_decay_s = knock.blow_decay_s;
        for ring in knock.rings {
            slowest_decay_s = slowest_decay_s.max(ring.decay_s);
        }
        self.0.push(Struck {
            knock,
            force,
            age: -(after_s / SAMPLE_SECONDS) as i32,
            lifetime: (DECAYS_HEARD * slowest_decay_s / SAMPLE_SECONDS) as i32,
            blow: Rush::new(knock.blow),
        });
    }

    pub fn sample(&mut self, noise: f32) -> f32 {
        let mut sum = 0.0;
        for struck in &mut self.0 {
            if struck.age >= 0 {
                sum += struck.sample(noise);
            }
            struck.age += 1;
        }
        self.0.retain(|struck| struck.age < struck.lifetime);
        sum
    }
}

impl Struck {
    fn sample(&mut self, noise: f32) -> f32 {
        let seconds = self.age as f32 * SAMPLE_SECONDS;
        let mut sum = self.blow.sample(noise) * (-seconds / self.knock.blow_decay_s).exp();
        for ring in self.knock.rings {
            sum += ring.level * (TAU * ring.hz * seconds).sin() * (-seconds / ring.decay_s).exp();
        }
        self.force * sum
    }
}
