//! The headless commands.

use crate::support::Folder;
use serde_json::json;

#[test]
fn run_reports_exact_time_and_what_is_displayed() {
    let folder = Folder::new();
    let report = folder
        .overscan("run tv --fields 120 --threads 1 --json --dump rom=rom.bin --deny-warnings")
        .json();
    assert_eq!(
        [&report["fields"], &report["simulated_s"]],
        [&json!(120), &json!(2.002)]
    );
    assert_eq!(report["parts"]["cpu"]["cycles"], 4_004_000);
    assert_eq!(report["parts"]["osd"]["text"][0], "       CH 01    ");
    assert!(folder.read("rom.bin") == include_bytes!("../../assets/firmware/tv.bin"));
}

#[test]
fn render_all_changes_neither_ram_nor_cycles_nor_the_last_picture() {
    for channel in [1, 5] {
        let [skipped, rendered] = ["", "--render-all"].map(|flag| {
            let folder = Folder::new();
            let report = folder
                .overscan(&format!("run tv --fields 50 --channel {channel} --json --dump ram=ram --png out.png {flag}"))
                .json();
            (report["parts"].clone(), folder.read("ram"), folder.read("out.png"))
        });
        assert!(skipped == rendered, "channel {channel}");
    }
}

#[test]
fn a_script_plays_from_reset_and_the_run_goes_on_to_its_length() {
    let folder = Folder::new();
    folder.write(
        "s.ron",
        r#"Scenario(version: 1, steps: [WaitFields(30), Press("volumeup")])"#,
    );
    let report = folder
        .overscan("run tv --script s.ron --seconds 1.001 --json")
        .json();
    assert_eq!(
        [&report["fields"], &report["parts"]["osd"]["text"][4]],
        [&json!(60), &json!("VOLUME    13    ")]
    );
    assert_eq!(
        folder.overscan("run tv --script s.ron --json").json()["fields"],
        39
    );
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
            let ran = folder.overscan(command);
            assert!(
                ran.status == Some(1)
                    && ran.stderr.contains("s.ron:2:1: ")
                    && ran.stderr.contains(cause),
                "{}",
                ran.stderr
            );
        }
    }
}

#[test]
fn a_warning_is_reported_and_fails_the_run_only_when_denied() {
    let folder = Folder::new();
    // An undefined opcode and a branch back to it, under vectors that all point there.
    folder.write(
        "rom.bin",
        [0x03, 0x80, 0xFD, 0x40, 0xF9, 0xFF, 0xF6, 0xFF, 0xF9, 0xFF],
    );
    let warning = &folder
        .overscan("run tv --fields 1 --firmware rom.bin --json")
        .json()["warnings"][0];
    assert_eq!(
        [&warning["code"], &warning["part"], &warning["pc"]],
        [
            &json!("cpu-undefined-opcode"),
            &json!("cpu"),
            &json!(0xFFF6)
        ]
    );
    assert_eq!(
        folder
            .overscan("run tv --fields 1 --firmware rom.bin --deny-warnings")
            .status,
        Some(1)
    );
}

#[test]
fn a_users_picture_keeps_its_shape_and_can_be_tapped_anywhere() {
    let folder = Folder::new();
    for name in ["square.png", "square.jpg"] {
        image::RgbImage::from_pixel(50, 50, image::Rgb([200, 120, 40]))
            .save(folder.path(name))
            .unwrap();
        for tap in ["screen", "picture", "station4", "tuner", "decoder", "keyer"] {
            folder
                .overscan(&format!(
                    "run tv --fields 6 --picture {name} --tap {tap} --png out.png"
                ))
                .succeeded();
            // A square is three quarters of the frame's 752 pixels wide.
            let out = folder.picture("out.png");
            for (x, expected) in [
                (80, [0, 0, 0]),
                (110, [200, 120, 40]),
                (642, [200, 120, 40]),
                (672, [0, 0, 0]),
            ] {
                assert!(
                    out[(x, 300)]
                        .0
                        .iter()
                        .zip(expected)
                        .all(|(a, b)| a.abs_diff(b) <= 5),
                    "{tap}: {:?} at {x}",
                    out[(x, 300)]
                );
            }
        }
    }
}

#[test]
fn osd_draws_the_sheets_worked_example_in_a_users_font() {
    let folder = Folder::new();
    image::GrayImage::from_pixel(96, 36, image::Luma([255]))
        .save(folder.path("font.png"))
        .unwrap();
    // Columns 3 to 10 blink.
    for (field, expected) in [(0, "BBBBBRRRRRRGGGGG"), (32, "BBB........GGGGG")] {
        let report = folder
            .overscan(&format!(
                "osd ROOT/scenes/worked-example.osd --font font.png --field {field} --png out.png --json"
            ))
            .json();
        assert_eq!(report["parts"]["osd"]["text"][0], "0123456789999999");
        assert_eq!(report["warnings"], json!([]));
        let picture = folder.picture("out.png");
        let colour = |column: u32| match picture[(120 + 12 * column, 90)].0 {
            [255, 0, 0, 255] => 'R',
            [0, 255, 0, 255] => 'G',
            [0, 0, 255, 255] => 'B',
            [0, 0, 0, 0] => '.',
            _ => '?',
        };
        assert_eq!((0..16).map(colour).collect::<String>(), expected);
    }
}

#[test]
fn everything_shipped_passes_check() {
    let files = "tv ROOT/scenes/worked-example.osd ROOT/assets/font.png ROOT/assets/bindings.ron ROOT/tests/scenarios/tv/power.ron";
    let stdout = Folder::new()
        .overscan(&format!("check {files}"))
        .succeeded()
        .stdout;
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
            "junk.png: this is not a PNG or JPEG picture",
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
        let ran = folder.overscan(command);
        assert!(
            ran.status == Some(2) && ran.stderr.contains(message),
            "{command}: {:?} {}",
            ran.status,
            ran.stderr
        );
    }
}
