//! The `Scanline` schedule and its phases.

use bevy_ecs::prelude::*;
use bevy_ecs::schedule::{ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor};

/// The machine's only schedule. One run of it is one NTSC line, which lasts 63.6 µs.
///
/// `Commands` that a system gives take effect when the line has ended.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scanline;

/// The steps of a line, in order. Each part runs through the whole line in one of them.
///
/// An edge that is sent to a part of a later phase arrives at its exact time. An edge that is sent
/// to a part of an earlier phase is handled in the next line, and may be up to a line late.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Parts that give the firmware its input: remotes, terminals, cameras, decks and oscillators.
    Input,
    /// The video chain as far as the deflection, whose sync pins the firmware can see.
    Sync,
    /// Processors, and the chips on their buses, which are kept in step with them to the cycle.
    Cpu,
    /// Serial cables, which deliver their edges in the next line.
    Serial,
    /// Parts that the firmware drives through pins, such as on-screen displays.
    Devices,
    /// The video chain as far as the tubes, if anything will look at them.
    Picture,
    /// The video chain as far as the speakers, if anything will listen to them.
    Sound,
}

/// The processors run first in [`Phase::Cpu`]. The chips on their buses then finish the line.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct ProcessorSystems;

/// The schedule, with its phases in order and no systems.
pub fn new_schedule() -> Schedule {
    let mut schedule = Schedule::new(Scanline);
    // Handing a line's systems to other threads takes about as long as the real line does.
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.set_build_settings(ScheduleBuildSettings {
        auto_insert_apply_deferred: false,
        ..ScheduleBuildSettings::default()
    });
    // `Machine::run_line` applies the commands itself, once time has moved on.
    schedule.set_apply_final_deferred(false);
    let phases = (
        Phase::Input,
        Phase::Sync,
        Phase::Cpu,
        Phase::Serial,
        Phase::Devices,
        Phase::Picture,
        Phase::Sound,
    );
    schedule.configure_sets(phases.chain());
    schedule.configure_sets(ProcessorSystems.in_set(Phase::Cpu));
    schedule
}
