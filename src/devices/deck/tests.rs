//! The deck as a controller meets it. Frames are written whole, with their checksums.

use super::*;
use crate::chips::serial::Frame;
use crate::devices::bench::{Appliance, Bench, to_hex};
use crate::error::Error;
use proptest::prelude::*;
use std::sync::Mutex;

const ACK: &str = "10 01 11";
const PLAY: &str = "20 01 21";
const RECORD: &str = "20 02 22";
const STOP: &str = "20 00 20";

/// Ten seconds, in fields.
const TAPE_LENGTH: u32 = 600;

/// A tape that keeps only the places at which it was written.
struct Log {
    places: Mutex<Vec<u32>>,
    /// The fields that can be written before the disk is full.
    room: usize,
}

impl Tape for Log {
    fn length(&self) -> u32 {
        TAPE_LENGTH
    }

    fn is_writable(&self) -> bool {
        true
    }

    fn read(&self, _: u32, _: &mut Field) -> Condition {
        Condition::Blank
    }

    fn write(&self, place: u32, _: &Field) -> Result<()> {
        let mut places = self.places.lock().unwrap();
        if places.len() == self.room {
            return Err(Error::new("the disk is full"));
        }
        places.push(place);
        Ok(())
    }
}

struct Rig {
    deck: Deck,
    log: Arc<Log>,
    warnings: Warnings,
}

impl Rig {
    fn written_places(&self) -> Vec<u32> {
        self.log.places.lock().unwrap().clone()
    }
}

impl Appliance for Rig {
    fn run(&mut self, until: Time) {
        self.deck.advance(until, &mut self.warnings);
    }

    fn port(&mut self) -> &mut Port {
        &mut self.deck.port
    }
}

fn deck_with_room_for(fields: usize) -> Bench<Rig> {
    let log = Arc::new(Log {
        places: Mutex::default(),
        room: fields,
    });
    let cassette = Cassette {
        tape: log.clone(),
        is_protected: false,
    };
    let rig = Rig {
        deck: Deck::new(cassette, true, Speed::Sp, 0.0),
        log,
        warnings: Warnings::default(),
    };
    Bench::new(rig, SETTINGS)
}

fn deck() -> Bench<Rig> {
    deck_with_room_for(usize::MAX)
}

/// Sends a command if there is one, waits, and returns status bytes 0 to 2.
fn status_after(bench: &mut Bench<Rig>, command: &str, ms: u32) -> String {
    let expected = if command.is_empty() { "" } else { ACK };
    assert_eq!(bench.ask(command, ms), expected);
    let reply = bench.ask("61 20 03 84", 9);
    reply[6..14].into()
}

/// The nine milliseconds here include the request itself.
#[test]
fn every_reply_is_whole_within_9_ms() {
    let mut bench = deck();
    for (request, reply) in [
        ("00 11 11", "12 11 F0 61 74"),
        (STOP, ACK),
        ("61 0C 01 6E", "74 04 40 00 00 00 B8"),
        ("61 0C 02 6F", "74 06 40 00 00 00 BA"),
        ("61 0C 04 71", "74 00 40 00 00 00 B4"),
        ("00 0C 0C", ACK),
        ("00 1D 1D", ACK),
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
fn the_speed_is_set_and_read_back_and_the_tape_that_is_left_is_told() {
    let mut bench = deck();
    for (request, reply) in [
        ("41 7E 02 C1", ACK),
        ("41 7E 03 C2", "11 12 01 24"),
        ("61 20 71 F2", "71 20 02 93"),
        ("60 2B 8B", "74 2B 40 10 00 00 EF"),
    ] {
        assert_eq!(bench.ask(request, 9), reply, "{request}");
    }
}

#[test]
fn a_wrong_parity_bit_gets_its_own_nak() {
    for format in ["8E1", "8M1"] {
        let mut bench = deck();
        bench.port = Port::new(Settings {
            format: format.parse().unwrap(),
            ..SETTINGS
        });
        assert_eq!(bench.ask(PLAY, 9), "11 12 10 33");
    }
}

#[test]
fn a_wrong_stop_bit_gets_its_own_nak() {
    let mut protocol = NinePin::default();
    let mut transport = Transport::new(None);
    let mut receive = |data, framing_error| {
        let character = Frame {
            data,
            framing_error,
            ..Frame::default()
        };
        protocol.receive(character, &mut transport, &mut Speed::Sp, false)
    };
    assert_eq!(receive(0x20, false), None);
    assert_eq!(receive(0x01, true), None);
    assert_eq!(receive(0x21, false), Some(vec![0x11, 0x12, 0x40, 0x63]));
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
    bench.device.deck.insert();
    assert_eq!(status_after(&mut bench, "", 1400), "20 20 00");
    assert_eq!(status_after(&mut bench, "", 200), "00 20 00");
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
fn a_frame_step_moves_one_frame_and_leaves_a_still_picture() {
    const FORWARD: &str = "20 14 34";
    const REVERSE: &str = "20 24 44";
    let mut bench = deck();
    for (command, time_code) in [
        (REVERSE, "00:00:00;00"),
        (FORWARD, "00:00:00;01"),
        (FORWARD, "00:00:00;02"),
        (REVERSE, "00:00:00;01"),
    ] {
        assert_eq!(status_after(&mut bench, command, 250), "00 80 12");
        assert_eq!(bench.device.deck.time_code().to_string(), time_code);
    }
}

#[test]
fn recording_fills_every_place_once_and_stops_at_the_end() {
    let mut bench = deck();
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
    let mut places = bench.device.written_places();
    places.dedup();
    assert_eq!(places, (0..TAPE_LENGTH).collect::<Vec<_>>());
}

#[test]
fn a_protected_cassette_is_never_written() {
    let mut bench = deck();
    bench.device.deck.cassette.is_protected = true;
    assert_eq!(status_after(&mut bench, RECORD, 500), "00 A0 00");
    assert_eq!(bench.ask("61 20 81 02", 9), "71 20 01 92");
    assert!(bench.device.written_places().is_empty());
}

#[test]
fn a_full_disk_stops_the_recording_and_says_so() {
    let mut bench = deck_with_room_for(30);
    assert_eq!(status_after(&mut bench, RECORD, 1000), "00 A0 00");
    let warning = bench.device.warnings.iter().next().unwrap();
    assert_eq!(
        warning.message,
        "recording stopped at 00:00:00;15, because the disk is full"
    );
}

/// A frame of the right length and checksum, whose command may or may not exist.
fn any_frame() -> impl Strategy<Value = Vec<u8>> {
    let header = prop::sample::select(&[0x20u8, 0x21, 0x24, 0x61, 0x2F][..]);
    (header, 0..0x32u8, any::<u8>()).prop_map(|(header, command, data)| {
        let mut frame = vec![header, command];
        frame.resize(2 + usize::from(header & 0x0F), data);
        let checksum = frame.iter().copied().fold(0, u8::wrapping_add);
        frame.push(checksum);
        frame
    })
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn under_any_commands_it_answers_and_stays_on_the_tape(
        steps in prop::collection::vec((any_frame(), 12..300u32), 0..12),
    ) {
        let mut bench = deck();
        for (frame, ms) in steps {
            prop_assert_ne!(bench.ask(&to_hex(&frame), ms), "");
            let position = bench.device.deck.transport.position;
            prop_assert!((0.0..=f64::from(TAPE_LENGTH)).contains(&position));
        }
    }
}
