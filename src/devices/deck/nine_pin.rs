//! Sony's 9-pin protocol, as a deck speaks it.
//!
//! A frame is a byte of group and data length, a command, the data, and the sum of them all.

use super::timecode::TimeCode;
use super::transport::{Dial, Mode, Transport};
use crate::chips::serial::Frame;

const ACK: [u8; 2] = [0x10, 0x01];
/// It is no real model's.
const DEVICE_TYPE: [u8; 4] = [0x12, 0x11, 0xF0, 0x61];

/// The reasons in a NAK.
const UNKNOWN_COMMAND: u8 = 0x01;
const CHECKSUM: u8 = 0x04;
const PARITY: u8 = 0x10;
const FRAMING: u8 = 0x40;
const TIME_OUT: u8 = 0x80;

/// The frame that is arriving.
#[derive(Clone, Debug, Default)]
pub struct NinePin {
    bytes: Vec<u8>,
    damage: u8,
}

impl NinePin {
    pub fn is_in_frame(&self) -> bool {
        !self.bytes.is_empty()
    }

    /// Gives up a frame that has stopped coming, and returns the reply.
    pub fn time_out(&mut self) -> Vec<u8> {
        with_checksum(nak(std::mem::take(self).damage | TIME_OUT))
    }

    /// Returns the reply, if this byte ends a frame.
    pub fn receive(
        &mut self,
        frame: Frame,
        transport: &mut Transport,
        is_protected: bool,
    ) -> Option<Vec<u8>> {
        self.damage |= if frame.parity_error { PARITY } else { 0 }
            | if frame.framing_error { FRAMING } else { 0 };
        if self.bytes.len() < 2 + usize::from(self.bytes.first().unwrap_or(&frame.data) & 0x0F) {
            self.bytes.push(frame.data);
            return None;
        }
        let Self { bytes, damage } = std::mem::take(self);
        Some(with_checksum(match damage {
            0 if sum(&bytes) != frame.data => nak(CHECKSUM),
            0 => obey(&bytes, transport, is_protected).unwrap_or(nak(UNKNOWN_COMMAND)),
            _ => nak(damage),
        }))
    }
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.push(sum(&bytes));
    bytes
}

fn nak(reasons: u8) -> Vec<u8> {
    vec![0x11, 0x12, reasons]
}

/// A command that cannot be carried out is still acknowledged. The status tells what came of it.
fn obey(command: &[u8], transport: &mut Transport, is_protected: bool) -> Option<Vec<u8>> {
    match *command {
        [0x00, 0x11] => return Some(DEVICE_TYPE.into()),
        [0x61, 0x0C, 0x01..=0x03] => {
            return Some(
                [
                    &[0x74, 0x04],
                    &TimeCode::of_frame(transport.position as u32 / 2).to_bcd()[..],
                ]
                .concat(),
            );
        }
        [0x61, 0x20, wanted] => {
            let bytes = status(transport, is_protected)
                .into_iter()
                .chain(std::iter::repeat(0));
            return Some(
                [0x70 | wanted & 0x0F, 0x20]
                    .into_iter()
                    .chain(
                        bytes
                            .skip(usize::from(wanted >> 4))
                            .take(usize::from(wanted & 0x0F)),
                    )
                    .collect(),
            );
        }
        [0x20, 0x00] => transport.request(Mode::Stop),
        [0x20, 0x01] => transport.request(Mode::Play),
        [0x20, 0x02] if is_protected => {}
        [0x20, 0x02] => transport.request(Mode::Record),
        [0x20, on @ (0x04 | 0x05)] if transport.mode == Mode::Stop => {
            transport.standby = on == 0x05 && transport.has_cassette()
        }
        [0x20, 0x04 | 0x05] => {}
        [0x20, 0x0F] => transport.request(Mode::Eject),
        [0x20, way @ (0x10 | 0x20)] => transport.request(Mode::Wind(way == 0x10)),
        [0x21, code @ (0x11..=0x13 | 0x21..=0x23), speed] => {
            let pace = if speed == 0 {
                0.0
            } else {
                10_f64.powf(f64::from(speed) / 32.0 - 2.0)
            };
            // Rounding keeps the position the same on every host.
            let pace = (pace.min(50.0) * 1024.0).round() / 1024.0;
            let dial = [Dial::Jog, Dial::Variable, Dial::Shuttle][usize::from(code & 3) - 1];
            transport.request(Mode::Search(dial, if code < 0x20 { pace } else { -pace }));
        }
        [0x24, 0x31, frames, seconds, minutes, hours] => {
            transport.request(Mode::Cue(
                2.0 * f64::from(TimeCode::from_bcd([frames, seconds, minutes, hours])?.frame()),
            ));
        }
        _ => return None,
    }
    Some(ACK.into())
}

fn status(transport: &Transport, is_protected: bool) -> [u8; 9] {
    let bit = |mask: u8, is_set: bool| if is_set { mask } else { 0 };
    let (first, second) = match transport.mode {
        Mode::Stop => (bit(0x20, !transport.is_changing()), 0x00),
        Mode::Play => (0x01, 0x80),
        Mode::Record => (0x03, 0x80),
        Mode::Wind(true) => (0x04, 0x00),
        Mode::Wind(false) => (0x08, 0x04),
        Mode::Cue(target) => {
            if target < transport.position {
                (0x08, 0x04)
            } else {
                (0x04, 0x00)
            }
        }
        Mode::Cued => (0x20, 0x03),
        Mode::Search(dial, pace) => (
            0x00,
            [0x10, 0x08, 0x20][dial as usize] | bit(0x02, pace == 0.0) | bit(0x04, pace < 0.0),
        ),
        Mode::Eject => (0x10, 0x00),
    };
    let tape = bit(0x20, transport.is_near_end())
        | bit(0x10, transport.is_at_end())
        | bit(0x01, is_protected);
    [
        bit(0x20, !transport.has_cassette()),
        first | bit(0x80, transport.standby),
        second,
        0,
        0,
        0,
        0,
        0,
        tape,
    ]
}
