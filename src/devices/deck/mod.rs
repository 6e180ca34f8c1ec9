//! A VHS deck, controlled over Sony's 9-pin protocol at 38,400 baud, 8O1.
//!
//! While its heads are not reading, its output is its input as the tape would give it back.

mod nine_pin;
mod timecode;
pub mod transport;

pub use timecode::TimeCode;

use super::port::Port;
use crate::chips::serial::{Format, Parity, Rate, Settings};
use crate::signal::Warnings;
use crate::time::Time;
use crate::video::ntsc::{Composite, Line};
use crate::video::vhs::{self, Field, Player, Speed};
use nine_pin::NinePin;
use std::sync::Arc;
use transport::{Mode, Transport};

const SETTINGS: Settings = Settings {
    rate: Rate::from_baud(38_400),
    format: Format {
        parity: Parity::Odd,
        ..Format::EIGHT_N_ONE
    },
};
/// A pause this long within a frame ends it. The NAK is then still in time.
const FRAME_GAP: Time = Time::from_ms(5);

/// What the heads find at one place on a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Recorded,
    Blank,
    /// Something was recorded there, but it cannot be read back. It plays as blank tape.
    Damaged,
}

/// Where a cassette's fields are kept. It is outside the machine, so a snapshot does not bring back what was erased.
pub trait Tape: Send + Sync {
    /// In fields.
    fn length(&self) -> u32;
    fn is_writable(&self) -> bool;
    /// `field` is of use afterwards only if something whole is recorded there.
    fn read(&self, place: u32, field: &mut Field) -> Condition;
    fn write(&self, place: u32, field: &Field) -> Result<(), String>;
}

#[derive(Clone)]
pub struct Cassette {
    pub tape: Arc<dyn Tape>,
    /// Its record tab is broken off.
    pub is_protected: bool,
}

#[derive(Clone)]
pub struct Deck {
    /// It stays at hand after it is ejected.
    pub cassette: Cassette,
    pub transport: Transport,
    pub speed: Speed,
    /// From −1 to 1.
    pub tracking: f32,
    pub port: Port,
    pub now: Time,
    protocol: NinePin,
    last_byte: Time,
    /// The field that starts next.
    field: u64,
    heads: Heads,
    buffer: Field,
    player: Player,
}

/// What the heads do during the current field.
#[derive(Clone, Copy)]
enum Heads {
    Idle,
    Writing(u32),
    Reading {
        place: u32,
        pace: f32,
        is_recorded: bool,
    },
}

impl Deck {
    pub fn new(cassette: Cassette, is_inside: bool, speed: Speed, tracking: f32) -> Self {
        let transport = Transport::new(is_inside.then(|| cassette.tape.length()));
        let (protocol, now, last_byte, field, buffer, player) = Default::default();
        Self {
            cassette,
            transport,
            speed,
            tracking,
            port: Port::new(SETTINGS),
            now,
            protocol,
            last_byte,
            field,
            heads: Heads::Idle,
            buffer,
            player,
        }
    }

    /// Puts the cassette back, wound as it was.
    pub fn insert(&mut self) {
        if self.transport.length.is_none() {
            self.transport
                .load(self.cassette.tape.length(), self.transport.position);
        }
    }

    pub fn is_protected(&self) -> bool {
        self.transport.length.is_some()
            && (self.cassette.is_protected || !self.cassette.tape.is_writable())
    }

    pub fn wants_signal(&self) -> bool {
        self.transport.wants_signal() || matches!(self.heads, Heads::Writing(_))
    }

    pub fn is_reading(&self) -> bool {
        matches!(self.heads, Heads::Reading { .. })
    }

    pub fn time_code(&self) -> TimeCode {
        TimeCode::of_frame(self.transport.position as u32 / 2)
    }

    pub fn next_event(&self) -> Time {
        let time_out = if self.protocol.is_in_frame() {
            self.last_byte + FRAME_GAP
        } else {
            Time::NEVER
        };
        self.port.next_event().min(self.field_start()).min(time_out)
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        while self.next_event() < until {
            self.now = self.next_event();
            let is_protected = self.is_protected();
            let reply = if self.now == self.port.next_event() {
                let frame = self.port.step().inspect(|_| self.last_byte = self.now);
                frame.and_then(|frame| {
                    self.protocol
                        .receive(frame, &mut self.transport, is_protected)
                })
            } else if self.now == self.field_start() {
                self.start_field(warnings);
                None
            } else {
                Some(self.protocol.time_out())
            };
            reply.inspect(|reply| self.port.send(self.now, reply));
        }
        self.now = until;
    }

    /// One line of the signal. Sync does not depend on `wants_picture`, which must be set while it is recording.
    pub fn pass(
        &mut self,
        line: Line,
        input: Option<&Composite>,
        wants_picture: bool,
        out: &mut Composite,
    ) {
        let mut transport = vhs::Transport {
            speed: self.speed,
            pace: 1.0,
            tracking: 0.0,
            place: line.field() as u32,
        };
        let (row, mut has_track) = (line.row().filter(|_| wants_picture), true);
        if let Heads::Reading {
            place,
            pace,
            is_recorded,
        } = self.heads
        {
            let speed = if is_recorded {
                self.buffer.speed()
            } else {
                self.speed
            };
            (transport, has_track) = (
                vhs::Transport {
                    speed,
                    pace,
                    tracking: self.tracking,
                    place,
                },
                is_recorded,
            );
            out.sound = if is_recorded && pace == 1.0 {
                self.buffer.sound(line)
            } else {
                Default::default()
            };
        } else {
            let input = input.unwrap_or(&Composite::BLANK);
            row.inspect(|&row| {
                vhs::record(line, &input.samples, self.speed, self.buffer.track_mut(row))
            });
            self.buffer.set_sound(line, input.sound);
            out.sound = input.sound;
        }
        let track = row.filter(|_| has_track).map(|row| self.buffer.track(row));
        self.player
            .play(line, track, wants_picture, &transport, &mut out.samples);
    }

    fn field_start(&self) -> Time {
        Line::first_of(self.field).start()
    }

    /// Reads a field from the tape into the buffer, and returns whether it is whole.
    fn read_field(&mut self, place: u32, warnings: &mut Warnings) -> bool {
        let condition = self.cassette.tape.read(place, &mut self.buffer);
        if condition == Condition::Damaged {
            warnings.raise("tape-damaged", self.now, || {
                let time_code = self.time_code();
                format!("the field at {time_code} is damaged in the tape's file, so it plays as blank tape")
            });
        }
        condition == Condition::Recorded
    }

    fn start_field(&mut self, warnings: &mut Warnings) {
        if let Heads::Writing(place) = self.heads {
            self.buffer.set_speed(self.speed);
            if let Err(cause) = self.cassette.tape.write(place, &self.buffer) {
                warnings.raise("tape-write-failed", self.now, || {
                    format!("recording stopped at {}, because {cause}", self.time_code())
                });
                self.transport.request(Mode::Stop);
            }
        }
        self.transport.step(self.field);
        self.field += 1;
        let place = (self.transport.position as u32).min(self.cassette.tape.length() - 1);
        self.heads = match self.transport.pace() {
            Some(pace) => Heads::Reading {
                place,
                pace: pace as f32,
                is_recorded: self.read_field(place, warnings),
            },
            None if self.transport.mode == Mode::Record => Heads::Writing(place),
            None => Heads::Idle,
        };
    }
}

#[cfg(test)]
mod tests;
