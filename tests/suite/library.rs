//! The examples, which check their own results.

use crate::desktop::{Desktop, shows};
use crate::support::{Folder, have, project_file, skip};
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

#[test]
fn a_program_with_a_part_of_its_own_reports_it_and_records_its_pin() {
    let Some(path) = example("own_part") else {
        return;
    };
    let program = path.to_str().unwrap();
    let folder = Folder::new();
    let report = folder
        .tool(program, "")
        .succeeded()
        .said("buzzer beeps at 1000 Hz")
        .json();
    assert_eq!(report["parts"]["buzzer"]["beeps"], 3);

    folder.write("scene.ron", project_file("examples/own_part/scene.ron"));
    folder.write("beep.hex", project_file("examples/own_part/beep.hex"));
    folder
        .tool(
            program,
            "run scene.ron --seconds 1 --vcd beeps.vcd --probe buzzer.out",
        )
        .succeeded();
    let vcd = folder.read_text("beeps.vcd");
    // Each of the three beeps starts with a rise, and the firmware counts 100 more.
    let rises = vcd.lines().filter(|line| *line == "1!").count();
    assert_eq!(rises, 3 * 101, "{vcd}");

    folder
        .overscan("run scene.ron")
        .refused("there is no kind of part `Buzzer`");
}

#[test]
fn the_buzzers_image_is_built_from_its_source() {
    let Some(path) = example("own_part") else {
        return;
    };
    if !have(&["ca65"]) {
        return;
    }
    let folder = Folder::new();
    for name in ["scene.ron", "beep.hex", "beep.s"] {
        folder.write(name, project_file(format!("examples/own_part/{name}")));
    }
    let program = path.to_str().unwrap();
    folder
        .tool(program, "run scene.ron --fields 1 --dump rom=kept.bin")
        .succeeded();
    folder
        .tool(
            program,
            "run scene.ron --fields 1 --firmware beep.s --dump rom=built.bin",
        )
        .succeeded();
    assert_eq!(folder.read("kept.bin"), folder.read("built.bin"));
}
