//! Looks after the cassettes, which are outside the machine's snapshots and outlast a reload.

use crate::devices::deck::{Condition, Deck, Tape};
use crate::error::Result;
use crate::host::identity::Identity;
use crate::host::tape::TapeFile;
use crate::machine::Machine;
use crate::machine::parts::deck;
use crate::video::vhs::Field;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, OnceLock};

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

    fn allows_writing(&self) -> bool {
        !self.reasons.is_repeating.load(Relaxed) && !self.reasons.is_rehearsing.load(Relaxed)
    }
}

/// A tape, with what has been done to it since it was opened.
struct KeptTape {
    /// The deck that it was opened for.
    deck: String,
    tape: Arc<dyn Tape>,
    /// The place after the furthest field that has been recorded.
    recorded_end: AtomicU32,
    /// The tape has no file, and has a recording that is nowhere else.
    is_unsaved: AtomicBool,
    /// Whether the tape's file, if it has one, was still to be made when the tape was opened.
    was_new: bool,
    /// The file that is being recorded on, once there is one.
    identity: OnceLock<Identity>,
}

impl KeptTape {
    fn new(deck: &str, tape: Arc<dyn Tape>) -> Self {
        let kept = Self {
            deck: deck.into(),
            was_new: tape.file().is_none_or(|path| !path.exists()),
            tape,
            recorded_end: AtomicU32::new(0),
            is_unsaved: AtomicBool::new(false),
            identity: OnceLock::new(),
        };
        if !kept.was_new {
            kept.note_file();
        }
        kept
    }

    fn note_file(&self) {
        if let Some(path) = self.tape.file() {
            self.identity.get_or_init(|| Identity::of(path));
        }
    }

    /// Whether the tape's file has been moved, deleted or replaced, so that its path means another tape.
    fn has_lost_its_path(&self) -> bool {
        match (self.tape.file(), self.identity.get()) {
            (Some(path), Some(identity)) => Identity::of(path) != *identity,
            _ => false,
        }
    }

    /// Whether a deck that has opened `tape` means this one. A temporary tape is known by its deck.
    fn is_same(&self, deck: &str, tape: &dyn Tape) -> bool {
        self.tape.file() == tape.file() && (tape.file().is_some() || self.deck == deck)
    }

    /// Copies the recording into a new tape file. A copy that fails leaves no file.
    fn save_as(&self, path: &Path) -> Result<()> {
        let copy = TapeFile::open(Some(path), self.tape.length(), false)?;
        let mut field = Field::default();
        let mut has_made_file = false;
        for place in 0..self.recorded_end.load(Relaxed) {
            if self.tape.read(place, &mut field) != Condition::Recorded {
                continue;
            }
            if let Err(error) = copy.write(place, &field) {
                drop(copy);
                if has_made_file {
                    std::fs::remove_file(path).ok();
                }
                return Err(error);
            }
            has_made_file = true;
        }
        self.is_unsaved.store(false, Relaxed);
        Ok(())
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
            self.kept.tape.write(place, field)?;
            self.kept.note_file();
            self.kept.recorded_end.fetch_max(place + 1, Relaxed);
            self.kept.is_unsaved.store(self.file().is_none(), Relaxed);
        }
        Ok(())
    }
}

/// The tapes of one scene. A clone shares them.
#[derive(Clone, Default)]
pub struct Tapes {
    kept: Vec<Arc<KeptTape>>,
}

impl Tapes {
    /// Takes charge of the tapes of a machine that has just been built, and returns the guard on them.
    ///
    /// A deck that has opened a tape which is kept here gets the kept one. So a temporary tape keeps its recording,
    /// and a file that was made since the scene was first opened does not turn out to be write-protected.
    pub fn adopt(&mut self, machine: &mut Machine) -> WriteGuard {
        let guard = WriteGuard::default();
        let opened: Vec<_> = deck::all(machine)
            .map(|(name, deck)| (name.to_owned(), deck.cassette.tape.clone()))
            .collect();
        let earlier = std::mem::take(&mut self.kept);
        for (deck, tape) in opened {
            let kept = choose_tape(&earlier, &deck, tape);
            let guarded = Arc::new(GuardedTape {
                kept: kept.clone(),
                guard: guard.clone(),
            });
            machine
                .update::<Deck>(Some(&deck), |deck: &mut Deck| deck.exchange_tape(guarded))
                .expect("the name is the machine's own");
            self.kept.push(kept);
        }
        // A recording can still be saved after its deck has been taken out of the scene.
        for old in earlier {
            let is_in_use = self.kept.iter().any(|kept| Arc::ptr_eq(kept, &old));
            if !is_in_use && old.tape.file().is_none() {
                self.kept.push(old);
            }
        }
        guard
    }

    fn unsaved(&self) -> impl Iterator<Item = &Arc<KeptTape>> {
        self.kept
            .iter()
            .filter(|kept| kept.is_unsaved.load(Relaxed))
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
        for kept in &self.kept {
            kept.is_unsaved.store(false, Relaxed);
        }
    }
}

/// The earlier tape that `opened` stands for, if there is one that can be recorded on, and else `opened` itself.
fn choose_tape(earlier: &[Arc<KeptTape>], deck: &str, opened: Arc<dyn Tape>) -> Arc<KeptTape> {
    for kept in earlier {
        // A blank tape whose length the scene has changed is made again.
        let is_outdated =
            kept.recorded_end.load(Relaxed) == 0 && kept.tape.length() != opened.length();
        // A file that existed before may be recorded on only for as long as the scene allows it.
        let may_record = kept.tape.is_writable() && (kept.was_new || opened.is_writable());
        if kept.is_same(deck, &*opened) && may_record && !is_outdated && !kept.has_lost_its_path() {
            return kept.clone();
        }
    }
    Arc::new(KeptTape::new(deck, opened))
}
