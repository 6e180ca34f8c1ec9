//! A serial cable, and what can go wrong with it.
//!
//! A cable has four lanes in each direction, and the first of them is the data line. In its levels,
//! the lanes of direction 0 are bits 0 to 3, and those of direction 1 are bits 4 to 7.

use crate::signal::Levels;
use crate::time::Time;
use crate::video::snow::hash;

pub const LANES: usize = 4;

/// Spikes that invert a data line at random times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise {
    pub per_second: f64,
    pub width: Time,
}

/// One spike that has been asked for.
#[derive(Clone, Copy, Debug)]
struct Glitch {
    start: Time,
    width: Time,
}

#[derive(Clone, Debug)]
struct DataLine {
    noise: Option<Noise>,
    next_spike: Time,
    /// Counts the random spikes. Its hash gives the next gap.
    spikes: u32,
    /// The glitches that are still to come, with the soonest last.
    glitches: Vec<Glitch>,
    inverted_until: Option<Time>,
    /// A fall that may be a start bit.
    start: Option<Time>,
    /// A fall before this time is part of the last character.
    next_start: Time,
}

#[derive(Clone, Debug)]
pub struct Cable {
    pub is_plugged_in: bool,
    inputs: Levels,
    /// What the pins at the cable's ends read while it is unplugged.
    pub resting: Levels,
    /// One for each direction.
    data: [DataLine; 2],
    now: Time,
}

/// The bit of a direction's data line.
fn data_bit(direction: usize) -> Levels {
    1 << (LANES * direction)
}

impl Cable {
    /// `seed` sets one cable's noise apart from another's.
    pub fn new(inputs: Levels, resting: Levels, seed: u32) -> Self {
        Self {
            is_plugged_in: true,
            inputs,
            resting,
            data: [DataLine::new(2 * seed + 1), DataLine::new(2 * seed + 2)],
            now: Time::ZERO,
        }
    }

    pub fn set_inputs(&mut self, inputs: Levels) {
        let fell = self.inputs & !inputs;
        self.inputs = inputs;
        if !self.is_plugged_in {
            return;
        }
        for (direction, line) in self.data.iter_mut().enumerate() {
            if fell & data_bit(direction) != 0 && self.now >= line.next_start {
                line.start.get_or_insert(self.now);
            }
        }
    }

    /// When a character started in one direction, if one has since the last call.
    pub fn take_start(&mut self, direction: usize) -> Option<Time> {
        self.data[direction].start.take()
    }

    /// Says when the character that last started will be over.
    pub fn expect_start(&mut self, direction: usize, earliest: Time) {
        self.data[direction].next_start = earliest;
    }

    pub fn outputs(&self) -> Levels {
        if !self.is_plugged_in {
            return self.resting;
        }
        let mut levels = self.inputs;
        for (direction, line) in self.data.iter().enumerate() {
            if line.inverted_until.is_some() {
                levels ^= data_bit(direction);
            }
        }
        levels
    }

    /// Inverts one direction's data line for a moment, after a delay.
    pub fn glitch(&mut self, direction: usize, delay: Time, width: Time) {
        let start = self.now + delay;
        let glitches = &mut self.data[direction].glitches;
        let index = glitches.partition_point(|other| other.start > start);
        glitches.insert(index, Glitch { start, width });
    }

    pub fn set_noise(&mut self, direction: usize, noise: Option<Noise>) {
        self.data[direction].noise = noise;
        self.data[direction].schedule_spike(self.now);
    }

    pub fn next_event(&self) -> Time {
        self.data[0].next_event().min(self.data[1].next_event())
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time) {
        for line in &mut self.data {
            while line.next_event() < until {
                line.run_event();
            }
        }
        self.now = until;
    }
}

impl DataLine {
    fn new(seed: u32) -> Self {
        Self {
            noise: None,
            next_spike: Time::NEVER,
            spikes: hash(seed),
            glitches: Vec::new(),
            inverted_until: None,
            start: None,
            next_start: Time::ZERO,
        }
    }

    fn next_event(&self) -> Time {
        let next_glitch = self
            .glitches
            .last()
            .map_or(Time::NEVER, |glitch| glitch.start);
        let end_of_spike = self.inverted_until.unwrap_or(Time::NEVER);
        self.next_spike.min(next_glitch).min(end_of_spike)
    }

    /// Starts or ends a spike. Spikes that overlap become one.
    fn run_event(&mut self) {
        let now = self.next_event();
        let mut end = self.inverted_until.unwrap_or(now);
        if now == self.next_spike
            && let Some(noise) = self.noise
        {
            end = end.max(now + noise.width);
            self.schedule_spike(now);
        }
        if let Some(glitch) = self.glitches.pop_if(|glitch| glitch.start == now) {
            end = end.max(now + glitch.width);
        }
        self.inverted_until = (end > now).then_some(end);
    }

    /// The gaps between spikes are spread evenly from nothing to twice their mean. That needs no
    /// logarithm, whose last digit may differ between hosts.
    fn schedule_spike(&mut self, now: Time) {
        self.spikes = self.spikes.wrapping_add(1);
        let Some(noise) = self.noise else {
            self.next_spike = Time::NEVER;
            return;
        };
        let spread = 2.0 * f64::from(hash(self.spikes)) / f64::from(u32::MAX);
        self.next_spike = now + Time(1) + Time::from_seconds(spread / noise.per_second);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_has_its_rate_and_width_and_touches_only_its_own_data_line() {
        let width = Time::from_ns(50);
        let mut cable = Cable::new(0xFF, 0xFF, 0);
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
            assert_eq!(cable.outputs(), 0xEF);
            assert!(cable.next_event() <= start + width);
            cable.advance(start + width + Time(1));
            spikes += 1;
        }
        assert!((9800..10_200).contains(&spikes), "{spikes}");
    }
}
