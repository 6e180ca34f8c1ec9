//! The chips, borrowed from the world for one run of the schedule.
//!
//! Finding a component takes longer than most of what a chip does in a line, so each is found once, when it is first wanted.

use super::Chip;
use super::wiring::Socket;
use bevy_ecs::prelude::*;
use smallvec::SmallVec;
use std::any::Any;

#[derive(Default)]
enum Slot<'w> {
    #[default]
    Empty,
    Part(EntityMut<'w>),
    Chip(&'w mut dyn Any),
}

/// Every part but the processors, by its socket.
pub struct Parts<'w>(SmallVec<[Slot<'w>; 64]>);

impl<'w> Parts<'w> {
    pub fn new(parts: impl Iterator<Item = (Socket, EntityMut<'w>)>) -> Self {
        let mut slots = SmallVec::new();
        for (socket, part) in parts {
            slots.resize_with(slots.len().max(socket.index() + 1), Slot::default);
            slots[socket.index()] = Slot::Part(part);
        }
        Self(slots)
    }

    /// `None` if the part has another kind of chip, or none.
    #[inline(always)]
    pub fn find<T: Send + Sync + 'static>(&mut self, socket: Socket) -> Option<&mut T> {
        let slot = self.0.get_mut(socket.index())?;
        if matches!(slot, Slot::Part(_)) {
            slot.open::<T>();
        }
        if let Slot::Chip(chip) = slot {
            chip.downcast_mut()
        } else {
            None
        }
    }

    #[inline(always)]
    pub fn chip<T: Send + Sync + 'static>(&mut self, socket: Socket) -> &mut T {
        self.find(socket)
            .expect("a part's functions are made with its chip")
    }
}

impl Slot<'_> {
    #[inline(never)]
    fn open<T: Send + Sync + 'static>(&mut self) {
        *self = match std::mem::take(self) {
            Self::Part(part) if part.contains::<Chip<T>>() => part
                .into_mut::<Chip<T>>()
                .map_or(Self::Empty, |chip| Self::Chip(&mut chip.into_inner().0)),
            other => other,
        };
    }
}
