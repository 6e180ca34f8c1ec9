//! `overscan film`, judged by what ffmpeg finds in its output.

use crate::clips::{assert_in_step, beep_times, beeps, ffmpeg, flash_times, flashes};
use crate::support::{Background, Folder, PROGRAM, Ran, have, is_near, project_file};
use image::{GrayImage, Rgb, RgbImage};
use std::ops::Range;

/// The rows of a picture that the built-in design's title and date are in.
const TITLE_ROWS: Range<u32> = 100..325;
const DATE_ROWS: Range<u32> = 330..450;
/// The last few rows of a tape's picture are always torn.
const ABOVE_HEAD_SWITCH: Range<u32> = 0..460;

/// A folder with `grey.png`, which is dark enough for text to stand out.
fn folder_with_photograph() -> Folder {
    let folder = Folder::new();
    let grey = RgbImage::from_pixel(64, 48, Rgb([80; 3]));
    grey.save(folder.path("grey.png")).unwrap();
    folder
}

/// Runs `film`. Each of `last` is one argument, whatever spaces it has.
fn film(folder: &Folder, arguments: &str, last: &[&str]) -> Ran {
    let mut command = folder.command(PROGRAM, &format!("film {arguments}"));
    Ran::of(command.args(last))
}

fn grey_picture(folder: &Folder, name: &str) -> GrayImage {
    image::open(folder.path(name)).unwrap().into_luma8()
}

fn frame_at(folder: &Folder, video: &str, seconds: f64) -> GrayImage {
    let arguments = format!("-i {video} -ss {seconds} -frames:v 1 -s 640x480 frame.png");
    ffmpeg(folder, &arguments);
    grey_picture(folder, "frame.png")
}

fn still(folder: &Folder, options: &str, last: &[&str]) -> GrayImage {
    film(folder, &format!("grey.png still.png {options}"), last).succeeded_quietly();
    grey_picture(folder, "still.png")
}

/// How many pixels in some rows are white in one picture and dark in the other. A tape's noise gives none.
fn changed_pixels(first: &GrayImage, second: &GrayImage, rows: Range<u32>) -> usize {
    let pairs = first.enumerate_pixels().zip(second.pixels());
    pairs
        .filter(|((_, y, first), second)| rows.contains(y) && first[0].abs_diff(second[0]) > 130)
        .count()
}

#[track_caller]
fn assert_same_text(first: &GrayImage, second: &GrayImage, rows: Range<u32>) {
    let count = changed_pixels(first, second, rows);
    assert!(count < 20, "{count} pixels differ");
}

#[track_caller]
fn assert_other_text(first: &GrayImage, second: &GrayImage, rows: Range<u32>) {
    let count = changed_pixels(first, second, rows);
    assert!(count > 40, "only {count} pixels differ");
}

/// What ffprobe says about a file's first stream of a kind, which is `v` or `a`.
fn probe(folder: &Folder, file: &str, kind: char, entry: &str) -> String {
    let arguments = format!(
        "-v error -select_streams {kind}:0 -show_entries stream={entry} -of csv=p=0 {file}"
    );
    let ran = folder.tool("ffprobe", &arguments).succeeded();
    ran.stdout.trim().into()
}

/// With `OVERSCAN_ENDURANCE` set, the last mark comes after ten minutes.
#[test]
fn a_film_has_its_clips_length_and_each_beep_stays_with_its_flash() {
    if !have(&["ffmpeg", "ffprobe"]) {
        return;
    }
    let is_long = std::env::var_os("OVERSCAN_ENDURANCE").is_some();
    let first_length = if is_long { 601.0 } else { 2.0 };
    for (rate, seconds, options, film_rate) in [
        ("25", first_length, "", "30000/1001"),
        ("60", 2.0, "--generations 2 --wear 0.5", "60000/1001"),
    ] {
        let folder = Folder::new();
        let marks = [0.4, seconds - 0.6];
        let inputs = [flashes(rate, seconds, &marks), beeps(seconds, &marks)];
        ffmpeg(&folder, &format!("{} clip.mp4", inputs.join(" ")));
        film(&folder, &format!("clip.mp4 out.mp4 {options}"), &[]).succeeded_quietly();

        let flashes = flash_times(&folder, "out.mp4");
        let beeps = beep_times(&folder, "out.mp4");
        println!("At {rate} frames a second: flashes at {flashes:?} s, and beeps at {beeps:?} s");
        assert_in_step(&flashes, &marks, rate);
        assert_in_step(&beeps, &flashes, rate);
        assert_eq!(probe(&folder, "out.mp4", 'v', "r_frame_rate"), film_rate);
        for kind in ['v', 'a'] {
            let length = probe(&folder, "out.mp4", kind, "duration").parse().unwrap();
            assert_in_step(&[length], &[seconds], rate);
        }
    }
}

#[test]
fn each_frame_shows_the_clips_frame_of_the_same_number_and_no_part_of_another() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = Folder::new();
    for rate in ["30000/1001", "60000/1001"] {
        let flash = "drawbox=t=fill:c=white:enable='between(n,2,3)'";
        let input = format!("-f lavfi -i color=black:s=64x48:r={rate},{flash}");
        ffmpeg(&folder, &format!("{input} -frames:v 6 clip.y4m"));
        film(&folder, "clip.y4m out.y4m --no-date --generations 3", &[]).succeeded_quietly();

        let filters = "scale=1:1:flags=area,format=gray";
        ffmpeg(
            &folder,
            &format!("-i out.y4m -vf {filters} -f rawvideo levels.raw"),
        );
        let levels = folder.read("levels.raw");
        let quarters: Vec<u8> = levels.iter().map(|level| level / 64).collect();
        assert_eq!(quarters, [0, 0, 3, 3, 0, 0], "{rate}: {levels:?}");
    }
}

#[test]
fn the_last_picture_stays_while_the_sound_goes_on() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = Folder::new();
    let inputs = [flashes("30", 0.5, &[0.4]), beeps(1.5, &[1.2])];
    ffmpeg(&folder, &format!("{} clip.mkv", inputs.join(" ")));
    film(&folder, "clip.mkv out.mp4", &[]).succeeded_quietly();
    assert_in_step(&beep_times(&folder, "out.mp4"), &[1.2], "");
    assert!(frame_at(&folder, "out.mp4", 1.3)[(320, 100)][0] > 220);
}

#[test]
fn the_date_runs_the_title_leaves_and_the_first_frame_is_like_the_rest() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = folder_with_photograph();
    let options = ["--date", "1989-12-31 23:59:58", "--title", "New Year's Eve"];
    film(&folder, "grey.png out.mp4", &options).succeeded_quietly();
    let old_year = still(&folder, "--date", &["1989-12-31 23:59"]);
    let new_year = still(&folder, "--date", &["1990-01-01 00:00"]);
    let day_alone = still(&folder, "--date 1990-01-01", &[]);
    assert_same_text(&day_alone, &new_year, 405..450);
    assert_same_text(&day_alone, &still(&folder, "--no-date", &[]), 0..395);
    assert_other_text(&old_year, &new_year, DATE_ROWS);

    let first = frame_at(&folder, "out.mp4", 0.0);
    assert_same_text(&first, &old_year, DATE_ROWS);
    assert_other_text(&first, &old_year, TITLE_ROWS);
    assert_same_text(
        &first,
        &frame_at(&folder, "out.mp4", 1.5),
        ABOVE_HEAD_SWITCH,
    );
    for y in 10..90 {
        let level = first[(320, y)][0];
        assert!(level.abs_diff(80) < 16, "row {y} is at {level}");
    }

    let later = frame_at(&folder, "out.mp4", 3.0);
    assert_same_text(&later, &new_year, DATE_ROWS);
    assert_same_text(&later, &first, TITLE_ROWS);
    assert_same_text(
        &frame_at(&folder, "out.mp4", 4.5),
        &new_year,
        ABOVE_HEAD_SWITCH,
    );
}

#[test]
fn a_designs_masked_lines_stay_off_the_tape_and_make_room_for_a_title() {
    let folder = folder_with_photograph();
    let design = |is_masked: bool| {
        format!(
            r#"Overlay(version: 2, chip: (mask_pulse: true), pages: [
                Page(name: "standby"),
                Page(name: "recording", v: 6, triggers: [(on: When(While(Recording)))], lines: [
                    (text: "MASKED", masked: {is_masked}), (text: "A"), (text: "B"), (text: "C"),
                    (text: "D", size: 2), (text: "E", size: 2),
                ]),
            ])"#
        )
    };
    folder.write("masked.ron", design(true));
    folder.write("plain.ron", design(false));
    let first_line = 70..110;
    let bare = still(&folder, "--no-date", &[]);

    let masked = still(&folder, "--design masked.ron", &[]);
    assert_same_text(&masked, &bare, first_line.clone());
    assert_other_text(&masked, &bare, DATE_ROWS);
    for options in ["--design plain.ron", "--design masked.ron --title Hello"] {
        assert_other_text(&still(&folder, options, &[]), &bare, first_line.clone());
    }
    film(
        &folder,
        "grey.png a.png --design plain.ron --title Hello",
        &[],
    )
    .refused("plain.ron: the title does not fit");
}

#[test]
fn a_title_is_in_plain_capitals_and_breaks_where_it_is_told_to() {
    let folder = folder_with_photograph();
    let typed = still(&folder, "--title", &["Café\\nJosé’s"]);
    assert!(typed == still(&folder, "--title", &["CAFE\nJOSE'S"]));
    let unbroken = still(&folder, "--title", &["CAFE JOSE'S"]);
    assert_other_text(&typed, &unbroken, TITLE_ROWS);
}

#[test]
fn a_wide_picture_is_cut_to_fill_the_frame_or_is_shown_whole() {
    if !have(&["ffmpeg"]) {
        return;
    }
    // The middle, which is 4:3, is green, and the wings are red.
    let folder = Folder::new();
    let wide = RgbImage::from_fn(192, 72, |x, _| match x {
        48..144 => Rgb([40, 160, 40]),
        _ => Rgb([160, 40, 40]),
    });
    wide.save(folder.path("wide.png")).unwrap();
    for clip in ["wide.mp4", "wide.y4m"] {
        ffmpeg(&folder, &format!("-i wide.png -pix_fmt yuv420p {clip}"));
    }
    for clip in ["wide.png", "wide.mp4", "wide.y4m"] {
        for (option, side, top) in [
            ("", [40, 160, 40], [40, 160, 40]),
            ("--fit whole", [160, 40, 40], [0, 0, 0]),
        ] {
            film(&folder, &format!("{clip} out.jpg {option}"), &[]).succeeded_quietly();
            let picture = folder.picture("out.jpg");
            assert_eq!(picture.dimensions(), (640, 480));
            assert!(is_near(picture[(50, 240)], side, 24), "{clip} {option}");
            assert!(is_near(picture[(320, 60)], top, 24), "{clip} {option}");
        }
    }
}

#[test]
fn a_slower_tape_wear_and_each_generation_add_noise() {
    let folder = folder_with_photograph();
    let noise = |options: &str| {
        let picture = still(&folder, &format!("--no-date {options}"), &[]);
        let patch = image::imageops::crop_imm(&picture, 100, 100, 400, 250).to_image();
        let levels: Vec<f64> = patch.pixels().map(|pixel| pixel[0].into()).collect();
        let mean = levels.iter().sum::<f64>() / levels.len() as f64;
        let squares = levels.iter().map(|level| (level - mean).powi(2));
        (squares.sum::<f64>() / levels.len() as f64).sqrt()
    };
    let original = noise("");
    for [less, more] in [
        ["--speed lp", "--speed EP"],
        ["--wear 0.5", "--wear 1"],
        ["--generations 2", "--generations 5"],
    ] {
        let levels = [original, noise(less), noise(more)];
        assert!(
            levels.is_sorted_by(|a, b| 1.05 * a < *b),
            "{more}: {levels:?}"
        );
    }
}

#[test]
fn the_sound_goes_through_the_tape_whose_wear_adds_hiss() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = Folder::new();
    let inputs = [flashes("30", 0.7, &[0.5]), beeps(0.7, &[0.5])];
    ffmpeg(&folder, &format!("{} clip.mp4", inputs.join(" ")));
    let loudest_before_beep = |options: &str| {
        film(&folder, &format!("clip.mp4 out.mp4 {options}"), &[]).succeeded_quietly();
        ffmpeg(&folder, "-i out.mp4 -t 0.4 -f s16le sound.raw");
        let bytes = folder.read("sound.raw");
        let (samples, _) = bytes.as_chunks();
        let levels = samples
            .iter()
            .map(|&sample| i16::from_le_bytes(sample).unsigned_abs());
        levels.max().unwrap()
    };
    assert!(loudest_before_beep("") < 10);
    assert!(loudest_before_beep("--wear 1") > 300);
}

#[test]
fn bad_input_is_refused_and_changes_no_file() {
    let folder = folder_with_photograph();
    folder.write("out.png", "an earlier output");
    folder.write("notes.txt", "no picture");
    folder.write("scene.ron", project_file("scenes/tv.ron"));
    folder.write(
        "tv.ron",
        "Overlay(chip: (double_speed: true), pages: [Page()])",
    );
    let photograph = folder.read("grey.png");
    for (arguments, cause) in [
        ("missing.mp4 out.png", "missing.mp4"),
        ("notes.txt out.png", "notes.txt"),
        ("grey.png grey.png", "also reads it"),
        ("grey.png out.avi", "must end in .mp4"),
        ("grey.png nowhere/out.y4m", "nowhere"),
        ("grey.png out.png --date 1989-02-30", "not a date"),
        ("grey.png out.png --date 1850-01-01", "from 1900 to 2099"),
        ("grey.png out.png --wear NaN", "from 0 to 1"),
        ("grey.png out.png --wear -0.5", "from 0 to 1"),
        ("grey.png out.png --generations 0", "from 1 to 10"),
        ("grey.png out.png --speed slow", "sp, lp, ep"),
        ("grey.png out.png --title 東京", "`東`"),
        ("grey.png out.png --title Misunderstandings", "too long"),
        (
            "grey.png out.png --design scene.ron",
            "not an overlay design",
        ),
        ("grey.png out.png --design tv.ron", "for a television"),
    ] {
        film(&folder, arguments, &[]).refused(cause);
    }
    assert_eq!(folder.read_text("out.png"), "an earlier output");
    assert!(folder.read("grey.png") == photograph);
}

#[test]
fn an_earlier_film_is_replaced_but_the_users_own_footage_needs_overwrite() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = Folder::new();
    ffmpeg(
        &folder,
        "-f lavfi -i testsrc=s=64x48:d=0.1 -pix_fmt yuv420p clip.y4m",
    );
    for name in ["a.mp4", "a.gif", "a.y4m", "a.png", "a.jpg"] {
        ffmpeg(
            &folder,
            &format!("-i clip.y4m -s 640x480 -frames:v 1 {name}"),
        );
        let original = folder.read(name);
        let arguments = format!("clip.y4m {name}");
        film(&folder, &arguments, &[]).refused("is not an earlier film");
        assert!(folder.read(name) == original);

        film(&folder, &arguments, &["--overwrite"]).succeeded_quietly();
        film(&folder, &arguments, &[]).succeeded_quietly();
    }
}

#[test]
fn a_clip_that_has_been_cut_short_is_filmed_with_a_note() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = Folder::new();
    ffmpeg(
        &folder,
        "-f lavfi -i testsrc=s=64x48:d=4 -c:v ffv1 whole.mkv",
    );
    let bytes = folder.read("whole.mkv");
    folder.write("cut.mkv", &bytes[..bytes.len() / 4]);
    film(&folder, "cut.mkv out.y4m", &[])
        .succeeded()
        .said("cut.mkv says that it lasts 0:04, but only 0:01");
}

#[test]
fn a_clip_whose_sound_cannot_be_decoded_is_filmed_in_silence_with_a_note() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = Folder::new();
    let inputs = [flashes("30", 0.7, &[0.4]), beeps(0.7, &[0.4])];
    ffmpeg(&folder, &format!("{} -c:a flac clip.mkv", inputs.join(" ")));
    let mut bytes = folder.read("clip.mkv");
    let codec = bytes.windows(6).position(|name| name == b"A_FLAC").unwrap();
    bytes[codec..][..6].copy_from_slice(b"A_NONE");
    folder.write("clip.mkv", bytes);

    film(&folder, "clip.mkv out.mp4", &[])
        .succeeded()
        .said("silence takes its place");
    assert_in_step(&flash_times(&folder, "out.mp4"), &[0.4], "");
}

#[test]
#[cfg(unix)]
fn ctrl_c_leaves_a_shorter_film_with_its_sound() {
    if !have(&["ffmpeg", "ffprobe"]) {
        return;
    }
    let folder = Folder::new();
    let inputs = [flashes("1", 600.0, &[0.0]), beeps(1.0, &[0.1])];
    ffmpeg(&folder, &format!("{} clip.mp4", inputs.join(" ")));
    let mut filming = Background::spawn(&mut folder.command(PROGRAM, "film clip.mp4 out.mp4"));
    let started = std::time::Instant::now();
    while folder.size_of("out.mp4") < 10_000 {
        assert!(filming.is_running() && started.elapsed() < crate::desktop::PATIENCE);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    filming.interrupt();
    assert_eq!(filming.child().wait().unwrap().code(), Some(130));
    assert_in_step(&beep_times(&folder, "out.mp4"), &[0.1], "");
    let seconds: f64 = probe(&folder, "out.mp4", 'v', "duration").parse().unwrap();
    assert!(seconds < 300.0, "{seconds}");
}
