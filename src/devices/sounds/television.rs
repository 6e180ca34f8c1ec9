//! A television switching on and off.

use super::knock::{Knock, Knocks, ring};
use super::rush::Band;
use crate::video::noise::hash_fraction;

const SPARKS: u32 = 18;

static RELAY: Knock = Knock {
    rings: &[
        ring(310.0, 0.05, 0.012),
        ring(1900.0, 0.05, 0.006),
        ring(4300.0, 0.03, 0.004),
    ],
    blow: Band {
        centre_hz: 3500.0,
        width_hz: 4000.0,
        level: 0.06,
    },
    blow_decay_s: 0.003,
};

/// The coil round the tube takes a surge of mains current, which dies away as a thermistor warms. It pulls on the shadow
/// mask twice in each cycle of 60 Hz.
static DEGAUSSING: Knock = Knock {
    rings: &[
        ring(60.0, 0.06, 0.3),
        ring(120.0, 0.10, 0.3),
        ring(240.0, 0.05, 0.2),
        ring(360.0, 0.03, 0.15),
        ring(480.0, 0.015, 0.12),
        ring(720.0, 0.008, 0.1),
    ],
    blow: Band {
        centre_hz: 180.0,
        width_hz: 200.0,
        level: 0.04,
    },
    blow_decay_s: 0.04,
};

/// Static crackles on the glass while the high voltage rises or falls.
static SPARK: Knock = Knock {
    rings: &[],
    blow: Band {
        centre_hz: 6000.0,
        width_hz: 5000.0,
        level: 0.03,
    },
    blow_decay_s: 0.0008,
};

pub fn switch(is_on: bool, knocks: &mut Knocks) {
    knocks.strike(&RELAY, 0.0, 1.0);
    if is_on {
        knocks.strike(&DEGAUSSING, 0.015, 1.0);
    }
    let first_spark_s = if is_on { 0.25 } else { 0.05 };
    for spark in 1..=SPARKS {
        // The sparks come thick at first, and then thin out and weaken.
        let lateness = hash_fraction(spark).powi(2);
        let force = (1.0 - 0.7 * lateness) * (0.3 + hash_fraction(spark + SPARKS));
        knocks.strike(&SPARK, first_spark_s + 0.7 * lateness, force);
    }
}
