//! The commands that need no window: what they report, and how they fail.

use crate::support::{CHECK_FAILED, Folder, is_near};
use serde_json::{Value, json};

#[test]
fn run_reports_exact_time_and_what_is_displayed() {
    let folder = Folder::new();
    let report = folder
        .overscan("run tv --fields 120 --threads 1 --json --dump rom=rom.bin --deny-warnings")
        .json();
    assert_eq!(report["fields"], 120);
    assert_eq!(report["simulated_s"], 2.002);
    assert_eq!(report["parts"]["cpu"]["cycles"], 4_004_000);
    assert_eq!(report["parts"]["osd"]["text"][0], "       CH 01    ");
    assert!(folder.read("rom.bin") == include_bytes!("../../assets/firmware/tv.bin"));
}

/// What a run of the television leaves behind.
struct Outcome {
    parts: Value,
    ram: Vec<u8>,
    picture: Vec<u8>,
}

fn outcome_of(options: &str) -> Outcome {
    let folder = Folder::new();
    let command = format!("run tv --fields 50 --json --dump ram=ram --png out.png {options}");
    let report = folder.overscan(&command).json();
    Outcome {
        parts: report["parts"].clone(),
        ram: folder.read("ram"),
        picture: folder.read("out.png"),
    }
}

#[test]
fn render_all_changes_neither_ram_nor_cycles_nor_the_last_picture() {
    for channel in [1, 5] {
        let skipped = outcome_of(&format!("--channel {channel}"));
        let rendered = outcome_of(&format!("--channel {channel} --render-all"));
        assert_eq!(skipped.parts, rendered.parts, "channel {channel}");
        assert!(skipped.ram == rendered.ram, "channel {channel}");
        assert!(skipped.picture == rendered.picture, "channel {channel}");
    }
}

#[test]
fn a_script_plays_from_reset_and_the_run_goes_on_to_its_length() {
    let folder = Folder::new();
    folder.write(
        "s.ron",
        r#"Scenario(version: 1, steps: [WaitFields(30), Press("volumeup")])"#,
    );
    let with_length = folder
        .overscan("run tv --script s.ron --seconds 1.001 --json")
        .json();
    assert_eq!(with_length["fields"], 60);
    assert_eq!(with_length["parts"]["osd"]["text"][4], "VOLUME    13    ");

    let without_length = folder.overscan("run tv --script s.ron --json").json();
    assert_eq!(without_length["fields"], 39);
}

#[test]
fn a_failed_expectation_gives_status_1_with_its_line_and_the_display() {
    let folder = Folder::new();
    for (step, cause) in [
        (
            r#"ExpectOsd(text: "MENU", within_ms: 100)"#,
            "|       CH 01    |",
        ),
        (
            r#"ExpectNoOsd(text: "CH 01", within_ms: 100)"#,
            "had not gone",
        ),
        (
            "ExpectColour(at: (5, 5), rgb: (0, 255, 0), within_ms: 100)",
            "not within 8 of [0, 255, 0]",
        ),
        (
            "ExpectSound(level: (0.5, 1), within_ms: 100)",
            "not 0.5 to 1",
        ),
        (
            "ExpectSound(level: (0, 1), hz: 5000, within_ms: 100)",
            "not 5000",
        ),
    ] {
        folder.write("s.ron", format!("Scenario(steps: [WaitMs(200),\n{step}])"));
        for command in ["test .", "run tv --script s.ron"] {
            folder
                .overscan(command)
                .exited_with(CHECK_FAILED)
                .said("s.ron:2:1: ")
                .said(cause);
        }
    }
}

#[test]
fn a_warning_is_reported_and_fails_the_run_only_when_denied() {
    let folder = Folder::new();
    // The ROM holds an undefined opcode and a branch back to it, and its reset vector points there.
    folder.write(
        "rom.bin",
        [0x03, 0x80, 0xFD, 0x40, 0xF9, 0xFF, 0xF6, 0xFF, 0xF9, 0xFF],
    );
    let report = folder
        .overscan("run tv --fields 1 --firmware rom.bin --json")
        .json();
    let warning = &report["warnings"][0];
    assert_eq!(warning["code"], "cpu-undefined-opcode");
    assert_eq!(warning["part"], "cpu");
    assert_eq!(warning["pc"], 0xFFF6);

    folder
        .overscan("run tv --fields 1 --firmware rom.bin --deny-warnings")
        .exited_with(CHECK_FAILED);
}

#[test]
fn a_users_picture_keeps_its_shape_and_can_be_tapped_anywhere() {
    const ORANGE: [u8; 3] = [200, 120, 40];
    const BLACK: [u8; 3] = [0, 0, 0];

    let folder = Folder::new();
    let square = image::RgbImage::from_pixel(50, 50, image::Rgb(ORANGE));
    for name in ["square.png", "square.jpg"] {
        square.save(folder.path(name)).unwrap();
        for tap in ["screen", "picture", "station4", "tuner", "decoder", "keyer"] {
            let command = format!("run tv --fields 6 --picture {name} --tap {tap} --png out.png");
            folder.overscan(&command).succeeded();

            // A square is three quarters of the frame's 752 pixels wide.
            let picture = folder.picture("out.png");
            for (x, expected) in [(80, BLACK), (110, ORANGE), (642, ORANGE), (672, BLACK)] {
                let pixel = picture[(x, 300)];
                assert!(is_near(pixel, expected, 5), "{tap}: {pixel:?} at {x}");
            }
        }
    }
}

/// The initial of a pure colour, or a dot where the overlay is transparent.
fn initial_of(pixel: image::Rgba<u8>) -> char {
    match pixel.0 {
        [255, 0, 0, 255] => 'R',
        [0, 255, 0, 255] => 'G',
        [0, 0, 255, 255] => 'B',
        [0, 0, 0, 0] => '.',
        _ => '?',
    }
}

#[test]
fn osd_draws_the_sheets_worked_example_in_a_users_font() {
    let folder = Folder::new();
    let solid_font = image::GrayImage::from_pixel(96, 36, image::Luma([255]));
    solid_font.save(folder.path("font.png")).unwrap();

    // Columns 3 to 10 blink.
    for (field, expected) in [(0, "BBBBBRRRRRRGGGGG"), (32, "BBB........GGGGG")] {
        let options = format!("--font font.png --field {field} --png out.png --json");
        let report = folder
            .overscan(&format!("osd ROOT/scenes/worked-example.osd {options}"))
            .json();
        assert_eq!(report["parts"]["osd"]["text"][0], "0123456789999999");
        assert_eq!(report["warnings"], json!([]));

        let picture = folder.picture("out.png");
        let colours: String = (0..16)
            .map(|column| initial_of(picture[(120 + 12 * column, 90)]))
            .collect();
        assert_eq!(colours, expected);
    }
}

#[test]
fn everything_shipped_passes_check() {
    let files = [
        "tv",
        "ROOT/scenes/worked-example.osd",
        "ROOT/assets/font.png",
        "ROOT/assets/bindings.ron",
        "ROOT/tests/scenarios/tv/power.ron",
    ];
    let command = format!("check {}", files.join(" "));
    let stdout = Folder::new().overscan(&command).succeeded().stdout;
    let kinds: Vec<_> = stdout
        .lines()
        .filter_map(|line| line.split("a valid ").nth(1))
        .collect();
    assert_eq!(
        kinds,
        [
            "scene",
            "command stream",
            "font",
            "bindings file",
            "scenario"
        ]
    );
}

#[test]
fn bad_input_gives_status_2_with_the_file_the_line_and_the_cause() {
    let folder = Folder::new();
    folder
        .write("scene.ron", "Scene(\nparts: {\n\"cpu\": R65C02(clock: 1)})")
        .write("cut.ron", "Scene(\nparts: {")
        .write("steps.ron", "Scenario(steps: [\nPress(\"VolumUp\")])")
        .write("escape.ron", "Scenario(steps: [Press(\"\\u{1b}[2J\")])")
        .write("rom.hex", ":0100000000FF\n:0100010000FF\n")
        .write("big.bin", [0; 0x4001])
        .write("junk.png", "junk")
        .write("bad.osd", "FD\nZZ");
    std::fs::create_dir(folder.path("empty")).unwrap();
    for (command, message) in [
        (
            "run scene.ron",
            "scene.ron:3:20: there is no field `clock`; did you mean `clock_hz`?",
        ),
        ("check tv cut.ron", "cut.ron:3:1: "),
        (
            "run tvv",
            "there is no file or built-in scene `tvv`; did you mean `tv`?",
        ),
        (
            "run steps.ron",
            "steps.ron:1:9: this is a Scenario, where a Scene is needed",
        ),
        (
            "test steps.ron",
            "steps.ron:2:16: there is no key `VolumUp`; did you mean `VolumeUp`?",
        ),
        ("test escape.ron", "there is no key `\\u001b[2J`"),
        ("test empty", "empty: there is no scenario in this folder"),
        (
            "run tv --firmware rom.hex",
            "error: rom.hex:2:1: the checksum is FF, but the record's bytes give FE",
        ),
        (
            "tv --firmware big.bin",
            "error: big.bin: its 16385 bytes do not fit in the 16384 at $C000-$FFFF",
        ),
        (
            "run tv --firmware none.bin",
            "none.bin: it cannot be read: no such file or directory",
        ),
        (
            "run tv --firmware /dev/zero",
            "/dev/zero: it is larger than the limit of 1 MB",
        ),
        (
            "run tv --picture junk.png",
            "junk.png: this is not a PNG, JPEG, WebP, BMP or TIFF picture",
        ),
        (
            "run tv --png nowhere/out.png",
            "nowhere/out.png: it cannot be written: its folder does not exist",
        ),
        (
            "run tv --fields 1 --png scene.ron",
            "scene.ron: a picture is written as PNG",
        ),
        ("run tv --picture barz", "did you mean `bars`?"),
        (
            "run tv --tap scren",
            "there is no video part `scren`; did you mean `screen`?",
        ),
        ("run tv --dump cpu=x", "there is no RAM or ROM `cpu`"),
        ("run tv --seconds nan", "it must be a number from 0"),
        ("osd bad.osd", "bad.osd:2:1: \"ZZ\" is not a byte"),
        ("tv", "there is no display; use `overscan run`"),
    ] {
        folder.overscan(command).refused(message);
    }
}
