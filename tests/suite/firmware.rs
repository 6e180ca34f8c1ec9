//! The firmware in `assets/firmware/`.

use crate::support::{Folder, ROOT, have, project_file, project_text};
use image::{Rgba, RgbaImage};

#[test]
fn the_committed_roms_are_what_their_sources_build() {
    if !have(&["ca65", "ld65"]) {
        return;
    }
    let folder = Folder::new();
    let build_script = format!("{ROOT}/assets/firmware/build");
    folder.tool(&build_script, ".").succeeded();
    assert!(folder.path("tv.bin").exists());

    for entry in folder.path("").read_dir().unwrap() {
        let rom = entry.unwrap().file_name().into_string().unwrap();
        let committed = project_file(format!("assets/firmware/{rom}"));
        assert!(
            folder.read(&rom) == committed,
            "{rom} is out of date; run assets/firmware/build"
        );
    }
}

#[test]
fn every_scenario_passes_with_no_warning() {
    Folder::new()
        .overscan("test --deny-warnings ROOT/tests/scenarios")
        .succeeded_quietly();
}

/// Where some text lies in a picture. `bottom` is the first row below it.
#[derive(Debug)]
struct Bounds {
    top: u32,
    bottom: u32,
    left: u32,
}

impl Bounds {
    fn of_pure_yellow(picture: &RgbaImage) -> Self {
        let mut bounds = Self {
            top: u32::MAX,
            bottom: 0,
            left: u32::MAX,
        };
        for (x, y, pixel) in picture.enumerate_pixels() {
            if *pixel == Rgba([255, 255, 0, 255]) {
                bounds.top = bounds.top.min(y);
                bounds.bottom = bounds.bottom.max(y + 1);
                bounds.left = bounds.left.min(x);
            }
        }
        bounds
    }

    fn height(&self) -> u32 {
        self.bottom - self.top
    }

    fn is_within_a_pixel_of(&self, other: &Self) -> bool {
        self.top.abs_diff(other.top) <= 1
            && self.bottom.abs_diff(other.bottom) <= 1
            && self.left.abs_diff(other.left) <= 1
    }
}

/// Runs `hello.bin` in a scene, and finds its greeting in the picture.
fn find_greeting(folder: &Folder, scene: &str) -> Bounds {
    folder.write("tv.ron", scene);
    let report = folder
        .overscan("run tv.ron --firmware hello.bin --png out.png --json")
        .json();
    assert_eq!(report["parts"]["osd"]["text"][0], "HELLO           ");
    assert_eq!(report["warnings"], serde_json::json!([]));
    Bounds::of_pure_yellow(&folder.picture("out.png"))
}

/// The firmware knows only the latch. On a double-scan set, a chip without the double-speed option draws at half height.
#[test]
fn the_smallest_firmware_is_seen_at_either_scan_rate() {
    if !have(&["ca65", "ld65"]) {
        return;
    }
    let folder = Folder::new();
    let assemble = "--cpu 65C02 -o hello.o ROOT/assets/firmware/hello/hello.s";
    folder.tool("ca65", assemble).succeeded();
    let link = "-C ROOT/assets/firmware/lib/rom16k.cfg -o hello.bin hello.o";
    folder.tool("ld65", link).succeeded();

    let tv = project_text("scenes/tv.ron");
    let plain_chip = tv.replace("double_speed: true", "double_speed: false");
    let normal_scan = plain_chip.replace("scan: Double", "scan: Normal");
    let direct_rgb = normal_scan.replace(
        r#""doubler", "keyer", "screen"]"#,
        r#""doubler"], ["bars", "keyer", "screen"]"#,
    );
    let double = find_greeting(&folder, &tv);
    let half = find_greeting(&folder, &plain_chip);
    let normal = find_greeting(&folder, &normal_scan);
    let direct = find_greeting(&folder, &direct_rgb);

    // The letters are seven dots high, and a dot is two of the chip's own lines.
    assert_eq!(double.height(), 28);
    assert_eq!(half.height(), 14);
    assert_eq!(normal.height(), 28);

    // The text starts 13 × 9 + 2 of the chip's lines after VSYNC, which ends 32 rows above the picture.
    assert_eq!(double.top, 2 * 119 - 32);
    assert_eq!(half.top, 119 - 32);
    assert!(normal.top.abs_diff(double.top) <= 2);
    assert!(normal.left < double.left);

    // RGB that goes straight from a source to the keyer gets its overlay in the same place.
    assert!(
        direct.is_within_a_pixel_of(&normal),
        "{direct:?} {normal:?}"
    );
}
