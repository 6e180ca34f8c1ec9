//! The cassettes that the user can put in the first deck. None ever leaves the shelf while its scene is open.

use super::kept::KeptTape;
use crate::error::Result;
use crate::host::identity::Identity;
use crate::host::tape::TapeFile;
use crate::scene::files;
use std::path::Path;
use std::sync::Arc;

/// A new cassette lasts two minutes, unless the scene's own is a longer one that was blank too.
const BLANK_FIELDS: u32 = 7194;

#[derive(Clone, Default)]
pub struct Shelf {
    /// The cassette that the scene gives its first deck.
    scenes_own: Option<Arc<KeptTape>>,
    added: Vec<Arc<KeptTape>>,
    /// Which of the added cassettes is in the deck or at hand, in place of the scene's own.
    chosen: Option<Arc<KeptTape>>,
    /// The cassette that goes in as soon as the deck is empty.
    waiting: Option<Arc<KeptTape>>,
    /// Whether the user's recent tapes have been added.
    pub is_stocked: bool,
    /// Counts the changes that the user has made.
    revision: u64,
}

impl Shelf {
    pub(super) fn set_scenes_own(&mut self, tape: Option<&Arc<KeptTape>>) {
        self.scenes_own = tape.cloned();
    }

    pub fn scenes_own(&self) -> Option<&Arc<KeptTape>> {
        self.scenes_own.as_ref()
    }

    pub(super) fn added(&self) -> &[Arc<KeptTape>] {
        &self.added
    }

    /// The scene's own cassette, and then the others in the order that they came.
    pub fn cassettes(&self) -> impl Iterator<Item = &Arc<KeptTape>> {
        self.scenes_own.iter().chain(&self.added)
    }

    /// The cassette that the first deck has, whether inside or ejected. There is none if there is no deck.
    pub fn chosen(&self) -> Option<&Arc<KeptTape>> {
        let scenes_own = self.scenes_own.as_ref()?;
        Some(self.chosen.as_ref().unwrap_or(scenes_own))
    }

    pub fn choose(&mut self, cassette: &Arc<KeptTape>) {
        let mut added = self.added.iter();
        self.chosen = added.find(|other| Arc::ptr_eq(other, cassette)).cloned();
        self.revision += 1;
    }

    pub fn waiting(&self) -> Option<&Arc<KeptTape>> {
        self.waiting.as_ref()
    }

    pub fn set_waiting(&mut self, cassette: Option<Arc<KeptTape>>) {
        self.waiting = cassette;
        self.revision += 1;
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The cassette that has the recording in a file. If it is not here yet, it is added, write-protected.
    pub fn add_file(&mut self, path: &Path) -> Result<Arc<KeptTape>> {
        // A missing file would be taken for a new tape.
        files::open(path)?;
        let identity = Identity::of(path);
        for cassette in self.cassettes() {
            let is_same = cassette
                .file()
                .is_some_and(|file| Identity::of(&file) == identity);
            if is_same && !cassette.has_lost_its_path() {
                return Ok(cassette.clone());
            }
        }
        Ok(self.add(TapeFile::open(Some(path), BLANK_FIELDS, false)?))
    }

    /// A temporary cassette with nothing on it. One is added only if there is none.
    pub fn add_blank(&mut self) -> Result<Arc<KeptTape>> {
        let is_spare = |cassette: &&Arc<KeptTape>| {
            cassette.is_blank() && cassette.file().is_none() && !cassette.resting().is_protected
        };
        if let Some(spare) = self.cassettes().find(is_spare) {
            return Ok(spare.clone());
        }
        let length = match &self.scenes_own {
            Some(own) if own.tape.file().is_none() => own.length().max(BLANK_FIELDS),
            _ => BLANK_FIELDS,
        };
        Ok(self.add(TapeFile::open(None, length, false)?))
    }

    fn add(&mut self, tape: TapeFile) -> Arc<KeptTape> {
        let cassette = Arc::new(KeptTape::new(None, Arc::new(tape)));
        self.added.push(cassette.clone());
        self.revision += 1;
        cassette
    }

    /// What is written on a cassette: its file's name, or else its number among the temporary ones.
    pub fn label(&self, cassette: &Arc<KeptTape>) -> String {
        if let Some(path) = cassette.file() {
            return path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into();
        }
        let earlier = self
            .cassettes()
            .take_while(|other| !Arc::ptr_eq(other, cassette));
        let number = 1 + earlier.filter(|other| other.tape.file().is_none()).count();
        format!("Tape {number}")
    }
}
