//! `ExpectWaveform`, which watches a pin for a pattern of bits as someone at an oscilloscope would.

use super::verdict::Verdict;
use crate::error::{Error, Result};
use crate::machine::{Machine, Probe};
use crate::scene::scenario::Waveform;
use crate::signal::Edge;
use crate::time::Time;
use std::collections::VecDeque;

/// How far an edge may be from its place, in bits.
const TOLERANCE: f64 = 0.1;

/// A probe on a pin, and the pattern that it is waiting for.
pub struct Watch {
    probe: Probe,
    bits: Vec<bool>,
    /// The length of one bit, in seconds.
    bit_s: f64,
    /// The edges from the first fall that may still start the pattern.
    edges: VecDeque<Edge>,
    /// What followed the first fall that did not start the pattern.
    first_seen: Option<String>,
}

/// The levels that followed one falling edge.
struct Reading {
    levels: Vec<bool>,
    /// Whether every edge was close to the boundary between two bits.
    is_on_time: bool,
}

impl Watch {
    pub fn new(machine: &Machine, waveform: &Waveform) -> Result<Self> {
        let digits = waveform.bits.replace(' ', "");
        let is_binary = digits.chars().all(|digit| matches!(digit, '0' | '1'));
        if !is_binary || !digits.starts_with('0') || waveform.baud == 0 {
            return Err(Error::new(
                "a waveform needs a baud rate, and `bits` that are 0s and 1s and start with a 0",
            ));
        }
        Ok(Self {
            probe: Probe::new(machine, &[&waveform.pin])?,
            bits: digits.chars().map(|digit| digit == '1').collect(),
            bit_s: 1.0 / f64::from(waveform.baud),
            edges: VecDeque::new(),
            first_seen: None,
        })
    }

    /// Says whether the pattern has been seen. Call this after every line.
    pub fn look(&mut self, machine: &Machine, expected: &Waveform) -> Verdict {
        for &(_, edge) in self.probe.collect(machine) {
            self.edges.push_back(edge);
        }
        while let Some(fall) = self.take_finished_fall(machine.now()) {
            let reading = self.read_from(fall);
            if reading.is_on_time && reading.levels == self.bits {
                return Verdict::Met;
            }
            if self.first_seen.is_none() {
                self.first_seen = Some(reading.describe());
            }
        }
        let seen = self.first_seen.as_deref().unwrap_or("no whole pattern");
        Verdict::Unmet(format!(
            "`{}` had not shown {}; it first showed {seen}",
            expected.pin, expected.bits
        ))
    }

    /// Removes the oldest falling edge, if a whole pattern has had time to follow it.
    fn take_finished_fall(&mut self, now: Time) -> Option<Time> {
        while self.edges.front()?.level {
            self.edges.pop_front();
        }
        let length = Time::from_seconds(self.bit_s * self.bits.len() as f64);
        let fall = self.edges.pop_front_if(|fall| fall.time + length <= now)?;
        Some(fall.time)
    }

    /// Reads the remaining edges as bits, of which the first starts at `fall`.
    fn read_from(&self, fall: Time) -> Reading {
        let mut reading = Reading {
            levels: vec![false; self.bits.len()],
            is_on_time: true,
        };
        let end = self.bits.len() as f64 - TOLERANCE;
        for edge in &self.edges {
            let place = (edge.time - fall).as_seconds() / self.bit_s;
            if place >= end {
                break;
            }
            reading.is_on_time &= (place - place.round()).abs() <= TOLERANCE;
            reading.levels[place.round() as usize..].fill(edge.level);
        }
        reading
    }
}

impl Reading {
    fn describe(&self) -> String {
        let digit = |&level: &bool| if level { '1' } else { '0' };
        let digits: String = self.levels.iter().map(digit).collect();
        if self.is_on_time {
            digits
        } else {
            format!("{digits}, with edges off the beat")
        }
    }
}
