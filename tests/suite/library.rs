//! The examples, which check their own results.

use crate::desktop::{Desktop, shows};
use crate::support::{Folder, skip};
use std::path::{Path, PathBuf};

/// Cargo builds them for a run of all the tests.
fn example(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_BIN_EXE_overscan"))
        .with_file_name("examples")
        .join(name);
    (!path.exists())
        .then(|| skip("the examples have not been built"))
        .is_none()
        .then_some(path)
}

#[test]
fn each_chip_works_alone() {
    for (name, text) in [
        ("r65c02", "ABCDE in 63 cycles"),
        ("upd6144", "######"),
        ("uart", "HELLO"),
    ] {
        let Some(path) = example(name) else { return };
        assert!(
            Folder::new()
                .tool(path.to_str().unwrap(), "")
                .succeeded()
                .stdout
                .contains(text),
            "{name}"
        );
    }
}

#[test]
fn the_television_plays_in_another_bevy_app() {
    let Some(desktop) = example("tv").and_then(|path| Desktop::run(Folder::new(), &path, ""))
    else {
        return;
    };
    desktop.wait_until("the sun", |screen| shows(screen, (740, 300), [true; 3]));
}
