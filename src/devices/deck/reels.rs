//! The size and the angle of a cassette's two reels, which follow from how far it is wound.

use crate::time::Time;
use std::f64::consts::PI;

/// The radius of a reel's hub, and of a full reel. Whatever its length, a cassette's tape fills one reel.
const HUB_MM: f64 = 13.0;
const FULL_MM: f64 = 42.0;
/// The tape's speed at SP.
const MM_PER_SECOND: f64 = 33.35;
const MM_PER_FIELD: f64 = MM_PER_SECOND * Time::FIELD.as_seconds();

#[derive(Clone, Copy, Debug)]
pub struct Reel {
    /// The radius of the tape on the reel, as a share of a full reel's.
    pub radius: f32,
    /// How often the reel has turned clockwise, seen from above, since the start of the tape.
    pub turns: f64,
}

impl Reel {
    /// How fast the reel turns while the tape moves at `pace` times normal speed.
    pub fn turns_a_second(&self, pace: f32) -> f32 {
        pace * (MM_PER_SECOND / (2.0 * PI * FULL_MM)) as f32 / self.radius
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Reels {
    /// The left reel, which is full at the start of the tape.
    pub supply: Reel,
    pub take_up: Reel,
}

impl Reels {
    /// `position` and `length` are in fields.
    pub fn at(position: f64, length: f64) -> Self {
        let share_wound = (position / length).clamp(0.0, 1.0);
        let wound_mm = position * MM_PER_FIELD;
        let reel = |share: f64, first_radius_mm: f64| {
            // The area of the tape on a reel is in proportion to its length.
            let radius_mm = (HUB_MM.powi(2) + share * (FULL_MM.powi(2) - HUB_MM.powi(2))).sqrt();
            let mean_turn_mm = PI * (first_radius_mm + radius_mm);
            Reel {
                radius: (radius_mm / FULL_MM) as f32,
                turns: wound_mm / mean_turn_mm,
            }
        };
        Self {
            supply: reel(1.0 - share_wound, FULL_MM),
            take_up: reel(share_wound, HUB_MM),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn the_rim_of_each_reel_moves_with_the_tape(position in 0.0..7199.0) {
            let before = Reels::at(position, 7200.0);
            let after = Reels::at(position + 1.0, 7200.0);
            for (before, after) in [(before.supply, after.supply), (before.take_up, after.take_up)] {
                let rim_mm = 2.0 * PI * FULL_MM * f64::from(before.radius);
                let moved_mm = (after.turns - before.turns) * rim_mm;
                prop_assert!((moved_mm - 33.35 / 59.94).abs() < 0.001);
            }
        }
    }
}
