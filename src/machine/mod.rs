//! The ECS world that a scene becomes, and the schedule that runs it a line at a time.
//!
//! Each part is an entity, with its state in a [`Chip`] component. It joins the rest in up to three ways: pins
//! ([`logic`]), registers on a bus ([`bus`]) and video ports ([`chain`]).

mod build;
mod bus;
mod chain;
pub mod debug;
pub mod definitions;
mod loan;
mod logic;
pub mod parts;
mod probe;
mod processor;
mod schedule;
mod serial;
mod snapshot;
mod tap;
mod wiring;

pub use build::{Builder, CableOptions, Contents, Fault, Files, Part, Plugin, Slot};
pub use chain::Demand;
pub use probe::{Probe, Protocol, SerialLine};
pub use serial::CableFault;
pub use snapshot::Snapshot;
pub use tap::Tapped;

use crate::error::unknown;
use crate::signal::{Code, Warning};
use crate::time::Time;
use crate::video::ntsc::Line;
use bevy_ecs::prelude::*;
use logic::Logic;
use schedule::{Goal, Now};
use serde_json::{Map, Value};
use wiring::{Socket, Wiring};

/// Pictures and sound are made for this long before they are read: two fields to weave, two for a frame store on
/// the way, and two more because neither need start on a field's first line.
const WARM_UP: Time = Time(6 * Time::FIELD.0);

/// All the simulated state of one part.
#[derive(Component, Clone)]
struct Chip<T: Send + Sync + 'static>(T);

/// Gives a part's entry in the JSON report.
#[derive(Component)]
struct Reporter(fn(EntityRef) -> Value);

/// A running scene.
pub struct Machine {
    world: World,
    schedule: Schedule,
    /// In the scene's order.
    parts: Vec<(String, Entity)>,
    /// Warnings that are not reported: a code, for one part or for all.
    pub allowed: Vec<(Option<String>, Code)>,
}

impl Machine {
    pub fn line(&self) -> Line {
        self.world.resource::<Now>().0
    }

    pub fn now(&self) -> Time {
        self.line().start()
    }

    /// Chooses what is made beyond what the firmware can see.
    pub fn set_demand(&mut self, demand: Demand) {
        self.world.insert_resource(demand);
    }

    fn run(&mut self, goal: Goal) {
        *self.world.resource_mut() = goal;
        self.schedule.run(&mut self.world);
    }

    pub fn run_line(&mut self) {
        self.run(Goal::Lines(self.line().end()));
    }

    /// Runs the start of a line. The machine can then only be looked at, until a snapshot is restored.
    pub fn run_line_until(&mut self, halt: Time) {
        self.run(Goal::Halt(halt));
    }

    pub fn part_names(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(|part| part.0.as_str())
    }

    /// Runs whole lines until `end` has been reached.
    pub fn run_until(&mut self, end: Time) {
        self.run(Goal::Lines(end));
    }

    /// When pictures must start to be made, for one to be read at `time`.
    pub fn warm_up_for(time: Time) -> Time {
        time.since(WARM_UP)
    }

    /// Every warning so far, with the name of the part that raised it.
    pub fn warnings(&self) -> impl Iterator<Item = (&str, &Warning)> {
        let wiring = self.world.resource::<Wiring>();
        let is_allowed = |name: &str, code| {
            self.allowed.iter().any(|allowed| {
                allowed.1 == code && allowed.0.as_ref().is_none_or(|part| part == name)
            })
        };
        let all = self.parts.iter().flat_map(move |(name, entity)| {
            let socket = self.world.get::<Socket>(*entity).into_iter();
            socket
                .flat_map(|&socket| wiring[socket].warnings.iter())
                .map(move |warning| (name.as_str(), warning))
        });
        all.filter(move |(name, warning)| !is_allowed(name, warning.code))
    }

    /// The state of each part that has something to report.
    pub fn report(&self) -> Map<String, Value> {
        let entries = self.parts.iter().filter_map(|(name, entity)| {
            let part = self.world.entity(*entity);
            Some((name.clone(), part.get::<Reporter>()?.0(part)))
        });
        entries.collect()
    }

    fn chips<T: Send + Sync + 'static>(&self) -> impl Iterator<Item = (&str, Entity, &T)> {
        let chip = |entity| self.world.get::<Chip<T>>(entity);
        self.parts
            .iter()
            .filter_map(move |(name, entity)| Some((name.as_str(), *entity, &chip(*entity)?.0)))
    }

    /// The part of one kind that has `name`, or with no name the first. `kind` is for the error.
    fn find<T: Send + Sync + 'static>(
        &self,
        kind: &str,
        name: Option<&str>,
    ) -> Result<(Entity, &T), String> {
        let found = self
            .chips()
            .find(|chip| name.is_none_or(|name| name == chip.0));
        found
            .map(|(_, entity, chip)| (entity, chip))
            .ok_or_else(|| match name {
                Some(name) => unknown(kind, name, self.chips::<T>().map(|chip| chip.0)),
                None => format!("the scene has no {kind}"),
            })
    }

    /// Acts on a part from outside, between two lines.
    fn act<T: Logic>(&mut self, entity: Entity, action: impl FnOnce(&mut T)) {
        let now = self.now();
        self.world.resource_scope(|world, mut wiring: Mut<Wiring>| {
            if let Some(&socket) = world.get::<Socket>(entity)
                && let Some(mut chip) = world.get_mut::<Chip<T>>(entity)
            {
                logic::touch(&mut chip.0, &mut wiring, socket, now, |chip, _| {
                    action(chip)
                });
            }
        });
    }
}

#[cfg(test)]
mod tests;
