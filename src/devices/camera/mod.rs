//! A video camera with a zoom lens, controlled over VISCA at 9600 baud, 8N1.
//!
//! It has a sync generator of its own, which runs two lines ahead of the encoder. That gives an overlay chip time to
//! finish each line before it is needed.

pub mod optics;
mod visca;

use super::port::Port;
use crate::chips::serial::{Format, Rate, Settings};
use crate::time::Time;
use crate::video::RgbLines;
use crate::video::deflection::{RETRACE_HALF_LINE, ScanRate, VSYNC_WIDTH};
use crate::video::lens::{Sensor, Shot};
use crate::video::ntsc::{FRAME_LINES, Line, SYNC_EDGE};
use crate::video::sources::Programme;
use optics::{Optics, Situation};
use visca::Visca;

const SETTINGS: Settings = Settings {
    rate: Rate::from_baud(9600),
    format: Format::EIGHT_N_ONE,
};
const LEAD_LINES: u64 = 2;
/// A pause this long ends a packet, so that noise on the cable cannot spoil the next.
const PACKET_GAP: Time = Time::from_ms(100);

#[derive(Clone)]
pub struct Camera {
    pub subject: Programme,
    pub optics: Optics,
    pub port: Port,
    pub now: Time,
    visca: Visca,
    last_byte: Time,
    sensor: Sensor,
    shot: Shot,
    /// The half line that starts next, and when HSYNC rises if it is low.
    half_line: u64,
    hsync_ends: Option<Time>,
    vsync: bool,
}

impl Camera {
    pub fn new(subject: Programme, situation: Situation) -> Self {
        let optics = Optics::new(situation);
        let (visca, sensor, now, last_byte) = Default::default();
        let shot = optics.shot(true);
        Self {
            subject,
            optics,
            port: Port::new(SETTINGS),
            now,
            visca,
            last_byte,
            sensor,
            shot,
            half_line: 0,
            hsync_ends: None,
            vsync: true,
        }
    }

    pub fn is_on(&self) -> bool {
        self.visca.is_on
    }

    /// Its aim, as far as the subject goes at this zoom.
    pub fn reachable_aim(&self) -> [f32; 2] {
        let room = self.subject.room(self.optics.magnification());
        [0, 1].map(|axis| self.optics.situation.aim[axis].clamp(-room[axis], room[axis]))
    }

    /// The levels of HSYNC and VSYNC.
    pub fn syncs(&self) -> [bool; 2] {
        [self.hsync_ends.is_none(), self.vsync]
    }

    pub fn next_event(&self) -> Time {
        self.port
            .next_event()
            .min(self.hsync_ends.unwrap_or(self.half_line_start()))
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time) {
        while self.next_event() < until {
            self.now = self.next_event();
            if self.now == self.port.next_event() {
                self.receive();
            } else if self.hsync_ends.take().is_none() {
                self.start_half_line();
            }
            if !self.visca.replies.is_empty() {
                self.port
                    .send(self.now, &std::mem::take(&mut self.visca.replies));
            }
        }
        self.now = until;
    }

    /// Adds what it sees during `line`.
    pub fn expose(&mut self, line: Line, out: &mut RgbLines) {
        let ahead = Line(line.0 + LEAD_LINES);
        if let Some(row) = ahead.row() {
            let pixels = &mut out
                .push(line.start() + Time::SAMPLE * SYNC_EDGE as u64, row, true)
                .pixels;
            self.sensor
                .expose(&self.subject, &self.shot, ahead, row, pixels);
        }
    }

    fn half_line_start(&self) -> Time {
        Time::LINE / 2 * self.half_line + Time::SAMPLE * SYNC_EDGE as u64
    }

    fn start_half_line(&mut self) {
        if self.half_line.is_multiple_of(2) {
            self.hsync_ends = Some(self.now + ScanRate::Normal.hsync_width());
        }
        let in_field = ((self.half_line + 2 * LEAD_LINES) % FRAME_LINES) as u32;
        self.vsync = !(RETRACE_HALF_LINE..RETRACE_HALF_LINE + VSYNC_WIDTH).contains(&in_field);
        if in_field == RETRACE_HALF_LINE {
            self.optics.step(&self.subject);
            self.visca.complete(&self.optics);
            self.shot = self.optics.shot(self.is_on());
        }
        self.half_line += 1;
    }

    fn receive(&mut self) {
        let Some(frame) = self.port.step() else {
            return;
        };
        if std::mem::replace(&mut self.last_byte, self.now) + PACKET_GAP < self.now
            || frame.framing_error
        {
            self.visca.forget_packet();
        }
        if !frame.framing_error {
            self.visca.receive(frame.data, &mut self.optics);
        }
    }
}

#[cfg(test)]
mod tests;
