//! Input beyond the limits, and a host that lets the program down.

use crate::support::{Background, Folder, PROGRAM, Ran, have};
use std::fs::{File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;
use std::time::Duration;

/// Runs the program after a shell has given `limit` to `ulimit`.
fn run_limited(folder: &Folder, limit: &str, arguments: &str) -> Ran {
    // With SIGXFSZ ignored, a write beyond the size limit fails as it would on a full disk.
    let script = format!("trap '' XFSZ\nulimit {limit}\nexec \"$@\"");
    folder.write("limited", script);
    folder.tool("sh", &format!("limited {PROGRAM} {arguments}"))
}

/// Checks a file with half a gigabyte of memory, and asserts that the refusal names the file first.
#[track_caller]
fn assert_refused_in_little_memory(folder: &Folder, name: &str, cause: &str) {
    let ran = run_limited(folder, "-v 500000", &format!("check {name}")).refused(cause);
    let start = format!("error: {name}");
    assert!(ran.stderr.starts_with(&start), "{name}: {}", ran.stderr);
}

#[test]
fn endless_input_is_refused_within_half_a_gigabyte_of_memory() {
    let folder = Folder::new();
    for extension in [
        "ron", "bin", "png", "osd", "dbg", "vcd", "s16", "y4m", "mp4", "tape",
    ] {
        let name = format!("zero.{extension}");
        symlink("/dev/zero", folder.path(&name)).unwrap();
        assert_refused_in_little_memory(&folder, &name, "");
    }
}

/// A few bytes of PNG whose header claims 60,000 pixels a side.
fn huge_png() -> Vec<u8> {
    let mut bytes = Vec::new();
    let encoder = png::Encoder::new(&mut bytes, 60_000, 60_000);
    let mut writer = encoder.write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0; 9]).unwrap();
    drop(writer);
    bytes
}

#[test]
fn oversized_input_is_refused_within_half_a_gigabyte_of_memory() {
    let folder = Folder::new();
    let parts: String = (0..300)
        .map(|index| format!("\"p{index}\": Encoder,\n"))
        .collect();
    folder
        .write(
            "deep.ron",
            format!("Scene(parts: {{\"a\": {}}})", "[(".repeat(200_000)),
        )
        .write("empty.ron", "\r\n")
        .write("many.ron", format!("Scene(parts: {{{parts}}})"))
        .write(
            "fast.ron",
            r#"Scene(parts: {"cpu": R65C02(clock_hz: 4_000_000_000)})"#,
        )
        .write(
            "windows.ron",
            r#"Scene(parts: {"rom": Rom(at: 0, size: 1, image: "C:\Users\a.bin")})"#,
        )
        .write("new.ron", "Overlay(version: 3, sheets: [])")
        .write(
            "new.tape",
            [&b"OVERSCAN TAPE\r\n\x1A\x02"[..], &[0; 15]].concat(),
        )
        .write("huge.y4m", "YUV4MPEG2 W60000 H60000 F30:1 C444\nFRAME\n")
        .write("huge.png", huge_png());
    for (name, cause) in [
        ("deep.ron", "nested"),
        ("empty.ron", ":1:1: the file is empty"),
        ("many.ron", "256 parts at most"),
        ("fast.ron", "from 1 to 50000000"),
        ("windows.ron", "write `/`"),
        ("new.ron", "a newer Overscan"),
        ("new.tape", "a newer Overscan"),
        ("huge.y4m", "limit"),
        ("huge.png", "12000 pixels a side"),
    ] {
        assert_refused_in_little_memory(&folder, name, cause);
    }
}

#[test]
fn a_full_disk_is_reported_and_what_was_written_stays_readable() {
    let folder = Folder::new();
    folder.write("old.png", "old");
    for (option, name) in [
        ("png", "old.png"),
        ("wav", "a.wav"),
        ("video", "a.y4m"),
        ("video", "a.gif"),
        ("vcd", "a.vcd"),
        ("tbc", "a.tbc"),
    ] {
        let command = format!("run tv --seconds 1.9 --channel 5 --{option} {name}");
        run_limited(&folder, "-f 300", &command).refused(&format!("{name}: it cannot be written"));
    }
    assert_eq!(folder.read("old.png"), b"old");
    let samples = folder.sound("a.wav");
    assert!(samples.len() > 40_000);

    folder.write(
        "record.ron",
        r#"Scenario(steps: [WaitMs(100), Press("Record"), WaitMs(2000)])"#,
    );
    let command = "run camcorder --script record.ron --tape a.tape";
    run_limited(&folder, "-f 2000", command).said("tape-write-failed");
    folder.overscan("check a.tape").succeeded();
}

#[test]
fn a_closed_pipe_is_no_fault_and_a_full_one_is() {
    let folder = Folder::new();
    let (reader, closed_pipe) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command(PROGRAM, "run sbc --json --dump ram=ram");
    Ran::of(command.stdout(closed_pipe)).succeeded_quietly();
    assert!(folder.path("ram").exists());

    if cfg!(target_os = "linux") {
        let full_device = File::create("/dev/full").unwrap();
        let mut command = folder.command(PROGRAM, "run sbc --json");
        Ran::of(command.stdout(full_device)).refused("standard output");
    }
}

/// Stands in for ffmpeg. It passes the first 30 MB to the real one, and then fails.
const DYING_FFMPEG: &str = r#"#!/bin/sh
head -c 30000000 | PATH=$REAL_PATH ffmpeg "$@"
echo 'it died' >&2
exit 1
"#;

#[test]
fn when_ffmpeg_dies_the_video_so_far_still_plays() {
    if !have(&["ffmpeg", "head"]) {
        return;
    }
    let folder = Folder::new();
    folder.write("ffmpeg", DYING_FFMPEG);
    std::fs::set_permissions(folder.path("ffmpeg"), Permissions::from_mode(0o755)).unwrap();

    let real_path = std::env::var("PATH").unwrap();
    let mut command = folder.command(PROGRAM, "run tv --seconds 5 --video a.mp4");
    command.env("PATH", format!("{}:{real_path}", folder.path("").display()));
    command.env("REAL_PATH", real_path);
    Ran::of(&mut command).refused("ffmpeg failed: it died");
    folder.overscan("check a.mp4").succeeded();
}

#[test]
fn ctrl_c_leaves_a_valid_tape_and_valid_exports() {
    const INTERRUPTED: i32 = 130;

    let folder = Folder::new();
    folder.write(
        "a.ron",
        r#"Scenario(steps: [WaitMs(100), Press("Record")])"#,
    );
    let outputs = "--tape a.tape --video a.y4m --wav a.wav --tbc a.tbc --png a.png";
    let arguments = format!("run camcorder --script a.ron --seconds 100 {outputs}");
    let mut run = Background::spawn(folder.command(PROGRAM, &arguments).stdout(Stdio::null()));
    while folder.size_of("a.tape") < 500_000 {
        assert!(run.is_running());
        std::thread::sleep(Duration::from_millis(10));
    }
    run.interrupt();
    assert_eq!(run.child().wait().unwrap().code(), Some(INTERRUPTED));

    folder
        .overscan("check a.tape a.y4m a.tbc a.png")
        .succeeded();
    let wav = hound::WavReader::open(folder.path("a.wav")).unwrap();
    assert!(wav.duration() > 4000);
    assert!(folder.path("a.tbc.json").exists());
}

#[test]
fn text_from_firmware_or_a_scene_cannot_drive_the_terminal_or_break_a_report() {
    /// ESC, CSI and BEL.
    const CONTROLS: [char; 3] = ['\u{1b}', '\u{9b}', '\u{7}'];

    let folder = Folder::new();
    let name = r#""\u{1b}[2J $end \u{9b}\"""#;
    let parts = format!(r#"{name}: Terminal, "b": Terminal"#);
    folder.write(
        "a.ron",
        format!(r#"Scene(name: {name}, parts: {{{parts}}}, cables: [({name}, "b")])"#),
    );
    folder.write(
        "s.ron",
        r#"Scenario(steps: [Type(to: "b", text: "\u{1b}]0;x\u{7}\u{9b}\"\\"), WaitMs(5)])"#,
    );
    for option in ["--vcd a.vcd", "--json"] {
        let ran = folder
            .overscan(&format!("run a.ron --script s.ron {option}"))
            .succeeded();
        assert!(!ran.stdout.contains(CONTROLS), "{:?}", ran.stdout);
        assert!(!ran.stderr.contains(CONTROLS), "{:?}", ran.stderr);
    }

    let report = folder.overscan("run a.ron --script s.ron --json").json();
    assert_eq!(
        report["parts"]["\u{1b}[2J $end \u{9b}\""]["received"],
        "\u{1b}]0;x\u{7}\u{9b}\"\\"
    );
    let capture = folder.read("a.vcd");
    let header = vcd::Parser::new(&capture[..]).parse_header().unwrap();
    assert_eq!(header.items.len(), 1);
}
