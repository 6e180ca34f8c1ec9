//! Stands between a deck and its tape, so that repeating the past records nothing.

use super::kept::KeptTape;
use crate::devices::deck::{Condition, Tape};
use crate::error::Result;
use crate::video::vhs::Field;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// Keeps a machine's decks from writing to their tapes while they only go through what has happened already.
///
/// A deck that is held back carries on as if it had written, so the firmware cannot tell.
#[derive(Clone, Default)]
pub struct WriteGuard {
    reasons: Arc<Reasons>,
}

#[derive(Default)]
struct Reasons {
    is_repeating: AtomicBool,
    is_rehearsing: AtomicBool,
}

impl WriteGuard {
    /// Says whether the machine is repeating its own past, after a rewind.
    pub fn set_repeating(&self, is_repeating: bool) {
        self.reasons.is_repeating.store(is_repeating, Relaxed);
    }

    /// Says whether the machine is being given another machine's past, in a reload.
    pub fn set_rehearsing(&self, is_rehearsing: bool) {
        self.reasons.is_rehearsing.store(is_rehearsing, Relaxed);
    }

    /// The tape as a deck behind this guard must have it.
    pub(super) fn protect(&self, kept: &Arc<KeptTape>) -> Arc<dyn Tape> {
        Arc::new(GuardedTape {
            kept: kept.clone(),
            guard: self.clone(),
        })
    }

    fn allows_writing(&self) -> bool {
        !self.reasons.is_repeating.load(Relaxed) && !self.reasons.is_rehearsing.load(Relaxed)
    }
}

/// A kept tape, as one machine's deck sees it.
struct GuardedTape {
    kept: Arc<KeptTape>,
    guard: WriteGuard,
}

impl Tape for GuardedTape {
    fn file(&self) -> Option<&Path> {
        self.kept.tape.file()
    }

    fn length(&self) -> u32 {
        self.kept.tape.length()
    }

    fn is_writable(&self) -> bool {
        self.kept.tape.is_writable()
    }

    fn read(&self, place: u32, field: &mut Field) -> Condition {
        self.kept.tape.read(place, field)
    }

    fn write(&self, place: u32, field: &Field) -> Result<()> {
        if self.guard.allows_writing() {
            self.kept.record(place, field)?;
        }
        Ok(())
    }
}
