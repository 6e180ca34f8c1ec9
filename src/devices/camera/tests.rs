use super::*;
use crate::devices::port::bench::Bench;
use crate::video::{Rgb, WIDTH};
use proptest::prelude::*;

fn camera() -> Bench<Camera> {
    Bench::new(
        Camera::new(Programme::Bars, Situation::default()),
        SETTINGS,
        |camera, now, rx| {
            camera.advance(now);
            camera.port.set_rx(now, rx);
            camera.port.tx()
        },
    )
}

const DONE: &str = "90 41 FF 90 51 FF";

/// A row near the top, as red, green and blue.
fn row(bench: &mut Bench<Camera>) -> Vec<[f32; 3]> {
    let mut lines = RgbLines::default();
    (19..60).for_each(|line| bench.device.expose(Line(line), &mut lines));
    lines
        .iter()
        .last()
        .unwrap()
        .pixels
        .iter()
        .map(|&pixel| Rgb(pixel).levels())
        .collect()
}

/// Green's steepest step.
fn sharpness(row: &[[f32; 3]]) -> f32 {
    row.array_windows()
        .map(|[a, b]| (a[1] - b[1]).abs())
        .fold(0.0, f32::max)
}

#[test]
fn requests_get_the_protocols_replies() {
    let mut bench = camera();
    for (request, reply) in [
        ("88 30 01 FF", "88 30 02 FF"),
        ("81 01 00 01 FF", "90 50 FF"),
        ("81 09 00 02 FF", "90 50 00 00 06 14 01 00 02 FF"),
        ("81 09 04 00 FF", "90 50 02 FF"),
        ("81 09 04 47 FF", "90 50 00 00 00 00 FF"),
        ("81 FF", "90 60 01 FF"),
        (
            "81 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 FF",
            "90 60 01 FF",
        ),
        ("81 01 04 07 28 FF", "90 60 02 FF"),
        ("81 01 04 47 10 00 00 00 FF", "90 60 02 FF"),
        ("81 21 FF", "90 61 05 FF"),
        ("82 09 04 00 FF", ""),
        ("81 01 04 08 02 FF", "90 61 41 FF"),
        ("81 01 04 00 03 FF", DONE),
        ("81 09 04 00 FF", "90 50 03 FF"),
        ("81 01 04 07 02 FF", "90 61 41 FF"),
    ] {
        assert_eq!(bench.ask(request, 40), reply, "{request}");
    }
    assert_eq!(row(&mut bench)[50], [0.0; 3]);
}

#[test]
fn two_slow_commands_fill_the_sockets_and_one_can_be_cancelled() {
    let mut bench = camera();
    assert_eq!(bench.ask("81 01 04 47 04 00 00 00 FF", 40), "90 41 FF");
    assert_eq!(bench.ask("81 01 04 75 02 FF", 40), "90 42 FF");
    assert_eq!(bench.ask("81 01 04 38 03 FF", 40), "90 60 03 FF");
    assert_eq!(bench.ask("81 21 FF", 40), "90 61 04 FF");
    assert_eq!(bench.ask("", 1000), "90 52 FF");
    assert_eq!(row(&mut bench)[50], [0.0; 3]);
}

#[test]
fn the_zoom_takes_under_four_seconds_and_magnifies_eight_times() {
    let mut bench = camera();
    assert_eq!(bench.ask("81 01 04 47 04 00 00 00 FF", 2000), "90 41 FF");
    assert_eq!(bench.ask("", 1900), "90 51 FF");
    assert_eq!(bench.ask("81 09 04 47 FF", 40), "90 50 04 00 00 00 FF");
    // The middle eighth is all within the green bar, which is a seventh.
    assert!(
        row(&mut bench)
            .iter()
            .all(|&[red, green, _]| red < 0.01 && green > 0.7)
    );

    assert_eq!(bench.ask("81 01 04 07 37 FF", 1250), DONE);
    assert_eq!(bench.ask("81 01 04 07 00 FF", 500), DONE);
    assert!((0x1F00..0x2100).contains(&bench.device.optics.zoom.position));
}

#[test]
fn manual_focus_blurs_the_picture_and_auto_focus_takes_time_to_mend_it() {
    let mut bench = camera();
    assert_eq!(bench.ask("81 01 04 38 03 FF", 40), DONE);
    assert_eq!(bench.ask("81 01 04 08 37 FF", 2500), DONE);
    assert_eq!(bench.ask("81 09 04 48 FF", 40), "90 50 0C 00 00 00 FF");
    assert!(sharpness(&row(&mut bench)) < 0.1);
    bench.ask("81 01 04 38 02 FF", 200);
    assert!(sharpness(&row(&mut bench)) < 0.2);
    bench.ask("", 2000);
    assert!(sharpness(&row(&mut bench)) > 0.7);
}

#[test]
fn dim_light_is_made_up_by_the_iris_and_then_by_gain_and_its_noise() {
    let mut bench = camera();
    let mut grey_bar = |stops, ms| {
        bench.device.optics.situation.light_stops = stops;
        bench.ask("", ms);
        let bar: Vec<_> = row(&mut bench)[..100]
            .iter()
            .map(|pixel| pixel[1])
            .collect();
        let mean = bar.iter().sum::<f32>() / 100.0;
        (
            (mean * 20.0).round() / 20.0,
            bar.iter().any(|level| (level - mean).abs() > 0.05),
        )
    };
    assert_eq!(
        [
            grey_bar(-3.0, 17),
            grey_bar(-3.0, 3000),
            grey_bar(-6.0, 3000),
            grey_bar(-8.0, 3000)
        ],
        [(0.3, false), (0.75, false), (0.75, true), (0.4, true)]
    );
}

#[test]
fn white_balance_follows_the_light_unless_it_is_fixed() {
    let mut bench = camera();
    let mut warmth = |is_lamp_lit, request, ms| {
        bench.device.optics.situation.is_lamp_lit = is_lamp_lit;
        bench.ask(request, ms);
        let [red, _, blue] = row(&mut bench)[50];
        ((red - blue) * 5.0).round().signum() * f32::from((red - blue).abs() > 0.03)
    };
    let seen = [
        warmth(true, "", 40),
        warmth(true, "", 4000),
        warmth(true, "81 01 04 35 02 FF", 60),
        warmth(false, "81 01 04 35 01 FF", 60),
    ];
    assert_eq!(seen, [1.0, 0.0, 1.0, -1.0]);
}

#[test]
fn panning_stops_at_the_edge_of_the_harbour_and_every_pixel_is_drawn() {
    for panning in [[1.0, 1.0], [-1.0, -1.0]] {
        let mut bench = camera();
        (bench.device.subject, bench.device.optics.situation.panning) =
            (Programme::Harbour(Default::default()), panning);
        bench.ask("", 5000);
        assert!((bench.device.shot.view.centre[0] - panning[0] * (1.6 - 2.0 / 3.0)).abs() < 0.001);
        let mut lines = RgbLines::default();
        (19..260).for_each(|line| bench.device.expose(Line(line), &mut lines));
        assert!(lines.iter().all(|line| {
            [0, WIDTH - 1]
                .iter()
                .all(|&x| line.pixels[x] != Rgb::BLACK.0)
        }));
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn it_still_answers_after_any_bytes(bytes in prop::collection::vec(prop_oneof![Just(0x81u8), Just(0xFF), 0..10u8, any::<u8>()], 0..60)) {
        let mut bench = camera();
        bench.ask(&bytes.iter().map(|byte| format!("{byte:02X} ")).collect::<String>(), 400);
        prop_assert_eq!(bench.ask("88 30 01 FF", 20), "88 30 02 FF");
    }
}
