//! `overscan overlay`, and the designer's window.

use crate::desktop::Desktop;
use crate::support::{Folder, have};

const EXAMPLES: [&str; 4] = ["viewfinder", "vcr-menu", "channel-banner", "logo"];

#[test]
fn every_example_is_legible_and_its_stream_draws_the_same_pins_with_no_warning() {
    let folder = Folder::new();
    for (name, options) in [
        ("viewfinder", "4300000 --mask-pulse"),
        ("channel-banner", "7000000 --double-speed"),
        ("logo", "6000000"),
    ] {
        let design = format!("overlay ROOT/scenes/overlays/{name}.ron");
        let stream = folder.overscan(&format!(
            "{design} --export stream --view pins --png a.png --font-png font.png"
        ));
        folder.write("a.osd", stream.succeeded().stdout);
        folder
            .overscan(&format!(
                "osd a.osd --deny-warnings --font font.png --png b.png --oscillator-hz {options}"
            ))
            .succeeded();
        let picture = folder.picture("a.png");
        assert!(
            picture == folder.picture("b.png") && picture.pixels().any(|pixel| pixel[3] == 255),
            "{name}"
        );
    }
    for name in EXAMPLES {
        folder
            .overscan(&format!("overlay ROOT/scenes/overlays/{name}.ron --judge"))
            .succeeded();
    }
    let cropped =
        folder.overscan("overlay ROOT/scenes/overlays/viewfinder.ron --judge --overscan 20");
    assert!(
        cropped.status == Some(1) && cropped.stdout.contains("is cropped"),
        "{}",
        cropped.stdout
    );
}

#[test]
fn every_example_compiles_alone_and_makes_a_project_that_passes() {
    if !have(&["cc65", "ca65"]) {
        return;
    }
    for (name, (language, tool)) in EXAMPLES
        .iter()
        .flat_map(|name| [("asm", "ca65"), ("c", "cc65")].map(|language| (name, language)))
    {
        let (folder, design) = (
            Folder::new(),
            format!("overlay ROOT/scenes/overlays/{name}.ron"),
        );
        folder.write(
            "a",
            folder
                .overscan(&format!("{design} --export {language}"))
                .succeeded()
                .stdout,
        );
        assert_eq!(folder.tool(tool, "a -o b").succeeded().stderr, "");
        folder
            .overscan(&format!("{design} --project mine --language {language}"))
            .succeeded();
        assert_eq!(folder.overscan("test mine").succeeded().stderr, "");
        assert_eq!(
            folder
                .overscan(&format!("overlay mine/design.ron --export {language}"))
                .stdout
                .as_bytes(),
            folder.read("a")
        );
    }
}

#[test]
fn masked_lines_stay_off_the_tape_and_slower_tape_is_softer() {
    let folder = Folder::new();
    let [finder, composite, sp, ep] = ["viewfinder", "composite", "sp", "ep"].map(|view| {
        folder.write("black.ron", r#"Overlay(chip: (mask_pulse: true), pages: [(lines: [(text: "HHHHHHHH", masked: true), (), (), (text: "████████")])])"#);
        image::RgbImage::new(4, 3).save(folder.path("black.png")).unwrap();
        folder.overscan(&format!("overlay black.ron --picture black.png --view {view} --png a.png")).succeeded();
        let picture = folder.picture("a.png");
        let brightest = |rows: std::ops::Range<u32>| rows.flat_map(|y| (0..752).map(move |x| (x, y))).filter(|&at| picture[at][1] > 150).count();
        let steepest = (1..752).map(|x| (176..190).map(|y| u32::from(picture[(x, y)][1].abs_diff(picture[(x - 1, y)][1]))).sum::<u32>()).max();
        (brightest(0..120) > 500, brightest(120..240) > 500, steepest)
    });
    assert_eq!(
        [finder, composite, sp, ep].map(|view| (view.0, view.1)),
        [(true, true), (false, true), (false, true), (false, true)]
    );
    assert!(finder.2 > sp.2 && sp.2 > ep.2, "{finder:?} {sp:?} {ep:?}");
}

#[test]
fn a_running_screen_is_captured_as_a_design_and_a_contact_sheet_has_every_view() {
    let folder = Folder::new();
    let report = folder
        .overscan("run camcorder --fields 30 --design a.ron --json")
        .json();
    folder.write(
        "a.osd",
        folder
            .overscan("overlay a.ron --export stream --sheet sheet.png")
            .succeeded()
            .stdout,
    );
    assert_eq!(
        folder.overscan("osd a.osd --json").json()["parts"]["osd"],
        report["parts"]["osd"]
    );
    assert!(
        String::from_utf8(folder.read("a.ron"))
            .unwrap()
            .contains("STBY")
    );
    // Seven frames of 480 × 360, in rows of four.
    assert_eq!(folder.picture("sheet.png").dimensions(), (2000, 824));
}

#[test]
fn a_title_is_typed_coloured_undone_saved_and_opened_again() {
    let count = |screen: &image::RgbImage, colour: [u8; 3]| {
        (270..1010)
            .flat_map(|x| (80..620).map(move |y| (x, y)))
            .filter(|&at| screen[at].0 == colour)
            .count()
    };
    let (red, green, folder) = ([255, 0, 0], [0, 255, 0], Folder::new());
    image::RgbImage::from_pixel(4, 3, [0, 0, 100].into())
        .save(folder.path("blue.png"))
        .unwrap();
    let Some(desktop) = Desktop::open_in(folder, "overlay title.ron --picture blue.png") else {
        return;
    };
    desktop.wait_until("the footage", |screen| count(screen, [0, 0, 100]) > 100_000);
    desktop.xdotool("search --name Overscan windowfocus --sync type holiday");
    desktop.wait_until("the title", |screen| count(screen, [255; 3]) > 1500);
    desktop.xdotool("key shift+Home");
    for (x, colour) in [(1098, green), (1150, red)] {
        desktop.xdotool(&format!("mousemove {x} 77 sleep 0.3 click 1"));
        desktop.wait_until("a colour", |screen| count(screen, colour) > 1500);
    }
    desktop.xdotool("key ctrl+z");
    desktop.wait_until("the colour before", |screen| {
        count(screen, green) > 1500 && count(screen, red) == 0
    });
    desktop.xdotool("key ctrl+s");
    desktop.wait_until("the file", |_| desktop.folder.path("title.ron").exists());
    let text = String::from_utf8(desktop.folder.read("title.ron")).unwrap();
    assert!(
        text.contains(r#"(text: "HOLIDAY", colour: "green")"#),
        "{text}"
    );

    // Closing asks first, and what is not saved outlasts a kill.
    desktop.xdotool("key Delete ctrl+q");
    desktop.wait_until("the question", |screen| {
        screen[(640, 20)].0 < [20; 3] && desktop.folder.path("title.ron.unsaved").exists()
    });
    let desktop = Desktop::open_in(desktop.kill(), "overlay title.ron --picture blue.png").unwrap();
    desktop.wait_until("the empty page", |screen| {
        count(screen, [0, 0, 100]) > 100_000 && count(screen, green) == 0
    });
    desktop.xdotool("search --name Overscan windowfocus --sync key ctrl+z");
    desktop.wait_until("the saved title", |screen| count(screen, green) > 1500);
}
