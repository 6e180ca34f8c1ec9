use super::{Edge, Levels};
use crate::time::Time;
use std::collections::VecDeque;

/// A part's input pins, and the edges that are on their way to them. A pin that rests costs nothing.
///
/// A pin with several wires is low while any of them is, as on an open-collector interrupt line.
#[derive(Clone, Debug)]
pub struct Inputs {
    levels: Levels,
    /// For each pin, how many of its wires are low.
    low_wires: [u16; Levels::BITS as usize],
    /// In time order, each with its pin.
    pending: VecDeque<(Edge, u8)>,
}

impl Inputs {
    /// `resting` gives the level of each pin that stays unconnected.
    pub fn new(resting: Levels) -> Self {
        Self {
            levels: resting,
            low_wires: [0; _],
            pending: VecDeque::new(),
        }
    }

    /// Adds a wire that is at `level`.
    pub fn connect(&mut self, pin: u8, level: bool) {
        self.count_low_wires(pin, i16::from(!level));
    }

    pub fn levels(&self) -> Levels {
        self.levels
    }

    /// Edges from different wires may come in any order.
    #[inline]
    pub fn push(&mut self, pin: u8, edge: Edge) {
        if self
            .pending
            .back()
            .is_none_or(|last| last.0.time <= edge.time)
        {
            self.pending.push_back((edge, pin));
        } else {
            self.pending.insert(
                self.pending
                    .partition_point(|other| other.0.time <= edge.time),
                (edge, pin),
            );
        }
    }

    #[inline]
    pub fn next_edge(&self) -> Time {
        self.pending
            .front()
            .map_or(Time::NEVER, |first| first.0.time)
    }

    /// Lets every edge up to and at `now` arrive.
    #[inline]
    pub fn arrive(&mut self, now: Time) -> Levels {
        while let Some((edge, pin)) = self.pending.pop_front_if(|first| first.0.time <= now) {
            self.count_low_wires(pin, if edge.level { -1 } else { 1 });
        }
        self.levels
    }

    fn count_low_wires(&mut self, pin: u8, change: i16) {
        let count = &mut self.low_wires[usize::from(pin) % Levels::BITS as usize];
        *count = count.saturating_add_signed(change);
        self.levels = self.levels & !(1 << pin) | Levels::from(*count == 0) << pin;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shared_pin_is_low_while_any_wire_is_whatever_order_the_edges_were_sent_in() {
        let mut inputs = Inputs::new(0b100);
        inputs.connect(0, true);
        inputs.connect(0, true);
        for (time, level) in [(20, false), (40, true), (10, false), (30, true)] {
            inputs.push(
                0,
                Edge {
                    time: Time(time),
                    level,
                },
            );
        }
        assert_eq!(inputs.next_edge(), Time(10));
        assert_eq!(
            [5, 10, 20, 30, 40].map(|time| inputs.arrive(Time(time))),
            [0b101, 0b100, 0b100, 0b100, 0b101]
        );
    }
}
