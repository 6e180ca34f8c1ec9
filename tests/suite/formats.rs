//! Files that earlier versions stored, and files as people really save them.

use crate::support::{Folder, ROOT, have, is_near, project_file};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageEncoder, Rgb, RgbImage, Rgba, RgbaImage};
use std::fs::File;
use std::path::Path;

fn sample(name: &str) -> Vec<u8> {
    project_file(format!("tests/formats/v1/{name}"))
}

#[test]
fn every_sample_of_version_1_still_opens_whole() {
    let folder = Folder::new();
    for entry in std::fs::read_dir(format!("{ROOT}/tests/formats/v1")).unwrap() {
        let name = entry.unwrap().file_name();
        folder
            .overscan(&format!("check ROOT/tests/formats/v1/{}", name.display()))
            .succeeded();
    }
    let report = folder
        .overscan("run ROOT/tests/formats/v1/scene.ron --fields 3 --json")
        .json();
    assert_eq!(report["parts"]["console"]["received"], "!");
    folder
        .overscan("test ROOT/tests/formats/v1/scenario.ron")
        .succeeded();

    let stream = folder
        .overscan("overlay ROOT/tests/formats/v1/design.ron --export stream")
        .succeeded()
        .stdout;
    for part in [
        "FE C4 66 B0 ",
        "FC D1 F5 ",
        "8A 11 80 10 83 ",
        "|A 日Ω ",
        "|007 1:02:03 ",
        "|█▌· OFF ",
        "\nE5 ",
    ] {
        assert!(stream.contains(part), "{part}: {stream}");
    }

    // The tape has one frame of bars.
    let scenario = r#"Scenario(scene: "camcorder", tape: "a.tape", steps: [
        WaitMs(100),
        Press("Play"),
        ExpectColour(at: (160, 150), size: (8, 8), rgb: (191, 191, 0), tolerance: 20,
            part: "tape", within_ms: 3000),
    ])"#;
    folder.write("a.tape", sample("bars.tape"));
    folder.write("a.ron", scenario);
    folder.overscan("test a.ron").succeeded();
}

/// A way in which an editor may save text.
#[derive(Clone, Copy, Debug)]
enum Saved {
    Plain,
    WithByteOrderMark,
    Utf16LittleEndianWithCrLf,
    Utf16BigEndian,
    /// With CR LF, blank lines, trailing spaces and a final Ctrl-Z.
    AsOnDos,
    /// With CR alone, tabs, and no end to the last line.
    AsOnAnOldMac,
}

impl Saved {
    fn encode(self, text: &str) -> Vec<u8> {
        let marked = format!("\u{FEFF}{text}");
        match self {
            Self::Plain => text.into(),
            Self::WithByteOrderMark => marked.into(),
            Self::Utf16LittleEndianWithCrLf => {
                let with_cr_lf = marked.replace('\n', "\r\n");
                with_cr_lf
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect()
            }
            Self::Utf16BigEndian => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::AsOnDos => format!("\r\n{}\x1A", text.replace('\n', " \t\r\n\r\n")).into(),
            Self::AsOnAnOldMac => {
                let with_tabs = text.trim_end().replace("    ", "\t");
                with_tabs.replace('\n', "\r").into()
            }
        }
    }
}

/// A folder with every text sample saved in one way. The ROM's image is in a subfolder with an awkward name.
fn folder_of_samples(saved: Saved) -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("my été")).unwrap();
    for name in [
        "scene.ron",
        "design.ron",
        "scenario.ron",
        "bindings.ron",
        "rom.hex",
        "rom.s19",
        "labels.lbl",
        "symbols.dbg",
        "stream.osd",
        "capture.vcd",
    ] {
        // In RON, the `\r` of this path is an escape.
        let text = String::from_utf8(sample(name))
            .unwrap()
            .replace("\"rom.hex", r#""my été\rom.hex"#)
            .replace("8N1", "8n1");
        let path = name.replace("rom.hex", "my été/rom.hex");
        folder.write(&path, saved.encode(&text));
    }
    folder.write("font.png", sample("font.png"));
    folder
}

/// What the commands that read the samples print, apart from how long they took.
fn output_for_samples(saved: Saved) -> Vec<String> {
    let folder = folder_of_samples(saved);
    let mut lines = Vec::new();
    for command in [
        "run sbc --fields 1 --firmware rom.s19 --symbols symbols.dbg --json",
        "run scene.ron --fields 2 --json",
        "overlay design.ron --export c",
        "check scenario.ron bindings.ron",
        "osd stream.osd",
        "osd capture.vcd --json",
    ] {
        let stdout = folder.overscan(command).succeeded().stdout;
        let repeatable = stdout.lines().filter(|line| !line.contains("wall_s"));
        lines.extend(repeatable.map(String::from));
    }
    lines
}

#[test]
fn text_of_every_kind_reads_the_same_however_it_was_saved_and_wherever_it_is() {
    let expected = output_for_samples(Saved::Plain);
    for saved in [
        Saved::WithByteOrderMark,
        Saved::Utf16LittleEndianWithCrLf,
        Saved::Utf16BigEndian,
        Saved::AsOnDos,
        Saved::AsOnAnOldMac,
    ] {
        assert!(output_for_samples(saved) == expected, "{saved:?}");
    }
}

/// The contents of the single-board computer's ROM after these records are loaded.
fn rom_from(records: &str) -> Vec<u8> {
    let folder = Folder::new();
    folder.write("a", records);
    folder
        .overscan("run sbc --fields 0 --firmware a --dump rom=rom")
        .succeeded();
    folder.read("rom")
}

#[test]
fn records_of_every_type_case_and_order_give_the_same_rom() {
    let expected = rom_from(":01C00000EA55\n:02FFFC0000C043\n:00000001FF\n");
    assert_eq!(expected[..2], [0xEA, 0xFF]);
    assert_eq!(expected[0x3FFD], 0xC0);
    for records in [
        ":02fffc0000c043\n:01c00000ea55\n",
        ":020000020C00F0\n:01000000EA15\n:023FFC0000C003\n:040000030000C00039\n",
        ":020000040000FA\n:01C00000EA55\n:02FFFC0000C043\n:040000050000C00037\n:00000001FF",
        "S104C000EA51\nS105FFFC00C03F\n",
        "S0030000FC\nS20500C000EA50\nS3070000FFFC00C03D\nS5030002FA\nS903C0003C\n",
    ] {
        assert!(rom_from(records) == expected, "{records}");
    }
}

const GREY: u8 = 200;

/// A 4:3 picture that is grey on the left and black on the right.
fn halves(width: u32) -> DynamicImage {
    let picture = RgbImage::from_fn(width, width * 3 / 4, |x, _| {
        let level = if x < width / 2 { GREY } else { 0 };
        Rgb([level; 3])
    });
    picture.into()
}

/// Saves a grey picture whose right half is transparent.
fn save_transparent_halves(path: &Path) {
    let picture = RgbaImage::from_fn(64, 48, |x, _| {
        let alpha = if x < 32 { 255 } else { 0 };
        Rgba([GREY, GREY, GREY, alpha])
    });
    picture.save(path).unwrap();
}

/// Saves the halves with a palette and one bit to a pixel.
fn save_paletted_halves(path: &Path) {
    let mut encoder = png::Encoder::new(File::create(path).unwrap(), 16, 12);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::One);
    encoder.set_palette(&[0, 0, 0, GREY, GREY, GREY]);
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&[0xFF, 0].repeat(12)).unwrap();
}

/// Saves the halves on their side, with the Exif orientation 6, which asks for a quarter turn clockwise.
fn save_turned_halves(path: &Path) {
    let exif = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0";
    let mut encoder = JpegEncoder::new(File::create(path).unwrap());
    encoder.set_exif_metadata(exif.into()).unwrap();
    halves(64).rotate270().write_with_encoder(encoder).unwrap();
}

#[test]
fn a_picture_shows_the_same_whether_grey_paletted_16_bit_transparent_turned_or_tiny() {
    let folder = Folder::new();
    halves(64).to_luma8().save(folder.path("grey.png")).unwrap();
    halves(64).to_rgb16().save(folder.path("deep.png")).unwrap();
    halves(8).save(folder.path("tiny.png")).unwrap();
    save_transparent_halves(&folder.path("clear.png"));
    save_paletted_halves(&folder.path("paletted.png"));
    save_turned_halves(&folder.path("turned.JPG"));

    for name in [
        "grey.png",
        "deep.png",
        "tiny.png",
        "clear.png",
        "paletted.png",
        "turned.JPG",
    ] {
        let command = format!("run tv --fields 4 --picture {name} --tap picture --png a.png");
        folder.overscan(&command).succeeded();
        let picture = folder.picture("a.png");
        for y in [40, 440] {
            assert!(
                is_near(picture[(40, y)], [GREY; 3], 3),
                "{name}, left, at {y}"
            );
            assert!(
                is_near(picture[(710, y)], [0; 3], 3),
                "{name}, right, at {y}"
            );
        }
    }
}

/// A Y4M video that turns from black to white after half a second. Its rate is `frames` in `seconds`.
fn black_then_white(frames: u32, seconds: u32) -> Vec<u8> {
    const PIXELS: usize = 4 * 3;
    let mut video = format!("YUV4MPEG2 W4 H3 F{frames}:{seconds} C444\n").into_bytes();
    for index in 0..=frames / seconds {
        let is_in_first_half = 2 * index * seconds < frames;
        let luma = if is_in_first_half { 16 } else { 235 };
        video.extend(b"FRAME\n");
        video.extend([luma; PIXELS]);
        video.extend([128; 2 * PIXELS]);
    }
    video
}

#[test]
fn a_video_keeps_its_own_time_at_any_frame_rate() {
    let folder = Folder::new();
    for (frames, seconds) in [(2, 1), (24_000, 1001), (240, 1)] {
        folder.write("a.y4m", black_then_white(frames, seconds));
        for (fields, expected) in [(28, 0), (35, 255)] {
            let command = format!("run tv --fields {fields} --picture a.y4m --png a.png");
            folder.overscan(&command).succeeded();
            let green = folder.picture("a.png")[(376, 300)][1];
            assert_eq!(green, expected, "{frames}/{seconds}");
        }
    }
}

#[test]
fn a_name_that_looks_like_an_option_is_a_file_to_cc65_and_ffmpeg() {
    if !have(&["ca65", "ffmpeg"]) {
        return;
    }
    let folder = Folder::new();
    folder.write(
        "-o.s",
        "reset: bra reset\n.segment \"VECTORS\"\n.addr reset, reset, reset\n",
    );
    folder
        .overscan("run tv --fields 6 --firmware=-o.s --video=-i.mp4")
        .succeeded();
    folder
        .overscan("run tv --fields 2 --picture=-i.mp4")
        .succeeded();
}
