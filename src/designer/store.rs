//! Keeps a design on disk. Every change goes at once to a file beside it, which saving or discarding removes.

use super::Design;
use crate::error::{Error, Result};
use crate::host::export;
use crate::scene::document::Document;
use crate::scene::files;
use std::path::{Path, PathBuf};

pub struct Store {
    /// `None` until a new design, or an example, has been saved.
    pub path: Option<PathBuf>,
    saved: Design,
    /// What was in its file, so that nobody else's change is overwritten unawares.
    seen: Option<Vec<u8>>,
    /// Where unsaved work goes while it has no path.
    nameless: Option<PathBuf>,
    backed_up: Option<Design>,
}

impl Store {
    /// For a design that has no file.
    pub fn of(design: &Design) -> Self {
        let nameless = export::settings_folder().map(|folder| folder.join("untitled.ron"));
        Self {
            path: None,
            saved: design.clone(),
            seen: None,
            nameless,
            backed_up: None,
        }
    }

    /// A file that does not exist is a new design.
    pub fn open(path: &Path) -> Result<(Self, Design)> {
        let is_example = files::is_built_in(path);
        let design = match is_example || path.exists() {
            true => Design::parse(&Document::read(path)?)?,
            false => Design::new(&path.file_stem().unwrap_or_default().to_string_lossy()),
        };
        let path = (!is_example).then(|| path.to_owned());
        Ok((
            Self {
                seen: path.as_ref().and_then(|path| std::fs::read(path).ok()),
                path,
                ..Self::of(&design)
            },
            design,
        ))
    }

    fn backup_path(&self) -> Option<PathBuf> {
        Some(
            self.path
                .as_ref()
                .or(self.nameless.as_ref())?
                .with_added_extension("unsaved"),
        )
    }

    /// The work that a crash left behind, if there is any.
    pub fn recover(&mut self) -> Result<Option<Design>> {
        let Some(left) = self.backup_path().filter(|path| path.exists()) else {
            return Ok(None);
        };
        let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
        if self.path.as_deref().and_then(modified) > modified(&left) {
            // It was made without what is now in the file.
            self.seen = None;
        }
        let design = Document::read(&left)
            .and_then(|document| Design::parse(&document))
            .map_err(|error| {
                let mut names = (1..).map(|number| left.with_added_extension(number.to_string()));
                let kept = names
                    .find(|name| !name.exists())
                    .filter(|name| std::fs::rename(&left, name).is_ok());
                Error::new(format!(
                    "Unsaved work cannot be opened, and is kept in {}: {error}",
                    kept.as_ref().unwrap_or(&left).display()
                ))
            })?;
        self.backed_up = Some(design.clone());
        Ok(Some(design))
    }

    pub fn is_saved(&self, design: &Design) -> bool {
        *design == self.saved
    }

    /// Does nothing unless the design has changed.
    pub fn back_up(&mut self, design: &Design) -> Result<()> {
        if self.is_saved(design) {
            self.discard();
        } else if let Some(path) = self
            .backup_path()
            .filter(|_| self.backed_up.as_ref() != Some(design))
        {
            self.backed_up = Some(design.clone());
            export::replace(&path, design.to_ron(&path).as_bytes())?;
        }
        Ok(())
    }

    pub fn discard(&mut self) {
        _ = self
            .backed_up
            .take()
            .and(self.backup_path())
            .map(std::fs::remove_file);
    }

    /// What would be lost by saving there, if anything would.
    pub fn clash(&self, path: &Path) -> Option<&'static str> {
        let there = std::fs::read(path).ok()?;
        match self.path.as_deref() == Some(path) {
            true => (Some(there) != self.seen).then_some("has been changed by another program"),
            false => Some("exists"),
        }
    }

    pub fn save(&mut self, design: &Design, path: &Path) -> Result<()> {
        if files::is_built_in(path) {
            return Err(Error::in_file(path, "a built-in file cannot be written"));
        }
        let text = design.to_ron(path).into_bytes();
        export::check_writable(path).and_then(|()| export::replace(path, &text))?;
        self.discard();
        (self.path, self.saved, self.seen) = (Some(path.into()), design.clone(), Some(text));
        Ok(())
    }
}
