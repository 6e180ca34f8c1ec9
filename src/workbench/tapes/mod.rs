//! Looks after the cassettes, which are outside the machine's snapshots and outlast a reload.

mod guard;
mod kept;
mod shelf;

pub use guard::WriteGuard;
pub use kept::{KeptTape, Resting};

use crate::devices::deck::{Deck, Tape};
use crate::error::Result;
use crate::machine::Machine;
use crate::machine::parts::deck;
use shelf::Shelf;
use std::path::PathBuf;
use std::sync::Arc;

/// The tapes of one scene. A clone shares them.
#[derive(Clone, Default)]
pub struct Tapes {
    /// The tapes that the scene gives its decks, in their order.
    kept: Vec<Arc<KeptTape>>,
    pub(super) shelf: Shelf,
    /// The guard on the tapes of the machine that was adopted last.
    guard: WriteGuard,
}

impl Tapes {
    /// Takes charge of the tapes of a machine that has just been built, and returns the guard on them.
    ///
    /// A deck that has opened a tape which is kept here gets the kept one. So a temporary tape keeps its recording,
    /// and a file that was made since the scene was first opened does not turn out to be write-protected.
    pub fn adopt(&mut self, machine: &mut Machine) -> WriteGuard {
        self.guard = WriteGuard::default();
        let opened: Vec<_> = deck::all(machine)
            .map(|(name, deck)| (name.to_owned(), deck.cassette.tape.clone()))
            .collect();
        let earlier = std::mem::take(&mut self.kept);
        for (deck, tape) in opened {
            let kept = choose_tape(&earlier, &deck, tape);
            let guarded = self.guard.protect(&kept);
            machine
                .update::<Deck>(Some(&deck), |deck: &mut Deck| deck.exchange_tape(guarded))
                .expect("the name is the machine's own");
            self.kept.push(kept);
        }
        self.shelf.set_scenes_own(self.kept.first());
        self.seat_chosen(machine);
        // A recording can still be saved after its deck has been taken out of the scene.
        for old in earlier {
            let is_in_use = self.kept.iter().any(|kept| Arc::ptr_eq(kept, &old));
            if !is_in_use && old.tape.file().is_none() {
                self.kept.push(old);
            }
        }
        self.guard.clone()
    }

    /// Gives the first deck the tape that the user has chosen from the shelf.
    pub fn seat_chosen(&self, machine: &mut Machine) {
        if let Some(chosen) = self.shelf.chosen() {
            let guarded = self.guard.protect(chosen);
            // A reload may have taken the deck away.
            machine
                .update(None, |deck: &mut Deck| deck.exchange_tape(guarded))
                .ok();
        }
    }

    fn all(&self) -> impl Iterator<Item = &Arc<KeptTape>> {
        self.kept.iter().chain(self.shelf.added())
    }

    fn unsaved(&self) -> impl Iterator<Item = &Arc<KeptTape>> {
        self.all().filter(|kept| kept.is_unsaved())
    }

    /// Whether a temporary tape has a recording that would go with it.
    pub fn has_unsaved_recording(&self) -> bool {
        self.unsaved().next().is_some()
    }

    /// Copies each unsaved recording to a new file that `new_path` names, and returns the files.
    pub fn save_recordings(&self, mut new_path: impl FnMut() -> PathBuf) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for kept in self.unsaved() {
            let path = new_path();
            kept.save_as(&path)?;
            paths.push(path);
        }
        Ok(paths)
    }

    /// Notes that nobody wants what has been recorded so far. It stays on the tapes.
    pub fn abandon_recordings(&self) {
        for kept in self.all() {
            kept.abandon_recording();
        }
    }
}

/// The earlier tape that stands for `opened`, if there is one, and else `opened` itself.
fn choose_tape(earlier: &[Arc<KeptTape>], deck: &str, opened: Arc<dyn Tape>) -> Arc<KeptTape> {
    for kept in earlier {
        if kept.stands_for(deck, &*opened) {
            return kept.clone();
        }
    }
    Arc::new(KeptTape::new(Some(deck), opened))
}
