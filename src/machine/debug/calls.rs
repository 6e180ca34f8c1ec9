//! Follows calls and interrupts from what they do to the stack pointer. It is always on, so it must cost little.

use crate::time::{Clock, Time};

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The `JSR`, or the instruction that an interrupt came before.
    pub from: u16,
    pub routine: u16,
    pub is_interrupt: bool,
    /// The first cycle of the routine.
    pub cycle: u64,
    /// S before the call. The frame ends when S is back there, by whatever means.
    s: u8,
}

/// Outermost first. S falls from each frame to the next, so there are at most 128.
#[derive(Clone, Default)]
pub struct Calls {
    pub frames: Vec<Frame>,
    /// Those that were entered in this line.
    pub interrupts: Vec<(Time, u16)>,
}

impl Calls {
    /// Call when an instruction has changed S, with PC and S before it and after.
    #[inline(never)]
    pub fn follow(
        &mut self,
        (from, s): (u16, u8),
        (pc, new_s): (u16, u8),
        cycle: u64,
        clock: &Clock,
    ) {
        while self.frames.last().is_some_and(|frame| frame.s <= new_s) {
            self.frames.pop();
        }
        // `TXS` may also take two or three from S, but it does not jump.
        if let Some(pushed @ (2 | 3)) = s.checked_sub(new_s).filter(|_| pc != from.wrapping_add(1))
        {
            self.frames.push(Frame {
                from,
                routine: pc,
                is_interrupt: pushed == 3,
                cycle,
                s,
            });
            if pushed == 3 {
                self.interrupts.push((clock.time_of(cycle), pc));
            }
        }
    }
}
