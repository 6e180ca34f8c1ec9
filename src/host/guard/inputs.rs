//! Lists the files that a command reads, however deep in a scene they are named.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

thread_local! {
    /// The files that this thread has read since its [`InputWatch`] started, if it has one.
    static INPUTS: RefCell<Option<Vec<PathBuf>>> = const { RefCell::new(None) };
}

/// Whatever opens a user's file for reading calls this.
pub fn note_input(path: &Path) {
    INPUTS.with_borrow_mut(|inputs| {
        if let Some(inputs) = inputs {
            inputs.push(path.into());
        }
    });
}

/// Collects what this thread reads. A thread has one watch at a time.
pub struct InputWatch(());

impl InputWatch {
    pub fn start() -> Self {
        INPUTS.set(Some(Vec::new()));
        Self(())
    }

    /// Returns every file that was read, or looked for, since the start.
    pub fn finish(self) -> Vec<PathBuf> {
        let mut inputs = INPUTS.take().unwrap_or_default();
        inputs.sort();
        inputs.dedup();
        inputs
    }
}

impl Drop for InputWatch {
    fn drop(&mut self) {
        INPUTS.set(None);
    }
}
