//! Our signal, measured as an instrument would, against the figures in SMPTE 170M.

use super::bench::transmit;
use crate::video::ntsc::Line;
use crate::video::sources::Programme;
use std::f64::consts::FRAC_PI_2;

const SAMPLE_US: f64 = 88.0 / 315.0 / 4.0;
const LINE: usize = 910;
const HALF_LINE: f64 = 455.0;
/// The middle of the burst, in samples from the start of a line.
const MID_BURST: usize = 108;

/// Two frames of bars, and a little more.
fn signal() -> Vec<f64> {
    let mut signal = Vec::new();
    for line in (0..1060).map(Line) {
        let samples = transmit(&Programme::Bars, line);
        signal.extend(samples[..LINE].iter().copied().map(f64::from));
    }
    signal
}

/// A sync pulse, in samples, at half its depth.
struct Pulse {
    start: f64,
    width: f64,
}

fn pulses(signal: &[f64]) -> Vec<Pulse> {
    const HALF_DEPTH: f64 = -20.0;
    let mut crossings = Vec::new();
    for (at, &[before, after]) in signal.array_windows().enumerate() {
        if (before < HALF_DEPTH) != (after < HALF_DEPTH) {
            crossings.push(at as f64 + (HALF_DEPTH - before) / (after - before));
        }
    }
    let (pairs, _) = crossings.as_chunks::<2>();
    pairs
        .iter()
        .map(|&[start, end]| Pulse {
            start,
            width: end - start,
        })
        .filter(|pulse| pulse.width > 10.0)
        .collect()
}

/// What one cycle of the subcarrier shows.
struct Cycle {
    mean: f64,
    peak_to_peak: f64,
    degrees: f64,
}

fn measure(signal: &[f64], start: usize) -> Cycle {
    let mut sum = 0.0;
    let mut sine = 0.0;
    let mut cosine = 0.0;
    for (offset, level) in signal[start..start + 4].iter().enumerate() {
        let angle = FRAC_PI_2 * ((start + offset) % 4) as f64;
        sum += level;
        sine += level * angle.sin();
        cosine += level * angle.cos();
    }
    Cycle {
        mean: sum / 4.0,
        peak_to_peak: f64::hypot(sine, cosine),
        degrees: f64::atan2(cosine, sine).to_degrees(),
    }
}

fn degrees_apart(first: f64, second: f64) -> f64 {
    ((first - second + 180.0).rem_euclid(360.0) - 180.0).abs()
}

/// `e` is an equalising pulse, `h` is horizontal sync, and `B` is a broad pulse.
fn letter_for(pulse: &Pulse) -> char {
    let lasts = |us: f64| (pulse.width * SAMPLE_US - us).abs() <= 0.1;
    // A broad pulse is half a line less a serration of 4.7 µs.
    let broad_us = HALF_LINE * SAMPLE_US - 4.7;
    if lasts(2.3) {
        'e'
    } else if lasts(4.7) {
        'h'
    } else if lasts(broad_us) {
        'B'
    } else {
        '?'
    }
}

#[test]
fn each_field_has_six_equalising_six_broad_and_six_more_equalising_pulses_of_the_right_widths() {
    let pulses = pulses(&signal());
    let letters: String = pulses.iter().map(letter_for).collect();
    let interval = "eeeeeeBBBBBBeeeeee";
    let frame = format!("{interval}{}{interval}{}", "h".repeat(254), "h".repeat(253));
    assert!(letters.starts_with(&frame.repeat(2)));

    for pulse in &pulses {
        let half_lines = (pulse.start - pulses[0].start) / HALF_LINE;
        assert!((half_lines - half_lines.round()).abs() < 1e-4);
    }
}

#[test]
fn the_burst_is_nine_cycles_of_40_ire_from_nineteen_after_sync() {
    let signal = signal();
    for pulse in pulses(&signal) {
        if letter_for(&pulse) != 'h' {
            continue;
        }
        let sync = pulse.start as usize;
        let burst: Vec<usize> = (sync + 70..sync + 125)
            .filter(|&at| measure(&signal, at).peak_to_peak > 20.0)
            .collect();
        let cycles_after_sync = (burst[0] as f64 + 1.0 - pulse.start) / 4.0;
        let cycles = burst.len() as f64 / 4.0;
        assert!(
            (cycles_after_sync - 19.0).abs() < 0.3,
            "{cycles_after_sync}"
        );
        assert!((cycles - 9.0).abs() < 0.5, "{cycles}");

        let middle = measure(&signal, burst[16]);
        assert!(middle.mean.abs() < 0.1);
        assert!((middle.peak_to_peak - 40.0).abs() < 1.0);
    }
}

#[test]
fn levels_are_within_1_ire() {
    let signal = signal();
    for (name, at, ire) in [
        ("sync", 60 * LINE + 48, -40.0),
        ("front porch", 60 * LINE + 4, 0.0),
        ("white", 240 * LINE + 350, 100.0),
        ("black", 240 * LINE + 620, 7.5),
    ] {
        assert!((measure(&signal, at).mean - ire).abs() < 1.0, "{name}");
    }
}

#[test]
fn the_bars_are_within_1_ire_a_degree_and_two_per_cent() {
    let signal = signal();
    let line = 60 * LINE;
    let burst = measure(&signal, line + MID_BURST);
    for (bar, luminance, chroma, degrees) in [
        (1, 69.0, 62.1, 167.1),
        (2, 56.1, 87.7, 283.5),
        (3, 48.2, 81.9, 240.7),
        (4, 36.2, 81.9, 60.7),
        (5, 28.2, 87.7, 103.5),
        (6, 15.4, 62.1, 347.1),
    ] {
        let middle_of_bar = line + 152 + (2 * bar + 1) * 752 / 14;
        let found = measure(&signal, middle_of_bar);
        // The burst is at 180 degrees.
        let hue = found.degrees - burst.degrees + 180.0;
        assert!((found.mean - luminance).abs() < 1.0, "bar {bar}");
        assert!(
            (found.peak_to_peak / chroma - 1.0).abs() < 0.02,
            "bar {bar}"
        );
        assert!(degrees_apart(hue, degrees) < 1.0, "bar {bar}: {hue}");
    }
}

#[test]
fn the_subcarrier_crosses_zero_at_sync_and_comes_round_in_four_fields() {
    let signal = signal();
    let first_sync = pulses(&signal)[0].start;
    // Carried back to sync's edge on line 10, the subcarrier rises in the first colour frame and falls in the second.
    for (line, degrees) in [(9, 0.0), (10, 180.0), (525 + 9, 180.0), (1050 + 9, 0.0)] {
        let burst = measure(&signal, LINE * line + MID_BURST);
        let sync = (LINE * line) as f64 + first_sync;
        let phase = burst.degrees + 90.0 * sync;
        assert!(
            degrees_apart(phase, degrees) < 10.0,
            "line {}: {phase}",
            line + 1
        );
    }
}
