//! Reads the files that a scene's parts name.

use super::samples::SampleFile;
use super::{Changes, files, firmware, fonts, footage};
use crate::chips::upd6144::Font;
use crate::devices::deck::Tape;
use crate::error::{Error, Result};
use crate::host::tape::TapeFile;
use crate::machine::debug::Symbols;
use crate::machine::{Contents, Files, Slot};
use crate::video::ntsc::Recording;
use crate::video::sources::Programme;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Reader<'a> {
    scene: &'a Path,
    changes: &'a Changes,
    /// The one that is being built.
    pub part: String,
    /// Files from the command line, which take the place of the next image or tape.
    pub stand_in: Option<&'a Path>,
    pub stand_in_symbols: Option<&'a Path>,
    /// An error that the scene is not to blame for, and so is given without its place there.
    pub own_error: Option<Error>,
    pub notes: Vec<String>,
    pub symbols: Vec<(String, Symbols)>,
    pub built_in_images: Vec<(String, PathBuf)>,
}

impl<'a> Reader<'a> {
    pub fn new(scene: &'a Path, changes: &'a Changes) -> Self {
        let (part, stand_in, stand_in_symbols, own_error, notes, symbols, built_in_images) =
            Default::default();
        Self {
            scene,
            changes,
            part,
            stand_in,
            stand_in_symbols,
            own_error,
            notes,
            symbols,
            built_in_images,
        }
    }

    fn read<T>(
        &mut self,
        path: Option<&str>,
        read: impl FnOnce(Option<&Path>, &mut Vec<String>) -> Result<T>,
    ) -> Result<T> {
        match self.stand_in.take() {
            Some(path) => read(Some(path), &mut self.notes)
                .inspect_err(|error| self.own_error = Some(error.clone())),
            None => read(
                path.map(|path| files::beside(self.scene, path)).as_deref(),
                &mut self.notes,
            ),
        }
    }
}

impl Files for Reader<'_> {
    fn image(&mut self, contents: Contents<String>, slot: &Slot) -> Result<Vec<u8>> {
        let beside = |path: String| files::beside(self.scene, &path);
        let is_own = self.stand_in.is_some()
            || self.stand_in_symbols.is_some()
            || !contents.sources.is_empty();
        let mut contents = match self.stand_in.take() {
            _ if self.changes.without_firmware => Contents::default(),
            Some(path) => Contents {
                image: Some(path.into()),
                ..Contents::default()
            },
            None => Contents {
                image: contents.image.map(beside),
                sources: contents.sources.into_iter().map(beside).collect(),
                include: contents.include.into_iter().map(beside).collect(),
                config: contents.config.map(beside),
                symbols: contents.symbols.map(beside),
            },
        };
        contents.symbols = self
            .stand_in_symbols
            .take()
            .map(Into::into)
            .or(contents.symbols);
        let built_in = contents
            .image
            .clone()
            .filter(|path| files::is_built_in(path) && contents.symbols.is_none());
        self.built_in_images
            .extend(built_in.map(|path| (self.part.clone(), path)));
        let loaded = firmware::load(contents, slot, &mut self.notes);
        let (bytes, symbols) =
            loaded.inspect_err(|error| self.own_error = is_own.then(|| error.clone()))?;
        self.symbols.push((self.part.clone(), symbols));
        Ok(bytes)
    }

    fn font(&mut self, path: &str) -> Result<Arc<Font>> {
        fonts::read(&files::beside(self.scene, path))
    }

    fn footage(&mut self, path: &str) -> Result<Programme> {
        footage::read(&files::beside(self.scene, path))
    }

    fn recording(&mut self, path: &str) -> Result<Arc<dyn Recording>> {
        Ok(Arc::new(SampleFile::open(&files::beside(
            self.scene, path,
        ))?))
    }

    fn tape(&mut self, path: Option<&str>, length: u32, overwrite: bool) -> Result<Arc<dyn Tape>> {
        let scene = self.scene;
        let changes = self.changes;
        self.read(path, |path, notes| {
            if let Some(path) = path
                && (overwrite || !path.exists())
            {
                changes.check_recording(path, scene)?;
            }
            let tape = TapeFile::open(path, length, overwrite)?;
            let protected = path.filter(|_| !tape.is_writable());
            notes.extend(protected.map(|path| {
                format!(
                    "{}: it exists, so it is write-protected; --overwrite allows recording on it",
                    path.display()
                )
            }));
            Ok(Arc::new(tape) as Arc<dyn Tape>)
        })
    }
}
