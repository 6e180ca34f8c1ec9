//! Where the cycles go.

use super::Frame;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub calls: u64,
    /// In the routine itself, and with the routines that it calls. An interrupt is no part of what it interrupts.
    pub own: u64,
    pub total: u64,
    /// The greatest total in one field.
    pub worst_field: u64,
    /// A field, and the total in it so far.
    latest: (u64, u64),
}

#[derive(Default)]
pub struct Profile {
    /// By the routine's address. `None` is the code that nothing called.
    pub routines: BTreeMap<Option<u16>, Cost>,
    pub cycles: u64,
    /// The stack that the cycles since `since` belong to.
    frames: Vec<Frame>,
    since: Option<u64>,
}

impl Profile {
    /// Call before each instruction.
    pub fn observe(&mut self, frames: &[Frame], cycle: u64, field: u64) {
        let top = |frames: &[Frame]| frames.last().map(|frame| frame.cycle);
        let since = *self.since.get_or_insert(cycle);
        if top(frames) == top(&self.frames) && cycle < since + 128 {
            return;
        }
        let cycles = cycle - since;
        self.cycles += cycles;
        let first = self.frames.iter().rposition(|frame| frame.is_interrupt);
        let running = &self.frames[first.unwrap_or(0)..];
        // A routine that has called itself counts once.
        let distinct = running.iter().enumerate().filter(|(at, frame)| {
            running[..*at]
                .iter()
                .all(|outer| outer.routine != frame.routine)
        });
        for routine in distinct
            .map(|frame| Some(frame.1.routine))
            .chain(first.is_none().then_some(None))
        {
            let cost = self.routines.entry(routine).or_default();
            cost.latest = (
                field,
                cycles
                    + if cost.latest.0 == field {
                        cost.latest.1
                    } else {
                        0
                    },
            );
            (cost.total, cost.worst_field) =
                (cost.total + cycles, cost.worst_field.max(cost.latest.1));
        }
        self.routines
            .entry(running.last().map(|frame| frame.routine))
            .or_default()
            .own += cycles;
        if let Some(frame) = frames.last().filter(|frame| frame.cycle == cycle) {
            self.routines.entry(Some(frame.routine)).or_default().calls += 1;
        }
        self.since = Some(cycle);
        self.frames.clear();
        self.frames.extend(frames);
    }

    /// Call when the machine has jumped in time.
    pub fn skip(&mut self) {
        self.since = None;
    }
}
