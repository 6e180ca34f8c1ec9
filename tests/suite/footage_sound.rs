//! A video's own sound, on a television's channel and through a camera.

use crate::clips::{assert_in_step, beep_times, beeps, ffmpeg, flash_times, flashes};
use crate::support::{Folder, have};

/// A folder with a scene in which `part` feeds a tube and a speaker.
fn studio(part: &str) -> Folder {
    let folder = Folder::new();
    let scene = format!(
        r#"Scene(
            parts: {{"picture": {part}, "screen": Tube(), "encoder": Encoder(), "speaker": Speaker(volume: 255)}},
            video: [["picture", "screen"], ["picture", "encoder", "speaker"]],
        )"#
    );
    folder.write("scene.ron", scene);
    folder
}

/// Makes a clip of 0.8 s with a flash and a beep after 0.4 s.
fn make_clip(folder: &Folder, output: &str) {
    let inputs = [flashes("25", 0.8, &[0.4]), beeps(0.8, &[0.4])];
    ffmpeg(folder, &format!("{} {output}", inputs.join(" ")));
}

#[test]
fn sound_loops_with_its_pictures_on_a_channel_and_in_a_camera() {
    if !have(&["ffmpeg"]) {
        return;
    }
    for part in ["Source()", "Camera(sound: Tone(440))"] {
        let folder = studio(part);
        make_clip(&folder, "clip.mp4");
        let run = "run scene.ron --picture clip.mp4 --seconds 2.3";
        folder
            .overscan(&format!("{run} --video out.y4m --wav out.wav"))
            .succeeded();
        let expected = [0.4, 1.2, 2.0];
        assert_in_step(&flash_times(&folder, "out.y4m"), &expected, part);
        assert_in_step(&beep_times(&folder, "out.wav"), &expected, part);

        folder
            .overscan(&format!("{run} --wav unwatched.wav"))
            .succeeded();
        assert!(folder.read("unwatched.wav") == folder.read("out.wav"));
    }
}

#[test]
fn a_stream_that_starts_late_keeps_its_place() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = studio("Source()");
    let late_sound = [flashes("25", 1.0, &[0.6]), beeps(0.6, &[0.2])];
    let late_pictures = [beeps(1.0, &[0.6]), flashes("25", 0.6, &[0.2])];
    for inputs in [late_sound, late_pictures] {
        for clip in ["clip.mkv", "clip.ts"] {
            let inputs = inputs.join(" -itsoffset 0.4 ");
            ffmpeg(&folder, &format!("{inputs} {clip}"));
            let run = "run scene.ron --seconds 0.95 --video out.y4m --wav out.wav";
            folder
                .overscan(&format!("{run} --picture {clip}"))
                .succeeded();
            assert_in_step(&flash_times(&folder, "out.y4m"), &[0.6], &inputs);
            assert_in_step(&beep_times(&folder, "out.wav"), &[0.6], &inputs);
        }
    }
}

#[test]
fn the_sound_of_a_long_motionless_video_is_the_same_in_every_loop() {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = studio("Source()");
    // It is longer than the sound that is kept in memory.
    let inputs = [flashes("1", 11.0, &[20.0]), beeps(11.0, &[0.4, 10.5])];
    ffmpeg(&folder, &format!("{} clip.mp4", inputs.join(" ")));
    folder
        .overscan("run scene.ron --picture clip.mp4 --seconds 12 --wav out.wav")
        .succeeded();
    assert_in_step(&beep_times(&folder, "out.wav"), &[0.4, 10.5, 11.4], "");
}

#[test]
fn a_sound_that_the_scene_names_with_a_video_replaces_the_videos_own() {
    if !have(&["ffmpeg"]) {
        return;
    }
    for (sound, expected) in [("", &[0.4][..]), ("sound: Silence", &[])] {
        let folder = studio(&format!(r#"Source(picture: File("clip.mp4"), {sound})"#));
        make_clip(&folder, "clip.mp4");
        folder
            .overscan("run scene.ron --seconds 0.7 --wav out.wav")
            .succeeded();
        assert_in_step(&beep_times(&folder, "out.wav"), expected, sound);
    }
}
