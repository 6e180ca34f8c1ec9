//! Input beyond the limits, and a host that lets the program down.

use crate::support::{Background, Folder, Ran, have};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;

const PROGRAM: &str = env!("CARGO_BIN_EXE_overscan");

/// Runs the program after a shell has set a limit.
fn limited(folder: &Folder, limit: &str, arguments: &str) -> Ran {
    folder.write(
        "limited",
        format!("trap '' XFSZ\nulimit {limit}\nexec \"$@\""),
    );
    folder.tool("sh", &format!("limited {PROGRAM} {arguments}"))
}

#[test]
fn endless_and_oversized_input_is_refused_within_half_a_gigabyte_of_memory() {
    let folder = Folder::new();
    let endings = [
        "ron", "bin", "png", "osd", "dbg", "vcd", "s16", "y4m", "mp4", "tape",
    ];
    endings
        .iter()
        .for_each(|ending| symlink("/dev/zero", folder.path(&format!("zero.{ending}"))).unwrap());
    let parts: String = (0..300)
        .map(|index| format!("\"p{index}\": Encoder,\n"))
        .collect();
    let mut huge = Vec::new();
    png::Encoder::new(&mut huge, 60_000, 60_000)
        .write_header()
        .unwrap()
        .write_chunk(png::chunk::IDAT, &[0; 9])
        .unwrap();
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
        .write("new.ron", "Overlay(version: 2, sheets: [])")
        .write(
            "new.tape",
            [&b"OVERSCAN TAPE\r\n\x1A\x02"[..], &[0; 15]].concat(),
        )
        .write("huge.y4m", "YUV4MPEG2 W60000 H60000 F30:1 C444\nFRAME\n")
        .write("huge.png", huge);
    let endless = endings.map(|ending| (format!("zero.{ending}"), ""));
    let others = [
        ("deep.ron", "nested"),
        ("empty.ron", ":1:1: the file is empty"),
        ("many.ron", "256 parts at most"),
        ("fast.ron", "from 1 to 50000000"),
        ("windows.ron", "write `/`"),
        ("new.ron", "a newer Overscan"),
        ("new.tape", "a newer Overscan"),
        ("huge.y4m", "limit"),
        ("huge.png", "12000 pixels a side"),
    ];
    for (name, cause) in endless
        .into_iter()
        .chain(others.map(|(name, cause)| (name.into(), cause)))
    {
        let ran = limited(&folder, "-v 500000", &format!("check {name}"));
        assert!(
            ran.status == Some(2)
                && ran.stderr.starts_with(&format!("error: {name}"))
                && ran.stderr.contains(cause),
            "{name}: {}",
            ran.stderr
        );
    }
}

#[test]
fn a_full_disk_is_reported_and_what_was_written_stays_readable() {
    let folder = Folder::new();
    folder.write("old.png", "old").write(
        "record.ron",
        r#"Scenario(steps: [WaitMs(100), Press("Record"), WaitMs(2000)])"#,
    );
    for (option, name) in [
        ("png", "old.png"),
        ("wav", "a.wav"),
        ("video", "a.y4m"),
        ("video", "a.gif"),
        ("vcd", "a.vcd"),
        ("tbc", "a.tbc"),
    ] {
        let ran = limited(
            &folder,
            "-f 300",
            &format!("run tv --seconds 1.9 --channel 5 --{option} {name}"),
        );
        assert!(
            ran.status == Some(2)
                && ran
                    .stderr
                    .contains(&format!("{name}: it cannot be written")),
            "{name}: {}",
            ran.stderr
        );
    }
    assert_eq!(folder.read("old.png"), b"old");
    assert!(
        hound::WavReader::open(folder.path("a.wav"))
            .unwrap()
            .samples::<i16>()
            .map(Result::unwrap)
            .count()
            > 40_000
    );

    let ran = limited(
        &folder,
        "-f 2000",
        "run camcorder --script record.ron --tape a.tape",
    );
    assert!(ran.stderr.contains("tape-write-failed"), "{}", ran.stderr);
    folder.overscan("check a.tape").succeeded();
}

#[test]
fn a_closed_pipe_is_no_fault_and_a_full_one_is() {
    let folder = Folder::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let closed = folder
        .command(PROGRAM, "run sbc --json --dump ram=ram")
        .stdout(writer)
        .output()
        .unwrap();
    assert!(closed.status.success() && closed.stderr.is_empty() && folder.path("ram").exists());
    if cfg!(target_os = "linux") {
        let full = folder
            .command(PROGRAM, "run sbc --json")
            .stdout(std::fs::File::create("/dev/full").unwrap())
            .output()
            .unwrap();
        assert!(
            full.status.code() == Some(2)
                && String::from_utf8_lossy(&full.stderr).contains("standard output")
        );
    }
}

#[test]
fn when_ffmpeg_dies_the_video_so_far_still_plays() {
    if !have(&["ffmpeg", "head"]) {
        return;
    }
    let (folder, path) = (Folder::new(), std::env::var("PATH").unwrap());
    folder.write(
        "ffmpeg",
        "#!/bin/sh\nhead -c 30000000 | PATH=$REAL_PATH ffmpeg \"$@\"\necho 'it died' >&2\nexit 1\n",
    );
    std::fs::set_permissions(folder.path("ffmpeg"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut run = folder.command(PROGRAM, "run tv --seconds 5 --video a.mp4");
    let ran = run
        .env("PATH", format!("{}:{path}", folder.path("").display()))
        .env("REAL_PATH", path)
        .output()
        .unwrap();
    assert!(
        ran.status.code() == Some(2)
            && String::from_utf8_lossy(&ran.stderr).contains("ffmpeg failed: it died")
    );
    folder.overscan("check a.mp4").succeeded();
}

#[test]
fn ctrl_c_leaves_a_valid_tape_and_valid_exports() {
    let folder = Folder::new();
    folder.write(
        "a.ron",
        r#"Scenario(steps: [WaitMs(100), Press("Record")])"#,
    );
    let arguments = "run camcorder --script a.ron --seconds 100 --tape a.tape --video a.y4m --wav a.wav --tbc a.tbc --png a.png";
    let mut run = Background(
        folder
            .command(PROGRAM, arguments)
            .stdout(Stdio::null())
            .spawn()
            .unwrap(),
    );
    while folder
        .path("a.tape")
        .metadata()
        .map_or(0, |tape| tape.len())
        < 500_000
    {
        assert!(run.0.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    folder
        .command("sh", "-c")
        .arg(format!("kill -INT {}", run.0.id()))
        .status()
        .unwrap();
    assert_eq!(run.0.wait().unwrap().code(), Some(130));
    folder
        .overscan("check a.tape a.y4m a.tbc a.png")
        .succeeded();
    assert!(
        hound::WavReader::open(folder.path("a.wav"))
            .unwrap()
            .duration()
            > 4000
            && folder.path("a.tbc.json").exists()
    );
}

#[test]
fn text_from_firmware_or_a_scene_cannot_drive_the_terminal_or_break_a_report() {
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
    for more in ["--vcd a.vcd", "--json"] {
        let ran = folder
            .overscan(&format!("run a.ron --script s.ron {more}"))
            .succeeded();
        assert!(
            !(ran.stdout.clone() + &ran.stderr).contains(['\u{1b}', '\u{9b}', '\u{7}']),
            "{:?}",
            ran.stdout
        );
    }
    let report = folder.overscan("run a.ron --script s.ron --json").json();
    assert_eq!(
        report["parts"]["\u{1b}[2J $end \u{9b}\""]["received"],
        "\u{1b}]0;x\u{7}\u{9b}\"\\"
    );
    let header = vcd::Parser::new(&folder.read("a.vcd")[..])
        .parse_header()
        .unwrap();
    assert_eq!(header.items.len(), 1);
}
