//! The `Scanline` schedule, which takes the machine through one NTSC line after another.

use super::bus::Memory;
use super::chain::{Chain, Demand};
use super::debug::HookMode;
use super::loan::Parts;
use super::logic::Roster;
use super::processor::{self, Lockstep, Processors};
use super::serial::{self, Cables};
use super::wiring::{Socket, Wiring};
use crate::time::Time;
use crate::video::ntsc::Line;
use bevy_ecs::prelude::*;
use bevy_ecs::resource::IsResource;
use bevy_ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Scanline;

/// The steps of a line, in order. Each part runs through the whole line in one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Appliances, terminals and oscillators.
    Input,
    /// The video chain as far as the deflection, whose pins the firmware can see.
    Sync,
    /// Processors, and the parts on their buses.
    Cpu,
    /// Cables, which deliver in the next line.
    Serial,
    /// The parts that the firmware drives through pins.
    Devices,
    Picture,
    Sound,
}

impl Phase {
    pub const COUNT: usize = Self::Sound as usize + 1;
}

/// The line being run or, between lines, the next.
#[derive(Resource, Clone, Default)]
pub struct Now(pub Line);

/// How far the schedule runs.
#[derive(Resource, Clone, Copy)]
pub enum Goal {
    /// Whole lines, until this time has been reached.
    Lines(Time),
    /// The start of one line, for a debugger. What cannot be run in part is left out.
    Halt(Time),
}

/// Every part but the processors.
type IsPart = (
    With<Socket>,
    Without<processor::Processor>,
    Without<IsResource>,
);

pub fn scanline() -> Schedule {
    let mut schedule = Schedule::new(Scanline);
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.add_systems(run);
    schedule
}

/// The phases are one system, since a line is so little work that fetching each one's parameters would be a quarter of it.
fn run(
    (mut now, goal, demand, mode): (ResMut<Now>, Res<Goal>, Res<Demand>, Res<HookMode>),
    (roster, cables, lockstep): (Res<Roster>, Res<Cables>, Res<Lockstep>),
    (chain, memory, wiring): (ResMut<Chain>, ResMut<Memory>, ResMut<Wiring>),
    mut processors: Processors,
    mut parts: Query<EntityMut, IsPart>,
) {
    let (chain, memory, wiring) = (chain.into_inner(), memory.into_inner(), wiring.into_inner());
    let parts = &mut Parts::new(
        parts
            .iter_mut()
            .filter_map(|part| Some((roster.socket_of(part.id())?, part))),
    );
    let (until, halt) = match *goal {
        Goal::Lines(until) => (until, None),
        Goal::Halt(halt) => (Time::NEVER, Some(halt)),
    };
    while now.0.start() < until {
        let (line, end) = (now.0, now.0.end().min(halt.unwrap_or(Time::NEVER)));
        roster.run(Phase::Input, parts, wiring, end);
        chain.run(Phase::Sync, line, *demand, parts, wiring);
        processor::run(
            (end, lockstep.0, *mode),
            &mut processors,
            parts,
            memory,
            wiring,
        );
        roster.run(Phase::Cpu, parts, wiring, end);
        if halt.is_some() {
            roster.run(Phase::Devices, parts, wiring, end);
            return processor::blame(&processors, parts, wiring);
        }
        serial::run(end, &cables, parts, wiring);
        roster.run(Phase::Devices, parts, wiring, end);
        chain.run(Phase::Picture, line, *demand, parts, wiring);
        chain.run(Phase::Sound, line, *demand, parts, wiring);
        processor::blame(&processors, parts, wiring);
        wiring.end_line();
        now.0.0 += 1;
    }
}
