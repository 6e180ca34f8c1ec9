//! The outputs as levels in time, for a scope. The chip's scans give them only a whole line at a time.

use super::Upd6144;
use super::history::History;
use super::pins::Pins;
use crate::signal::Dot;
use crate::time::Time;
use std::ops::Range;

impl Upd6144 {
    /// A copy that draws every dot, whether or not this chip does. It leaves out the history of strobes, which is large.
    pub fn copy_for_tracing(&self) -> Self {
        let mut copy = Self {
            options: self.options.clone(),
            page: self.page.clone(),
            beam: self.beam.clone(),
            times: self.times.clone(),
            history: History::default(),
            ..*self
        };
        copy.record_until(Time::NEVER);
        copy
    }

    /// Gives the outputs, each with its time, through a span in which no input changes. `before` is what they were
    /// as the span began. The chip must be a [`copy_for_tracing`](Self::copy_for_tracing).
    pub fn trace(&mut self, span: Range<Time>, before: Dot, mut on_dot: impl FnMut(Time, Dot)) {
        if !self.pins.contains(Pins::HSYNC) {
            // Nothing is drawn during the sync, but a mask pulse changes only at the sync's trailing edge.
            let holds_mask_pulse = self.options.mask_pulse && self.pins.contains(Pins::HOLD);
            let kept = if holds_mask_pulse {
                Dot::V_R
            } else {
                Dot::empty()
            };
            on_dot(span.start, before & kept);
            return;
        }
        self.draw_until(span.start);
        let first = self.beam.current_scan().dots.len();
        self.draw_until(span.end);
        let scan = self.beam.current_scan();
        for (period, &dot) in scan.dots.iter().enumerate().skip(first) {
            on_dot(
                scan.start + self.options.oscillator.time_of(period as u64),
                dot,
            );
        }
    }
}
