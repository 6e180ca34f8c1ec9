//! The horizontal and vertical oscillators. They lock to separated sync, and otherwise run free.
//!
//! The horizontal one is a flywheel, steered a little by each pulse. The vertical one counts its half lines and is
//! triggered by a broad pulse, or a little late by itself, which is why a picture without sync rolls.

use super::ntsc::{BROAD_PULSE_HALF_LINE, FIRST_ROW_HALF_LINE, FRAME_LINES, Line, SYNC_EDGE};
use super::separator::Pulse;
use crate::signal::Edge;
use crate::time::Time;
use serde::Deserialize;
use std::ops::Range;

const SAMPLE: i64 = Time::SAMPLE.0 as i64;
/// Unlocked, a line is this much too long.
const FREE_RUNNING_ERROR: i64 = SAMPLE;
/// The most that one line's length is changed by.
const STRONGEST_PULL: i64 = 40 * SAMPLE;
/// A pulse this near to its expected time counts towards lock.
const GATE: i64 = 14 * SAMPLE;
/// Lock is a count of good lines, up and down, with hysteresis.
const CONFIDENCE_TO_LOCK: u8 = 16;
const FULL_CONFIDENCE: u8 = 48;
const LINE_SYNC_WIDTH: Range<Time> = Time::from_ns(3500)..Time::from_ns(8000);
const BROAD_PULSE_WIDTH: Time = Time::from_ns(16_000);

/// In half lines: the free-running field (58.6 Hz), how early a trigger is obeyed, and VSYNC's width.
const FREE_RUNNING_FIELD: f32 = 537.0;
const SHORTEST_FIELD: u32 = 24;
pub const VSYNC_WIDTH: u32 = 6;
/// Retrace starts on the half line after the first broad pulse.
pub const RETRACE_HALF_LINE: u32 = BROAD_PULSE_HALF_LINE + 1;

/// How many times the beam crosses the tube in one NTSC line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum ScanRate {
    /// 15.73 kHz, interlaced.
    #[default]
    Normal,
    /// 31.47 kHz, with 525 lines in every field.
    Double,
}

impl ScanRate {
    /// At double speed the pulse cannot simply halve, since a µPD6144 needs 4 µs.
    pub fn hsync_width(self) -> Time {
        Time::from_ns(if self == Self::Double { 4000 } else { 4700 })
    }
}

/// One cycle of the horizontal oscillator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sweep {
    /// Where the oscillator takes sync's leading edge to be.
    pub start: Time,
    /// The row of the frame that it falls on, which is outside the picture during retrace.
    pub row: i32,
}

/// What the oscillators did during one NTSC line.
#[derive(Clone, Debug, Default)]
pub struct Raster {
    pub rate: ScanRate,
    /// The sweeps that ended: usually one.
    pub sweeps: Vec<Sweep>,
    pub locked: bool,
    /// Active low. HSYNC's last edge may lie in the next line.
    pub hsync: Vec<Edge>,
    pub vsync: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub struct Deflection {
    /// From −1 to 1. It moves the free-running field, and beyond 0.3 either way sync cannot pull it in.
    pub vertical_hold: f32,
    rate: ScanRate,
    sweep: Option<Sweep>,
    /// When the next half line starts, and whether it is a second half.
    next: Time,
    next_is_middle: bool,
    /// In ticks: the error of the pulse last seen, and the line length's lasting offset.
    phase_error: Option<i64>,
    period_error: i64,
    confidence: u8,
    locked: bool,
    /// Half lines since retrace began.
    count: u32,
    triggered: bool,
}

impl Deflection {
    /// Oscillators that happen to start in step with the stations, so that the first field is already whole.
    pub fn new(rate: ScanRate) -> Self {
        Self {
            vertical_hold: 0.0,
            rate,
            sweep: None,
            next: Time((SYNC_EDGE * SAMPLE as f32) as u64),
            next_is_middle: false,
            phase_error: None,
            period_error: 0,
            confidence: 0,
            locked: false,
            count: FRAME_LINES as u32 - RETRACE_HALF_LINE - 1,
            triggered: false,
        }
    }

    pub fn run(&mut self, line: Line, pulses: &[Pulse], raster: &mut Raster) {
        raster.sweeps.clear();
        raster.hsync.clear();
        raster.vsync.clear();
        for pulse in pulses {
            self.run_until(pulse.end, raster);
            self.compare(pulse);
        }
        self.run_until(line.end(), raster);
        (raster.rate, raster.locked) = (self.rate, self.locked);
    }

    fn compare(&mut self, pulse: &Pulse) {
        let width = pulse.end - pulse.start;
        self.triggered |= width >= BROAD_PULSE_WIDTH
            && self.count >= SHORTEST_FIELD
            && self.vertical_hold.abs() <= 0.3;
        let Some(sweep) = self.sweep else { return };
        let line = Time::LINE.0 as i64;
        let error =
            (pulse.start.0 as i64 - sweep.start.0 as i64 + line / 2).rem_euclid(line) - line / 2;
        // Equalising and broad pulses come twice a line, so only line sync may pull from far away.
        if error.abs() <= GATE || (!self.locked && LINE_SYNC_WIDTH.contains(&width)) {
            self.phase_error = Some(error);
        }
    }

    fn run_until(&mut self, end: Time, raster: &mut Raster) {
        while self.next < end {
            let now = self.next;
            self.count += 1;
            if std::mem::take(&mut self.triggered)
                || self.count as f32 >= FREE_RUNNING_FIELD - 40.0 * self.vertical_hold
            {
                self.count = 0;
            }
            if self.count == 0 || self.count == VSYNC_WIDTH {
                raster.vsync.push(Edge {
                    time: now,
                    level: self.count != 0,
                });
            }
            if !self.next_is_middle || self.rate == ScanRate::Double {
                raster.hsync.push(Edge {
                    time: now,
                    level: false,
                });
                raster.hsync.push(Edge {
                    time: now + self.rate.hsync_width(),
                    level: true,
                });
            }

            self.next = now + Time::LINE / 2;
            if self.next_is_middle {
                self.next = Time(self.next.0.saturating_add_signed(self.steer()));
            } else {
                let row = (self.count + RETRACE_HALF_LINE) as i32 - FIRST_ROW_HALF_LINE as i32;
                raster
                    .sweeps
                    .extend(self.sweep.replace(Sweep { start: now, row }));
            }
            self.next_is_middle = !self.next_is_middle;
        }
    }

    /// The loop filter: how much longer than standard to make this line.
    fn steer(&mut self) -> i64 {
        let error = self.phase_error.take();
        let in_gate = error.filter(|error| error.abs() <= GATE);
        match in_gate {
            Some(error) => {
                self.confidence = (self.confidence + 1).min(FULL_CONFIDENCE);
                self.period_error = (self.period_error + error / 32).clamp(-GATE, GATE);
            }
            None => self.confidence = self.confidence.saturating_sub(1),
        }
        if self.confidence == 0 {
            self.period_error = FREE_RUNNING_ERROR;
        }
        self.locked = self.confidence >= if self.locked { 1 } else { CONFIDENCE_TO_LOCK };
        self.period_error + (error.unwrap_or(0) / 3).clamp(-STRONGEST_PULL, STRONGEST_PULL)
    }
}
