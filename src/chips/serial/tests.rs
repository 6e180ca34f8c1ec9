//! A transmitter and a receiver by themselves.

use super::*;
use crate::signal::Edge;
use crate::time::Time;
use proptest::prelude::*;

fn edge(time: Time, level: bool) -> Edge {
    Edge { time, level }
}

/// The line's changes as `bytes` are sent back to back.
fn send(bytes: &[u8], rate: Rate, format: Format) -> Vec<Edge> {
    let mut transmitter = Transmitter::new(rate);
    let mut bytes = bytes.iter().copied();
    let mut edges = Vec::new();
    transmitter.wake(Time::ZERO, 8);
    while !transmitter.is_at_rest() {
        let now = transmitter.next_event();
        transmitter.shift(format, || bytes.next());
        edges.push(edge(now, transmitter.level()));
    }
    edges.dedup_by_key(|edge| edge.level);
    edges
}

fn receive(edges: &[Edge], rate: Rate, format: Format) -> Vec<Frame> {
    let mut receiver = Receiver::new(rate, StartRule::LowInTheMiddle);
    let mut frames = Vec::new();
    let long_afterwards = edge(Time::from_ms(100_000), true);
    for edge in edges.iter().chain([&long_afterwards]) {
        while receiver.next_event() < edge.time {
            frames.extend(receiver.sample(format));
        }
        receiver.set_level(edge.time, edge.level);
    }
    frames
}

fn clean_frame(data: u8) -> Frame {
    Frame {
        data,
        ..Frame::default()
    }
}

#[test]
fn a_character_is_start_then_data_lowest_first_then_parity_then_stop() {
    let edges = send(b"AA", Rate::from_baud(1000), "7E2".parse().unwrap());
    let start = edges[0];
    assert!(!start.level);
    let changes_at_bit: Vec<_> = edges
        .iter()
        .map(|edge| (edge.time - start.time).as_ns() / 1_000_000)
        .collect();
    // "A" is 100 0001, so even parity is 0. Two stop bits put the next start at bit 11.
    assert_eq!(changes_at_bit[..7], [0, 1, 2, 7, 8, 9, 11]);
}

#[test]
fn a_start_bit_must_still_be_low_after_seven_and_a_half_ticks() {
    // A tick lasts a microsecond at this rate.
    let rate = Rate::from_baud(62_500);
    let receive_pulse = |ns| {
        let edges = [edge(Time::ZERO, false), edge(Time::from_ns(ns), true)];
        receive(&edges, rate, Format::EIGHT_N_ONE)
    };
    assert_eq!(receive_pulse(7_400), []);
    assert_eq!(receive_pulse(7_600), [clean_frame(0xFF)]);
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
        let format: Format = text.to_lowercase().parse().unwrap();
        assert_eq!(format.to_string(), text);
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
        parity in prop::sample::select(&Parity::ALL[..]),
        stop_halves in 2..=4u8,
        baud in 9312..=9888u32,
    ) {
        let format = Format { data_bits, parity, stop_halves };
        let edges = send(&bytes, Rate::from_baud(baud), format);
        let frames = receive(&edges, Rate::new(1_843_200, 12), format);
        let mask = 0xFF >> (8 - data_bits);
        let expected: Vec<_> = bytes.iter().map(|byte| clean_frame(byte & mask)).collect();
        prop_assert_eq!(frames, expected);
    }
}
