//! Records a set of pins, and decodes the protocols that they carry.

use super::trace::Trace;
use crate::chips::upd6144::Pins;
use crate::devices::analyser::{OsdDecoder, SerialDecoder};
use crate::machine::{Machine, Probe, Protocol, SerialLine};
use crate::signal::Edge;
use crate::time::Time;

/// How a channel's edges become words.
enum Decoder {
    None,
    Serial {
        line: SerialLine,
        decoder: SerialDecoder,
    },
    /// The channel is a µPD6144's STB. Its DATA and CLK are in the probe too, from this index.
    Osd {
        decoder: OsdDecoder,
        first_companion: usize,
    },
}

/// One pin on the scope's screen.
pub struct Channel {
    pub trace: Trace,
    /// Where the pin is in the probe.
    index: usize,
    decoder: Decoder,
}

impl Channel {
    pub fn has_words(&self) -> bool {
        !matches!(self.decoder, Decoder::None)
    }

    /// How long a character lasts, if the pin is a serial line that has been set up.
    pub fn character_time(&self, machine: &Machine) -> Option<Time> {
        match &self.decoder {
            Decoder::Serial { line, .. } => Some(line.settings(machine)?.character_time()),
            _ => None,
        }
    }

    pub fn is_serial(&self) -> bool {
        matches!(self.decoder, Decoder::Serial { .. })
    }

    /// Takes in an edge on any pin of the probe.
    fn see_edge(&mut self, machine: &Machine, pin: usize, edge: Edge) {
        let is_own = pin == self.index;
        if is_own {
            self.trace.edges.push_back(edge);
        }
        match &mut self.decoder {
            Decoder::Serial { line, decoder } if is_own => {
                self.trace.words.extend(decoder.advance(edge.time));
                decoder.edge(edge, line.settings(machine));
            }
            Decoder::Osd {
                decoder,
                first_companion,
            } => {
                let role = match pin.checked_sub(*first_companion) {
                    _ if is_own => Pins::STB,
                    Some(0) => Pins::DATA,
                    Some(1) => Pins::CLK,
                    _ => return,
                };
                self.trace.words.extend(decoder.edge(role, edge));
            }
            _ => {}
        }
    }

    /// A serial character can end with no edge, so its decoder must also be told that time has passed.
    fn see_time(&mut self, now: Time) {
        if let Decoder::Serial { decoder, .. } = &mut self.decoder {
            self.trace.words.extend(decoder.advance(now));
        }
    }
}

pub struct Channels {
    pub list: Vec<Channel>,
    /// It watches the channels' own pins, and then the others that their decoders need.
    probe: Probe,
}

impl Channels {
    /// Every name must be one of the machine's wired pins.
    pub fn new(machine: &Machine, pins: &[String]) -> Self {
        let wired = machine.pin_names();
        let mut probed = pins.to_vec();
        let mut decoders = Vec::new();
        for pin in pins {
            let decoder = match machine.protocol(pin) {
                Protocol::Serial(line) => Decoder::Serial {
                    line,
                    decoder: SerialDecoder::default(),
                },
                Protocol::Osd(decoder, companions)
                    if companions.iter().all(|pin| wired.contains(pin)) =>
                {
                    let first_companion = probed.len();
                    probed.extend(companions);
                    Decoder::Osd {
                        decoder,
                        first_companion,
                    }
                }
                _ => Decoder::None,
            };
            decoders.push(decoder);
        }
        let probe = Probe::new(machine, &probed).expect("the names are the machine's own");

        let mut list = Vec::new();
        for (index, mut decoder) in decoders.into_iter().enumerate() {
            let initial = probe.level(index);
            // Where a serial decoder can start depends on the line's level, which only the probe knows.
            if let Decoder::Serial { line, decoder } = &mut decoder {
                *decoder = line.decoder(machine, initial);
            }
            let trace = Trace {
                initial,
                ..Trace::default()
            };
            list.push(Channel {
                trace,
                index,
                decoder,
            });
        }
        Self { list, probe }
    }

    /// Call after every line.
    pub fn record(&mut self, machine: &Machine) {
        let edges = self.probe.collect(machine);
        for channel in &mut self.list {
            for &(pin, edge) in edges {
                channel.see_edge(machine, pin, edge);
            }
            channel.see_time(machine.now());
        }
    }
}
