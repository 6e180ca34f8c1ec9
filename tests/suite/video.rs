//! Tapes, footage and exported video.

use crate::support::{BAD_INPUT, Background, Folder, PROGRAM, Ran, have, is_near, project_text};
use image::{Rgba, RgbaImage};
use std::time::Duration;

const RECORD: &str = r#"Scenario(steps: [WaitMs(200), Press("Record"), WaitMs(1500)])"#;
const PLAY: &str = r#"Scenario(steps: [WaitMs(200), Press("Play"), WaitMs(600)])"#;

const CENTRE: (u32, u32) = (376, 240);
const IN_YELLOW_BAR: (u32, u32) = (160, 240);
/// The yellow of 75% colour bars.
const BAR_YELLOW: [u8; 3] = [191, 191, 0];

/// The mean difference between two pictures, in codes.
fn distance(first: &RgbaImage, second: &RgbaImage) -> f64 {
    let total: f64 = std::iter::zip(first.iter(), second.iter())
        .map(|(first, second)| f64::from(first.abs_diff(*second)))
        .sum();
    total / first.len() as f64
}

/// Runs a command with `--png`, and returns its last picture.
#[track_caller]
fn last_picture(folder: &Folder, command: &str) -> RgbaImage {
    folder
        .overscan(&format!("{command} --png out.png"))
        .succeeded();
    folder.picture("out.png")
}

#[test]
fn a_tape_outlives_its_run_and_is_not_overwritten_unless_that_is_asked_for() {
    let folder = Folder::new();
    folder.write("record.ron", RECORD);
    folder.write("play.ron", PLAY);
    let green = RgbaImage::from_pixel(64, 48, Rgba([40, 160, 60, 255]));
    green.save(folder.path("green.png")).unwrap();
    folder
        .overscan("run camcorder --script record.ron --tape a.tape --picture green.png")
        .succeeded();
    let recorded = folder.read("a.tape");

    let played = last_picture(
        &folder,
        "run camcorder --script play.ron --tape a.tape --tap tape",
    );
    assert!(is_near(played[CENTRE], [40, 160, 60], 20));

    folder
        .overscan("run camcorder --script record.ron --tape a.tape")
        .succeeded()
        .said("--overwrite");
    for export in ["--png", "--wav", "--vcd"] {
        folder
            .overscan(&format!("run camcorder {export} a.tape"))
            .exited_with(BAD_INPUT);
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
    folder.write("record.ron", RECORD);
    folder.write("play.ron", PLAY);
    let arguments = "run camcorder --script record.ron --seconds 100 --tape a.tape";
    let mut run = Background::spawn(&mut folder.command(PROGRAM, arguments));
    while folder.size_of("a.tape") <= 7_000_000 {
        assert!(run.is_running());
        std::thread::sleep(Duration::from_millis(10));
    }
    drop(run);

    let played = last_picture(
        &folder,
        "run camcorder --script play.ron --tape a.tape --tap tape",
    );
    let live = last_picture(&folder, "run camcorder --tap tape");
    assert!(distance(&played, &live) < 8.0);
}

/// The test card after it has passed through a chain of decks. A deck that is not playing gives back its input as the
/// tape would.
fn dub(generations: usize) -> RgbaImage {
    let mut parts = String::from(r#""card": Source(picture: TestCard), "encoder": Encoder"#);
    let mut chain = String::from(r#""card", "encoder""#);
    let mut last_part = String::from("encoder");
    for index in 0..generations {
        last_part = format!("deck{index}");
        parts += &format!(r#", "{last_part}": Deck"#);
        chain += &format!(r#", "{last_part}""#);
    }
    let folder = Folder::new();
    folder.write(
        "dub.ron",
        format!("Scene(parts: {{{parts}}}, video: [[{chain}]])"),
    );
    last_picture(
        &folder,
        &format!("run dub.ron --fields 12 --tap {last_part}"),
    )
}

#[test]
fn each_generation_of_a_dub_is_worse() {
    let original = dub(0);
    let first_loss = distance(&original, &dub(1));
    let second_loss = distance(&original, &dub(2));
    let third_loss = distance(&original, &dub(3));
    assert!(first_loss > 1.0, "{first_loss}");
    assert!(second_loss > 1.1 * first_loss, "{first_loss} {second_loss}");
    assert!(third_loss > 1.1 * second_loss, "{second_loss} {third_loss}");
}

#[test]
fn skipping_pictures_changes_neither_the_last_one_nor_the_tape() {
    let folder = Folder::new();
    folder.write("record.ron", RECORD);
    for scene in ["camcorder", "studio"] {
        let picture_with = |flag| last_picture(&folder, &format!("run {scene} --fields 33 {flag}"));
        assert!(picture_with("") == picture_with("--render-all"), "{scene}");

        let tape_with = |flag| {
            let command =
                format!("run {scene} --script record.ron --tape a.tape --overwrite {flag}");
            folder.overscan(&command).succeeded();
            folder.read("a.tape")
        };
        assert!(tape_with("") == tape_with("--render-all"), "{scene}");
    }
}

/// The camcorder with a second display chip, which hears the same commands and has larger dots.
fn camcorder_with_two_chips() -> String {
    let keyer = r#"parts: { "second_keyer": Keyer,"#;
    let chip = r#""second": Upd6144(oscillator_from: "osd", mask_pulse: true,
        assumed: (half_dot_periods: (2, 2, 3, 4))), "camera":"#;
    let wires = r#"wires: [("camera.hsync", "second.hsync"), ("camera.vsync", "second.vsync"),
        ("latch.0", "second.data"), ("latch.1", "second.clk"), ("latch.2", "second.stb"),"#;
    let video = r#""finder_keyer", "second_keyer", "viewfinder"], ["second", "second_keyer"]"#;
    project_text("scenes/camcorder.ron")
        .replace("parts: {", keyer)
        .replace(r#""camera":"#, chip)
        .replace("wires: [", wires)
        .replace(r#""finder_keyer", "viewfinder"]"#, video)
}

fn count_black_pixels(picture: &RgbaImage) -> usize {
    let black = Rgba([0, 0, 0, 255]);
    picture.pixels().filter(|pixel| **pixel == black).count()
}

#[test]
fn a_second_chip_on_ck_out_adds_text_to_the_same_picture() {
    let folder = Folder::new();
    folder.write("two.ron", camcorder_with_two_chips());
    let report = folder.overscan("run two.ron --png two.png --json").json();
    assert_eq!(
        report["parts"]["second"]["text"],
        report["parts"]["osd"]["text"]
    );

    let with_one = count_black_pixels(&last_picture(&folder, "run camcorder"));
    let with_two = count_black_pixels(&folder.picture("two.png"));
    assert!(with_two > with_one * 13 / 10, "{with_one} {with_two}");
}

#[test]
fn the_tour_plays_to_its_end_with_no_warning() {
    Folder::new()
        .overscan("test --deny-warnings ROOT/scenes/tour.ron")
        .succeeded_quietly();
}

/// Asserts that a GIF lasts a second and ends on the colour bars.
fn assert_a_second_of_bars(gif: &[u8]) {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let decoder = options.read_info(gif).unwrap();
    let frames: Vec<_> = decoder.into_iter().map(Result::unwrap).collect();
    let centiseconds: u16 = frames.iter().map(|frame| frame.delay).sum();
    assert!(centiseconds.abs_diff(100) <= 6);

    let last = frames.last().unwrap();
    let width = u32::from(last.width);
    let height = u32::from(last.height);
    let picture = RgbaImage::from_raw(width, height, last.buffer.to_vec()).unwrap();
    let in_yellow_bar = (width * 3 / 14, height / 2);
    assert!(is_near(picture[in_yellow_bar], BAR_YELLOW, 12));
}

#[test]
fn y4m_gif_and_wav_hold_what_was_run() {
    let folder = Folder::new();
    folder
        .overscan("run tv --channel 2 --fields 60 --video a.gif --wav a.wav")
        .succeeded();
    assert_a_second_of_bars(&folder.read("a.gif"));

    // There are three samples to a line, and the bars come with a tone of 1 kHz.
    let samples = folder.sound("a.wav");
    assert_eq!(samples.len(), 3 * 15_750);
    let second_half = &samples[samples.len() / 2..];
    let rises = second_half
        .array_windows()
        .filter(|[before, after]| *before <= 0 && *after > 0)
        .count();
    assert!(rises.abs_diff(500) <= 2, "{rises}");

    // The program reads the Y4M that it writes.
    folder
        .overscan("run tv --channel 2 --fields 30 --video a.y4m")
        .succeeded();
    let picture = last_picture(&folder, "run camcorder --picture a.y4m --fields 25");
    assert!(is_near(picture[IN_YELLOW_BAR], BAR_YELLOW, 8));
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
    let video = &probe["streams"][0];
    let sound = &probe["streams"][1];
    assert_eq!(video["nb_frames"], "60");
    assert_eq!(video["display_aspect_ratio"], "4:3");
    assert_eq!(sound["codec_type"], "audio");

    let picture = last_picture(&folder, "run tv --picture=-a.mp4 --fields 40");
    assert!(is_near(picture[IN_YELLOW_BAR], BAR_YELLOW, 12));
}

#[test]
fn without_ffmpeg_the_message_names_it() {
    let folder = Folder::new();
    folder.write("in.mov", "");
    for arguments in ["run tv --video out.mp4", "run camcorder --picture in.mov"] {
        Ran::of(folder.command(PROGRAM, arguments).env("PATH", "")).refused("ffmpeg");
    }
}

#[test]
fn a_folder_of_pictures_plays_in_number_order() {
    const LIGHT: u8 = 200;
    const DARK: u8 = 50;

    let folder = Folder::new();
    std::fs::create_dir(folder.path("clip")).unwrap();
    for number in 1..=30 {
        let level = if (8..=14).contains(&number) {
            LIGHT
        } else {
            DARK
        };
        let frame = RgbaImage::from_pixel(8, 6, Rgba([level, level, level, 255]));
        let path = folder.path(&format!("clip/{number}.png"));
        frame.save(path).unwrap();
    }
    for (fields, level) in [(22, LIGHT), (40, DARK), (82, LIGHT)] {
        let command = format!("run camcorder --picture clip --fields {fields}");
        let picture = last_picture(&folder, &command);
        assert!(is_near(picture[CENTRE], [level; 3], 3), "{fields}");
    }
}
