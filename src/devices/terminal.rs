//! A serial terminal: a queue of bytes to send, and a log of those received. What they look like is the window's affair.

use crate::chips::serial::{Duplex, Receiver, Settings, StartRule, Transmitter};
use crate::signal::Warnings;
use crate::time::Time;
use std::collections::VecDeque;

/// The log keeps at least this many of the latest bytes, and at most twice as many.
pub const LOG_LENGTH: usize = 1 << 20;
const BREAK_LENGTH: Time = Time::from_ms(250);

/// Whether it stops sending while CTS is high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Ignored,
    Obeyed,
    /// Only once the other end has shown, by pulling it low, that it uses the line.
    ObeyedIfUsed,
}

/// How it holds back for a slow reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pacing {
    pub after_character: Time,
    /// More, after a carriage return.
    pub after_line: Time,
    pub flow: Flow,
}

#[derive(Clone, Debug)]
pub struct Terminal {
    pub pacing: Pacing,
    /// As chosen, without any clock error.
    settings: Duplex,
    clock_error_percent: f64,
    now: Time,
    transmitter: Transmitter,
    receiver: Receiver,
    cts_high: bool,
    cts_has_been_low: bool,
    outgoing: VecDeque<u8>,
    /// The pause that the character being sent has earned, and when the last pause ends.
    pause: Time,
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

    pub fn settings(&self) -> Duplex {
        let real = |half: Option<Settings>| {
            half.map(|half| Settings {
                rate: half.rate.with_error(self.clock_error_percent),
                ..half
            })
        };
        Duplex {
            tx: real(self.settings.tx),
            rx: real(self.settings.rx),
            ..Duplex::of(
                &self.transmitter,
                &self.receiver,
                self.settings.rx.map(|rx| rx.format),
            )
        }
    }

    /// A half with no settings waits until it is given some.
    pub fn configure(&mut self, settings: Duplex) {
        self.settings = settings;
        let Duplex { tx, rx, .. } = self.settings();
        tx.inspect(|tx| self.transmitter.set_rate(self.now, tx.rate));
        rx.inspect(|rx| self.receiver.set_rate(self.now, rx.rate));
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

    pub fn cancel(&mut self) {
        self.outgoing.clear();
    }

    /// The bytes that have not been sent to their end.
    pub fn unsent(&self) -> usize {
        self.outgoing.len() + usize::from(!self.transmitter.is_at_rest())
    }

    /// How many bytes have arrived since power-on.
    pub fn received_count(&self) -> usize {
        self.forgotten + self.log.len()
    }

    /// The bytes after the first `count`, or as many of them as are still in the log.
    pub fn received_after(&self, count: usize) -> &[u8] {
        self.log
            .get(count.saturating_sub(self.forgotten)..)
            .unwrap_or_default()
    }

    /// A copy that remembers only a few screens.
    pub fn with_short_log(&self) -> Self {
        let cut = self.log.len().saturating_sub(1 << 16);
        let (transmitter, receiver, outgoing) = (
            self.transmitter.clone(),
            self.receiver.clone(),
            self.outgoing.clone(),
        );
        Self {
            log: self.log[cut..].into(),
            forgotten: self.forgotten + cut,
            transmitter,
            receiver,
            outgoing,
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
        let tx = match self.transmitter.is_at_rest() && self.may_send() {
            true => self.resume_at.max(self.now),
            false => self.transmitter.next_event(),
        };
        tx.min(self.receiver.next_event())
            .min(self.break_ends.unwrap_or(Time::NEVER))
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        while self.next_event() < until {
            self.now = self.next_event();
            if self.now == self.receiver.next_event() {
                self.receive(warnings);
            } else if self.break_ends.take_if(|ends| *ends == self.now).is_none() {
                self.transmit();
            }
        }
        self.now = until;
    }

    fn may_send(&self) -> bool {
        let obeys_cts = self.pacing.flow == Flow::Obeyed
            || self.pacing.flow == Flow::ObeyedIfUsed && self.cts_has_been_low;
        !self.outgoing.is_empty()
            && self.settings.tx.is_some()
            && self.break_ends.is_none()
            && !(obeys_cts && self.cts_high)
    }

    fn transmit(&mut self) {
        if self.transmitter.is_at_rest() {
            return self.transmitter.wake(self.now, 0);
        }
        let (may_send, format) = (
            self.may_send(),
            self.settings.tx.map(|tx| tx.format).unwrap_or_default(),
        );
        self.transmitter.shift(format, || {
            self.resume_at = self.now + std::mem::take(&mut self.pause);
            let byte = self
                .outgoing
                .pop_front_if(|_| may_send && self.resume_at == self.now)?;
            self.pause =
                self.pacing.after_character + self.pacing.after_line * u64::from(byte == b'\r');
            Some(byte)
        });
    }

    fn receive(&mut self, warnings: &mut Warnings) {
        let Some(Settings { format, .. }) = self.settings.rx else {
            return self.receiver.reset();
        };
        let Some(frame) = self.receiver.sample(format).filter(|frame| !frame.is_break) else {
            return;
        };
        frame.check(
            self.now,
            Settings {
                rate: self.receiver.rate(),
                format,
            },
            warnings,
        );
        if self.log.len() == 2 * LOG_LENGTH {
            self.forgotten += self.log.drain(..LOG_LENGTH).len();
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
    text.chars()
        .flat_map(|c| {
            u8::try_from(c).map_or_else(|_| c.to_string().into_bytes(), |byte| vec![byte])
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chips::serial::{Format, Rate};

    /// At 10,000 baud a character is a millisecond.
    fn terminal(pacing: Pacing) -> Terminal {
        Terminal::new(
            Settings {
                rate: Rate::from_baud(10_000),
                format: Format::EIGHT_N_ONE,
            },
            pacing,
        )
    }

    /// With TX looped back to RX: how many bytes have arrived by each millisecond.
    fn counts<const N: usize>(
        terminal: &mut Terminal,
        cts_high: impl Fn(u64) -> bool,
    ) -> [usize; N] {
        [(); N].map(|()| {
            for _ in 0..100 {
                terminal.set_inputs(terminal.tx(), cts_high(terminal.now.as_ns() / 1_000_000));
                terminal.advance(
                    terminal.now + Time::from_ns(10_000),
                    &mut Warnings::default(),
                );
            }
            terminal.received_count()
        })
    }

    #[test]
    fn it_pauses_after_each_character_and_longer_after_a_line() {
        let mut terminal = terminal(Pacing {
            after_character: Time::from_ms(1),
            after_line: Time::from_ms(2),
            flow: Flow::Ignored,
        });
        terminal.send(b"a\rb");
        assert_eq!(counts(&mut terminal, |_| true), [1, 1, 2, 2, 2, 2, 3, 3]);
        assert_eq!(
            (terminal.received_after(1), terminal.unsent()),
            (&b"\rb"[..], 0)
        );
    }

    #[test]
    fn cts_holds_it_back_as_its_flow_control_says() {
        for (flow, expected) in [
            (Flow::Ignored, [1, 2, 3, 4]),
            (Flow::Obeyed, [0, 1, 1, 1]),
            (Flow::ObeyedIfUsed, [1, 2, 2, 2]),
        ] {
            let mut terminal = terminal(Pacing {
                after_character: Time::ZERO,
                after_line: Time::ZERO,
                flow,
            });
            terminal.send(b"abcd");
            assert_eq!(counts(&mut terminal, |ms| ms != 1), expected, "{flow:?}");
        }
    }

    #[test]
    fn every_byte_survives_as_text() {
        let bytes: Vec<u8> = (0..=255).collect();
        assert_eq!(
            (to_bytes(&to_text(&bytes)), to_bytes("€")),
            (bytes, vec![0xE2, 0x82, 0xAC])
        );
    }
}
