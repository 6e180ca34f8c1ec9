//! A tape's bandwidth, noise and timing, measured from what it plays.

mod bars;
mod sound;
mod wear;

use super::*;
use crate::video::ntsc::{Line, Samples};
use crate::video::separator::Separator;
use std::f32::consts::{FRAC_1_SQRT_2, TAU};

const SAMPLE_MHZ: f32 = 14.318_18;
const GREY_IRE: f32 = 50.0;
/// The size of the test waves, either side of grey.
const WAVE_IRE: f32 = 30.0;
const I_CARRIER: [f32; 4] = [1.0, 0.0, -1.0, 0.0];

/// The lines of one field's picture, after recording `signal` and playing it.
fn through_tape(transport: Transport, signal: impl Fn(Line) -> Samples) -> Vec<Samples> {
    let mut player = Player::default();
    let mut track = [0; _];
    let mut lines = Vec::new();
    for line in (21..262).map(Line) {
        let mut out = [0.0; _];
        record(line, &signal(line), transport.speed, &mut track);
        player.play(line, Some(&track), true, &transport, &mut out);
        lines.push(out);
    }
    lines
}

fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len() as f32
}

/// The luma of each cycle of the subcarrier, in the middle of a line.
fn luma_of(samples: &Samples) -> Vec<f32> {
    samples[220..840].chunks_exact(4).map(mean).collect()
}

/// The mean amplitude of the chroma in the middle of a line.
fn chroma_of(samples: &Samples) -> f32 {
    amplitude_in_line(samples, SAMPLE_MHZ / 4.0)
}

/// A flat field with a colour on the I axis.
fn coloured(luma_ire: f32, chroma_ire: f32) -> impl Fn(Line) -> Samples {
    move |line| std::array::from_fn(|x| luma_ire + chroma_ire * line.polarity() * I_CARRIER[x % 4])
}

fn phase_at(mhz: f32, x: usize) -> f32 {
    TAU * mhz / SAMPLE_MHZ * x as f32
}

/// The amplitude at one frequency, over a Hann window in the middle of a line.
fn amplitude_in_line(samples: &Samples, mhz: f32) -> f32 {
    let mut cosine = 0.0;
    let mut sine = 0.0;
    for (x, sample) in samples[256..768].iter().enumerate() {
        let window = (1.0 - (TAU * x as f32 / 512.0).cos()) / 256.0;
        let level = (sample - GREY_IRE) * window;
        cosine += level * phase_at(mhz, x).cos();
        sine += level * phase_at(mhz, x).sin();
    }
    f32::hypot(cosine, sine)
}

fn amplitude(lines: &[Samples], mhz: f32) -> f32 {
    let amplitudes: Vec<f32> = lines[10..40]
        .iter()
        .map(|line| amplitude_in_line(line, mhz))
        .collect();
    mean(&amplitudes)
}

fn luma_gain(speed: Speed, mhz: f32) -> f32 {
    let wave = |_| std::array::from_fn(|x| GREY_IRE + WAVE_IRE * phase_at(mhz, x).sin());
    let lines = through_tape(Transport::playing(speed, 0), wave);
    amplitude(&lines, mhz) / WAVE_IRE
}

/// The gain for a wave on the I axis, measured in its upper sideband, which has half of it.
fn chroma_gain(speed: Speed, mhz: f32) -> f32 {
    let wave = |line: Line| {
        std::array::from_fn(|x| {
            let carrier = line.polarity() * I_CARRIER[x % 4];
            GREY_IRE + WAVE_IRE * phase_at(mhz, x).sin() * carrier
        })
    };
    let lines = through_tape(Transport::playing(speed, 0), wave);
    amplitude(&lines, SAMPLE_MHZ / 4.0 + mhz) / (WAVE_IRE / 2.0)
}

/// Steps up from 0.1 MHz until the gain has fallen by 3 dB.
fn bandwidth_mhz(step_mhz: f32, gain: impl Fn(f32) -> f32) -> f32 {
    let mut mhz = 0.1;
    while gain(mhz) >= FRAC_1_SQRT_2 {
        mhz += step_mhz;
    }
    mhz
}

#[test]
fn each_speed_has_its_bandwidths_to_within_15_percent() {
    for (speed, luma_mhz, chroma_mhz) in [
        (Speed::Sp, 2.4, 0.32),
        (Speed::Lp, 1.9, 0.30),
        (Speed::Ep, 1.4, 0.28),
    ] {
        let luma = bandwidth_mhz(0.05, |mhz| luma_gain(speed, mhz));
        let chroma = bandwidth_mhz(0.01, |mhz| chroma_gain(speed, mhz));
        println!("{speed:?}: luma {luma:.2} MHz, chroma {chroma:.2} MHz");
        assert!((luma / luma_mhz - 1.0).abs() < 0.15);
        assert!((chroma / chroma_mhz - 1.0).abs() < 0.15);
    }
}

/// The RMS noise on each line of a flat grey field.
fn noise_by_line(transport: Transport) -> Vec<f32> {
    let noise = |samples: &Samples| {
        let squares: Vec<f32> = samples[200..880]
            .iter()
            .map(|level| (level - GREY_IRE).powi(2))
            .collect();
        mean(&squares).sqrt()
    };
    let lines = through_tape(transport, |_| [GREY_IRE; _]);
    lines.iter().map(noise).collect()
}

#[test]
fn bad_tracking_brings_a_band_of_noise_into_the_lower_half_of_the_picture() {
    const BAND_IRE: f32 = 20.0;
    let has_band = |lines: &[f32]| lines.iter().any(|&noise| noise >= BAND_IRE);
    let mut transport = Transport::playing(Speed::Sp, 0);
    assert!(!has_band(&noise_by_line(transport)));

    transport.tracking = 0.6;
    let noise = noise_by_line(transport);
    let (upper_half, lower_half) = noise.split_at(120);
    assert!(!has_band(upper_half));
    assert!(has_band(lower_half));
}

#[test]
fn slower_tape_is_noisier() {
    let noise = |speed| mean(&noise_by_line(Transport::playing(speed, 0))[..200]);
    let sp = noise(Speed::Sp);
    let lp = noise(Speed::Lp);
    let ep = noise(Speed::Ep);
    assert!(1.0 < sp && sp < lp && lp < ep && ep < 5.0, "{sp} {lp} {ep}");
}

/// Whether a dark field has a white dash, when it is played from `first_line` onwards.
fn has_drop_out(place: u32, first_line: u64) -> bool {
    const DARK_TRACK: Track = [60; _];
    let transport = Transport::playing(Speed::Ep, place);
    let mut player = Player::default();
    let mut out = [0.0; _];
    for line in (first_line..first_line + 230).map(Line) {
        player.play(line, Some(&DARK_TRACK), true, &transport, &mut out);
        if out[150..900]
            .chunks_exact(4)
            .any(|cycle| mean(cycle) > 80.0)
        {
            return true;
        }
    }
    false
}

#[test]
fn drop_outs_belong_to_their_place_on_the_tape() {
    let places_with_one = |first_line| -> Vec<u32> {
        (0..60)
            .filter(|&place| has_drop_out(place, first_line))
            .collect()
    };
    let places = places_with_one(22);
    assert!((2..20).contains(&places.len()), "{places:?}");
    assert_eq!(places_with_one(22 + 525), places);
}

/// How late each line's sync is, from the first row of the picture to the last.
fn sync_lateness_ns(wants_picture: bool) -> Vec<i64> {
    const ON_TIME_NS: i64 = 1143;
    let transport = Transport::playing(Speed::Sp, 0);
    let mut player = Player::default();
    let mut separator = Separator::default();
    let mut pulses = Vec::new();
    let mut out = [0.0; _];
    let mut lateness = Vec::new();
    for line in (22..262).map(Line) {
        player.play(line, None, wants_picture, &transport, &mut out);
        separator.separate(line, &out, &mut pulses);
        assert_eq!(pulses.len(), 1);
        lateness.push((pulses[0].start - line.start()).as_ns() as i64 - ON_TIME_NS);
    }
    lateness
}

#[test]
fn sync_jitters_and_jumps_at_the_head_switch_and_is_the_same_with_no_picture() {
    let lateness = sync_lateness_ns(true);
    assert_eq!(lateness, sync_lateness_ns(false));

    let (before_switch, after_switch) = lateness.split_at(237);
    assert!(before_switch.iter().all(|ns| ns.abs() < 60));
    assert!(before_switch.iter().any(|ns| ns.abs() > 15));
    assert!(after_switch[0] > 200);
    assert!(after_switch[2] > 700);
}
