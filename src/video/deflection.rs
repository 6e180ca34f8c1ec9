//! The horizontal and vertical oscillators, which sweep the beam across and down the tube. They lock to separated sync,
//! and otherwise run free.
//!
//! The horizontal one is a flywheel: it keeps its own time, and each pulse steers it a little, so that noise cannot tear
//! the picture. The vertical one counts half lines and is triggered by a broad pulse, or a little late by itself, which
//! is why a picture without sync rolls.

use super::ntsc::{BROAD_PULSE_HALF_LINE, FIRST_ROW_HALF_LINE, FRAME_LINES, Line, SYNC_EDGE};
use super::separator::Pulse;
use crate::signal::Edge;
use crate::time::Time;
use serde::Deserialize;
use std::ops::Range;

/// Timing errors are signed counts of ticks.
const SAMPLE: i64 = Time::SAMPLE.0 as i64;
const LINE: i64 = Time::LINE.0 as i64;

/// Without lock, a line is this much too long.
const FREE_RUNNING_ERROR: i64 = SAMPLE;
/// The most that one line's length is changed by.
const STRONGEST_PULL: i64 = 40 * SAMPLE;
/// A pulse this near to its expected time counts towards lock.
const GATE: i64 = 14 * SAMPLE;
/// A pulse's error, divided by this, changes the length of the next line.
const PHASE_DAMPING: i64 = 3;
/// A pulse's error, divided by this, changes the length of all the lines to come.
const PERIOD_DAMPING: i64 = 32;
/// Confidence counts up for each good line and down for each bad one. Lock is gained at this count, and lost at zero.
const CONFIDENCE_TO_LOCK: u8 = 16;
const FULL_CONFIDENCE: u8 = 48;
const LINE_SYNC_WIDTH: Range<Time> = Time::from_ns(3500)..Time::from_ns(8000);
const BROAD_PULSE_WIDTH: Time = Time::from_ns(16_000);

/// The half lines in a free-running field, which make 58.6 Hz.
const FREE_RUNNING_FIELD: f32 = 537.0;
/// The half lines by which the vertical hold, at the end of its travel, changes the free-running field.
const HOLD_RANGE: f32 = 40.0;
/// With the vertical hold further than this from its middle, sync cannot pull the oscillator in.
const PULL_IN_HOLD: f32 = 0.3;
/// A broad pulse is ignored until a field has had this many half lines.
const SHORTEST_FIELD: u32 = 24;
/// The width of VSYNC, in half lines.
pub const VSYNC_WIDTH: u32 = 6;
/// Retrace, the beam's return to the top, starts on the half line after the first broad pulse.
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
        match self {
            Self::Normal => Time::from_ns(4700),
            Self::Double => Time::from_ns(4000),
        }
    }
}

/// One cycle of the horizontal oscillator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sweep {
    /// Where the oscillator takes sync's leading edge to be.
    pub start: Time,
    /// The row of the frame that the sweep falls on, which is outside the picture during retrace.
    pub row: i32,
}

/// What the oscillators did during one NTSC line.
#[derive(Clone, Debug, Default)]
pub struct Raster {
    pub rate: ScanRate,
    /// The sweeps that ended: usually one.
    pub sweeps: Vec<Sweep>,
    pub locked: bool,
    /// The edges of HSYNC, which is active low. The last may lie in the next line.
    pub hsync: Vec<Edge>,
    /// The edges of VSYNC, which is active low.
    pub vsync: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub struct Deflection {
    /// The knob that changes the length of a free-running field, from −1 to 1.
    pub vertical_hold: f32,
    rate: ScanRate,
    /// The sweep that is under way.
    sweep: Option<Sweep>,
    next_half_line: Time,
    /// Whether the next half line is the second half of a sweep.
    next_is_middle: bool,
    /// How late the latest pulse was, in ticks, if this line has had one.
    phase_error: Option<i64>,
    /// The lasting offset of the line's length, in ticks.
    period_error: i64,
    confidence: u8,
    locked: bool,
    half_lines_since_retrace: u32,
    /// Whether a broad pulse has asked for retrace.
    triggered: bool,
}

impl Deflection {
    /// Oscillators that happen to start in step with the stations, so that the first field is already whole.
    pub fn new(rate: ScanRate) -> Self {
        Self {
            vertical_hold: 0.0,
            rate,
            sweep: None,
            next_half_line: Time((SYNC_EDGE * SAMPLE as f32) as u64),
            next_is_middle: false,
            phase_error: None,
            period_error: 0,
            confidence: 0,
            locked: false,
            half_lines_since_retrace: FRAME_LINES as u32 - RETRACE_HALF_LINE - 1,
            triggered: false,
        }
    }

    /// Runs the oscillators for one line, given the pulses that the separator found in it.
    pub fn run(&mut self, line: Line, pulses: &[Pulse], raster: &mut Raster) {
        raster.sweeps.clear();
        raster.hsync.clear();
        raster.vsync.clear();
        for pulse in pulses {
            self.run_until(pulse.end, raster);
            self.check_trigger(pulse);
            self.compare_phase(pulse);
        }
        self.run_until(line.end(), raster);
        raster.rate = self.rate;
        raster.locked = self.locked;
    }

    fn check_trigger(&mut self, pulse: &Pulse) {
        self.triggered |= pulse.width() >= BROAD_PULSE_WIDTH
            && self.half_lines_since_retrace >= SHORTEST_FIELD
            && self.vertical_hold.abs() <= PULL_IN_HOLD;
    }

    /// Measures a pulse against the nearest start of a sweep.
    fn compare_phase(&mut self, pulse: &Pulse) {
        let Some(sweep) = self.sweep else { return };
        let after_start = pulse.start.0 as i64 - sweep.start.0 as i64;
        let error = (after_start + LINE / 2).rem_euclid(LINE) - LINE / 2;
        // Equalising and broad pulses come twice a line, so only line sync may pull from far away.
        let may_pull_in = !self.locked && LINE_SYNC_WIDTH.contains(&pulse.width());
        if error.abs() <= GATE || may_pull_in {
            self.phase_error = Some(error);
        }
    }

    fn run_until(&mut self, end: Time, raster: &mut Raster) {
        while self.next_half_line < end {
            let now = self.next_half_line;
            self.step_vertical(now, raster);
            self.step_horizontal(now, raster);
        }
    }

    fn step_vertical(&mut self, now: Time, raster: &mut Raster) {
        self.half_lines_since_retrace += 1;
        let free_running_field = FREE_RUNNING_FIELD - HOLD_RANGE * self.vertical_hold;
        if self.triggered || self.half_lines_since_retrace as f32 >= free_running_field {
            self.triggered = false;
            self.half_lines_since_retrace = 0;
            raster.vsync.push(falling_edge(now));
        } else if self.half_lines_since_retrace == VSYNC_WIDTH {
            raster.vsync.push(rising_edge(now));
        }
    }

    fn step_horizontal(&mut self, now: Time, raster: &mut Raster) {
        if !self.next_is_middle || self.rate == ScanRate::Double {
            raster.hsync.push(falling_edge(now));
            raster
                .hsync
                .push(rising_edge(now + self.rate.hsync_width()));
        }

        let nominal_next = now + Time::LINE / 2;
        if self.next_is_middle {
            let correction = self.steer();
            self.next_half_line = Time(nominal_next.0.saturating_add_signed(correction));
        } else {
            self.next_half_line = nominal_next;
            self.start_sweep(now, raster);
        }
        self.next_is_middle = !self.next_is_middle;
    }

    fn start_sweep(&mut self, start: Time, raster: &mut Raster) {
        let half_line = self.half_lines_since_retrace + RETRACE_HALF_LINE;
        let row = half_line as i32 - FIRST_ROW_HALF_LINE as i32;
        if let Some(ended) = self.sweep.replace(Sweep { start, row }) {
            raster.sweeps.push(ended);
        }
    }

    /// The loop filter. It returns how many ticks longer than standard this line is to be.
    fn steer(&mut self) -> i64 {
        let error = self.phase_error.take();
        match error {
            Some(error) if error.abs() <= GATE => {
                self.confidence = (self.confidence + 1).min(FULL_CONFIDENCE);
                self.period_error = (self.period_error + error / PERIOD_DAMPING).clamp(-GATE, GATE);
            }
            _ => self.confidence = self.confidence.saturating_sub(1),
        }
        if self.confidence == 0 {
            self.period_error = FREE_RUNNING_ERROR;
            self.locked = false;
        } else if self.confidence >= CONFIDENCE_TO_LOCK {
            self.locked = true;
        }
        let pull = (error.unwrap_or(0) / PHASE_DAMPING).clamp(-STRONGEST_PULL, STRONGEST_PULL);
        self.period_error + pull
    }
}

fn falling_edge(time: Time) -> Edge {
    Edge { time, level: false }
}

fn rising_edge(time: Time) -> Edge {
    Edge { time, level: true }
}
