//! Each kind of UART talking to each other kind.

use super::{Format, Parity};
use crate::chips::mc6850::{self, Acia};
use crate::chips::uart16x50::{self, Model, Uart};
use crate::signal::{Code, Warnings};
use crate::time::Time;
use proptest::prelude::*;
use proptest::sample::select;

/// In the order of the MC6850's word select.
const ACIA_FORMATS: [&str; 8] = ["7E2", "7O2", "7E1", "7O1", "8N2", "8N1", "8E1", "8O1"];
/// The sheets' table of rates, and the ST16C2550's own limit.
const BAUDS: [u32; 18] = [
    50, 75, 150, 300, 600, 1200, 2400, 3600, 4800, 7200, 9600, 19_200, 38_400, 57_600, 115_200,
    460_800, 921_600, 1_500_000,
];

#[derive(Clone, Copy, Debug)]
enum Kind {
    Uart(Model),
    /// With CR1 and CR0.
    Acia(u8),
}

const KINDS: [Kind; 5] = [
    Kind::Uart(Model::St16c450),
    Kind::Uart(Model::St16c2550),
    Kind::Acia(0),
    Kind::Acia(1),
    Kind::Acia(2),
];

enum Chip {
    Uart(Box<Uart>),
    Acia(Acia),
}

/// A chip with a driver that polls it.
struct End {
    chip: Chip,
    warnings: Warnings,
    to_send: Vec<u8>,
    received: Vec<u8>,
}

impl End {
    /// `None` if the chip cannot be set so.
    fn new(
        kind: Kind,
        baud: u32,
        format: Format,
        error_percent: f64,
        bytes: &[u8],
    ) -> Option<Self> {
        let mut warnings = Warnings::default();
        let chip = match kind {
            Kind::Uart(model) => {
                let parity = [0x00, 0x08, 0x18, 0x28, 0x38][format.parity as usize];
                let lcr =
                    (format.data_bits - 5) | parity | if format.stop_halves > 2 { 0x04 } else { 0 };
                let crystal_hz = 1_843_200.max(16 * baud);
                let [low, high] = ((crystal_hz / 16 / baud) as u16).to_le_bytes();
                let mut uart = Uart::new(model, crystal_hz, None);
                for (register, value) in [(3, 0x80), (0, low), (1, high), (3, lcr), (2, 0x01)] {
                    uart.write(register, value, &mut warnings);
                }
                uart.set_clock_error(error_percent);
                (uart.settings().tx?.format == format).then_some(Chip::Uart(uart.into()))?
            }
            Kind::Acia(divide) => {
                let select = ACIA_FORMATS
                    .iter()
                    .position(|known| known.parse() == Ok(format))?
                    as u8;
                let hz = baud * [1, 16, 64][usize::from(divide)];
                let mut acia = Acia::new(mc6850::Options {
                    tx_clock_hz: hz,
                    rx_clock_hz: hz,
                    strict: true,
                });
                acia.write(false, 0x03, &mut warnings);
                acia.write(false, select << 2 | divide, &mut warnings);
                acia.set_clock_error(error_percent);
                Chip::Acia(acia)
            }
        };
        Some(Self {
            chip,
            warnings,
            to_send: bytes.iter().rev().copied().collect(),
            received: Vec::new(),
        })
    }

    /// Returns TX, and the chip's next event.
    fn poll(&mut self, now: Time, rx: Option<bool>) -> (bool, Time) {
        let Self {
            chip,
            warnings,
            to_send,
            received,
        } = self;
        match chip {
            Chip::Uart(uart) => {
                uart.advance(now, warnings);
                rx.inspect(|&rx| uart.set_inputs(uart16x50::Inputs::from_bits_retain(rx.into())));
                received.extend((uart.read(5) & 0x01 != 0).then(|| uart.read(0)));
                to_send
                    .pop_if(|_| uart.peek(5) & 0x20 != 0)
                    .inspect(|&byte| uart.write(0, byte, warnings));
                (
                    uart.outputs().contains(uart16x50::Outputs::TX),
                    uart.next_event(),
                )
            }
            Chip::Acia(acia) => {
                acia.advance(now, warnings);
                rx.inspect(|&rx| acia.set_inputs(mc6850::Inputs::from_bits_retain(rx.into())));
                received.extend((acia.read(false) & 0x01 != 0).then(|| acia.read(true)));
                to_send
                    .pop_if(|_| acia.peek(false) & 0x02 != 0)
                    .inspect(|&byte| acia.write(true, byte, warnings));
                (
                    acia.outputs().contains(mc6850::Outputs::TX),
                    acia.next_event(),
                )
            }
        }
    }
}

/// Both ends send `bytes` at once. Returns what each received, with its warnings.
fn talk(
    kinds: [Kind; 2],
    baud: u32,
    format: Format,
    error_percent: f64,
    bytes: &[u8],
) -> Option<[(Vec<u8>, Vec<Code>); 2]> {
    let mut ends = [
        End::new(kinds[0], baud, format, error_percent, bytes)?,
        End::new(kinds[1], baud, format, 0.0, bytes)?,
    ];
    let mut now = Time::ZERO;
    while now != Time::NEVER {
        let [a, b] = ends.each_mut().map(|end| end.poll(now, None).0);
        now = ends[0]
            .poll(now, Some(b))
            .1
            .min(ends[1].poll(now, Some(a)).1)
            + Time(1);
    }
    Some(ends.map(|end| (end.received, end.warnings.codes())))
}

fn formats() -> impl Iterator<Item = Format> {
    let shapes = (5..=8).flat_map(|data_bits| Parity::ALL.map(|parity| (data_bits, parity)));
    shapes.flat_map(|(data_bits, parity)| {
        [2, 3, 4].map(|stop_halves| Format {
            data_bits,
            parity,
            stop_halves,
        })
    })
}

fn clean(bytes: &[u8], format: Format) -> (Vec<u8>, Vec<Code>) {
    (
        bytes
            .iter()
            .map(|byte| byte & 0xFF >> (8 - format.data_bits))
            .collect(),
        Vec::new(),
    )
}

proptest! {
    #![proptest_config(crate::testing::seeded(4))]

    #[test]
    fn every_format_and_rate_round_trips_between_each_pair_that_supports_it(bytes: [u8; 4]) {
        let mut combinations = 0;
        for kinds in KINDS.into_iter().flat_map(|a| KINDS.map(|b| [a, b])) {
            for (baud, format) in BAUDS.into_iter().flat_map(|baud| formats().map(move |format| (baud, format))) {
                for end in talk(kinds, baud, format, 0.0, &bytes).into_iter().flatten() {
                    prop_assert_eq!(end, clean(&bytes, format), "{:?} at {} {}", kinds, baud, format);
                    combinations += 1;
                }
            }
        }
        // Four pairs of 16x50s share 40 formats, and the other 21 pairs the MC6850's eight.
        prop_assert_eq!(combinations, 2 * BAUDS.len() * (4 * 40 + 21 * 8));
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn two_percent_of_clock_error_is_received_cleanly_and_ten_is_not(
        // At divide-by-1 there is no margin at all: the clock must come with the data.
        kinds in prop::array::uniform2(select(&[KINDS[0], KINDS[1], KINDS[3], KINDS[4]][..])),
        baud in select(&BAUDS[..]),
        format in select(&ACIA_FORMATS[..]),
        sign in select(&[-1.0, 1.0][..]),
        mut bytes in prop::collection::vec(any::<u8>(), 0..20),
    ) {
        bytes.extend([0x55, 0xAA]);
        let format = format.parse().unwrap();
        for (percent, is_clean) in [(2.0, true), (10.0, false)] {
            for end in talk(kinds, baud, format, sign * percent, &bytes).unwrap() {
                prop_assert_eq!(end == clean(&bytes, format), is_clean, "{}%", percent);
            }
        }
    }
}
