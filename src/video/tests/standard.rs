//! Our signal, measured as an instrument would, against the figures in SMPTE 170M.

use super::transmit;
use crate::video::ntsc::Line;
use crate::video::sources::Programme;
use std::f64::consts::FRAC_PI_2;

const SAMPLE_US: f64 = 88.0 / 315.0 / 4.0;

/// Two frames of bars, and a little more.
fn signal() -> Vec<f64> {
    (0..1060)
        .flat_map(|line| transmit(&Programme::Bars, Line(line))[..910].to_vec())
        .map(f64::from)
        .collect()
}

/// When each sync pulse starts and ends, in samples, at half its depth.
fn pulses(signal: &[f64]) -> Vec<[f64; 2]> {
    let crossings = signal
        .array_windows()
        .enumerate()
        .filter(|(_, [a, b])| (*a < -20.0) != (*b < -20.0));
    let times: Vec<_> = crossings
        .map(|(at, [a, b])| at as f64 + (-20.0 - a) / (b - a))
        .collect();
    times
        .as_chunks()
        .0
        .iter()
        .copied()
        .filter(|[start, end]| end - start > 10.0)
        .collect()
}

/// The mean, and the subcarrier's peak-to-peak size and its phase in degrees, over one cycle.
fn measure(signal: &[f64], at: usize) -> [f64; 3] {
    let sum = |weight: fn(f64) -> f64| {
        (at..at + 4)
            .map(|n| signal[n] * weight(FRAC_PI_2 * (n % 4) as f64))
            .sum::<f64>()
    };
    let (sine, cosine) = (sum(f64::sin), sum(f64::cos));
    [
        sum(|_| 0.25),
        sine.hypot(cosine),
        cosine.atan2(sine).to_degrees(),
    ]
}

fn degrees_apart(a: f64, b: f64) -> f64 {
    ((a - b + 180.0).rem_euclid(360.0) - 180.0).abs()
}

#[test]
fn each_field_has_six_equalising_six_broad_and_six_more_equalising_pulses_of_the_right_widths() {
    let pulses = pulses(&signal());
    let kind = |&[start, end]: &[f64; 2]| {
        let us = (end - start) * SAMPLE_US;
        // A broad pulse is half a line less a serration of 4.7 µs.
        let widths = [(2.3, 'e'), (4.7, 'h'), (455.0 * SAMPLE_US - 4.7, 'B')];
        widths
            .into_iter()
            .find(|width| (us - width.0).abs() <= 0.1)
            .map_or('?', |width| width.1)
    };
    let interval = "eeeeeeBBBBBBeeeeee";
    let frame = format!("{interval}{}{interval}{}", "h".repeat(254), "h".repeat(253));
    assert!(String::from_iter(pulses.iter().map(kind)).starts_with(&frame.repeat(2)));
    for [start, _] in &pulses {
        let half_lines = (start - pulses[0][0]) / 455.0;
        assert!((half_lines - half_lines.round()).abs() < 1e-4);
    }
}

#[test]
fn the_burst_is_nine_cycles_of_40_ire_from_nineteen_after_sync() {
    let signal = signal();
    for [start, _] in pulses(&signal)
        .into_iter()
        .filter(|[start, end]| (60.0..75.0).contains(&(end - start)))
    {
        let burst: Vec<_> = (start as usize + 70..start as usize + 125)
            .filter(|&at| measure(&signal, at)[1] > 20.0)
            .collect();
        let (first, cycles) = (
            (burst[0] as f64 + 1.0 - start) / 4.0,
            burst.len() as f64 / 4.0,
        );
        assert!(
            (first - 19.0).abs() < 0.3 && (cycles - 9.0).abs() < 0.5,
            "{first} {cycles}"
        );
        let [level, size, _] = measure(&signal, burst[16]);
        assert!(level.abs() < 0.1 && (size - 40.0).abs() < 1.0);
    }
}

#[test]
fn levels_are_within_1_ire_and_the_bars_vectors_within_a_degree_and_two_per_cent() {
    let (signal, line) = (signal(), 60 * 910);
    // Sync, the front porch, and then white and black from the foot of the pattern.
    for (at, ire) in [
        (line + 48, -40.0),
        (line + 4, 0.0),
        (240 * 910 + 350, 100.0),
        (240 * 910 + 620, 7.5),
    ] {
        assert!((measure(&signal, at)[0] - ire).abs() < 1.0, "{ire}");
    }
    let burst = measure(&signal, line + 108)[2];
    let bars = [
        (69.0, 62.1, 167.1),
        (56.1, 87.7, 283.5),
        (48.2, 81.9, 240.7),
        (36.2, 81.9, 60.7),
        (28.2, 87.7, 103.5),
        (15.4, 62.1, 347.1),
    ];
    for (index, (luminance, chroma, degrees)) in (1..).zip(bars) {
        let [level, size, phase] = measure(&signal, line + 152 + (2 * index + 1) * 752 / 14);
        assert!(
            (level - luminance).abs() < 1.0 && (size / chroma - 1.0).abs() < 0.02,
            "bar {index}"
        );
        assert!(
            degrees_apart(phase - burst + 180.0, degrees) < 1.0,
            "bar {index}: {phase} {burst}"
        );
    }
}

#[test]
fn the_subcarrier_crosses_zero_at_sync_and_comes_round_in_four_fields() {
    let signal = signal();
    let edge = pulses(&signal)[0][0];
    // Carried back to sync's edge on line 10, it rises in the first colour frame and falls in the second.
    for (line, degrees) in [(9, 0.0), (10, 180.0), (525 + 9, 180.0), (1050 + 9, 0.0)] {
        let phase = measure(&signal, 910 * line + 108)[2] + 90.0 * (910.0 * line as f64 + edge);
        assert!(
            degrees_apart(phase, degrees) < 10.0,
            "line {}: {phase}",
            line + 1
        );
    }
}
