//! A serial cable, and what can go wrong with it.
//!
//! It has four lanes in each direction, the first of which is the data line. Lane 0 of direction 1 is bit 4.

use crate::signal::Levels;
use crate::time::Time;
use crate::video::snow::hash;

pub const LANES: usize = 4;

/// Spikes that invert a data line at random.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise {
    pub per_second: f64,
    pub width: Time,
}

#[derive(Clone, Debug)]
struct DataLine {
    noise: Option<Noise>,
    next_spike: Time,
    spikes: u32,
    /// Single spikes that are still to come, soonest last: when, and how wide.
    glitches: Vec<(Time, Time)>,
    inverted_until: Option<Time>,
    /// A fall that may be a start bit, and the earliest time that the next one can be.
    start: Option<Time>,
    next_start: Time,
}

#[derive(Clone, Debug)]
pub struct Cable {
    pub is_plugged_in: bool,
    inputs: Levels,
    /// What the pins at its ends read when nothing drives them.
    resting: Levels,
    data: [DataLine; 2],
    now: Time,
}

impl Cable {
    /// `seed` sets one cable's noise apart from another's.
    pub fn new(inputs: Levels, resting: Levels, seed: u32) -> Self {
        let line = |direction| DataLine {
            noise: None,
            next_spike: Time::NEVER,
            spikes: hash(2 * seed + direction),
            glitches: Vec::new(),
            inverted_until: None,
            start: None,
            next_start: Time::ZERO,
        };
        Self {
            is_plugged_in: true,
            inputs,
            resting,
            data: [line(1), line(2)],
            now: Time::ZERO,
        }
    }

    pub fn set_inputs(&mut self, inputs: Levels) {
        for (direction, line) in self.data.iter_mut().enumerate() {
            if (self.inputs & !inputs) >> (LANES * direction) & 1 != 0
                && self.now >= line.next_start
                && self.is_plugged_in
            {
                line.start.get_or_insert(self.now);
            }
        }
        self.inputs = inputs;
    }

    /// When a character started along it, if one has since the last call.
    pub fn take_start(&mut self, direction: usize) -> Option<Time> {
        self.data[direction].start.take()
    }

    /// Says when the character that last started will be over.
    pub fn expect_start(&mut self, direction: usize, earliest: Time) {
        self.data[direction].next_start = earliest;
    }

    pub fn outputs(&self) -> Levels {
        let spike = |direction: usize| {
            Levels::from(self.data[direction].inverted_until.is_some()) << (LANES * direction)
        };
        if self.is_plugged_in {
            self.inputs ^ spike(0) ^ spike(1)
        } else {
            self.resting
        }
    }

    /// Inverts one direction's data line for a moment, after a delay.
    pub fn glitch(&mut self, direction: usize, delay: Time, width: Time) {
        let (glitches, start) = (&mut self.data[direction].glitches, self.now + delay);
        glitches.insert(
            glitches.partition_point(|glitch| glitch.0 > start),
            (start, width),
        );
    }

    pub fn set_noise(&mut self, direction: usize, noise: Option<Noise>) {
        self.data[direction].noise = noise;
        self.data[direction].schedule(self.now);
    }

    pub fn next_event(&self) -> Time {
        self.data
            .iter()
            .map(DataLine::next_event)
            .fold(Time::NEVER, Time::min)
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time) {
        for line in &mut self.data {
            while line.next_event() < until {
                let now = line.next_event();
                let noise = line
                    .noise
                    .filter(|_| now == line.next_spike)
                    .inspect(|_| line.schedule(now));
                let glitch = line.glitches.pop_if(|glitch| glitch.0 == now);
                let ends = [
                    line.inverted_until,
                    noise.map(|noise| now + noise.width),
                    glitch.map(|glitch| now + glitch.1),
                ];
                line.inverted_until = ends.into_iter().flatten().max().filter(|&end| end > now);
            }
        }
        self.now = until;
    }
}

impl DataLine {
    fn next_event(&self) -> Time {
        [
            self.inverted_until,
            self.glitches.last().map(|glitch| glitch.0),
        ]
        .into_iter()
        .flatten()
        .fold(self.next_spike, Time::min)
    }

    /// Gaps are spread evenly from nothing to twice their mean. That needs no logarithm, whose last digit may differ
    /// between hosts.
    fn schedule(&mut self, now: Time) {
        self.spikes = self.spikes.wrapping_add(1);
        let spread = 2.0 * f64::from(hash(self.spikes)) / f64::from(u32::MAX);
        self.next_spike = self.noise.map_or(Time::NEVER, |noise| {
            now + Time(1) + Time::from_seconds(spread / noise.per_second)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_has_its_rate_and_width_and_touches_only_its_own_data_line() {
        let (mut cable, width) = (Cable::new(0xFF, 0xFF, 0), Time::from_ns(50));
        cable.set_noise(
            1,
            Some(Noise {
                per_second: 1000.0,
                width,
            }),
        );
        let mut spikes = 0;
        while cable.next_event() < Time::from_ms(10_000) {
            let start = cable.next_event();
            cable.advance(start + Time(1));
            assert!(cable.outputs() == 0xEF && cable.next_event() <= start + width);
            cable.advance(start + width + Time(1));
            spikes += 1;
        }
        assert!((9800..10_200).contains(&spikes), "{spikes}");
    }
}
