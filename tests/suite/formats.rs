//! Files that earlier versions stored, and files as people really save them.

use crate::support::{Folder, ROOT, have};
use image::{DynamicImage, ImageEncoder, Rgb, RgbImage};

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{ROOT}/tests/formats/v1/{name}")).unwrap()
}

#[test]
fn every_sample_of_version_1_still_opens_whole() {
    let folder = Folder::new();
    for file in std::fs::read_dir(format!("{ROOT}/tests/formats/v1"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name())
    {
        folder
            .overscan(&format!("check ROOT/tests/formats/v1/{}", file.display()))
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
    let steps = r#"WaitMs(100), Press("Play"), ExpectColour(at: (160, 150), size: (8, 8), rgb: (191, 191, 0), tolerance: 20, part: "tape", within_ms: 3000)"#;
    folder.write("a.tape", sample("bars.tape")).write(
        "a.ron",
        format!(r#"Scenario(scene: "camcorder", tape: "a.tape", steps: [{steps}])"#),
    );
    folder.overscan("test a.ron").succeeded();
}

#[test]
fn text_of_every_kind_reads_the_same_however_it_was_saved_and_wherever_it_is() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(unit))
    };
    type Way<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let ways: [Way; 6] = [
        &|text| text.into(),
        &|text| format!("\u{FEFF}{text}").into(),
        &|text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
        &|text| format!("\r\n{}\x1A", text.replace('\n', " \t\r\n\r\n")).into(),
        &|text| {
            text.trim_end()
                .replace("    ", "\t")
                .replace('\n', "\r")
                .into()
        },
    ];
    let results = ways.map(|way| {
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
            folder.write(&name.replace("rom.hex", "my été/rom.hex"), way(&text));
        }
        folder.write("font.png", sample("font.png"));
        [
            "run sbc --fields 1 --firmware rom.s19 --symbols symbols.dbg --json",
            "run scene.ron --fields 2 --json",
            "overlay design.ron --export c",
            "check scenario.ron bindings.ron",
            "osd stream.osd",
            "osd capture.vcd --json",
        ]
        .iter()
        .map(|command| {
            String::from_iter(
                folder
                    .overscan(command)
                    .succeeded()
                    .stdout
                    .lines()
                    .filter(|line| !line.contains("wall_s")),
            )
        })
        .collect::<Vec<_>>()
    });
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
fn records_of_every_type_case_and_order_give_the_same_rom() {
    let folder = Folder::new();
    let rom = |text: &str| {
        folder
            .write("a", text)
            .overscan("run sbc --fields 0 --firmware a --dump rom=rom")
            .succeeded();
        folder.read("rom")
    };
    let clean = rom(":01C00000EA55\n:02FFFC0000C043\n:00000001FF\n");
    assert_eq!([clean[0], clean[1], clean[0x3FFD]], [0xEA, 0xFF, 0xC0]);
    for text in [
        ":02fffc0000c043\n:01c00000ea55\n",
        ":020000020C00F0\n:01000000EA15\n:023FFC0000C003\n:040000030000C00039\n",
        ":020000040000FA\n:01C00000EA55\n:02FFFC0000C043\n:040000050000C00037\n:00000001FF",
        "S104C000EA51\nS105FFFC00C03F\n",
        "S0030000FC\nS20500C000EA50\nS3070000FFFC00C03D\nS5030002FA\nS903C0003C\n",
    ] {
        assert!(rom(text) == clean, "{text}");
    }
}

#[test]
fn a_picture_shows_the_same_whether_grey_paletted_16_bit_transparent_turned_or_tiny() {
    let folder = Folder::new();
    let halves = |width: u32| {
        RgbImage::from_fn(width, width * 3 / 4, |x, _| {
            Rgb([if x < width / 2 { 200 } else { 0 }; 3])
        })
    };
    let plain = DynamicImage::from(halves(64));
    plain.to_luma8().save(folder.path("grey.png")).unwrap();
    plain.to_rgb16().save(folder.path("deep.png")).unwrap();
    halves(8).save(folder.path("tiny.png")).unwrap();
    image::RgbaImage::from_fn(64, 48, |x, _| {
        [200, 200, 200, if x < 32 { 255 } else { 0 }].into()
    })
    .save(folder.path("clear.png"))
    .unwrap();

    let mut paletted = png::Encoder::new(
        std::fs::File::create(folder.path("paletted.png")).unwrap(),
        16,
        12,
    );
    paletted.set_color(png::ColorType::Indexed);
    paletted.set_depth(png::BitDepth::One);
    paletted.set_palette(&[0, 0, 0, 200, 200, 200]);
    paletted
        .write_header()
        .unwrap()
        .write_image_data(&[0xFF, 0].repeat(12))
        .unwrap();

    // Orientation 6 asks for a quarter turn clockwise.
    let mut turned = image::codecs::jpeg::JpegEncoder::new(
        std::fs::File::create(folder.path("turned.JPG")).unwrap(),
    );
    turned
        .set_exif_metadata(
            b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0".into(),
        )
        .unwrap();
    plain.rotate270().write_with_encoder(turned).unwrap();

    for name in [
        "grey.png",
        "deep.png",
        "tiny.png",
        "clear.png",
        "paletted.png",
        "turned.JPG",
    ] {
        folder
            .overscan(&format!(
                "run tv --fields 4 --picture {name} --tap picture --png a.png"
            ))
            .succeeded();
        let picture = folder.picture("a.png");
        for (at, level) in [
            ((40, 40), 200),
            ((40, 440), 200),
            ((710, 40), 0),
            ((710, 440), 0),
        ] {
            assert!(
                picture[at].0[..3]
                    .iter()
                    .all(|found| found.abs_diff(level) < 4),
                "{name} at {at:?}"
            );
        }
    }
}

#[test]
fn a_video_keeps_its_own_time_at_any_frame_rate() {
    let folder = Folder::new();
    for (frames, seconds) in [(2, 1), (24_000, 1001), (240, 1)] {
        // It turns white after half a second.
        let frame = |index: u32| {
            [
                &b"FRAME\n"[..],
                &[if 2 * index * seconds < frames {
                    16
                } else {
                    235
                }; 12],
                &[128; 24],
            ]
            .concat()
        };
        let video = Vec::from_iter(
            format!("YUV4MPEG2 W4 H3 F{frames}:{seconds} C444\n")
                .bytes()
                .chain((0..=frames / seconds).flat_map(frame)),
        );
        for (fields, level) in [(28, 0), (35, 255)] {
            folder
                .write("a.y4m", &video)
                .overscan(&format!(
                    "run tv --fields {fields} --picture a.y4m --png a.png"
                ))
                .succeeded();
            assert_eq!(
                folder.picture("a.png")[(376, 300)][1],
                level,
                "{frames}/{seconds}"
            );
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
