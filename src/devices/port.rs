//! The serial port of an appliance whose rate and format are fixed.

use crate::chips::serial::{Duplex, Frame, Receiver, Settings, StartRule, Transmitter};
use crate::time::Time;
use std::collections::VecDeque;

/// Replies that would queue up beyond this many bytes are dropped, as when a controller never stops asking.
const BACKLOG: usize = 256;

#[derive(Clone, Debug)]
pub struct Port {
    nominal: Settings,
    transmitter: Transmitter,
    receiver: Receiver,
    outgoing: VecDeque<u8>,
}

impl Port {
    pub fn new(nominal: Settings) -> Self {
        let (transmitter, receiver) = (
            Transmitter::new(nominal.rate),
            Receiver::new(nominal.rate, StartRule::LowInTheMiddle),
        );
        Self {
            nominal,
            transmitter,
            receiver,
            outgoing: VecDeque::new(),
        }
    }

    pub fn settings(&self) -> Duplex {
        Duplex::of(&self.transmitter, &self.receiver, Some(self.nominal.format))
    }

    pub fn set_clock_error(&mut self, now: Time, percent: f64) {
        self.transmitter
            .set_rate(now, self.nominal.rate.with_error(percent));
        self.receiver.set_rate(now, self.transmitter.rate());
    }

    pub fn tx(&self) -> bool {
        self.transmitter.level()
    }

    pub fn set_rx(&mut self, now: Time, level: bool) {
        self.receiver.set_level(now, level);
    }

    pub fn is_sending(&self) -> bool {
        !self.transmitter.is_at_rest()
    }

    pub fn send(&mut self, now: Time, bytes: &[u8]) {
        if self.outgoing.len() < BACKLOG {
            self.outgoing.extend(bytes);
            self.transmitter.wake(now, 8);
        }
    }

    pub fn next_event(&self) -> Time {
        self.transmitter
            .next_event()
            .min(self.receiver.next_event())
    }

    /// Runs the next event. Returns the character that it completes, if it does.
    pub fn step(&mut self) -> Option<Frame> {
        if self.transmitter.next_event() > self.receiver.next_event() {
            return self.receiver.sample(self.nominal.format);
        }
        self.transmitter
            .shift(self.nominal.format, || self.outgoing.pop_front());
        None
    }
}

/// Talks to an appliance over its wires, for tests.
#[cfg(test)]
pub mod bench {
    use super::*;

    pub struct Bench<T> {
        pub device: T,
        pub port: Port,
        pub now: Time,
        /// Runs the device up to a time, gives it RX, and returns its TX.
        run: fn(&mut T, Time, bool) -> bool,
    }

    impl<T> Bench<T> {
        pub fn new(device: T, settings: Settings, run: fn(&mut T, Time, bool) -> bool) -> Self {
            Self {
                device,
                port: Port::new(settings),
                now: Time::ZERO,
                run,
            }
        }

        /// Sends bytes that are written in hexadecimal, and returns what comes back within `ms`, written the same way.
        pub fn ask(&mut self, request: &str, ms: u32) -> String {
            let bytes: Vec<_> = request
                .split_whitespace()
                .map(|byte| u8::from_str_radix(byte, 16).unwrap())
                .collect();
            self.port.send(self.now, &bytes);
            let (end, mut reply) = (self.now + Time::from_ms(ms), Vec::new());
            while self.now < end {
                self.now += Time::from_ns(4000);
                while self.port.next_event() < self.now {
                    reply.extend(self.port.step().map(|frame| format!("{:02X}", frame.data)));
                }
                let tx = (self.run)(&mut self.device, self.now, self.port.tx());
                self.port.set_rx(self.now, tx);
            }
            reply.join(" ")
        }
    }
}
