//! VISCA, as camera 1 speaks it. A packet is 3 to 16 bytes, and ends in `FF`.

use super::optics::{FOCUS, Motor, Optics, WhiteBalance, ZOOM};
use std::ops::RangeInclusive;

const LONGEST_PACKET: usize = 16;
const STANDARD_SPEED: u8 = 3;
/// Vendor, model and ROM, which are nobody's, and the number of sockets.
const VERSION: [u8; 7] = [0x00, 0x00, 0x06, 0x14, 0x01, 0x00, 0x02];

#[derive(Clone, Copy)]
enum Fault {
    Length = 0x01,
    Syntax = 0x02,
    Full = 0x03,
    Cancelled = 0x04,
    NoSocket = 0x05,
    NotNow = 0x41,
}

/// What a command that takes time is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Job {
    Zoom,
    Focus,
    Fade,
}

#[derive(Clone, Copy)]
enum Command {
    Power(bool),
    /// Towards the top of its range or the bottom, at a speed; or stop.
    Drive(Job, Option<(bool, u8)>),
    GoTo(Job, u16),
    /// `None` toggles.
    AutoFocus(Option<bool>),
    AutoExposure(bool),
    Balance(WhiteBalance),
    Fade(bool),
}

impl Command {
    fn parse(body: &[u8]) -> Option<Self> {
        let job = |code: u8| {
            if code & 0x0F == 0x07 {
                Job::Zoom
            } else {
                Job::Focus
            }
        };
        Some(match *body {
            [0x00, on @ (0x02 | 0x03)] => Self::Power(on == 0x02),
            [code @ (0x07 | 0x08), motion] => {
                let (first_way, speed) = match motion {
                    0x00 => return Some(Self::Drive(job(code), None)),
                    0x02 | 0x03 => (motion == 0x02, STANDARD_SPEED),
                    0x20..=0x27 | 0x30..=0x37 => (motion < 0x30, motion & 7),
                    _ => return None,
                };
                // Tele is the top of the zoom's range, but far is the bottom of the focus's.
                Self::Drive(job(code), Some((first_way == (code == 0x07), speed)))
            }
            [code @ (0x47 | 0x48), ref nibbles @ ..]
                if nibbles.len() == 4 && nibbles.iter().all(|&nibble| nibble < 16) =>
            {
                Self::GoTo(
                    job(code),
                    nibbles
                        .iter()
                        .fold(0, |position, &nibble| position << 4 | u16::from(nibble)),
                )
            }
            [0x38, mode @ (0x02 | 0x03 | 0x10)] => {
                Self::AutoFocus((mode != 0x10).then_some(mode == 0x02))
            }
            [0x39, mode @ (0x00 | 0x03)] => Self::AutoExposure(mode == 0x00),
            [0x35, mode @ 0..=2] => Self::Balance(
                [
                    WhiteBalance::Auto,
                    WhiteBalance::Indoor,
                    WhiteBalance::Outdoor,
                ][usize::from(mode)],
            ),
            [0x75, on @ (0x02 | 0x03)] => Self::Fade(on == 0x02),
            _ => return None,
        })
    }

    fn job(self) -> Option<Job> {
        match self {
            Self::Drive(job, _) | Self::GoTo(job, _) => Some(job),
            Self::Fade(_) => Some(Job::Fade),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Visca {
    pub is_on: bool,
    packet: Vec<u8>,
    sockets: [Option<Job>; 2],
    /// Bytes for the controller, which the caller takes.
    pub replies: Vec<u8>,
}

impl Default for Visca {
    fn default() -> Self {
        Self {
            is_on: true,
            packet: Vec::new(),
            sockets: [None; 2],
            replies: Vec::new(),
        }
    }
}

impl Visca {
    /// Gives up a packet that was never finished.
    pub fn forget_packet(&mut self) {
        self.packet.clear();
    }

    pub fn receive(&mut self, byte: u8, optics: &mut Optics) {
        if byte != 0xFF {
            return self
                .packet
                .extend((self.packet.len() < LONGEST_PACKET).then_some(byte));
        }
        match std::mem::take(&mut self.packet)[..] {
            [0x88, 0x30, 0x01] => self.replies.extend([0x88, 0x30, 0x02, 0xFF]),
            [header @ (0x81 | 0x88), 0x01, 0x00, 0x01] => {
                self.sockets = [None; 2];
                self.replies.extend(if header == 0x81 {
                    &[0x90, 0x50, 0xFF][..]
                } else {
                    &[0x88, 0x01, 0x00, 0x01, 0xFF]
                });
            }
            [0x81, ref body @ ..] if body.is_empty() || body.len() + 2 > LONGEST_PACKET => {
                self.fail(0, Fault::Length)
            }
            [0x81, 0x01, 0x04, ref body @ ..] if let Some(command) = Command::parse(body) => {
                self.accept(command, optics)
            }
            [0x81, 0x09, ref body @ ..] if let Some(answer) = self.answer(body, optics) => {
                self.reply(0x50, &answer)
            }
            [0x81, cancel @ 0x21..=0x22] => self.cancel(cancel & 0x0F, optics),
            [0x81, ..] => self.fail(0, Fault::Syntax),
            // It is for another camera.
            _ => {}
        }
    }

    /// Reports each command that has finished.
    pub fn complete(&mut self, optics: &Optics) {
        for socket in 1..=2 {
            let is_done = |job: &mut Job| match job {
                Job::Zoom => optics.zoom.has_arrived(),
                Job::Focus => optics.focus.has_arrived() || optics.is_auto_focus,
                Job::Fade => optics.has_finished_fading(),
            };
            if self.sockets[usize::from(socket - 1)]
                .take_if(is_done)
                .is_some()
            {
                self.reply(0x50 | socket, &[]);
            }
        }
    }

    fn accept(&mut self, command: Command, optics: &mut Optics) {
        // A motor's new order cancels the one that it is carrying out.
        if let Some(index) = command
            .job()
            .and_then(|job| self.sockets.iter().position(|&held| held == Some(job)))
        {
            self.cancel(index as u8 + 1, optics);
        }
        let Some(index) = self.sockets.iter().position(Option::is_none) else {
            return self.fail(0, Fault::Full);
        };
        let socket = index as u8 + 1;
        let is_refused = !self.is_on && !matches!(command, Command::Power(_))
            || optics.is_auto_focus && command.job() == Some(Job::Focus);
        if is_refused {
            return self.fail(socket, Fault::NotNow);
        }
        self.reply(0x40 | socket, &[]);
        match command {
            Command::Power(on) => self.is_on = on,
            Command::Drive(job, None) => motor(optics, job).0.stop(),
            Command::Drive(job, Some((upwards, speed))) => {
                let (motor, range) = motor(optics, job);
                motor.go(
                    *if upwards { range.end() } else { range.start() },
                    pace(&range, speed),
                );
            }
            Command::GoTo(job, position) => {
                let (motor, range) = motor(optics, job);
                motor.go(
                    position.clamp(*range.start(), *range.end()),
                    pace(&range, 7),
                );
            }
            Command::AutoFocus(on) => {
                optics.is_auto_focus = on.unwrap_or(!optics.is_auto_focus);
                optics.focus.stop();
            }
            Command::AutoExposure(on) => optics.is_auto_exposure = on,
            Command::Balance(mode) => optics.white_balance = mode,
            Command::Fade(on) => optics.is_faded = on,
        }
        match command {
            Command::GoTo(..) | Command::Fade(_) => self.sockets[index] = command.job(),
            _ => self.reply(0x50 | socket, &[]),
        }
    }

    fn cancel(&mut self, socket: u8, optics: &mut Optics) {
        match self.sockets[usize::from(socket - 1)].take() {
            None => return self.fail(socket, Fault::NoSocket),
            Some(Job::Fade) => {}
            Some(job) => motor(optics, job).0.stop(),
        }
        self.fail(socket, Fault::Cancelled);
    }

    fn answer(&self, inquiry: &[u8], optics: &Optics) -> Option<Vec<u8>> {
        let switch = |is_on| vec![if is_on { 0x02 } else { 0x03 }];
        let nibbles = |motor: Motor| {
            [12, 8, 4, 0]
                .map(|shift| (motor.position >> shift & 15) as u8)
                .into()
        };
        Some(match inquiry {
            [0x00, 0x02] => VERSION.into(),
            [0x04, 0x00] => switch(self.is_on),
            [0x04, 0x47] => nibbles(optics.zoom),
            [0x04, 0x48] => nibbles(optics.focus),
            [0x04, 0x38] => switch(optics.is_auto_focus),
            [0x04, 0x39] => vec![if optics.is_auto_exposure { 0x00 } else { 0x03 }],
            [0x04, 0x35] => vec![optics.white_balance as u8],
            [0x04, 0x75] => switch(optics.is_faded),
            _ => return None,
        })
    }

    fn reply(&mut self, kind: u8, data: &[u8]) {
        self.replies.extend([&[0x90, kind], data, &[0xFF]].concat());
    }

    fn fail(&mut self, socket: u8, fault: Fault) {
        self.reply(0x60 | socket, &[fault as u8]);
    }
}

fn motor(optics: &mut Optics, job: Job) -> (&mut Motor, RangeInclusive<u16>) {
    if job == Job::Zoom {
        (&mut optics.zoom, ZOOM)
    } else {
        (&mut optics.focus, FOCUS)
    }
}

/// From end to end takes 20 seconds at speed 0, and 2.5 at speed 7.
fn pace(range: &RangeInclusive<u16>, speed: u8) -> u16 {
    ((range.len() * (usize::from(speed) + 1)).div_ceil(1200)) as u16
}
