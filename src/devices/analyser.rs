//! Reads protocols off wires, as a logic analyser does: from the edges alone, beside the chips that they go to.

use crate::chips::serial::{Frame, Parity, Receiver, Settings, StartRule};
use crate::chips::upd6144::{Command, Pins};
use crate::signal::Edge;
use crate::time::Time;

/// Something that was said on a wire.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub start: Time,
    pub end: Time,
    /// Its byte, and what that means.
    pub byte: u8,
    pub meaning: String,
    pub is_faulty: bool,
    /// For a serial character, how it was framed.
    pub settings: Option<Settings>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit {
    Start,
    Data(u8),
    Parity,
    Stop,
}

impl Word {
    /// A serial character's bits, each with its start and end.
    pub fn bits(&self) -> impl Iterator<Item = (Bit, Time, Time)> {
        self.settings
            .into_iter()
            .flat_map(move |Settings { rate, format }| {
                let parity = (format.parity != Parity::None).then_some(Bit::Parity);
                let bits = [Bit::Start]
                    .into_iter()
                    .chain((0..format.data_bits).map(Bit::Data))
                    .chain(parity)
                    .chain([Bit::Stop]);
                (0..).zip(bits).map(move |(index, bit)| {
                    let start = self.start + rate.bit_time() * index;
                    (
                        bit,
                        start,
                        if bit == Bit::Stop {
                            self.end
                        } else {
                            start + rate.bit_time()
                        },
                    )
                })
            })
    }
}

/// Follows a serial data line.
#[derive(Clone, Debug, Default)]
pub struct SerialDecoder {
    /// The character that is arriving, and when it started.
    current: Option<(Receiver, Settings, Time)>,
    deaf_until: Time,
}

impl SerialDecoder {
    pub fn starting_at(time: Time) -> Self {
        Self {
            current: None,
            deaf_until: time,
        }
    }

    /// Returns the character that was complete before `until`, if one was.
    pub fn advance(&mut self, until: Time) -> Option<Word> {
        let (receiver, settings, start) = self.current.as_mut()?;
        let mut frame = None;
        while receiver.next_event() < until {
            frame = receiver.sample(settings.format);
        }
        let word = frame.map(|frame| character(frame, *settings, *start));
        self.current
            .take_if(|current| current.0.next_event() == Time::NEVER);
        word
    }

    /// [`advance`](Self::advance) must have reached the edge.
    pub fn edge(&mut self, edge: Edge, settings: Option<Settings>) {
        if self.current.is_none() && !edge.level && edge.time >= self.deaf_until {
            self.current = settings.map(|settings| {
                (
                    Receiver::new(settings.rate, StartRule::LowInTheMiddle),
                    settings,
                    edge.time,
                )
            });
        }
        if let Some((receiver, ..)) = &mut self.current {
            receiver.set_level(edge.time, edge.level);
        }
    }
}

fn character(frame: Frame, settings: Settings, start: Time) -> Word {
    const CONTROLS: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";
    let meaning = match (
        CONTROLS.split(' ').nth(frame.data.into()),
        char::from(frame.data),
    ) {
        _ if frame.is_break => "break".into(),
        _ if frame.framing_error => "framing error".into(),
        _ if frame.parity_error => "parity error".into(),
        (Some(name), _) => name.into(),
        (None, c) if c.is_ascii_graphic() => format!("'{c}'"),
        (None, _) => String::new(),
    };
    let halves = 2 * (1 + settings.format.payload_bits()) + settings.format.stop_halves;
    let end = start + settings.rate.bit_time() * halves.into() / 2;
    Word {
        start,
        end,
        byte: frame.data,
        meaning,
        is_faulty: frame.framing_error || frame.parity_error,
        settings: Some(settings),
    }
}

/// Follows a µPD6144's DATA, CLK and STB.
#[derive(Clone, Debug)]
pub struct OsdDecoder {
    pins: Pins,
    msb_first: bool,
    bank_1: bool,
    shift: u8,
    first_clock: Option<Time>,
}

impl OsdDecoder {
    pub fn new(pins: Pins, msb_first: bool, bank_1: bool) -> Self {
        Self {
            pins,
            msb_first,
            bank_1,
            shift: 0,
            first_clock: None,
        }
    }

    /// Returns the command that this edge strobes in, if it does.
    pub fn edge(&mut self, pin: Pins, edge: Edge) -> Option<Word> {
        self.pins.set(pin, edge.level);
        if edge.level && pin == Pins::CLK {
            self.shift = self.shift << 1 | u8::from(self.pins.contains(Pins::DATA));
            self.first_clock.get_or_insert(edge.time);
        }
        if !edge.level || pin != Pins::STB {
            return None;
        }
        let byte = if self.msb_first {
            self.shift
        } else {
            self.shift.reverse_bits()
        };
        let command = Command::decode(self.bank_1, byte);
        if let Some(Command::Format { bank_1, .. }) = command {
            self.bank_1 = bank_1;
        }
        let meaning = command.map_or("no such command".into(), |command| command.to_string());
        let start = self.first_clock.take().unwrap_or(edge.time);
        Some(Word {
            start,
            end: edge.time + Time::from_ns(1000),
            byte,
            meaning,
            is_faulty: command.is_none(),
            settings: None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chips::serial::Rate;

    #[test]
    fn a_character_is_named_and_its_bits_are_placed() {
        let settings = Settings {
            rate: Rate::from_baud(1000),
            format: "7E2".parse().unwrap(),
        };
        let (mut decoder, mut words) = (SerialDecoder::default(), Vec::new());
        // The MC6850 sheet's "H", then an ESC with the wrong parity.
        for (ms, level) in [
            (1, false),
            (5, true),
            (6, false),
            (8, true),
            (9, false),
            (10, true),
            (20, false),
            (21, true),
            (23, false),
            (24, true),
            (26, false),
            (28, true),
        ] {
            words.extend(decoder.advance(Time::from_ms(ms)));
            decoder.edge(
                Edge {
                    time: Time::from_ms(ms),
                    level,
                },
                Some(settings),
            );
        }
        words.extend(decoder.advance(Time::from_ms(40)));
        assert_eq!(
            words
                .iter()
                .map(|word| (word.byte, word.meaning.as_str()))
                .collect::<Vec<_>>(),
            [(0x48, "'H'"), (0x1B, "parity error")]
        );
        let bits: Vec<_> = words[0]
            .bits()
            .map(|(bit, start, end)| (bit, start.as_ns() / 1_000_000, end.as_ns() / 1_000_000))
            .collect();
        assert_eq!(
            [bits[0], bits[7], bits[8], bits[9]],
            [
                (Bit::Start, 1, 2),
                (Bit::Data(6), 8, 9),
                (Bit::Parity, 9, 10),
                (Bit::Stop, 10, 12)
            ]
        );
    }

    #[test]
    fn osd_commands_are_read_in_the_bank_that_was_last_chosen() {
        let mut decoder = OsdDecoder::new(Pins::empty(), true, false);
        let meanings = [0xC9, 0xFE, 0xC9, 0xFC, 0x11, 0x8C, 0x40].map(|byte| {
            let bits = (0..8).rev().flat_map(|bit| {
                [
                    (Pins::DATA, byte >> bit & 1 != 0),
                    (Pins::CLK, true),
                    (Pins::CLK, false),
                ]
            });
            let mut edges = bits.chain([(Pins::STB, true)]);
            edges
                .find_map(|(pin, level)| {
                    decoder.edge(
                        pin,
                        Edge {
                            time: Time::ZERO,
                            level,
                        },
                    )
                })
                .unwrap()
                .meaning
        });
        assert_eq!(
            meanings,
            [
                "background 1, blue",
                "bank 1",
                "H position 9",
                "bank 0",
                "'A'",
                "red, blinking",
                "no such command"
            ]
        );
    }
}
