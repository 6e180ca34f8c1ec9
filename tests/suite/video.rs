//! Tapes, footage and exported video.

use crate::support::{Background, Folder, ROOT, have};
use image::{Rgba, RgbaImage};
use std::time::Duration;

const RECORD: &str = r#"Scenario(steps: [WaitMs(200), Press("Record"), WaitMs(1500)])"#;
const PLAY: &str = r#"Scenario(steps: [WaitMs(200), Press("Play"), WaitMs(600)])"#;

fn camcorder() -> String {
    std::fs::read_to_string(format!("{ROOT}/scenes/camcorder.ron")).unwrap()
}

/// The mean difference between two pictures, in codes.
fn distance(a: &RgbaImage, b: &RgbaImage) -> f64 {
    a.iter()
        .zip(b.iter())
        .map(|(a, b)| f64::from(a.abs_diff(*b)))
        .sum::<f64>()
        / a.len() as f64
}

fn is_near(pixel: Rgba<u8>, expected: [u8; 3], tolerance: u8) -> bool {
    pixel
        .0
        .iter()
        .zip(expected)
        .all(|(found, expected)| found.abs_diff(expected) <= tolerance)
}

#[test]
fn a_tape_outlives_its_run_and_is_not_overwritten_unless_that_is_asked_for() {
    let folder = Folder::new();
    folder.write("record.ron", RECORD).write("play.ron", PLAY);
    RgbaImage::from_pixel(64, 48, Rgba([40, 160, 60, 255]))
        .save(folder.path("green.png"))
        .unwrap();
    folder
        .overscan("run camcorder --script record.ron --tape a.tape --picture green.png")
        .succeeded();
    let recorded = folder.read("a.tape");

    folder
        .overscan("run camcorder --script play.ron --tape a.tape --tap tape --png out.png")
        .succeeded();
    assert!(is_near(
        folder.picture("out.png")[(376, 240)],
        [40, 160, 60],
        20
    ));

    let refused = folder
        .overscan("run camcorder --script record.ron --tape a.tape")
        .succeeded();
    assert!(refused.stderr.contains("--overwrite"), "{}", refused.stderr);
    for export in ["--png", "--wav", "--vcd"] {
        assert_eq!(
            folder
                .overscan(&format!("run camcorder {export} a.tape"))
                .status,
            Some(2)
        );
    }
    assert!(folder.read("a.tape") == recorded);
    folder
        .overscan("run camcorder --script record.ron --tape a.tape --overwrite")
        .succeeded();
    assert!(folder.read("a.tape") != recorded);
}

#[test]
fn a_tape_plays_after_a_kill_in_mid_recording() {
    let folder = Folder::new();
    folder.write("record.ron", RECORD).write("play.ron", PLAY);
    let arguments = "run camcorder --script record.ron --seconds 100 --tape a.tape";
    let run = Background(
        folder
            .command(env!("CARGO_BIN_EXE_overscan"), arguments)
            .spawn()
            .unwrap(),
    );
    let is_long = || {
        folder
            .path("a.tape")
            .metadata()
            .is_ok_and(|file| file.len() > 7_000_000)
    };
    assert!(
        (0..6000).any(|_| is_long() || (std::thread::sleep(Duration::from_millis(10)), false).1)
    );
    drop(run);

    folder
        .overscan("run camcorder --script play.ron --tape a.tape --tap tape --png played.png")
        .succeeded();
    folder
        .overscan("run camcorder --tap tape --png live.png")
        .succeeded();
    assert!(distance(&folder.picture("played.png"), &folder.picture("live.png")) < 8.0);
}

#[test]
fn each_generation_of_a_dub_is_worse() {
    // A deck that is not playing gives back its input as the tape would.
    let [direct, one, two, three] = [0, 1, 2, 3].map(|generations| {
        let decks: String = (0..generations)
            .map(|index| format!(r#""deck{index}": Deck, "#))
            .collect();
        let chain: String = (0..generations)
            .map(|index| format!(r#""deck{index}", "#))
            .collect();
        let parts = format!(r#""card": Source(picture: TestCard), "encoder": Encoder, {decks}"#);
        let tap = if generations == 0 {
            "encoder".into()
        } else {
            format!("deck{}", generations - 1)
        };
        let folder = Folder::new();
        folder.write(
            "dub.ron",
            format!(r#"Scene(parts: {{{parts}}}, video: [["card", "encoder", {chain}]])"#),
        );
        folder
            .overscan(&format!(
                "run dub.ron --fields 12 --tap {tap} --png out.png"
            ))
            .succeeded();
        folder.picture("out.png")
    });
    let losses = [one, two, three].map(|copy| distance(&direct, &copy));
    assert!(
        losses[0] > 1.0 && losses[1] > 1.1 * losses[0] && losses[2] > 1.1 * losses[1],
        "{losses:?}"
    );
}

#[test]
fn skipping_pictures_changes_neither_the_last_one_nor_the_tape() {
    let folder = Folder::new();
    folder.write("record.ron", RECORD);
    for scene in ["camcorder", "studio"] {
        let results = ["", "--render-all"].map(|flag| {
            folder
                .overscan(&format!("run {scene} --fields 33 --png out.png {flag}"))
                .succeeded();
            folder
                .overscan(&format!(
                    "run {scene} --script record.ron --tape a.tape --overwrite {flag}"
                ))
                .succeeded();
            (folder.read("out.png"), folder.read("a.tape"))
        });
        assert!(results[0] == results[1], "{scene}");
    }
}

#[test]
fn a_second_chip_on_ck_out_adds_text_to_the_same_picture() {
    // The second chip hears the same commands, and has larger dots.
    let parts = r#"parts: { "second_keyer": Keyer,"#;
    let chip = r#""second": Upd6144(oscillator_from: "osd", mask_pulse: true, assumed: (half_dot_periods: (2, 2, 3, 4))), "camera":"#;
    let wires = ["data", "clk", "stb"]
        .iter()
        .enumerate()
        .map(|(bit, pin)| format!(r#"("latch.{bit}", "second.{pin}"),"#));
    let wires = format!(
        r#"wires: [("camera.hsync", "second.hsync"), ("camera.vsync", "second.vsync"), {}"#,
        String::from_iter(wires)
    );
    let scene = camcorder()
        .replace("parts: {", parts)
        .replace(r#""camera":"#, chip)
        .replace("wires: [", &wires);
    let scene = scene.replace(
        r#""finder_keyer", "viewfinder"]"#,
        r#""finder_keyer", "second_keyer", "viewfinder"], ["second", "second_keyer"]"#,
    );

    let folder = Folder::new();
    let report = folder
        .write("two.ron", scene)
        .overscan("run two.ron --png two.png --json")
        .json();
    assert_eq!(
        report["parts"]["second"]["text"],
        report["parts"]["osd"]["text"]
    );
    folder.overscan("run camcorder --png one.png").succeeded();
    let [one, two] = ["one.png", "two.png"].map(|name| {
        folder
            .picture(name)
            .pixels()
            .filter(|pixel| pixel.0 == [0, 0, 0, 255])
            .count()
    });
    assert!(two > one * 13 / 10, "{one} {two}");
}

#[test]
fn the_tour_plays_to_its_end_with_no_warning() {
    assert_eq!(
        Folder::new()
            .overscan("test --deny-warnings ROOT/scenes/tour.ron")
            .succeeded()
            .stderr,
        ""
    );
}

#[test]
fn y4m_gif_and_wav_hold_what_was_run() {
    let folder = Folder::new();
    folder
        .overscan("run tv --channel 2 --fields 60 --video a.gif --wav a.wav")
        .succeeded();
    let mut gif = gif::DecodeOptions::new();
    gif.set_color_output(gif::ColorOutput::RGBA);
    let gif = gif
        .read_info(std::io::Cursor::new(folder.read("a.gif")))
        .unwrap();
    let frames: Vec<_> = gif.into_iter().map(Result::unwrap).collect();
    assert!(
        frames
            .iter()
            .map(|frame| frame.delay)
            .sum::<u16>()
            .abs_diff(100)
            <= 6
    );
    let last = frames.last().unwrap();
    let last =
        RgbaImage::from_raw(last.width.into(), last.height.into(), last.buffer.to_vec()).unwrap();
    assert!(is_near(
        last[(last.width() * 3 / 14, last.height() / 2)],
        [191, 191, 0],
        12
    ));

    let mut wav = hound::WavReader::open(folder.path("a.wav")).unwrap();
    let samples: Vec<i16> = wav.samples().map(Result::unwrap).collect();
    assert_eq!(samples.len(), 3 * 15_750);
    let rises = samples[samples.len() / 2..]
        .array_windows()
        .filter(|[a, b]| *a <= 0 && *b > 0)
        .count();
    assert!(rises.abs_diff(500) <= 2, "{rises}");

    // What it writes, it reads.
    folder
        .overscan("run tv --channel 2 --fields 30 --video a.y4m")
        .succeeded();
    folder
        .overscan("run camcorder --picture a.y4m --fields 25 --png out.png")
        .succeeded();
    assert!(is_near(
        folder.picture("out.png")[(160, 240)],
        [191, 191, 0],
        8
    ));
}

#[test]
fn ffmpeg_writes_mp4_with_sound_and_reads_it() {
    if !have(&["ffmpeg", "ffprobe"]) {
        return;
    }
    let folder = Folder::new();
    folder
        .overscan("run tv --channel 2 --fields 60 --video=-a.mp4")
        .succeeded();
    let probe = folder
        .tool("ffprobe", "-v error -of json -show_streams ./-a.mp4")
        .json();
    let [video, sound] = [0, 1].map(|index| &probe["streams"][index]);
    assert_eq!(
        [
            &video["nb_frames"],
            &video["display_aspect_ratio"],
            &sound["codec_type"]
        ],
        ["60", "4:3", "audio"]
    );
    folder
        .overscan("run tv --picture=-a.mp4 --fields 40 --png out.png")
        .succeeded();
    assert!(is_near(
        folder.picture("out.png")[(160, 240)],
        [191, 191, 0],
        12
    ));
}

#[test]
fn without_ffmpeg_the_message_names_it() {
    let folder = Folder::new();
    folder.write("in.mov", "");
    for arguments in ["run tv --video out.mp4", "run camcorder --picture in.mov"] {
        let output = folder
            .command(env!("CARGO_BIN_EXE_overscan"), arguments)
            .env("PATH", "")
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("ffmpeg"));
    }
}

#[test]
fn a_folder_of_pictures_plays_in_number_order() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("clip")).unwrap();
    for number in 1..=30 {
        let level = if (8..=14).contains(&number) { 200 } else { 50 };
        let frame = RgbaImage::from_pixel(8, 6, Rgba([level, level, level, 255]));
        frame
            .save(folder.path(&format!("clip/{number}.png")))
            .unwrap();
    }
    for (fields, level) in [(22, 200), (40, 50), (82, 200)] {
        folder
            .overscan(&format!(
                "run camcorder --picture clip --fields {fields} --png out.png"
            ))
            .succeeded();
        assert!(
            is_near(folder.picture("out.png")[(376, 240)], [level; 3], 3),
            "{fields}"
        );
    }
}
