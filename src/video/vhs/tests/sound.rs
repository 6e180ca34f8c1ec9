//! What wear does to the sound.

use super::*;
use crate::video::sound::{SAMPLE_RATE, Soundtrack};

/// This is longer than a cycle of the wow.
const LINES: u64 = 24_000;

fn worn(wear: f32) -> Transport {
    let mut transport = Transport::playing(Speed::Sp, 0);
    transport.character.wear = wear;
    transport
}

fn play(soundtrack: Soundtrack, lines: std::ops::Range<u64>, transport: Transport) -> Vec<f32> {
    let mut head = SoundHead::default();
    let mut samples = Vec::new();
    for line in lines.map(Line) {
        samples.extend(head.play(line, soundtrack.play(line), &transport));
    }
    samples
}

fn level_db(samples: &[f32]) -> f32 {
    let squares: Vec<f32> = samples.iter().map(|sample| sample * sample).collect();
    10.0 * mean(&squares).log10()
}

/// How far the pitch of a tone strays at most, as a share of `hz`. It is measured over 40 cycles at a time.
fn wow(samples: &[f32], hz: f32) -> f32 {
    const CYCLES: usize = 40;
    let mut crossings = Vec::new();
    let mut has_been_low = false;
    for (index, &[before, after]) in samples.array_windows().enumerate() {
        has_been_low |= before < -0.1;
        if has_been_low && before < 0.0 && after >= 0.0 {
            crossings.push(index as f32 + before / (before - after));
            has_been_low = false;
        }
    }
    let mut worst: f32 = 0.0;
    for span in crossings.windows(CYCLES + 1) {
        let measured_hz = CYCLES as f32 * SAMPLE_RATE as f32 / (span[CYCLES] - span[0]);
        worst = worst.max((measured_hz / hz - 1.0).abs());
    }
    worst
}

#[test]
fn a_new_tape_gives_back_the_sound_exactly() {
    let mut transport = worn(0.0);
    transport.character.halo = 1.0;
    transport.fields_since_join = Some(5);
    let recorded: Vec<f32> = (0..300)
        .flat_map(|line| Soundtrack::Hiss.play(Line(line)))
        .collect();
    assert_eq!(play(Soundtrack::Hiss, 0..300, transport), recorded);
}

#[test]
fn the_hiss_of_a_worn_out_tape_is_40_db_down_and_follows_the_wear() {
    for (wear, expected_db) in [(1.0, -40.0), (0.5, -46.0), (0.1, -60.0)] {
        let level = level_db(&play(Soundtrack::Silence, 0..3000, worn(wear)));
        assert!((level - expected_db).abs() < 0.5, "{level}");
    }
}

#[test]
fn the_pitch_of_a_worn_out_tape_wavers_by_most_of_a_percent() {
    let wow_at = |wear| wow(&play(Soundtrack::Tone(1000), 0..LINES, worn(wear)), 1000.0);
    assert!(wow_at(0.0) < 0.0001);
    let worn_out = wow_at(1.0);
    assert!((0.006..0.009).contains(&worn_out), "{worn_out}");
}

#[test]
fn wear_dulls_the_treble() {
    let loss_db = |hz| {
        let level = |wear| level_db(&play(Soundtrack::Tone(hz), 0..1000, worn(wear))[300..]);
        level(0.0) - level(1.0)
    };
    assert!(loss_db(400).abs() < 0.5);
    assert!(loss_db(9000) > 8.0);
}

#[test]
fn the_sound_dips_at_a_join_and_comes_back() {
    let level = |fields_since_join| {
        let transport = Transport {
            fields_since_join,
            ..worn(1.0)
        };
        level_db(&play(Soundtrack::Tone(1000), 0..262, transport))
    };
    assert!(level(Some(5)) < level(None) - 15.0);
    assert_eq!(level(Some(10)), level(None));
}
