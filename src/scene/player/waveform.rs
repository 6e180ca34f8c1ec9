//! Watches a pin for a pattern of bits, as someone at an oscilloscope would.

use crate::machine::{Machine, Probe};
use crate::scene::scenario::Waveform;
use crate::signal::Edge;
use crate::time::Time;
use std::collections::VecDeque;

/// How far an edge may be from its place, in bits.
const TOLERANCE: f64 = 0.1;

pub struct Watch {
    probe: Probe,
    bits: Vec<bool>,
    bit_s: f64,
    /// From the first fall that may still start the pattern.
    edges: VecDeque<Edge>,
    /// What followed the first fall that did not.
    pub first_seen: Option<String>,
}

impl Watch {
    pub fn new(machine: &Machine, waveform: &Waveform) -> Result<Self, String> {
        let digits = waveform.bits.replace(' ', "");
        if !digits.starts_with('0')
            || digits.contains(|digit| digit != '0' && digit != '1')
            || waveform.baud == 0
        {
            return Err(
                "a waveform needs a baud rate, and `bits` that are 0s and 1s and start with a 0"
                    .into(),
            );
        }
        let (probe, bits) = (
            Probe::new(machine, &[&waveform.pin])?,
            digits.chars().map(|digit| digit == '1').collect(),
        );
        Ok(Self {
            probe,
            bits,
            bit_s: 1.0 / f64::from(waveform.baud),
            edges: VecDeque::new(),
            first_seen: None,
        })
    }

    /// Call after every line. Returns whether the pattern has been seen.
    pub fn look(&mut self, machine: &Machine) -> bool {
        self.edges
            .extend(self.probe.collect(machine).iter().map(|edge| edge.1));
        let length = Time::from_seconds(self.bit_s * self.bits.len() as f64);
        while let Some(first) = self
            .edges
            .pop_front_if(|first| first.level || first.time + length <= machine.now())
        {
            if first.level {
                continue;
            }
            let places = self.edges.iter().map(|edge| {
                (
                    (edge.time - first.time).as_seconds() / self.bit_s,
                    edge.level,
                )
            });
            let (mut levels, mut is_on_time) = (vec![false; self.bits.len()], true);
            for (place, level) in
                places.take_while(|edge| edge.0 < self.bits.len() as f64 - TOLERANCE)
            {
                is_on_time &= (place - place.round()).abs() <= TOLERANCE;
                levels[place.round() as usize..].fill(level);
            }
            if is_on_time && levels == self.bits {
                return true;
            }
            let digits: String = levels
                .iter()
                .map(|&level| if level { '1' } else { '0' })
                .collect();
            self.first_seen.get_or_insert(if is_on_time {
                digits
            } else {
                digits + ", with edges off the beat"
            });
        }
        false
    }
}
