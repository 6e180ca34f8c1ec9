//! What answers at each address.
//!
//! A part's place on the bus is its [`Mapped`] component. From those, an [`AddressMap`] is derived in which a page
//! of plain memory costs one indexed load, and only the other pages are searched.

use super::loan::Parts;
use super::logic::{self, Logic};
use super::wiring::{Socket, Wiring};
use crate::signal::Warnings;
use crate::time::Time;
use bevy_ecs::prelude::*;
use std::ops::Range;

const PAGE: usize = 256;

/// A part with registers.
pub trait Registers: Logic {
    const COUNT: u32;
    /// For inspectors and generated definitions. A chip that the firmware library names has none.
    const NAMES: &[&str] = &[];
    /// A read or write that a part does not answer is left to whatever else is at that address.
    const READABLE: bool = true;
    const WRITABLE: bool = true;

    /// What [`read`](Self::read) would return, with none of its effects.
    fn peek(&self, register: u8) -> u8;

    fn read(&mut self, register: u8) -> u8 {
        self.peek(register)
    }

    fn write(&mut self, _register: u8, _value: u8, _: &mut Warnings) {}
}

/// The bytes of every RAM and ROM, each starting on a page of its own.
#[derive(Resource, Clone, Default)]
pub struct Memory(pub Vec<[u8; PAGE]>);

impl Memory {
    pub fn allocate(&mut self, bytes: &[u8]) -> usize {
        let start = self.0.len() * PAGE;
        self.0
            .resize(self.0.len() + bytes.len().div_ceil(PAGE), [0; PAGE]);
        self.bytes_mut()[start..][..bytes.len()].copy_from_slice(bytes);
        start
    }

    pub fn bytes(&self) -> &[u8] {
        self.0.as_flattened()
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.0.as_flattened_mut()
    }
}

/// One bus cycle at a part's registers: a write if there is a value, else a read.
type Access = fn(&mut Parts, &mut Wiring, Socket, Time, u8, Option<u8>) -> u8;

/// What is behind a range of addresses.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Io {
        entity: Entity,
        socket: Socket,
        access: Access,
        peek: fn(EntityRef, Time, u8) -> u8,
        readable: bool,
        writable: bool,
    },
    /// `start` is an offset in [`Memory`].
    Rom {
        start: usize,
    },
    Ram {
        start: usize,
    },
}

impl Target {
    pub fn io<T: Registers>(entity: Entity, socket: Socket) -> Self {
        let access: Access = |parts, wiring, socket, now, register, value| {
            logic::touch(
                parts.chip::<T>(socket),
                wiring,
                socket,
                now,
                |chip, warnings| match value {
                    Some(value) => {
                        chip.write(register, value, warnings);
                        value
                    }
                    None => chip.read(register),
                },
            )
        };
        let peek = |part: EntityRef, now, register| {
            logic::preview::<T>(part, now).map_or(0, |chip| chip.peek(register))
        };
        Self::Io {
            entity,
            socket,
            access,
            peek,
            readable: T::READABLE,
            writable: T::WRITABLE,
        }
    }

    /// Where parts overlap, the lowest rank answers.
    fn rank(self) -> u8 {
        match self {
            Self::Io { .. } => 0,
            Self::Rom { .. } => 1,
            Self::Ram { .. } => 2,
        }
    }

    fn answers(self, write: bool) -> bool {
        match self {
            Self::Io {
                readable, writable, ..
            } => {
                if write {
                    writable
                } else {
                    readable
                }
            }
            Self::Rom { .. } | Self::Ram { .. } => true,
        }
    }
}

/// A part's place on a bus. Its `size` bytes repeat to fill `addresses`, as they do with partial decoding.
#[derive(Component, Clone, Debug)]
pub struct Mapped {
    pub addresses: Range<u32>,
    pub size: u32,
    pub target: Target,
}

impl Mapped {
    /// The first address at which both would answer the same cycle.
    pub fn clash(&self, other: &Self) -> Option<u32> {
        let both_answer = |write| self.target.answers(write) && other.target.answers(write);
        let rivals =
            self.target.rank() == other.target.rank() && (both_answer(false) || both_answer(true));
        self.overlap(&other.addresses).filter(|_| rivals)
    }

    fn overlap(&self, addresses: &Range<u32>) -> Option<u32> {
        Some(self.addresses.start.max(addresses.start))
            .filter(|&first| first < self.addresses.end.min(addresses.end))
    }

    fn offset(&self, address: u32) -> usize {
        ((address - self.addresses.start) % self.size) as usize
    }
}

/// One processor's view of the parts on its bus.
#[derive(Component)]
pub struct AddressMap {
    /// For each page of addresses, its index in [`Memory`], or an index beyond it if the page must be searched.
    pub read_pages: [u32; 256],
    pub write_pages: [u32; 256],
    /// In order of rank.
    parts: Vec<Mapped>,
}

impl AddressMap {
    pub fn new(mut parts: Vec<Mapped>) -> Self {
        parts.sort_by_key(|part| part.target.rank());
        let pages = |write| {
            std::array::from_fn(|page| {
                let addresses = (page * PAGE) as u32..((page + 1) * PAGE) as u32;
                let first = parts
                    .iter()
                    .find(|part| part.target.answers(write) && part.overlap(&addresses).is_some());
                first
                    .and_then(|part| whole_page(part, &addresses, write))
                    .unwrap_or(u32::MAX)
            })
        };
        Self {
            read_pages: pages(false),
            write_pages: pages(true),
            parts,
        }
    }

    /// Where in [`Memory`] a read of `address` is answered, if it is.
    pub fn byte_index(&self, address: u16) -> Option<usize> {
        match self.find(address, false)? {
            (Target::Ram { start } | Target::Rom { start }, offset) => Some(start + offset),
            (Target::Io { .. }, _) => None,
        }
    }

    /// What is not memory reads as zero.
    pub fn byte(&self, memory: &Memory, address: u16) -> u8 {
        self.byte_index(address)
            .map_or(0, |index| memory.bytes()[index])
    }

    /// What answers at `address`, and how far into it that is.
    pub fn find(&self, address: u16, write: bool) -> Option<(Target, usize)> {
        let address = u32::from(address);
        let part = self
            .parts
            .iter()
            .find(|part| part.addresses.contains(&address) && part.target.answers(write))?;
        Some((part.target, part.offset(address)))
    }
}

fn whole_page(part: &Mapped, addresses: &Range<u32>, write: bool) -> Option<u32> {
    let start = match part.target {
        Target::Ram { start } => start,
        Target::Rom { start } if !write => start,
        _ => return None,
    };
    let covers = part.addresses.start <= addresses.start && addresses.end <= part.addresses.end;
    let offset = covers.then(|| part.offset(addresses.start))?;
    (offset.is_multiple_of(PAGE) && offset + PAGE <= part.size as usize)
        .then_some(((start + offset) / PAGE) as u32)
}
