//! `ExpectBytes`, which decodes what a serial port sends from the edges on its wire.

use super::terminal::end_of_match;
use super::verdict::{Verdict, can_never_pass};
use crate::error::Result;
use crate::machine::Machine;
use crate::machine::tools::cables;
use crate::machine::tools::words::WordReader;
use std::collections::BTreeMap;

/// A listener remembers at least this many bytes.
const REMEMBERED_BYTES: usize = 1 << 16;
/// A failed search quotes this many of the last bytes to be sent.
const QUOTED_BYTES: usize = 24;

/// A listener for each port that the scenario expects bytes from, by the port's name.
#[derive(Default)]
pub struct Listeners {
    by_port: BTreeMap<String, Listener>,
}

impl Listeners {
    /// Starts listening to a port, unless it already has a listener.
    pub fn add(&mut self, machine: &Machine, port: &str) -> Result<()> {
        if !self.by_port.contains_key(port) {
            let listener = Listener::new(machine, port)?;
            self.by_port.insert(port.to_owned(), listener);
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.by_port.is_empty()
    }

    /// Decodes the edges of the line that has just run. Call this after every line.
    pub fn listen(&mut self, machine: &Machine) {
        for listener in self.by_port.values_mut() {
            listener.listen(machine);
        }
    }

    /// Looks for bytes in what a port has sent since the last match. The port must have been added.
    pub fn find(&mut self, port: &str, wanted: &[u8]) -> Verdict {
        let listener = self.by_port.get_mut(port);
        let heard = &mut listener.expect("the port has a listener").heard;
        if let Some(end) = end_of_match(heard, wanted) {
            heard.drain(..end);
            return Verdict::Met;
        }
        // The tail is kept, because the start of a match may be in it.
        let kept = wanted.len().max(QUOTED_BYTES);
        heard.drain(..heard.len().saturating_sub(kept));
        Verdict::Unmet(format!(
            "`{port}` had not sent {wanted:02X?}; the last that it did was {heard:02X?}"
        ))
    }
}

struct Listener {
    reader: WordReader,
    /// The bytes since the last match.
    heard: Vec<u8>,
}

impl Listener {
    fn new(machine: &Machine, port: &str) -> Result<Self> {
        let pin = cables::port_pin(machine, port, "tx")?;
        let Some(reader) = WordReader::new(machine, &pin) else {
            return Err(can_never_pass(format!("`{port}` has no cable")));
        };
        Ok(Self {
            reader,
            heard: Vec::new(),
        })
    }

    fn listen(&mut self, machine: &Machine) {
        let words = self.reader.collect(machine);
        self.heard.extend(words.iter().map(|word| word.byte));
        if self.heard.len() > 2 * REMEMBERED_BYTES {
            self.heard.drain(..REMEMBERED_BYTES);
        }
    }
}
