//! The kernels, joined as a receiver joins them.

mod reference;
mod standard;

use super::decoder::{Controls, Decoder, Filter, Input};
use super::deflection::{Deflection, Raster, ScanRate};
use super::doubler::Doubler;
use super::ntsc::{Line, Samples};
use super::separator::Separator;
use super::sources::{Programme, Still};
use super::tube::Tube;
use super::*;
use crate::time::Time;
use proptest::prelude::*;
use std::sync::Arc;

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

fn transmit(programme: &Programme, line: Line) -> Samples {
    let (mut picture, mut samples) = (RgbLine::BLACK, [0.0; _]);
    line.row()
        .inspect(|&row| programme.draw(line.field(), row.max(0) as usize, &mut picture.pixels));
    encoder::encode(line, line.row().map(|_| &picture), &mut samples);
    samples
}

fn noise(line: Line) -> Samples {
    let mut samples = [0.0; _];
    snow::snow(line, &mut samples);
    samples
}

/// A station that is `delay` samples behind the receiver's own clock.
fn delayed(programme: &Programme, delay: u64) -> impl Fn(Line) -> Samples {
    move |line| {
        let first = line.first_sample() + 910 * 1050 - delay;
        let [a, b] = [0, 1].map(|next| transmit(programme, Line(first / 910 + next)));
        std::array::from_fn(|x| {
            a[..910]
                .iter()
                .chain(&b)
                .nth((first % 910) as usize + x)
                .copied()
                .unwrap()
        })
    }
}

struct Receiver {
    line: Line,
    separator: Separator,
    deflection: Deflection,
    raster: Raster,
    decoder: Decoder,
    doubler: Doubler,
    tube: Tube,
    /// When HSYNC and VSYNC fell.
    syncs: [Vec<Time>; 2],
}

impl Receiver {
    fn new(rate: ScanRate, controls: Controls) -> Self {
        let (separator, raster, mut decoder, doubler, tube) = <(_, _, Decoder, _, _)>::default();
        decoder.controls = controls;
        Self {
            line: Line(0),
            separator,
            deflection: Deflection::new(rate),
            raster,
            decoder,
            doubler,
            tube,
            syncs: Default::default(),
        }
    }

    fn watch(&mut self, fields: u64, signal: impl Fn(Line) -> Samples) -> &Picture {
        let (mut pulses, mut decoded, mut doubled) =
            (Vec::new(), RgbLines::default(), RgbLines::default());
        self.syncs = Default::default();
        for _ in 0..fields * 525 / 2 {
            let (line, samples) = (self.line, signal(self.line));
            self.separator.separate(line, &samples, &mut pulses);
            self.deflection.run(line, &pulses, &mut self.raster);
            for (falls, edges) in self
                .syncs
                .iter_mut()
                .zip([&self.raster.hsync, &self.raster.vsync])
            {
                falls.extend(
                    edges
                        .iter()
                        .filter(|edge| !edge.level)
                        .map(|edge| edge.time),
                );
            }
            decoded.clear();
            doubled.clear();
            self.decoder
                .decode(line, Input::Composite(&samples), &self.raster, &mut decoded);
            decoded
                .iter()
                .for_each(|line| self.doubler.double(line, &mut doubled));
            self.tube.draw(
                line,
                if self.raster.rate == ScanRate::Double {
                    &doubled
                } else {
                    &decoded
                },
            );
            self.line.0 += 1;
        }
        self.tube.picture()
    }
}

fn receive(programme: &Programme, controls: Controls) -> Picture {
    Receiver::new(ScanRate::Double, controls)
        .watch(2, |line| transmit(programme, line))
        .clone()
}

fn bar(picture: &Picture, index: usize) -> [u8; 3] {
    let x = (2 * index + 1) * WIDTH / 14;
    picture.mean(x - 8..x + 8, 100..108)
}

#[track_caller]
fn assert_bars(picture: &Picture, tolerance: u8) {
    for (index, expected) in BARS.iter().enumerate() {
        let found = bar(picture, index);
        assert!(
            found
                .iter()
                .zip(expected)
                .all(|(a, b)| a.abs_diff(*b) <= tolerance),
            "bar {index} is {found:?}"
        );
    }
}

#[test]
fn bars_come_back_through_every_filter_at_either_scan_rate() {
    for rate in [ScanRate::Normal, ScanRate::Double] {
        for filter in Filter::ALL {
            let mut receiver = Receiver::new(
                rate,
                Controls {
                    filter,
                    ..Controls::default()
                },
            );
            assert_bars(
                receiver.watch(4, |line| transmit(&Programme::Bars, line)),
                2,
            );
        }
    }
}

#[test]
fn a_field_has_262_and_a_half_lines_or_525_at_double_speed() {
    for (rate, lines_per_frame) in [(ScanRate::Normal, 525), (ScanRate::Double, 1050)] {
        let mut receiver = Receiver::new(rate, Controls::default());
        receiver.watch(4, |line| transmit(&Programme::Bars, line));
        let [hsyncs, vsyncs] = &receiver.syncs;
        assert_eq!(
            hsyncs
                .iter()
                .filter(|&time| (vsyncs[1]..vsyncs[3]).contains(time))
                .count(),
            lines_per_frame
        );
        assert!((vsyncs[2] - vsyncs[1]).as_ns().abs_diff(16_683_333) < 20);
    }
}

#[test]
fn each_control_changes_what_its_name_says() {
    let with = |change: fn(&mut Controls), index| {
        let mut controls = Controls::default();
        change(&mut controls);
        bar(&receive(&Programme::Bars, controls), index)
    };
    let near = |found: [u8; 3], expected: [u8; 3]| {
        found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 2)
    };
    assert!(near(
        with(|controls| controls.brightness = 192, 5),
        [223, 32, 32]
    ));
    assert!(near(
        with(|controls| controls.contrast = 64, 5),
        [134, 0, 0]
    ));
    // Red's luminance is 0.299 of 191.
    assert!(near(with(|controls| controls.colour = 0, 5), [57, 57, 57]));
    let [one_way, the_other] = [
        with(|controls| controls.tint = 64, 5),
        with(|controls| controls.tint = 192, 5),
    ];
    assert!(one_way[2].abs_diff(the_other[2]) > 40 && one_way[1].abs_diff(the_other[1]) > 10);
    assert!(near(with(|controls| controls.tint = 0, 0), BARS[0]));
}

#[test]
fn the_notch_takes_fine_stripes_for_colour_and_the_comb_does_not() {
    let stripes = Programme::Still(Arc::new(Still::from_fn(|x, _| {
        Rgb::from_bytes([[180, 128, 76, 128][x % 4]; 3])
    })));
    let spread = |filter| {
        let rgb = receive(
            &stripes,
            Controls {
                filter,
                ..Controls::default()
            },
        )
        .rgb(300, 200);
        rgb.iter().max().unwrap() - rgb.iter().min().unwrap()
    };
    let [notch, comb, adaptive] = Filter::ALL.map(spread);
    assert!(
        notch > 50 && comb < 3 && adaptive < 3,
        "{notch} {comb} {adaptive}"
    );
}

#[test]
fn snow_is_grey_and_loses_sync_and_a_station_regains_it() {
    let mut receiver = Receiver::new(ScanRate::Double, Controls::default());
    let picture = receiver.watch(6, noise);
    let row: Vec<_> = (0..WIDTH).map(|x| picture.rgb(x, 200)).collect();
    assert!(row.iter().all(|[r, g, b]| r == g && g == b));
    assert!(row.iter().any(|rgb| rgb[0] < 40) && row.iter().any(|rgb| rgb[0] > 180));
    assert!(
        !receiver.raster.locked
            && receiver.syncs[1][4] - receiver.syncs[1][3] > Time::FIELD + Time::LINE
    );

    assert_bars(
        receiver.watch(4, |line| transmit(&Programme::Bars, line)),
        2,
    );
    assert!(receiver.raster.locked);
}

#[test]
fn the_doubler_puts_every_row_where_it_was_in_both_fields() {
    let ramp = Programme::Still(Arc::new(Still::from_fn(|_, y| {
        Rgb::from_bytes([(y % 60 * 4) as u8; 3])
    })));
    for fields in [2, 3] {
        let mut receiver = Receiver::new(ScanRate::Double, Controls::default());
        let picture = receiver.watch(fields, |line| transmit(&ramp, line));
        assert!((122..178).all(|y| picture.rgb(400, y)[0].abs_diff((y % 60 * 4) as u8) <= 1));
    }
}

#[test]
fn the_adaptive_comb_leaves_no_hanging_dots_where_two_colours_meet() {
    let halves = Still::from_fn(|_, y| {
        Rgb::from_bytes(if y < 240 {
            [60, 160, 60]
        } else {
            [160, 60, 160]
        })
    });
    let halves = Programme::Still(Arc::new(halves));
    let [_, comb, adaptive] = Filter::ALL.map(|filter| {
        let picture = receive(
            &halves,
            Controls {
                filter,
                ..Controls::default()
            },
        );
        (236..246)
            .flat_map(|y| (300..308).map(move |x| (x, y)))
            .map(|(x, y)| picture.rgb(x, y)[1].abs_diff(picture.rgb(x + 2, y)[1]))
            .max()
    });
    assert!(
        comb > Some(60) && adaptive < Some(6),
        "{comb:?} {adaptive:?}"
    );
}

#[test]
fn the_adaptive_doubler_keeps_still_detail_one_row_high_and_does_not_comb_what_moves() {
    let rows = Programme::Still(Arc::new(Still::from_fn(|_, y| {
        Rgb::from_bytes([[40, 200][y % 2]; 3])
    })));
    let flat = |level| {
        Programme::Still(Arc::new(Still::from_fn(move |_, _| {
            Rgb::from_bytes([level; 3])
        })))
    };
    let mut receiver = Receiver::new(ScanRate::Double, Controls::default());
    receiver.doubler.is_adaptive = true;
    let picture = receiver.watch(4, |line| transmit(&rows, line));
    assert!((100..104).all(|y| picture.rgb(400, y)[0].abs_diff([40, 200][y % 2]) <= 1));
    let cut = flat(120);
    let picture = receiver.watch(2, |line| transmit(&cut, line));
    assert!((100..104).all(|y| picture.rgb(400, y)[0].abs_diff(120) <= 1));
}

#[test]
fn the_vectorscope_puts_each_bar_in_its_target_from_any_starting_sample() {
    for delay in [0, 301, 602] {
        let lines = [60, 61]
            .map(|line| delayed(&Programme::Bars, delay)(Line(line))[..910].to_vec())
            .concat();
        let vectors = meters::vectors(meters::triggered(&lines));
        for (name, [u, v]) in meters::targets()
            .into_iter()
            .chain([("burst", [-20.0, 0.0])])
        {
            assert!(
                vectors
                    .iter()
                    .filter(|[x, y]| (x - u).hypot(y - v) < 0.5)
                    .count()
                    >= 5,
                "{name} after {delay}"
            );
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(12))]

    #[test]
    fn the_receiver_finds_sync_and_burst_wherever_they_are(delay in 0..910 * 1050u64) {
        assert_bars(Receiver::new(ScanRate::Double, Controls::default()).watch(6, delayed(&Programme::Bars, delay)), 3);
    }

    /// This is what lets pictures be skipped.
    #[test]
    fn no_picture_disturbs_sync(seed: u32, block in 1..200usize) {
        let colour = move |x: usize, _| Rgb::from_bytes([0, 1, 2].map(|bit| 255 * (snow::hash(seed ^ (x / block) as u32) >> bit & 1) as u8));
        let (programme, mut separators) = (Programme::Still(Arc::new(Still::from_fn(colour))), <[Separator; 2]>::default());
        for line in (20..30).map(Line) {
            let (mut blank, mut pulses) = ([0.0; _], [Vec::new(), Vec::new()]);
            encoder::encode(line, None, &mut blank);
            separators[0].separate(line, &blank, &mut pulses[0]);
            separators[1].separate(line, &transmit(&programme, line), &mut pulses[1]);
            prop_assert_eq!(&pulses[0], &pulses[1]);
        }
    }
}
