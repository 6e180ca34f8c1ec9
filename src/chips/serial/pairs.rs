//! Each kind of UART talking to each other kind.

use super::{Format, Parity};
use crate::chips::mc6850::{self, Acia};
use crate::chips::uart16x50::{self, Model, Uart};
use crate::signal::Warnings;
use crate::time::Time;
use proptest::prelude::*;
use proptest::sample::select;
use std::collections::VecDeque;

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
    Acia { divide: u32 },
}

/// The kinds that sample each bit many times. At divide-by-1 an MC6850 has no margin at all, so its clock must come
/// with the data.
const OVERSAMPLING_KINDS: [Kind; 4] = [
    Kind::Uart(Model::St16c450),
    Kind::Uart(Model::St16c2550),
    Kind::Acia { divide: 16 },
    Kind::Acia { divide: 64 },
];

fn all_kinds() -> impl Iterator<Item = Kind> {
    OVERSAMPLING_KINDS
        .into_iter()
        .chain([Kind::Acia { divide: 1 }])
}

fn all_formats() -> Vec<Format> {
    let mut formats = Vec::new();
    for data_bits in 5..=8 {
        for parity in Parity::ALL {
            for stop_halves in 2..=4 {
                formats.push(Format {
                    data_bits,
                    parity,
                    stop_halves,
                });
            }
        }
    }
    formats
}

enum Chip {
    Uart(Box<Uart>),
    Acia(Box<Acia>),
}

impl Chip {
    /// Returns `None` if a 16x50 has no such format.
    fn uart(model: Model, baud: u32, format: Format, warnings: &mut Warnings) -> Option<Self> {
        let parity = match format.parity {
            Parity::None => 0x00,
            Parity::Odd => 0x08,
            Parity::Even => 0x18,
            Parity::Mark => 0x28,
            Parity::Space => 0x38,
        };
        let long_stop = if format.stop_halves > 2 { 0x04 } else { 0 };
        let lcr = (format.data_bits - 5) | parity | long_stop;
        let crystal_hz = 1_843_200.max(16 * baud);
        let [low, high] = ((crystal_hz / 16 / baud) as u16).to_le_bytes();
        let mut uart = Uart::new(model, crystal_hz, None);
        // The divisor, the format, and then the FIFOs.
        for (register, value) in [(3, 0x80), (0, low), (1, high), (3, lcr), (2, 0x01)] {
            uart.write(register, value, warnings);
        }
        if uart.settings().tx?.format != format {
            return None;
        }
        Some(Self::Uart(uart.into()))
    }

    /// Returns `None` if an MC6850 has no such format.
    fn acia(divide: u32, baud: u32, format: Format, warnings: &mut Warnings) -> Option<Self> {
        let name = format.to_string();
        let word_select = ACIA_FORMATS.iter().position(|&known| known == name)? as u8;
        let divide_select = [1, 16, 64].iter().position(|&known| known == divide)? as u8;
        let mut acia = Acia::new(mc6850::Options {
            tx_clock_hz: baud * divide,
            rx_clock_hz: baud * divide,
            strict: true,
        });
        acia.write(false, 0x03, warnings);
        acia.write(false, (word_select << 2) | divide_select, warnings);
        Some(Self::Acia(acia.into()))
    }

    fn set_clock_error(&mut self, percent: f64) {
        match self {
            Self::Uart(uart) => uart.set_clock_error(percent),
            Self::Acia(acia) => acia.set_clock_error(percent),
        }
    }

    fn tx(&self) -> bool {
        match self {
            Self::Uart(uart) => uart.outputs().contains(uart16x50::Outputs::TX),
            Self::Acia(acia) => acia.outputs().contains(mc6850::Outputs::TX),
        }
    }

    fn set_rx(&mut self, level: bool) {
        // RX is bit 0 of both chips' inputs, and the handshake lines stay low.
        let bits = u8::from(level);
        match self {
            Self::Uart(uart) => uart.set_inputs(uart16x50::Inputs::from_bits_retain(bits)),
            Self::Acia(acia) => acia.set_inputs(mc6850::Inputs::from_bits_retain(bits)),
        }
    }

    fn next_event(&self) -> Time {
        match self {
            Self::Uart(uart) => uart.next_event(),
            Self::Acia(acia) => acia.next_event(),
        }
    }
}

/// A chip with a driver that polls it.
struct End {
    chip: Chip,
    warnings: Warnings,
    to_send: VecDeque<u8>,
    received: Vec<u8>,
}

impl End {
    /// Returns `None` if the chip has no such format.
    fn new(kind: Kind, baud: u32, format: Format, bytes: &[u8]) -> Option<Self> {
        let mut warnings = Warnings::default();
        let chip = match kind {
            Kind::Uart(model) => Chip::uart(model, baud, format, &mut warnings)?,
            Kind::Acia { divide } => Chip::acia(divide, baud, format, &mut warnings)?,
        };
        Some(Self {
            chip,
            warnings,
            to_send: bytes.iter().copied().collect(),
            received: Vec::new(),
        })
    }

    /// Runs the chip until `now`. Then takes a byte if one has arrived, and sends one if there is room.
    fn poll(&mut self, now: Time) {
        match &mut self.chip {
            Chip::Uart(uart) => {
                uart.advance(now, &mut self.warnings);
                let lsr = uart.read(5);
                if lsr & 0x01 != 0 {
                    self.received.push(uart.read(0));
                }
                if lsr & 0x20 != 0
                    && let Some(byte) = self.to_send.pop_front()
                {
                    uart.write(0, byte, &mut self.warnings);
                }
            }
            Chip::Acia(acia) => {
                acia.advance(now, &mut self.warnings);
                let status = acia.read(false);
                if status & 0x01 != 0 {
                    self.received.push(acia.read(true));
                }
                if status & 0x02 != 0
                    && let Some(byte) = self.to_send.pop_front()
                {
                    acia.write(true, byte, &mut self.warnings);
                }
            }
        }
    }

    /// Whether exactly `bytes` arrived, as far as `format` carries them, with no warning.
    fn received_cleanly(&self, bytes: &[u8], format: Format) -> bool {
        let mask = 0xFF >> (8 - format.data_bits);
        let expected: Vec<_> = bytes.iter().map(|byte| byte & mask).collect();
        self.received == expected && self.warnings.codes().is_empty()
    }
}

/// Joins two ends with a crossed cable, and runs until both are idle.
fn talk(near: &mut End, far: &mut End) {
    let mut now = Time::ZERO;
    while now != Time::NEVER {
        near.poll(now);
        far.poll(now);
        near.chip.set_rx(far.chip.tx());
        far.chip.set_rx(near.chip.tx());
        now = near.chip.next_event().min(far.chip.next_event()) + Time(1);
    }
}

/// Sends `bytes` both ways in every format that both kinds have, and returns how many formats that is.
fn check_shared_formats(near_kind: Kind, far_kind: Kind, baud: u32, bytes: &[u8]) -> usize {
    let mut shared = 0;
    for format in all_formats() {
        if let Some(mut near) = End::new(near_kind, baud, format, bytes)
            && let Some(mut far) = End::new(far_kind, baud, format, bytes)
        {
            talk(&mut near, &mut far);
            let case = format!("{near_kind:?} and {far_kind:?} at {baud} baud, {format}");
            assert!(near.received_cleanly(bytes, format), "{case}");
            assert!(far.received_cleanly(bytes, format), "{case}");
            shared += 1;
        }
    }
    shared
}

proptest! {
    #![proptest_config(crate::testing::seeded(4))]

    #[test]
    fn every_format_and_rate_round_trips_between_each_pair_that_supports_it(bytes: [u8; 4]) {
        let mut combinations = 0;
        for near_kind in all_kinds() {
            for far_kind in all_kinds() {
                for baud in BAUDS {
                    combinations += check_shared_formats(near_kind, far_kind, baud, &bytes);
                }
            }
        }
        // Four pairs of 16x50s share 40 formats, and the other 21 pairs the MC6850's eight.
        prop_assert_eq!(combinations, BAUDS.len() * (4 * 40 + 21 * 8));
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn two_percent_of_clock_error_is_received_cleanly_and_ten_is_not(
        near_kind in select(&OVERSAMPLING_KINDS[..]),
        far_kind in select(&OVERSAMPLING_KINDS[..]),
        baud in select(&BAUDS[..]),
        format in select(&ACIA_FORMATS[..]),
        sign in select(&[-1.0, 1.0][..]),
        mut bytes in prop::collection::vec(any::<u8>(), 0..20),
    ) {
        bytes.extend([0x55, 0xAA]);
        let format = format.parse().unwrap();
        for (percent, is_clean) in [(2.0, true), (10.0, false)] {
            let mut near = End::new(near_kind, baud, format, &bytes).unwrap();
            let mut far = End::new(far_kind, baud, format, &bytes).unwrap();
            near.chip.set_clock_error(sign * percent);
            talk(&mut near, &mut far);
            prop_assert_eq!(near.received_cleanly(&bytes, format), is_clean, "{}%", percent);
            prop_assert_eq!(far.received_cleanly(&bytes, format), is_clean, "{}%", percent);
        }
    }
}
