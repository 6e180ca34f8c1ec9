//! A part's input pins, and the edges that are on their way to them.

use super::edge::{Edge, Levels};
use crate::time::Time;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// The most input pins, or output pins, that a part can have.
pub const MOST_PINS: usize = Levels::BITS as usize;

/// A change that has been sent to a pin, and has yet to arrive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Pending {
    time: Time,
    pin: u8,
    /// How many more drivers pull the pin low afterwards.
    more_low_drivers: i16,
}

/// A pin with several wires is low while any of them is, as on an open-collector interrupt line.
/// A pin that does not change costs nothing.
#[derive(Clone, Debug)]
pub struct Inputs {
    levels: Levels,
    /// For each pin, how many of its drivers are low.
    low_drivers: [i16; MOST_PINS],
    /// The edges that were sent in time order, which nearly all are.
    in_order: VecDeque<Pending>,
    /// The other edges. Putting each in its place in the queue would cost the square of their number.
    out_of_order: BinaryHeap<Reverse<Pending>>,
    next_edge: Time,
}

/// Every pin is high, and has no driver.
impl Default for Inputs {
    fn default() -> Self {
        Self {
            levels: Levels::MAX,
            low_drivers: [0; MOST_PINS],
            in_order: VecDeque::new(),
            out_of_order: BinaryHeap::new(),
            next_edge: Time::NEVER,
        }
    }
}

impl Inputs {
    pub fn levels(&self) -> Levels {
        self.levels
    }

    /// When the next edge arrives.
    #[inline]
    pub fn next_edge(&self) -> Time {
        self.next_edge
    }

    /// Sends the edge of one wire to a pin. Edges from different wires may be sent in any order.
    #[inline]
    pub fn push(&mut self, pin: u8, edge: Edge) {
        let more_low_drivers = if edge.level { -1 } else { 1 };
        self.add_low_drivers_at(edge.time, pin, more_low_drivers);
    }

    /// Changes the number of drivers that pull a pin low, at a later time.
    #[inline]
    pub fn add_low_drivers_at(&mut self, time: Time, pin: u8, more_low_drivers: i16) {
        let pending = Pending {
            time,
            pin,
            more_low_drivers,
        };
        self.next_edge = self.next_edge.min(time);
        match self.in_order.back() {
            Some(last) if last.time > time => self.out_of_order.push(Reverse(pending)),
            _ => self.in_order.push_back(pending),
        }
    }

    /// Changes the number of drivers that pull a pin low, at once.
    #[inline]
    pub fn add_low_drivers(&mut self, pin: u8, more_low_drivers: i16) {
        let count = &mut self.low_drivers[usize::from(pin) % MOST_PINS];
        *count = count.saturating_add(more_low_drivers);
        let is_high = *count <= 0;
        self.levels &= !(1 << pin);
        self.levels |= Levels::from(is_high) << pin;
    }

    /// Lets every edge up to and at `now` arrive, and returns the levels after them.
    #[inline]
    pub fn arrive(&mut self, now: Time) -> Levels {
        while let Some(edge) = self.in_order.pop_front_if(|first| first.time <= now) {
            self.add_low_drivers(edge.pin, edge.more_low_drivers);
        }
        self.next_edge = self.in_order.front().map_or(Time::NEVER, |edge| edge.time);
        if !self.out_of_order.is_empty() {
            self.arrive_out_of_order(now);
        }
        self.levels
    }

    fn arrive_out_of_order(&mut self, now: Time) {
        while let Some(&Reverse(edge)) = self.out_of_order.peek() {
            if edge.time > now {
                self.next_edge = self.next_edge.min(edge.time);
                return;
            }
            self.out_of_order.pop();
            self.add_low_drivers(edge.pin, edge.more_low_drivers);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]

        #[test]
        fn a_shared_pin_is_low_while_any_wire_is_whatever_order_the_pulses_were_sent_in(
            pulses in prop::collection::vec((0..40_u64, 1..10_u64), 0..12),
        ) {
            let mut inputs = Inputs::default();
            for &(start, width) in &pulses {
                inputs.push(3, Edge { time: Time(start), level: false });
                inputs.push(3, Edge { time: Time(start + width), level: true });
            }
            for now in 0..50 {
                let is_low = pulses.iter().any(|&(start, width)| (start..start + width).contains(&now));
                prop_assert_eq!(inputs.arrive(Time(now)), !(Levels::from(is_low) << 3));

                let edges = pulses.iter().flat_map(|&(start, width)| [start, start + width]);
                let next = edges.filter(|&time| time > now).min();
                prop_assert_eq!(inputs.next_edge(), next.map_or(Time::NEVER, Time));
            }
        }
    }
}
