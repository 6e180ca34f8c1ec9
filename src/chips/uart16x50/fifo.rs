//! What has been received and not yet read: RHR alone, or the FIFO behind it.

use super::registers::{Fcr, Lsr};
use crate::chips::serial::Frame;
use crate::time::Time;
use std::collections::VecDeque;

#[derive(Clone, Debug, Default)]
pub struct ReceiveFifo {
    frames: VecDeque<Frame>,
    /// The byte at the top. It stays after it is read, until another takes its place.
    top: u8,
    /// LSR's error bits. A byte's own errors are added when it reaches the top.
    errors: Lsr,
    time_out_due: Option<Time>,
    timed_out: bool,
    /// Whether the trigger level or a time-out has been reached since the FIFO was last empty.
    has_block: bool,
}

impl ReceiveFifo {
    pub fn len(&self) -> usize {
        self.frames.len()
    }

    pub fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    pub fn top(&self) -> u8 {
        self.top
    }

    /// The receiver's half of LSR.
    pub fn status(&self) -> Lsr {
        if self.frames.is_empty() {
            self.errors
        } else {
            self.errors | Lsr::DATA_READY
        }
    }

    pub fn has_timed_out(&self) -> bool {
        self.timed_out
    }

    pub fn has_block(&self) -> bool {
        self.has_block
    }

    pub fn time_out_due(&self) -> Time {
        self.time_out_due.unwrap_or(Time::NEVER)
    }

    pub fn time_out(&mut self) {
        self.time_out_due = None;
        self.timed_out = true;
        self.has_block = true;
    }

    /// Stores a character and restarts the time-out. Returns whether there was room.
    ///
    /// A full FIFO keeps what it has, while a lone RHR takes the new byte.
    pub fn push(&mut self, frame: Frame, fcr: Fcr, time_out: Time) -> bool {
        let has_room = self.len() < fcr.depth();
        let is_fifo = fcr.contains(Fcr::ENABLE);
        self.time_out_due = Some(time_out);
        if !has_room {
            self.errors |= Lsr::OVERRUN;
            if is_fifo {
                return false;
            }
            self.frames.clear();
        }
        self.frames.push_back(frame);
        if is_fifo && is_damaged(&frame) {
            self.errors |= Lsr::FIFO_ERROR;
        }
        if self.len() == 1 {
            self.show_top();
        }
        if self.len() >= fcr.trigger_level() {
            self.has_block = true;
        }
        has_room
    }

    /// Removes the byte at the top, and restarts the time-out if any others remain.
    pub fn pop(&mut self, fcr: Fcr, time_out: Time) {
        self.frames.pop_front();
        // In a FIFO, a byte takes its error bits with it. Without one, they stay until LSR is read.
        if fcr.contains(Fcr::ENABLE) {
            self.errors &= Lsr::OVERRUN | Lsr::FIFO_ERROR;
            if !self.frames.iter().any(is_damaged) {
                self.errors.remove(Lsr::FIFO_ERROR);
            }
        }
        self.timed_out = false;
        if self.is_empty() {
            self.has_block = false;
            self.time_out_due = None;
        } else {
            self.show_top();
            self.time_out_due = Some(time_out);
        }
    }

    pub fn clear_errors(&mut self) {
        self.errors = Lsr::empty();
    }

    pub fn clear(&mut self) {
        *self = Self {
            top: self.top,
            errors: self.errors & Lsr::OVERRUN,
            ..Self::default()
        };
    }

    fn show_top(&mut self) {
        if let Some(&frame) = self.frames.front() {
            self.top = frame.data;
            self.errors |= frame.into();
        }
    }
}

fn is_damaged(frame: &Frame) -> bool {
    !Lsr::from(*frame).is_empty()
}
