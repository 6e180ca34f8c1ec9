//! What sharpening and wear do to the picture.

use super::*;
use proptest::prelude::*;

const EDGE: usize = 520;
const DARK_IRE: f32 = 30.0;
const LIGHT_IRE: f32 = 70.0;

fn with_character(wear: f32, halo: f32) -> Transport {
    Transport {
        character: Character {
            wear,
            halo,
            seed: 0,
        },
        ..Transport::playing(Speed::Sp, 0)
    }
}

/// The levels round an upright edge from dark to light, averaged over many lines.
fn edge_profile(transport: Transport) -> Vec<f32> {
    let step = |_| std::array::from_fn(|x| if x < EDGE { DARK_IRE } else { LIGHT_IRE });
    let lines = through_tape(transport, step);
    let mut profile = Vec::new();
    for x in EDGE - 40..EDGE + 40 {
        let column: Vec<f32> = lines[40..200].iter().map(|line| line[x]).collect();
        profile.push(mean(&column));
    }
    profile
}

#[test]
fn the_halo_overshoots_on_both_sides_of_an_edge_and_leaves_flat_areas_alone() {
    let overshoot = |profile: &[f32]| profile.iter().copied().fold(0.0, f32::max) - LIGHT_IRE;
    let undershoot = |profile: &[f32]| DARK_IRE - profile.iter().copied().fold(100.0, f32::min);
    let plain = edge_profile(with_character(0.0, 0.0));
    let half = edge_profile(with_character(0.0, 0.5));
    let full = edge_profile(with_character(0.0, 1.0));

    assert!(overshoot(&plain) < 5.0, "{plain:?}");
    assert!(overshoot(&half) > overshoot(&plain) + 4.0, "{half:?}");
    assert!(overshoot(&full) > overshoot(&half) + 4.0, "{full:?}");
    assert!(undershoot(&full) > undershoot(&plain) + 2.0, "{full:?}");
    assert!(undershoot(&full) < overshoot(&full));
    assert!((full[0] - DARK_IRE).abs() < 0.5);
    assert!((full[79] - LIGHT_IRE).abs() < 0.5);
}

#[test]
fn wear_softens_edges_adds_noise_and_pales_the_colour() {
    let edge_width = |wear| {
        let profile = edge_profile(with_character(wear, 0.0));
        let is_between = |level: &&f32| (DARK_IRE + 4.0..LIGHT_IRE - 4.0).contains(*level);
        profile.iter().filter(is_between).count()
    };
    assert!(edge_width(1.0) > edge_width(0.0) + 2);

    let noise = [0.0, 0.5, 1.0].map(|wear| mean(&noise_by_line(with_character(wear, 0.0))[..200]));
    assert!(
        1.3 * noise[0] < noise[1] && 1.3 * noise[1] < noise[2],
        "{noise:?}"
    );

    let lines = through_tape(with_character(1.0, 0.0), coloured(GREY_IRE, 20.0));
    let chroma: Vec<f32> = lines[..200].iter().map(chroma_of).collect();
    assert!((14.0..17.0).contains(&mean(&chroma)), "{}", mean(&chroma));
}

#[test]
fn a_join_passes_down_the_picture_of_a_worn_tape_and_does_not_show_on_a_new_one() {
    let noise_at_join = |wear, fields_since_join| {
        noise_by_line(Transport {
            fields_since_join,
            ..with_character(wear, 0.0)
        })
    };
    for (fields, expected_line) in [(12, 57), (20, 120), (28, 183)] {
        let noise = noise_at_join(1.0, Some(fields));
        let noisy_lines: Vec<f32> = (0..230)
            .filter(|&line| noise[line] > 17.0)
            .map(|line| line as f32)
            .collect();
        let middle = mean(&noisy_lines);
        assert!((middle - expected_line as f32).abs() < 15.0, "{middle}");
    }
    assert_eq!(noise_at_join(0.0, Some(20)), noise_at_join(0.0, None));
}

#[test]
fn decks_with_different_seeds_have_different_noise() {
    let mut other = with_character(0.0, 0.0);
    other.character.seed = 1;
    assert_ne!(
        noise_by_line(other),
        noise_by_line(with_character(0.0, 0.0))
    );
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    /// Firmware can see the sync, so no flaw in the picture may change it or pass for it.
    #[test]
    fn no_flaw_reaches_the_sync(
        wear in 0_f32..=1.0,
        halo in 0_f32..=1.0,
        seed: u32,
        pace in prop_oneof![Just(1.0), Just(0.0), -20_f32..20.0],
        tracking in -1_f32..=1.0,
        place: u32,
        fields_since_join in proptest::option::of(0..JOIN_FIELDS),
        frame in 0_u64..1 << 30,
        line_of_frame in 22_u64..262,
        luma: [u8; 7],
    ) {
        let transport = Transport {
            speed: Speed::Ep,
            pace,
            tracking,
            place,
            character: Character { wear, halo, seed },
            fields_since_join,
        };
        let line = Line(525 * frame + line_of_frame);
        let mut track: Track = [128; _];
        for (x, byte) in track[..format::LUMA_BYTES].iter_mut().enumerate() {
            *byte = luma[x / 9 % luma.len()];
        }
        let play = |wants_picture| {
            let mut out = [0.0; _];
            Player::default().play(line, Some(&track), wants_picture, &transport, &mut out);
            out
        };
        let with_picture = play(true);
        let sync_and_burst = ..format::WINDOW.start - 8;
        prop_assert_eq!(&with_picture[sync_and_burst], &play(false)[sync_and_burst]);

        let mut pulses = Vec::new();
        Separator::default().separate(line, &with_picture, &mut pulses);
        prop_assert_eq!(pulses.len(), 1);
    }
}
