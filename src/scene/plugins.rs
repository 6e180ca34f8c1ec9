//! The plugins that the running program adds to every scene.
//!
//! They belong to the process, as its built-in parts do. So every way of opening a scene has them,
//! whether it is a command, the window's menu, a reload on another thread or the designer's preview.

use crate::machine::Plugins;
use std::sync::{Mutex, PoisonError};

static PROGRAM_PLUGINS: Mutex<Plugins> = Mutex::new(Plugins::NONE);

pub fn set_for_program(plugins: Plugins) {
    *PROGRAM_PLUGINS
        .lock()
        .unwrap_or_else(PoisonError::into_inner) = plugins;
}

/// The program's plugins, followed by those of one scene.
pub fn with(own: &Plugins) -> Plugins {
    let program = PROGRAM_PLUGINS
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    program.followed_by(own)
}
