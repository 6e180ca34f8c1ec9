//! The examples, which check their own results.

use crate::desktop::{Desktop, shows};
use crate::support::{Folder, skip};
use std::path::{Path, PathBuf};

/// The path of a built example. Cargo builds the examples only for a run of all the tests.
fn example(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_BIN_EXE_overscan"))
        .with_file_name("examples")
        .join(name);
    if !path.exists() {
        skip("the examples have not been built");
        return None;
    }
    Some(path)
}

#[test]
fn each_chip_works_alone() {
    for (name, text) in [
        ("r65c02", "ABCDE in 63 cycles"),
        ("upd6144", "######"),
        ("uart", "HELLO"),
    ] {
        let Some(path) = example(name) else { return };
        let folder = Folder::new();
        let ran = folder.tool(path.to_str().unwrap(), "");
        assert!(ran.succeeded().stdout.contains(text), "{name}");
    }
}

#[test]
fn the_television_plays_in_another_bevy_app() {
    let Some(path) = example("tv") else { return };
    let Some(desktop) = Desktop::run(Folder::new(), &path, "") else {
        return;
    };
    desktop.wait_until("the sun", |screen| shows(screen, (740, 300), [true; 3]));
}
