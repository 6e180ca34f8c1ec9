use super::*;
use crate::video::ntsc::PADDED_SAMPLES;
use crate::video::separator::Separator;
use std::f32::consts::TAU;

const SAMPLE_MHZ: f32 = 14.318_18;

type Samples = [f32; PADDED_SAMPLES];

fn playing(speed: Speed) -> Transport {
    Transport {
        speed,
        pace: 1.0,
        tracking: 0.0,
        place: 0,
    }
}

/// The lines of one field's picture, after recording `signal` and playing it.
fn through_tape(transport: Transport, signal: impl Fn(Line) -> Samples) -> Vec<(Line, Samples)> {
    let (mut player, mut track) = (Player::default(), [0; _]);
    let play = |line| {
        let mut out = [0.0; _];
        record(line, &signal(line), transport.speed, &mut track);
        player.play(line, Some(&track), true, &transport, &mut out);
        (line, out)
    };
    (21..262).map(Line).map(play).collect()
}

/// The amplitude at one frequency, over the middle of the lines.
fn amplitude(lines: &[(Line, Samples)], mhz: f32) -> f32 {
    let of_line = |samples: &Samples| {
        let weighted =
            |x: usize| (samples[256 + x] - 50.0) * (1.0 - (TAU * x as f32 / 512.0).cos()) / 256.0;
        let along = |wave: fn(f32) -> f32| {
            (0..512)
                .map(|x| weighted(x) * wave(TAU * mhz / SAMPLE_MHZ * x as f32))
                .sum::<f32>()
        };
        along(f32::cos).hypot(along(f32::sin))
    };
    lines[10..40]
        .iter()
        .map(|line| of_line(&line.1))
        .sum::<f32>()
        / 30.0
}

/// Where a multiburst with a packet every `step` MHz falls by 3 dB.
fn bandwidth(step: f32, gain: impl Fn(f32) -> f32) -> f32 {
    (2..)
        .map(|packet| packet as f32 * step)
        .find(|&mhz| gain(mhz) < 0.707)
        .unwrap()
}

#[test]
fn each_speed_has_its_bandwidths_to_within_15_percent() {
    for (speed, luma_mhz, chroma_mhz) in [
        (Speed::Sp, 2.4, 0.32),
        (Speed::Lp, 1.9, 0.30),
        (Speed::Ep, 1.4, 0.28),
    ] {
        let packet = |mhz: f32, x: usize| 30.0 * (TAU * mhz / SAMPLE_MHZ * x as f32).sin();
        let luma = bandwidth(0.05, |mhz| {
            amplitude(
                &through_tape(playing(speed), |_| {
                    std::array::from_fn(|x| 50.0 + packet(mhz, x))
                }),
                mhz,
            ) / 30.0
        });
        let chroma = bandwidth(0.01, |mhz| {
            let on_i = |line: Line| {
                std::array::from_fn(|x| {
                    50.0 + packet(mhz, x) * line.polarity() * [1.0, 0.0, -1.0, 0.0][x % 4]
                })
            };
            amplitude(
                &through_tape(playing(speed), on_i),
                SAMPLE_MHZ / 4.0 + mhz.max(0.1),
            ) / 15.0
                + f32::from(mhz < 0.1)
        });
        println!("{speed:?}: luma {luma:.2} MHz, chroma {chroma:.2} MHz");
        assert!(
            (luma / luma_mhz - 1.0).abs() < 0.15 && (chroma / chroma_mhz - 1.0).abs() < 0.15,
            "{speed:?}: {luma} {chroma}"
        );
    }
}

/// For each line of a flat grey field, how far it strays.
fn roughness(transport: Transport) -> Vec<f32> {
    let stray = |samples: &Samples| {
        (samples[200..880]
            .iter()
            .map(|level| (level - 50.0).powi(2))
            .sum::<f32>()
            / 680.0)
            .sqrt()
    };
    through_tape(transport, |_| [50.0; _])
        .iter()
        .map(|line| stray(&line.1))
        .collect()
}

#[test]
fn play_is_clean_pause_has_one_noise_bar_search_has_several_and_bad_tracking_a_band() {
    let bars = |pace, tracking| {
        let lines = roughness(Transport {
            pace,
            tracking,
            ..playing(Speed::Sp)
        });
        lines
            .array_windows()
            .filter(|[above, below]| *above < 20.0 && *below >= 20.0)
            .count()
    };
    assert_eq!(
        [
            bars(1.0, 0.0),
            bars(0.0, 0.0),
            bars(5.0, 0.0),
            bars(-4.0, 0.0)
        ],
        [0, 1, 4, 5]
    );
    assert!(bars(1.0, 0.6) >= 1);
}

#[test]
fn slower_tape_is_noisier() {
    let [sp, lp, ep] =
        Speed::ALL.map(|speed| roughness(playing(speed))[..200].iter().sum::<f32>() / 200.0);
    assert!(1.0 < sp && sp < lp && lp < ep && ep < 5.0, "{sp} {lp} {ep}");
}

#[test]
fn drop_outs_belong_to_their_place_on_the_tape() {
    let has_one = |place, first_line| {
        let (mut player, mut out) = (Player::default(), [0.0; _]);
        (first_line..first_line + 230).map(Line).any(|line| {
            player.play(
                line,
                Some(&[60; _]),
                true,
                &Transport {
                    place,
                    ..playing(Speed::Ep)
                },
                &mut out,
            );
            out[150..900]
                .as_chunks::<4>()
                .0
                .iter()
                .any(|cycle| cycle.iter().sum::<f32>() > 4.0 * 80.0)
        })
    };
    let [now, later] = [22, 22 + 525].map(|first_line| {
        (0..60)
            .filter(|&place| has_one(place, first_line))
            .collect::<Vec<_>>()
    });
    assert!(
        now == later && (2..20).contains(&now.len()),
        "{now:?} {later:?}"
    );
}

#[test]
fn sync_jitters_and_jumps_at_the_head_switch_and_is_the_same_with_no_picture() {
    let lateness = |wants_picture| {
        let (mut player, mut separator, mut pulses, mut out) = (
            Player::default(),
            Separator::default(),
            Vec::new(),
            [0.0; _],
        );
        let mut late = |line: Line| {
            player.play(line, None, wants_picture, &playing(Speed::Sp), &mut out);
            separator.separate(line, &out, &mut pulses);
            assert_eq!(pulses.len(), 1);
            (pulses[0].start - line.start()).as_ns() as i64 - 1143
        };
        (22..262).map(|line| late(Line(line))).collect::<Vec<_>>()
    };
    let ns = lateness(true);
    assert_eq!(ns, lateness(false));
    assert!(ns[..237].iter().all(|ns| ns.abs() < 60) && ns[..237].iter().any(|ns| ns.abs() > 15));
    assert!(ns[237] > 200 && ns[239] > 700);
}
