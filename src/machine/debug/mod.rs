//! Looking into a machine, which never changes it, and the edits that a debugger may ask for.

mod calls;
mod expression;
mod hooks;
mod inspector;
mod profile;
mod symbols;

pub use calls::{Calls, Frame};
pub use expression::Expression;
pub use hooks::{Access, Goal, HookMode, Hooks, Moment, Trap};
pub use inspector::Inspector;
pub use profile::Profile;
pub use symbols::{Place, SourceFile, Symbol, SymbolRole, Symbols};

use super::bus::{AddressMap, Memory, Target};
use super::processor::{Board, Processor};
use super::wiring::Socket;
use super::{Machine, unknown};
use crate::chips::r65c02::{Instruction, Registers};
use crate::signal::Warning;
use crate::time::{Clock, Time};
use bevy_ecs::prelude::*;

/// On a processor, the symbols of every memory on its bus.
#[derive(Component, Default)]
pub struct Labelled(pub Symbols);

/// A change that waits for the first instruction to start at or after its time.
#[derive(Clone, Debug)]
pub enum Edit {
    Memory(u16, Vec<u8>),
    Registers(Registers),
}

/// One processor, and what it can address.
#[derive(Clone, Copy)]
pub struct Cpu<'a> {
    pub name: &'a str,
    world: &'a World,
    entity: Entity,
}

impl<'a> Cpu<'a> {
    fn get<C: Component>(self) -> &'a C {
        self.world
            .get(self.entity)
            .expect("a processor has all of its components")
    }

    pub fn registers(self) -> Registers {
        self.get::<Processor>().cpu.registers()
    }

    pub fn clock(self) -> Clock {
        self.get::<Processor>().state.clock
    }

    pub fn cycles(self) -> u64 {
        self.get::<Processor>().state.cycles
    }

    /// When its next cycle starts.
    pub fn time(self) -> Time {
        self.clock().time_of(self.cycles())
    }

    pub fn is_between_instructions(self) -> bool {
        self.get::<Processor>().cpu.is_between_instructions()
    }

    /// The interrupt that it is about to take.
    pub fn interrupt(self) -> Option<&'static str> {
        self.get::<Processor>().cpu.interrupt()
    }

    pub fn calls(self) -> &'a Calls {
        &self.get::<Processor>().state.calls
    }

    pub fn hooks(self) -> &'a Hooks {
        self.get()
    }

    pub fn symbols(self) -> &'a Symbols {
        &self.get::<Labelled>().0
    }

    /// What a read would give, with none of its effects. `None` if nothing answers.
    pub fn peek(self, address: u16) -> Option<u8> {
        Some(match self.get::<AddressMap>().find(address, false)? {
            (Target::Io { entity, peek, .. }, register) => {
                peek(self.world.entity(entity), self.time(), register as u8)
            }
            (Target::Ram { start } | Target::Rom { start }, offset) => {
                self.world.resource::<Memory>().bytes()[start + offset]
            }
        })
    }

    pub fn is_memory(self, address: u16) -> bool {
        self.get::<AddressMap>().byte_index(address).is_some()
    }

    pub fn disassemble(self, pc: u16) -> Instruction {
        let bytes = [0, 1, 2].map(|offset| self.peek(pc.wrapping_add(offset)).unwrap_or(0xFF));
        Instruction::decode(pc, bytes, |address| self.symbols().label(address))
    }
}

impl Machine {
    pub fn cpus(&self) -> impl Iterator<Item = Cpu<'_>> {
        let cpus = self
            .parts
            .iter()
            .filter(|part| self.world.get::<Processor>(part.1).is_some());
        cpus.map(|(name, entity)| Cpu {
            name,
            world: &self.world,
            entity: *entity,
        })
    }

    /// With no name, the scene's first.
    pub fn cpu(&self, name: Option<&str>) -> Result<Cpu<'_>, String> {
        self.cpus()
            .find(|cpu| name.is_none_or(|name| name == cpu.name))
            .ok_or_else(|| match name {
                Some(name) => unknown("processor", name, self.cpus().map(|cpu| cpu.name)),
                None => "the scene has no processor".into(),
            })
    }

    /// The processor on a part's board.
    pub fn cpu_of(&self, part: &str) -> Option<Cpu<'_>> {
        let socket = self
            .world
            .get::<Socket>(self.parts.iter().find(|known| known.0 == part)?.1)?;
        self.cpus()
            .find(|cpu| cpu.get::<Board>().sockets.contains(socket))
    }

    /// The line of source that a warning is laid to.
    pub fn source_of(&self, part: &str, warning: &Warning) -> Option<(&SourceFile, usize)> {
        let symbols = self.cpu_of(part)?.symbols();
        symbols
            .place(warning.pc?)
            .map(|place| (&symbols.files[place.file], place.line))
    }

    /// A warning in one line, starting with the source that did it.
    pub fn describe(&self, part: &str, warning: &Warning) -> String {
        match self.source_of(part, warning) {
            Some((file, line)) => format!("{}:{line}: {part}: {warning}", file.path.display()),
            None => format!("{part}: {warning}"),
        }
    }

    /// Gives the symbols of a memory to the processor on its board.
    pub fn add_symbols(&mut self, memory: &str, symbols: Symbols) {
        if let Some(mut labelled) = self
            .cpu_of(memory)
            .map(|cpu| cpu.entity)
            .and_then(|cpu| self.world.get_mut::<Labelled>(cpu))
        {
            labelled.0.merge(symbols);
        }
    }

    pub fn use_hooks(&mut self, mut action: impl FnMut(&str, &Symbols, &mut Hooks)) {
        for (name, labelled, mut hooks) in self
            .world
            .query::<(&Name, &Labelled, &mut Hooks)>()
            .iter_mut(&mut self.world)
        {
            action(name, &labelled.0, &mut hooks);
        }
    }

    pub fn set_hook_mode(&mut self, mode: HookMode) {
        self.world.insert_resource(mode);
    }

    pub fn edit(&mut self, cpu: Option<&str>, time: Time, edit: Edit) -> Result<(), String> {
        let entity = self.cpu(cpu)?.entity;
        self.world
            .get_mut::<Processor>(entity)
            .into_iter()
            .for_each(|mut cpu| cpu.state.edits.push((time, edit.clone())));
        Ok(())
    }
}
