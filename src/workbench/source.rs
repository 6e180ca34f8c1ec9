//! Where the running machine came from.

use super::reload::Reloader;
use crate::error::Error;
use crate::scene::{Origin, Scene};
use std::path::PathBuf;

/// The scene behind a machine, and the watch that is kept on its files.
pub struct Source {
    /// The scene's title.
    pub name: String,
    pub origin: Origin,
    pub reloader: Reloader,
    /// Why the saved files are not what is running.
    pub reload_error: Option<Error>,
    /// Each memory that holds a built-in image whose symbols have not been asked for yet, and which image.
    pub images_without_symbols: Vec<(String, PathBuf)>,
}

impl Source {
    pub fn new(scene: &Scene) -> Self {
        Self {
            name: scene.name.clone(),
            origin: scene.origin.clone(),
            reloader: Reloader::new(scene.files.clone()),
            reload_error: None,
            images_without_symbols: scene.built_in_images.clone(),
        }
    }

    /// Takes up a new build of the same scene. The same files are still watched.
    pub fn update(&mut self, scene: &Scene) {
        self.name.clone_from(&scene.name);
        self.reload_error = None;
        self.images_without_symbols
            .clone_from(&scene.built_in_images);
    }
}
