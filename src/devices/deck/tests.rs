//! Frames are written whole, with their checksums.

use super::*;
use crate::devices::port::bench::Bench;
use proptest::prelude::*;
use std::sync::Mutex;

/// Ten seconds long. It keeps only where it was written, and has room for this many fields.
struct Log(Mutex<Vec<u32>>, usize);

impl Tape for Log {
    fn length(&self) -> u32 {
        600
    }

    fn is_writable(&self) -> bool {
        true
    }

    fn read(&self, _: u32, _: &mut Field) -> Condition {
        Condition::Blank
    }

    fn write(&self, place: u32, _: &Field) -> Result<(), String> {
        let mut places = self.0.lock().unwrap();
        (places.len() < self.1)
            .then(|| places.push(place))
            .ok_or("the disk is full".into())
    }
}

fn deck_with(room: usize) -> (Bench<(Deck, Warnings)>, Arc<Log>) {
    let log = Arc::new(Log(Mutex::default(), room));
    let deck = Deck::new(
        Cassette {
            tape: log.clone(),
            is_protected: false,
        },
        true,
        Speed::Sp,
        0.0,
    );
    let bench = Bench::new(
        (deck, Warnings::default()),
        SETTINGS,
        |(deck, warnings), now, rx| {
            deck.advance(now, warnings);
            deck.port.set_rx(now, rx);
            deck.port.tx()
        },
    );
    (bench, log)
}

fn deck() -> Bench<(Deck, Warnings)> {
    deck_with(usize::MAX).0
}

const ACK: &str = "10 01 11";
const PLAY: &str = "20 01 21";
const RECORD: &str = "20 02 22";
const STOP: &str = "20 00 20";

/// Sends a command, waits, and returns status bytes 0 to 2.
fn status_after(bench: &mut Bench<(Deck, Warnings)>, command: &str, ms: u32) -> String {
    assert_eq!(
        bench.ask(command, ms),
        if command.is_empty() { "" } else { ACK }
    );
    bench.ask("61 20 03 84", 9)[6..14].into()
}

/// The nine milliseconds here include the request itself.
#[test]
fn every_reply_is_whole_within_9_ms() {
    let mut bench = deck();
    for (request, reply) in [
        ("00 11 11", "12 11 F0 61 74"),
        (STOP, ACK),
        ("61 0C 01 6E", "74 04 40 00 00 00 B8"),
        ("61 20 03 84", "73 20 00 A0 00 33"),
        ("61 20 11 92", "71 20 A0 31"),
        (
            "61 20 0F 90",
            "7F 20 00 A0 00 00 00 00 00 00 00 00 00 00 00 00 00 3F",
        ),
        ("20 7E 9E", "11 12 01 24"),
        ("24 31 3A 00 00 00 8F", "11 12 01 24"),
        ("20 01 22", "11 12 04 27"),
        ("20 01", "11 12 80 A3"),
    ] {
        assert_eq!(bench.ask(request, 9), reply, "{request}");
    }
}

#[test]
fn a_wrong_parity_or_stop_bit_gets_its_own_nak() {
    for (format, reply) in [("8E1", "11 12 10 33"), ("8M1", "11 12 10 33")] {
        let mut bench = deck();
        bench.port = Port::new(Settings {
            format: format.parse().unwrap(),
            ..SETTINGS
        });
        assert_eq!(bench.ask(PLAY, 9), reply);
    }
    let (mut protocol, mut transport) = (NinePin::default(), Transport::new(None));
    let frames = [0x20, 0x01, 0x21].map(|data| crate::chips::serial::Frame {
        data,
        framing_error: data == 1,
        ..Default::default()
    });
    assert_eq!(
        frames.map(|frame| protocol.receive(frame, &mut transport, false)),
        [None, None, Some(vec![0x11, 0x12, 0x40, 0x63])]
    );
}

#[test]
fn each_mode_shows_in_the_status_once_the_mechanism_has_got_there() {
    let mut bench = deck();
    for (command, ms, status) in [
        (PLAY, 100, "00 80 00"),
        ("", 200, "00 81 80"),
        ("21 13 00 34", 30, "00 80 22"),
        ("21 11 40 72", 1000, "00 80 10"),
        ("21 22 20 63", 30, "00 80 0C"),
        (RECORD, 300, "00 83 80"),
        ("20 10 30", 300, "00 84 00"),
        ("20 20 40", 250, "00 88 04"),
        ("", 600, "00 A0 00"),
        ("20 04 24", 9, "00 20 00"),
        // Without standby, the tape must first be threaded.
        (PLAY, 900, "00 00 00"),
        ("", 200, "00 81 80"),
        ("20 0F 2F", 500, "00 10 00"),
        ("", 600, "20 20 00"),
        (PLAY, 1500, "20 20 00"),
    ] {
        assert_eq!(status_after(&mut bench, command, ms), status, "{command}");
    }
    bench.device.0.insert();
    assert_eq!(
        [1400, 200].map(|ms| status_after(&mut bench, "", ms)),
        ["20 20 00", "00 20 00"]
    );
}

#[test]
fn it_cues_to_a_time_code_and_shuttles_at_the_speed_asked_for() {
    let mut bench = deck();
    assert_eq!(
        status_after(&mut bench, "24 31 15 07 00 00 71", 800),
        "00 A0 03"
    );
    assert_eq!(bench.ask("61 0C 01 6E", 9), "74 04 55 07 00 00 D4");
    // $60 is ten times normal speed, so half a second goes back five.
    bench.ask("21 23 60 A4", 500);
    assert_eq!(&bench.ask("61 0C 01 6E", 9)[9..11], "02");
}

#[test]
fn recording_fills_every_place_once_and_stops_at_the_end() {
    let (mut bench, log) = deck_with(usize::MAX);
    for (command, ms) in [
        (RECORD, 1010),
        (STOP, 110),
        (RECORD, 1000),
        (STOP, 50),
        (RECORD, 8000),
    ] {
        bench.ask(command, ms);
    }
    assert_eq!(bench.ask("61 20 81 02", 9), "71 20 20 B1");
    assert_eq!(status_after(&mut bench, "", 1000), "00 A0 00");
    assert_eq!(bench.ask("61 20 81 02", 9), "71 20 30 C1");
    let mut places = log.0.lock().unwrap().clone();
    places.dedup();
    assert_eq!(places, (0..600).collect::<Vec<_>>());
}

#[test]
fn a_protected_cassette_is_never_written() {
    let (mut bench, log) = deck_with(usize::MAX);
    bench.device.0.cassette.is_protected = true;
    assert_eq!(status_after(&mut bench, RECORD, 500), "00 A0 00");
    assert_eq!(
        (bench.ask("61 20 81 02", 9), log.0.lock().unwrap().len()),
        ("71 20 01 92".into(), 0)
    );
}

#[test]
fn a_full_disk_stops_the_recording_and_says_so() {
    let (mut bench, _) = deck_with(30);
    assert_eq!(status_after(&mut bench, RECORD, 1000), "00 A0 00");
    assert_eq!(
        bench.device.1.iter().next().unwrap().message,
        "recording stopped at 00:00:00;15, because the disk is full"
    );
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn under_any_commands_it_answers_and_stays_on_the_tape(
        commands in prop::collection::vec((prop::sample::select(&[0x20u8, 0x21, 0x24, 0x61, 0x2F][..]), 0..0x32u8, any::<u8>(), 12..300u32), 0..12),
    ) {
        let mut bench = deck();
        for (group, command, data, ms) in commands {
            let mut frame = [vec![group, command], vec![data; usize::from(group & 15)]].concat();
            frame.push(frame.iter().fold(0, |sum, &byte| sum.wrapping_add(byte)));
            prop_assert_ne!(bench.ask(&frame.iter().map(|byte| format!("{byte:02X} ")).collect::<String>(), ms), "");
            prop_assert!((0.0..=600.0).contains(&bench.device.0.transport.position));
        }
    }
}
