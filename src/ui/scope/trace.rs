//! What the scope has seen on one pin.

use crate::devices::analyser::Word;
use crate::signal::Edge;
use crate::time::Time;
use std::collections::VecDeque;

/// A pin that changes more often than this in the time that is kept loses its oldest edges.
const MOST_EDGES: usize = 200_000;

/// One pin's recent past, oldest first.
#[derive(Clone, Default)]
pub struct Trace {
    /// The level before the first edge.
    pub initial: bool,
    pub edges: VecDeque<Edge>,
    pub words: VecDeque<Word>,
}

impl Trace {
    pub fn forget_before(&mut self, time: Time) {
        let too_old = self.edges.partition_point(|edge| edge.time < time);
        let too_many = self.edges.len().saturating_sub(MOST_EDGES);
        let forgotten = too_old.max(too_many);
        self.initial = self.level_before(forgotten);
        self.edges.drain(..forgotten);

        let old_words = self.words.partition_point(|word| word.end < time);
        self.words.drain(..old_words);
    }

    /// The level just before the edge with this index.
    pub fn level_before(&self, index: usize) -> bool {
        match index.checked_sub(1) {
            Some(previous) => self.edges[previous].level,
            None => self.initial,
        }
    }
}
