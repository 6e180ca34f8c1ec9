//! The steps that can be undone and redone.

use crate::designer::selection::Selection;
use crate::scene::design::Design;
use std::collections::VecDeque;

const MOST_STEPS: usize = 1000;

/// What undoing restores.
pub struct State {
    pub design: Design,
    pub selection: Selection,
}

/// Earlier and later states of an editor.
///
/// A gesture, such as a drag, makes many changes but is undone as one step.
#[derive(Default)]
pub struct History {
    past: VecDeque<State>,
    future: Vec<State>,
    /// Whether the gesture in progress already has its step.
    has_step: bool,
}

impl History {
    /// Remembers the state before a change, unless its gesture has done so already.
    pub fn record(&mut self, before: State) {
        if self.has_step {
            return;
        }
        self.has_step = true;
        if self.past.len() == MOST_STEPS {
            self.past.pop_front();
        }
        self.past.push_back(before);
        self.future.clear();
    }

    pub fn end_gesture(&mut self) {
        self.has_step = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Exchanges the present state for the one before it, if there is one.
    pub fn undo(&mut self, present: State) -> Option<State> {
        self.end_gesture();
        let earlier = self.past.pop_back()?;
        self.future.push(present);
        Some(earlier)
    }

    /// Exchanges the present state for the one that was last undone, if there is one.
    pub fn redo(&mut self, present: State) -> Option<State> {
        self.end_gesture();
        let later = self.future.pop()?;
        self.past.push_back(present);
        Some(later)
    }
}
