//! Hears what a serial port sends, from the wire.

use crate::devices::analyser::SerialDecoder;
use crate::machine::{Machine, Probe, Protocol};

/// It remembers at least this many bytes.
const MEMORY: usize = 1 << 16;

pub struct Listener {
    pub port: String,
    probe: Probe,
    protocol: Protocol,
    decoder: SerialDecoder,
    /// Since the last match.
    heard: Vec<u8>,
}

impl Listener {
    pub fn new(machine: &Machine, port: &str) -> Result<Self, String> {
        let pin = machine.port_pin(port, "tx")?;
        let (probe, protocol) = (Probe::new(machine, &[&pin])?, machine.protocol(&pin));
        Ok(Self {
            port: port.into(),
            probe,
            protocol,
            decoder: SerialDecoder::default(),
            heard: Vec::new(),
        })
    }

    /// Call after every line.
    pub fn listen(&mut self, machine: &Machine) {
        let Protocol::Serial(line) = &self.protocol else {
            return;
        };
        for &(_, edge) in self.probe.collect(machine) {
            self.heard
                .extend(self.decoder.advance(edge.time).map(|word| word.byte));
            self.decoder.edge(edge, line.settings(machine));
        }
        self.heard
            .extend(self.decoder.advance(machine.now()).map(|word| word.byte));
        if self.heard.len() > 2 * MEMORY {
            self.heard.drain(..MEMORY);
        }
    }

    pub fn fault(&mut self, bytes: &[u8]) -> Option<String> {
        let found = (0..=self.heard.len()).find(|&at| self.heard[at..].starts_with(bytes));
        self.heard.drain(
            ..found.map_or(self.heard.len().saturating_sub(bytes.len().max(24)), |at| {
                at + bytes.len()
            }),
        );
        found.is_none().then(|| {
            format!(
                "`{}` had not sent {bytes:02X?}; the last that it did was {:02X?}",
                self.port, self.heard
            )
        })
    }
}
