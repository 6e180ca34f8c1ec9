//! Programs on the host at the end of a serial cable. Everything here is on the loopback address or a pty.

use crate::support::{Background, Folder, have};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;
use std::time::Duration;

/// Starts a run, and returns it with the address that it announces.
fn attach(folder: &Folder, arguments: &str) -> (Background, String) {
    let mut command = folder.command(env!("CARGO_BIN_EXE_overscan"), arguments);
    let mut run = Background(
        command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap(),
    );
    let note = BufReader::new(run.0.stderr.as_mut().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    (run, note.split(" is on ").nth(1).expect(&note).into())
}

fn connect(address: &str) -> TcpStream {
    assert!(address.starts_with("127.0.0.1:"));
    let stream = TcpStream::connect(address).unwrap();
    stream
        .set_read_timeout(Some(Duration::from_secs(60)))
        .unwrap();
    stream
}

fn read_until(reader: impl Read, end: &str) -> String {
    let (mut text, mut reader) = (String::new(), reader);
    while !text.ends_with(end) {
        let mut byte = [0];
        reader.read_exact(&mut byte).expect(&text);
        text.push(byte[0].into());
    }
    text
}

/// Ends a run as Ctrl-C would, and returns its report.
fn interrupt(folder: &Folder, mut run: Background) -> serde_json::Value {
    folder
        .command("sh", "-c")
        .arg(format!("kill -INT {}", run.0.id()))
        .status()
        .unwrap();
    let report = serde_json::from_reader(run.0.stdout.take().unwrap()).unwrap();
    assert!(run.0.wait().unwrap().success());
    report
}

#[test]
fn a_tcp_client_can_leave_and_come_back() {
    let folder = Folder::new();
    let (_run, address) = attach(&folder, "run sbc --attach acia=tcp:0");
    let mut first = connect(&address);
    assert!(read_until(&first, "> ").starts_with("Overscan 65C02 monitor"));
    first.write_all(b"W 800 12 34\r").unwrap();
    read_until(&first, "> ");
    drop(first);

    // This one has finished sending before it reads, as a pipe would have.
    let mut second = connect(&address);
    second.write_all(b"M 800 2\r").unwrap();
    second.shutdown(std::net::Shutdown::Write).unwrap();
    assert_eq!(read_until(&second, "> "), "M 800 2\r\n0800: 12 34\r\n> ");
}

#[test]
fn a_fast_sender_is_held_back_and_loses_nothing() {
    let folder = Folder::new();
    let (run, address) = attach(&folder, "run sbc --attach acia=tcp:0 --json --dump ram=ram");
    // Each line's echo and prompt are longer than the line, so the board has to raise RTS.
    let lines: String = (0x800..0x2800)
        .map(|address| format!("W{address:X} {:X}\r", address % 251))
        .collect();
    let mut stream = connect(&address);
    read_until(&stream, "> ");
    stream.write_all((lines + "?\r").as_bytes()).unwrap();
    read_until(BufReader::new(&stream), "hexadecimal.");

    assert_eq!(interrupt(&folder, run)["warnings"], serde_json::json!([]));
    let ram = folder.read("ram");
    assert!((0x800..0x2800).all(|address| usize::from(ram[address]) == address % 251));
}

#[test]
fn socat_can_open_the_pty_twice_and_the_link_goes_with_the_run() {
    if !have(&["socat"]) {
        return;
    }
    let folder = Folder::new();
    let (run, _) = attach(&folder, "run sbc --attach acia=pty:port --json");
    for (command, reply) in [
        ("W 900 5A\r", "W 900 5A\r\n> "),
        ("M 900 1\r", "0900: 5A\r\n> "),
    ] {
        let mut socat = folder.command("socat", "-T 60 STDIO FILE:port,rawer,b115200");
        let mut socat = Background(
            socat
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()
                .unwrap(),
        );
        socat
            .0
            .stdin
            .as_mut()
            .unwrap()
            .write_all(command.as_bytes())
            .unwrap();
        read_until(socat.0.stdout.as_mut().unwrap(), reply);
    }
    interrupt(&folder, run);
    assert!(!folder.path("port").is_symlink());
}

#[test]
fn a_reader_that_stalls_does_not_stall_the_machine() {
    let folder = Folder::new();
    // It prints for ever: LDA #3, STA $A000, LDA #$15, STA $A000, then wait for TDRE and send.
    let code = [
        0xA9, 3, 0x8D, 0, 0xA0, 0xA9, 0x15, 0x8D, 0, 0xA0, 0xA9, 2, 0x2C, 0, 0xA0, 0xF0, 0xFB,
        0x8D, 1, 0xA0, 0x80, 0xF4,
    ];
    folder.write(
        "rom.bin",
        [&code[..], &[0xE4, 0xFF, 0xE4, 0xFF, 0xE4, 0xFF]].concat(),
    );
    // A pty holds a few thousand bytes, and this is 115,200.
    let report = folder
        .overscan("run sbc --firmware rom.bin --seconds 10.01 --attach acia=pty:port --json")
        .json();
    assert_eq!(report["fields"], 600);
}

#[test]
fn a_port_that_cannot_be_attached_is_bad_input_and_harms_nothing() {
    let folder = Folder::new();
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let taken = format!("acia=tcp:{}", taken.local_addr().unwrap().port());
    for (attachment, message) in [
        (
            "acai=tcp:0",
            "there is no serial port `acai`; did you mean `acia`?",
        ),
        ("acia=udp:1", "`udp:1` is neither tcp:PORT nor pty:LINK"),
        ("acia=tcp:0 --attach acia=tcp:0", "`acia` is attached twice"),
        (
            "acia=pty:notes",
            "notes: it cannot be made a link to a pty: file exists",
        ),
        (&taken, "cannot be opened"),
    ] {
        let ran = folder
            .write("notes", "mine")
            .overscan(&format!("run sbc --fields 1 --attach {attachment}"));
        assert!(
            ran.status == Some(2) && ran.stderr.contains(message),
            "{}",
            ran.stderr
        );
        assert_eq!(folder.read("notes"), b"mine");
    }
}

#[test]
fn pyvisca_zooms_the_camera() {
    let folder = Folder::new();
    if !have(&["python3", "timeout"]) {
        return;
    }
    if folder
        .command("python3", "-c")
        .arg("import pyvisca")
        .output()
        .is_ok_and(|output| !output.status.success())
    {
        return crate::support::skip("pyvisca is not installed");
    }
    let (run, _) = attach(
        &folder,
        "run camcorder --attach camera=pty:port --realtime --json --tap camera --png near.png",
    );
    // The client would take an unread acknowledgement for the answer, and fails if the answer is late.
    let script = "import contextlib, time; from pyvisca import visca\n\
        camera, zoom = visca.PTZ('port'), 0; camera.set_zoom(0x3000)\n\
        while zoom != 0x3000:\n time.sleep(0.5); camera.reset_input_buffer()\n \
        with contextlib.suppress(IndexError, ValueError): zoom = camera.get_zoom()";
    assert!(
        folder
            .command("timeout", "90 python3 -c")
            .arg(script)
            .status()
            .unwrap()
            .success()
    );
    let fields = interrupt(&folder, run)["fields"].clone();

    folder
        .overscan(&format!(
            "run camcorder --fields {fields} --tap camera --png wide.png"
        ))
        .succeeded();
    // Magnified, it has far fewer edges.
    let [near, wide] = ["near.png", "wide.png"].map(|name| {
        let picture = folder.picture(name);
        picture
            .as_chunks::<4>()
            .0
            .array_windows()
            .filter(|[a, b]| a[1].abs_diff(b[1]) > 16)
            .count()
    });
    assert!(near < wide * 2 / 3, "{near} {wide}");
}
