//! What a receiver makes of pictures, of noise and of its own controls.

use super::bench::{Receiver, still, transmit, with_filter};
use crate::time::Time;
use crate::video::decoder::{Controls, Filter};
use crate::video::deflection::ScanRate;
use crate::video::encoder::encode;
use crate::video::noise::hash;
use crate::video::ntsc::{FRAME_LINES, LINE_SAMPLES, Line, Samples};
use crate::video::separator::Separator;
use crate::video::snow::snow;
use crate::video::sources::Programme;
use crate::video::{Picture, WIDTH, meters};
use proptest::prelude::*;

/// White, yellow, cyan, green, magenta, red and blue at 75% of 255.
const BARS: [[u8; 3]; 7] = [
    [191, 191, 191],
    [191, 191, 0],
    [0, 191, 191],
    [0, 191, 0],
    [191, 0, 191],
    [191, 0, 0],
    [0, 0, 191],
];
const WHITE_BAR: usize = 0;
const RED_BAR: usize = 5;

/// The samples in the four fields after which the signal repeats.
const COLOUR_SEQUENCE: u64 = 2 * FRAME_LINES * LINE_SAMPLES as u64;

fn noise(line: Line) -> Samples {
    let mut samples = [0.0; _];
    snow(line, &mut samples);
    samples
}

/// Bars from a station that is `delay` samples behind the receiver's own clock.
fn delayed_bars(line: Line, delay: u64) -> Samples {
    let first_sample = line.first_sample() + COLOUR_SEQUENCE - delay;
    let first_line = first_sample / LINE_SAMPLES as u64;
    let offset = first_sample as usize % LINE_SAMPLES;
    let mut signal = transmit(&Programme::Bars, Line(first_line))[..LINE_SAMPLES].to_vec();
    signal.extend(transmit(&Programme::Bars, Line(first_line + 1)));
    std::array::from_fn(|x| signal[offset + x])
}

fn double_speed_receiver() -> Receiver {
    Receiver::new(ScanRate::Double, Controls::default())
}

fn receive(programme: &Programme, controls: Controls) -> Picture {
    let mut receiver = Receiver::new(ScanRate::Double, controls);
    receiver.watch_programme(2, programme).clone()
}

/// The colour in the middle of one bar.
fn bar(picture: &Picture, index: usize) -> [u8; 3] {
    let x = (2 * index + 1) * WIDTH / 14;
    picture.mean(x - 8..x + 8, 100..108)
}

#[track_caller]
fn assert_near(found: [u8; 3], expected: [u8; 3], tolerance: u8) {
    let is_near = |channel: usize| found[channel].abs_diff(expected[channel]) <= tolerance;
    assert!((0..3).all(is_near), "{found:?} is not {expected:?}");
}

#[track_caller]
fn assert_bars(picture: &Picture, tolerance: u8) {
    for (index, expected) in BARS.into_iter().enumerate() {
        assert_near(bar(picture, index), expected, tolerance);
    }
}

#[track_caller]
fn assert_row_level(picture: &Picture, y: usize, expected: u8) {
    let [red, _, _] = picture.rgb(400, y);
    assert!(
        red.abs_diff(expected) <= 1,
        "row {y} is {red}, not {expected}"
    );
}

#[test]
fn bars_come_back_through_every_filter_at_either_scan_rate() {
    for rate in [ScanRate::Normal, ScanRate::Double] {
        for filter in Filter::ALL {
            let mut receiver = Receiver::new(rate, with_filter(filter));
            assert_bars(receiver.watch_programme(4, &Programme::Bars), 2);
        }
    }
}

#[test]
fn a_field_has_262_and_a_half_lines_or_525_at_double_speed() {
    for (rate, lines_per_frame) in [(ScanRate::Normal, 525), (ScanRate::Double, 1050)] {
        let mut receiver = Receiver::new(rate, Controls::default());
        receiver.watch_programme(4, &Programme::Bars);

        let frame = receiver.vsyncs[1]..receiver.vsyncs[3];
        let lines = receiver.hsyncs.iter().filter(|time| frame.contains(time));
        assert_eq!(lines.count(), lines_per_frame);
        let field = receiver.vsyncs[2] - receiver.vsyncs[1];
        assert!(field.as_ns().abs_diff(16_683_333) < 20);
    }
}

fn bar_with(index: usize, change: impl FnOnce(&mut Controls)) -> [u8; 3] {
    let mut controls = Controls::default();
    change(&mut controls);
    bar(&receive(&Programme::Bars, controls), index)
}

#[test]
fn each_control_changes_what_its_name_says() {
    let brighter = bar_with(RED_BAR, |controls| controls.brightness = 192);
    assert_near(brighter, [223, 32, 32], 2);

    let dimmer = bar_with(RED_BAR, |controls| controls.contrast = 64);
    assert_near(dimmer, [134, 0, 0], 2);

    // Red's luminance is 0.299 of 191.
    let colourless = bar_with(RED_BAR, |controls| controls.colour = 0);
    assert_near(colourless, [57, 57, 57], 2);

    let [_, low_green, low_blue] = bar_with(RED_BAR, |controls| controls.tint = 64);
    let [_, high_green, high_blue] = bar_with(RED_BAR, |controls| controls.tint = 192);
    assert!(low_blue.abs_diff(high_blue) > 40);
    assert!(low_green.abs_diff(high_green) > 10);

    let tinted_white = bar_with(WHITE_BAR, |controls| controls.tint = 0);
    assert_near(tinted_white, BARS[WHITE_BAR], 2);
}

#[test]
fn the_notch_takes_fine_stripes_for_colour_and_the_comb_does_not() {
    const CYCLE: [u8; 4] = [180, 128, 76, 128];
    let stripes = still(|x, _| [CYCLE[x % 4]; 3]);
    let saturation = |filter| {
        let levels = receive(&stripes, with_filter(filter)).rgb(300, 200);
        levels.iter().max().unwrap() - levels.iter().min().unwrap()
    };
    assert!(saturation(Filter::Notch) > 50);
    assert!(saturation(Filter::Comb) < 3);
    assert!(saturation(Filter::Adaptive) < 3);
}

#[test]
fn snow_is_grey_and_loses_sync_and_a_station_regains_it() {
    let mut receiver = double_speed_receiver();
    let picture = receiver.watch(6, noise);
    let mut levels = Vec::new();
    for x in 0..WIDTH {
        let [red, green, blue] = picture.rgb(x, 200);
        assert!(red == green && green == blue);
        levels.push(red);
    }
    assert!(levels.iter().any(|&level| level < 40));
    assert!(levels.iter().any(|&level| level > 180));
    assert!(!receiver.raster.locked);
    assert!(receiver.vsyncs[4] - receiver.vsyncs[3] > Time::FIELD + Time::LINE);

    assert_bars(receiver.watch_programme(4, &Programme::Bars), 2);
    assert!(receiver.raster.locked);
}

#[test]
fn the_doubler_puts_every_row_where_it_was_in_both_fields() {
    let level = |y: usize| (y % 60 * 4) as u8;
    let ramp = still(|_, y| [level(y); 3]);
    for fields in [2, 3] {
        let mut receiver = double_speed_receiver();
        let picture = receiver.watch_programme(fields, &ramp);
        for y in 122..178 {
            assert_row_level(picture, y, level(y));
        }
    }
}

#[test]
fn the_adaptive_comb_leaves_no_hanging_dots_where_two_colours_meet() {
    let halves = still(|_, y| {
        if y < 240 {
            [60, 160, 60]
        } else {
            [160, 60, 160]
        }
    });
    // Dots are at the subcarrier's frequency, so they differ most between pixels that are two apart.
    let strongest_dot = |filter| {
        let picture = receive(&halves, with_filter(filter));
        let green = |x, y| picture.rgb(x, y)[1];
        let mut strongest = 0;
        for y in 236..246 {
            for x in 300..308 {
                strongest = strongest.max(green(x, y).abs_diff(green(x + 2, y)));
            }
        }
        strongest
    };
    assert!(strongest_dot(Filter::Comb) > 60);
    assert!(strongest_dot(Filter::Adaptive) < 6);
}

#[test]
fn the_adaptive_doubler_keeps_still_detail_one_row_high_and_does_not_comb_what_moves() {
    let level = |y: usize| if y.is_multiple_of(2) { 40 } else { 200 };
    let mut receiver = double_speed_receiver();
    receiver.doubler.is_adaptive = true;

    let picture = receiver.watch_programme(4, &still(|_, y| [level(y); 3]));
    for y in 100..104 {
        assert_row_level(picture, y, level(y));
    }
    let picture = receiver.watch_programme(2, &still(|_, _| [120; 3]));
    for y in 100..104 {
        assert_row_level(picture, y, 120);
    }
}

#[test]
fn the_vectorscope_puts_each_bar_in_its_target_from_any_starting_sample() {
    let mut targets = meters::targets().to_vec();
    targets.push(("burst", [-20.0, 0.0]));
    for delay in [0, 301, 602] {
        let mut signal = Vec::new();
        for line in [Line(60), Line(61)] {
            signal.extend(&delayed_bars(line, delay)[..LINE_SAMPLES]);
        }
        let points = meters::vectors(meters::triggered(&signal));
        for (name, [target_x, target_y]) in &targets {
            let hits = points
                .iter()
                .filter(|[x, y]| (x - target_x).hypot(y - target_y) < 0.5);
            assert!(hits.count() >= 5, "{name} after {delay}");
        }
    }
}

/// Upright stripes of the eight fully saturated colours, in a random order.
fn garish_stripes(seed: u32, width: usize) -> Programme {
    still(|x, _| {
        let bits = hash(seed ^ (x / width) as u32);
        std::array::from_fn(|channel| if (bits >> channel) & 1 == 0 { 0 } else { 255 })
    })
}

proptest! {
    #![proptest_config(crate::testing::seeded(12))]

    #[test]
    fn the_receiver_finds_sync_and_burst_wherever_they_are(delay in 0..COLOUR_SEQUENCE) {
        let mut receiver = double_speed_receiver();
        assert_bars(receiver.watch(6, |line| delayed_bars(line, delay)), 3);
    }

    /// This is what lets pictures be skipped.
    #[test]
    fn no_picture_disturbs_sync(seed: u32, stripe_width in 1..200usize) {
        let programme = garish_stripes(seed, stripe_width);
        let mut blank_separator = Separator::default();
        let mut picture_separator = Separator::default();
        let mut blank_pulses = Vec::new();
        let mut picture_pulses = Vec::new();
        for line in (20..30).map(Line) {
            let mut blank = [0.0; _];
            encode(line, None, &mut blank);
            blank_separator.separate(line, &blank, &mut blank_pulses);
            picture_separator.separate(line, &transmit(&programme, line), &mut picture_pulses);
            prop_assert_eq!(&blank_pulses, &picture_pulses);
        }
    }
}
