//! `overscan overlay`, and the designer's window.

use crate::desktop::{Desktop, count_pixels};
use crate::support::{CHECK_FAILED, Folder, have};
use image::{GenericImageView, Rgb, RgbImage, RgbaImage};

const EXAMPLES: [&str; 4] = ["viewfinder", "vcr-menu", "channel-banner", "logo"];

/// The command that opens one of the shipped designs.
fn open_example(name: &str) -> String {
    format!("overlay ROOT/scenes/overlays/{name}.ron")
}

#[test]
fn an_examples_stream_draws_the_same_pins_with_no_warning() {
    let folder = Folder::new();
    for (name, chip) in [
        ("viewfinder", "--oscillator-hz 4300000 --mask-pulse"),
        ("channel-banner", "--oscillator-hz 7000000 --double-speed"),
        ("logo", "--oscillator-hz 6000000"),
    ] {
        let example = open_example(name);
        let export =
            format!("{example} --export stream --view pins --png a.png --font-png font.png");
        folder.write("a.osd", folder.overscan(&export).succeeded().stdout);
        let replay = format!("osd a.osd --deny-warnings --font font.png --png b.png {chip}");
        folder.overscan(&replay).succeeded();

        let designed = folder.picture("a.png");
        let is_drawn = designed.pixels().any(|pixel| pixel[3] == 255);
        assert!(is_drawn, "{name}");
        assert!(designed == folder.picture("b.png"), "{name}");
    }
}

#[test]
fn every_example_is_legible_until_the_set_crops_it() {
    let folder = Folder::new();
    for name in EXAMPLES {
        folder
            .overscan(&format!("{} --judge", open_example(name)))
            .succeeded();
    }
    let cropped = folder
        .overscan("overlay ROOT/scenes/overlays/viewfinder.ron --judge --overscan 20")
        .exited_with(CHECK_FAILED);
    assert!(cropped.stdout.contains("is cropped"), "{}", cropped.stdout);
}

fn assert_builds_alone_and_as_a_project(name: &str, language: &str, compiler: &str) {
    let folder = Folder::new();
    let example = open_example(name);
    let source = folder
        .overscan(&format!("{example} --export {language}"))
        .succeeded()
        .stdout;
    folder.write("source", &source);
    folder
        .tool(compiler, "source -o output")
        .succeeded_quietly();

    folder
        .overscan(&format!("{example} --project mine --language {language}"))
        .succeeded();
    folder.overscan("test mine").succeeded_quietly();
    let from_project = folder.overscan(&format!("overlay mine/design.ron --export {language}"));
    assert_eq!(from_project.stdout, source);
}

#[test]
fn every_example_compiles_alone_and_makes_a_project_that_passes() {
    if !have(&["cc65", "ca65"]) {
        return;
    }
    for name in EXAMPLES {
        assert_builds_alone_and_as_a_project(name, "asm", "ca65");
        assert_builds_alone_and_as_a_project(name, "c", "cc65");
    }
}

/// One view, over black, of a design with a masked line of letters and a plain line of blocks further down.
struct View {
    picture: RgbaImage,
}

impl View {
    fn render(name: &str) -> Self {
        let design = r#"Overlay(chip: (mask_pulse: true), pages: [
            (lines: [(text: "HHHHHHHH", masked: true), (), (), (text: "████████")]),
        ])"#;
        let folder = Folder::new();
        folder.write("black.ron", design);
        RgbImage::new(4, 3).save(folder.path("black.png")).unwrap();
        let command = format!("overlay black.ron --picture black.png --view {name} --png a.png");
        folder.overscan(&command).succeeded();
        Self {
            picture: folder.picture("a.png"),
        }
    }

    /// Whether there is text in the 120 rows from `top`.
    fn has_text_below(&self, top: u32) -> bool {
        let band = self.picture.view(0, top, 752, 120);
        let bright = band.pixels().filter(|(_, _, pixel)| pixel[1] > 150);
        bright.count() > 500
    }

    fn has_masked_line(&self) -> bool {
        self.has_text_below(0)
    }

    fn has_plain_line(&self) -> bool {
        self.has_text_below(120)
    }

    /// The largest step in green from one column of the blocks to the next.
    fn sharpness(&self) -> u32 {
        let green = |x, y| u32::from(self.picture[(x, y)][1]);
        let mut largest = 0;
        for x in 1..752 {
            let step: u32 = (176..190)
                .map(|y| green(x, y).abs_diff(green(x - 1, y)))
                .sum();
            largest = largest.max(step);
        }
        largest
    }
}

#[test]
fn masked_lines_stay_off_the_tape_and_slower_tape_is_softer() {
    let viewfinder = View::render("viewfinder");
    let composite = View::render("composite");
    let sp = View::render("sp");
    let ep = View::render("ep");

    assert!(viewfinder.has_masked_line());
    assert!(viewfinder.has_plain_line());
    for recorded in [&composite, &sp, &ep] {
        assert!(!recorded.has_masked_line());
        assert!(recorded.has_plain_line());
    }
    assert!(viewfinder.sharpness() > sp.sharpness());
    assert!(sp.sharpness() > ep.sharpness());
}

#[test]
fn a_running_screen_is_captured_as_a_design_and_a_contact_sheet_has_every_view() {
    let folder = Folder::new();
    let live = folder
        .overscan("run camcorder --fields 30 --design a.ron --json")
        .json();
    assert!(folder.read_text("a.ron").contains("STBY"));

    let export = folder.overscan("overlay a.ron --export stream --sheet sheet.png");
    folder.write("a.osd", export.succeeded().stdout);
    let replayed = folder.overscan("osd a.osd --json").json();
    assert_eq!(replayed["parts"]["osd"], live["parts"]["osd"]);

    // The sheet has seven frames of 480 × 360, in rows of four.
    assert_eq!(folder.picture("sheet.png").dimensions(), (2000, 824));
}

/// How many pixels of the designer's canvas are exactly this colour.
fn count_on_canvas(screen: &RgbImage, colour: [u8; 3]) -> usize {
    let canvas = screen.view(270, 80, 740, 540).to_image();
    count_pixels(&canvas, colour)
}

#[test]
fn a_title_is_typed_coloured_undone_saved_and_opened_again() {
    const ARGUMENTS: &str = "overlay title.ron --picture blue.png";
    const DARK_BLUE: [u8; 3] = [0, 0, 100];
    const WHITE: [u8; 3] = [255, 255, 255];
    const RED: [u8; 3] = [255, 0, 0];
    const GREEN: [u8; 3] = [0, 255, 0];
    let shows_footage = |screen: &RgbImage| count_on_canvas(screen, DARK_BLUE) > 100_000;
    let shows_title = |screen: &RgbImage, colour| count_on_canvas(screen, colour) > 1500;

    let folder = Folder::new();
    let footage = RgbImage::from_pixel(4, 3, Rgb(DARK_BLUE));
    footage.save(folder.path("blue.png")).unwrap();
    let Some(desktop) = Desktop::open_in(folder, ARGUMENTS) else {
        return;
    };
    desktop.wait_until("the footage", shows_footage);
    desktop.focus();
    desktop.xdotool("type holiday");
    desktop.wait_until("the title", |screen| shows_title(screen, WHITE));

    desktop.xdotool("key shift+Home");
    for (swatch_x, colour) in [(1098, GREEN), (1150, RED)] {
        desktop.xdotool(&format!("mousemove {swatch_x} 77 sleep 0.3 click 1"));
        desktop.wait_until("a colour", |screen| shows_title(screen, colour));
    }
    desktop.xdotool("key ctrl+z");
    desktop.wait_until("the colour before", |screen| {
        shows_title(screen, GREEN) && count_on_canvas(screen, RED) == 0
    });

    desktop.xdotool("key ctrl+s");
    desktop.wait_until("the file", |_| desktop.folder.path("title.ron").exists());
    let saved = desktop.folder.read_text("title.ron");
    assert!(
        saved.contains(r#"(text: "HOLIDAY", colour: "green")"#),
        "{saved}"
    );

    // Closing asks first, and what is not saved outlasts a kill.
    desktop.xdotool("key Delete ctrl+q");
    desktop.wait_until("the question", |screen| {
        let is_dimmed = screen[(800, 20)].0 < [20; 3];
        is_dimmed && desktop.folder.path("title.ron.unsaved").exists()
    });
    let desktop = Desktop::open_in(desktop.kill(), ARGUMENTS).unwrap();
    desktop.wait_until("the empty page", |screen| {
        shows_footage(screen) && count_on_canvas(screen, GREEN) == 0
    });
    desktop.focus();
    desktop.xdotool("key ctrl+z");
    desktop.wait_until("the saved title", |screen| shows_title(screen, GREEN));
}
