//! The firmware in `assets/firmware/`.

use crate::support::{Folder, ROOT, have};

#[test]
fn the_committed_roms_are_what_their_sources_build() {
    if !have(&["ca65", "ld65"]) {
        return;
    }
    let folder = Folder::new();
    folder
        .tool(&format!("{ROOT}/assets/firmware/build"), ".")
        .succeeded();
    let roms: Vec<_> = folder
        .path("")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    assert!(roms.contains(&"tv.bin".into()));
    for rom in roms {
        let committed = std::fs::read(format!("{ROOT}/assets/firmware/{rom}")).unwrap();
        assert!(
            folder.read(&rom) == committed,
            "{rom} is out of date; run assets/firmware/build"
        );
    }
}

#[test]
fn every_scenario_passes_with_no_warning() {
    let ran = Folder::new()
        .overscan("test --deny-warnings ROOT/tests/scenarios")
        .succeeded();
    assert_eq!(ran.stderr, "");
}

/// The top and bottom rows, and the left column, of what is pure yellow.
fn yellow(picture: &image::RgbaImage) -> [u32; 3] {
    let places = picture
        .enumerate_pixels()
        .filter(|pixel| pixel.2.0 == [255, 255, 0, 255]);
    places.fold([u32::MAX, 0, u32::MAX], |[top, bottom, left], (x, y, _)| {
        [top.min(y), bottom.max(y + 1), left.min(x)]
    })
}

#[test]
fn firmware_that_knows_only_the_latch_is_seen_at_either_scan_rate_and_without_the_option_at_half_height()
 {
    if !have(&["ca65", "ld65"]) {
        return;
    }
    let folder = Folder::new();
    folder
        .tool(
            "ca65",
            "--cpu 65C02 -o hello.o ROOT/assets/firmware/hello/hello.s",
        )
        .succeeded();
    folder
        .tool(
            "ld65",
            "-C ROOT/assets/firmware/lib/rom16k.cfg -o hello.bin hello.o",
        )
        .succeeded();
    let tv = std::fs::read_to_string(format!("{ROOT}/scenes/tv.ron")).unwrap();
    let plain_chip = tv.replace("double_speed: true", "double_speed: false");
    let normal_scan = plain_chip.replace("scan: Double", "scan: Normal");
    let direct = normal_scan.replace(
        r#""doubler", "keyer", "screen"]"#,
        r#""doubler"], ["bars", "keyer", "screen"]"#,
    );

    let [double, half, normal, direct] = [tv, plain_chip, normal_scan, direct].map(|scene| {
        let report = folder
            .write("tv.ron", scene)
            .overscan("run tv.ron --firmware hello.bin --png out.png --json")
            .json();
        assert_eq!(report["parts"]["osd"]["text"][0], "HELLO           ");
        assert_eq!(report["warnings"], serde_json::json!([]));
        yellow(&folder.picture("out.png"))
    });
    // The letters are seven dots high, and a dot is two lines of the chip's own.
    assert_eq!(
        [double, half, normal].map(|[top, bottom, _]| bottom - top),
        [28, 14, 28]
    );
    // From VSYNC, which ends 32 rows above the picture, it is 13 × 9 + 2 of the chip's lines.
    assert_eq!([double[0], half[0]], [2 * 119 - 32, 119 - 32]);
    assert!(normal[0].abs_diff(double[0]) <= 2 && normal[2] < double[2]);
    // RGB that goes straight from a source to the keyer gets its overlay in the same place.
    assert!(
        direct.iter().zip(normal).all(|(a, b)| a.abs_diff(b) <= 1),
        "{direct:?} {normal:?}"
    );
}
