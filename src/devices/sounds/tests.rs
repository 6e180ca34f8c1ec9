//! The level, the timing and the pitch of each sound, measured from the samples.

use super::rush::{Band, Rush};
use super::*;
use crate::devices::deck::transport::{Mode, Transport};
use proptest::prelude::*;
use std::f32::consts::TAU;

const FIELD_SAMPLES: u64 = 787;
/// Two minutes, in fields.
const TAPE_LENGTH: u32 = 7200;

/// A deck, a zoom and a television, which are listened to field by field.
struct Room {
    transport: Transport,
    zoom: f32,
    is_television_on: bool,
    field: u64,
    mechanisms: Mechanisms,
}

impl Room {
    fn with(transport: Transport) -> Self {
        let mut room = Self {
            transport,
            zoom: 0.0,
            is_television_on: false,
            field: 0,
            mechanisms: Mechanisms::new(State::default()),
        };
        room.mechanisms = Mechanisms::new(room.state());
        room
    }

    fn empty() -> Self {
        Self::with(Transport::new(None))
    }

    fn threaded() -> Self {
        Self::with(Transport::new(Some(TAPE_LENGTH)))
    }

    fn state(&self) -> State {
        State {
            decks: vec![DeckState::of(&self.transport)],
            zooms: vec![self.zoom],
            televisions: vec![self.is_television_on],
        }
    }

    fn listen(&mut self, fields: u64) -> Vec<f32> {
        let mut samples = Vec::new();
        for _ in 0..fields {
            self.transport.step(self.field);
            self.mechanisms.change_to(self.state());
            for number in self.field * FIELD_SAMPLES..(self.field + 1) * FIELD_SAMPLES {
                samples.push(self.mechanisms.sample(number));
            }
            self.field += 1;
        }
        samples
    }

    /// The RMS level of the next fields, in decibels below full scale.
    fn level(&mut self, fields: u64) -> f32 {
        level_db(&self.listen(fields))
    }
}

fn level_db(samples: &[f32]) -> f32 {
    let energy: f32 = samples.iter().map(|sample| sample * sample).sum();
    10.0 * (energy / samples.len() as f32).log10()
}

fn loudest_field(samples: &[f32]) -> usize {
    let levels = samples.chunks(FIELD_SAMPLES as usize).map(level_db);
    let loudest = levels.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    loudest.unwrap().0
}

/// The strongest of some frequencies.
fn pitch_hz(samples: &[f32], candidates: impl Iterator<Item = u16>) -> u16 {
    let strength = |hz: u16| {
        let mut cosine = 0.0;
        let mut sine = 0.0;
        for (index, sample) in samples.iter().enumerate() {
            let angle = TAU * f32::from(hz) * SAMPLE_SECONDS * index as f32;
            cosine += sample * angle.cos();
            sine += sample * angle.sin();
        }
        f32::hypot(cosine, sine).to_bits()
    };
    candidates.max_by_key(|&hz| strength(hz)).unwrap()
}

#[track_caller]
fn assert_between(value: f32, lowest: f32, highest: f32) {
    assert!((lowest..=highest).contains(&value), "{value}");
}

#[test]
fn an_empty_deck_a_still_lens_and_a_dark_television_are_silent() {
    assert!(Room::empty().listen(10).iter().all(|&sample| sample == 0.0));
}

#[test]
fn a_cassette_whirs_in_and_lands_with_a_thud_after_a_second_and_a_half() {
    let mut room = Room::empty();
    room.transport.load(TAPE_LENGTH, 0.0);
    assert_between(room.level(1), -30.0, -20.0);
    room.listen(19);
    assert_between(room.level(60), -36.0, -28.0);
    assert_eq!(80 + loudest_field(&room.listen(40)), 89);
    assert!(room.level(10) < -80.0);
}

#[test]
fn threading_takes_a_second_and_leaves_the_drum_humming_at_the_field_rate() {
    let mut room = Room::threaded();
    room.transport.standby = false;
    room.transport.request(Mode::Play);
    room.listen(10);
    assert_between(room.level(40), -38.0, -30.0);
    assert_eq!(50 + loudest_field(&room.listen(50)), 59);

    let playing = room.listen(20);
    assert_between(level_db(&playing), -53.0, -46.0);
    assert_between(pitch_hz(&playing, 40..200).into(), 59.0, 61.0);
}

#[test]
fn the_whine_of_a_rewind_rises_until_the_tape_stops_with_a_thud() {
    let mut room = Room::threaded();
    room.transport.position = 4000.0;
    room.transport.request(Mode::Rewind);
    room.listen(60);
    let mut pitches = Vec::new();
    for _ in 0..3 {
        assert_between(room.level(46), -36.0, -28.0);
        pitches.push(pitch_hz(&room.listen(2), (400..1300).step_by(10)));
    }
    for &[before, after] in pitches.array_windows() {
        assert!(after > before + before / 10, "{pitches:?}");
    }

    // The brakes take 12 fields to come off, and the tape then moves 20 fields in each.
    assert_eq!(204 + loudest_field(&room.listen(50)), 11 + 4000 / 20);
    assert!(room.level(10) < -46.0);
}

#[test]
fn an_eject_ends_after_a_second_and_the_drum_then_runs_down() {
    let mut room = Room::threaded();
    room.listen(30);
    room.transport.request(Mode::Eject);
    assert_between(room.level(50), -36.0, -28.0);
    assert_between(50.0 + loudest_field(&room.listen(40)) as f32, 59.0, 60.0);
    assert_between(room.level(10), -90.0, -60.0);
    room.listen(120);
    assert!(room.listen(1).iter().all(|&sample| sample == 0.0));
}

#[test]
fn the_zoom_is_heard_only_while_it_moves_and_is_higher_when_it_is_faster() {
    let mut room = Room::empty();
    let mut pitches = Vec::new();
    for speed in [0.25, 1.0] {
        room.zoom = speed;
        assert_between(room.level(10), -45.0, -34.0);
        pitches.push(pitch_hz(&room.listen(1), (700..2000).step_by(10)));
    }
    assert_between(f32::from(pitches[1]) / f32::from(pitches[0]), 1.9, 2.1);
    room.zoom = 0.0;
    room.listen(6);
    assert!(room.level(3) < -75.0);
}

#[test]
fn a_television_hums_at_twice_the_mains_frequency_as_it_comes_on_but_not_as_it_goes_off() {
    let mut room = Room::empty();
    room.is_television_on = true;
    let switching_on = room.listen(12);
    assert_between(level_db(&switching_on), -28.0, -20.0);
    assert_eq!(pitch_hz(&switching_on, (40..400).step_by(5)), 120);
    room.listen(138);
    assert!(room.listen(1).iter().all(|&sample| sample == 0.0));

    room.is_television_on = false;
    assert_between(room.level(1), -36.0, -24.0);
    assert!(room.level(12) < -45.0);
}

#[test]
fn everything_at_once_stays_well_below_full_scale() {
    let mut room = Room::threaded();
    room.zoom = 1.0;
    let mut peak: f32 = 0.0;
    for mode in [Mode::FastForward, Mode::Play, Mode::Rewind, Mode::Eject] {
        room.transport.request(mode);
        room.is_television_on = !room.is_television_on;
        for sample in room.listen(65) {
            peak = peak.max(sample.abs());
        }
    }
    assert_between(peak, 0.2, 0.6);
}

#[test]
fn a_band_of_noise_has_the_level_that_it_is_given() {
    for (centre_hz, width_hz) in [(180.0, 200.0), (1500.0, 1800.0), (6000.0, 5000.0)] {
        let mut rush = Rush::new(Band {
            centre_hz,
            width_hz,
            level: 0.1,
        });
        let samples: Vec<f32> = (0..50_000)
            .map(|number| rush.sample(white_noise(number)))
            .collect();
        assert_between(level_db(&samples), -20.5, -19.5);
    }
}

#[test]
fn winding_and_loading_can_be_felt_but_playing_cannot() {
    let mut room = Room::threaded();
    room.transport.request(Mode::Play);
    assert!(room.state().vibration().heavy > 0.0);
    room.listen(13);
    assert_eq!(room.state().vibration(), Vibration::default());
    room.transport.request(Mode::FastForward);
    room.listen(13);
    assert!(room.state().vibration().light > 0.0);
    room.transport.load(TAPE_LENGTH, 0.0);
    assert!(room.state().vibration().heavy > 0.0);
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn the_mix_never_clips_and_leaves_a_speaker_alone_when_the_mechanism_is_silent(
        speaker in prop_oneof![-1_f32..=1.0, Just(1.0), Just(-1.0)],
        mechanism in -20_f32..20.0,
    ) {
        prop_assert!(mix(speaker, mechanism).abs() <= 1.0);
        prop_assert_eq!(mix(speaker, 0.0), speaker);
    }

    #[test]
    fn quiet_sounds_are_mixed_by_adding_them(speaker in -0.3_f32..0.3, mechanism in -0.1_f32..0.1) {
        prop_assert!((mix(speaker, mechanism) - speaker - mechanism).abs() < 0.0011);
    }
}
