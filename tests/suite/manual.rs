//! The manual and the source tree, against the program and against their own rules.

use crate::support::{Folder, ROOT, have};
use std::path::{Path, PathBuf};

fn files(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| {
        if path.is_dir() {
            files(&path, ending)
        } else {
            vec![path]
        }
    };
    paths
        .flat_map(within)
        .filter(|path| path.extension().is_some_and(|found| found == ending))
        .collect()
}

fn read(name: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

fn pages() -> Vec<PathBuf> {
    [
        files(&Path::new(ROOT).join("docs"), "md"),
        ["README.md", "ARCHITECTURE.md"]
            .map(|name| Path::new(ROOT).join(name))
            .into(),
    ]
    .concat()
}

/// Its files are the ones that the manual speaks of.
fn readers_folder() -> Folder {
    let (folder, sample) = (Folder::new(), |name: &str| {
        std::fs::read(format!("{ROOT}/{name}")).unwrap()
    });
    image::RgbImage::new(8, 6)
        .save(folder.path("holiday.jpg"))
        .unwrap();
    folder
        .write("mine.bin", sample("assets/firmware/tv.bin"))
        .write("mine.hex", sample("tests/formats/v1/rom.hex"));
    folder.write("title.ron", sample("scenes/overlays/viewfinder.ron"));
    folder
}

/// The tutorial's commands have a test of their own. One that opens the window is run without it.
#[test]
fn every_command_and_example_works() {
    if !have(&["ca65", "sigrok-cli", "ffmpeg"]) {
        return;
    }
    let mut count = 0;
    for page in pages().iter().filter(|page| !page.ends_with("tutorial.md")) {
        let (folder, text) = (readers_folder(), read(page));
        for block in text
            .split("```")
            .filter_map(|block| block.strip_prefix("ron\n"))
        {
            if let Some(wires) = block.strip_prefix("wires: [") {
                assert!(
                    wires
                        .lines()
                        .all(|wire| read("scenes/via.ron").contains(wire.trim())),
                    "{}",
                    page.display()
                );
                continue;
            }
            let name = if block.contains("Overlay(") {
                "title.ron"
            } else {
                "mine.ron"
            };
            folder
                .write(name, block)
                .overscan(&format!(
                    "{} {name}",
                    if block.starts_with("Scenario") {
                        "test"
                    } else {
                        "check"
                    }
                ))
                .succeeded();
        }
        let lines = text
            .split("```")
            .filter_map(|block| block.strip_prefix("sh\n"))
            .flat_map(str::lines);
        for command in lines
            .flat_map(|line| line.split('#').next().unwrap().split("&&"))
            .map(str::trim)
        {
            let command = command
                .replace(" tests/", " ROOT/tests/")
                .replace(" assets/", " ROOT/assets/");
            let command = command
                .replace("tcp:6502", "tcp:0")
                .replace("/tmp/sbc", "sbc.pty");
            count += 1;
            let ran = match *command.split_whitespace().collect::<Vec<_>>() {
                // These are how this test comes to be run, and `cargo test` runs the examples.
                ["./x" | "cargo", ..] => continue,
                ["overscan", "overlay", file] => folder.overscan(&format!("check {file}")),
                ["overscan", "run", ..] if command.contains("--attach") => {
                    folder.overscan(&format!("{} --fields 1", &command[9..]))
                }
                [
                    "overscan",
                    "run" | "new" | "test" | "check" | "overlay" | "osd" | "decode" | "registers"
                    | "completions",
                    ..,
                ] => folder.overscan(command[9..].split('>').next().unwrap()),
                ["overscan", ..] => {
                    let arguments = command[9..]
                        .replace("--demo", "")
                        .replace("--full-screen", "");
                    assert!(
                        folder
                            .overscan(&command[9..])
                            .stderr
                            .contains("there is no display"),
                        "{command}"
                    );
                    folder.overscan(&format!("run {arguments} --fields 2"))
                }
                [program, ..] => folder.tool(program, &command[program.len()..]),
                [] => continue,
            };
            assert_eq!(
                ran.status,
                Some(0),
                "{}: {command}: {}",
                page.display(),
                ran.stderr
            );
        }
    }
    assert!(count > 25);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        for link in read(&page)
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
            .filter(|link| !link.starts_with("http"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let anchor = |line: &str| {
                line.trim_start_matches('#')
                    .trim()
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace(['\'', ','], "")
            };
            let has_heading = || {
                read(&target)
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(
                target.exists() && (heading.is_empty() || has_heading()),
                "{}: {link}",
                page.display()
            );
        }
    }
}

/// The program lists what it knows when it is given something that it does not.
#[test]
fn the_reference_has_every_part_step_field_and_option() {
    let folder = Folder::new();
    let choices = |file: String| -> Vec<String> {
        let error = folder.write("a.ron", file).overscan("check a.ron").stderr;
        error
            .split_once("the choices are ")
            .map_or("", |parts| parts.1)
            .split_whitespace()
            .map(|name| name.replace(',', ""))
            .collect()
    };
    for (page, file) in [
        ("docs/scenes.md", "Scene(parts: {\"a\": @})"),
        ("docs/scenarios.md", "Scenario(steps: [@])"),
    ] {
        let (text, kinds) = (read(page), choices(file.replace('@', "Qqq()")));
        assert!(kinds.len() > 30);
        for kind in kinds {
            let row: String = text
                .lines()
                .filter(|line| line.starts_with('|') && line.contains(&format!("`{kind}")))
                .collect();
            let fields = choices(file.replace('@', &format!("{kind}(qqq: 0)")));
            let is_general = |field: &str| {
                field == "color" || ["span", "within_ms"].contains(&field) && text.contains(field)
            };
            let missing: Vec<_> = fields
                .iter()
                .filter(|field| !row.contains(*field) && !is_general(field))
                .collect();
            assert!(
                !row.is_empty() && missing.is_empty(),
                "{page}: {kind} {missing:?}"
            );
        }
    }
    let manual: String = pages().iter().map(read).collect();
    for command in [
        "",
        "run",
        "osd",
        "test",
        "new",
        "overlay",
        "decode",
        "registers",
        "check",
        "completions",
    ] {
        let help = folder
            .overscan(&format!("{command} --help"))
            .succeeded()
            .stdout;
        assert!(help.contains("Examples:"), "{command}");
        for option in help
            .split_whitespace()
            .filter(|word| word.starts_with("--") && !["--help", "--version"].contains(word))
        {
            assert!(
                manual.contains(option.trim_end_matches([',', '.', ']'])),
                "{command} {option}"
            );
        }
    }
}

#[test]
fn completions_know_the_options_and_no_color_is_obeyed() {
    let folder = Folder::new();
    assert!(
        folder
            .overscan("completions bash")
            .succeeded()
            .stdout
            .contains("--deny-warnings")
    );
    let is_coloured = |no_colour: &str| {
        let mut help = folder.command(env!("CARGO_BIN_EXE_overscan"), "--help");
        help.env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_colour)
            .output()
            .unwrap()
            .stdout
            .contains(&0x1B)
    };
    assert!(is_coloured("") && !is_coloured("1"));
}

#[test]
fn a_layer_uses_only_those_before_it_and_the_lowest_have_no_bevy_and_no_io() {
    let layers = [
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
    let io = [
        "std::fs",
        "std::io::std",
        "std::process",
        "std::net",
        "std::env",
        "println!",
        "Instant",
    ];
    let source = Path::new(ROOT).join("src");
    for path in files(&source, "rs") {
        let name = path.strip_prefix(&source).unwrap().with_extension("");
        let top = name.iter().next().unwrap().to_str().unwrap();
        if ["lib", "main", "testing"].contains(&top)
            || name.iter().any(|part| part == "tests" || part == "fuzz")
        {
            continue;
        }
        let (text, rank) = (
            read(&path),
            layers.iter().position(|&layer| layer == top).expect(top),
        );
        let mut barred: Vec<_> = layers[rank + 1..]
            .iter()
            .map(|layer| format!("crate::{layer}"))
            .collect();
        barred.extend(
            match top {
                "ui" | "api" => Vec::new(),
                "machine" => [
                    &io[..],
                    &["bevy::prelude", "bevy::render", "bevy_egui", "clap"],
                ]
                .concat(),
                _ if rank < 6 => [&io[..], &["bevy", "clap"]].concat(),
                _ => vec!["bevy"],
            }
            .into_iter()
            .chain(["crate::{"])
            .map(String::from),
        );
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let found: Vec<_> = barred.iter().filter(|word| code.contains(*word)).collect();
        assert!(found.is_empty(), "{} uses {found:?}", path.display());
    }
}
