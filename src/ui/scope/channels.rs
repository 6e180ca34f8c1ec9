//! Records a set of pins, and the words of the protocols that they carry.

use super::trace::Trace;
use crate::machine::Machine;
use crate::machine::tools::probe::Probe;
use crate::machine::tools::words::WordReader;

/// One pin on the scope's screen.
pub struct Channel {
    pub trace: Trace,
    /// A pin that carries no protocol has no reader.
    pub reader: Option<WordReader>,
}

impl Channel {
    pub fn has_words(&self) -> bool {
        self.reader.is_some()
    }
}

pub struct Channels {
    pub list: Vec<Channel>,
    /// It has a pin for each channel, in the same order.
    probe: Probe,
}

impl Channels {
    /// Every name must be one of the machine's pins that can be probed.
    pub fn new(machine: &Machine, pins: &[String]) -> Self {
        let probe = Probe::new(machine, pins).expect("the names are the machine's own");
        let mut list = Vec::new();
        for (index, pin) in pins.iter().enumerate() {
            let trace = Trace {
                initial: probe.level(index),
                ..Trace::default()
            };
            let reader = WordReader::new(machine, pin);
            list.push(Channel { trace, reader });
        }
        Self { list, probe }
    }

    /// Call after every line.
    pub fn record(&mut self, machine: &Machine) {
        for probed in self.probe.collect(machine) {
            self.list[probed.pin].trace.edges.push_back(probed.edge);
        }
        for channel in &mut self.list {
            if let Some(reader) = &mut channel.reader {
                let words = reader.collect(machine);
                channel.trace.words.extend(words.iter().cloned());
            }
        }
    }
}
