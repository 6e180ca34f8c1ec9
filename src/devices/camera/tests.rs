//! The camera as a controller meets it: through its port and its pictures.

use super::*;
use crate::devices::bench::{Appliance, Bench, to_hex};
use crate::video::{Rgb, WIDTH};
use proptest::prelude::*;

/// A command is acknowledged and completed in socket 1.
const DONE: &str = "90 41 FF 90 51 FF";
/// A column within the first of the colour bars, which is grey.
const IN_GREY_BAR: usize = 50;

impl Appliance for Camera {
    fn run(&mut self, until: Time) {
        self.advance(until);
    }

    fn port(&mut self) -> &mut Port {
        &mut self.port
    }
}

fn camera() -> Bench<Camera> {
    Bench::new(Camera::new(Programme::Bars, Situation::default()), SETTINGS)
}

/// What the camera sees from the top of a field until `end_line`.
fn expose(camera: &mut Camera, end_line: u64) -> RgbLines {
    let mut lines = RgbLines::default();
    for line in 19..end_line {
        camera.expose(Line(line), &mut lines);
    }
    lines
}

/// A row near the top, as red, green and blue.
fn row(bench: &mut Bench<Camera>) -> Vec<[f32; 3]> {
    let lines = expose(&mut bench.device, 60);
    let last = lines.iter().last().unwrap();
    last.pixels
        .iter()
        .map(|&pixel| Rgb(pixel).levels())
        .collect()
}

/// The steepest step in green along a row.
fn sharpness(row: &[[f32; 3]]) -> f32 {
    row.array_windows()
        .map(|[[_, left, _], [_, right, _]]| (left - right).abs())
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
    assert_eq!(row(&mut bench)[IN_GREY_BAR], [0.0; 3]);
}

#[test]
fn two_slow_commands_fill_the_sockets_and_one_can_be_cancelled() {
    let mut bench = camera();
    assert_eq!(bench.ask("81 01 04 47 04 00 00 00 FF", 40), "90 41 FF");
    assert_eq!(bench.ask("81 01 04 75 02 FF", 40), "90 42 FF");
    assert_eq!(bench.ask("81 01 04 38 03 FF", 40), "90 60 03 FF");
    assert_eq!(bench.ask("81 21 FF", 40), "90 61 04 FF");
    assert_eq!(bench.wait(1000), "90 52 FF");
    assert_eq!(row(&mut bench)[IN_GREY_BAR], [0.0; 3]);
}

#[test]
fn the_zoom_takes_under_four_seconds_and_magnifies_eight_times() {
    let mut bench = camera();
    assert_eq!(bench.ask("81 01 04 47 04 00 00 00 FF", 2000), "90 41 FF");
    assert_eq!(bench.wait(1900), "90 51 FF");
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
    bench.wait(2000);
    assert!(sharpness(&row(&mut bench)) > 0.7);
}

/// Changes the light and waits. The grey bar must then have this level, and be noisy or clean.
#[track_caller]
fn assert_grey_bar(
    bench: &mut Bench<Camera>,
    light_stops: f32,
    ms: u32,
    level: f32,
    is_noisy: bool,
) {
    bench.device.optics.situation.light_stops = light_stops;
    bench.wait(ms);
    let greens: Vec<f32> = row(bench)[..100]
        .iter()
        .map(|&[_, green, _]| green)
        .collect();
    let mean = greens.iter().sum::<f32>() / greens.len() as f32;
    assert!((mean - level).abs() < 0.025, "{mean}");
    assert_eq!(
        greens.iter().any(|green| (green - mean).abs() > 0.05),
        is_noisy
    );
}

#[test]
fn dim_light_is_made_up_by_the_iris_and_then_by_gain_and_its_noise() {
    let mut bench = camera();
    assert_grey_bar(&mut bench, -3.0, 17, 0.3, false);
    assert_grey_bar(&mut bench, -3.0, 3000, 0.75, false);
    assert_grey_bar(&mut bench, -6.0, 3000, 0.75, true);
    assert_grey_bar(&mut bench, -8.0, 3000, 0.4, true);
}

/// How much redder than blue the grey bar is.
fn warmth(bench: &mut Bench<Camera>) -> f32 {
    let [red, _, blue] = row(bench)[IN_GREY_BAR];
    red - blue
}

#[test]
fn white_balance_follows_the_light_unless_it_is_fixed() {
    const INDOOR: &str = "81 01 04 35 01 FF";
    const OUTDOOR: &str = "81 01 04 35 02 FF";
    let mut bench = camera();
    bench.device.optics.situation.is_lamp_lit = true;
    bench.wait(40);
    assert!(warmth(&mut bench) > 0.03);
    bench.wait(4000);
    assert!(warmth(&mut bench).abs() <= 0.03);

    bench.ask(OUTDOOR, 60);
    assert!(warmth(&mut bench) > 0.03);
    bench.device.optics.situation.is_lamp_lit = false;
    bench.ask(INDOOR, 60);
    assert!(warmth(&mut bench) < -0.03);
}

#[test]
fn panning_stops_at_the_edge_of_the_harbour_and_every_pixel_is_drawn() {
    const ROOM_ACROSS: f32 = 1.6 - 2.0 / 3.0;
    for direction in [1.0, -1.0] {
        let mut bench = camera();
        bench.device.subject = Programme::Harbour(Default::default());
        bench.device.optics.situation.panning = [direction, direction];
        bench.wait(5000);

        let [across, _] = bench.device.shot.view.centre;
        assert!((across - direction * ROOM_ACROSS).abs() < 0.001);
        for line in expose(&mut bench.device, 260).iter() {
            assert_ne!(Rgb(line.pixels[0]), Rgb::BLACK);
            assert_ne!(Rgb(line.pixels[WIDTH - 1]), Rgb::BLACK);
        }
    }
}

/// Random bytes, with enough headers, terminators and small numbers among them to make some packets.
fn garbage() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![Just(0x81u8), Just(0xFF), 0..10u8, any::<u8>()];
    prop::collection::vec(byte, 0..60)
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn it_still_answers_after_any_bytes(bytes in garbage()) {
        let mut bench = camera();
        bench.ask(&to_hex(&bytes), 400);
        prop_assert_eq!(bench.ask("88 30 01 FF", 20), "88 30 02 FF");
    }
}
