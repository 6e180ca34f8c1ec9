use super::*;
use proptest::prelude::*;

/// The line's changes as `bytes` are sent back to back.
fn send(bytes: &[u8], rate: Rate, format: Format) -> Vec<(Time, bool)> {
    let (mut transmitter, mut bytes, mut edges) =
        (Transmitter::new(rate), bytes.iter().copied(), Vec::new());
    transmitter.wake(Time::ZERO, 8);
    while !transmitter.is_at_rest() {
        let now = transmitter.next_event();
        transmitter.shift(format, || bytes.next());
        edges.push((now, transmitter.level()));
    }
    edges.dedup_by_key(|edge| edge.1);
    edges
}

fn receive(edges: &[(Time, bool)], rate: Rate, format: Format) -> Vec<Frame> {
    let (mut receiver, mut frames) = (Receiver::new(rate, StartRule::LowInTheMiddle), Vec::new());
    for &(time, level) in edges.iter().chain(&[(Time::from_ms(100_000), true)]) {
        while receiver.next_event() < time {
            frames.extend(receiver.sample(format));
        }
        receiver.set_level(time, level);
    }
    frames
}

#[test]
fn a_character_is_start_then_data_lowest_first_then_parity_then_stop() {
    let format = Format {
        data_bits: 7,
        parity: Parity::Even,
        stop_halves: 4,
    };
    let edges = send(b"AA", Rate::from_baud(1000), format);
    let in_bits: Vec<_> = edges
        .iter()
        .map(|&(time, level)| ((time - edges[0].0).as_ns() / 1_000_000, level))
        .collect();
    // "A" is 100 0001, so even parity is 0. Two stop bits put the next start at bit 11.
    assert_eq!(
        in_bits[..7],
        [
            (0, false),
            (1, true),
            (2, false),
            (7, true),
            (8, false),
            (9, true),
            (11, false)
        ]
    );
}

#[test]
fn a_start_bit_must_still_be_low_after_seven_and_a_half_ticks() {
    let rate = Rate::from_baud(62_500); // One tick a microsecond.
    let pulse = |ns| {
        receive(
            &[(Time::ZERO, false), (Time::from_ns(ns), true)],
            rate,
            Format::EIGHT_N_ONE,
        )
    };
    assert_eq!(pulse(7_400), []);
    assert_eq!(
        pulse(7_600),
        [Frame {
            data: 0xFF,
            ..Frame::default()
        }]
    );
}

#[test]
fn a_receiver_at_twice_the_rate_sees_each_bit_twice() {
    let edges = send(&[0x05], Rate::from_baud(4800), Format::EIGHT_N_ONE);
    let first = receive(&edges, Rate::from_baud(9600), Format::EIGHT_N_ONE)[0];
    // After its start bit it samples 0, 1 1, 0 0, 1 1, 0, and a low stop bit.
    assert_eq!(
        first,
        Frame {
            data: 0b0110_0110,
            framing_error: true,
            ..Frame::default()
        }
    );
}

#[test]
fn formats_are_read_as_they_are_written() {
    for text in ["8N1", "7E2", "5M1.5", "6S1", "8O1"] {
        assert_eq!(
            text.to_lowercase().parse::<Format>().unwrap().to_string(),
            text
        );
    }
    for text in ["", "9N1", "8X1", "8N3", "8N", "8é1"] {
        assert!(text.parse::<Format>().is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(256))]

    #[test]
    fn every_format_survives_three_percent_of_clock_error(
        bytes in prop::collection::vec(any::<u8>(), 1..20),
        data_bits in 5..=8u8,
        parity in prop::sample::select(&[Parity::None, Parity::Odd, Parity::Even, Parity::Mark, Parity::Space][..]),
        stop_halves in 2..=4u8,
        baud in 9312..=9888u32,
    ) {
        let format = Format { data_bits, parity, stop_halves };
        let frames = receive(&send(&bytes, Rate::from_baud(baud), format), Rate::new(1_843_200, 12), format);
        let clean = |byte: &u8| Frame { data: byte & (0xFF >> (8 - data_bits)), ..Frame::default() };
        prop_assert_eq!(frames, bytes.iter().map(clean).collect::<Vec<_>>());
    }
}
