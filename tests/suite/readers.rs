//! Captures, images, symbols and sources, as other programs write them.

use crate::support::{Folder, have, project_file};
use std::fmt::Write;

/// Commands that reset a µPD6144 and make it show `123`.
const COMMANDS: [u8; 10] = [0xFF, 0xFC, 0x90, 0xA0, 0x81, 0x01, 0x02, 0x03, 0xF1, 0xE1];

/// A program for ca65 whose first byte is `$EA`.
const PROGRAM: &str = "reset: nop\n jmp reset\n.segment \"VECTORS\"\n.word reset, reset, reset\n";

/// A scene whose ROM has these fields.
fn scene(rom: &str) -> String {
    format!(
        r#"Scene(parts: {{"cpu": R65C02(), "ram": Ram(at: 0, size: 0x8000), "rom": Rom(at: 0xC000, size: 0x4000, {rom})}})"#
    )
}

/// A scenario that expects the first byte at each of these symbols.
fn scenario(expected: &[(&str, u8)]) -> String {
    let mut steps = String::new();
    for (symbol, byte) in expected {
        write!(
            steps,
            r#"ExpectMemory(symbol: "{symbol}", bytes: [{byte}], within_ms: 1),"#
        )
        .unwrap();
    }
    format!(r#"Scenario(scene: "scene.ron", steps: [{steps}])"#)
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[track_caller]
fn assert_shows_123(folder: &Folder, arguments: &str) {
    let ran = folder.overscan(&format!("osd {arguments}")).succeeded();
    assert!(
        ran.stdout.contains("123"),
        "{arguments}: {}{}",
        ran.stdout,
        ran.stderr
    );
}

#[test]
fn whatever_sigrok_saves_is_replayed() {
    if !have(&["sigrok-cli"]) {
        return;
    }
    const CLOCK: u8 = 2;
    const STROBE: u8 = 4;
    let mut samples = vec![CLOCK; 50];
    for command in COMMANDS {
        for bit in (0..8).rev() {
            let data = command >> bit & 1;
            samples.extend([data, data, data | CLOCK, data | CLOCK]);
        }
        samples.extend([CLOCK, CLOCK, CLOCK | STROBE, CLOCK | STROBE]);
        samples.extend([CLOCK; 20]);
    }
    let folder = Folder::new();
    folder.write("raw", samples);
    let import = "-I binary:numchannels=4:samplerate=500000 -i raw -o raw.sr";
    folder.tool("sigrok-cli", import).succeeded();
    for format in ["srzip", "vcd", "csv"] {
        let export =
            format!("-i raw.sr -C 0=SDATA,1=SCLK,2=STB,3=RESET -O {format} -o {format}-capture");
        folder.tool("sigrok-cli", &export).succeeded();
        assert_shows_123(&folder, &format!("{format}-capture"));
    }
}

#[test]
fn a_simulated_bench_is_replayed_by_its_wires_or_by_the_bits_of_a_port() {
    if !have(&["iverilog", "vvp"]) {
        return;
    }
    let digits = COMMANDS.map(|command| format!("{command:02X}")).concat();
    let bench = format!(
        r#"`timescale 1ns/1ps
        module bench;
            reg clk = 0, sck = 1, mosi, stb = 0;
            reg [79:0] commands = 80'h{digits};
            wire [7:0] port = {{stb, sck, mosi}};
            always #500 clk = ~clk;
            integer index;
            initial begin
                $dumpfile("bench.vcd");
                $dumpvars;
                for (index = 79; index >= 0; index = index - 1) begin
                    #2000 sck = 0;
                    mosi = commands[index];
                    #2000 sck = 1;
                    if (index % 8 == 0) begin
                        #2000 stb = 1;
                        #2000 stb = 0;
                    end
                end
                #20000 $finish;
            end
        endmodule"#
    );
    let folder = Folder::new();
    folder.write("bench.v", bench);
    folder.tool("iverilog", "bench.v -o bench").succeeded();
    folder.tool("vvp", "bench").succeeded();
    assert_shows_123(&folder, "bench.vcd");
    assert_shows_123(
        &folder,
        "bench.vcd --pin data=port[0],clk=bench.port[1],stb=port[2]",
    );
}

#[test]
fn each_assemblers_own_output_is_loaded_with_its_symbols() {
    if !have(&["64tass", "acme", "dasm"]) {
        return;
    }
    let code = "start nop\nidle jmp idle\n";
    for (assembler, arguments, source) in [
        (
            "64tass",
            "in.asm -o rom.out -l rom.sym",
            format!("* = $e000\n{code}* = $fffc\n .word start, start\n"),
        ),
        (
            "acme",
            "-f cbm -o rom.out -l rom.sym in.asm",
            format!("* = $e000\n{code}* = $fffc\n !word start, start\n"),
        ),
        (
            "dasm",
            "in.asm -orom.out -srom.sym",
            format!(" processor 6502\n org $e000\n{code} org $fffc\n .word start\n"),
        ),
    ] {
        let folder = Folder::new();
        folder
            .write("in.asm", source)
            .write("scene.ron", scene(r#"image: "rom.out""#))
            .write(
                "test.ron",
                scenario(&[("start", 0xEA), ("idle", 0x4C), ("$FFFD", 0xE0)]),
            );
        folder.tool(assembler, arguments).succeeded();
        folder.overscan("test test.ron").succeeded();
    }
}

#[test]
fn sources_and_what_they_include_may_be_in_any_encoding() {
    if !have(&["ca65"]) {
        return;
    }
    let folder = Folder::new();
    std::fs::create_dir(folder.path("lib")).unwrap();
    folder
        .write(
            "scene.ron",
            scene(r#"sources: ["main.s"], include: ["lib"]"#),
        )
        .write(
            "main.s",
            format!(".include \"table.inc\"\n.code\n{PROGRAM}"),
        )
        .write(
            "lib/table.inc",
            "\u{FEFF}.include \"more.inc\"\r\ntable: .incbin \"table.bin\"\r\n\x1A",
        )
        .write("lib/more.inc", utf16("\u{FEFF}more: .byte 7\r\n"))
        .write("lib/table.bin", [0xFF, 0xFE, 0x41, 0x00])
        .write(
            "test.ron",
            scenario(&[("reset", 0xEA), ("more", 7), ("table", 0xFF)]),
        );
    folder.overscan("test test.ron").succeeded();

    folder
        .write("main.s", utf16(PROGRAM))
        .write("test.ron", scenario(&[("reset", 0xEA)]));
    folder.overscan("test test.ron").succeeded();

    folder.write("main.s", "\u{FEFF}nop\nlda #300\n");
    let ran = folder.overscan("check scene.ron");
    assert!(
        ran.stderr.starts_with("error: main.s:2: "),
        "{}",
        ran.stderr
    );
}

#[test]
fn libraries_and_the_linkers_own_symbols_can_be_used() {
    if !have(&["ca65", "ar65"]) {
        return;
    }
    let folder = Folder::new();
    folder
        .write(
            "tick.s",
            ".export tick\n.proc tick\nloop: dex\n rts\n.endproc\n",
        )
        .write(
            "main.s",
            format!(".import tick\n.proc main\nloop: jsr tick\n.endproc\n{PROGRAM}"),
        )
        .write("scene.ron", scene(r#"sources: ["util.lib", "main.s"]"#))
        .write(
            "test.ron",
            scenario(&[
                ("tick::loop", 0xCA),
                ("main::loop", 0x20),
                ("__RAM_START__", 0),
            ]),
        )
        .write("bare.ron", scenario(&[("loop", 0xCA)]));
    folder.tool("ca65", "-g tick.s").succeeded();
    folder.tool("ar65", "r util.lib tick.o").succeeded();
    folder.overscan("test test.ron").succeeded();
    assert!(
        folder
            .overscan("test bare.ron")
            .stderr
            .contains("`loop` is ambiguous")
    );
}

#[test]
fn common_mistakes_in_a_build_are_explained() {
    if !have(&["ca65"]) {
        return;
    }
    let memory =
        "MEMORY { ROM: start = $C000, size = $10000000, fill = yes, file = %O; } # \"docs/map\"";
    let folder = Folder::new();
    folder
        .write(
            "org.s",
            ".org $C000\nreset: jmp reset\n.org $FFFC\n.word reset\n",
        )
        .write("data.s", [1, 0, 2, 0, 3])
        .write(
            "map.cfg",
            format!("{memory}\nSEGMENTS {{ CODE: load = ROM; }}\n"),
        )
        .write(
            "scene.ron",
            scene(r#"sources: ["org.s"], config: "map.cfg""#),
        );
    for (name, explanation) in [
        ("org.s", "ca65 does not pad to a `.org`"),
        ("data.s", "data.s: this is not source code"),
        ("scene.ron", "wrote more than the limit"),
    ] {
        let ran = folder.overscan(&format!("check {name}"));
        assert!(ran.stderr.contains(explanation), "{name}: {}", ran.stderr);
    }
}

#[test]
fn check_knows_a_file_by_its_content_whatever_its_name() {
    let folder = Folder::new();
    for (sample, kind) in [
        ("tests/formats/v1/rom.hex", "memory image"),
        ("tests/formats/v1/rom.s19", "memory image"),
        ("tests/formats/v1/labels.lbl", "symbol file"),
        ("tests/formats/v1/symbols.dbg", "symbol file"),
        ("tests/formats/v1/stream.osd", "command stream"),
        ("tests/formats/v1/capture.vcd", "capture"),
        ("tests/formats/v1/font.png", "font"),
        ("tests/formats/v1/bars.tape", "tape"),
        ("scenes/sbc.ron", "scene"),
    ] {
        let contents = project_file(sample);
        for name in ["file", "file.txt", "file.bin", "file.png"] {
            let ran = folder
                .write(name, &contents)
                .overscan(&format!("check {name}"));
            assert_eq!(
                ran.stdout,
                format!("{name}: a valid {kind}\n"),
                "{sample}: {}",
                ran.stderr
            );
        }
    }
}

#[test]
fn data_without_a_header_is_known_by_whether_it_would_work() {
    let folder = Folder::new();
    let rom = project_file("assets/firmware/sbc.bin");
    folder.write("eprom", rom).write("noise", [0x01; 100]);
    let ran = folder.overscan("check eprom noise");
    assert_eq!(ran.stdout, "eprom: a valid memory image\n");
    assert!(ran.stderr.contains("noise: its kind is unknown"));
}

#[test]
fn a_roms_defines_reach_assembly_and_c() {
    if !have(&["ca65"]) {
        return;
    }
    let folder = Folder::new();
    let rom = |defines| {
        scene(&format!(
            r#"sources: ["main.s", "table.c"], defines: {defines}"#
        ))
    };
    folder
        .write(
            "main.s",
            format!("revision: .byte BOARD_REV\n.import _offset\n{PROGRAM}"),
        )
        .write("table.c", "const signed char offset = OFFSET;\n")
        .write("scene.ron", rom(r#"{"BOARD_REV": 2, "OFFSET": -3}"#))
        .write("test.ron", scenario(&[("revision", 2), ("offset", 0xFD)]))
        .write("bad.ron", rom(r#"{"BOARD REV": 2}"#));
    folder.overscan("test test.ron").succeeded();
    folder
        .overscan("check bad.ron")
        .refused("`BOARD REV` cannot be a symbol's name");
}
