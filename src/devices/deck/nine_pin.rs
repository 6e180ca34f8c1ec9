//! Sony's 9-pin protocol, as a deck speaks it.
//!
//! A frame starts with a header, whose high nibble is a group of commands and whose low nibble counts the data bytes.
//! Then come the command, the data, and the sum of all those bytes. The controller speaks first, and the deck answers
//! every frame: with data, with an ACK, or with a NAK that gives the reasons for refusing it.

use super::status::status_byte;
use super::timecode::TimeCode;
use super::transport::{Dial, Mode, Transport};
use crate::chips::serial::Frame;
use crate::video::vhs::Speed;

/// The groups of commands, and of their replies.
const SYSTEM: u8 = 0x00;
const SYSTEM_REPLY: u8 = 0x10;
const TRANSPORT: u8 = 0x20;
const PRESET: u8 = 0x40;
const SENSE: u8 = 0x60;
const SENSE_REPLY: u8 = 0x70;

/// The commands and replies of the system group.
const ACK: u8 = 0x01;
const LOCAL_DISABLE: u8 = 0x0C;
const DEVICE_TYPE: u8 = 0x11;
const NAK: u8 = 0x12;
const LOCAL_ENABLE: u8 = 0x1D;
/// This device type is no real model's.
const OUR_DEVICE_TYPE: [u8; 2] = [0xF0, 0x61];

/// The commands of the transport group.
const STOP: u8 = 0x00;
const PLAY: u8 = 0x01;
const RECORD: u8 = 0x02;
const STANDBY_OFF: u8 = 0x04;
const STANDBY_ON: u8 = 0x05;
const EJECT: u8 = 0x0F;
const FAST_FORWARD: u8 = 0x10;
const JOG_FORWARD: u8 = 0x11;
const VARIABLE_FORWARD: u8 = 0x12;
const SHUTTLE_FORWARD: u8 = 0x13;
const STEP_FORWARD: u8 = 0x14;
const REWIND: u8 = 0x20;
const JOG_REVERSE: u8 = 0x21;
const VARIABLE_REVERSE: u8 = 0x22;
const SHUTTLE_REVERSE: u8 = 0x23;
const STEP_REVERSE: u8 = 0x24;
const CUE: u8 = 0x31;

/// The one command of the preset group, which is this deck's own.
const TAPE_SPEED: u8 = 0x7E;

/// The commands and replies of the sense group.
const TIMER_1_TIME: u8 = 0x00;
const LTC_TIME: u8 = 0x04;
const VITC_TIME: u8 = 0x06;
const CURRENT_TIME: u8 = 0x0C;
const STATUS: u8 = 0x20;
const REMAINING_TIME: u8 = 0x2B;

/// A request for the current time has a bit for each clock that will do: the time code along the edge of the tape, the
/// one in the vertical interval, and the counter. On this deck they all agree.
const LTC: u8 = 0x01;
const VITC: u8 = 0x02;
const LTC_OR_VITC: u8 = LTC | VITC;
const TIMER_1: u8 = 0x04;

/// The reasons in a NAK, which has a bit for each.
const UNKNOWN_COMMAND: u8 = 0x01;
const CHECKSUM: u8 = 0x04;
const PARITY: u8 = 0x10;
const FRAMING: u8 = 0x40;
const TIME_OUT: u8 = 0x80;

/// A search goes at no more than this many times normal speed.
const FASTEST_SEARCH: f64 = 50.0;

/// The frame that is arriving.
#[derive(Clone, Debug, Default)]
pub struct NinePin {
    bytes: Vec<u8>,
    /// The reasons, so far, for refusing the frame.
    faults: u8,
}

impl NinePin {
    pub fn is_in_frame(&self) -> bool {
        !self.bytes.is_empty()
    }

    /// Gives up a frame that has stopped coming, and returns the reply.
    pub fn time_out(&mut self) -> Vec<u8> {
        let reply = nak(self.faults | TIME_OUT);
        *self = Self::default();
        reply
    }

    /// Takes in one character, and returns the reply if that character ends a frame.
    pub fn receive(
        &mut self,
        character: Frame,
        transport: &mut Transport,
        speed: &mut Speed,
        is_protected: bool,
    ) -> Option<Vec<u8>> {
        if character.parity_error {
            self.faults |= PARITY;
        }
        if character.framing_error {
            self.faults |= FRAMING;
        }
        if !self.lacks_only_checksum() {
            self.bytes.push(character.data);
            return None;
        }

        let reply = if self.faults != 0 {
            nak(self.faults)
        } else if checksum(&self.bytes) != character.data {
            nak(CHECKSUM)
        } else {
            obey(&self.bytes, transport, speed, is_protected)
                .unwrap_or_else(|| nak(UNKNOWN_COMMAND))
        };
        *self = Self::default();
        Some(reply)
    }

    fn lacks_only_checksum(&self) -> bool {
        match &self.bytes[..] {
            [header, _command, data @ ..] => data.len() == usize::from(header & 0x0F),
            _ => false,
        }
    }
}

fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().copied().fold(0, u8::wrapping_add)
}

/// Builds a whole frame.
fn frame(group: u8, command: u8, data: &[u8]) -> Vec<u8> {
    let mut bytes = vec![group | data.len() as u8, command];
    bytes.extend(data);
    bytes.push(checksum(&bytes));
    bytes
}

fn ack() -> Vec<u8> {
    frame(SYSTEM_REPLY, ACK, &[])
}

fn nak(reasons: u8) -> Vec<u8> {
    frame(SYSTEM_REPLY, NAK, &[reasons])
}

/// Carries out a frame that came whole, and returns the reply, or nothing if the command is unknown.
fn obey(
    bytes: &[u8],
    transport: &mut Transport,
    speed: &mut Speed,
    is_protected: bool,
) -> Option<Vec<u8>> {
    let [header, request @ ..] = bytes else {
        return None;
    };
    match header & 0xF0 {
        SYSTEM => obey_system(request),
        TRANSPORT => obey_transport(request, transport, is_protected),
        PRESET => obey_preset(request, speed),
        SENSE => obey_sense(request, transport, *speed, is_protected),
        _ => None,
    }
}

fn obey_system(request: &[u8]) -> Option<Vec<u8>> {
    match *request {
        [DEVICE_TYPE] => Some(frame(SYSTEM_REPLY, DEVICE_TYPE, &OUR_DEVICE_TYPE)),
        // These lock and unlock the buttons on a deck's front, and this deck has none.
        [LOCAL_DISABLE | LOCAL_ENABLE] => Some(ack()),
        _ => None,
    }
}

/// A command that cannot be carried out is still acknowledged. The status tells what came of it.
fn obey_transport(
    request: &[u8],
    transport: &mut Transport,
    is_protected: bool,
) -> Option<Vec<u8>> {
    match *request {
        [RECORD] if is_protected => {}
        [command @ (STANDBY_OFF | STANDBY_ON)] => {
            if transport.mode == Mode::Stop {
                transport.standby = command == STANDBY_ON && transport.has_cassette();
            }
        }
        [STEP_FORWARD] => transport.step_frames(1),
        [STEP_REVERSE] => transport.step_frames(-1),
        _ => transport.request(requested_mode(request)?),
    }
    Some(ack())
}

fn requested_mode(request: &[u8]) -> Option<Mode> {
    let search = |dial, pace| Mode::Search { dial, pace };
    let mode = match *request {
        [STOP] => Mode::Stop,
        [PLAY] => Mode::Play,
        [RECORD] => Mode::Record,
        [EJECT] => Mode::Eject,
        [FAST_FORWARD] => Mode::FastForward,
        [REWIND] => Mode::Rewind,
        [JOG_FORWARD, speed] => search(Dial::Jog, pace(speed)),
        [VARIABLE_FORWARD, speed] => search(Dial::Variable, pace(speed)),
        [SHUTTLE_FORWARD, speed] => search(Dial::Shuttle, pace(speed)),
        [JOG_REVERSE, speed] => search(Dial::Jog, -pace(speed)),
        [VARIABLE_REVERSE, speed] => search(Dial::Variable, -pace(speed)),
        [SHUTTLE_REVERSE, speed] => search(Dial::Shuttle, -pace(speed)),
        [CUE, frames, seconds, minutes, hours] => {
            let time_code = TimeCode::from_bcd([frames, seconds, minutes, hours])?;
            Mode::Cue {
                target: 2.0 * f64::from(time_code.frame()),
            }
        }
        _ => return None,
    };
    Some(mode)
}

/// A speed byte is logarithmic: 64 is normal speed, each 32 more is ten times as fast, and 0 is still.
fn pace(speed: u8) -> f64 {
    if speed == 0 {
        return 0.0;
    }
    let pace = 10_f64
        .powf(f64::from(speed) / 32.0 - 2.0)
        .min(FASTEST_SEARCH);
    // Rounding keeps the position the same on every host.
    (pace * 1024.0).round() / 1024.0
}

fn obey_preset(request: &[u8], speed: &mut Speed) -> Option<Vec<u8>> {
    let [TAPE_SPEED, number] = *request else {
        return None;
    };
    *speed = *Speed::ALL.get(usize::from(number))?;
    Some(ack())
}

fn obey_sense(
    request: &[u8],
    transport: &Transport,
    speed: Speed,
    is_protected: bool,
) -> Option<Vec<u8>> {
    let time = |reply| frame(SENSE_REPLY, reply, &transport.time_code().to_bcd());
    match *request {
        [CURRENT_TIME, LTC | LTC_OR_VITC] => Some(time(LTC_TIME)),
        [CURRENT_TIME, VITC] => Some(time(VITC_TIME)),
        [CURRENT_TIME, TIMER_1] => Some(time(TIMER_1_TIME)),
        [REMAINING_TIME] => {
            let remaining = transport.remaining().to_bcd();
            Some(frame(SENSE_REPLY, REMAINING_TIME, &remaining))
        }
        [STATUS, wanted] => {
            let first = wanted >> 4;
            let count = wanted & 0x0F;
            let bytes: Vec<u8> = (first..first + count)
                .map(|index| status_byte(index, transport, speed, is_protected))
                .collect();
            Some(frame(SENSE_REPLY, STATUS, &bytes))
        }
        _ => None,
    }
}
