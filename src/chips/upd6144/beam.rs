//! Follows the television's beam from the syncs, and records the outputs along each scan line.
//!
//! A line is drawn in stretches: up to each moment that the chip's state changes, with the state that it had.

use super::render::{Span, render};
use super::{Dot, Pins, Upd6144};
use crate::time::Time;

/// A scan line is recorded for this many periods at most, so a missing HSYNC costs no memory.
const LONGEST_SCAN: usize = 2048;
/// How many finished scan lines are kept: enough at double speed for a three-line comb to catch up.
const KEPT_SCANS: usize = 8;
/// Video RAM is taken from the display for this long by a write: the sheet's command execution time.
const WRITE_TIME: Time = Time::from_ns(1000);

/// The outputs along one scan line.
#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// HSYNC's trailing edge.
    pub start: Time,
    /// Counted from the first after VSYNC.
    pub y: Option<usize>,
    /// One per oscillator period, up to HSYNC's next leading edge.
    pub dots: Vec<Dot>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Beam {
    /// Until when anything will look at the outputs. No other state depends on it.
    record_until: Time,
    /// VSYNCs since power-on, modulo the blink cycle.
    field: u8,
    /// The scan line, counted from the first HSYNC after VSYNC.
    y: Option<usize>,
    /// Oscillator periods since HSYNC's trailing edge, as far as the line has been drawn.
    elapsed: usize,
    /// Those of them that HOLD or a stopped oscillator did not swallow.
    x: usize,
    /// What the outputs hold while the oscillator is stopped.
    frozen: Dot,
    /// The period up to which an unsynchronised write spoils the line, and what shows instead.
    disturbance: (usize, Dot),
    current: Scan,
    finished: [Scan; KEPT_SCANS],
    newest: usize,
    /// The longest scan line and field so far, and how many VSYNCs that rests on, up to two.
    width: usize,
    height: usize,
    vsyncs: u8,
}

impl Beam {
    pub fn end_field(&mut self) {
        self.height = self.height.max(self.y.take().map_or(0, |y| y + 1));
        self.field = (self.field + 1) % 64;
        self.vsyncs = (self.vsyncs + 1).min(2);
    }

    /// Forgets the raster, and sets the place in the blink cycle.
    pub fn start_over(&mut self, field: u8) {
        (self.field, self.y, self.width, self.height, self.vsyncs) = (field, None, 0, 0, 0);
    }

    /// The raster's size in periods and lines, once a whole field has been seen.
    pub fn raster(&self) -> Option<(usize, usize)> {
        (self.vsyncs == 2 && self.height > 0).then_some((self.width, self.height))
    }
}

impl Upd6144 {
    /// Scans that start after `time` have no dots. Drawing them is most of the chip's work.
    pub fn record_until(&mut self, time: Time) {
        self.beam.record_until = time;
    }

    /// The last few scan lines. Each new one takes the place of the oldest.
    pub fn kept_scans(&self) -> &[Scan] {
        &self.beam.finished
    }

    pub fn last_scan(&self) -> &Scan {
        &self.beam.finished[self.beam.newest]
    }

    pub(super) fn start_scan(&mut self, now: Time) {
        let beam = &mut self.beam;
        beam.y = self
            .pins
            .contains(Pins::VSYNC)
            .then(|| beam.y.map_or(0, |y| y + 1));
        (beam.elapsed, beam.x, beam.disturbance.0) = (0, 0, 0);
        (beam.current.start, beam.current.y) = (now, beam.y);
        beam.current.dots.clear();
    }

    pub(super) fn end_scan(&mut self, now: Time) {
        self.draw_until(now);
        let beam = &mut self.beam;
        if beam.y.is_some() {
            beam.width = beam.width.max(beam.elapsed);
        }
        beam.newest = (beam.newest + 1) % KEPT_SCANS;
        std::mem::swap(&mut beam.current, &mut beam.finished[beam.newest]);
    }

    pub(super) fn draw_until(&mut self, now: Time) {
        if !self.pins.contains(Pins::HSYNC) {
            return;
        }
        let beam = &mut self.beam;
        let periods = self
            .options
            .oscillator
            .cycle_from(now.since(beam.current.start));
        let (from, to, x) = (
            beam.elapsed,
            periods.min(LONGEST_SCAN as u64) as usize,
            beam.x,
        );
        let held = !self.pins.contains(Pins::HOLD);
        beam.elapsed = to;
        if !held && self.page.oscillator_runs {
            beam.x += to - from;
        }
        if beam.current.start >= beam.record_until {
            return;
        }
        beam.current.dots.resize(to, Dot::empty());
        let dots = &mut beam.current.dots[from..];
        if held {
            return;
        }
        if self.page.oscillator_runs {
            render(
                &self.page,
                &self.options,
                beam.field,
                Span { y: beam.y, x, dots },
            );
            let (until, dot) = beam.disturbance;
            dots[..until.clamp(from, to) - from].fill(dot);
        } else if self.page.is_shown() {
            dots.fill(beam.frozen);
        }
    }

    /// Notes the outputs' present levels, which stay when the oscillator stops.
    pub(super) fn freeze_outputs(&mut self) {
        let Beam {
            field,
            y,
            x,
            frozen,
            ..
        } = &mut self.beam;
        render(
            &self.page,
            &self.options,
            *field,
            Span {
                y: *y,
                x: *x,
                dots: std::slice::from_mut(frozen),
            },
        );
    }

    /// A write while the beam is in the text shows as a dash, in the colour being written.
    pub(super) fn disturb_scan(&mut self) {
        let beam = &mut self.beam;
        let line = beam.y.and_then(|y| self.page.line_at(&self.options, y));
        let Some(line) = line.filter(|line| (line.left..line.right()).contains(&beam.x)) else {
            return;
        };
        if self.page.is_shown() && self.pins.contains(Pins::HSYNC) {
            let mut dot = Dot::from_bits_retain(self.attribute.colour) | Dot::V_BLK;
            if line.mask_pulse {
                dot |= Dot::V_R;
            }
            beam.disturbance = (
                beam.elapsed + self.options.oscillator.cycle_from(WRITE_TIME) as usize,
                dot,
            );
        }
    }
}
