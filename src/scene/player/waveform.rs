//! `ExpectWaveform`, which watches a pin for a pattern of bits as someone at an oscilloscope would.

use super::verdict::{Verdict, can_never_pass};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::tools::probe::Probe;
use crate::scene::scenario::Waveform;
use crate::signal::Edge;
use crate::time::Time;
use std::collections::VecDeque;

/// How far an edge may be from its place, in bits.
const TOLERANCE: f64 = 0.1;

/// A probe on a pin, and the pattern that it is waiting for.
pub struct Watch {
    probe: Probe,
    pattern: Pattern,
    /// The edges from the first fall that may still start the pattern.
    edges: VecDeque<Edge>,
    /// What followed the first fall that did not start the pattern.
    first_seen: Option<String>,
}

/// The levels that a pin must have after a falling edge.
struct Pattern {
    bits: Vec<bool>,
    /// The length of one bit, in seconds.
    bit_s: f64,
}

/// Checks that the pin can be probed, and that the pattern is short enough to be seen in time.
pub fn check(machine: &Machine, expected: &Waveform) -> Result<()> {
    let length = Watch::new(machine, expected)?.pattern.length();
    // The last look comes at the end of a line, which may be just after the deadline.
    if length > Time::from_ms(expected.within_ms) + Time::LINE {
        return Err(can_never_pass(format!(
            "the pattern lasts {:.1} ms, and `within_ms` is {}",
            1000.0 * length.as_seconds(),
            expected.within_ms
        )));
    }
    Ok(())
}

impl Watch {
    pub fn new(machine: &Machine, waveform: &Waveform) -> Result<Self> {
        Ok(Self {
            pattern: Pattern::parse(&waveform.bits, waveform.baud)?,
            probe: Probe::new(machine, &[&waveform.pin])?,
            edges: VecDeque::new(),
            first_seen: None,
        })
    }

    /// Says whether the pattern has been seen. Call this after every line.
    pub fn look(&mut self, machine: &Machine, expected: &Waveform) -> Verdict {
        for probed in self.probe.collect(machine) {
            self.edges.push_back(probed.edge);
        }
        while let Some(fall) = self.take_finished_fall(machine.now()) {
            if self.pattern.matches(fall, &self.edges) {
                return Verdict::Met;
            }
            if self.first_seen.is_none() {
                self.first_seen = Some(self.pattern.describe(fall, &self.edges));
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
        let length = self.pattern.length();
        let fall = self.edges.pop_front_if(|fall| fall.time + length <= now)?;
        Some(fall.time)
    }
}

impl Pattern {
    fn parse(bits: &str, baud: u32) -> Result<Self> {
        let digits = bits.replace(' ', "");
        let is_binary = digits.chars().all(|digit| matches!(digit, '0' | '1'));
        if !is_binary || !digits.starts_with('0') || baud == 0 {
            return Err(Error::new(
                "a waveform needs a baud rate, and `bits` that are 0s and 1s and start with a 0",
            ));
        }
        Ok(Self {
            bits: digits.chars().map(|digit| digit == '1').collect(),
            bit_s: 1.0 / f64::from(baud),
        })
    }

    fn length(&self) -> Time {
        Time::from_seconds(self.bit_s * self.bits.len() as f64)
    }

    /// How many bit times after `fall` an edge comes.
    fn place(&self, fall: Time, edge: &Edge) -> f64 {
        (edge.time - fall).as_seconds() / self.bit_s
    }

    /// Whether the edges that follow a fall make the pattern.
    ///
    /// A fast pin may have thousands of edges in each bit, and every one of its falls is tried. So
    /// this searches for the middle of each bit instead of walking through the edges.
    fn matches(&self, fall: Time, edges: &VecDeque<Edge>) -> bool {
        for (index, &wanted) in self.bits.iter().enumerate() {
            let steady_from = index as f64 + TOLERANCE;
            let steady_until = index as f64 + 1.0 - TOLERANCE;
            let next = edges.partition_point(|edge| self.place(fall, edge) <= steady_from);
            let level = next > 0 && edges[next - 1].level;
            let is_steady = edges
                .get(next)
                .is_none_or(|edge| self.place(fall, edge) >= steady_until);
            if level != wanted || !is_steady {
                return false;
            }
        }
        true
    }

    /// Reads the edges that follow a fall as bits, for a message.
    fn describe(&self, fall: Time, edges: &VecDeque<Edge>) -> String {
        let mut digits = vec!['0'; self.bits.len()];
        let mut is_on_time = true;
        for edge in edges {
            let place = self.place(fall, edge);
            if place >= self.bits.len() as f64 - TOLERANCE {
                break;
            }
            is_on_time &= (place - place.round()).abs() <= TOLERANCE;
            let digit = if edge.level { '1' } else { '0' };
            digits[place.round() as usize..].fill(digit);
        }
        let mut text = String::from_iter(digits);
        if !is_on_time {
            text += ", with edges off the beat";
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// At this rate a bit lasts 1,000 ns.
    const BAUD: u32 = 1_000_000;

    /// Edges at these times after a fall, of which the first rises.
    fn edges_at(times_ns: &[u64]) -> VecDeque<Edge> {
        let edge = |(index, &ns): (usize, &u64)| Edge {
            time: Time::from_ns(ns),
            level: index.is_multiple_of(2),
        };
        times_ns.iter().enumerate().map(edge).collect()
    }

    #[test]
    fn an_edge_may_be_a_tenth_of_a_bit_from_its_place() {
        let pattern = Pattern::parse("0 11 0", BAUD).unwrap();
        let matches = |times_ns: &[u64]| pattern.matches(Time::ZERO, &edges_at(times_ns));
        assert!(matches(&[1000, 3000]));
        assert!(matches(&[901, 3099]));
        assert!(matches(&[1000, 3000, 3901]));
        assert!(!matches(&[899, 3000]));
        assert!(!matches(&[1000, 3101]));
        assert!(!matches(&[1000, 3000, 3899]));
        assert!(!matches(&[1000, 1500, 1510, 3000]));
        assert!(!matches(&[1000, 2000]));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn edges_match_exactly_when_they_are_described_as_the_pattern(
            bits in "0[01]{0,2}",
            near_boundaries in prop::collection::vec((1..4u64, 0..80u64), 0..4),
        ) {
            // No edge is exactly at the tolerance, where rounding decides.
            let time_ns = |&(boundary, jitter): &(u64, u64)| 1000 * boundary + 4 * jitter - 161;
            let mut times_ns: Vec<u64> = near_boundaries.iter().map(time_ns).collect();
            times_ns.sort_unstable();
            let edges = edges_at(&times_ns);
            let pattern = Pattern::parse(&bits, BAUD).unwrap();
            let is_described_so = pattern.describe(Time::ZERO, &edges) == bits;
            prop_assert_eq!(pattern.matches(Time::ZERO, &edges), is_described_so);
        }
    }
}
