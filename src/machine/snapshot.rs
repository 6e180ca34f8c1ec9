//! Snapshots. All simulated state is in components and resources that can be cloned, so a snapshot
//! is a copy of them.

use super::address::Memory;
use super::bus::Bus;
use super::chain::Chain;
use super::chip::{Chip, Logic};
use super::debug::Hooks;
use super::layout::{self, Layout, PartList};
use crate::time::Time;
use bevy_ecs::prelude::*;
use std::sync::Arc;

/// A copy of one component, which can put itself back.
type Saved = Box<dyn Fn(&mut World) + Send + Sync>;

/// Lists the components of a part that go into snapshots.
#[derive(Component, Default)]
pub struct Savers(Vec<fn(EntityRef) -> Option<Saved>>);

impl Savers {
    pub fn add_chip<T: Logic>(&mut self) {
        self.0.push(save_chip::<T>);
    }

    pub fn add_component<C: Component + Clone>(&mut self) {
        self.0.push(save_component::<C>);
    }
}

fn save_chip<T: Logic>(part: EntityRef) -> Option<Saved> {
    let entity = part.id();
    let saved = part.get::<Chip<T>>()?.save();
    Some(Box::new(move |world| {
        if let Some(mut chip) = world.get_mut::<Chip<T>>(entity) {
            chip.0.restore(&saved);
        }
    }))
}

fn save_component<C: Component + Clone>(part: EntityRef) -> Option<Saved> {
    let entity = part.id();
    let saved = part.get::<C>()?.clone();
    Some(Box::new(move |world| {
        if let Ok(mut part) = world.get_entity_mut(entity) {
            part.insert(saved.clone());
        }
    }))
}

/// A machine's whole state between two lines.
pub struct Snapshot {
    bus: Bus,
    memory: Memory,
    layout: Arc<Layout>,
    components: Vec<Saved>,
}

impl Snapshot {
    pub(super) fn of(world: &World) -> Self {
        let mut components = Vec::new();
        for &entity in &world.resource::<PartList>().0 {
            let part = world.entity(entity);
            if let Some(Savers(savers)) = part.get() {
                components.extend(savers.iter().filter_map(|save| save(part)));
            }
        }
        Self {
            bus: world.resource::<Bus>().clone(),
            memory: world.resource::<Memory>().clone(),
            layout: layout::current(world),
            components,
        }
    }

    pub fn time(&self) -> Time {
        self.bus.now()
    }

    pub(super) fn restore(&self, world: &mut World) {
        world.resource_mut::<Bus>().clone_from(&self.bus);
        world.resource_mut::<Memory>().clone_from(&self.memory);
        for put_back in &self.components {
            put_back(world);
        }
        layout::restore(world, &self.layout);

        world.resource_mut::<Chain>().clear_outputs();
        for mut hooks in world.query::<&mut Hooks>().iter_mut(world) {
            hooks.forget_position();
        }
    }
}
