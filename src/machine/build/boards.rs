//! Which parts are on which processor's bus.

use super::{Builder, Fault};
use crate::error::unknown;
use crate::machine::bus::{AddressMap, Mapped};
use crate::machine::logic::{Clocked, Roster};
use crate::machine::processor::{BE_PIN, Board, Lockstep, Processor};
use crate::machine::schedule::Phase;
use crate::machine::wiring::{Socket, Wire};
use crate::time::{Clock, Time};
use bevy_ecs::prelude::*;

impl Builder {
    /// Checks one board's list, once its parts have been added.
    pub fn check_board(&self, names: &[String]) -> Result<(), String> {
        let parts = names
            .iter()
            .map(|name| self.entity(name))
            .collect::<Result<Vec<_>, _>>()?;
        match parts
            .iter()
            .filter(|&&part| self.world.get::<Processor>(part).is_some())
            .count()
        {
            1 => Ok(()),
            count => Err(format!(
                "a board has one processor, and this has {count}; to share a part, list it on both boards"
            )),
        }
    }

    pub(super) fn processor_clock(
        &self,
        part: Entity,
        name: Option<&str>,
    ) -> Result<Clock, String> {
        let mut processors = self.all::<Processor>();
        let found = match name {
            Some(name) => processors.find(|cpu| self.name(cpu.0) == name),
            None => processors.find(|cpu| self.is_with(cpu.0, part)),
        };
        found
            .map(|cpu| cpu.1.state.clock)
            .ok_or_else(|| match name {
                Some(name) => unknown(
                    "processor",
                    name,
                    self.all::<Processor>().map(|cpu| self.name(cpu.0)),
                ),
                None => "it runs on its board's clock, but is on no board with a processor".into(),
            })
    }

    /// Checks a part's address against its neighbours', and wires its interrupt.
    pub(super) fn place_on_bus(&mut self, part: Entity) -> Result<(), Fault> {
        let cpus: Vec<_> = self
            .all::<Processor>()
            .map(|cpu| cpu.0)
            .filter(|&cpu| self.is_with(cpu, part))
            .collect();
        let boards = self
            .boards
            .iter()
            .filter(|board| board.iter().any(|name| name == self.name(part)))
            .count();
        if self.world.get::<Processor>(part).is_some() && (cpus != [part] || boards > 1) {
            return Err(Fault::new(
                "",
                "each processor needs a list of its own in `boards`",
            ));
        }
        let Some(mapped) = self.world.get::<Mapped>(part) else {
            return Ok(());
        };
        let cpu = *cpus.first().ok_or_else(|| {
            Fault::new(
                "at",
                "it has an address, but is on no board with a processor",
            )
        })?;
        for (other, theirs) in self.all::<Mapped>().take_while(|other| other.0 != part) {
            if let Some(address) = mapped
                .clash(theirs)
                .filter(|_| cpus.iter().any(|&cpu| self.is_with(cpu, other)))
            {
                return Err(Fault::new(
                    "at",
                    format!("`{}` also answers at ${address:04X}", self.name(other)),
                ));
            }
        }
        self.connect_irq(part, cpu);
        Ok(())
    }

    /// Gives each processor its address map, and decides whether they can run a line each.
    pub(super) fn finish_boards(&mut self, roster: &Roster) {
        let cpus: Vec<_> = self.all::<Processor>().map(|cpu| cpu.0).collect();
        let mut realms = Vec::new();
        for &cpu in &cpus {
            let with_cpu = |part: &Entity| self.is_with(cpu, *part);
            let on_bus = roster
                .all()
                .filter(|part| part.phase == Phase::Cpu && with_cpu(&part.entity));
            let in_step: Vec<Clocked> = on_bus
                .filter(|part| self.wiring[part.socket].drives_anything())
                .copied()
                .collect();
            let sockets: Vec<_> = self
                .all::<Socket>()
                .filter(|part| with_cpu(&part.0))
                .map(|part| *part.1)
                .collect();
            let map = AddressMap::new(
                self.all::<Mapped>()
                    .filter(|part| with_cpu(&part.0))
                    .map(|part| part.1.clone())
                    .collect(),
            );
            realms.push((self.socket(cpu), sockets.clone()));
            self.world
                .entity_mut(cpu)
                .insert((Board { in_step, sockets }, map));
        }

        let boards_of = |socket: Socket| {
            (0..realms.len())
                .filter(|&index| realms[index].1.contains(&socket))
                .collect::<Vec<_>>()
        };
        let is_shared = self
            .all::<Mapped>()
            .any(|part| boards_of(self.socket(part.0)).len() > 1);
        let needs_every_cycle = |wire: &Wire| {
            let (from, to) = (boards_of(wire.from.0), boards_of(wire.to.0));
            let joins_boards =
                wire.delay == Time::ZERO && !from.is_empty() && !to.is_empty() && from != to;
            joins_boards
                || realms
                    .iter()
                    .any(|realm| wire.from.0 == realm.0 || wire.to == (realm.0, BE_PIN))
        };
        let lockstep = is_shared || self.wiring.wires().any(needs_every_cycle);
        self.world.insert_resource(Lockstep(lockstep));
    }

    fn is_with(&self, cpu: Entity, part: Entity) -> bool {
        let lists = |board: &[String], part| board.iter().any(|name| name == self.name(part));
        self.boards.is_empty()
            || self
                .boards
                .iter()
                .any(|board| lists(board, cpu) && lists(board, part))
    }
}
