//! Puts a machine together: parts first, then the links between them.

mod boards;
mod cables;
mod links;
mod part;

pub use cables::CableOptions;
pub use part::Part;

use super::bus::Memory;
use super::chain::{Chain, Demand, Ports};
use super::loan::Parts;
use super::logic::{Clocked, Roster};
use super::schedule::{self, Now};
use super::serial::Cables;
use super::wiring::{PinNames, Socket, Wiring};
use super::{Machine, unknown};
use crate::chips::upd6144::Font;
use crate::devices::deck::Tape;
use crate::error::{self, Error};
use crate::video::ntsc::Recording;
use crate::video::sources::Programme;
use bevy_ecs::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// A kind of part, as a scene describes it.
pub trait Plugin {
    /// Checks the description, and gives the part its components.
    fn build(self, part: &mut Part, files: &mut dyn Files) -> Result<(), Fault>;
}

/// Reads the files that a part names.
pub trait Files {
    /// The whole contents of a memory.
    fn image(&mut self, contents: Contents<String>, slot: &Slot) -> error::Result<Vec<u8>>;
    fn font(&mut self, path: &str) -> error::Result<Arc<Font>>;
    /// A picture, an image sequence or a video.
    fn footage(&mut self, path: &str) -> error::Result<Programme>;
    /// Raw composite video.
    fn recording(&mut self, path: &str) -> error::Result<Arc<dyn Recording>>;
    /// With no path, a temporary one. `length` is in fields, and is for a tape that is new.
    fn tape(
        &mut self,
        path: Option<&str>,
        length: u32,
        overwrite: bool,
    ) -> error::Result<Arc<dyn Tape>>;
}

/// The files that fill a memory: an image, or sources with their include folders and linker configuration.
#[derive(Default)]
pub struct Contents<P> {
    pub image: Option<P>,
    pub sources: Vec<P>,
    pub include: Vec<P>,
    pub config: Option<P>,
    pub symbols: Option<P>,
}

/// A memory that an image must fit.
pub struct Slot {
    pub addresses: Range<u32>,
    /// For the bytes that the image leaves out.
    pub fill: u8,
    /// Whether it is a ROM whose last bytes are the processor's vectors.
    pub holds_vectors: bool,
}

/// What is wrong with a part's description.
#[derive(Debug)]
pub struct Fault {
    pub field: &'static str,
    pub cause: String,
}

impl Fault {
    pub fn new(field: &'static str, cause: impl ToString) -> Self {
        Self {
            field,
            cause: cause.to_string(),
        }
    }

    /// For a file that a field names.
    pub fn reading(field: &'static str) -> impl Fn(Error) -> Self {
        move |error| Self::new(field, error)
    }
}

pub struct Builder {
    pub(super) world: World,
    wiring: Wiring,
    memory: Memory,
    pub(super) parts: Vec<(String, Entity)>,
    /// The names of each board's parts. With none, all the parts are on one.
    boards: Vec<Vec<String>>,
    cables: Cables,
}

impl Builder {
    pub fn new(boards: Vec<Vec<String>>) -> Self {
        let (wiring, memory, parts, cables) = Default::default();
        Self {
            world: World::new(),
            wiring,
            memory,
            parts,
            boards,
            cables,
        }
    }

    /// A part that takes its clock from a processor must come after it.
    pub fn add(
        &mut self,
        name: &str,
        plugin: impl Plugin,
        files: &mut dyn Files,
    ) -> Result<(), Fault> {
        if name.is_empty() || name.contains(['.', '!', '=']) {
            return Err(Fault::new(
                "",
                "a part needs a name, with no `.`, `!` or `=` in it",
            ));
        }
        if self.entity(name).is_ok() {
            return Err(Fault::new("", "another part has the same name"));
        }
        let (entity, socket) = self.spawn(name);
        plugin.build(&mut Part::new(self, entity, socket), files)
    }

    /// Checks the whole and switches it on. An error comes with the name of the part at fault.
    pub fn finish(mut self) -> Result<Machine, (String, Fault)> {
        for (name, entity) in self.parts.clone() {
            self.check_inputs(entity)
                .and_then(|()| self.place_on_bus(entity))
                .map_err(|fault| (name, fault))?;
        }
        let has_pins = |pins: &PinNames| !pins.inputs.is_empty() || !pins.outputs.is_empty();
        let with_pins = self
            .all::<Clocked>()
            .filter(|part| self.world.get(part.0).is_some_and(has_pins));
        let roster = Roster::new(
            with_pins.map(|part| *part.1),
            self.all().map(|(entity, &socket)| (entity, socket)),
        );
        self.finish_boards(&roster);
        let stages: Vec<_> = self
            .all::<Ports>()
            .map(|(entity, ports)| (entity, self.socket(entity), ports))
            .collect();
        let chain = Chain::new(&stages);

        let Self {
            mut world,
            mut wiring,
            memory,
            parts,
            cables,
            ..
        } = self;
        for part in roster.all() {
            let parts =
                &mut Parts::new([(part.socket, world.entity_mut(part.entity).into())].into_iter());
            (part.power_on)(parts, &mut wiring, part.socket);
        }
        // Taking up their first levels was no change.
        wiring.end_line();
        world.insert_resource(roster);
        world.insert_resource(chain);
        world.insert_resource(cables);
        world.insert_resource(wiring);
        world.insert_resource(memory);
        world.init_resource::<Now>();
        world.init_resource::<Demand>();
        world.init_resource::<super::debug::HookMode>();
        world.insert_resource(schedule::Goal::Lines(crate::time::Time::ZERO));
        Ok(Machine {
            world,
            schedule: schedule::scanline(),
            parts,
            allowed: Vec::new(),
        })
    }

    fn spawn(&mut self, name: &str) -> (Entity, Socket) {
        let entity = self
            .world
            .spawn((Name::new(name.to_owned()), PinNames::default()))
            .id();
        let socket = self.wiring.add_socket();
        self.world.entity_mut(entity).insert(socket);
        self.parts.push((name.into(), entity));
        (entity, socket)
    }

    fn check_inputs(&self, entity: Entity) -> Result<(), Fault> {
        let is_watched = self
            .all::<Ports>()
            .any(|other| other.1.links.contains(&Some(entity)));
        for pin in self
            .world
            .get::<part::NeedsWires>(entity)
            .filter(|_| is_watched)
            .map_or(&[][..], |needs| needs.0)
        {
            if !self
                .wiring
                .wires()
                .any(|wire| Ok(wire.to) == self.pin(entity, pin, links::Direction::Input))
            {
                return Err(Fault::new(
                    "",
                    format!("nothing in `wires` goes to its `{pin}`, so it would draw nothing"),
                ));
            }
        }
        let mut inputs = self
            .world
            .get::<Ports>(entity)
            .into_iter()
            .flat_map(|ports| ports.inputs.iter().zip(&ports.links));
        match inputs.find(|(port, link)| !port.optional && link.is_none()) {
            Some((port, _)) => Err(Fault::new(
                "",
                format!(
                    "nothing in `video` feeds its `{}` input, which takes {}",
                    port.name, port.kind
                ),
            )),
            None => Ok(()),
        }
    }

    pub(super) fn has<C: Component>(&self, name: &str) -> bool {
        self.entity(name)
            .is_ok_and(|entity| self.world.get::<C>(entity).is_some())
    }

    /// The parts that have a component, in the scene's order.
    fn all<C: Component>(&self) -> impl Iterator<Item = (Entity, &C)> {
        self.parts
            .iter()
            .filter_map(|&(_, entity)| Some((entity, self.world.get(entity)?)))
    }

    fn entity(&self, name: &str) -> Result<Entity, String> {
        let found = self
            .parts
            .iter()
            .find(|part| part.0 == name)
            .map(|part| part.1);
        found.ok_or_else(|| unknown("part", name, self.parts.iter().map(|part| part.0.as_str())))
    }

    fn name(&self, entity: Entity) -> &str {
        self.world.get::<Name>(entity).map_or("", Name::as_str)
    }

    fn socket(&self, entity: Entity) -> Socket {
        *self.world.get(entity).expect("every part has a socket")
    }
}
