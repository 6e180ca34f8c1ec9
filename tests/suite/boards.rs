//! Users' own boards: serial chips, cables and several processors.

use crate::support::{Folder, ROOT, have};
use serde_json::{Value, json};

/// A board whose ROM page starts with `code`, and a port at `$A000`.
fn run(parts: &str, rest: &str, code: &[u8], steps: &str) -> (Value, Vec<u8>) {
    let folder = Folder::new();
    let mut rom = [code, &[0x80, 0xFE]].concat();
    rom.resize(0xFC, 0xFF);
    let memory = r#""cpu": R65C02, "ram": Ram(at: 0, size: 0x200), "rom": Rom(at: 0xFF00, size: 0x100, image: "rom.bin")"#;
    folder
        .write("rom.bin", [&rom[..], &[0x00, 0xFF, 0x00, 0xFF]].concat())
        .write(
            "board.ron",
            format!("Scene(parts: {{{memory}, {parts}}}, {rest})"),
        )
        .write("steps.ron", format!("Scenario(steps: [{steps}])"));
    (
        folder
            .overscan("run board.ron --script steps.ron --fields 3 --json --dump ram=ram")
            .json(),
        folder.read("ram"),
    )
}

fn store(offset: u8, value: u8) -> Vec<u8> {
    vec![0xA9, value, 0x8D, offset, 0xA0]
}

/// Copies a register to zero page.
fn fetch(offset: u8, to: u8) -> Vec<u8> {
    vec![0xAD, offset, 0xA0, 0x85, to]
}

/// Waits for a bit of a register.
fn wait(offset: u8, mask: u8) -> Vec<u8> {
    vec![0xA9, mask, 0x2C, offset, 0xA0, 0xF0, 0xFB]
}

/// 8N1 on the 16x50 channel at `base`.
fn set_up(base: u8, divisor: u8) -> Vec<u8> {
    [
        store(base + 3, 0x80),
        store(base, divisor),
        store(base + 3, 0x03),
    ]
    .concat()
}

fn codes(report: &Value) -> Vec<&str> {
    report["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|warning| warning["code"].as_str().unwrap())
        .collect()
}

#[test]
fn a_2550s_channels_are_independent() {
    let parts =
        r#""duart": St16c2550(at: 0xA000), "a": Terminal(baud: 9600), "b": Terminal(baud: 57600)"#;
    let code = [
        set_up(0, 12),
        set_up(8, 2),
        store(0, b'A'),
        store(8, b'B'),
        wait(13, 1),
        fetch(8, 0),
        fetch(5, 1),
        fetch(6, 2),
        fetch(14, 3),
    ];
    let cables = r#"cables: [("duart.a", "a"), ThreeWire("duart.b", "b")]"#;
    let (report, ram) = run(
        parts,
        cables,
        &code.concat(),
        r#"WaitMs(5), Type(to: "b", text: "x")"#,
    );
    assert_eq!(
        [
            &report["parts"]["a"]["received"],
            &report["parts"]["b"]["received"]
        ],
        ["A", "B"]
    );
    // A terminal's handshake lines reach CTS, DSR and CD, unless the cable lacks them.
    assert_eq!(
        (&ram[..4], codes(&report)),
        (&[b'x', 0x60, 0xB0, 0x00][..], vec![])
    );
}

#[test]
fn a_loop_back_plug_returns_the_data_and_the_handshake_lines() {
    let code = [
        set_up(0, 1),
        store(4, 0x03),
        store(0, 0x5A),
        wait(5, 1),
        fetch(0, 0),
        fetch(6, 1),
    ];
    let (_, ram) = run(
        r#""uart": St16c450(at: 0xA000)"#,
        r#"cables: [LoopBack("uart")]"#,
        &code.concat(),
        "",
    );
    assert_eq!(ram[..2], [0x5A, 0xBB]);
}

#[test]
fn an_mc6850s_cts_and_dcd_are_active_where_nothing_drives_them() {
    let parts = r#""acia": Mc6850(at: 0xA000), "uart": St16c450(at: 0xA008)"#;
    let code = [
        store(0, 0x03),
        store(0, 0x15),
        vec![0xCA, 0xD0, 0xFD],
        fetch(0, 0),
    ]
    .concat();
    let status = |rest| run(parts, rest, &code, "").1[0] & 0x0A;
    assert_eq!(status(""), 0x02);
    assert_eq!(status(r#"cables: [("acia", "uart")]"#), 0x08);
    assert_eq!(
        status(r#"cables: [("acia", "uart")], faults: [Unplug("uart")]"#),
        0x02
    );
}

#[test]
fn a_wrong_rate_or_format_gives_garbage_and_flags_and_names_both_ends() {
    // $05 at half the receiver's rate reads as $66 with a low stop bit. In 7E1, $07's parity bit reads as D7.
    for (terminal, text, expected, settings) in [
        ("baud: 4800", r"\x05", [0x69, 0x66], "4800 baud, 8N1"),
        (r#"format: "7e1""#, r"\x07", [0x61, 0x87], "9600 baud, 7E1"),
    ] {
        let parts = format!(r#""uart": St16c450(at: 0xA000), "console": Terminal({terminal})"#);
        let code = [
            set_up(0, 12),
            vec![0xAD, 0x05, 0xA0, 0x85, 0, 0x4A, 0x90, 0xF8],
            fetch(0, 1),
        ]
        .concat();
        let (report, ram) = run(
            &parts,
            r#"cables: [("uart", "console")]"#,
            &code,
            &format!("WaitMs(1), Type(text: \"{text}\")"),
        );
        assert_eq!(ram[..2], expected);
        let message = format!("`console` sends at {settings}, but `uart` is set to 9600 baud, 8N1");
        assert_eq!(
            [
                &report["warnings"][0]["code"],
                &report["warnings"][0]["message"]
            ],
            [&json!("uart-baud-mismatch"), &json!(message)]
        );
    }
}

#[test]
fn a_vias_timer_interrupts_on_its_cycle() {
    // The count is written in cycle 26, and IRQ falls N + 2 later. INX number n ends with cycle 26 + 2n.
    for (count, steps) in [(19, 11), (20, 12), (21, 12)] {
        let setup = [store(14, 0xC0), store(4, count), vec![0x58], store(5, 0)].concat();
        let mut rom = [setup, vec![0xE8; 40]].concat();
        rom.resize(0xF0, 0xEA);
        let folder = Folder::new();
        folder.write(
            "rom.bin",
            [&rom[..], &[0x80, 0xFE], &[0; 10], &[0x00, 0xFF, 0xF0, 0xFF]].concat(),
        );
        let parts = r#""cpu": R65C02, "ram": Ram(at: 0, size: 0x200), "rom": Rom(at: 0xFF00, size: 0x100), "via": R6522(at: 0xA000, irq: true)"#;
        let report = folder
            .write("b.ron", format!("(parts: {{{parts}}})"))
            .overscan("run b.ron --firmware rom.bin --fields 1 --json")
            .json();
        assert_eq!(report["parts"]["cpu"]["x"], steps, "a count of {count}");
    }
}

#[test]
fn without_ml_two_processors_lose_counts_and_an_r65c102_runs_at_a_quarter_of_its_crystal() {
    let scene = std::fs::read_to_string(format!("{ROOT}/scenes/dual.ron")).unwrap();
    let unlocked: Vec<_> = scene
        .lines()
        .filter(|line| !line.contains(".ml\""))
        .collect();
    let folder = Folder::new();
    let report = folder
        .write("dual.ron", unlocked.join("\n"))
        .overscan("run dual.ron --seconds 0.2002 --json --dump shared=ram")
        .json();
    assert_eq!(
        [
            &report["parts"]["master"]["cycles"],
            &report["parts"]["slave"]["cycles"]
        ],
        [400_400, 400_400]
    );
    let ram = folder.read("ram");
    assert!(
        ram[2..4] == [1, 1] && u16::from_le_bytes([ram[0], ram[1]]) < 20_000,
        "{:?}",
        &ram[..4]
    );
}

#[test]
fn a_million_bytes_go_each_way_between_two_boards_by_interrupt_with_none_lost() {
    if !have(&["ca65", "ld65"]) {
        return;
    }
    let folder = Folder::new();
    for (name, define) in [("a", ""), ("b", "-D DUART")] {
        folder
            .tool(
                "ca65",
                &format!("--cpu 65C02 -I ROOT/assets/firmware/lib {define} -o flood.o ROOT/tests/firmware/flood.s"),
            )
            .succeeded();
        folder
            .tool(
                "ld65",
                &format!("-C ROOT/assets/firmware/lib/rom16k.cfg -o {name}.bin flood.o"),
            )
            .succeeded();
    }
    let scene = r#"Scene(
        parts: {
            "cpu_a": R65C02, "ram_a": Ram(at: 0, size: 0x200), "rom_a": Rom(at: 0xC000, size: 0x4000, image: "a.bin"),
            "cpu_b": R65C02(clock_hz: 3_579_545), "ram_b": Ram(at: 0, size: 0x200), "rom_b": Rom(at: 0xC000, size: 0x4000, image: "b.bin"),
            "acia": Mc6850(at: 0xA000, irq: true), "duart": St16c2550(at: 0xA000, irq: true),
        },
        boards: {"a": ["cpu_a", "ram_a", "rom_a", "acia"], "b": ["cpu_b", "ram_b", "rom_b", "duart"]},
        cables: [("acia", "duart.b")],
    )"#;
    // Ten million bits take 86.8 s, so neither end can have paused.
    folder
        .write("two.ron", scene)
        .overscan("run two.ron --seconds 86.82 --deny-warnings --dump ram_a=a --dump ram_b=b")
        .succeeded();
    for ram in ["a", "b"] {
        assert_eq!(
            folder.read(ram)[..7],
            [0x40, 0x42, 0x0F, 0x40, 0x42, 0x0F, 0],
            "{ram}"
        );
    }
}

#[test]
fn sigrok_decodes_the_uarts_and_the_osd_from_our_vcd() {
    if !have(&["sigrok-cli"]) {
        return;
    }
    let folder = Folder::new();
    folder.write("s.ron", r#"Scenario(steps: [WaitMs(60), Press("Mute")])"#);
    folder
        .overscan("run tv --script s.ron --vcd tv.vcd")
        .succeeded();
    let decode = |options: &str| -> Vec<u8> {
        let output = folder
            .tool(
                "sigrok-cli",
                &format!("-I vcd:downsample=250 -i tv.vcd {options}"),
            )
            .succeeded()
            .stdout;
        output
            .lines()
            .map(|line| u8::from_str_radix(line.rsplit(' ').next().unwrap(), 16).unwrap())
            .collect()
    };
    assert_eq!(
        decode("-P uart:rx=uart_rx:baudrate=9600 -A uart=rx-data"),
        [0x00, 0xFF, 0x1C]
    );
    assert!(
        decode("-P uart:rx=acia_tx:baudrate=115200 -A uart=rx-data")
            .starts_with(b"Overscan TV service port\r\n")
    );
    // A format reset comes first, and the last thing sent is a blinking red MUTE.
    let osd = decode("-P spi:clk=osd_clk:mosi=osd_data -A spi=mosi-data");
    assert!(
        osd[0] == 0xFD && osd.ends_with(&[0x8C, 0x1D, 0x25, 0x24, 0x15]),
        "{osd:02X?}"
    );
}
