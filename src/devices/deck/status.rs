//! The status bytes of the 9-pin protocol, in which a controller sees what the deck is doing.

use super::transport::{Dial, Mode, Transport};
use crate::video::vhs::Speed;
use bitflags::bitflags;

/// This bit of byte 0 is set while there is no cassette.
const CASSETTE_OUT: u8 = 0x20;

bitflags! {
    /// Byte 1: the mode.
    struct Motion: u8 {
        const PLAY = 0x01;
        const RECORD = 0x02;
        const FAST_FORWARD = 0x04;
        const REWIND = 0x08;
        const EJECT = 0x10;
        const STOP = 0x20;
        const STANDBY = 0x80;
    }

    /// Byte 2: how the tape is moving.
    struct Servo: u8 {
        const CUED = 0x01;
        const STILL = 0x02;
        const REVERSE = 0x04;
        const VARIABLE = 0x08;
        const JOG = 0x10;
        const SHUTTLE = 0x20;
        const LOCKED = 0x80;
    }

    /// Byte 8: the tape.
    struct Tape: u8 {
        const RECORD_INHIBIT = 0x01;
        const AT_END = 0x10;
        const NEAR_END = 0x20;
    }
}

/// One byte of the status. Those that the deck has no use for are zero.
pub fn status_byte(index: u8, transport: &Transport, speed: Speed, is_protected: bool) -> u8 {
    match index {
        0 if !transport.has_cassette() => CASSETTE_OUT,
        1 => motion(transport).bits(),
        2 => servo(transport).bits(),
        7 => speed as u8,
        8 => tape(transport, is_protected).bits(),
        _ => 0,
    }
}

fn motion(transport: &Transport) -> Motion {
    let mut motion = match transport.mode {
        Mode::Stop if transport.is_changing() => Motion::empty(),
        Mode::Stop | Mode::Cued => Motion::STOP,
        Mode::Play => Motion::PLAY,
        Mode::Record => Motion::PLAY | Motion::RECORD,
        Mode::Rewind => Motion::REWIND,
        Mode::Cue { target } if target < transport.position => Motion::REWIND,
        Mode::FastForward | Mode::Cue { .. } => Motion::FAST_FORWARD,
        Mode::Search { .. } => Motion::empty(),
        Mode::Eject => Motion::EJECT,
    };
    motion.set(Motion::STANDBY, transport.standby);
    motion
}

fn servo(transport: &Transport) -> Servo {
    match transport.mode {
        Mode::Play | Mode::Record => Servo::LOCKED,
        Mode::Rewind => Servo::REVERSE,
        Mode::Cue { target } if target < transport.position => Servo::REVERSE,
        Mode::Cued => Servo::CUED | Servo::STILL,
        Mode::Search { dial, pace } => {
            let mut servo = match dial {
                Dial::Jog => Servo::JOG,
                Dial::Variable => Servo::VARIABLE,
                Dial::Shuttle => Servo::SHUTTLE,
            };
            servo.set(Servo::STILL, pace == 0.0);
            servo.set(Servo::REVERSE, pace < 0.0);
            servo
        }
        Mode::Stop | Mode::FastForward | Mode::Cue { .. } | Mode::Eject => Servo::empty(),
    }
}

fn tape(transport: &Transport, is_protected: bool) -> Tape {
    let mut tape = Tape::empty();
    tape.set(Tape::RECORD_INHIBIT, is_protected);
    tape.set(Tape::AT_END, transport.is_at_end());
    tape.set(Tape::NEAR_END, transport.is_near_end());
    tape
}
