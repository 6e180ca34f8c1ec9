//! The source tree, against the layers that ARCHITECTURE.md describes.

use crate::support::{ROOT, project_files, project_text};
use std::path::Path;

/// The top-level modules. Each may use only those before it.
const LAYERS: [&str; 14] = [
    "time",
    "signal",
    "error",
    "chips",
    "video",
    "devices",
    "machine",
    "host",
    "scene",
    "workbench",
    "designer",
    "ui",
    "cli",
    "api",
];

/// Words that show code reaching out to the host.
const IO: [&str; 7] = [
    "std::fs",
    "std::io::std",
    "std::process",
    "std::net",
    "std::env",
    "println!",
    "Instant",
];

/// The words that a layer's code may not contain.
fn barred_in(layer: &str) -> Vec<String> {
    // A grouped import would hide the layers that it names from this search.
    let mut barred = vec!["crate::{"];
    match layer {
        "time" | "signal" | "error" | "chips" | "video" | "devices" => {
            barred.extend(IO);
            barred.extend(["bevy", "clap"]);
        }
        "machine" => {
            barred.extend(IO);
            barred.extend(["bevy::prelude", "bevy::render", "bevy_egui", "clap"]);
        }
        "ui" | "api" => {}
        _ => barred.push("bevy"),
    }
    let mut barred: Vec<String> = barred.into_iter().map(String::from).collect();

    let rank = LAYERS.iter().position(|&name| name == layer).expect(layer);
    for later in &LAYERS[rank + 1..] {
        barred.push(format!("crate::{later}"));
    }
    barred
}

#[test]
fn a_layer_uses_only_those_before_it_and_the_lowest_have_no_bevy_and_no_io() {
    let source = Path::new(ROOT).join("src");
    for path in project_files(&source, "rs") {
        let module = path.strip_prefix(&source).unwrap().with_extension("");
        let layer = module.iter().next().unwrap().to_str().unwrap();
        let is_test = module.iter().any(|name| name == "tests" || name == "fuzz");
        if is_test || matches!(layer, "lib" | "main" | "testing") {
            continue;
        }
        let text = project_text(&path);
        let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for word in barred_in(layer) {
            assert!(
                !before_tests.contains(&word),
                "{} uses {word}",
                path.display()
            );
        }
    }
}
