//! Users' own pictures and videos. ffmpeg makes most of the clips, from pictures whose colours are known.

use crate::clips::ffmpeg;
use crate::support::{Folder, Ran, have, is_near};
use image::{ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};

/// A source that feeds a tube directly, so that nothing but the reader decides what is seen.
const SCENE: &str = r#"Scene(
    parts: {"picture": Source(picture: Bars), "screen": Tube()},
    video: [["picture", "screen"]],
)"#;

/// Saturated colours show a wrong matrix, and the darkest and lightest show a wrong range.
const PATCHES: [[u8; 3]; 5] = [
    [200, 40, 40],
    [40, 180, 60],
    [224, 172, 140],
    [24, 24, 24],
    [230, 230, 230],
];

/// A folder with the scene, and with the patches side by side in `patches.png`.
fn studio() -> Folder {
    let folder = Folder::new();
    folder.write("scene.ron", SCENE);
    let patches = RgbImage::from_fn(160, 120, |x, _| Rgb(PATCHES[x as usize / 32]));
    patches.save(folder.path("patches.png")).unwrap();
    folder
}

fn run(folder: &Folder, footage: &str, options: &str) -> Ran {
    folder.overscan(&format!("run scene.ron --picture {footage} {options}"))
}

fn picture_after(folder: &Folder, footage: &str, fields: u32) -> RgbaImage {
    run(folder, footage, &format!("--fields {fields} --png out.png")).succeeded();
    folder.picture("out.png")
}

#[track_caller]
fn assert_patches(folder: &Folder, footage: &str, tolerance: u8) {
    let picture = picture_after(folder, footage, 3);
    for (index, expected) in PATCHES.into_iter().enumerate() {
        let found = picture[(75 + 150 * index as u32, 240)];
        assert!(
            is_near(found, expected, tolerance),
            "{footage}: {found:?} is not {expected:?}"
        );
    }
}

/// The luma in the middle of each of the first fields that are shown, on the scale of a Y4M file.
fn lumas(folder: &Folder, footage: &str, fields: usize) -> Vec<u8> {
    run(
        folder,
        footage,
        &format!("--fields {fields} --video out.y4m"),
    )
    .succeeded();
    let file = folder.read("out.y4m");
    let mut video = y4m::decode(&file[..]).unwrap();
    let mut lumas = Vec::new();
    for field in 0..fields {
        // A tube weaves each field with the one before, so only every other row is new.
        let row = 240 + field % 2;
        lumas.push(video.read_frame().unwrap().get_y_plane()[row * 752 + 376]);
    }
    lumas
}

/// The clips that test timing number their moments by grey levels.
fn grey(moment: usize) -> u8 {
    30 + 20 * moment as u8
}

fn moments_shown(folder: &Folder, footage: &str, fields: usize) -> Vec<u8> {
    let lumas = lumas(folder, footage, fields);
    lumas
        .iter()
        .map(|luma| luma.saturating_sub(20) / 20)
        .collect()
}

/// A grey Y4M video. `luma` is given the number of a frame and of a row.
fn grey_y4m(parameters: &str, frames: usize, luma: impl Fn(usize, usize) -> u8) -> Vec<u8> {
    let mut file = format!("YUV4MPEG2 W64 H48 C420jpeg {parameters}\n").into_bytes();
    for frame in 0..frames {
        file.extend(b"FRAME\n");
        for row in 0..48 {
            file.extend([luma(frame, row); 64]);
        }
        file.extend([128; 2 * 32 * 24]);
    }
    file
}

#[test]
fn a_video_is_read_with_the_matrix_and_range_that_it_names() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = studio();
    for (name, options) in [
        (
            "601.mp4",
            "-vf scale=out_color_matrix=bt601 -pix_fmt yuv420p -colorspace smpte170m",
        ),
        (
            "709.mp4",
            "-vf scale=out_color_matrix=bt709 -pix_fmt yuv420p -colorspace bt709",
        ),
        (
            "709-full.mkv",
            "-vf scale=out_color_matrix=bt709:out_range=pc -pix_fmt yuv420p10le -colorspace bt709 -color_range pc -c:v ffv1",
        ),
        ("full.avi", "-c:v mjpeg -q:v 2 -pix_fmt yuvj422p"),
        ("full.y4m", "-pix_fmt yuvj420p -strict -1"),
        ("411.y4m", "-pix_fmt yuv411p"),
    ] {
        ffmpeg(&folder, &format!("-i patches.png {options} {name}"));
        assert_patches(&folder, name, 4);
    }
}

#[test]
fn hdr_video_is_brought_back_to_the_colours_that_it_was_made_from() {
    if !have(&["ffmpeg"]) {
        return;
    }
    // These are the 16-bit signals that zimg makes of the patches, with white at 203 nits.
    let hlg: [[u16; 3]; 5] = [
        [37_854, 18_045, 13_613],
        [27_607, 39_426, 20_496],
        [43_800, 39_766, 34_462],
        [8255, 8255, 8255],
        [46_609, 46_609, 46_609],
    ];
    let pq: [[u16; 3]; 5] = [
        [31_440, 20_644, 17_225],
        [26_423, 32_279, 22_301],
        [34_764, 32_465, 29_734],
        [12_041, 12_041, 12_041],
        [36_463, 36_463, 36_463],
    ];
    let folder = studio();
    for (transfer, signals) in [("arib-std-b67", hlg), ("smpte2084", pq)] {
        let picture = image::ImageBuffer::from_fn(160, 120, |x, _| Rgb(signals[x as usize / 32]));
        picture.save(folder.path("signals.png")).unwrap();
        let tags = format!("color_primaries=bt2020:color_trc={transfer}:colorspace=bt2020nc");
        let filters = format!("scale=out_color_matrix=bt2020,format=yuv420p10le,setparams={tags}");
        ffmpeg(
            &folder,
            &format!("-i signals.png -vf {filters} -c:v ffv1 {transfer}.mkv"),
        );
        assert_patches(&folder, &format!("{transfer}.mkv"), 5);
    }
}

#[test]
fn each_frame_lasts_two_fields_at_29_97_and_one_at_59_94_and_the_clip_loops() {
    let folder = studio();
    let has_ffmpeg = have(&["ffmpeg"]);
    for (rate, expected) in [
        (30_000, [0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 0, 0]),
        (60_000, [0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1]),
    ] {
        folder.write(
            "a.y4m",
            grey_y4m(&format!("F{rate}:1001"), 5, |frame, _| grey(frame)),
        );
        assert_eq!(moments_shown(&folder, "a.y4m", 12), expected);
        if has_ffmpeg {
            // Matroska rounds each frame's time to a millisecond.
            ffmpeg(&folder, "-y -i a.y4m -c:v ffv1 a.mkv");
            assert_eq!(moments_shown(&folder, "a.mkv", 12), expected);
        }
    }
}

#[test]
fn interlaced_video_gives_one_field_to_a_field_in_its_own_order() {
    let folder = studio();
    let has_ffmpeg = have(&["ffmpeg"]);
    for (order, first_row) in [("It", 0), ("Ib", 1)] {
        let luma = |frame: usize, row: usize| grey(2 * frame + (row + first_row) % 2);
        folder.write("a.y4m", grey_y4m(&format!("F30000:1001 {order}"), 4, luma));
        assert_eq!(
            moments_shown(&folder, "a.y4m", 6),
            [0, 1, 2, 3, 4, 5],
            "{order}"
        );
        if has_ffmpeg {
            ffmpeg(
                &folder,
                "-y -i a.y4m -flags +ilme+ildct -c:v mpeg2video -q:v 1 a.mpg",
            );
            assert_eq!(
                moments_shown(&folder, "a.mpg", 6),
                [0, 1, 2, 3, 4, 5],
                "{order}"
            );
        }
    }
}

#[test]
fn a_gif_holds_its_last_frame_and_has_black_behind_it() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = studio();
    let mut file = Vec::new();
    let mut encoder = gif::Encoder::new(&mut file, 8, 6, &[]).unwrap();
    for (colour, hundredths) in [([255, 0, 0, 255], 5), ([0, 0, 255, 255], 50)] {
        let left_half = |x, _| Rgba(if x < 4 { colour } else { [255, 255, 255, 0] });
        let mut frame = gif::Frame::from_rgba(8, 6, &mut RgbaImage::from_fn(8, 6, left_half));
        frame.delay = hundredths;
        encoder.write_frame(&frame).unwrap();
    }
    drop(encoder);
    folder.write("a.gif", file);

    for fields in [15, 20] {
        let picture = picture_after(&folder, "a.gif", fields);
        assert!(is_near(picture[(100, 240)], [0, 0, 255], 2));
        assert!(is_near(picture[(650, 240)], [0, 0, 0], 2));
    }
}

/// Runs the program where it can find no ffmpeg but one that is in the folder.
fn without_real_ffmpeg(folder: &Folder, arguments: &str) -> Ran {
    let mut command = folder.command(env!("CARGO_BIN_EXE_overscan"), arguments);
    Ran::of(command.env("PATH", folder.path("")))
}

#[test]
fn pictures_and_y4m_are_read_by_their_content_and_need_no_ffmpeg() {
    let folder = studio();
    let patches = image::open(folder.path("patches.png")).unwrap();
    for (name, format) in [
        ("webp.png", ImageFormat::WebP),
        ("bmp.bin", ImageFormat::Bmp),
        ("tiff.mp4", ImageFormat::Tiff),
        ("png", ImageFormat::Png),
    ] {
        patches.save_with_format(folder.path(name), format).unwrap();
        assert_patches(&folder, name, 1);
        let checked = without_real_ffmpeg(&folder, &format!("check {name}")).succeeded();
        assert_eq!(checked.stdout, format!("{name}: a valid picture\n"));
    }
    folder.write("y4m.txt", grey_y4m("F25:1", 1, |_, _| 100));
    let checked = without_real_ffmpeg(&folder, "check y4m.txt").succeeded();
    assert_eq!(checked.stdout, "y4m.txt: a valid video\n");
}

#[test]
fn what_is_not_built_in_goes_to_ffmpeg_whatever_it_is_called() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = studio();
    for (name, kind, options) in [
        ("a.vob", "video", "-q:v 1 -f vob"),
        ("ts.hex", "video", "-q:v 1 -f mpegts"),
        ("mp4.png", "video", "-q:v 1 -c:v mpeg4 -f mp4"),
        ("no-signature", "video", "-q:v 1 -c:v mpeg4 -f m4v"),
        ("a.ppm", "picture", ""),
    ] {
        ffmpeg(
            &folder,
            &format!("-loop 1 -i patches.png -t 0.2 -update 1 {options} {name}"),
        );
        assert_patches(&folder, name, 6);
        let checked = folder.overscan(&format!("check {name}")).succeeded();
        assert_eq!(checked.stdout, format!("{name}: a valid {kind}\n"));
    }
}

#[test]
fn a_file_that_is_no_footage_is_refused_with_the_cause() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = studio();
    ffmpeg(&folder, "-i patches.png -c:v mpeg4 whole.mp4");
    ffmpeg(&folder, "-f lavfi -i sine=d=0.1 sound.m4a");
    folder.write("cut.mp4", &folder.read("whole.mp4")[..200]);
    folder.write("notes.txt", "Some words.\n".repeat(500));
    folder.write("list.mp4", "ffconcat version 1.0\nfile whole.mp4\n");
    for (name, cause) in [
        ("cut.mp4", "cut.mp4: ffmpeg failed: moov atom not found"),
        ("sound.m4a", "sound.m4a: it holds no picture or video"),
        ("notes.txt", "notes.txt: this is not a PNG"),
        ("list.mp4", "this is a playlist"),
    ] {
        run(&folder, name, "--fields 1").refused(cause);
    }
}

fn write_frame(folder: &Folder, name: &str, moment: usize) {
    let level = (f32::from(grey(moment) - 16) * 255.0 / 219.0) as u8;
    let picture = RgbImage::from_pixel(8, 6, Rgb([level; 3]));
    picture.save(folder.path(name)).unwrap();
}

#[test]
fn a_folder_plays_in_natural_order_without_its_hidden_files() {
    let folder = studio();
    std::fs::create_dir(folder.path("frames")).unwrap();
    write_frame(&folder, "frames/1-opening-titles.png", 0);
    write_frame(&folder, "frames/2.bmp", 1);
    write_frame(&folder, "frames/10.png", 2);
    write_frame(&folder, "frames/.thumbnail.png", 9);
    folder.write("frames/._10.png", "a Mac's notes");
    folder.write("frames/README", "some words");
    assert_eq!(
        moments_shown(&folder, "frames", 8),
        [0, 0, 1, 1, 2, 2, 0, 0]
    );
}

#[test]
fn a_damaged_frame_is_reported_and_looks_the_same_whether_or_not_fields_are_skipped() {
    let folder = studio();
    std::fs::create_dir(folder.path("frames")).unwrap();
    for moment in 0..3 {
        write_frame(&folder, &format!("frames/{moment}.png"), moment);
    }
    for moment in 3..9 {
        let cut_short = &folder.read("frames/0.png")[..40];
        folder.write(&format!("frames/{moment}.png"), cut_short);
    }
    let skipping = run(&folder, "frames", "--fields 18 --png skipping.png");
    skipping.succeeded().said("8.png: the picture is damaged");
    run(&folder, "frames", "--fields 18 --png all.png --render-all").succeeded();
    assert!(folder.read("skipping.png") == folder.read("all.png"));
}

#[test]
fn an_mp4_is_h264() {
    if !have(&["ffmpeg", "ffprobe"]) {
        return;
    }
    let folder = studio();
    run(&folder, "patches.png", "--fields 4 --video out.mp4").succeeded();
    let probe = folder
        .tool("ffprobe", "-v error -of json -show_streams out.mp4")
        .json();
    assert_eq!(probe["streams"][0]["codec_name"], "h264");
}

#[cfg(unix)]
#[test]
fn an_ffmpeg_with_no_h264_encoder_is_refused_before_anything_is_written() {
    use std::os::unix::fs::PermissionsExt;

    let folder = studio();
    folder.write("ffmpeg", "#!/bin/sh\necho ' V.S... mpeg4  MPEG-4 part 2'\n");
    std::fs::set_permissions(folder.path("ffmpeg"), PermissionsExt::from_mode(0o755)).unwrap();
    without_real_ffmpeg(&folder, "run scene.ron --video out.mp4")
        .refused("out.mp4: this ffmpeg has no H.264 encoder");
    assert!(!folder.path("out.mp4").exists());
}
