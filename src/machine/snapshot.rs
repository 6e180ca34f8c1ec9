//! Snapshots. All simulated state is in cloneable components and resources, so a snapshot is a copy of them.

use super::bus::Memory;
use super::chain::Chain;
use super::logic::Logic;
use super::schedule::Now;
use super::wiring::Wiring;
use super::{Chip, Machine};
use bevy_ecs::prelude::*;

/// Puts one part's state back.
type Restore = Box<dyn Fn(&mut World) + Send + Sync>;

/// Copies the component that holds a part's state.
#[derive(Component)]
pub(super) struct Saver(fn(EntityRef) -> Restore);

impl Saver {
    pub fn of_chip<T: Logic>() -> Self {
        Self(|part| {
            let (entity, saved) = (part.id(), part.get::<Chip<T>>().map(|chip| chip.0.saved()));
            Box::new(move |world| {
                if let (Some(saved), Some(mut chip)) = (&saved, world.get_mut::<Chip<T>>(entity)) {
                    chip.0.restore(saved);
                }
            })
        })
    }

    pub fn of<C: Component + Clone>() -> Self {
        Self(|part| {
            let (entity, state) = (part.id(), part.get::<C>().cloned());
            Box::new(move |world| {
                if let Some(state) = &state {
                    world.entity_mut(entity).insert(state.clone());
                }
            })
        })
    }
}

/// A machine's whole state between two lines.
pub struct Snapshot {
    resources: (Now, Memory, Wiring),
    parts: Vec<Restore>,
}

impl Snapshot {
    pub fn time(&self) -> crate::time::Time {
        self.resources.0.0.start()
    }
}

impl Machine {
    pub fn snapshot(&self) -> Snapshot {
        let world = &self.world;
        let parts = self.parts.iter().map(|part| world.entity(part.1));
        Snapshot {
            resources: (
                world.resource::<Now>().clone(),
                world.resource::<Memory>().clone(),
                world.resource::<Wiring>().clone(),
            ),
            parts: parts
                .filter_map(|part| Some(part.get::<Saver>()?.0(part)))
                .collect(),
        }
    }

    /// The snapshot must be this machine's own.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        let (now, memory, wiring) = snapshot.resources.clone();
        self.world.insert_resource(now);
        self.world.insert_resource(memory);
        self.world.insert_resource(wiring);
        self.world.resource_mut::<Chain>().forget();
        self.use_hooks(|_, _, hooks| hooks.skip());
        snapshot
            .parts
            .iter()
            .for_each(|restore| restore(&mut self.world));
    }
}
