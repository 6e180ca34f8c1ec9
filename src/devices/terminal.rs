//! A serial terminal: a queue of bytes to send, and a log of those received. The window decides how they look.

use crate::chips::serial::{Duplex, Receiver, Settings, StartRule, Transmitter};
use crate::signal::Warnings;
use crate::time::Time;
use std::collections::VecDeque;

/// The log keeps at least this many of the latest bytes, and at most twice as many.
pub const LOG_LENGTH: usize = 1 << 20;
/// A snapshot keeps this many of the latest bytes, which is a few screens.
const SHORT_LOG_LENGTH: usize = 1 << 16;
const BREAK_LENGTH: Time = Time::from_ms(250);

/// Whether a terminal stops sending while CTS is high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Ignored,
    Obeyed,
    /// CTS is obeyed only once the other end has shown, by pulling it low, that it uses the line.
    ObeyedIfUsed,
}

/// How a terminal holds back for a slow reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pacing {
    pub after_character: Time,
    /// A further pause after a carriage return.
    pub after_line: Time,
    pub flow: Flow,
}

impl Pacing {
    fn pause_after(self, byte: u8) -> Time {
        if byte == b'\r' {
            self.after_character + self.after_line
        } else {
            self.after_character
        }
    }
}

#[derive(Clone, Debug)]
pub struct Terminal {
    pub pacing: Pacing,
    /// The settings as they were chosen, without any clock error.
    settings: Duplex,
    clock_error_percent: f64,
    now: Time,
    transmitter: Transmitter,
    receiver: Receiver,
    cts_high: bool,
    cts_has_been_low: bool,
    outgoing: VecDeque<u8>,
    /// The pause that is to follow the character that is being sent.
    pause: Time,
    /// When the latest pause ends.
    resume_at: Time,
    break_ends: Option<Time>,
    log: Vec<u8>,
    /// How many bytes came before the first in the log.
    forgotten: usize,
}

impl Terminal {
    pub fn new(settings: Settings, pacing: Pacing) -> Self {
        Self {
            pacing,
            settings: Duplex::both(settings),
            clock_error_percent: 0.0,
            now: Time::ZERO,
            transmitter: Transmitter::new(settings.rate),
            receiver: Receiver::new(settings.rate, StartRule::LowInTheMiddle),
            cts_high: false,
            cts_has_been_low: false,
            outgoing: VecDeque::new(),
            pause: Time::ZERO,
            resume_at: Time::ZERO,
            break_ends: None,
            log: Vec::new(),
            forgotten: 0,
        }
    }

    /// The settings as the other end meets them, with the clock error.
    pub fn settings(&self) -> Duplex {
        let rx_format = self.settings.rx.map(|rx| rx.format);
        Duplex {
            tx: self.with_clock_error(self.settings.tx),
            rx: self.with_clock_error(self.settings.rx),
            ..Duplex::of(&self.transmitter, &self.receiver, rx_format)
        }
    }

    fn with_clock_error(&self, settings: Option<Settings>) -> Option<Settings> {
        let mut settings = settings?;
        settings.rate = settings.rate.with_error(self.clock_error_percent);
        Some(settings)
    }

    /// A direction with no settings waits until it is given some.
    pub fn configure(&mut self, settings: Duplex) {
        self.settings = settings;
        if let Some(tx) = self.with_clock_error(settings.tx) {
            self.transmitter.set_rate(self.now, tx.rate);
        }
        if let Some(rx) = self.with_clock_error(settings.rx) {
            self.receiver.set_rate(self.now, rx.rate);
        }
    }

    pub fn set_clock_error(&mut self, percent: f64) {
        self.clock_error_percent = percent;
        self.configure(self.settings);
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.outgoing.extend(bytes);
    }

    pub fn send_break(&mut self) {
        self.break_ends = Some(self.now + BREAK_LENGTH);
    }

    /// Drops the bytes that are waiting to be sent.
    pub fn cancel(&mut self) {
        self.outgoing.clear();
    }

    /// How many bytes have not been sent to their end.
    pub fn unsent(&self) -> usize {
        self.outgoing.len() + usize::from(!self.transmitter.is_at_rest())
    }

    /// How many bytes have arrived since power-on.
    pub fn received_count(&self) -> usize {
        self.forgotten + self.log.len()
    }

    /// The bytes after the first `count`, or as many of them as are still in the log.
    pub fn received_after(&self, count: usize) -> &[u8] {
        let start = count.saturating_sub(self.forgotten);
        self.log.get(start..).unwrap_or_default()
    }

    /// A copy for a snapshot, which remembers only a few screens.
    pub fn with_short_log(&self) -> Self {
        let cut = self.log.len().saturating_sub(SHORT_LOG_LENGTH);
        Self {
            log: self.log[cut..].into(),
            forgotten: self.forgotten + cut,
            transmitter: self.transmitter.clone(),
            receiver: self.receiver.clone(),
            outgoing: self.outgoing.clone(),
            ..*self
        }
    }

    pub fn tx(&self) -> bool {
        self.transmitter.level() && self.break_ends.is_none()
    }

    pub fn set_inputs(&mut self, rx: bool, cts_high: bool) {
        self.receiver.set_level(self.now, rx);
        self.cts_high = cts_high;
        self.cts_has_been_low |= !cts_high;
    }

    pub fn next_event(&self) -> Time {
        let sending = if self.transmitter.is_at_rest() && self.may_send() {
            self.resume_at.max(self.now)
        } else {
            self.transmitter.next_event()
        };
        let break_end = self.break_ends.unwrap_or(Time::NEVER);
        sending.min(self.receiver.next_event()).min(break_end)
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        while self.next_event() < until {
            self.now = self.next_event();
            if self.now == self.receiver.next_event() {
                self.receive(warnings);
            } else if self.break_ends == Some(self.now) {
                self.break_ends = None;
            } else {
                self.transmit();
            }
        }
        self.now = until;
    }

    fn may_send(&self) -> bool {
        let obeys_cts = match self.pacing.flow {
            Flow::Ignored => false,
            Flow::Obeyed => true,
            Flow::ObeyedIfUsed => self.cts_has_been_low,
        };
        let is_held_back = obeys_cts && self.cts_high;
        !self.outgoing.is_empty()
            && self.settings.tx.is_some()
            && self.break_ends.is_none()
            && !is_held_back
    }

    fn transmit(&mut self) {
        if self.transmitter.is_at_rest() {
            self.transmitter.wake(self.now, 0);
            return;
        }
        let may_send = self.may_send();
        let format = self.settings.tx.map(|tx| tx.format).unwrap_or_default();
        // The transmitter asks for a byte when it has finished the last, which is when that one's pause begins.
        let next_byte = || {
            self.resume_at = self.now + self.pause;
            self.pause = Time::ZERO;
            if !may_send || self.resume_at > self.now {
                return None;
            }
            let byte = self.outgoing.pop_front()?;
            self.pause = self.pacing.pause_after(byte);
            Some(byte)
        };
        self.transmitter.shift(format, next_byte);
    }

    fn receive(&mut self, warnings: &mut Warnings) {
        let Some(Settings { format, .. }) = self.settings.rx else {
            self.receiver.reset();
            return;
        };
        let Some(frame) = self.receiver.sample(format) else {
            return;
        };
        if frame.is_break {
            return;
        }
        let rate = self.receiver.rate();
        frame.check(self.now, Settings { rate, format }, warnings);
        if self.log.len() == 2 * LOG_LENGTH {
            self.log.drain(..LOG_LENGTH);
            self.forgotten += LOG_LENGTH;
        }
        self.log.push(frame.data);
    }
}

/// Bytes as text, one character each, so that garbage survives.
pub fn to_text(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// The reverse of [`to_text`]. A character beyond U+00FF becomes its UTF-8.
pub fn to_bytes(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for character in text.chars() {
        match u8::try_from(character) {
            Ok(byte) => bytes.push(byte),
            Err(_) => bytes.extend(character.to_string().bytes()),
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chips::serial::{Format, Rate};

    /// At this rate a character takes a millisecond.
    const SETTINGS: Settings = Settings {
        rate: Rate::from_baud(10_000),
        format: Format::EIGHT_N_ONE,
    };

    /// Loops TX back to RX, and returns how many bytes have arrived by the end of each millisecond.
    fn arrivals(
        terminal: &mut Terminal,
        duration_ms: u64,
        is_cts_high: impl Fn(u64) -> bool,
    ) -> Vec<usize> {
        let mut counts = Vec::new();
        for ms in 0..duration_ms {
            for _ in 0..100 {
                terminal.set_inputs(terminal.tx(), is_cts_high(ms));
                let until = terminal.now + Time::from_ns(10_000);
                terminal.advance(until, &mut Warnings::default());
            }
            counts.push(terminal.received_count());
        }
        counts
    }

    #[test]
    fn it_pauses_after_each_character_and_longer_after_a_line() {
        let pacing = Pacing {
            after_character: Time::from_ms(1),
            after_line: Time::from_ms(2),
            flow: Flow::Ignored,
        };
        let mut terminal = Terminal::new(SETTINGS, pacing);
        terminal.send(b"a\rb");
        assert_eq!(
            arrivals(&mut terminal, 8, |_| true),
            [1, 1, 2, 2, 2, 2, 3, 3]
        );
        assert_eq!(terminal.received_after(1), b"\rb");
        assert_eq!(terminal.unsent(), 0);
    }

    #[test]
    fn cts_holds_it_back_as_its_flow_control_says() {
        for (flow, expected) in [
            (Flow::Ignored, [1, 2, 3, 4]),
            (Flow::Obeyed, [0, 1, 1, 1]),
            (Flow::ObeyedIfUsed, [1, 2, 2, 2]),
        ] {
            let pacing = Pacing {
                after_character: Time::ZERO,
                after_line: Time::ZERO,
                flow,
            };
            let mut terminal = Terminal::new(SETTINGS, pacing);
            terminal.send(b"abcd");
            assert_eq!(
                arrivals(&mut terminal, 4, |ms| ms != 1),
                expected,
                "{flow:?}"
            );
        }
    }

    #[test]
    fn every_byte_survives_as_text() {
        let bytes: Vec<u8> = (0..=255).collect();
        assert_eq!(to_bytes(&to_text(&bytes)), bytes);
        assert_eq!(to_bytes("€"), [0xE2, 0x82, 0xAC]);
    }
}
