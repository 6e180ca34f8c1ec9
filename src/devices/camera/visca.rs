//! VISCA, as camera 1 speaks it.
//!
//! A packet is 3 to 16 bytes. It starts with a header that says who it is from and for, and ends in `FF`. The camera has
//! two sockets, each of which holds one command while it is carried out. A command is first acknowledged with the number
//! of its socket, and is later reported as complete.

use super::command::{
    AUTO_EXPOSURE, Command, End, Job, Lens, MANUAL_EXPOSURE, OFF, ON, TOP_SPEED, item, to_nibbles,
};
use super::optics::{FOCUS, Motor, Optics, ZOOM};
use std::ops::RangeInclusive;

const LONGEST_PACKET: usize = 16;
const TERMINATOR: u8 = 0xFF;

/// The headers of packets.
const TO_CAMERA: u8 = 0x81;
const BROADCAST: u8 = 0x88;
const FROM_CAMERA: u8 = 0x90;

/// The second byte of a request says what kind it is.
const COMMAND: u8 = 0x01;
const INQUIRY: u8 = 0x09;
const CANCEL_FIRST: u8 = 0x21;
const CANCEL_SECOND: u8 = 0x22;
const SET_ADDRESS: u8 = 0x30;

/// The third byte of a command or inquiry is its category.
const INTERFACE: u8 = 0x00;
const CAMERA: u8 = 0x04;
/// The items of the interface.
const CLEAR: u8 = 0x01;
const VERSION: u8 = 0x02;

/// The second byte of a reply is one of these, plus the number of a socket.
const ACKNOWLEDGED: u8 = 0x40;
const COMPLETED: u8 = 0x50;
const FAILED: u8 = 0x60;
/// Sockets are numbered from 1. This number is for a reply that concerns neither.
const NO_SOCKET: u8 = 0;
const SOCKETS: [u8; 2] = [1, 2];

/// The vendor, model and ROM, which are nobody's, and then the number of sockets.
const VERSION_REPLY: [u8; 7] = [0x00, 0x00, 0x06, 0x14, 0x01, 0x00, 0x02];
/// A motor takes this many fields from end to end at speed 0, which is 20 seconds. At speed 7 it takes 2.5.
const SLOWEST_TRAVEL_FIELDS: usize = 1200;

/// Why a request failed. Each value is the one that the reply carries.
#[derive(Clone, Copy)]
enum Fault {
    Length = 0x01,
    Syntax = 0x02,
    Full = 0x03,
    Cancelled = 0x04,
    NoSocket = 0x05,
    NotNow = 0x41,
}

#[derive(Clone, Debug)]
pub struct Visca {
    pub is_on: bool,
    /// The packet that is arriving.
    packet: Vec<u8>,
    /// The job that each socket is waiting for.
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
        if byte == TERMINATOR {
            let packet = std::mem::take(&mut self.packet);
            self.handle_packet(&packet, optics);
        } else if self.packet.len() < LONGEST_PACKET {
            self.packet.push(byte);
        }
    }

    /// Reports each command that has finished.
    pub fn report_completions(&mut self, optics: &Optics) {
        for socket in SOCKETS {
            let is_done = match self.job_in(socket) {
                None => false,
                Some(Job::Move(Lens::Zoom)) => optics.zoom.has_arrived(),
                Some(Job::Move(Lens::Focus)) => optics.focus.has_arrived() || optics.is_auto_focus,
                Some(Job::Fade) => optics.has_finished_fading(),
            };
            if is_done {
                self.set_job(socket, None);
                self.reply(COMPLETED | socket, &[]);
            }
        }
    }

    fn handle_packet(&mut self, packet: &[u8], optics: &mut Optics) {
        match *packet {
            // This camera takes address 1, and passes on the next.
            [BROADCAST, SET_ADDRESS, 1] => {
                self.replies.extend([BROADCAST, SET_ADDRESS, 2, TERMINATOR]);
            }
            [BROADCAST, COMMAND, INTERFACE, CLEAR] => {
                self.sockets = [None; 2];
                self.replies.extend(packet);
                self.replies.push(TERMINATOR);
            }
            [TO_CAMERA, ref request @ ..] => self.handle_request(request, optics),
            // The packet is for another camera.
            _ => {}
        }
    }

    /// `request` is a packet without its header and terminator.
    fn handle_request(&mut self, request: &[u8], optics: &mut Optics) {
        if request.is_empty() || request.len() + 2 > LONGEST_PACKET {
            self.fail(NO_SOCKET, Fault::Length);
            return;
        }
        match *request {
            [COMMAND, INTERFACE, CLEAR] => {
                self.sockets = [None; 2];
                self.reply(COMPLETED, &[]);
            }
            [COMMAND, CAMERA, ref body @ ..] if let Some(command) = Command::parse(body) => {
                self.accept(command, optics);
            }
            [INQUIRY, INTERFACE, VERSION] => self.reply(COMPLETED, &VERSION_REPLY),
            [INQUIRY, CAMERA, item] if let Some(answer) = self.answer(item, optics) => {
                self.reply(COMPLETED, &answer);
            }
            [CANCEL_FIRST] => self.cancel(1, optics),
            [CANCEL_SECOND] => self.cancel(2, optics),
            _ => self.fail(NO_SOCKET, Fault::Syntax),
        }
    }

    fn accept(&mut self, command: Command, optics: &mut Optics) {
        // A motor's new order cancels the one that it is carrying out.
        let job = command.job();
        if job.is_some()
            && let Some(socket) = self.socket_with(job)
        {
            self.cancel(socket, optics);
        }
        let Some(socket) = self.socket_with(None) else {
            self.fail(NO_SOCKET, Fault::Full);
            return;
        };
        let needs_power = !self.is_on && !matches!(command, Command::Power(_));
        let fights_auto_focus = optics.is_auto_focus && job == Some(Job::Move(Lens::Focus));
        if needs_power || fights_auto_focus {
            self.fail(socket, Fault::NotNow);
            return;
        }

        self.reply(ACKNOWLEDGED | socket, &[]);
        self.obey(command, optics);
        if command.takes_time() {
            self.set_job(socket, job);
        } else {
            self.reply(COMPLETED | socket, &[]);
        }
    }

    fn obey(&mut self, command: Command, optics: &mut Optics) {
        match command {
            Command::Power(is_on) => self.is_on = is_on,
            Command::Stop(lens) => motor(optics, lens).stop(),
            Command::Drive {
                lens,
                towards,
                speed,
            } => {
                let position = match towards {
                    End::Low => u16::MIN,
                    End::High => u16::MAX,
                };
                drive(optics, lens, position, speed);
            }
            Command::GoTo { lens, position } => drive(optics, lens, position, TOP_SPEED),
            Command::AutoFocus(is_on) => {
                optics.is_auto_focus = is_on;
                optics.focus.stop();
            }
            Command::ToggleAutoFocus => {
                optics.is_auto_focus = !optics.is_auto_focus;
                optics.focus.stop();
            }
            Command::AutoExposure(is_on) => optics.is_auto_exposure = is_on,
            Command::Balance(mode) => optics.white_balance = mode,
            Command::Fade(is_on) => optics.is_faded = is_on,
        }
    }

    fn cancel(&mut self, socket: u8, optics: &mut Optics) {
        let Some(job) = self.job_in(socket) else {
            self.fail(socket, Fault::NoSocket);
            return;
        };
        if let Job::Move(lens) = job {
            motor(optics, lens).stop();
        }
        self.set_job(socket, None);
        self.fail(socket, Fault::Cancelled);
    }

    /// The data in the reply to an inquiry about one item.
    fn answer(&self, item: u8, optics: &Optics) -> Option<Vec<u8>> {
        let switch = |is_on| vec![if is_on { ON } else { OFF }];
        let data = match item {
            item::POWER => switch(self.is_on),
            item::ZOOM_POSITION => to_nibbles(optics.zoom.position),
            item::FOCUS_POSITION => to_nibbles(optics.focus.position),
            item::FOCUS_MODE => switch(optics.is_auto_focus),
            item::EXPOSURE_MODE if optics.is_auto_exposure => vec![AUTO_EXPOSURE],
            item::EXPOSURE_MODE => vec![MANUAL_EXPOSURE],
            item::WHITE_BALANCE => vec![optics.white_balance as u8],
            item::FADE => switch(optics.is_faded),
            _ => return None,
        };
        Some(data)
    }

    fn job_in(&self, socket: u8) -> Option<Job> {
        self.sockets[usize::from(socket - 1)]
    }

    fn set_job(&mut self, socket: u8, job: Option<Job>) {
        self.sockets[usize::from(socket - 1)] = job;
    }

    /// The lowest socket that holds `job`. With `None`, that is the lowest free one.
    fn socket_with(&self, job: Option<Job>) -> Option<u8> {
        SOCKETS
            .into_iter()
            .find(|&socket| self.job_in(socket) == job)
    }

    fn reply(&mut self, kind: u8, data: &[u8]) {
        self.replies.extend([FROM_CAMERA, kind]);
        self.replies.extend(data);
        self.replies.push(TERMINATOR);
    }

    fn fail(&mut self, socket: u8, fault: Fault) {
        self.reply(FAILED | socket, &[fault as u8]);
    }
}

fn motor(optics: &mut Optics, lens: Lens) -> &mut Motor {
    match lens {
        Lens::Zoom => &mut optics.zoom,
        Lens::Focus => &mut optics.focus,
    }
}

fn positions(lens: Lens) -> RangeInclusive<u16> {
    match lens {
        Lens::Zoom => ZOOM,
        Lens::Focus => FOCUS,
    }
}

/// Sets a motor going towards a position, or as near to it as the lens can go.
fn drive(optics: &mut Optics, lens: Lens, position: u16, speed: u8) {
    let range = positions(lens);
    let target = position.clamp(*range.start(), *range.end());
    motor(optics, lens).go(target, steps_per_field(lens, speed));
}

pub fn steps_per_field(lens: Lens, speed: u8) -> u16 {
    let steps = positions(lens).len() * (usize::from(speed) + 1);
    steps.div_ceil(SLOWEST_TRAVEL_FIELDS) as u16
}
