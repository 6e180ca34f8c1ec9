//! What a debugger has asked of one processor. It is no part of the machine's state, and never stops it: it notes the
//! first hit, and the debugger goes back there.

use super::expression::{Expression, Scope};
use super::{Frame, Profile};
use crate::chips::r65c02::Registers;
use crate::time::Time;
use bevy_ecs::prelude::*;
use std::collections::{HashSet, VecDeque};
use std::ops::RangeInclusive;

const TRACE_LENGTH: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Execute,
    Read,
    Write,
}

pub struct Trap {
    /// The debugger's own number for it.
    pub number: usize,
    pub addresses: RangeInclusive<u16>,
    pub access: Access,
    pub condition: Option<Expression>,
}

/// Where a step ends.
#[derive(Clone)]
pub struct Goal {
    pub most_frames: usize,
    /// With none, anywhere.
    pub addresses: Option<HashSet<u16>>,
}

/// An instruction, or an interrupt sequence, that is about to start.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub time: Time,
    pub cycle: u64,
    pub registers: Registers,
    pub interrupt: Option<&'static str>,
}

#[derive(Component, Default)]
pub struct Hooks {
    pub traps: Vec<Trap>,
    pub goal: Option<Goal>,
    pub profile: Option<Profile>,
    /// Instructions that start up to this time hit nothing.
    pub deaf_until: Time,
    /// When the instruction started, and the trap's number unless it was the goal.
    pub hit: Option<(Time, Option<usize>)>,
    /// Oldest first.
    pub trace: VecDeque<Moment>,
    current: Option<Moment>,
}

#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
pub enum HookMode {
    /// Traps, the goal and the profile.
    #[default]
    Live,
    /// For time that is only being gone through again.
    Off,
    Tracing,
}

impl Hooks {
    pub fn are_needed(&self, mode: HookMode) -> bool {
        match mode {
            HookMode::Live => {
                !self.traps.is_empty() || self.goal.is_some() || self.profile.is_some()
            }
            mode => mode == HookMode::Tracing,
        }
    }

    pub fn before(
        &mut self,
        mode: HookMode,
        moment: Moment,
        frames: &[Frame],
        memory: &dyn Fn(u16) -> u8,
    ) {
        self.current =
            Some(moment).filter(|moment| mode == HookMode::Live && moment.time > self.deaf_until);
        if mode == HookMode::Tracing {
            self.trace
                .drain(..(self.trace.len() + 1).saturating_sub(TRACE_LENGTH));
            self.trace.push_back(moment);
        }
        if self.current.is_none() {
            return;
        }
        if let Some(profile) = &mut self.profile {
            profile.observe(frames, moment.cycle, moment.time.0 / Time::FIELD.0);
        }
        let pc = moment.registers.pc;
        if moment.interrupt.is_none() {
            self.touch(Access::Execute, pc, 0, memory);
            let is_there = |goal: &Goal| {
                frames.len() <= goal.most_frames
                    && goal.addresses.as_ref().is_none_or(|set| set.contains(&pc))
            };
            if self.goal.as_ref().is_some_and(is_there) {
                self.hit.get_or_insert((moment.time, None));
            }
        }
    }

    pub fn touch(&mut self, access: Access, address: u16, value: u8, memory: &dyn Fn(u16) -> u8) {
        let Some(Moment {
            time, registers, ..
        }) = self.current
        else {
            return;
        };
        let holds = |condition: &Expression| {
            condition.evaluate(&Scope {
                registers,
                value,
                memory,
            }) != 0
        };
        let is_sprung = |trap: &&Trap| {
            trap.access == access
                && trap.addresses.contains(&address)
                && trap.condition.as_ref().is_none_or(holds)
        };
        if let Some(trap) = self.traps.iter().find(is_sprung) {
            self.hit.get_or_insert((time, Some(trap.number)));
        }
    }

    /// Call when the machine has jumped in time.
    pub fn skip(&mut self) {
        (self.current, self.hit) = (None, None);
        self.trace.clear();
        self.profile.iter_mut().for_each(Profile::skip);
    }
}
