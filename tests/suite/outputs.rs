//! No command loses a user's work through a file that it writes.

use crate::support::{Background, Folder, Ran, have};
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;
use std::time::Duration;

const PROGRAM: &str = env!("CARGO_BIN_EXE_overscan");
const SCENE: &str =
    r#"Scene(parts: {"cpu": R65C02(), "ram": Ram(at: 0, size: 0x10000), "osd": Upd6144()})"#;
const DESIGN: &str =
    r#"Overlay(name: "Mine", pages: [Page(name: "one", lines: [(text: "WORK")])])"#;
/// These send the 9-pin protocol's Record and Play. The deck takes 12 fields to obey.
const RECORD_STEPS: &str = "[Send(bytes: [0x20, 2, 0x22]), WaitFields(16)]";
const PLAY_STEPS: &str = "[Send(bytes: [0x20, 1, 0x21]), WaitFields(17)]";

/// A scene that is only a deck and a terminal to control it, which is quick to run.
fn deck_scene(deck_fields: &str) -> String {
    format!(
        r#"Scene(parts: {{"terminal": Terminal(baud: 38400, format: "8O1"), "deck": Deck({deck_fields})}},
            cables: [("terminal", "deck")])"#
    )
}

/// A folder in which `run deck.ron --script record.ron` records, and the script `play.ron` plays.
fn deck_folder() -> Folder {
    let folder = Folder::new();
    folder
        .write("deck.ron", deck_scene(""))
        .write("record.ron", format!("Scenario(steps: {RECORD_STEPS})"))
        .write("play.ron", format!("Scenario(steps: {PLAY_STEPS})"));
    folder
}

/// Checks that the command is refused for `cause`, and that `file` is as it was.
#[track_caller]
fn assert_refused(folder: &Folder, command: &str, file: &str, cause: &str) {
    let before = folder.read(file);
    let ran = folder.overscan(command);
    assert_eq!(ran.status, Some(2), "{command}: {}", ran.stderr);
    assert!(ran.stderr.contains(cause), "{command}: {}", ran.stderr);
    assert!(folder.read(file) == before, "{command} changed {file}");
}

/// Runs the program as if the disk had room for files of only this many blocks of 512 bytes.
fn with_room_for(blocks: u32, folder: &Folder, arguments: &str) -> Ran {
    let script = format!("trap '' XFSZ\nulimit -f {blocks}\nexec \"$@\"");
    folder.write("limited", script);
    folder.tool("sh", &format!("limited {PROGRAM} {arguments}"))
}

/// Starts a run with a host port, and returns it with the port's address. From then on it catches Ctrl-C.
fn start(folder: &Folder, arguments: &str) -> (Background, String) {
    let mut command = folder.command(PROGRAM, arguments);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut run = Background(command.spawn().unwrap());
    let mut note = String::new();
    let mut messages = BufReader::new(run.0.stderr.as_mut().unwrap());
    messages.read_line(&mut note).unwrap();
    let (_, address) = note.trim().split_once(" is on ").expect(&note);
    (run, address.into())
}

fn interrupt(folder: &Folder, mut run: Background) -> Ran {
    let mut kill = folder.command("sh", "-c");
    kill.arg(format!("kill -INT {}", run.0.id()));
    assert!(kill.status().unwrap().success());
    let stdout = std::io::read_to_string(run.0.stdout.take().unwrap()).unwrap();
    let stderr = std::io::read_to_string(run.0.stderr.take().unwrap()).unwrap();
    Ran {
        status: run.0.wait().unwrap().code(),
        stdout,
        stderr,
    }
}

#[test]
fn an_output_may_not_be_an_input_of_the_same_command() {
    let folder = Folder::new();
    folder
        .overscan("run tv --fields 2 --png p.png --video f.y4m --tbc b.tbc")
        .succeeded();
    fs::create_dir(folder.path("frames")).unwrap();
    for name in ["frames/1.png", "frames/2.png", "frames/3.png"] {
        folder.write(name, folder.read("p.png"));
    }
    symlink("f.y4m", folder.path("link.y4m")).unwrap();
    folder
        .write("rom.hex", ":06FFFA0000C000C000C0C1\n:00000001FF\n")
        .write("stream", "FD F1")
        .write("plain.ron", DESIGN)
        .write(
            "fancy.ron",
            DESIGN.replace("pages", "font: \"font.png\", pages"),
        )
        .write(
            "shot.ron",
            r#"Scenario(steps: [ExpectPicture(file: "p.png")])"#,
        )
        .write(
            "boot.ron",
            r#"Scenario(scene: "sbc", firmware: "rom.hex", steps: [])"#,
        );
    folder
        .overscan("overlay plain.ron --font-png font.png")
        .succeeded();

    for (command, file) in [
        ("run tv --picture p.png --png ./p.png", "p.png"),
        ("run tv --picture frames --png frames/3.png", "frames/3.png"),
        ("run tv --picture f.y4m --video link.y4m", "f.y4m"),
        ("run tv --script shot.ron --png p.png", "p.png"),
        ("run sbc --firmware rom.hex --dump ram=rom.hex", "rom.hex"),
        ("run sbc --script boot.ron --vcd rom.hex", "rom.hex"),
        ("test boot.ron --junit rom.hex", "rom.hex"),
        ("osd stream --png stream", "stream"),
        ("osd stream --font font.png --png font.png", "font.png"),
        ("overlay fancy.ron --png font.png", "font.png"),
        ("overlay plain.ron --picture p.png --sheet p.png", "p.png"),
    ] {
        assert_refused(&folder, command, file, "this command also reads it");
    }
}

#[test]
fn a_report_never_replaces_a_scene_a_scenario_or_a_design() {
    let folder = Folder::new();
    folder
        .write("scene", SCENE)
        .write("scenario", "// Unfinished\nScenario(steps: [")
        .write("design", DESIGN)
        .write("empty.ron", r#"Scenario(scene: "sbc", steps: [])"#);
    for file in ["scene", "scenario", "design"] {
        for command in [
            "run tv --vcd ",
            "run tv --dump ram=",
            "run tv --wav ",
            "test empty.ron --junit ",
        ] {
            let cause = format!("it is a {file}, which would be lost");
            assert_refused(&folder, &format!("{command}{file}"), file, &cause);
        }
    }
    assert_refused(&folder, "run tv --design scene", "scene", "it is a scene");
}

#[test]
fn a_refused_command_changes_none_of_its_outputs() {
    let folder = Folder::new();
    folder
        .write("old", "earlier output")
        .write("read-only.png", "mine");
    fs::set_permissions(
        folder.path("read-only.png"),
        PermissionsExt::from_mode(0o444),
    )
    .unwrap();
    for option in ["--vcd", "--tbc", "--wav"] {
        for (fault, cause) in [
            ("--video out.avi", "must end in"),
            ("--png out.jpg", "should end in .png"),
            ("--png read-only.png", "it is read-only"),
            ("--png nowhere/a.png", "its folder does not exist"),
            ("--dump ram=old", "it is named for two outputs"),
            ("--dump nothing=a.bin", "nothing"),
            ("--attach acia=pty:read-only.png", "file exists"),
        ] {
            let command = format!("run tv {option} old {fault}");
            assert_refused(&folder, &command, "old", cause);
        }
    }
    assert_eq!(folder.read("read-only.png"), b"mine");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn earlier_outputs_can_be_written_over_even_through_a_link_or_to_a_device() {
    let folder = Folder::new();
    symlink("real.bin", folder.path("link.bin")).unwrap();
    let files = "--png a.png --vcd a.vcd --tbc a.tbc --wav a.wav --video a.y4m --design a.ron";
    for _ in 0..2 {
        let command = format!("run tv --fields 2 {files} --dump ram=link.bin --dump rom=/dev/null");
        folder.overscan(&command).succeeded();
    }
    assert!(folder.path("link.bin").is_symlink());
    assert!(!folder.read("real.bin").is_empty());
    assert!(!folder.path("a.ron.bak").exists());
}

#[test]
fn a_design_that_is_replaced_keeps_a_backup_and_no_backup_is_replaced() {
    let folder = Folder::new();
    let second = DESIGN.replace("WORK", "MORE WORK");
    for (design, backup) in [(DESIGN, "a.ron.bak"), (&second, "a.ron.2.bak")] {
        folder.write("a.ron", design);
        let ran = folder
            .overscan("run tv --fields 0 --design a.ron")
            .succeeded();
        assert!(ran.stderr.contains(backup), "{}", ran.stderr);
        assert_ne!(folder.read("a.ron"), design.as_bytes());
    }
    assert_eq!(folder.read("a.ron.bak"), DESIGN.as_bytes());
    assert_eq!(folder.read("a.ron.2.bak"), second.as_bytes());
}

#[test]
fn a_scene_or_scenario_records_outside_its_folder_only_if_the_user_allows_it() {
    let folder = deck_folder();
    folder
        .overscan("run deck.ron --script record.ron --tape mine.tape")
        .succeeded();
    fs::create_dir(folder.path("project")).unwrap();
    symlink("../mine.tape", folder.path("project/link.tape")).unwrap();
    let write_project = |deck_fields: &str, scenario_fields: &str| {
        let scenario =
            format!(r#"Scenario(scene: "scene.ron", {scenario_fields} steps: {RECORD_STEPS})"#);
        folder
            .write("project/scene.ron", deck_scene(deck_fields))
            .write("project/test.ron", scenario);
    };

    for (deck_fields, scenario_fields) in [
        (r#"tape: "../mine.tape", overwrite: true"#, ""),
        (r#"tape: "link.tape", overwrite: true"#, ""),
        (r#"tape: "../new.tape""#, ""),
        ("overwrite: true", r#"tape: "../mine.tape","#),
        ("", r#"tape: "../new.tape","#),
    ] {
        write_project(deck_fields, scenario_fields);
        for command in ["test project", "run project --script project/test.ron"] {
            assert_refused(&folder, command, "mine.tape", "--allow-outside-writes");
        }
        assert!(!folder.path("new.tape").exists());
    }
    assert_refused(
        &folder,
        "check project/test.ron",
        "mine.tape",
        "in another folder",
    );
    folder
        .overscan("check project/test.ron --allow-outside-writes")
        .succeeded();
    folder
        .overscan("test project --allow-outside-writes")
        .succeeded();
    assert!(folder.path("new.tape").exists());

    // A tape outside may be played, and one inside may be recorded on.
    write_project(r#"tape: "../mine.tape""#, "");
    folder.overscan("test project").succeeded();
    write_project("", r#"tape: "own.tape","#);
    folder.overscan("test project").succeeded();
    assert!(folder.path("project/own.tape").exists());
}

#[test]
fn a_scenario_writes_no_picture_outside_its_folder_or_through_a_link() {
    let folder = Folder::new();
    fs::create_dir(folder.path("project")).unwrap();
    symlink("../notes", folder.path("project/a.actual.png")).unwrap();
    symlink("..", folder.path("project/up")).unwrap();
    let mine = ["notes", "b.png", "b.actual.png"];
    for name in mine {
        folder.write(name, "mine");
    }
    for (reference, option) in [
        ("a.png", ""),
        ("../b.png", ""),
        ("../b.png", "--update"),
        ("up/b.png", "--update"),
    ] {
        let scenario = format!(r#"Scenario(steps: [ExpectPicture(file: "{reference}")])"#);
        folder.write("project/test.ron", scenario);
        let ran = folder.overscan(&format!("test project {option}"));
        assert_eq!(ran.status, Some(1), "{}", ran.stderr);
        assert!(
            ran.stderr.contains("--allow-outside-writes"),
            "{}",
            ran.stderr
        );
        for name in mine {
            assert_eq!(folder.read(name), b"mine", "{reference} {option}");
        }
    }
    folder
        .overscan("test project --update --allow-outside-writes")
        .succeeded();
    assert_eq!(folder.picture("b.png").dimensions(), (752, 480));
}

#[test]
fn a_second_run_cannot_record_on_a_tape_that_is_in_use() {
    let folder = deck_folder();
    let record = "run deck.ron --script record.ron --tape a.tape --overwrite";
    folder.overscan(record).succeeded();
    let arguments = "run deck.ron --tape a.tape --overwrite --realtime --attach deck=tcp:0";
    let (first, _) = start(&folder, arguments);
    assert_refused(
        &folder,
        record,
        "a.tape",
        "another program is recording on it",
    );
    folder.overscan("check a.tape").succeeded();

    interrupt(&folder, first);
    folder.overscan(record).succeeded();
}

#[test]
fn a_damaged_field_is_reported_when_it_is_checked_and_when_it_is_played() {
    let folder = deck_folder();
    folder
        .overscan("run deck.ron --script record.ron --tape a.tape")
        .succeeded();
    let play = "run deck.ron --script play.ron --tape a.tape";
    assert!(!folder.overscan(play).stderr.contains("tape-damaged"));

    // The manual gives the sizes of the header and of a record.
    let mut tape = folder.read("a.tape");
    tape[32 + 2 * 117_267 + 500] ^= 1;
    folder.write("a.tape", tape);
    assert_refused(&folder, "check a.tape", "a.tape", "The first is field 2,");
    assert!(folder.overscan(play).stderr.contains("tape-damaged"));
}

#[test]
fn a_command_that_could_write_nothing_leaves_nothing_behind() {
    let folder = deck_folder();
    for (arguments, name) in [
        ("run deck.ron --script record.ron --tape a.tape", "a.tape"),
        ("new new/project", "new"),
        ("run tv --fields 1 --png a.png", "a.png"),
        ("run tv --fields 1 --video a.y4m", "a.y4m"),
        ("run tv --fields 1 --video a.gif", "a.gif"),
        ("run tv --fields 1 --vcd a.vcd", "a.vcd"),
        ("run tv --fields 1 --wav a.wav", "a.wav"),
        ("run tv --fields 2 --tbc a.tbc", "a.tbc"),
    ] {
        let ran = with_room_for(0, &folder, arguments);
        assert!(ran.stderr.contains("cannot be written"), "{}", ran.stderr);
        assert!(!folder.path(name).exists(), "{name}");
    }
    // These are the scene, its two scripts, and the script that sets the limit.
    assert_eq!(folder.path("").read_dir().unwrap().count(), 4);
}

#[test]
fn a_stream_that_fills_the_disk_ends_with_a_whole_record() {
    let folder = Folder::new();
    with_room_for(101, &folder, "run tv --seconds 9 --vcd a.vcd");
    let dump = folder.read("a.vcd");
    let mut parser = vcd::Parser::new(&dump[..]);
    parser.parse_header().unwrap();
    assert!(parser.map(Result::unwrap).count() > 1000);
    assert!(dump.ends_with(b"\n"));

    // There is room for one frame and a half of each.
    with_room_for(1600, &folder, "run tv --video a.y4m");
    let video = folder.read("a.y4m");
    let header_bytes = video.iter().position(|&byte| byte == b'\n').unwrap() + 1;
    assert_eq!(
        video.len(),
        header_bytes + "FRAME\n".len() + 752 * 480 * 3 / 2
    );

    with_room_for(2800, &folder, "run tv --tbc a.tbc");
    assert_eq!(folder.read("a.tbc").len(), 2 * 263 * 910 * 2);
    let metadata: serde_json::Value = serde_json::from_slice(&folder.read("a.tbc.json")).unwrap();
    assert_eq!(metadata["videoParameters"]["numberOfSequentialFields"], 2);
}

#[test]
fn ctrl_c_gives_the_picture_of_the_last_field_or_else_keeps_the_old_one() {
    let folder = Folder::new();
    folder.write("last.png", "old");
    let (run, _) = start(
        &folder,
        "run tv --seconds 9000 --png last.png --json --attach acia=tcp:0",
    );
    let ran = interrupt(&folder, run);
    assert_eq!(ran.status, Some(130), "{}", ran.stderr);

    // A host that is too busy to make the picture in time must say so.
    if ran.stderr.contains("before a whole picture could be made") {
        assert_eq!(folder.read("last.png"), b"old");
        return;
    }
    let report: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    let fields = &report["fields"];
    // A signal that comes before the first line still leaves the two fields of one picture.
    assert!(fields.as_u64().unwrap() >= 2);
    folder
        .overscan(&format!(
            "run tv --fields {fields} --png whole.png --attach acia=tcp:0"
        ))
        .succeeded();
    assert!(folder.picture("last.png") == folder.picture("whole.png"));
}

#[test]
fn a_named_pipe_can_take_a_stream_and_never_hangs_a_command() {
    if !have(&["mkfifo"]) {
        return;
    }
    let folder = Folder::new();
    folder.tool("mkfifo", "pipe.y4m pipe.ron").succeeded();
    folder.write("a.ron", r#"Scenario(scene: "sbc", steps: [])"#);
    assert!(
        folder
            .overscan("test .")
            .succeeded()
            .stdout
            .contains("1 passed")
    );

    let arguments = "run tv --seconds 9000 --video pipe.y4m --attach acia=tcp:0";
    let (with_no_reader, _) = start(&folder, arguments);
    assert_eq!(interrupt(&folder, with_no_reader).status, Some(130));

    let (with_stalled_reader, _) = start(&folder, arguments);
    let mut pipe = fs::File::open(folder.path("pipe.y4m")).unwrap();
    let mut opening = vec![0; 200_000];
    pipe.read_exact(&mut opening).unwrap();
    assert!(opening.starts_with(b"YUV4MPEG2"));
    assert_eq!(interrupt(&folder, with_stalled_reader).status, Some(130));
}

#[test]
fn a_tcp_client_that_has_finished_sending_gets_its_reply_before_the_next_is_served() {
    let folder = Folder::new();
    let (_run, address) = start(&folder, "run sbc --attach acia=tcp:0");
    assert!(address.starts_with("127.0.0.1:"));
    let ask = |command: &str| {
        let mut client = TcpStream::connect(&address).unwrap();
        client
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        client.write_all(command.as_bytes()).unwrap();
        client.shutdown(Shutdown::Write).unwrap();
        client
    };
    let first = ask("M C000 100\r");
    let _second = ask("M C100 1\r");
    // The first connection is closed when the second takes its place.
    let reply = std::io::read_to_string(first).unwrap();
    assert!(reply.contains("C0F0:"), "{reply}");
    assert!(!reply.contains("C100"), "{reply}");
}
