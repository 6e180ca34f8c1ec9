//! The remote control, together with a YS-IRTM infra-red receiver module.
//!
//! A key arrives at 9600 baud, 8N1, as the three bytes of its NEC code: address high, address low, command. The real
//! module drops NEC's repeat codes; this one sends the three bytes again every 108 ms while the key is held.

use super::port::Port;
use crate::chips::serial::{Format, Rate, Settings};
use crate::error::unknown;
use crate::time::Time;
use serde::{Deserialize, Deserializer};
use std::collections::VecDeque;

const SETTINGS: Settings = Settings {
    rate: Rate::from_baud(9600),
    format: Format::EIGHT_N_ONE,
};
const REPEAT: Time = Time::from_ms(108);
/// An NEC frame lasts this long in the air, so no two can be closer.
const FRAME: Time = Time::from_ms(68);
/// A second press of one key waits this long after its last frame, so that firmware can tell it from a repeat.
pub const SEPARATE_PRESS: Time = Time::from_ms(160);
/// Presses beyond this many that are still unsent are lost, as they would be in the air.
const BACKLOG: usize = 16;

macro_rules! keys {
    ($($name:ident = $code:literal,)+) => {
        /// A key on the remote. Its value is its NEC command byte.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Key {
            $($name = $code,)+
        }

        impl Key {
            pub const ALL: &[Self] = &[$(Self::$name),+];

            /// Its name in scenarios and bindings.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)+
                }
            }
        }
    };
}

keys! {
    Digit0 = 0x00, Digit1 = 0x01, Digit2 = 0x02, Digit3 = 0x03, Digit4 = 0x04,
    Digit5 = 0x05, Digit6 = 0x06, Digit7 = 0x07, Digit8 = 0x08, Digit9 = 0x09,
    Up = 0x10, Down = 0x11, Left = 0x12, Right = 0x13, Ok = 0x14, Back = 0x15, Menu = 0x16, Info = 0x17,
    ChannelUp = 0x18, ChannelDown = 0x19, VolumeUp = 0x1A, VolumeDown = 0x1B, Mute = 0x1C, Sleep = 0x1D,
    Play = 0x20, Stop = 0x21, Record = 0x22, Rewind = 0x23, FastForward = 0x24, Pause = 0x25, Eject = 0x26,
    ZoomIn = 0x28, ZoomOut = 0x29,
    Power = 0x45,
}

impl serde::Serialize for Key {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// By its name, in any case.
impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let found = Self::ALL
            .iter()
            .find(|key| key.name().eq_ignore_ascii_case(&name));
        found.copied().ok_or_else(|| {
            serde::de::Error::custom(unknown(
                "key",
                &name,
                Self::ALL.iter().map(|key| key.name()),
            ))
        })
    }
}

#[derive(Clone, Debug)]
pub struct Remote {
    address: u16,
    /// The keys that it passes on. With none listed, all.
    keys: Vec<Key>,
    pub now: Time,
    pub port: Port,
    presses: VecDeque<Key>,
    held: Option<Key>,
    /// The last frame's key and start.
    sent: Option<(Key, Time)>,
}

impl Remote {
    pub fn new(address: u16, keys: Vec<Key>) -> Self {
        Self {
            address,
            keys,
            now: Time::ZERO,
            port: Port::new(SETTINGS),
            presses: VecDeque::new(),
            held: None,
            sent: None,
        }
    }

    /// The key is sent at least once, however soon it is released. A second key takes over from the first.
    pub fn press(&mut self, key: Key) {
        if !self.keys.is_empty() && !self.keys.contains(&key) {
            return;
        }
        if self.presses.len() < BACKLOG {
            self.presses.push_back(key);
        }
        self.held = Some(key);
    }

    pub fn release(&mut self, key: Key) {
        self.held.take_if(|held| *held == key);
    }

    /// The key whose code is in the air at `now`.
    pub fn sending(&self, now: Time) -> Option<Key> {
        self.sent
            .filter(|&(key, start)| now < start + REPEAT || self.held == Some(key))
            .map(|(key, _)| key)
    }

    pub fn next_event(&self) -> Time {
        if self.port.is_sending() {
            return self.port.next_event();
        }
        let gap = match self.presses.front() {
            Some(&key) if self.sent.is_some_and(|sent| sent.0 == key) => SEPARATE_PRESS,
            Some(_) => FRAME,
            None if self.held.is_some() => REPEAT,
            None => return Time::NEVER,
        };
        self.sent
            .map_or(self.now, |(_, start)| self.now.max(start + gap))
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time) {
        while self.next_event() < until {
            self.now = self.next_event();
            if self.port.is_sending() {
                self.port.step();
            } else if let Some(key) = self.presses.pop_front().or(self.held) {
                let [high, low] = self.address.to_be_bytes();
                self.port.send(self.now, &[high, low, key as u8]);
                self.sent = Some((key, self.now));
            }
        }
        self.now = until;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chips::serial::{Receiver, StartRule};

    /// Runs for half a second, and returns each byte with the millisecond in which it was complete.
    fn listen(mut act: impl FnMut(u32, &mut Remote)) -> Vec<(u64, u8)> {
        let (mut remote, mut receiver, mut bytes) = (
            Remote::new(0x00FF, Vec::new()),
            Receiver::new(Rate::from_baud(9600), StartRule::LowInTheMiddle),
            Vec::new(),
        );
        for microseconds in 0..500_000 {
            let (now, ms) = (Time::from_ns(microseconds * 1000), microseconds / 1000);
            remote.advance(now);
            if microseconds % 1000 == 0 {
                act(ms as u32, &mut remote);
            }
            if receiver.next_event() < now {
                bytes.extend(
                    receiver
                        .sample(Format::EIGHT_N_ONE)
                        .map(|frame| (ms, frame.data)),
                );
            }
            receiver.set_level(now, remote.port.tx());
        }
        bytes
    }

    #[test]
    fn a_held_key_sends_its_three_bytes_every_108_ms() {
        let bytes = listen(|ms, remote| match ms {
            0 => remote.press(Key::Power),
            200 => remote.release(Key::Power),
            _ => {}
        });
        assert_eq!(
            bytes,
            [
                (1, 0x00),
                (2, 0xFF),
                (3, 0x45),
                (109, 0x00),
                (110, 0xFF),
                (111, 0x45)
            ]
        );
    }

    #[test]
    fn quick_taps_are_all_sent_and_do_not_look_like_repeats() {
        let bytes = listen(|ms, remote| {
            if let Some(&key) = [Key::Digit1, Key::Digit1, Key::Digit2].get(ms as usize) {
                remote.press(key);
                remote.release(key);
            }
        });
        assert_eq!(
            bytes.chunks(3).map(|frame| frame[2]).collect::<Vec<_>>(),
            [(3, 1), (163, 1), (231, 2)]
        );
    }
}
