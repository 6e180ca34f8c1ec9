//! The scope's time axis.

use super::instrument::View;
use crate::time::Time;
use bevy_egui::egui::Rangef;

/// What lies off the screen is drawn no further off than this, where an `f32` is still exact enough.
const OVERHANG: f32 = 20.0;

/// Converts between places on the screen, seconds from the capture's origin, and the machine's time.
#[derive(Clone, Copy)]
pub struct Axis {
    pub pixels: Rangef,
    pub view: View,
    pub origin: Time,
}

impl Axis {
    pub fn x(&self, seconds: f64) -> f32 {
        let fraction = (seconds - self.view.left) / self.view.span;
        let x = self.pixels.min + fraction as f32 * self.pixels.span();
        self.pixels.expand(OVERHANG).clamp(x)
    }

    pub fn seconds(&self, x: f32) -> f64 {
        let fraction = (x - self.pixels.min) / self.pixels.span();
        self.view.left + f64::from(fraction) * self.view.span
    }

    pub fn seconds_of(&self, time: Time) -> f64 {
        time.as_seconds() - self.origin.as_seconds()
    }

    pub fn x_of(&self, time: Time) -> f32 {
        self.x(self.seconds_of(time))
    }

    /// The shortest round time, of 1, 2 or 5 times a power of ten, that is at least this wide on the screen.
    pub fn round_step(&self, least_width: f32) -> f64 {
        let least = self.view.span * f64::from(least_width / self.pixels.span().max(least_width));
        let decade = 10_f64.powf(least.log10().floor());
        for factor in [1.0, 2.0, 5.0] {
            if factor * decade >= least {
                return factor * decade;
            }
        }
        10.0 * decade
    }
}

/// Writes a time to four figures, in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    for (unit_seconds, unit) in [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")] {
        // A value that would be rounded up to 1 belongs to this unit too.
        if seconds.abs() >= 0.9999 * unit_seconds {
            let value = seconds / unit_seconds;
            let decimals = 3 - value.abs().log10().clamp(0.0, 2.0) as usize;
            let padded = format!("{value:.decimals$}");
            let number = padded.trim_end_matches('0').trim_end_matches('.');
            return format!("{number} {unit}");
        }
    }
    "0".into()
}

#[cfg(test)]
mod tests {
    use super::duration;

    #[test]
    fn durations_have_four_figures_and_a_unit() {
        assert_eq!(duration(0.0), "0");
        assert_eq!(duration(1.0 / 9600.0), "104.2 µs");
        assert_eq!(duration(-2e-3), "-2 ms");
        assert_eq!(duration(8.6806e-6), "8.681 µs");
        assert_eq!(duration(1e-7), "100 ns");
        assert_eq!(duration(0.5), "500 ms");
    }
}
