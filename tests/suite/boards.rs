//! Users' own boards: serial chips, cables and several processors.

use crate::support::{Folder, have, project_text};
use serde_json::{Value, json};

// Opcodes.
const BEQ: u8 = 0xF0;
const BCC: u8 = 0x90;
const BIT_ABSOLUTE: u8 = 0x2C;
const BNE: u8 = 0xD0;
const BRA: u8 = 0x80;
const CLI: u8 = 0x58;
const DEX: u8 = 0xCA;
const INX: u8 = 0xE8;
const LDA_ABSOLUTE: u8 = 0xAD;
const LDA_IMMEDIATE: u8 = 0xA9;
const LSR_A: u8 = 0x4A;
const NOP: u8 = 0xEA;
const STA_ABSOLUTE: u8 = 0x8D;
const STA_ZERO_PAGE: u8 = 0x85;

/// A branch to itself.
const HALT: [u8; 2] = [BRA, 0xFE];
/// The high byte of `$A000`, where each test's chip is.
const CHIP_PAGE: u8 = 0xA0;

// The registers of a 16x50, and the offset of a 2550's second channel.
const DATA: u8 = 0;
const DLL: u8 = 0;
const LCR: u8 = 3;
const MCR: u8 = 4;
const LSR: u8 = 5;
const MSR: u8 = 6;
const CHANNEL_A: u8 = 0;
const CHANNEL_B: u8 = 8;
const DATA_READY: u8 = 0x01;

/// Code that writes a value to a register.
fn store(register: u8, value: u8) -> Vec<u8> {
    vec![LDA_IMMEDIATE, value, STA_ABSOLUTE, register, CHIP_PAGE]
}

/// Code that copies a register to zero page.
fn fetch(register: u8, address: u8) -> Vec<u8> {
    vec![LDA_ABSOLUTE, register, CHIP_PAGE, STA_ZERO_PAGE, address]
}

/// Code that waits for a bit of a register to be set.
fn wait_for(register: u8, mask: u8) -> Vec<u8> {
    vec![
        LDA_IMMEDIATE,
        mask,
        BIT_ABSOLUTE,
        register,
        CHIP_PAGE,
        BEQ,
        0xFB,
    ]
}

/// Code that sets a 16x50's channel to 8N1.
fn set_up(channel: u8, divisor: u8) -> Vec<u8> {
    const DLAB: u8 = 0x80;
    const EIGHT_BITS: u8 = 0x03;
    [
        store(channel + LCR, DLAB),
        store(channel + DLL, divisor),
        store(channel + LCR, EIGHT_BITS),
    ]
    .concat()
}

/// A processor with RAM and a page of ROM, and what a test adds to them. Each text is a piece of RON.
#[derive(Default)]
struct Board<'a> {
    parts: &'a str,
    cables: &'a str,
    faults: &'a str,
    /// The start of the ROM. The processor halts after it.
    code: &'a [u8],
    steps: &'a str,
}

struct Outcome {
    report: Value,
    ram: Vec<u8>,
}

impl Board<'_> {
    fn run(&self) -> Outcome {
        let mut rom = [self.code, &HALT].concat();
        rom.resize(0xFC, 0xFF);
        // Reset and IRQ both lead to $FF00.
        rom.extend([0x00, 0xFF, 0x00, 0xFF]);

        let Self {
            parts,
            cables,
            faults,
            steps,
            ..
        } = self;
        let scene = format!(
            r#"Scene(
                parts: {{
                    "cpu": R65C02,
                    "ram": Ram(at: 0, size: 0x200),
                    "rom": Rom(at: 0xFF00, size: 0x100, image: "rom.bin"),
                    {parts}
                }},
                cables: [{cables}],
                faults: [{faults}],
            )"#
        );
        let folder = Folder::new();
        folder.write("rom.bin", rom);
        folder.write("board.ron", scene);
        folder.write("steps.ron", format!("Scenario(steps: [{steps}])"));
        let report = folder
            .overscan("run board.ron --script steps.ron --fields 3 --json --dump ram=ram")
            .json();
        Outcome {
            report,
            ram: folder.read("ram"),
        }
    }
}

#[test]
fn a_2550s_channels_are_independent() {
    let code = [
        set_up(CHANNEL_A, 12),
        set_up(CHANNEL_B, 2),
        store(CHANNEL_A + DATA, b'A'),
        store(CHANNEL_B + DATA, b'B'),
        wait_for(CHANNEL_B + LSR, DATA_READY),
        fetch(CHANNEL_B + DATA, 0),
        fetch(CHANNEL_A + LSR, 1),
        fetch(CHANNEL_A + MSR, 2),
        fetch(CHANNEL_B + MSR, 3),
    ];
    let board = Board {
        parts: r#""duart": St16c2550(at: 0xA000), "a": Terminal(baud: 9600), "b": Terminal(baud: 57600)"#,
        cables: r#"("duart.a", "a"), ThreeWire("duart.b", "b")"#,
        code: &code.concat(),
        steps: r#"WaitMs(5), Type(to: "b", text: "x")"#,
        ..Board::default()
    };
    let Outcome { report, ram } = board.run();
    assert_eq!(report["parts"]["a"]["received"], "A");
    assert_eq!(report["parts"]["b"]["received"], "B");
    assert_eq!(report["warnings"], json!([]));
    // A terminal's handshake lines reach CTS, DSR and CD, unless the cable lacks them.
    assert_eq!(ram[..4], [b'x', 0x60, 0xB0, 0x00]);
}

#[test]
fn a_loop_back_plug_returns_the_data_and_the_handshake_lines() {
    const DTR_AND_RTS: u8 = 0x03;
    let code = [
        set_up(CHANNEL_A, 1),
        store(MCR, DTR_AND_RTS),
        store(DATA, 0x5A),
        wait_for(LSR, DATA_READY),
        fetch(DATA, 0),
        fetch(MSR, 1),
    ];
    let board = Board {
        parts: r#""uart": St16c450(at: 0xA000)"#,
        cables: r#"LoopBack("uart")"#,
        code: &code.concat(),
        ..Board::default()
    };
    assert_eq!(board.run().ram[..2], [0x5A, 0xBB]);
}

#[test]
fn an_mc6850s_cts_and_dcd_are_active_where_nothing_drives_them() {
    const CONTROL: u8 = 0;
    const STATUS: u8 = 0;
    const MASTER_RESET: u8 = 0x03;
    const DIVIDE_BY_16_8N1: u8 = 0x15;
    const TDRE: u8 = 0x02;
    const NOT_CLEAR_TO_SEND: u8 = 0x08;

    let delay = vec![DEX, BNE, 0xFD];
    let code = [
        store(CONTROL, MASTER_RESET),
        store(CONTROL, DIVIDE_BY_16_8N1),
        delay,
        fetch(STATUS, 0),
    ];
    let status_with = |cables, faults| {
        let board = Board {
            parts: r#""acia": Mc6850(at: 0xA000), "uart": St16c450(at: 0xA008)"#,
            cables,
            faults,
            code: &code.concat(),
            ..Board::default()
        };
        board.run().ram[0] & (TDRE | NOT_CLEAR_TO_SEND)
    };
    let cable = r#"("acia", "uart")"#;
    assert_eq!(status_with("", ""), TDRE);
    assert_eq!(status_with(cable, ""), NOT_CLEAR_TO_SEND);
    assert_eq!(status_with(cable, r#"Unplug("uart")"#), TDRE);
}

/// A terminal with these settings types one byte at a 16C450 that is set to 9600 baud and 8N1. RAM then starts with the
/// line status and the byte that was received.
fn receive_from_terminal(settings: &str, byte: u8) -> Outcome {
    // Reading the status clears its error bits, so the loop keeps a copy of each reading.
    let poll = [fetch(LSR, 0), vec![LSR_A, BCC, 0xF8]].concat();
    let board = Board {
        parts: &format!(r#""uart": St16c450(at: 0xA000), "console": Terminal({settings})"#),
        cables: r#"("uart", "console")"#,
        code: &[set_up(CHANNEL_A, 12), poll, fetch(DATA, 1)].concat(),
        steps: &format!(r#"WaitMs(1), Type(text: "\x{byte:02X}")"#),
        ..Board::default()
    };
    board.run()
}

#[track_caller]
fn assert_mismatch_reported(report: &Value, sent_at: &str) {
    let warning = &report["warnings"][0];
    assert_eq!(warning["code"], "uart-baud-mismatch");
    assert_eq!(
        warning["message"],
        format!("`console` sends at {sent_at}, but `uart` is set to 9600 baud, 8N1")
    );
}

#[test]
fn a_wrong_rate_or_format_gives_garbage_and_flags_and_names_both_ends() {
    // $05 at half the receiver's rate reads as $66 with a low stop bit.
    let wrong_rate = receive_from_terminal("baud: 4800", 0x05);
    assert_eq!(wrong_rate.ram[..2], [0x69, 0x66]);
    assert_mismatch_reported(&wrong_rate.report, "4800 baud, 8N1");

    // In 7E1, the parity bit of $07 reads as D7.
    let wrong_format = receive_from_terminal(r#"format: "7e1""#, 0x07);
    assert_eq!(wrong_format.ram[..2], [0x61, 0x87]);
    assert_mismatch_reported(&wrong_format.report, "9600 baud, 7E1");
}

/// A page of ROM that starts a VIA's first timer, and counts in X until the interrupt halts it.
fn counting_rom(timer_count: u8) -> Vec<u8> {
    const T1_LOW: u8 = 4;
    const T1_HIGH: u8 = 5;
    const IER: u8 = 14;
    const ENABLE_T1: u8 = 0xC0;

    let mut rom = [
        store(IER, ENABLE_T1),
        store(T1_LOW, timer_count),
        vec![CLI],
        store(T1_HIGH, 0),
        vec![INX; 40],
    ]
    .concat();
    rom.resize(0xF0, NOP);
    rom.extend(HALT);
    rom.resize(0xFC, 0);
    // Reset leads to $FF00, and IRQ to the halt at $FFF0.
    rom.extend([0x00, 0xFF, 0xF0, 0xFF]);
    rom
}

#[test]
fn a_vias_timer_interrupts_on_its_cycle() {
    let scene = r#"(parts: {
        "cpu": R65C02,
        "ram": Ram(at: 0, size: 0x200),
        "rom": Rom(at: 0xFF00, size: 0x100),
        "via": R6522(at: 0xA000, irq: true),
    })"#;
    let folder = Folder::new();
    folder.write("board.ron", scene);
    // The count is written in cycle 26, and IRQ falls N + 2 later. INX number n ends with cycle 26 + 2n.
    for (count, increments) in [(19, 11), (20, 12), (21, 12)] {
        folder.write("rom.bin", counting_rom(count));
        let report = folder
            .overscan("run board.ron --firmware rom.bin --fields 1 --json")
            .json();
        assert_eq!(
            report["parts"]["cpu"]["x"], increments,
            "a count of {count}"
        );
    }
}

#[test]
fn without_ml_two_processors_lose_counts_and_an_r65c102_runs_at_a_quarter_of_its_crystal() {
    let scene = project_text("scenes/dual.ron");
    let without_ml: Vec<_> = scene
        .lines()
        .filter(|line| !line.contains(".ml\""))
        .collect();
    let folder = Folder::new();
    folder.write("dual.ron", without_ml.join("\n"));
    let report = folder
        .overscan("run dual.ron --seconds 0.2002 --json --dump shared=ram")
        .json();
    assert_eq!(report["parts"]["master"]["cycles"], 400_400);
    assert_eq!(report["parts"]["slave"]["cycles"], 400_400);

    let ram = folder.read("ram");
    let total = u16::from_le_bytes([ram[0], ram[1]]);
    assert_eq!(ram[2..4], [1, 1], "both processors have finished");
    assert!(total < 20_000, "{total}");
}

/// Builds `tests/firmware/flood.s` with these options for the assembler.
fn build_flood(folder: &Folder, image: &str, options: &str) {
    let library = "ROOT/assets/firmware/lib";
    let source = "ROOT/tests/firmware/flood.s";
    let assemble = format!("--cpu 65C02 -I {library} {options} -o flood.o {source}");
    folder.tool("ca65", &assemble).succeeded();
    let link = format!("-C {library}/rom16k.cfg -o {image} flood.o");
    folder.tool("ld65", &link).succeeded();
}

#[test]
fn a_million_bytes_go_each_way_between_two_boards_by_interrupt_with_none_lost() {
    if !have(&["ca65", "ld65"]) {
        return;
    }
    let folder = Folder::new();
    build_flood(&folder, "a.bin", "");
    build_flood(&folder, "b.bin", "-D DUART");
    let scene = r#"Scene(
        parts: {
            "cpu_a": R65C02,
            "ram_a": Ram(at: 0, size: 0x200),
            "rom_a": Rom(at: 0xC000, size: 0x4000, image: "a.bin"),
            "cpu_b": R65C02(clock_hz: 3_579_545),
            "ram_b": Ram(at: 0, size: 0x200),
            "rom_b": Rom(at: 0xC000, size: 0x4000, image: "b.bin"),
            "acia": Mc6850(at: 0xA000, irq: true),
            "duart": St16c2550(at: 0xA000, irq: true),
        },
        boards: {
            "a": ["cpu_a", "ram_a", "rom_a", "acia"],
            "b": ["cpu_b", "ram_b", "rom_b", "duart"],
        },
        cables: [("acia", "duart.b")],
    )"#;
    folder.write("two.ron", scene);
    // Ten million bits take 86.8 s, so neither end can have paused.
    folder
        .overscan("run two.ron --seconds 86.82 --deny-warnings --dump ram_a=a --dump ram_b=b")
        .succeeded();

    // RAM starts with two 24-bit counts, one for each direction, and then the errors.
    let million = &1_000_000_u32.to_le_bytes()[..3];
    for board in ["a", "b"] {
        let ram = folder.read(board);
        assert_eq!(&ram[0..3], million, "{board}");
        assert_eq!(&ram[3..6], million, "{board}");
        assert_eq!(ram[6], 0, "{board}");
    }
}

/// The bytes that one of sigrok's protocol decoders finds in `tv.vcd`.
fn decode_with_sigrok(folder: &Folder, decoder: &str, annotation: &str) -> Vec<u8> {
    let arguments = format!("-I vcd:downsample=250 -i tv.vcd -P {decoder} -A {annotation}");
    let output = folder.tool("sigrok-cli", &arguments).succeeded().stdout;
    let mut bytes = Vec::new();
    for line in output.lines() {
        let last_word = line.rsplit(' ').next().unwrap();
        bytes.push(u8::from_str_radix(last_word, 16).unwrap());
    }
    bytes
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

    let remote = decode_with_sigrok(&folder, "uart:rx=uart_rx:baudrate=9600", "uart=rx-data");
    assert_eq!(remote, [0x00, 0xFF, 0x1C]);

    let service = decode_with_sigrok(&folder, "uart:rx=acia_tx:baudrate=115200", "uart=rx-data");
    assert!(service.starts_with(b"Overscan TV service port\r\n"));

    // A format reset comes first, and the last thing sent is a blinking red MUTE.
    let osd = decode_with_sigrok(&folder, "spi:clk=osd_clk:mosi=osd_data", "spi=mosi-data");
    assert_eq!(osd[0], 0xFD, "{osd:02X?}");
    assert!(osd.ends_with(&[0x8C, 0x1D, 0x25, 0x24, 0x15]), "{osd:02X?}");
}
